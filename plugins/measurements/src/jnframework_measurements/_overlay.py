"""A prediction laid over a measured event."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np

import jnframework as jn
from jnframework import Array, Bands, Case, Caution, InputError, Rating, Spectra
from jnframework.builtin.metrics import a_weighting, record_lengths
from jnframework_measurements._aligning import Alignment, align, at_times
from jnframework_measurements._layouts.clock import clock_text
from jnframework_measurements._log import Log, read_log

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_CLEAR = 10.0  # dB above the background, which then adds less than 0.5 dB
_POOR_FIT = 3.0  # dB rms
_OUTSIDE = 0.3  # dB


@attrs.frozen(kw_only=True, eq=False, repr=False)
class Overlay(jn.Tabular):
    """One observer's prediction against one event. Differences are predicted minus measured."""

    result: jn.Result
    observer: str
    log: Log
    event: int
    """Which of the log's events, from 1."""
    measured: Rating
    offset: float
    """The log's time minus the prediction's time of reception [s]."""
    misfit: float
    """The rms difference [dB] of the A-weighted histories in the window, less its mean."""
    window: tuple[float, float]
    """The log's times [s] between which the measured level is within 10 dB of its peak."""
    bands: Array
    """The nominal centres [Hz] that both have."""
    predicted_spl: Array
    """The mean level [dB] of each band over the window."""
    measured_spl: Array
    masked: Any
    """Marks the bands that the measurement holds less than 10 dB above the log's background."""
    warnings: tuple[str, ...]
    _files: tuple[Path, ...]

    @property
    def predicted(self) -> Rating:
        return self.result[self.observer].rating

    @property
    def differences(self) -> dict[str, float | None]:
        """By metric; None where either is silent."""
        pairs = (
            (name, self.predicted.metrics[name], m) for name, m in self.measured.metrics.items()
        )
        return {name: None if p is None or m is None else p - m for name, p, m in pairs}

    def overview(self) -> jn.Overview:
        from jnframework.cli import metric_heading

        def cell(rating: Rating, name: str) -> str:
            level = rating.metrics[name]
            return "silent " if level is None else f"{level:.1f}{' *'[name in rating.cut_short]}"

        rows = [
            [
                metric_heading(name, self.result),
                cell(self.predicted, name),
                cell(self.measured, name),
                "" if difference is None else f"{difference:+z.1f}",
            ]
            for name, difference in self.differences.items()
        ]
        start = self.offset if self.log.clock is None else self.log.clock + self.offset
        when = f"{start:.1f} s" if self.log.clock is None else clock_text(start % 86400)
        notes = [
            f"The case's time 0 is {when} in the log (--offset {self.offset:.2f}).",
            f"The shapes of the histories differ by {self.misfit:.1f} dB rms.",
        ]
        if any("*" in text for row in rows for text in row[1:]):
            notes.append("* cut short: the record ends less than 10 dB below the peak")
        return jn.Overview(
            title=f"{self.observer} against {self.log.path.name}, peak at {self._part[0]}",
            headings=["Metric", "Predicted", "Measured", "Difference"],
            rows=rows,
            notes=notes,
        )

    def to_columns(self) -> dict[str, Sequence[Any]]:
        """Return a row for each metric."""
        names = list(self.differences)
        return {
            "metric": names,
            "predicted": [self.predicted.metrics[name] for name in names],
            "measured": [self.measured.metrics[name] for name in names],
            "difference": list(self.differences.values()),
        }

    def to_dict(self) -> dict[str, Any]:
        """Return what ``jn overlay --json`` prints."""

        def side(rating: Rating, spl: Array) -> dict[str, Any]:
            metrics = {name: rating.metrics[name] for name in self.differences}
            return {"metrics": metrics, "cut_short": rating.cut_short, "spl": spl}

        return {
            "observer": self.observer,
            "event": self.event,
            "offset": self.offset,
            "misfit": self.misfit,
            "window": self.window,
            "bands": self.bands,
            "masked": self.masked,
            "predicted": side(self.predicted, self.predicted_spl),
            "measured": side(self.measured, self.measured_spl),
            "differences": self.differences,
            "understood": self.log.understood,
            **jn.warning_keys(self.warnings),
        }

    def plot(self, file: str | os.PathLike[str] | None = None) -> "Figure":
        """Draw both histories, both spectra and their difference. ``file`` is PNG, SVG or PDF."""
        from jnframework_measurements._plot import draw

        if file is not None:
            jn.check_picture_name(file)
        figure = draw(self, self._part[1])
        if file is not None:
            with jn.protected(*self._files):
                jn.save_figure(figure, file)
        return figure

    @property
    def _part(self) -> tuple[str, Spectra]:
        return self.log.parts[self.event - 1]


