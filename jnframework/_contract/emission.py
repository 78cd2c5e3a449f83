"""What a source is told: the air, the flight, the directions and the frequencies."""

import math
from functools import cached_property

import attrs
import numpy as np
from numpy.typing import ArrayLike

from jnframework._physics.air import Air
from jnframework._physics.arrays import Array, as_array, smooth_step
from jnframework._physics.bands import Bands


@attrs.frozen(kw_only=True, eq=False)
class Emission:
    """The conditions at the moment sound leaves the aircraft. SI units, angles in degrees.

    All arrays here, and the source's own varying parameters, broadcast against each other. The
    last axis is frequency, so it has length 1 in all but the two frequency arrays.
    """

    frequency: Array = attrs.field(
        default=attrs.Factory(lambda: Bands().centres), converter=as_array
    )
    """Centres of consecutive bands at which to evaluate, Doppler shift already undone."""
    angle: Array = attrs.field(default=90.0, converter=as_array)
    """From the inlet axis, 0 to 180."""
    azimuth: Array = attrs.field(default=0.0, converter=as_array)
    """About the inlet axis, -180 to 180: 0 below the aircraft and 90 at the left wing tip."""
    distance: Array = attrs.field(default=100.0, converter=as_array)
    """True distance to the observer, for near-field terms. Output is still referred to 1 m."""
    air: Air = attrs.Factory(Air)
    airspeed: Array = attrs.field(default=0.0, converter=as_array)
    angle_of_attack: Array = attrs.field(default=0.0, converter=as_array)
    height: Array | None = attrs.field(default=None, converter=attrs.converters.optional(as_array))
    """Of the source above the ground; None on an arc that states no height."""
    time: Array = attrs.field(default=0.0, converter=as_array)
    wind_tunnel: bool = False
    """True if the observer moves with the source, as on an arc."""
    _flight_angle: ArrayLike | None = None
    _flight_azimuth: ArrayLike | None = None
    _received_frequency: ArrayLike | None = None
    tone_blur: float = 0.0
    """Width, in bands, over which `band_share` passes a tone on; 0 but for smooth metrics."""
    position: tuple[float, float, float] = (0.0, 0.0, 0.0)
    """For an adjustment: where its source lies, forward, left and up from the reference point."""

    @cached_property
    def flight_angle(self) -> Array:
        """From the direction of flight, 0 to 180. It follows from the other angles unless given."""
        if self._flight_angle is not None:
            return as_array(self._flight_angle)
        if not self.angle_of_attack.any():
            return self.angle
        ahead, left, down = self._ray_in_flight_axes
        return np.degrees(np.arctan2(np.hypot(left, down), ahead))

    @cached_property
    def flight_azimuth(self) -> Array:
        """As ``azimuth``, about the direction of flight."""
        if self._flight_azimuth is not None:
            return as_array(self._flight_azimuth)
        if not self.angle_of_attack.any():
            return self.azimuth
        _, left, down = self._ray_in_flight_axes
        return np.degrees(np.arctan2(left, down))

    @property
    def received_frequency(self) -> Array:
        """The band centres that the observer hears; ``frequency`` unless given."""
        return (
            self.frequency
            if self._received_frequency is None
            else as_array(self._received_frequency)
        )

    @cached_property
    def mach(self) -> Array:
        return self.airspeed / self.air.sound_speed

    @cached_property
    def convection(self) -> Array:
        """``1 - M cos(flight_angle)``, the base of convective amplification."""
        return 1 - self.mach * np.cos(np.radians(self.flight_angle))

    @cached_property
    def shape(self) -> tuple[int, ...]:
        """The shape that a source's output must broadcast to."""
        arrays = (
            *(self.frequency, self.angle, self.azimuth, self.distance, self.airspeed, self.time),
            *(self.angle_of_attack, self.flight_angle, self.air.temperature, self.air.pressure),
            0.0 if self.height is None else self.height,
        )
        return np.broadcast(*arrays).shape

    def band_share(self, tone: ArrayLike) -> Array:
        """Return 1 in the band that holds a tone emitted at ``tone`` [Hz], and 0 elsewhere."""
        bands = np.arange(np.atleast_1d(self.frequency).shape[-1])
        if not self.tone_blur:
            return as_array(np.floor(self._among_bands(tone) + 0.5) == bands)
        return self._blurred(self._among_bands(tone) - bands)

    def band_sum(self, tones: ArrayLike, mean_squares: ArrayLike) -> Array:
        """Return the sum of ``mean_square * band_share(tone)`` over many tones, in one pass.

        Both have a first axis for the tones, and their other axes broadcast as any array here.
        """
        frequency = np.atleast_1d(self.frequency)
        given = as_array(tones), as_array(mean_squares)
        axes = max(frequency.ndim, *(each.ndim - 1 for each in given))
        pitch, energy = (each[:, *[None] * (axes + 1 - each.ndim)] for each in given)
        position = self._among_bands(pitch)
        band = np.floor(position + 0.5)
        if self.tone_blur:
            reach = math.ceil(self.tone_blur / 2)
            band = np.add.outer(np.arange(-reach, reach + 1), band)
            energy = energy * self._blurred(position - band)
        # Each sample has a bin for each band, and one at either end for the tones beyond.
        samples, bins = np.broadcast(band, energy).shape[-axes:], frequency.shape[-1] + 2
        firsts = np.arange(1, (size := math.prod(samples) * bins), bins).reshape(samples)
        place, energy = np.broadcast_arrays(
            firsts + band.clip(-1, bins - 2).astype(np.intp), energy
        )
        sums = np.bincount(place.ravel(), energy.ravel(), size)
        return as_array(sums).reshape(-1, bins)[:, 1:-1].reshape(*samples[:-1], -1)

    def _among_bands(self, tone: ArrayLike) -> Array:
        """Return where a tone lies, in bands from the centre of the lowest."""
        return 10 * np.log10(np.maximum(tone, 1e-9) / np.atleast_1d(self.frequency)[..., :1])

    def _blurred(self, off_centre: Array) -> Array:
        return smooth_step((0.5 - np.abs(off_centre)) / self.tone_blur)

    @cached_property
    def _ray_in_flight_axes(self) -> tuple[Array, Array, Array]:
        polar, azimuth, attack = map(np.radians, (self.angle, self.azimuth, self.angle_of_attack))
        ahead, aside = np.cos(polar), np.sin(polar)
        left, down = aside * np.sin(azimuth), aside * np.cos(azimuth)
        cosine, sine = np.cos(attack), np.sin(attack)
        return ahead * cosine + down * sine, left, down * cosine - ahead * sine

    def _at_frequency(self, frequency: Array) -> "Emission":
        """Return a copy that is evaluated elsewhere but heard the same, keeping what is derived."""
        shifted = attrs.evolve(
            self, frequency=frequency, received_frequency=self.received_frequency
        )
        for name in ("flight_angle", "flight_azimuth", "mach", "convection"):
            object.__setattr__(shifted, name, getattr(self, name))
        return shifted
