"""What a source is told: the air, the flight, the directions and the frequencies."""

from functools import cached_property
from typing import Any

import attrs
import numpy as np
from numpy.typing import ArrayLike

from jnframework._physics.air import Air
from jnframework._physics.arrays import Array, as_array, smooth_step
from jnframework._physics.bands import Bands


def _array(default: Any) -> Any:
    return attrs.field(default=default, converter=as_array)


def _derived(function: Any) -> Any:
    return _array(attrs.Factory(function, takes_self=True))


def _ray_in_flight_axes(at: "Emission") -> tuple[Array, Array, Array]:
    polar, azimuth, attack = map(np.radians, (at.angle, at.azimuth, at.angle_of_attack))
    ahead, left = np.cos(polar), np.sin(polar) * np.sin(azimuth)
    down = np.sin(polar) * np.cos(azimuth)
    cosine, sine = np.cos(attack), np.sin(attack)
    return ahead * cosine + down * sine, left, down * cosine - ahead * sine


def _flight_angle(at: "Emission") -> Array:
    if not at.angle_of_attack.any():
        return at.angle
    ahead, left, down = _ray_in_flight_axes(at)
    return np.degrees(np.arctan2(np.hypot(left, down), ahead))


def _flight_azimuth(at: "Emission") -> Array:
    if not at.angle_of_attack.any():
        return at.azimuth
    _, left, down = _ray_in_flight_axes(at)
    return np.degrees(np.arctan2(left, down))


@attrs.frozen(kw_only=True, eq=False)
class Emission:
    """The conditions at the moment sound leaves the aircraft. SI units, angles in degrees.

    All arrays here, and the source's own varying parameters, broadcast against each other. The
    last axis is frequency, so it has length 1 in all but the two frequency arrays.
    """

    frequency: Array = _array(attrs.Factory(lambda: Bands().centres))
    """Centres of consecutive bands at which to evaluate, Doppler shift already undone."""
    angle: Array = _array(90.0)
    """From the inlet axis, 0 to 180."""
    azimuth: Array = _array(0.0)
    """About the inlet axis, -180 to 180: 0 below the aircraft and 90 at the left wing tip."""
    distance: Array = _array(100.0)
    """True distance to the observer, for near-field terms. Output is still referred to 1 m."""
    air: Air = attrs.Factory(Air)
    airspeed: Array = _array(0.0)
    angle_of_attack: Array = _array(0.0)
    height: Array | None = attrs.field(default=None, converter=attrs.converters.optional(as_array))
    """Of the source above the ground; None on an arc that states no height."""
    time: Array = _array(0.0)
    wind_tunnel: bool = False
    """True if the observer moves with the source, so that angles are geometric ones."""
    flight_angle: Array = _derived(_flight_angle)
    """From the direction of flight, 0 to 180."""
    flight_azimuth: Array = _derived(_flight_azimuth)
    """As ``azimuth``, about the direction of flight."""
    received_frequency: Array = _derived(lambda at: at.frequency)
    """The band centres that the observer hears."""
    tone_blur: float = 0.0
    """Width, in bands, over which `band_share` passes a tone on; 0 but for smooth metrics."""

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
        return np.broadcast_shapes(*map(np.shape, arrays))

    def band_share(self, tone: ArrayLike) -> Array:
        """Return 1 in the band that holds a tone emitted at ``tone`` [Hz], and 0 elsewhere."""
        lowest = np.atleast_1d(self.frequency)[..., :1]
        position = 10 * np.log10(np.maximum(tone, 1e-9) / lowest)
        bands = np.arange(np.atleast_1d(self.frequency).shape[-1])
        if not self.tone_blur:
            return as_array(np.floor(position + 0.5) == bands)
        return smooth_step((0.5 - np.abs(position - bands)) / self.tone_blur)