def overlay(
    case: Case,
    log: Log | str | os.PathLike[str],
    *,
    observer: str | None = None,
    event: int | None = None,
    offset: float | None = None,
) -> Overlay:
    """Run a case, align it in time with an event of a log, and compare the two.

    ``observer`` and ``event`` are needed if there are several. ``offset`` replaces the fit.
    """
    log = log if isinstance(log, Log) else read_log(log)
    number = _event(log, event)
    heard = log.parts[number - 1][1]
    if offset is not None and not np.isfinite(offset):
        raise InputError("give a number of seconds.", "--offset")
    result = jn.run(case)
    sound = _observer(result, observer)

    options = case.metrics
    names = [name for name in sound.metrics if _can_rate(log, heard.bands, options.metric(name))]
    if not names:
        raise InputError("the log's bands serve none of the case's metrics. Add lamax or sel.")
    measured = jn.rate(attrs.evolve(heard, options=attrs.evolve(options, names=tuple(names))))
    heard = jn.slow_weighted(heard) if options.slow else heard
    predicted = Spectra(mean_square=sound.mean_square, bands=result.bands, time=sound.time)
    predicted = jn.slow_weighted(predicted) if options.slow else predicted
    fit = align(predicted, heard, offset)

    time = np.asarray(heard.time)
    weights = record_lengths(time)[fit.records]
    ours = np.average(at_times(predicted, time[fit.records] - fit.offset), 0, weights)
    theirs = np.average(heard.mean_square[fit.records], 0, weights)
    half = int(log.octaves)
    numbers = [
        int(n)
        for n in heard.bands.numbers[:: 1 + 2 * half]
        if result.bands.covers(Bands(n - half, n + half))
    ]
    if not numbers:
        raise InputError("the case and the log share no band. Widen the case's bands.")
    own, other = np.array(numbers) - result.bands.first, np.array(numbers) - heard.bands.first
    background = np.zeros(len(heard.bands)) if log.background is None else log.background
    doubts = _cautions(log, heard, theirs, other, measured, fit)
    return Overlay(
        result=result,
        observer=sound.name,
        log=log,
        event=number,
        measured=measured,
        offset=fit.offset,
        misfit=fit.misfit,
        window=(float(time[fit.records][0]), float(time[fit.records][-1])),
        bands=heard.bands.labels[other],
        predicted_spl=jn.to_level(sum(ours[own + side] for side in range(-half, half + 1))),
        measured_spl=jn.to_level(theirs[other]),
        masked=theirs[other] < background[other] * jn.power_ratio(_CLEAR),
        warnings=(*log.warnings, *doubts, *result.warnings),
        files=(*case.files, log.path),
    )


def _event(log: Log, chosen: int | None) -> int:
    if log.parts[0][1].time is None:
        raise InputError(
            f"{log.path.name} holds no history. Give a log with times, or --interval. For "
            "spectra on an arc, use jn compare --measured."
        )
    count = len(log.parts)
    if chosen is None and count == 1:
        return 1
    if chosen is None or not 1 <= chosen <= count:
        raise InputError(
            f"{log.path.name} has {count:,} event{'s' * (count > 1)}. Choose one by its number, "
            "as jn metrics lists them.",
            "--event",
        )
    return chosen


def _observer(result: jn.Result, name: str | None) -> jn.ObserverSound:
    if result.observers[0].time is None:
        raise InputError("the case has no flight. For an arc, use jn compare --measured.")
    if name is None and len(result.observers) > 1:
        names = ", ".join(sound.name for sound in result.observers[:20])
        raise InputError(f"say which is the meter: {names}.", "--observer")
    return result.observers[0] if name is None else result[name]


def _can_rate(log: Log, bands: Bands, metric: jn.Metric) -> bool:
    needed = metric.needs_bands
    return needed is None or (not log.octaves and bands.covers(needed))


def _cautions(
    log: Log, heard: Spectra, mean: Array, shared: Any, measured: Rating, fit: Alignment
) -> Iterator[Caution]:
    where = log.path.name
    if fit.misfit > _POOR_FIT:
        yield Caution(
            f"the histories differ in shape by {fit.misfit:.1f} dB rms, so their alignment is "
            "unsure. Check the event, the observer and the flight's speed and height.",
            code="poor-alignment",
            where=where,
            importance="input",
        )
    if measured.cut_short:
        yield Caution(
            f"the measured event is cut short, so {', '.join(measured.cut_short)} may be too low. "
            "Log for longer, or where the background is lower.",
            code="measured-cut-short",
            where=where,
            brief="the measured event is cut short",
        )
    weighted = mean * jn.power_ratio(a_weighting(heard.bands.centres))
    if weighted[shared].sum() * jn.power_ratio(_OUTSIDE) < weighted.sum():
        yield Caution(
            "some of the measured sound lies outside the case's bands. Widen them.",
            code="bands-differ",
            where=where,
            brief="some sound lies outside the case's bands",
        )
    if (step := float(np.median(np.diff(np.asarray(heard.time))))) > 0.55:
        yield Caution(
            f"its records are {step:g} s long and the prediction's 0.5 s, so measured peaks and "
            "tones may read low. Log at 0.5 s or less if you can.",
            code="long-records",
            where=where,
            values={"step": step},
            brief=f"records are {step:g} s long, not 0.5 s",
        )
