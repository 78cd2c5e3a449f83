"""The three certification points as ordinary cases."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import attrs
import numpy as np

from jnframework import (
    RECORD_INTERVAL,
    Bands,
    Case,
    Flight,
    InputError,
    Observer,
    Table,
    dotted_keys,
    located,
)
from jnframework.builtin.propagation import Absorption
from jnframework_certification._lateral import MICROPHONE_HEIGHT, lateral_maximum
from jnframework_certification._procedures import Aircraft, approach_flight, takeoff_flights
from jnframework_certification._section import Certification
from jnframework_certification._thrust import Engines

FLYOVER_DISTANCE = 6500.0  # m from brake release
APPROACH_DISTANCE = 2000.0  # m before the threshold


def reference_cases(case: Case) -> dict[str, Case]:
    """Return a case for each of ``lateral``, ``flyover`` and ``approach``.

    Each holds its flight and one observer named after the point: the full-power take-off with the
    microphone at the lateral maximum, the take-off with cutback, and the approach.
    """
    section, engines = section_of(case)
    with located(file=case.file):
        aircraft = attrs.evolve(case, flight=None, arc=None, observers={})
        departing = _prepared(aircraft, section.takeoff_changes, "takeoff_changes")
        arriving = _prepared(aircraft, section.approach_changes, "approach_changes")
        full_power, with_cutback = _takeoffs(departing, section, engines)
        approach = _approach(arriving, section, engines)

    cases, given = {}, (section.takeoff_flight, section.lateral_flight, section.approach_flight)
    for name, base, flight, x in (
        ("lateral", departing, full_power, None),
        ("flyover", departing, with_cutback, FLYOVER_DISTANCE),
        ("approach", arriving, approach, section.threshold - APPROACH_DISTANCE),
    ):
        with during(name, case):
            if x is None:
                position = lateral_maximum(attrs.evolve(base, flight=flight), flight.path)
            else:
                position = (x, 0.0, MICROPHONE_HEIGHT)
            if base.metrics.smooth and not any(flight is own for own in given):
                flight = _timed_from_passage(base, flight, position)
            observers = {name: Observer(position=position)}
            cases[name] = attrs.evolve(base, flight=flight, observers=observers)
    return cases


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


def _prepared(case: Case, changes: Mapping[str, Any], key: str) -> Case:
    if changes:
        with located(f"certification.{key}"):
            case = case.updated(dict(dotted_keys(changes, {"column", "deck"})))
    if not case.bands.covers(Bands()):
        raise InputError("EPNL needs every band from 50 Hz to 10 kHz. Widen the range.", "bands")
    # The reference day absorbs alike at every height; a step with options is left as stated.
    needed: dict[str, Any] = {
        f"propagation.{name}.layered": False
        for name, step in case.steps.items()
        if isinstance(step, Absorption)
        and name not in case.propagation.options
        and step not in (case.propagation.steps or ())
    }
    if case.metrics.names and "epnl" not in case.metrics.names:
        needed["metrics.names"] = [*case.metrics.names, "epnl"]
    return case.updated(needed) if needed else case


def _takeoffs(case: Case, section: Certification, engines: int) -> tuple[Flight, Flight]:
    if section.takeoff is None:
        assert section.takeoff_flight is not None
        full_power = with_cutback = section.takeoff_flight
    else:
        aircraft = _aircraft(case, section, engines, section.takeoff_mass)
        with located("certification.takeoff"):
            full_power, with_cutback = takeoff_flights(
                aircraft, section.takeoff, section.source_height
            )
    return section.lateral_flight or full_power, with_cutback


def _approach(case: Case, section: Certification, engines: int) -> Flight:
    if section.approach is None:
        assert section.approach_flight is not None
        return section.approach_flight
    aircraft = _aircraft(case, section, engines, section.landing_mass or section.takeoff_mass)
    with located("certification.approach"):
        return approach_flight(aircraft, section.approach, section.threshold)


def _aircraft(case: Case, section: Certification, engines: int, mass: float) -> Aircraft:
    assert section.wing_area is not None
    return Aircraft(
        mass=mass,
        wing_area=section.wing_area,
        engines=Engines(case, section, engines),
        atmosphere=case.atmosphere,
    )
