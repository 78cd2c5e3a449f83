"""Applying a case's metrics to spectra and histories."""

import os
from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import attrs
import numpy as np
from numpy.typing import ArrayLike

from jnframework._case.case import Case
from jnframework._contract.metric import RECORD_INTERVAL, Event, EventMetric, Metrics, Spectra
from jnframework._errors import InputError, did_you_mean, located
from jnframework._physics.arrays import Array
from jnframework._physics.bands import Bands
from jnframework._physics.levels import power_ratio
from jnframework._results.sound import ObserverSound, Rating
from jnframework._warnings import Caution

SPECTRUM_METRICS = ("oaspl", "la", "pnl", "pnlt")
EVENT_METRICS = ("lamax", "sel", "pnltm", "epnl")
_GAINS_AT_ONCE = 25


@attrs.frozen(eq=False)
class Ratings:
    """Metrics of many spectra or histories at once, over the leading axes of their array."""

    time: Array | None
    records: Any
    events: dict[str, Event]
    histories: dict[str, Array]

    def at(self, *index: int) -> Rating:
        """Return the rating of one spectrum or history."""
        metrics, windows, cut_short = {}, {}, {}
        for name, event in self.events.items():
            level = float(event.level[index])
            metrics[name] = level if level > -np.inf else None
            if self.time is None or event.first is None or metrics[name] is None:
                continue
            time = self.time[index]
            windows[name] = float(time[event.first[index]]), float(time[event.last[index]])
            ends = {"start": np.asarray(event.cut_at_start), "end": np.asarray(event.cut_at_end)}
            if cut := [end for end, flags in ends.items() if flags[index[: flags.ndim]]]:
                cut_short[name] = tuple(cut)
        histories = {
            name: values[index][: self.records[index]] for name, values in self.histories.items()
        }
        return Rating(metrics=metrics, histories=histories, windows=windows, cut_short=cut_short)

    def in_window(self) -> Any:
        """Mark the records in the 10 dB-down window: EPNL's, or else any other metric's."""
        windowed = {name: e for name, e in self.events.items() if e.first is not None}
        if self.time is None or not windowed:
            return np.ones(() if self.time is None else self.time.shape, bool)
        event = windowed.get("epnl") or next(iter(windowed.values()))
        index = np.arange(self.time.shape[-1])
        inside = (index >= event.first[..., None]) & (index <= event.last[..., None])
        return inside & (event.level > -np.inf)[..., None]


def metric_names(options: Metrics, bands: Bands, *, history: bool) -> tuple[str, ...]:
    if options.names is not None:
        return options.names
    usual = EVENT_METRICS if history else SPECTRUM_METRICS
    # A metric that the case gives options for is wanted, even if it is not built in.
    extra = [n for n, m in options.options.items() if isinstance(m, EventMetric) == history]
    return tuple(name for name in dict.fromkeys([*usual, *extra]) if _applies(options, name, bands))


def _applies(options: Metrics, name: str, bands: Bands) -> bool:
    needed = options.metric(name).needs_bands
    return needed is None or bands.covers(needed)


def rate_all(spectra: Spectra) -> Ratings:
    options, bands = spectra.options, spectra.bands
    with located("metrics"):
        names = metric_names(options, bands, history=spectra.time is not None)
        of_events = [name for name in names if isinstance(options.metric(name), EventMetric)]
        if spectra.time is None:
            events = {
                name: spectra.event(name) if name in of_events else Event(level=spectra.rated(name))
                for name in names
            }
            return Ratings(None, None, events, {})

        spectra = slow_weighted(spectra) if options.slow else spectra
        kept = [name for name in SPECTRUM_METRICS if _applies(options, name, bands)]
        histories = {n: spectra.rated(n) for n in (*kept, *names) if n not in of_events}
        events = {
            name: spectra.event(name) if name in of_events else Event(level=histories[name].max(-1))
            for name in names
        }
    shape = spectra.mean_square.shape[:-1]
    records = shape[-1] if spectra.records is None else spectra.records
    time = np.broadcast_to(np.asarray(spectra.time), shape)
    return Ratings(time, np.broadcast_to(records, shape[:-1]), events, histories)


