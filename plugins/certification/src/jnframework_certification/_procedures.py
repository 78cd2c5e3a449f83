"""The reference take-off and approach, flown by a point mass in still air.

The roll is integrated over speed and the climb over height, with a fixed count of rows between
events. Lift-off, gear-up and cutback thus fall exactly on rows, and move smoothly with the inputs.
"""

from typing import Any

import attrs
import numpy as np
from numpy.typing import ArrayLike

from jnframework import GRAVITY, Array, Atmosphere, Flight, InputError, Table, located, require
from jnframework_certification._section import TEN_KNOTS, Approach, Configuration, Takeoff
from jnframework_certification._thrust import Engines

Rows = dict[str, Array]

GLIDE_SLOPE = np.radians(3.0)
AIMING_POINT = 300.0  # m past the threshold
LATERAL_CEILING = 1000.0  # m; the lateral maximum comes at about a third of this
_APPROACH_LENGTH = 4000.0  # m before the threshold
_CUTBACK_SINE = np.sin(np.arctan(0.04))
_LEAST_SINE = 0.005  # a shallower climb counts as none
_MORE_THRUST = "Lower the mass or the drag, or give the engines more thrust."


@attrs.frozen(kw_only=True)
class Aircraft:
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

    def drag(self, polar: Configuration, scale: Array, sine: Any, extra: Any = 0.0) -> Array:
        """Return the drag [N] on a straight path whose angle has this ``sine``."""
        lift_squared = self.weight**2 * (1 - sine**2)
        return scale * (polar.zero_lift_drag + extra) + polar.induced_drag * lift_squared / scale


def lowest_cutback(engines: int) -> float:
    """Return the height [m] below which thrust may not be cut."""
    return {1: 300.0, 2: 300.0, 3: 260.0}.get(engines, 210.0)


def takeoff_flights(
    aircraft: Aircraft, takeoff: Takeoff, source_height: float
) -> tuple[Flight, Flight]:
    """Return the take-off at full power throughout, and the one with cutback."""
    lowest = lowest_cutback(aircraft.engines.count)
    cutback = takeoff.cutback_height or lowest
    if cutback < lowest:
        raise InputError(
            f"{cutback:g} m is below {lowest:g} m, the lowest cutback allowed with "
            f"{aircraft.engines.count} engines. Raise it.",
            "cutback_height",
        )
    v2 = takeoff.v2 or 1.13 * aircraft.stall_speed(takeoff.max_lift)
    roll, climb = _ground_roll(aircraft, takeoff, v2), _Climb(aircraft, takeoff, v2)
    full_power = climb.rows(roll, climb.heights_to(LATERAL_CEILING))
    with_cutback = _until(climb.rows(roll, *climb.cutback_at(cutback)), takeoff.distance)
    for rows in (full_power, with_cutback):
        _check_climb(rows)
    return (
        _flight([roll, full_power], takeoff, source_height),
        _flight([roll, with_cutback], takeoff, source_height),
    )


def approach_flight(aircraft: Aircraft, approach: Approach, threshold: float) -> Flight:
    """Return a steady approach that ends over the threshold, with the source on the glide path."""
    speed = (approach.vref or 1.23 * aircraft.stall_speed(approach.max_lift)) + TEN_KNOTS
    flown = np.linspace(0, _APPROACH_LENGTH, 5)
    time, ones = flown / (speed * np.cos(GLIDE_SLOPE)), np.ones_like(flown)
    height = (_APPROACH_LENGTH + AIMING_POINT - flown) * np.tan(GLIDE_SLOPE)
    sine, scale = -np.sin(GLIDE_SLOPE), aircraft.force_scale(speed, height)
    needed = aircraft.drag(approach, scale, sine, approach.gear_drag) + aircraft.weight * sine
    lines = aircraft.engines.lines(speed * ones, height)
    with located(time=time):
        require(
            (needed >= lines[:, 0]) & (needed <= lines[:, -1]),
            "",
            "the glide path needs a net thrust of {needed:.0f} N in all, but the deck gives "
            "{low:.0f} to {high:.0f} N. Check the mass, speed and drag, or extend the deck.",
            needed=needed,
            low=lines[:, 0],
            high=lines[:, -1],
        )
    rows = {
        "time": time,
        "x": threshold - _APPROACH_LENGTH + flown,
        "z": height,
        "airspeed": speed * ones,
        "angle_of_attack": approach.angle_of_attack * ones,
        "thrust": aircraft.engines.setting(needed, lines),
        "gear": ones,
    }
    return _flight([rows], approach, 0.0)


