"""The reference take-off and approach of noise certification: straight, and in still air.

The roll is integrated over speed and the climb over height, with a fixed count of rows between
events. Lift-off, gear-up and cutback thus fall exactly on rows, and move smoothly with the inputs.
"""

from functools import cached_property

import attrs
import numpy as np

from jnframework import GRAVITY, Array, Flight, InputError, Table, located, require
from jnframework_procedures._aircraft import (
    KNOT,
    LEAST_GRADIENT,
    MORE_THRUST,
    STEEPEST_SINE,
    TOO_STEEP,
    V2_OVER_STALL,
    VREF_OVER_STALL,
    Aircraft,
    travel,
)
from jnframework_procedures._described import Approach, Configuration, Takeoff
from jnframework_procedures._rows import Rows, joined, middles, running, until

LATERAL_CEILING = 1000.0  # m; the lateral maximum comes at about a third of this
_GLIDE_SLOPE = np.radians(3.0)
_AIMING_POINT = 300.0  # m past the threshold
_APPROACH_LENGTH = 4000.0  # m before the threshold
_KEPT = ("time", "x", "z", "airspeed", "angle_of_attack", "share", "gear")


def lowest_cutback(engines: int) -> float:
    """Return the height [m] below which thrust may not be cut."""
    return {1: 300.0, 2: 300.0, 3: 260.0}.get(engines, 210.0)


def takeoff_flights(
    aircraft: Aircraft, takeoff: Takeoff, source_height: float
) -> tuple[Flight, Flight]:
    """Return the reference take-off at full power throughout, and the one with cutback."""
    climb = Climb(aircraft, takeoff)
    full_power, with_cutback = (
        Flight(tables=(table,), source_height=source_height)
        for table in (lateral_table(climb), flyover_table(climb, takeoff.cutback_height))
    )
    return full_power, with_cutback


def lateral_table(climb: "Climb") -> Table:
    rows = climb.rows(climb.heights_to(LATERAL_CEILING))
    _check_climb(rows)
    return _table(climb.aircraft, [climb.roll, rows], climb.takeoff)


def flyover_table(climb: "Climb", cutback: float | None) -> Table:
    aircraft, takeoff = climb.aircraft, climb.takeoff
    lowest = lowest_cutback(aircraft.engines.count)
    if (cutback := cutback or lowest) < lowest:
        raise InputError(
            f"{cutback:g} m is below {lowest:g} m, the lowest cutback allowed with "
            f"{aircraft.engines.count} engines. Raise it.",
            "cutback_height",
        )
    roll = climb.roll
    if roll["x"][-1] >= takeoff.distance - 1:
        raise InputError(
            f"at {roll['time'][-1]:.4g} s, the ground roll ends after {roll['x'][-1]:.0f} m, "
            f"beyond the whole distance of {takeoff.distance:g} m. {MORE_THRUST}"
        )
    rows = climb.rows(*climb.cutback_at(cutback))
    rows = until(rows, rows["x"], takeoff.distance)
    _check_climb(rows)
    return _table(aircraft, [roll, rows], takeoff)


def approach_flight(aircraft: Aircraft, approach: Approach, threshold: float) -> Flight:
    """Return a steady approach that ends over the threshold, with the source on the glide path."""
    return Flight(tables=(approach_table(aircraft, approach, threshold),))


def approach_table(aircraft: Aircraft, approach: Approach, threshold: float) -> Table:
    vref = approach.vref or VREF_OVER_STALL * aircraft.stall_speed(approach.max_lift)
    flown = np.linspace(0, _APPROACH_LENGTH, 5)
    speed = np.full_like(flown, vref + 10 * KNOT)
    time = flown / (speed * np.cos(_GLIDE_SLOPE))
    height = (_APPROACH_LENGTH + _AIMING_POINT - flown) * np.tan(_GLIDE_SLOPE)
    sine, scale = -np.sin(_GLIDE_SLOPE), aircraft.force_scale(speed, height)
    needed = aircraft.drag(approach, scale, sine, approach.gear_drag) + aircraft.weight * sine
    idle, full = aircraft.engines.limits(speed, height)
    with located(time=time):
        require(
            (needed >= idle) & (needed <= full),
            "",
            "the glide path needs a net thrust of {needed:.0f} N in all, but the deck gives "
            "{low:.0f} to {high:.0f} N. Check the mass, speed and drag, or extend the deck.",
            needed=needed,
            low=idle,
            high=full,
        )
    rows = {
        "time": time,
        "x": threshold - _APPROACH_LENGTH + flown,
        "z": height,
        "airspeed": speed,
        "angle_of_attack": np.full_like(flown, approach.angle_of_attack),
        "share": needed / full,
        "gear": np.ones_like(flown),
    }
    return _table(aircraft, [rows], approach)


