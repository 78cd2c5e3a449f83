"""What a source is told: the air, the flight, the directions and the frequencies."""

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
        ahead, left, down = self._ray_in_flight_axes()
        return np.degrees(np.arctan2(np.hypot(left, down), ahead))

    @cached_property
    def flight_azimuth(self) -> Array:
        """As ``azimuth``, about the direction of flight."""
        if self._flight_azimuth is not None:
            return as_array(self._flight_azimuth)
        if not self.angle_of_attack.any():
            return self.azimuth
        _, left, down = self._ray_in_flight_axes()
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
        lowest = np.atleast_1d(self.frequency)[..., :1]
        position = 10 * np.log10(np.maximum(tone, 1e-9) / lowest)
        bands = np.arange(np.atleast_1d(self.frequency).shape[-1])
        if not self.tone_blur:
            return as_array(np.floor(position + 0.5) == bands)
        return smooth_step((0.5 - np.abs(position - bands)) / self.tone_blur)

    def _ray_in_flight_axes(self) -> tuple[Array, Array, Array]:
        polar, azimuth, attack = map(np.radians, (self.angle, self.azimuth, self.angle_of_attack))
        ahead, left = np.cos(polar), np.sin(polar) * np.sin(azimuth)
        down = np.sin(polar) * np.cos(azimuth)
        cosine, sine = np.cos(attack), np.sin(attack)
        return ahead * cosine + down * sine, left, down * cosine - ahead * sine

    def _at_frequency(self, frequency: Array) -> "Emission":
        """Return a copy that is evaluated elsewhere but heard the same, keeping what is derived."""
        shifted = attrs.evolve(
            self, frequency=frequency, received_frequency=self.received_frequency
        )
        for name in ("flight_angle", "convection"):
            object.__setattr__(shifted, name, getattr(self, name))
        return shifted
