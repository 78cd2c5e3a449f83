"""``jn sweep``."""

import tomllib
from pathlib import Path
from typing import Annotated, Any

import typer

import jnframework as jn
from jnframework import cli
from jnframework_studies._options import Scheduler, Through, Workers
from jnframework_studies._sweep.running import sweep, with_options
from jnframework_studies._sweep.table import SweepTable

_ROWS_SHOWN = 12  # if a file holds them all
_MOST_ROWS_SHOWN = 20_000


def sweep_command(
    case: cli.CaseArgument,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="A CSV file; lets the sweep resume."),
    ] = None,
    vary: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY=A,B,...", help="A grid, in place of the case's; repeatable."),
    ] = None,
    through: Through = None,
    restart: Annotated[
        bool, typer.Option("--restart", help="Discard an unfinished sweep.")
    ] = False,
    scheduler: Scheduler = None,
    workers: Workers = None,
    as_json: cli.JsonFlag = False,
    allow_local_plugins: cli.AllowLocalPlugins = False,
) -> None:
    """Vary keys of a case, and tabulate the levels."""
    loaded = jn.load_case(case, allow_local_plugins=allow_local_plugins)
    if through:
        loaded = loaded.updated({"sweep.through": through})
    if vary:
        loaded = with_options(loaded, {"grid": dict(map(_axis, vary))})
    table = sweep(loaded, output, restart=restart, scheduler=scheduler, workers=workers)
    if len(table.failed) == table.points:
        raise jn.InputError(f"every point failed. The first: {table.failed[1]}")
    if as_json:
        cli.print_json(table.to_dict())
    else:
        _print(table, output)
    cli.print_warnings(table.warnings)


def _axis(text: str) -> tuple[str, list[Any]]:
    def value(word: str) -> Any:
        try:
            return tomllib.loads(f"value = {word}")["value"]
        except ValueError:
            return word.strip()

    key, _, values = text.partition("=")
    if not values:
        raise jn.InputError(f"write KEY=A,B,C, not {text!r}.", "--vary")
    return key.strip(), [value(word) for word in values.split(",")]


def _print(table: SweepTable, output: Path | None) -> None:
    shown = table.overview()
    rows = shown.rows[: _ROWS_SHOWN if output else _MOST_ROWS_SHOWN]
    cli.print_table(shown.headings, rows, text_columns=shown.text_columns)
    summary = f"{table.points} points, {len(table.failed)} failed"
    summary += f", {table.resumed} resumed." if table.resumed else "."
    if output:
        summary += f" Wrote all {len(table.rows)} rows to {output}."
    elif len(rows) < len(table.rows):
        summary += f" These are {len(rows)} of {len(table.rows)} rows; -o or --json gives all."
    cli.print_text("\n".join(["", *shown.notes, summary]))
