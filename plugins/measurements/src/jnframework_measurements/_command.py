"""``jn overlay``."""

from pathlib import Path
from typing import Annotated

import numpy as np
import typer

import jnframework as jn
from jnframework import cli
from jnframework_measurements._log import read_log
from jnframework_measurements._overlay import Overlay, overlay

_BANDS_IN_A_ROW = 12


def overlay_log(
    case: cli.CaseArgument,
    log: Annotated[Path, typer.Argument(help="A meter's log, as jn metrics reads it.")],
    observer: Annotated[
        str | None, typer.Option(metavar="NAME", help="The meter, if the case has several.")
    ] = None,
    event: Annotated[
        int | None, typer.Option(metavar="N", help="Which, if the log has several.")
    ] = None,
    offset: Annotated[
        float | None, typer.Option(metavar="S", help="The log's time at the case's time 0.")
    ] = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Plot the histories and spectra.")
    ] = None,
    sheet: Annotated[str | None, typer.Option(help="As for jn metrics.")] = None,
    block: Annotated[str | None, typer.Option(metavar="NAME", help="Likewise.")] = None,
    weighting: Annotated[str | None, typer.Option(metavar="A|C|Z", help="Likewise.")] = None,
    interval: Annotated[float | None, typer.Option(metavar="S", help="Likewise.")] = None,
    skip_missing: Annotated[bool, typer.Option("--skip-missing", help="Likewise.")] = False,
    threshold: Annotated[float | None, typer.Option(metavar="DBA", help="Likewise.")] = None,
    whole: Annotated[bool, typer.Option("--whole", help="Likewise.")] = False,
    as_json: cli.JsonFlag = False,
    allow_local_plugins: cli.AllowLocalPlugins = False,
) -> None:
    """Set a predicted flyover against a meter's log."""
    loaded = jn.load_case(case, allow_local_plugins=allow_local_plugins)
    read = read_log(
        log,
        metrics=jn.Metrics(slow=loaded.metrics.slow),
        sheet=sheet,
        block=block,
        weighting=weighting,
        interval=interval,
        skip_missing=skip_missing,
        threshold=threshold,
        whole=whole,
    )
    if plot:
        jn.check_picture_name(plot, "--plot")
        jn.check_output(plot)
    found = overlay(loaded, read, observer=observer, event=event, offset=offset)
    if plot:
        found.plot(plot)
    if as_json:
        cli.print_json(found.to_dict())
    else:
        shown = found.overview()
        cli.print_text(shown.title)
        cli.print_table(shown.headings, shown.rows)
        _print_bands(found)
        cli.print_text("\n".join([*shown.notes, read.understood]))
    cli.print_warnings(found.warnings)


def _print_bands(found: Overlay) -> None:
    cli.print_text("\nPredicted minus measured band level, over the 10 dB-down window:")
    with np.errstate(invalid="ignore"):
        differences = found.predicted_spl - found.measured_spl
    names = [f"{band:g}" if band < 1000 else f"{band / 1000:g}k" for band in found.bands]
    cells = [
        "silent" if not np.isfinite(value) else "-" if masked else f"{value:+z.1f}"
        for value, masked in zip(differences, found.masked, strict=True)
    ]
    for start in range(0, len(names), _BANDS_IN_A_ROW):
        for unit, row in (("Hz", names), ("dB", cells)):
            cli.print_text(unit + "".join(f"{c:>6}" for c in row[start : start + _BANDS_IN_A_ROW]))
    if found.masked.any():
        cli.print_text("A dash marks a band within 10 dB of the log's background.")
    cli.print_text()