def _ground_roll(aircraft: Aircraft, takeoff: Takeoff, v2: float) -> Rows:
    speed = np.linspace(0, v2, 33)
    middle, scale = _middles(speed), aircraft.force_scale(_middles(speed), 0.0)
    drag = (
        takeoff.zero_lift_drag + takeoff.gear_drag + takeoff.induced_drag * takeoff.ground_lift**2
    )
    on_wheels = np.maximum(aircraft.weight - scale * takeoff.ground_lift, 0)
    resistance = scale * drag + takeoff.rolling_friction * on_wheels
    thrust = aircraft.engines.thrust(aircraft.engines.full, middle, 0.0)
    steps = aircraft.mass * np.diff(speed) / np.maximum(thrust - resistance, 1e-3)
    time = _running(0.0, steps)
    with located(time=time[:-1]):
        require(
            thrust - resistance > _LEAST_SINE * aircraft.weight,
            "",
            "the aircraft barely accelerates at {speed:.0f} m/s, short of V2, {v2:.0f} m/s: net "
            "thrust is {thrust:.0f} N against {resistance:.0f} N of drag and friction. "
            + _MORE_THRUST,
            speed=speed[:-1],
            v2=v2,
            thrust=thrust,
            resistance=resistance,
        )
    return {
        "time": time,
        "x": _running(0.0, middle * steps),
        "z": 0 * speed,
        "airspeed": speed,
        "angle_of_attack": np.interp(speed, [0.9 * v2, v2], [0, takeoff.angle_of_attack]),
        "thrust": np.full_like(speed, aircraft.engines.full),
        "gear": np.ones_like(speed),
    }


@attrs.frozen
class _Climb:
    aircraft: Aircraft
    takeoff: Takeoff
    v2: float

    def heights_to(self, top: float) -> Array:
        gear = self.takeoff.gear_height
        return np.append(np.linspace(0, gear, 4, endpoint=False), np.linspace(gear, top, 17))

    def cutback_at(self, start: float) -> tuple[Array, Array]:
        """Return the heights of a climb with cutback, and the share of the cutback at each."""
        takeoff, share = self.takeoff, np.linspace(0, 1, 9)
        state = self._state(np.full_like(share, start), takeoff.cutback_depth * share)
        rate = state["airspeed"] * np.maximum(state["sine"], _LEAST_SINE)
        spooling = _running(start, _middles(rate) * np.diff(share) * takeoff.spool_down)
        # High enough for any aircraft to have flown the distance; the excess is dropped later.
        onward = spooling[-1] + 0.5 * takeoff.distance * np.linspace(0, 1, 33)[1:] ** 2
        heights = np.concatenate([self.heights_to(start), spooling[1:], onward])
        return heights, takeoff.cutback_depth * np.interp(heights, spooling, share)

    def rows(self, roll: Rows, heights: Array, cut: Array | float = 0.0) -> Rows:
        """Return the climb from the end of the roll, through ``heights``."""
        cut = cut * np.ones_like(heights)
        between = self._state(_middles(heights), _middles(cut))
        sine = np.maximum(between["sine"], _LEAST_SINE)
        flown = np.diff(heights) / sine
        return self._state(heights, cut) | {
            "time": _running(roll["time"][-1], flown / between["airspeed"]),
            "x": _running(roll["x"][-1], flown * np.sqrt(1 - sine**2)),
        }

    def _state(self, height: Array, cut: Array) -> Rows:
        aircraft, takeoff = self.aircraft, self.takeoff
        gear = 1.0 * (height < takeoff.gear_height)
        speed = self.v2 + takeoff.speed_margin * np.minimum(height / takeoff.gear_height, 1)
        scale, lines = aircraft.force_scale(speed, height), aircraft.engines.lines(speed, height)
        full, rule = lines[:, -1], self._cutback_thrust(scale)
        thrust = full + cut * (np.minimum(rule, full) - full)

        # Thrust = drag + weight x sine x inertia, where drag falls with the square of the sine.
        inertia = 1 + gear * speed / GRAVITY * takeoff.speed_margin / takeoff.gear_height
        level_drag = aircraft.drag(takeoff, scale, 0.0, gear * takeoff.gear_drag)
        excess = (thrust - level_drag) / aircraft.weight
        relief = takeoff.induced_drag * aircraft.weight / scale
        sine = 2 * excess / (inertia + np.sqrt(np.maximum(inertia**2 - 4 * relief * excess, 0)))
        return {
            "z": height,
            "airspeed": speed,
            "angle_of_attack": np.full_like(height, takeoff.angle_of_attack),
            "thrust": aircraft.engines.setting(thrust, lines),
            "gear": gear,
            "sine": np.minimum(sine, 0.99),
            "net_thrust": thrust,
            "level_drag": level_drag,
            "lowest": lines[:, 0],
            "full": full,
            "rule": np.where(cut > 0, rule, 0),
        }

    def _cutback_thrust(self, scale: Array) -> Array:
        """Return the thrust for a 4 % climb, or if more, for level flight with an engine out."""
        aircraft, takeoff, count = self.aircraft, self.takeoff, self.aircraft.engines.count
        climbing = aircraft.drag(takeoff, scale, _CUTBACK_SINE) + aircraft.weight * _CUTBACK_SINE
        if count == 1:
            return climbing
        engine_out = aircraft.drag(takeoff, scale, 0.0, takeoff.engine_out_drag)
        return np.maximum(climbing, engine_out * count / (count - 1))


