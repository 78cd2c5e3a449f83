"""``jn run``."""

from pathlib import Path
from typing import Annotated

import typer

from jnframework import cli
from jnframework._case.files import load_case
from jnframework._chain.run import run
from jnframework._errors import InputError
from jnframework._files.outputs import check_output
from jnframework._plugins.registry import installed
from jnframework._results.netcdf import has_netcdf
from jnframework._results.result import Result
from jnframework._results.saving import check_folder
from jnframework._results.summary import summarise
from jnframework._results.tabular import NETCDF_HINT
from jnframework._warnings import Caution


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
            # Manual: result.nc was not written. Install the netcdf extra.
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
