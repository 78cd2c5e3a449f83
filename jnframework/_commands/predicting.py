"""``jn run`` and ``jn metrics``."""

from pathlib import Path
from typing import Annotated

import attrs
import typer

from jnframework import cli
from jnframework._case.files import load_case
from jnframework._chain.rating import cut_short_warning, missing_bands_warning, rate_all
from jnframework._chain.run import run
from jnframework._contract.metric import Metrics, Spectra
from jnframework._errors import InputError, located
from jnframework._files.outputs import check_output
from jnframework._files.reading import read_table
from jnframework._physics.bands import Bands
from jnframework._physics.levels import to_mean_square
from jnframework._plugins.registry import installed
from jnframework._results.netcdf import has_netcdf
from jnframework._results.result import Result
from jnframework._results.saving import check_folder
from jnframework._results.summary import footnotes, level_cells, summarise
from jnframework._results.tabular import NETCDF_HINT
from jnframework._warnings import Caution, warning_keys


def run_case(
    case: cli.CaseArgument,
    as_json: cli.JsonFlag = False,
    components: Annotated[bool, typer.Option("--components", help="Also list components.")] = False,
    spectra: Annotated[
        bool, typer.Option("--spectra", help="Also list band levels; in flight, at the peak.")
    ] = False,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Save the result as JSON, CSV and netCDF.")
    ] = None,
    plot: Annotated[Path | None, typer.Option(metavar="FILE", help="Save the main plot.")] = None,
    export: Annotated[
        list[str] | None,
        typer.Option(metavar="FORMAT=FILE", help="Write another program's format."),
    ] = None,
    allow_local_plugins: cli.AllowLocalPlugins = False,
) -> None:
    """Predict the noise of a case."""
    loaded = load_case(case, allow_local_plugins=allow_local_plugins)
    exports = []
    for request in [*(export or []), *([f"plot={plot}"] if plot else [])]:
        name, _, file = request.partition("=")
        if not file:
            raise InputError(f"write FORMAT=FILE, not {request!r}.", "--export")
        exports.append((installed().find("exporters", name), Path(file)))
    check_output(*(path for _, path in exports))
    if out:
        check_folder(out)
    result = run(loaded)
    warnings = list(result.warnings)
    if out:
        result.save(out)
        if not has_netcdf():
            text = f"result.nc was not written, for want of h5netcdf. {NETCDF_HINT}"
            warnings.append(Caution(text, code="not-installed", importance="input"))
    for write, path in exports:
        write(result, path)
    if as_json:
        cli.print_json(result.to_dict())
    else:
        _print_result(result, components, spectra)
    cli.print_warnings(warnings)


def _print_result(result: Result, components: bool, spectra: bool) -> None:
    shown = summarise(result, components=components)
    if shown.title:
        cli.print_text(shown.title)
    cli.print_table(shown.headings, shown.rows, text_columns=shown.text_columns)
    for note in shown.notes:
        cli.print_text(note)
    for label, source in result.observers[0].sources.items():
        if source.conditions:
            cli.print_text()
            values = [[name, f"{value:.5g}"] for name, value in source.conditions.items()]
            cli.print_table([f"Conditions of {label}", ""], values)
    if spectra:
        columns = [
            o.spl if o.time is None else o.spl[o.histories.get("pnlt", o.histories["la"]).argmax()]
            for o in result.observers
        ]
        cli.print_text()
        cli.print_table(
            ["Band [Hz]", *(f"{observer.name} [dB]" for observer in result.observers)],
            [
                [f"{band:g}", *(f"{level:.1f}".replace("-inf", "silent") for level in levels)]
                for band, *levels in zip(result.bands.labels, *columns, strict=True)
            ],
            text_columns=0,
        )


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
