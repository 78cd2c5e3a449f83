"""The level of each event in a block of microphones, and its flags."""

from collections.abc import Mapping, Sequence

import attrs
import numpy as np

from jnframework import (
    RECORD_INTERVAL,
    Array,
    Bands,
    Event,
    EventMetric,
    Spectra,
    decibels,
    located,
    power_ratio,
    slow_weighted,
)
from jnframework_studies._footprint.cells import Indices, Mask


@attrs.frozen(eq=False)
class Rated:
    """Each array has a row for each metric, and a column for each microphone."""

    level: Array
    cut_at_start: Mask
    cut_at_end: Mask
    window: Indices
    """Two rows: the first and last record of the 10 dB-down window."""

    @classmethod
    def empty(cls, metrics: int, count: int) -> "Rated":
        shape = metrics, count
        flags = np.empty(shape, bool), np.empty(shape, bool)
        return cls(np.empty(shape), *flags, np.empty((2, count), np.intp))

    def put(self, columns: Indices | slice, part: "Rated") -> None:
        for whole, values in zip(attrs.astuple(self), attrs.astuple(part), strict=True):
            whole[:, columns] = values

    def take(self, columns: Indices) -> "Rated":
        return Rated(*(values[:, columns] for values in attrs.astuple(self)))


@attrs.frozen(kw_only=True, eq=False)
class Histories(Spectra):
    """Histories of level without the spectra, which is all that the built-in events read."""

    levels: Mapping[str, Array]

    def rated(self, name: str) -> Array:
        return self.levels[name]


def as_metered(spectra: Spectra) -> Spectra:
    return slow_weighted(spectra) if spectra.options.slow else spectra


def slow_levels(levels: Array, records: Indices) -> Array:
    """Weight histories of level as if each were one band. That is exact for a sum of energy."""
    band = Spectra(
        mean_square=power_ratio(levels)[..., None],
        bands=Bands(30, 30),
        time=np.arange(0, levels.shape[-1] * RECORD_INTERVAL, RECORD_INTERVAL, dtype=float),
        records=records,
    )
    return decibels(slow_weighted(band).mean_square[..., 0])


def rate_events(spectra: Spectra, names: Sequence[str]) -> Rated:
    """Rate histories as a single run does: a metric of one spectrum gives its highest value."""
    with located("metrics"):
        events = [
            spectra.event(name)
            if isinstance(spectra.options.metric(name), EventMetric)
            else Event(level=spectra.rated(name).max(axis=-1))
            for name in names
        ]
    last = np.asarray(spectra.records) - 1
    windows = {
        n: (e.first, e.last) for n, e in zip(names, events, strict=True) if e.first is not None
    }
    return Rated(
        np.array([event.level for event in events]),
        np.array([(event.level > -np.inf) & event.cut_at_start for event in events]),
        np.array([(event.level > -np.inf) & event.cut_at_end for event in events]),
        np.array(windows.get("epnl") or next(iter(windows.values()), (0 * last, last))),
    )
