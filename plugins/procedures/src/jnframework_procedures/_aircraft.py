"""The point mass: the forces on it, and how they move it. Every procedure is flown with these."""

from typing import Any

import attrs
import numpy as np
from numpy.typing import ArrayLike

from jnframework import GRAVITY, Array, Atmosphere, Table, located, require
from jnframework_procedures._described import Polar, Takeoff
from jnframework_procedures._engines import Engines
from jnframework_procedures._rows import Rows, middles, running

KNOT = 1852 / 3600  # m/s
FOOT = 0.3048  # m
V2_OVER_STALL, VREF_OVER_STALL = 1.13, 1.23
LEAST_GRADIENT = 0.005  # less thrust than this to spare, over weight, counts as none
STEEPEST_SINE = 0.7
MORE_THRUST = "Lower the mass or the drag, or give the engines more thrust."
TOO_STEEP = (
    "a net thrust of {net_thrust:.0f} N would give a climb steeper than 44 degrees. "
    "Check the units of mass and thrust, or lower certification.full_thrust."
)
_CUTBACK_SINE = np.sin(np.arctan(0.04))


@attrs.frozen(kw_only=True)
class Aircraft:
    """A point mass with a parabolic polar, and thrust along its path. Speeds are true, in SI."""

    mass: float
    wing_area: float
    engines: Engines
    atmosphere: Atmosphere

    @property
    def weight(self) -> float:
        return self.mass * GRAVITY

    def force_scale(self, speed: ArrayLike, height: ArrayLike) -> Array:
        """Return dynamic pressure times wing area [N]."""
        return 0.5 * self.atmosphere.at(height).density * np.square(speed) * self.wing_area

    def stall_speed(self, max_lift: Any) -> float:
        return float(np.sqrt(self.weight / (max_lift * self.force_scale(1.0, 0.0))))

    def drag(
        self, polar: Polar, scale: Array, sine: Any, extra: Any = 0.0, turning: Any = 0.0
    ) -> Array:
        """Return the drag [N] on a path whose angle has this ``sine``.

        ``extra`` adds to the drag coefficient; ``turning`` is the sideways acceleration over g.
        """
        lift_squared = self.weight**2 * (1 - sine**2 + turning**2)
        return scale * (polar.zero_lift_drag + extra) + polar.induced_drag * lift_squared / scale

    def energy_gradient(
        self, polar: Polar, scale: Array, surplus: Array, climbing: ArrayLike
    ) -> Array:
        """Return the energy height, z + V²/2g, gained for each metre flown through the air.

        ``surplus`` is thrust less the drag of level flight [N], and ``climbing`` the share of the
        gain that goes into height. Lift, and with it drag, falls as the path steepens.
        """
        excess = surplus / self.weight
        relief = polar.induced_drag * self.weight / scale * np.square(climbing)
        return 2 * excess / (1 + np.sqrt(np.maximum(1 - 4 * relief * excess, 0)))

    def cutback_thrust(self, polar: Polar, scale: Array, engine_out_drag: float) -> Array:
        """Return the thrust for a 4 % climb, or if more, for level flight with an engine out."""
        climbing = self.drag(polar, scale, _CUTBACK_SINE) + self.weight * _CUTBACK_SINE
        if (count := self.engines.count) == 1:
            return climbing
        engine_out = self.drag(polar, scale, 0.0, engine_out_drag)
        return np.maximum(climbing, engine_out * count / (count - 1))

    def ground_roll(
        self, takeoff: Takeoff, polar: Polar, v2: float, share: float = 1.0, headwind: float = 0.0
    ) -> Rows:
        """Return the roll from rest to ``v2``, at a ``share`` of full thrust."""
        speed = np.linspace(headwind, v2, 33)
        middle, scale = middles(speed), self.force_scale(np.maximum(middles(speed), 0), 0.0)
        drag = (
            polar.zero_lift_drag + takeoff.gear_drag + polar.induced_drag * takeoff.ground_lift**2
        )
        on_wheels = np.maximum(self.weight - scale * takeoff.ground_lift, 0)
        resistance = scale * drag + takeoff.rolling_friction * on_wheels
        idle, full = self.engines.limits(middle, 0.0)
        thrust = np.maximum(share * full, idle)
        steps = self.mass * np.diff(speed) / np.maximum(thrust - resistance, 1e-3)
        time = running(0.0, steps)
        with located(time=time[:-1]):
            require(
                thrust - resistance > LEAST_GRADIENT * self.weight,
                "",
                "the aircraft barely accelerates at {speed:.0f} m/s, short of V2, {v2:.0f} m/s: "
                "net thrust is {thrust:.0f} N against {resistance:.0f} N of drag and friction. "
                + MORE_THRUST,
                speed=speed[:-1],
                v2=v2,
                thrust=thrust,
                resistance=resistance,
            )
        return {
            "time": time,
            "x": running(0.0, (middle - headwind) * steps),
            "z": np.zeros_like(speed),
            "airspeed": np.maximum(speed, 0),
            "angle_of_attack": np.interp(speed, [0.9 * v2, v2], [0, takeoff.angle_of_attack]),
            "share": np.full_like(speed, share),
            "gear": np.ones_like(speed),
        }

    def table(self, rows: Rows) -> Table:
        """Return a flight's table, from rows that have a ``share`` of full thrust."""
        zero = np.zeros_like(rows["time"])
        place = rows["airspeed"], rows["z"]
        thrust = self.engines.kept_inside(self.engines.setting(rows["share"], *place), *place)
        whole = {"y": zero, "bank": zero} | rows | {"thrust": thrust}
        return Table.from_columns({name: whole[name] + 0.0 for name in COLUMNS})


COLUMNS = (
    "time", "x", "y", "z", "airspeed", "bank", "angle_of_attack", "thrust", "flap", "gear", "slat",
)  # fmt: skip


def travel(
    time: float, x: float, length: Array, sine: Array, speed: Array, headwind: float = 0.0
) -> Rows:
    """Return time and distance over the ground, after pieces of these lengths through the air."""
    seconds = length / speed
    return {
        "time": running(time, seconds),
        "x": running(x, length * np.sqrt(1 - sine**2) - headwind * seconds),
    }
