"""``jn flight``."""

from pathlib import Path
from typing import Annotated

import typer

from jnframework import (
    InputError,
    check_output,
    check_picture_name,
    cli,
    load_case,
    save_figure,
    to_json,
)
from jnframework_procedures._history import flight_history


def show_flight(
    case: cli.CaseArgument,
    out: Annotated[
        Path | None,
        typer.Option("--out", "-o", metavar="FILE.csv", help="Write it for flight.tables."),
    ] = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw it as PNG, SVG or PDF.")
    ] = None,
    procedure: Annotated[
        str | None, typer.Option(metavar="NAME", help="Fly this in place of the case's flight.")
    ] = None,
    as_json: cli.JsonFlag = False,
    allow_local_plugins: cli.AllowLocalPlugins = False,
) -> None:
    """Show, save or plot a case's flight."""
    if plot:
        check_picture_name(plot, "--plot")
    if out and out.suffix.lower() not in (".csv", ".txt", ""):
        raise InputError(f"the table is CSV, so {out.name} should end in .csv. Rename it.", "--out")
    loaded = load_case(case, allow_local_plugins=allow_local_plugins)
    check_output(*filter(None, (out, plot)))
    if procedure:
        loaded = loaded.updated({"flight": {"procedure": procedure}})
    history = flight_history(loaded)
    if out:
        history.save(out)
    if plot:
        save_figure(history.plot(), plot)
    if as_json:
        cli.print_json(history.to_dict())
    else:
        overview = history.overview()
        if overview.title:
            cli.print_text(f"{overview.title}\n")
        cli.print_table(overview.headings, overview.rows)
        if out:
            cli.print_text(f"\nWrote {out}. A case flies it with these keys:")
            for key, value in {"flight.tables": [out.as_posix()], **history.other_keys}.items():
                cli.print_text(f"  {key} = {to_json(value)}")
        if plot:
            cli.print_text("\n" * (not out) + f"Wrote {plot}.")
    cli.print_warnings(history.warnings)
