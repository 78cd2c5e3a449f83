"""All that is settled before a footprint's work begins: its flights, its grid and its files."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path
from typing import Any

import attrs
import numpy as np

import jnframework as jn
from jnframework import Array, Case, InputError
from jnframework_studies._footprint.quantities import Quantity, quantities
from jnframework_studies._footprint.section import FootprintSection
from jnframework_studies._footprint.traffic import Traffic
from jnframework_studies._varied import files_read, require_reach

MOST_RECORDS = 5_000_000_000  # points times half seconds, over all flights
MOST_DAY_RECORDS = 50_000_000_000  # for a day's metrics alone, which are computed at few points
_MARGIN = 2000.0  # m
_EXAMPLE = "example:"


@attrs.frozen(eq=False)
class Job:
    """One distinct flight."""

    case: Case
    flight: jn.Flight
    place: str
    """Names it in warnings."""
    shown: tuple[str, ...] = ()
    """The metrics of this flight alone that the footprint gives."""
    traffic: list[Traffic] = attrs.Factory(list)


@attrs.frozen(eq=False)
class Plan:
    case: Case
    section: FootprintSection
    quantities: Mapping[str, Quantity]
    jobs: tuple[Job, ...]
    x: Array
    y: Array
    files: tuple[Path, ...]


def plan(case: Case, allow_local_plugins: bool) -> Plan:
    if not isinstance(case, Case):
        raise InputError("footprint() takes a Case. For a file, use footprint(load_case(path)).")
    section: FootprintSection = case.section("footprint")
    load = cache(partial(_loaded, allow_local_plugins=allow_local_plugins))
    with jn.located(file=case.file):
        wanted = quantities(case, section.names)
        jobs = _jobs(case, section, wanted, load)
        tracks = np.hstack([job.flight.path.position[:2] for job in jobs])
        x, y = map(_axis, (section.x, section.y), tracks, section.shape)
        _require_few_enough(len(x) * len(y), jobs, section.exact)
    files = dict.fromkeys(file for c in (case, *(j.case for j in jobs)) for file in files_read(c))
    return Plan(case, section, wanted, jobs, x, y, tuple(files))


def _jobs(
    case: Case,
    section: FootprintSection,
    wanted: Mapping[str, Quantity],
    load: Callable[[Path], Case],
) -> tuple[Job, ...]:
    """Return each distinct flight once, however often the traffic names it."""
    jobs: dict[tuple[int, str, Any], Job] = {}
    if shown := tuple(name for name, quantity in wanted.items() if not quantity.summed):
        jobs[id(case), "{}", None] = Job(case, _flight_of(case), "this case", shown)
    for index, traffic in enumerate(section.flights):
        place = f"footprint.flights[{index}]"
        if isinstance(given := traffic.case, Path):
            if not (given.is_file() or given.name.startswith(_EXAMPLE)):
                raise InputError(f"{given} does not exist. Check the name.", f"{place}.case")
            given = load(given)
        aircraft, end = given or case, traffic.runway_end
        end = section.runway_ends[end] if isinstance(end, str) else end
        with jn.located(place):
            changes = _changes(aircraft, traffic, section, case.atmosphere)
        if (key := (id(aircraft), repr(changes), end)) not in jobs:
            with blamed_on(place):
                flown = aircraft.updated({"footprint": None} | changes) if changes else aircraft
                flight = _flight_of(flown)
                _require_levels(flown, wanted)
                if end:
                    flown = attrs.evolve(flown, flight=(flight := end.placed(flight)))
            jobs[key] = Job(flown, flight, place)
        jobs[key].traffic.append(traffic)
    return tuple(jobs.values())


@contextmanager
def blamed_on(place: str) -> Iterator[None]:
    """Say which entry an error belongs to, since its keys are those of another case."""
    try:
        yield
    except InputError as error:
        if not place.startswith("footprint."):
            raise
        raise InputError(str(error), place) from None


def _loaded(path: Path, *, allow_local_plugins: bool) -> Case:
    return jn.load_case(
        path if path.is_file() else path.name, allow_local_plugins=allow_local_plugins
    )


def _changes(
    aircraft: Case, traffic: Traffic, section: FootprintSection, air: jn.Atmosphere
) -> dict[str, Any]:
    """Return the keys that make the entry's flight of its case."""
    changes: dict[str, Any] = {}
    flight = aircraft.flight
    if traffic.procedure:
        changes = {"atmosphere": air, "arc": None}
        if flight and not flight.procedure:
            kept = {"doppler_axis": flight.doppler_axis, "fixed_azimuth": flight.fixed_azimuth}
            changes["flight"] = kept
        changes["flight.procedure"] = traffic.procedure
    if own := dict(jn.dotted_keys(traffic.changes, {"column", "deck"})):
        require_reach(aircraft, [*changes, *own], "run", "changes")
        if ignored := [key for key in own if key.startswith(("observers", "metrics.names"))]:
            raise InputError(f"a footprint does not read {ignored[0]}. Remove it.", "changes")
        changes |= own
    if (track := traffic.track) is not None:
        if not (traffic.procedure or (flight and flight.procedure)):
            raise InputError("only a procedure can follow a track. Name one.", "track")
        changes["procedure.track"] = section.tracks[track] if isinstance(track, str) else track
    return changes


def _flight_of(case: Case) -> jn.Flight:
    if case.flight is None:
        with jn.located(file=case.file):
            raise InputError("missing. A footprint needs [flight].", "flight")
    return case.flight


def _require_levels(case: Case, wanted: Mapping[str, Quantity]) -> None:
    for name, quantity in wanted.items():
        if quantity.summed and not case.metrics.metric(quantity.summed).is_level:
            raise InputError(
                f"{name} is made from it, so it must be a level. Give this metric another name.",
                f"metrics.{quantity.summed}",
            )


def _axis(span: tuple[float, float] | None, track: Array, count: int) -> Array:
    start, end = span or (track.min() - _MARGIN, track.max() + _MARGIN)
    return np.linspace(start, end, count)


def _require_few_enough(points: int, jobs: tuple[Job, ...], exact: bool) -> None:
    limit = MOST_RECORDS if exact or any(job.shown for job in jobs) else MOST_DAY_RECORDS
    seconds = sum(np.ptp(job.flight.times) for job in jobs)
    if (records := round(points * seconds / jn.RECORD_INTERVAL)) > limit:
        raise InputError(
            f"{records:,} records ({points:,} points times half seconds of flight) is past the "
            f"limit of {limit:,}. Use a coarser grid or shorter flights.",
            "footprint.shape",
        )
