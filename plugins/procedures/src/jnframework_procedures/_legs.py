"""One step's rows: under a thrust rating, along a fixed path, or on the runway after landing.

In the rows, ``x`` is the distance along the track, ``speed`` the calibrated airspeed, and
``share`` the net thrust over full net thrust.
"""

from collections.abc import Mapping
from typing import Any

import attrs
import numpy as np

from jnframework import GRAVITY, Array
from jnframework_procedures._aircraft import LEAST_GRADIENT, Aircraft, travel
from jnframework_procedures._described import Takeoff
from jnframework_procedures._flaps import SEA_LEVEL_DENSITY, Flaps
from jnframework_procedures._plan import Planned
from jnframework_procedures._rows import Rows, middles, running
from jnframework_procedures._section import Procedure
from jnframework_procedures._track import Track

Start = Mapping[str, float]  # one row

_ROW_SECONDS = 1.0
_FEWEST_ROWS, _MOST_ROWS = 7, 400
_LEAST_ACCELERATION = 0.02  # of g; a rate of climb that leaves less is lowered
_SETTLED = 0.05  # m
_HIGHEST = 15000.0  # m; far above any step's end, but still in the atmosphere


@attrs.frozen(kw_only=True)
class Legs:
    aircraft: Aircraft
    flaps: Flaps
    track: Track
    options: Procedure
    takeoff: Takeoff | None

    def true_speed(self, speed: Any, height: Any) -> Array:
        return speed * np.sqrt(SEA_LEVEL_DENSITY / self.aircraft.atmosphere.at(height).density)

    def share(self, rating: Any) -> float:
        """Return the share of full net thrust that a fixed rating, or a number, stands for."""
        takeoff = self.options.takeoff_thrust
        named = {"takeoff": takeoff, "climb": min(self.options.climb_thrust, takeoff), "idle": -1.0}
        return named.get(rating, rating)

    def powered(self, step: Planned, start: Start) -> Rows:
        """Return a climb or an acceleration, whose length follows from the thrust to spare."""
        along = np.linspace(0, 1, _FEWEST_ROWS)
        guess = {name: np.full_like(along, start[name]) for name in ("time", "x", "z")}
        rows = self._pass(step, start, along, guess)
        finer = np.linspace(0, 1, _row_count(np.ptp(rows["time"])))
        rows = {name: np.interp(finer, along, column) for name, column in rows.items()}
        # Height, the track's curvature and the engines' spooling depend on the answer.
        for _ in range(40):
            before, rows = rows, self._pass(step, start, finer, rows)
            if max(np.abs(rows[name] - before[name]).max() for name in "xz") < _SETTLED:
                break
        return rows

    def _pass(self, step: Planned, start: Start, along: Array, guess: Rows) -> Rows:
        aircraft, polar, wind = self.aircraft, self.flaps.at(step.flaps), self.options.headwind
        speed = start["speed"] + along * ((step.speed or start["speed"]) - start["speed"])
        z = guess["z"] if step.height is None else start["z"] + along * (step.height - start["z"])
        airspeed = self.true_speed(speed, z)
        scale = aircraft.force_scale(airspeed, z)
        idle, full = aircraft.engines.limits(airspeed, z)
        share = self._spooled(step, start, guess["time"], scale, idle, full)
        cosine = np.sqrt(1 - guess.get("sine", 0.0) ** 2)
        turning = self.track.turning(guess["x"], airspeed * cosine - wind)
        level_drag = aircraft.drag(polar, scale, 0.0, step.gear * polar.gear_drag, turning)
        surplus = middles(share * full - level_drag)

        kinetic = np.diff(airspeed**2) / (2 * GRAVITY)
        if step.height is None:
            climbing = self._climbing_share(step, surplus / aircraft.weight, middles(airspeed))
            z = np.minimum(running(start["z"], kinetic * climbing / (1 - climbing)), _HIGHEST)
        gain = np.maximum(np.diff(z) + kinetic, 1e-9)
        climbing = np.diff(z) / gain
        gradient = aircraft.energy_gradient(polar, middles(scale), surplus, climbing)
        length = gain / np.maximum(gradient, LEAST_GRADIENT)
        sine = np.minimum(np.diff(z) / length, 0.8)
        return travel(start["time"], start["x"], length, sine, middles(airspeed), wind) | {
            "z": z,
            "airspeed": airspeed,
            "speed": speed,
            "share": share,
            "turning": turning,
            "sine": np.interp(along, middles(along), sine),
            "net_thrust": share * full,
            "level_drag": level_drag,
            "full": full,
            **_held(step, along),
        }

    def _spooled(
        self, step: Planned, start: Start, time: Array, scale: Array, idle: Array, full: Array
    ) -> Array:
        """Return the share of full thrust. A cut takes time; a rise is immediate."""
        assert self.takeoff is not None
        if step.thrust == "cutback":
            polar, extra = self.flaps.at(step.flaps), self.takeoff.engine_out_drag
            wanted: Any = self.aircraft.cutback_thrust(polar, scale, extra) / full
        else:
            wanted = self.share(step.thrust)
        share = np.clip(wanted, idle / full, 1)
        left = np.maximum(1 - (time - start["time"]) / self.takeoff.spool_down, 0)
        return share + left * max(start["share"] - share[0], 0)

    def _climbing_share(self, step: Planned, excess: Array, airspeed: Array) -> Array:
        if step.climb_rate is None:
            share = step.acceleration_share or self.options.acceleration_share
            return np.full_like(excess, 1 - share)
        sine = np.maximum(np.minimum(step.climb_rate / airspeed, excess - _LEAST_ACCELERATION), 0)
        return sine / np.maximum(excess, _LEAST_ACCELERATION)

    def on_path(self, step: Planned, start: Start, count: int | None = None) -> Rows:
        """Return a level or descending step, with the thrust that holds its path and speeds."""
        aircraft, polar, wind = self.aircraft, self.flaps.at(step.flaps), self.options.headwind
        length, end_speed = ground_length(step, start["z"]), step.speed or start["speed"]
        slope = -np.tan(np.radians(step.angle or 0.0))
        along = np.linspace(0, 1, count or _row_count(length / min(start["speed"], end_speed)))
        x = start["x"] + along * length
        z = np.linspace(start["z"], start["z"] if step.height is None else step.height, len(along))
        speed = np.sqrt(start["speed"] ** 2 + along * (end_speed**2 - start["speed"] ** 2))
        airspeed = self.true_speed(speed, z)
        # The slope is fixed to the ground, so a headwind flattens the path through the air.
        steep = 1 + slope**2
        ground_speed = np.sqrt(np.maximum(steep * airspeed**2 - (slope * wind) ** 2, 0)) - wind
        ground_speed = np.maximum(ground_speed / steep, 1.0)
        sine, turning = slope * ground_speed / airspeed, self.track.turning(x, ground_speed)
        scale = aircraft.force_scale(airspeed, z)
        needed = (
            aircraft.drag(polar, scale, sine, step.gear * polar.gear_drag, turning)
            + aircraft.weight * sine
            + aircraft.mass * ground_speed * np.gradient(airspeed, x[1] - x[0], edge_order=2)
        )
        idle, full = aircraft.engines.limits(airspeed, z)
        return {
            "time": running(start["time"], np.diff(x) / middles(ground_speed)),
            "x": x,
            "z": z,
            "airspeed": airspeed,
            "speed": speed,
            "share": (idle if step.thrust == "idle" else needed) / full,
            "turning": turning,
            "sine": sine,
            "needed": needed,
            "idle": idle,
            "full": full,
            **_held(step, along),
        }

    def rollout(self, step: Planned, start: Start, length: float, end_speed: float) -> Rows:
        """Return a steady change of ground speed on the runway. The brakes supply the force."""
        first = start["airspeed"] * np.sqrt(1 - start["sine"] ** 2) - self.options.headwind
        first = max(first, end_speed)
        seconds = 2 * length / (first + end_speed)
        along = np.linspace(0, 1, _row_count(seconds))
        ground_speed, zero = first + along * (end_speed - first), np.zeros_like(along)
        airspeed = np.maximum(ground_speed + self.options.headwind, 0)
        return {
            "time": start["time"] + along * seconds,
            "x": start["x"] + along * seconds * (first + ground_speed) / 2,
            "z": zero,
            "airspeed": airspeed,
            "speed": airspeed / self.true_speed(1.0, 0.0),
            "share": zero + self.share(step.thrust or "idle"),
            "turning": zero,
            "sine": zero,
            **_held(step, along),
        }


def ground_length(step: Planned, height: float) -> float:
    """Return the distance [m] that a level or descending step covers from ``height``."""
    if step.height is None or step.angle is None:
        return step.distance or 0.0
    return float((height - step.height) / np.tan(np.radians(step.angle)))


def _held(step: Planned, along: Array) -> Rows:
    return {"flaps": np.full_like(along, step.flaps), "gear": np.full_like(along, step.gear)}


def _row_count(seconds: float) -> int:
    return int(np.clip(np.ceil(seconds / _ROW_SECONDS) + 1, _FEWEST_ROWS, _MOST_ROWS))
