"""Why a step cannot be flown, and what would make it work."""

import attrs
import numpy as np

from jnframework import InputError, require
from jnframework_procedures._aircraft import KNOT, LEAST_GRADIENT, STEEPEST_SINE, TOO_STEEP
from jnframework_procedures._legs import Legs, Start
from jnframework_procedures._plan import Planned
from jnframework_procedures._rows import Rows

_USEFUL_GRADIENT = 0.02  # what the advice leaves to spare


def check_lift(legs: Legs, rows: Rows) -> None:
    load = np.sqrt(1 - rows["sine"] ** 2 + rows["turning"] ** 2)
    stall = legs.flaps.stall_speed(rows["flaps"]) * np.sqrt(load)
    require(
        rows["speed"] > stall,
        "",
        "at {speed:.0f} m/s the aircraft is below its stall speed with these flaps, {stall:.0f} "
        "m/s ({knots:.0f} kt). Fly faster first, or with more flap.",
        speed=rows["speed"],
        stall=stall,
        knots=stall / KNOT,
    )


def check_powered(legs: Legs, step: Planned, rows: Rows) -> None:
    require(rows["sine"] < STEEPEST_SINE, "", TOO_STEEP, **rows)
    weight = legs.aircraft.weight
    if not (short := rows["net_thrust"] - rows["level_drag"] <= LEAST_GRADIENT * weight).any():
        return
    row = short.argmax()
    share = ((rows["level_drag"] + _USEFUL_GRADIENT * weight) / rows["full"]).max()
    if share <= 1:
        key = {"takeoff": "procedure.takeoff_thrust", "climb": "procedure.climb_thrust"}.get(
            str(step.thrust), "the step's thrust"
        )
        if step.thrust == "climb" and share > legs.options.takeoff_thrust:
            key += " and takeoff_thrust"
        remedy = f"Raise {key} to {np.ceil(100 * share) / 100:g} or more"
    else:
        remedy = f"Even full thrust is {1 - 1 / share:.0%} short: lower the mass or the drag"
    other = "widen the turn" if rows["turning"][row] else "end the step sooner"
    raise InputError(
        f"the aircraft cannot {'accelerate' if step.height is None else 'climb'} at "
        f"{rows['z'][row]:.0f} m and {rows['speed'][row]:.0f} m/s: net thrust is "
        f"{rows['net_thrust'][row]:.0f} N against a drag of {rows['level_drag'][row]:.0f} N. "
        f"{remedy}, or {other}."
    )


def check_path(legs: Legs, step: Planned, start: Start, rows: Rows) -> None:
    require(
        rows["needed"] <= rows["full"],
        "",
        "at {z:.0f} m it needs a net thrust of {needed:.0f} N, and full thrust is {full:.0f} N. "
        "Use less flap, raise the gear, or gain less speed.",
        **rows,
    )
    if (surplus := rows["idle"] - rows["needed"]).max() > 0:
        row = surplus.argmax()
        fault = "too steep" if step.angle else "too short to slow down"
        raise InputError(
            f"it is {fault} even at idle: at {rows['z'][row]:.0f} m the path needs a net thrust "
            f"of {rows['needed'][row]:.0f} N, and idle gives {rows['idle'][row]:.0f} N. "
            f"{_gentler(legs, step, start)} drag with flaps or gear, or lower the idle thrust."
        )


def _gentler(legs: Legs, step: Planned, start: Start) -> str:
    """Return the nearest angle or length that can be flown, as the start of a sentence."""
    if step.angle:
        trials = {
            f"Descend at {tenths / 10:g} degrees or less": attrs.evolve(step, angle=tenths / 10)
            for tenths in range(int(10 * step.angle), 4, -1)
        }
    else:
        lengths = 100 * np.ceil((step.distance or 0) * 1.05 ** np.arange(1, 150) / 100)
        trials = {f"Allow {d:.0f} m or more": attrs.evolve(step, distance=d) for d in lengths}
    for words, trial in trials.items():
        rows = legs.on_path(trial, start, 33)
        if (rows["needed"] >= rows["idle"]).all():
            return f"{words}, add"
    return "Add"
