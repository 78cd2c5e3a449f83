"""A case, from emission geometry through sources and propagation to metrics."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from jnframework._case.case import Case
from jnframework._case.flight import Flight
from jnframework._case.observers import Arc
from jnframework._chain import geometry
from jnframework._chain.cautions import Cautions
from jnframework._chain.chain import Chain
from jnframework._chain.rating import Ratings, cut_short_warning, rate, rate_all
from jnframework._contract.emission import Emission
from jnframework._contract.method import contained
from jnframework._contract.metric import RECORD_INTERVAL, Spectra
from jnframework._contract.source import Source
from jnframework._contract.step import Rays
from jnframework._errors import InputError, located
from jnframework._physics.arrays import Array
from jnframework._physics.bands import Bands
from jnframework._results.provenance import describe_run
from jnframework._results.result import Result
from jnframework._results.sound import ObserverSound, Sound, SourceSound

_BLOCK = 4_000  # records worked on at once, which bounds the memory for temporaries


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
                "missing. To run, a case needs [flight] and [observers.NAME], or [arc].",
                "observers" if case.flight else "flight",
            )
    return Result(
        bands=case.bands, observers=observers, warnings=cautions.messages, **describe_run(case)
    )


def _on_arc(case: Case, arc: Arc, cautions: Cautions) -> Iterator[ObserverSound]:
    at, rays = Chain(case).arc_geometry()
    sources = case.sources_at()
    heard = _Heard(case, at, rays, sources)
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
        cautions.add("bands: PNL and EPNL need every band from 50 Hz to 10 kHz, so are left out.")
    size = max(int(_BLOCK / max(len(path.times) / 20, np.ptp(path.times) / RECORD_INTERVAL)), 1)
    for start in range(0, len(all_names), size):
        names = all_names[start : start + size]
        positions = np.array([case.observers[name].position for name in names])
        geometry.require_clear_of_path(path, names, positions)
        time, emitted, records = Chain(case).reception(positions)
        at, rays = Chain(case).geometry(emitted[..., None], positions.T[..., None, None])
        sources = case.sources_at(at.time)
        heard = _Heard(case, at, rays, sources, time, records)
        cautions.review(
            at, rays, in_window=heard.ratings.in_window()[0, ..., None], sources=sources
        )
        for row, name in enumerate(names):
            observer = heard.by(row, name, case.observers[name].position, {})
            if observer.cut_short:
                cautions.add(cut_short_warning(f"observers.{name}", observer.rating))
            yield observer


class _Heard:
    """Sound and metrics for a block of observers, who lie along the first axis."""

    def __init__(
        self,
        case: Case,
        at: Emission,
        rays: Rays,
        sources: Mapping[str, Source],
        time: Array | None = None,
        records: Any = None,
    ) -> None:
        self.at, self.time, self.records = at, time, records
        self.spectra = partial(Spectra, bands=case.bands, options=case.metrics)
        chain = Chain(case)
        radiated = chain.radiate(at, sources)
        factor = np.broadcast_to(chain.transmission(rays), at.shape)
        if time is not None:
            factor = factor * (np.arange(time.shape[1]) < records[:, None])[..., None]
        self.components = {
            label: {name: values * factor for name, values in components.items()}
            for label, components in radiated.items()
        }
        # The total comes first and each source after it, so that all are rated in one pass.
        self.sums = np.zeros((1 + len(radiated), *at.shape))
        for of_source, components in zip(self.sums[1:], self.components.values(), strict=True):
            for values in components.values():
                of_source += values
            self.sums[0] += of_source
        self.ratings: Ratings = rate_all(
            self.spectra(mean_square=self.sums, time=time, records=records)
        )

    def by(
        self, row: int, name: str, position: Any, conditions: Mapping[str, Mapping[str, float]]
    ) -> ObserverSound:
        own: Any = row if self.time is None else (row, slice(self.records[row]))
        time = None if self.time is None else self.time[own]

        def component(values: Array) -> Sound:
            later = partial(rate, self.spectra(mean_square=values[own], time=time))
            return Sound(mean_square=values[own], rating=later)

        def sampled(values: Array) -> Array:
            return np.broadcast_to(values, (*self.at.shape[:-1], 1))[own][..., 0]

        sources = {
            label: SourceSound(
                mean_square=self.sums[index][own],
                rating=self.ratings.at(index, row),
                components={part: component(values) for part, values in components.items()},
                conditions=conditions.get(label, {}),
            )
            for index, (label, components) in enumerate(self.components.items(), 1)
        }
        return ObserverSound(
            name=name,
            position=position,
            mean_square=self.sums[0][own],
            rating=self.ratings.at(0, row),
            sources=sources,
            time=time,
            emission_time=None if time is None else sampled(self.at.time),
            angle=sampled(self.at.angle),
            azimuth=sampled(self.at.azimuth),
            distance=sampled(self.at.distance),
        )
