"""``jn metrics``."""

from pathlib import Path
from typing import Annotated

import attrs
import typer

from jnframework import cli
from jnframework._chain.rating import cut_short_warning, missing_bands_warning, rate_all
from jnframework._contract.metric import Metrics, Spectra
from jnframework._errors import InputError, located
from jnframework._files.reading import read_table
from jnframework._physics.bands import Bands
from jnframework._physics.levels import to_mean_square
from jnframework._results.summary import footnotes, level_cells
from jnframework._warnings import Caution, warning_keys


def rate_file(
    file: Annotated[Path, typer.Argument(help="A column per band, plus time for a history.")],
    as_json: cli.JsonFlag = False,
    metric: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Give only this metric; repeatable.")
    ] = None,
    lowest_tone_band: Annotated[
        float, typer.Option(metavar="HZ", help="Count tones from here.")
    ] = 80,
    slow: Annotated[bool, typer.Option("--slow", help="Apply SLOW time weighting.")] = False,
    sheet: Annotated[str | None, typer.Option(help="The sheet of a workbook.")] = None,
) -> None:
    """Rate measured or predicted spectra."""
    options = Metrics(
        names=tuple(metric) if metric else None, lowest_tone_band=lowest_tone_band, slow=slow
    )
    table = read_table(file, sheet=sheet)
    bands, levels = table.spectra()
    clock = next((name for name in ("time", "time_s") if name in table), None)
    if clock is None and len(table) > 1:
        raise InputError(
            f"{table} has {len(table)} spectra but no column 'time'. "
            "Add one for a history, or keep one row for a single spectrum."
        )
    if slow and len(table) == 1:
        raise InputError(
            "SLOW weighting needs a history, not one spectrum. Leave it out.", "--slow"
        )
    time = table.rising(clock, "s") if clock and len(table) > 1 else None
    mean_square = to_mean_square(levels[0] if time is None else levels)
    with located(file=file):
        spectra = Spectra(mean_square=mean_square, bands=bands, time=time, options=options)
        rating = rate_all(spectra).at()

    warnings = [cut_short_warning(file, {file.name: rating})] if rating.cut_short else []
    if metric is None and not bands.covers(Bands()):
        warnings.append(missing_bands_warning(file))
    if time is not None and (step := (time[1:] - time[:-1]).max()) > 0.55:
        text = f"records are up to {step:g} s apart; the regulation's are 0.5 s."
        warnings.append(Caution(text, code="long-records", where=str(file), values={"step": step}))
    if as_json:
        summary = {
            "metrics": rating.metrics,
            "windows": rating.windows,
            "cut_short": rating.cut_short,
        }
        cli.print_json(summary | {"lowest_tone_band": lowest_tone_band} | warning_keys(warnings))
    else:
        rows = [
            [cli.metric_heading(n), c]
            for n, c in zip(rating.metrics, level_cells(rating), strict=True)
        ]
        cli.print_table(["Metric", "Level"], rows)
        cli.print_text("\n".join(["", *footnotes(attrs.asdict(options), rating.metrics, rows)]))
    cli.print_warnings(warnings)
