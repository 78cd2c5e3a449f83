"""A meter's file as unweighted spectra, parted into events."""

import math
import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import attrs
import numpy as np

import jnframework as jn
from jnframework import Array, Bands, Caution, InputError, Metrics, Recording, Spectra
from jnframework_measurements._events import find_events
from jnframework_measurements._layouts.blocks import Block
from jnframework_measurements._layouts.clock import Times, clock_text, times_of
from jnframework_measurements._layouts.finding import find_block
from jnframework_measurements._weighting import CURVES, settle_weighting

_WITH_OCTAVES = {False: ("oaspl", "la"), True: ("lamax", "sel")}
_LEAST_BACKGROUND = 10  # records


@attrs.frozen(kw_only=True, eq=False)
class Log(Recording):
    """A file's events or spectra, as ``parts``. An octave lies in the third at its centre."""

    path: Path
    octaves: bool
    background: Array | None = None
    """The median mean-square pressure [Pa²] of each band outside the events, if there is any."""
    clock: float | None = None
    """The time of day [s] at which times are zero, if the file has a clock."""


@attrs.frozen(kw_only=True)
class _Settings:
    sheet: str | None = None
    block: str | None = None
    weighting: str | None = None
    interval: float | None = None
    skip_missing: bool = False
    threshold: float | None = None
    whole: bool = False

    def __attrs_post_init__(self) -> None:
        if self.weighting is not None and self.weighting.upper() not in CURVES:
            raise InputError(f"give A, C or Z, not {self.weighting!r}.", "--weighting")
        if self.interval is not None and not 0.001 <= self.interval <= 86400:
            raise InputError("give the seconds between records, from 0.001 to 86400.", "--interval")
        if self.threshold is not None and (self.whole or not math.isfinite(self.threshold)):
            raise InputError("give a level in dBA, and not with --whole.", "--threshold")


def read_log(
    path: str | os.PathLike[str], *, metrics: Metrics | None = None, **settings: Any
) -> Log:
    """Read a meter's file. ``settings`` are the options of ``jn metrics``, such as ``block``.

    `jnframework.rate` gives each of its ``parts`` the ``metrics``.
    """
    if (log := read_if_bands(Path(path), metrics or Metrics(), settings)) is None:
        raise InputError(
            f"{Path(path).name} has no run of thirds or octaves. Export the log with its "
            "spectra, each band headed by its frequency."
        )
    return log


def read_if_bands(path: Path, options: Metrics, settings: Mapping[str, Any]) -> Log | None:
    known = attrs.fields_dict(_Settings)
    for name in settings.keys() - known:
        raise InputError(f"there is no setting {name!r}. Use: {', '.join(known)}.")
    given = _Settings(**settings)
    found = find_block(path, sheet=given.sheet, wanted=given.block, skip=given.skip_missing)
    if found is None:
        return None
    with jn.located(file=path.name):
        log = _log_of(path, *found, options, given)
    warnings = [Caution.of(warning).replaced(where=path.name) for warning in log.warnings]
    return attrs.evolve(log, warnings=warnings)


def _log_of(
    path: Path,
    block: Block,
    others: list[str],
    blank: list[int],
    options: Metrics,
    given: _Settings,
) -> Log:
    if quantity := block.kind.other_quantity:
        raise InputError(
            f"the bands are labelled {quantity!r}. Give band levels of sound pressure, in dB re "
            "20 µPa."
        )
    bands, octaves = _bands_of(block)
    letter, warnings = settle_weighting(block, given.weighting and given.weighting.upper())
    complete = ~np.isnan(block.levels.max(axis=-1))
    if not complete.any():
        raise InputError("every record lacks a level. Fill in the band, or delete it.")
    places = np.array(block.bands) - bands.first
    mean_square = np.zeros((complete.sum(), len(bands)))
    weighting = CURVES[letter](bands.centres[places])
    mean_square[:, places] = jn.to_mean_square(block.levels[complete] - weighting)

    times = _times(block, given.interval) if len(mean_square) > 1 else None
    if octaves:
        options = _for_octaves(options, in_time=times is not None)
    warnings += _cautions(block, options, times, int((~complete).sum()) + len(blank), octaves)
    low, high = (_frequency_text(label) for label in bands.labels[[0, -1]])
    what = f"{block.kind.symbol} {'octaves' if octaves else 'thirds'}, {low} to {high}".strip()
    notes = [f"Took out the {letter}-weighting."] * (letter != "Z")
    if others:
        notes.append(f"Rated {block.name!r}; --block gives {', '.join(map(repr, others))}.")

    if times is None:
        labels = [label for label, kept in zip(block.labels, complete, strict=False) if kept]
        parts = [
            (label, Spectra(mean_square=spectrum, bands=bands, options=options))
            for label, spectrum in zip(labels or [""], mean_square, strict=True)
        ]
        count = f"{len(parts):,} spectra" if len(parts) > 1 else "one spectrum"
        notes += ["They have no times; --interval makes them a history."] * (len(parts) > 1)
        understood = " ".join([f"Read {what}: {count}.", *notes])
        return Log(
            parts=parts, understood=understood, warnings=warnings, path=path, octaves=octaves
        )

    read = Spectra(
        mean_square=mean_square, bands=bands, time=times.seconds[complete], options=options
    )
    unit_known = given.interval is not None or not block.stamps or block.stamps.unit_known
    history = jn.half_second_averages(read, unit_known=unit_known)
    records = f"{len(mean_square):,} records of {np.median(np.diff(times.seconds)):.3g} s"
    records += "" if times.start is None else f" from {clock_text(times.start)}"
    notes += ["Averaged to 0.5 s."] * (history is not read)
    parts, background = _events(history, times.start, given, notes, warnings)
    return Log(
        parts=parts,
        understood=" ".join([f"Read {what}: {records}.", *notes]),
        warnings=warnings,
        path=path,
        octaves=octaves,
        background=background,
        clock=times.start,
    )


