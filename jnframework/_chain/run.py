"""A case, from emission geometry through sources and propagation to metrics."""

from collections.abc import Iterator

import numpy as np

from jnframework._case.case import Case
from jnframework._case.flight import Flight
from jnframework._case.observers import Arc
from jnframework._chain import geometry
from jnframework._chain.cautions import Cautions
from jnframework._chain.chain import Chain
from jnframework._chain.hearing import Heard, require_room
from jnframework._chain.rating import (
    EVENT_METRICS,
    SPECTRUM_METRICS,
    cut_short_warning,
    missing_bands_warning,
)
from jnframework._contract.method import contained
from jnframework._contract.metric import RECORD_INTERVAL
from jnframework._errors import InputError, located
from jnframework._physics.bands import Bands
from jnframework._physics.levels import decibels
from jnframework._results.provenance import describe_run
from jnframework._results.result import Result
from jnframework._results.sound import ObserverSound

_BLOCK = 4_000  # records worked on at once, which bounds the memory for temporaries
_LOUDNESS = (*EVENT_METRICS, *SPECTRUM_METRICS)
_OR_AN_AIRCRAFT = ' An aircraft can fly procedure = "nadp1"; jn certify needs no flight.'


def run(case: Case) -> Result:
    """Predict the noise at each observer of a flight, or each microphone of an arc."""
    if not isinstance(case, Case):
        raise InputError("run() takes a Case. For a file, use run(load_case(path)).")
    cautions = Cautions(case)
    with located(file=case.file):
        if case.arc:
            observers = tuple(_on_arc(case, case.arc, cautions))
        elif case.flight and case.observers:
            observers = tuple(_in_flight(case, case.flight, cautions))
        else:
            raise InputError(
                "missing. To run, a case needs [flight] and [observers.NAME], or [arc]."
                + _OR_AN_AIRCRAFT * bool(case.engine and not case.flight),
                "observers" if case.flight else "flight",
            )
    for observer in observers:
        cautions.weigh(_below_total(observer))
    if cut := {observer.name: observer.rating for observer in observers if observer.cut_short}:
        cautions.add(
            cut_short_warning("observers" if len(cut) > 1 else f"observers.{min(cut)}", cut)
        )
    return Result(
        bands=case.bands, observers=observers, warnings=cautions.messages, **describe_run(case)
    )


def _on_arc(case: Case, arc: Arc, cautions: Cautions) -> Iterator[ObserverSound]:
    at, rays = Chain(case).arc_geometry()
    if len(arc.angles) * len(case.sources) > _BLOCK:
        first = Chain(case).emission(0.0, arc.angles[0], 0.0, arc.distances[0])
        require_room(case, len(arc.angles), 1, first)
    sources = case.sources_at()
    heard = Heard(case, at, rays, sources)
    cautions.review(at, rays, sources=sources)
    conditions = {}
    for label, source in sources.items():
        with contained(type(source)):
            conditions[label] = {k: float(np.ravel(v)[0]) for k, v in source.conditions(at).items()}
    repeated = len({f"{angle:g}" for angle in arc.angles}) < len(arc.angles)
    for row, angle in enumerate(arc.angles):
        name = f"{angle:g} deg" + (f" (no. {row + 1})" if repeated else "")
        yield heard.by(row, name, None, conditions)


def _in_flight(case: Case, flight: Flight, cautions: Cautions) -> Iterator[ObserverSound]:
    path, all_names = flight.path, list(case.observers)
    geometry.require_few_enough(len(all_names), path)
    if case.metrics.names is None and not case.bands.covers(Bands()):
        cautions.add(missing_bands_warning("bands"))
    size = max(int(_BLOCK / max(len(path.times) / 20, np.ptp(path.times) / RECORD_INTERVAL)), 1)
    for start in range(0, len(all_names), size):
        names = all_names[start : start + size]
        positions = np.array([case.observers[name].position for name in names])
        geometry.require_clear_of_path(path, names, positions)
        time, emitted, records = Chain(case).reception(positions)
        if not start and len(all_names) * len(case.sources) * records[0] > _BLOCK:
            first = Chain(case).geometry(emitted[0, 0], positions[0])[0]
            require_room(case, len(all_names), records[0], first)
        at, rays = Chain(case).geometry(emitted[..., None], positions.T[..., None, None])
        sources = case.sources_at(at.time)
        heard = Heard(case, at, rays, sources, time, records)
        cautions.review(
            at, rays, in_window=heard.ratings[0].in_window()[0, ..., None], sources=sources
        )
        for row, name in enumerate(names):
            yield heard.by(row, name, case.observers[name].position, {})


def _below_total(observer: ObserverSound) -> dict[str, float]:
    """Return how far each source lies below the total, by whichever measure brings it nearest."""
    gaps = {}
    for label, source in observer.sources.items():
        pairs = [(observer.metrics.get(name), source.metrics.get(name)) for name in _LOUDNESS]
        found = [total - own for total, own in pairs if total is not None and own is not None]
        if not found and (total := observer.mean_square.sum()):
            found = [-float(decibels(source.mean_square.sum() / total))]
        gaps[label] = min(found, default=0.0)
    return gaps
