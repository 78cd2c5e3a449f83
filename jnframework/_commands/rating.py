"""``jn metrics``."""

import re
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any

import attrs
import numpy as np
import typer

from jnframework import _limits, cli
from jnframework._chain.rating import cut_short_warning, missing_bands_warning, rate
from jnframework._commands.plain_spectra import read_plain
from jnframework._contract.metric import Metrics
from jnframework._contract.recording import Recording
from jnframework._errors import InputError, PluginError, located
from jnframework._files.outputs import note_input
from jnframework._files.text import read_bytes
from jnframework._physics.bands import Bands
from jnframework._plugins.catalogue import known_folders
from jnframework._plugins.registry import installed
from jnframework._results.sound import Rating
from jnframework._results.summary import footnotes, level_cells
from jnframework._warnings import Caution, warning_keys


def rate_file(
    file: Annotated[Path, typer.Argument(help="A table of band levels, or a meter's log.")],
    as_json: cli.JsonFlag = False,
    metric: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Give only this metric; repeatable.")
    ] = None,
    lowest_tone_band: Annotated[
        float, typer.Option(metavar="HZ", help="Count tones from here.")
    ] = 80,
    slow: Annotated[bool, typer.Option("--slow", help="Apply SLOW time weighting.")] = False,
    sheet: Annotated[str | None, typer.Option(help="The sheet of a workbook.")] = None,
    block: Annotated[
        str | None, typer.Option(metavar="NAME", help="Which block of bands, if not the Leq.")
    ] = None,
    weighting: Annotated[
        str | None, typer.Option(metavar="A|C|Z", help="The weighting that the bands carry.")
    ] = None,
    interval: Annotated[
        float | None, typer.Option(metavar="S", help="The time step, in place of the file's.")
    ] = None,
    skip_missing: Annotated[
        bool, typer.Option("--skip-missing", help="Leave out records that lack a level.")
    ] = False,
    threshold: Annotated[
        float | None, typer.Option(metavar="DBA", help="The least LAmax of an event.")
    ] = None,
    whole: Annotated[bool, typer.Option("--whole", help="Rate the log as one event.")] = False,
) -> None:
    """Rate measured or predicted spectra."""
    options = Metrics(
        names=tuple(metric) if metric else None, lowest_tone_band=lowest_tone_band, slow=slow
    )
    settings = {
        "sheet": sheet,
        "block": block,
        "weighting": weighting,
        "interval": interval,
        "skip_missing": skip_missing or None,
        "threshold": threshold,
        "whole": whole or None,
    }
    try:
        recording = _read(file, options, {k: v for k, v in settings.items() if v is not None})
    except InputError as error:
        raise _naming_the_flag(error) from None
    in_time = recording.parts[0][1].time is not None
    if slow and not in_time:
        raise InputError(
            "SLOW weighting needs a history, not one spectrum. Leave it out.", "--slow"
        )
    with located(file=file):
        ratings = [rate(spectra) for _, spectra in recording.parts]

    warnings = [*recording.warnings, *_cautions(file, recording, ratings)]
    if as_json:
        about = {"lowest_tone_band": lowest_tone_band, "understood": recording.understood}
        cli.print_json(_summary(recording, ratings) | about | warning_keys(warnings))
    else:
        rows = _print_levels(recording, ratings)
        notes = footnotes(attrs.asdict(options), ratings[0].metrics, rows)
        cli.print_text("\n".join(["", recording.understood, *notes]))
    cli.print_warnings(warnings)


def _read(file: Path, options: Metrics, settings: Mapping[str, Any]) -> Recording:
    note_input(file)  # however a reader opens it
    if file.is_fifo():  # each reader needs it from the start
        with tempfile.TemporaryDirectory() as folder:
            copy = Path(folder, file.name)
            copy.write_bytes(read_bytes(file, _limits.TABLE_BYTES))
            return _read(copy, options, settings)
    # The project's own reader takes nearly any layout, so a more particular one goes first.
    for name in sorted(installed().names("readers"), key=known_folders("readers").__contains__):
        found = installed().find("readers", name)(file, options, settings)
        if isinstance(found, Recording) and found.parts:
            return found
        if found is not None:
            raise PluginError(f"the reader {name!r} must return a Recording with parts, or None.")
    return read_plain(file, options, settings)


def _naming_the_flag(error: InputError) -> InputError:
    """The table reader says how a case names a sheet, and here there is no case."""
    return InputError(re.sub(r"as \{ file = .*? \}", "with --sheet", str(error)))


def _cautions(file: Path, recording: Recording, ratings: Sequence[Rating]) -> Iterator[Caution]:
    cut = {f"event {n}": rating for n, rating in enumerate(ratings, 1) if rating.cut_short}
    if cut:
        yield cut_short_warning(file, cut if len(ratings) > 1 else {file.name: ratings[0]})
    first = recording.parts[0][1]
    if first.options.names is None and not first.bands.covers(Bands()):
        yield missing_bands_warning(file)
    times = [spectra.time for _, spectra in recording.parts if spectra.time is not None]
    if (step := max((np.diff(time).max(initial=0) for time in times), default=0)) > 0.55:
        yield Caution(
            f"records are up to {step:g} s apart; the regulation's are 0.5 s. Peaks and tones may "
            "read low, so log at 0.5 s or less if you can.",
            code="long-records",
            where=str(file),
            values={"step": step},
            brief=f"records are up to {step:g} s apart, not 0.5 s",
        )


def _summary(recording: Recording, ratings: Sequence[Rating]) -> dict[str, Any]:
    each = [{"metrics": r.metrics, "windows": r.windows, "cut_short": r.cut_short} for r in ratings]
    if len(each) == 1:
        return each[0]
    rows = [
        {"label": label} | ({} if part.time is None else {"span": part.time[[0, -1]]}) | levels
        for (label, part), levels in zip(recording.parts, each, strict=True)
    ]
    return {"events" if "span" in rows[0] else "spectra": rows}


def _print_levels(recording: Recording, ratings: Sequence[Rating]) -> list[list[str]]:
    names = [cli.metric_heading(name) for name in ratings[0].metrics]
    if len(ratings) == 1:
        rows = [list(row) for row in zip(names, level_cells(ratings[0]), strict=True)]
        cli.print_table(["Metric", "Level"], rows)
        return rows
    rows = [
        [str(number), label, *level_cells(rating)]
        for number, ((label, _), rating) in enumerate(zip(recording.parts, ratings, strict=True), 1)
    ]
    in_time = recording.parts[0][1].time is not None
    headings = ["Event", "Peak at"] if in_time else ["", "Spectrum"]
    cli.print_table([*headings, *names], rows, text_columns=2)
    return rows