@attrs.frozen
class Climb:
    aircraft: Aircraft
    takeoff: Takeoff

    @cached_property
    def v2(self) -> float:
        return self.takeoff.v2 or V2_OVER_STALL * self.aircraft.stall_speed(self.takeoff.max_lift)

    @cached_property
    def roll(self) -> Rows:
        return self.aircraft.ground_roll(self.takeoff, self.takeoff, self.v2)

    def heights_to(self, top: float) -> Array:
        gear = self.takeoff.gear_height
        return np.append(np.linspace(0, gear, 4, endpoint=False), np.linspace(gear, top, 17))

    def cutback_at(self, start: float) -> tuple[Array, Array]:
        """Return the heights of a climb with cutback, and the share of the cutback at each."""
        takeoff, share = self.takeoff, np.linspace(0, 1, 9)
        state = self._state(np.full_like(share, start), takeoff.cutback_depth * share)
        rate = state["airspeed"] * np.maximum(state["sine"], LEAST_GRADIENT)
        spooling = running(start, middles(rate) * np.diff(share) * takeoff.spool_down)
        # High enough for any aircraft to have flown the distance; the excess is dropped later.
        onward = spooling[-1] + 0.5 * takeoff.distance * np.linspace(0, 1, 33)[1:] ** 2
        heights = np.concatenate([self.heights_to(start), spooling[1:], onward])
        return heights, takeoff.cutback_depth * np.interp(heights, spooling, share)

    def rows(self, heights: Array, cut: Array | float = 0.0) -> Rows:
        """Return the climb from the end of the roll, through ``heights``."""
        cut, count = cut * np.ones_like(heights), len(heights)
        state = self._state(*(np.concatenate([at, middles(at)]) for at in (heights, cut)))
        sine = np.maximum(state["sine"][count:], LEAST_GRADIENT)
        start = self.roll["time"][-1], self.roll["x"][-1]
        moved = travel(*start, np.diff(heights) / sine, sine, state["airspeed"][count:])
        return {name: column[:count] for name, column in state.items()} | moved

    def _state(self, height: Array, cut: Array) -> Rows:
        aircraft, takeoff = self.aircraft, self.takeoff
        gear = 1.0 * (height < takeoff.gear_height)
        speed = self.v2 + takeoff.speed_margin * np.minimum(height / takeoff.gear_height, 1)
        scale = aircraft.force_scale(speed, height)
        idle, full = aircraft.engines.limits(speed, height)
        rule = aircraft.cutback_thrust(takeoff, scale, takeoff.engine_out_drag)
        thrust = full + cut * (np.minimum(rule, full) - full)
        climbing = 1 / (1 + gear * speed / GRAVITY * takeoff.speed_margin / takeoff.gear_height)
        level_drag = aircraft.drag(takeoff, scale, 0.0, gear * takeoff.gear_drag)
        sine = climbing * aircraft.energy_gradient(takeoff, scale, thrust - level_drag, climbing)
        return {
            "z": height,
            "airspeed": speed,
            "angle_of_attack": np.full_like(height, takeoff.angle_of_attack),
            "share": thrust / full,
            "gear": gear,
            "sine": np.minimum(sine, 0.99),
            "net_thrust": thrust,
            "level_drag": level_drag,
            "lowest": idle,
            "full": full,
            "rule": np.where(cut > 0, rule, 0),
        }


def _check_climb(rows: Rows) -> None:
    with located(time=rows["time"]):
        require(
            rows["sine"] > LEAST_GRADIENT,
            "",
            "the aircraft cannot climb at a height of {z:.0f} m: net thrust is {net_thrust:.0f} N "
            "against a drag of {level_drag:.0f} N. " + MORE_THRUST,
            **rows,
        )
        require(rows["sine"] < STEEPEST_SINE, "", TOO_STEEP, **rows)
        require(
            rows["rule"] <= rows["full"],
            "",
            "the aircraft cannot make the climb that the cutback rule asks for (4 %, and level "
            "flight with one engine out): that needs a net thrust of {rule:.0f} N, and full thrust "
            "is {full:.0f} N. " + MORE_THRUST,
            **rows,
        )
        require(
            rows["net_thrust"] >= rows["lowest"],
            "",
            "the cutback needs a net thrust of {net_thrust:.0f} N in all, below the deck's lowest, "
            "{lowest:.0f} N. Extend the deck, or lower cutback_depth.",
            **rows,
        )


def _table(aircraft: Aircraft, legs: list[Rows], configuration: Configuration) -> Table:
    rows = joined(legs, _KEPT)
    ones = np.ones_like(rows["time"])
    return aircraft.table(rows | {"flap": configuration.flap * ones, "slat": ones})
