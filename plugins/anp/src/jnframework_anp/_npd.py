"""From a case to its noise-power-distance tables."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import attrs
import numpy as np

import jnframework as jn
from jnframework_anp._absorption import Air1845
from jnframework_anp._aircraft import aircraft_cells, certification
from jnframework_anp._curve import Curve, Mode
from jnframework_anp._layout import DISTANCES_FT, KNOT, METRICS, MODES
from jnframework_anp._section import Npd, Operation
from jnframework_anp._tables import NpdTables

_CHANGEABLE = ("sources", "propagation", "metrics", "engine", "atmosphere")
_MAKE_THE_DECK = ("engine", "atmosphere")
_USUAL_COLUMNS = ("flap", "gear", "slat")


def npd(case: jn.Case) -> NpdTables:
    """Return the tables that the case's ``[npd]`` section asks for."""
    if not isinstance(case, jn.Case):
        raise jn.InputError("this takes a Case. For a file, pass load_case(path).")
    section: Npd = case.section("npd")
    files, curves, modes = case.files, [], {}
    with jn.located(file=case.file):
        if case.engine is None:
            raise jn.InputError(
                "missing. The tables run over power, so they need a deck.", "engine"
            )
        if not (section.approach or section.departure):
            raise jn.InputError(
                "say which tables to make, such as [npd.departure] with thrust = [0.7, 0.85, 1].",
                "npd",
            )
        if case.flight and case.flight.procedure:
            case = case.updated({"flight": None})  # which undoes the procedure's changes
        for letter, key in MODES.items():
            if (operation := getattr(section, key)) is not None:
                modes[key] = _mode(case, section, letter, operation)
                for thrust in sorted(operation.thrust):
                    with jn.located(f"npd.{key} at thrust {thrust:g}"):
                        curves.append(modes[key].curve(thrust))
    # Departures are flown near full power and approaches near idle.
    typical = [c for c in curves if c.mode == "D"][-1:] + [c for c in curves if c.mode == "A"][:1]
    *first, last = (_conditions(mode, section) for mode in modes.values())
    warnings = jn.merge_warnings({key: mode.cautions.messages for key, mode in modes.items()})
    return NpdTables(
        identifier=section.identifier,
        curves=tuple(curves),
        spectral_classes=dict(enumerate(typical, section.first_spectral_class)),
        atmosphere=f"Level flight at {_speeds(modes)}, microphone at 1.2 m. "
        + (last if first in ([], [last]) else f"Departure: {last} Approach: {first[0]}"),
        warnings=(*_too_quiet(curves), *warnings),
        aircraft=aircraft_cells([*modes.values()][-1].case, section.net_thrust),
        inputs=files,
    )


def _mode(case: jn.Case, section: Npd, letter: str, operation: Operation) -> Mode:
    key = f"npd.{MODES[letter]}"
    aircraft = _changed(case, {"npd": section.changes, key: operation.changes})
    steps = dict(aircraft.steps)
    if section.absorption == "air1845":
        steps = {name: step for name, step in steps.items() if "air absorption" not in step.effects}
        steps["air1845"] = Air1845()
    cautions = jn.Cautions(aircraft)
    for warning in _unread_columns(case, aircraft, MODES[letter], operation):
        cautions.add(warning)
    columns: dict[str, Any] = {"gear": float(letter == "A"), "slat": 1.0}
    flap = certification(case, "approach" if letter == "A" else "takeoff", "flap")
    return Mode(
        letter=letter,
        case=aircraft,
        steps=steps,
        columns=columns | ({} if flap is None else {"flap": flap}) | dict(operation.columns),
        angle_of_attack=operation.angle_of_attack,
        speed=operation.speed,
        net_thrust=section.net_thrust,
        cautions=cautions,
    )


