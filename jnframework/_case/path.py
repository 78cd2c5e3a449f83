"""The aircraft's position and attitude at any instant of a flight."""

from functools import cached_property
from typing import Any

import attrs
import numpy as np

from jnframework._physics.arrays import Array

Series = tuple[Array, Array]  # times and values
_CORNER = 0.5  # s either side of a row, over which the velocity turns
_AT_REST = 1e-6  # m/s
_HIGHEST_ENGINE = 20.0  # m above the runway
_STEEPEST_RUNWAY = 2.0  # deg


@attrs.frozen(kw_only=True, eq=False)
class FlightState:
    """The aircraft at some instants. Metres, seconds and degrees; z includes the source height."""

    position: tuple[Array, Array, Array]
    airspeed: Array
    heading: Array
    climb_angle: Array
    angle_of_attack: Array
    bank: Array

    def direction(self, observer: tuple[Any, Any, Any]) -> tuple[Array, Array]:
        """Return the polar angle and the azimuth [deg] of ``(x, y, z)``, in the aircraft's axes."""
        ahead, left, up = (
            there - here for there, here in zip(observer, self.position, strict=True)
        )
        ahead, left = _turned(ahead, left, self.heading)
        ahead, up = _turned(ahead, up, self.climb_angle)
        left, up = _turned(left, up, self.bank)
        ahead, up = _turned(ahead, up, self.angle_of_attack)
        return np.degrees(np.arctan2(np.hypot(left, up), ahead)), np.degrees(np.arctan2(left, -up))


def _turned(first: Array, second: Array, degrees: Any) -> tuple[Array, Array]:
    """Return coordinates in axes turned from the first towards the second."""
    if not np.count_nonzero(degrees):
        return first, second
    angle = np.radians(degrees)
    cosine, sine = np.cos(angle), np.sin(angle)
    return first * cosine + second * sine, second * cosine - first * sine


@attrs.frozen(eq=False)
class FlightPath:
    """Straight segments between the rows of a flight. ``position`` has a row for x, y and z."""

    times: Array
    position: Array
    _airspeed: Series | None
    _angle_of_attack: Series | None
    _bank: Series | None
    _warnings: tuple[str, ...] = ()

    def position_at(self, time: Array) -> tuple[Array, Array, Array]:
        x, y, z = [np.interp(time, self.times, self.position[axis]) for axis in range(3)]
        return x, y, z

    def at(self, time: Array) -> FlightState:
        """Return the state at each ``time`` [s], in arrays of its shape."""
        knots, _, heading, climb = self._velocity
        level = (self.times[:1], np.zeros(1))
        return FlightState(
            position=self.position_at(time),
            airspeed=self._airspeed_at(time),
            heading=np.interp(time, knots, heading),
            climb_angle=np.interp(time, knots, climb),
            angle_of_attack=np.interp(time, *(self._angle_of_attack or level)),
            bank=np.interp(time, *(self._bank or level)),
        )

    def _airspeed_at(self, time: Array) -> Array:
        return np.interp(time, *(self._airspeed or self._velocity[:2]))

    def _airspeed_and_height(self, time: Array) -> tuple[Array, Array]:
        return self._airspeed_at(time), np.interp(time, self.times, self.position[2])

    @cached_property
    def roll_start(self) -> tuple[float, float, float] | None:
        """x, y and heading at the start, if the flight begins with a take-off roll."""
        start, later = self.position[:, :1], self.position[:, 1:]
        _, speed, heading, climb = self._velocity
        on_runway = start[2, 0] <= _HIGHEST_ENGINE and abs(climb[0]) < _STEEPEST_RUNWAY
        departs = speed[0] < speed.max() / 2 or later[2].max() > start[2, 0] + _HIGHEST_ENGINE
        return (start[0, 0], start[1, 0], heading[0]) if on_runway and departs else None

    @cached_property
    def _velocity(self) -> tuple[Array, Array, Array, Array]:
        steps = np.diff(self.times)
        along, left, up = np.diff(self.position) / steps
        over_ground = np.hypot(along, left)
        heading = np.zeros_like(steps)
        # At rest the aircraft points the way it moves before or after.
        if (moving := np.flatnonzero(over_ground > _AT_REST)).size:
            track = np.degrees(np.unwrap(np.arctan2(left[moving], along[moving])))
            heading = np.interp(np.arange(len(steps)), moving, track)
        climb = np.degrees(np.arctan2(up, np.maximum(over_ground, _AT_REST)))
        # Each segment keeps its own velocity but near its ends. Close rows then give a smooth
        # curve, and a corner between distant rows is not smeared over both legs.
        corner = np.minimum(_CORNER, 0.499 * steps)
        knots = np.stack([self.times[:-1] + corner, self.times[1:] - corner], axis=1).ravel()
        speed = np.hypot(over_ground, up)
        return knots, np.repeat(speed, 2), np.repeat(heading, 2), np.repeat(climb, 2)