def slow_weighted(spectra: Spectra) -> Spectra:
    """Return a history as a meter set to SLOW shows it (14 CFR 36, A36.3.7), from silence."""
    steps = np.diff(np.asarray(spectra.time))
    if steps.size and np.ptp(steps) > 0.02 * steps.mean():
        raise InputError("SLOW weighting needs equal time steps. Resample, or turn it off.", "slow")
    kept = float(np.exp(-(steps.mean() if steps.size else RECORD_INTERVAL)))
    weighted = (1 - kept) * spectra.mean_square
    # A loop, since importing SciPy's filters takes longer than this does for a day-long record.
    for before, record in pairwise(np.moveaxis(weighted, -2, 0)):
        record += kept * before
    if spectra.records is not None:
        recorded = np.arange(weighted.shape[-2]) < np.asarray(spectra.records)[..., None]
        weighted[np.broadcast_to(~recorded, weighted.shape[:-1])] = 0
    return attrs.evolve(spectra, mean_square=weighted)


def rate(spectra: Spectra) -> Rating:
    """Rate one spectrum, or one history, with the metrics that ``spectra.options`` names."""
    axes = 1 if spectra.time is None else 2
    if spectra.mean_square.ndim != axes:
        raise InputError(
            f"rate() takes one spectrum, or one history with its time, but mean_square has the "
            f"shape {spectra.mean_square.shape}. Give time for a history; for many at once, use "
            "spectra.rated(name) or spectra.event(name)."
        )
    return rate_all(spectra).at()


def rate_with_gains(
    case: Case, observer: ObserverSound, gains: Mapping[str, ArrayLike]
) -> dict[str, Array]:
    """Return an observer's metrics with each source raised by its gain [dB], with no new run.

    Gains are by label, and are numbers or 1-D arrays; each metric has a value for each entry.
    """
    for label in gains.keys() - observer.sources.keys():
        raise InputError(f"there is no source {label!r}.{did_you_mean(label, observer.sources)}")
    each = np.broadcast_arrays(
        *(np.atleast_1d(gains.get(label, 0.0)) for label in observer.sources)
    )
    factors = power_ratio(np.stack(each, axis=1))
    energy = np.array([source.mean_square for source in observer.sources.values()])
    options: dict[str, Any] = {"bands": case.bands, "time": observer.time, "options": case.metrics}
    blocks = [
        rate_all(Spectra(mean_square=np.einsum("ns,s...->n...", block, energy), **options)).events
        for block in np.array_split(factors, 1 + (len(factors) - 1) // _GAINS_AT_ONCE)
    ]
    return {name: np.concatenate([block[name].level for block in blocks]) for name in blocks[0]}


def cut_short_warning(where: str | os.PathLike[str], ratings: Mapping[str, Rating]) -> Caution:
    """One warning for all the ``ratings``, which are by observer."""
    cuts = [item for rating in ratings.values() for item in rating.cut_short.items()]
    metrics = list(dict.fromkeys(metric for metric, _ in cuts))
    ends = list(dict.fromkeys(end for _, cut in cuts for end in cut))
    names = list(ratings)
    more = f" and {len(names) - 3} more" if len(names) > 3 else ""
    at = f"at {', '.join(names[:3])}{more}, " if len(names) > 1 else ""
    # Manual: The record starts or ends less than 10 dB below the peak, so the event's levels may be
    # too low. Lengthen the flight or the record there.
    return Caution(
        f"{at}the event is cut short at its {' and '.join(ends)}, where the level is less "
        f"than 10 dB below the peak, so {', '.join(metrics)} may be too low. "
        "Lengthen the record there.",
        code="cut-short",
        where=os.fspath(where),
        values={"metrics": metrics, "ends": ends, "observers": names},
        brief=f"the event is cut short at its {' and '.join(ends)}",
    )


def missing_bands_warning(where: str | os.PathLike[str]) -> Caution:
    # Manual: PNL and EPNL need every band from 50 Hz to 10 kHz, so are left out. Give those bands,
    # or use LAmax and SEL.
    return Caution(
        "PNL and EPNL need every band from 50 Hz to 10 kHz, so are left out.",
        code="missing-bands",
        where=os.fspath(where),
        brief="too few bands for PNL and EPNL, which are left out",
    )