def _check_climb(rows: Rows) -> None:
    with located(time=rows["time"]):
        require(
            rows["sine"] > _LEAST_SINE,
            "",
            "the aircraft cannot climb at a height of {z:.0f} m: net thrust is {net_thrust:.0f} N "
            "against a drag of {level_drag:.0f} N. " + _MORE_THRUST,
            **rows,
        )
        require(
            rows["sine"] < 0.7,
            "",
            "a net thrust of {net_thrust:.0f} N would give a climb steeper than 44 degrees. "
            "Check the units of mass and thrust, or lower certification.full_thrust.",
            **rows,
        )
        require(
            rows["rule"] <= rows["full"],
            "",
            "the aircraft cannot make the climb that the cutback rule asks for (4 %, and level "
            "flight with one engine out): that needs a net thrust of {rule:.0f} N, and full thrust "
            "is {full:.0f} N. " + _MORE_THRUST,
            **rows,
        )
        require(
            rows["net_thrust"] >= rows["lowest"],
            "",
            "the cutback needs a net thrust of {net_thrust:.0f} N in all, below the deck's lowest, "
            "{lowest:.0f} N. Extend the deck, or lower cutback_depth.",
            **rows,
        )


def _until(rows: Rows, distance: float) -> Rows:
    """Cut the climb at ``distance``, dropping any row so near as to leave a step of no length."""
    if rows["x"][0] >= distance - 1:
        raise InputError(
            f"at {rows['time'][0]:.4g} s, the ground roll ends after {rows['x'][0]:.0f} m, "
            f"beyond the whole distance of {distance:g} m. {_MORE_THRUST}"
        )
    end = min(distance, rows["x"][-1])
    x = np.append(rows["x"][rows["x"] < end - 1e-3], end)
    cut = {name: np.interp(x, rows["x"], values) for name, values in rows.items()}
    return cut | {"gear": np.ceil(cut["gear"])}


def _flight(legs: list[Rows], configuration: Configuration, source_height: float) -> Flight:
    first, *later = legs
    columns = {
        name: np.concatenate([values, *(leg[name][1:] for leg in later)])
        for name, values in first.items()
    }
    columns["flap"] = np.full_like(columns["time"], configuration.flap)
    return Flight(tables=(Table.from_columns(columns),), source_height=source_height)


def _middles(values: Array) -> Array:
    return (values[1:] + values[:-1]) / 2


def _running(start: float, steps: Array) -> Array:
    return start + np.append(0.0, np.cumsum(steps))