def _bands_of(block: Block) -> tuple[Bands, bool]:
    """Return the thirds that span the block, and whether it holds octaves."""
    bands = Bands(block.bands[0], block.bands[-1])
    octaves = not (np.diff(block.bands) % 3).any()
    if block.kind.width not in ("", "1" if octaves else "3") or (
        block.kind.width == "3" and octaves
    ):
        raise InputError(
            f"the bands are labelled 1/{block.kind.width} octave, but are not spaced so. Export "
            "every third, or every octave."
        )
    step = 3 if octaves else 1
    wanted = zip(bands.numbers[::step], bands.labels[::step], strict=True)
    if gaps := [f"{label:g}" for number, label in wanted if number not in block.bands]:
        raise InputError(
            f"there is no band at {', '.join(gaps)} Hz. Give every "
            f"{'octave' if octaves else 'one-third-octave'} band between the first and the last."
        )
    return bands, octaves


def _times(block: Block, interval: float | None) -> Times | None:
    if block.stamps:
        return times_of(block.stamps, interval)
    return (
        None
        if interval is None
        else Times(interval * np.arange(len(block.levels), dtype=np.float64))
    )


def _for_octaves(options: Metrics, *, in_time: bool) -> Metrics:
    for name in options.names or ():
        if options.metric(name).needs_bands:
            raise InputError(f"{name} needs thirds, and these are octave bands. Leave it out.")
    return attrs.evolve(options, names=options.names or _WITH_OCTAVES[in_time])


def _events(
    history: Spectra,
    clock: float | None,
    given: _Settings,
    notes: list[str],
    warnings: list[Caution],
) -> tuple[list[tuple[str, Spectra]], Array | None]:
    """Return the events and the background, adding to the notes and warnings."""
    time, level = np.asarray(history.time), history.rated("la")
    spans = [slice(0, len(time))]
    if not given.whole:
        events = find_events(time, level, given.threshold)
        if not (spans := events.spans):
            raise InputError(
                f"no event reaches {events.threshold:g} dBA; the highest level is "
                f"{level.max():.1f}. Lower it.",
                "--threshold",
            )
        if events.quiet:
            notes.append(
                f"Left out {events.quiet:,} below {events.threshold:.0f} dBA; see --threshold."
            )

    def when(seconds: float) -> str:
        return f"{seconds:.1f} s" if clock is None else clock_text(clock + seconds)

    outside = np.ones(len(time), bool)
    parts = []
    for span in spans:
        outside[span] = False
        part = attrs.evolve(history, mean_square=history.mean_square[span], time=time[span])
        parts.append((when(time[span][level[span].argmax()]), part))
    if outside.any():
        if len(spans) == 1:
            start, end = time[spans[0]][[0, -1]]
            notes.append(f"Rated the one event, {when(start)} to {when(end)}.")
        if outside[level.argmax()]:
            text = (
                f"the highest level, {level.max():.1f} dBA at {when(time[level.argmax()])}, is "
                "too brief for an event and is left out. --whole rates every record."
            )
            warnings.append(Caution(text, code="brief-peak", brief="a brief peak is left out"))
    enough = outside.sum() >= _LEAST_BACKGROUND
    return parts, np.median(history.mean_square[outside], axis=0) if enough else None


def _cautions(
    block: Block, options: Metrics, times: Times | None, missing: int, octaves: bool
) -> Iterator[Caution]:
    if octaves:
        yield Caution(
            "these are octave bands. PNL and EPNL need thirds, so are left out, and A-weighting "
            "at the centres is approximate. Export thirds if the meter has them.",
            code="octave-bands",
            brief="octave bands: PNL and EPNL need thirds",
        )
    if missing:
        yield Caution(
            f"{missing:,} of the records lack a level and are left out; their neighbours stand "
            "for them. Check that none is near a peak.",
            code="records-left-out",
            values={"count": missing},
            brief=f"{missing:,} of the records are left out",
        )
    if block.overloaded:
        yield Caution(
            f"the meter was overloaded in {block.overloaded:,} of the records, which read too "
            "low. Measure again with a higher range.",
            code="overload",
            importance="input",
        )
    if times and block.kind.statistic not in ("", "eq"):
        yield Caution(
            f"the records are {block.kind.symbol}, not averages, so the event's levels are "
            "biased. Rate the Leq if the meter logged it.",
            code="not-leq",
            importance="input",
        )
    if times and options.slow and block.kind.speed == "S":
        text = "the levels are SLOW already, and are now weighted twice. Leave SLOW out."
        yield Caution(text, code="slow-twice", importance="input")
    if times and times.date_doubt:
        yield Caution(
            f"the date {times.date_doubt!r} is ambiguous, so the days between events may be "
            "wrong, though their levels are not. Save dates as year-month-day.",
            code="ambiguous-date",
            brief="the days between events may be wrong",
        )


def _frequency_text(frequency: float) -> str:
    return f"{frequency:g} Hz" if frequency < 1000 else f"{frequency / 1000:g} kHz"
