"""An ANP fixed-point profile as a flight table."""

import os
import re
from pathlib import Path

import numpy as np

import jnframework as jn
from jnframework_anp._layout import FOOT, KNOT, POUND_FORCE, SEA_LEVEL_PRESSURE

# The database's own headings first, then those of ECAC Doc 29's reference cases.
_HEADINGS = {
    "aircraft": ("ACFT_ID", "Aircraft Identifier"),
    "mode": ("Op Type", "Operation mode", "Op Mode"),
    "profile": ("Profile_ID", "Profile identifier"),
    "stage": ("Stage Length",),
    "point": ("Point Number",),
    "distance": ("Distance",),
    "altitude": ("Altitude AFE", "Altitude"),
    "speed": ("TAS", "True Airspeed"),
    "power": ("Power Setting", "Corrected Net Thrust"),
}
_LARGEST_PERCENTAGE = 150.0
_LONGEST_STEP = 1.0  # s
_LONGEST_FLIGHT = 7200.0  # s


def read_profile(
    path: str | os.PathLike[str],
    *,
    aircraft: str | None = None,
    mode: str | None = None,
    profile: str | None = None,
    stage: str | None = None,
    percent: bool = False,
) -> jn.Table:
    """Return one profile as a table for `Flight`, with time, x, z, airspeed and thrust.

    The four selectors are needed only where the file holds a choice. Thrust is net thrust an
    engine [N], or with ``percent`` a fraction of full power.
    """
    table = jn.read_table(path)
    column = {
        key: next((n for n in names if n in table), names[0]) for key, names in _HEADINGS.items()
    }
    rows = np.arange(len(table))
    for key, wanted in {
        "aircraft": aircraft,
        "mode": mode,
        "profile": profile,
        "stage": stage,
    }.items():
        cells = np.array([text.upper() for text in table.texts(column[key])])[rows]
        choices = list(dict.fromkeys(cells))
        if (wanted.upper() not in choices) if wanted else len(choices) > 1:
            raise jn.InputError(
                f"{table}: choose the {key} (--{key}) from {', '.join(choices[:200])}."
            )
        rows = rows[cells == wanted.upper()] if wanted else rows
    rows = rows[np.argsort(table.numbers(column["point"])[rows], kind="stable")]

    def in_si(key: str, unit: str, usual: float) -> jn.Array:
        stated = table.unit(column[key])
        return (table.numbers(column[key], unit) if stated else usual * table.numbers(column[key]))[
            rows
        ]

    x, z, speed = (
        in_si("distance", "m", FOOT),
        in_si("altitude", "m", FOOT),
        in_si("speed", "m/s", KNOT),
    )
    power = table.numbers(column["power"])[rows]
    if len(rows) < 2:
        raise jn.InputError(f"{table.where(rows[0])}: a profile needs two points or more.")
    stalled = (
        (np.diff(x) <= 0) | (np.minimum(speed[1:], speed[:-1]) < 0) | (speed[1:] + speed[:-1] <= 0)
    )
    if stalled.any():
        raise jn.InputError(
            f"{table.where(rows[stalled.argmax() + 1])}: the aircraft must move forward from each "
            "point to the next. Check the distance and the speed."
        )
    name = table.texts(column["aircraft"])[rows[0]]
    if table.unit(column["power"]) in ("N", "kN", "daN"):
        power = table.numbers(column["power"], "N")[rows] / POUND_FORCE
    _check_power(table, power, percent, *_power_parameter(table, column["power"], name))

    # Between points the acceleration is constant, and power is linear in time.
    along = np.append(0, np.cumsum(np.hypot(np.diff(x), np.diff(z))))
    reached = np.append(0, np.cumsum(2 * np.diff(along) / (speed[1:] + speed[:-1])))
    if reached[-1] > _LONGEST_FLIGHT:
        raise jn.InputError(f"{table}: the profile lasts {reached[-1]:.0f} s. Check its speeds.")
    marks = np.append(0, np.cumsum(np.ceil(np.diff(reached) / _LONGEST_STEP)))
    time = np.interp(np.arange(marks[-1] + 1), marks, reached)
    airspeed, leg = np.interp(time, reached, speed), jn.bracket(time, reached)[0]
    flown = along[leg] + (time - reached[leg]) * (speed[leg] + airspeed) / 2
    height, setting = np.interp(flown, along, z), np.interp(time, reached, power)
    pressure_ratio = jn.Atmosphere(temperature=288.15).at(height).pressure / SEA_LEVEL_PRESSURE
    thrust = (
        {"thrust": setting / 100}
        if percent
        else {"thrust [N]": setting * POUND_FORCE * pressure_ratio}
    )
    return jn.Table.from_columns(
        {
            "time [s]": time,
            "x [m]": np.interp(flown, along, x),
            "z [m]": height,
            "airspeed [m/s]": airspeed,
        }
        | thrust
    )


def _power_parameter(profiles: jn.Table, column: str, aircraft: str) -> tuple[str, str]:
    """Return what the power setting measures and where that is said, if anywhere."""
    folder = profiles.path.parent if profiles.path else Path()
    for file in sorted(folder.iterdir()):
        if not re.fullmatch(r"(?i)(?:anp.*_)?aircraft\.(?:csv|txt|xlsx)", file.name):
            continue
        table = jn.read_table(file)
        key = next((name for name in _HEADINGS["aircraft"] if name in table), None)
        if key and "Power Parameter" in table:
            for name, power in zip(table.texts(key), table.texts("Power Parameter"), strict=True):
                if name.upper() == aircraft.upper() and power:
                    return power, f"{file.name} says that the power of {name} is {power!r}"
    unit = profiles.unit(column)
    return unit, f"the heading says that power is in {unit!r}"


def _check_power(table: jn.Table, power: jn.Array, percent: bool, measure: str, said: str) -> None:
    is_percentage = bool(re.search(r"(?i)%|percent", measure))
    is_force = bool(re.search(r"(?i)(?<![a-z])(?:lb[fs]?|pounds|(?:k|da)?n)(?![a-z\d])", measure))
    if measure and not (is_percentage or is_force):
        raise jn.InputError(
            f"{table}: {said}, which is neither a thrust nor a percentage. Write the flight table "
            "yourself, with the setting that your deck uses."
        )
    if percent and power.max() > _LARGEST_PERCENTAGE:
        raise jn.InputError(
            f"{table}: a power setting of {power.max():,.0f} is no percentage. Leave out --percent."
        )
    # A heading of the reference cases names both: lb or %.
    if is_percentage != is_force and percent != is_percentage:
        raise jn.InputError(f"{table}: {said}. {'Leave out' if percent else 'Add'} --percent.")
    if not percent and power.max() <= 110:
        raise jn.InputError(f"{table}: these power settings are too small for lbf. Add --percent.")
