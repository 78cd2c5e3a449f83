"""The three certification points as ordinary cases."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import attrs
import numpy as np

from jnframework import RECORD_INTERVAL, Case, Flight, InputError, Observer, Table, located
from jnframework_certification._changes import prepared
from jnframework_certification._lateral import lateral_maximum
from jnframework_certification._propellers import is_under_path, point_under_path
from jnframework_certification._sampling import (
    APPROACH_DISTANCE,
    FLYOVER_DISTANCE,
    MICROPHONE_HEIGHT,
)
from jnframework_certification._section import Certification
from jnframework_procedures import approach_flight


def reference_cases(case: Case) -> dict[str, Case]:
    """Return a case for each of ``lateral``, ``flyover`` and ``approach``.

    Each holds its flight and one observer named after the point: the full-power take-off with the
    microphone at the lateral maximum (with propellers, under the path), the take-off with cutback,
    and the approach.
    """
    return cases_and_cutback(case)[0]


def cases_and_cutback(case: Case) -> tuple[dict[str, Case], float | None]:
    """Return `reference_cases`, and the cutback height [m] of a built take-off that has one."""
    section, _ = section_of(case)
    with located(file=case.file):
        _refuse_idle_keys(case, section)
        if case.flight and case.flight.procedure:
            case = case.updated({"flight": None})  # which undoes the procedure's changes
        departing = prepared(case, section.takeoff_changes, "takeoff_changes")
        arriving = prepared(case, section.approach_changes, "approach_changes")
        cutback = None
        if section.takeoff is None:
            assert section.takeoff_flight is not None
            full_power = with_cutback = section.takeoff_flight
        else:
            departure = section._departure(departing)
            full_power, with_cutback = departure.flights(height := departure.cutback_height())
            cutback = height if section.takeoff.cutback_depth else None
        approach = section.approach_flight or _approach(arriving, section)

    cases, given = {}, (section.takeoff_flight, section.lateral_flight, section.approach_flight)
    for name, base, flight, x in (
        ("lateral", departing, section.lateral_flight or full_power, None),
        ("flyover", departing, with_cutback, FLYOVER_DISTANCE),
        ("approach", arriving, approach, section.threshold - APPROACH_DISTANCE),
    ):
        with during(name, case):
            if x is None and is_under_path(base):
                position = point_under_path(flight.path)
            elif x is None:
                position = lateral_maximum(attrs.evolve(base, flight=flight), flight.path)
            else:
                position = (x, 0.0, MICROPHONE_HEIGHT)
            if base.metrics.smooth and not any(flight is own for own in given):
                flight = _timed_from_passage(base, flight, position)
            observers = {name: Observer(position=position)}
            cases[name] = attrs.evolve(base, flight=flight, observers=observers)
    return cases, cutback


def section_of(case: Case) -> tuple[Certification, int]:
    """Return the case's section and its number of engines."""
    if not isinstance(case, Case):
        raise InputError("this takes a Case. For a file, pass load_case(path).")
    with located("certification", file=case.file):
        if "certification" not in case.sections:
            raise InputError(
                "missing. Add [certification] with the masses, the take-off and the approach. "
                "The example airliner shows how."
            )
    section: Certification = case.section("certification")
    with located("certification.engines", file=case.file):
        if case.engine is None:
            if section.engines is None:
                raise InputError("missing. Add it: the flyover limit depends on it.")
            return section, section.engines
        if section.engines not in (None, case.engine.count):
            raise InputError(
                f"{section.engines} here, but engine.count is {case.engine.count}. "
                "Set engine.count, and remove this."
            )
    return section, case.engine.count


@contextmanager
def during(point: str, case: Case) -> Iterator[None]:
    """Say in an error which of the three flights its time belongs to."""
    try:
        with located(file=case.file):
            yield
    except InputError as error:
        raise InputError(f"{error} (In the flight for the {point} point.)") from None


def _approach(case: Case, section: Certification) -> Flight:
    assert section.approach is not None
    aircraft = section._aircraft(case, section.landing_mass or section.takeoff_mass)
    with located("certification.approach"):
        return approach_flight(aircraft, section.approach, section.threshold)


def _refuse_idle_keys(case: Case, section: Certification) -> None:
    """Refuse what the user asks of a built procedure where none is built."""
    idle = []
    if section.takeoff is None:
        idle += ["source_height"] + ["full_thrust", "net_thrust"] * (section.approach is None)
    for key in idle:
        is_set = getattr(section, key) != getattr(attrs.fields(Certification), key).default
        if is_set and key in case.written.get("certification", ()):
            raise InputError(
                "this serves only a built procedure, and has no effect on your own flight. "
                "Remove it; a flight has its own thrust and source_height.",
                f"certification.{key}",
            )


def _timed_from_passage(case: Case, flight: Flight, position: Any) -> Flight:
    """Shift a built flight's clock by under 0.25 s, so that a record falls as it passes by.

    Otherwise any change of mass or speed slides the whole event across the half-second records.
    The ripple that follows is only hundredths of a decibel, but steep enough to reverse a slope.
    """
    path, table = flight.path, flight.tables[0]
    passing = np.interp(position[0], path.position[0], path.times)
    source = np.array(path.position_at(np.asarray(passing)))
    sound_speed = case.atmosphere.at(source[2] / 2).sound_speed
    heard = passing + np.linalg.norm(source - position) / sound_speed
    columns = {name: table.numbers(name) for name in table.names}
    columns["time"] += np.round(heard / RECORD_INTERVAL) * RECORD_INTERVAL - heard
    return attrs.evolve(flight, tables=(Table.from_columns(columns),))