def _changed(case: jn.Case, by_section: Mapping[str, Mapping[str, Any]]) -> jn.Case:
    """Return a detached copy with these changes. With no flight, its warnings name no times."""
    early: dict[str, dict[str, Any]] = {}
    late: dict[str, dict[str, Any]] = {}
    for section, changes in by_section.items():
        for name, value in jn.dotted_keys(changes, {"column", "deck"}):
            if (top := name.partition(".")[0]) not in _CHANGEABLE:
                raise jn.InputError(
                    f"{name} would have no effect on the tables. Change only keys of "
                    f"{', '.join(_CHANGEABLE)}.",
                    f"{section}.changes",
                )
            makes_deck = top in _MAKE_THE_DECK and case.engine and case.engine.model
            (early if makes_deck else late).setdefault(section, {})[name] = value
    for section, changes in early.items():
        with jn.located(f"{section}.changes"):
            case = case.updated({"flight": None, "arc": None, **changes})
    case = attrs.evolve(case, flight=None, observers={}, arc=None, bands=jn.Bands())
    for section, changes in late.items():
        with jn.located(f"{section}.changes"):
            case = case.updated(changes)
    if case.engine is None:
        raise jn.InputError("the tables need the engine. Do not remove it.", "npd.changes")
    return case


def _unread_columns(
    case: jn.Case, aircraft: jn.Case, key: str, operation: Operation
) -> Iterator[jn.Caution]:
    read = set(_columns_in(aircraft.sources))
    for name in [name for name in operation.columns if name not in read]:
        where = f"npd.{key}.columns.{name}"
        text = (
            "no source reads this column, so it has no effect. Remove it, or point a source at "
            f'it with {{ column = "{name}" }}. They read: {", ".join(sorted(read)) or "none"}.'
        )
        if name not in _USUAL_COLUMNS:
            raise jn.InputError(text, where)
        # These three describe the aircraft, whichever of its sources are in the case.
        if name in case.written.get("npd", {}).get(key, {}).get("columns", ()):
            yield jn.Caution(text, code="unread-column", where=where, brief="no source reads this")


def _columns_in(holder: Any) -> Iterator[str]:
    if isinstance(holder, jn.Column):
        yield holder.column
    elif isinstance(holder, jn.Parameters):
        yield from _columns_in(attrs.astuple(holder, recurse=False))
    elif isinstance(holder, Mapping | tuple):
        for part in holder.values() if isinstance(holder, Mapping) else holder:
            yield from _columns_in(part)


def _speeds(modes: Mapping[str, Mode]) -> str:
    knots = {key: round(mode.speed / KNOT) for key, mode in modes.items()}
    others = [f"{key} at {speed} kt" for key, speed in knots.items() if speed != 160]
    return "160 kt" + f" ({' and '.join(others)}, with EPNL and SEL corrected)" * bool(others)


def _conditions(mode: Mode, section: Npd) -> str:
    air, metrics = mode.case.atmosphere, mode.case.metrics
    absorption = (
        "the average rates of SAE AIR1845"
        if section.absorption == "air1845"
        else "the case's own step, in that air"
    )
    return (
        f"Air at the ground: {air.temperature - 273.15:.1f} degC, {air.pressure:.0f} Pa, "
        f"{air.relative_humidity:g} % humidity. "
        f"Absorption: {absorption}. Steps: {', '.join(mode.steps)}."
        + " SLOW time weighting is applied." * metrics.slow
        + " Smooth metrics, not the regulation's." * metrics.smooth
    )


def _too_quiet(curves: Sequence[Curve]) -> Iterator[jn.Caution]:
    cells = [
        {"metric": METRICS[name], "mode": curve.mode, "thrust": curve.thrust, "distance_ft": feet}
        for curve in curves
        for name in METRICS
        for feet, level in zip(DISTANCES_FT, curve.levels[name], strict=True)
        if not np.isfinite(level)
    ]
    if cells:
        first = cells[0]
        # Manual: Some cells are too quiet to have a perceived noise level. NPD_data.csv continues
        # them as SEL and LAmax fall, so take those as estimates.
        yield jn.Caution(
            f"{len(cells)} cells are too quiet to have a perceived noise level, the first at "
            f"thrust {first['thrust']:g} of mode {first['mode']} and {first['distance_ft']} ft. "
            "They have no value, except in NPD_data.csv, where EPNL falls on from the last rated "
            "cell as SEL does, and PNLTM as LAmax does.",
            code="too-quiet",
            where="npd",
            values={"cells": cells},
            brief=f"{len(cells)} cells (-) are too quiet to rate",
        )
