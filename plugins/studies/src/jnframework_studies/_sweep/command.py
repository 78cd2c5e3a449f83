"""``jn sweep``."""

import tomllib
from pathlib import Path
from typing import Annotated, Any

import typer

import jnframework as jn
from jnframework import cli
from jnframework_studies._options import Scheduler, Workers
from jnframework_studies._sweep.running import SweepTable, sweep

_ROWS_SHOWN = 60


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
    through: Annotated[str | None, typer.Option(help="run or certify.")] = None,
    restart: Annotated[
        bool, typer.Option("--restart", help="Discard an unfinished sweep.")
    ] = False,
    scheduler: Scheduler = None,
    workers: Workers = None,
    as_json: cli.JsonFlag = False,
    allow_local_plugins: cli.AllowLocalPlugins = False,
) -> None:
    """Vary keys of a case, and give one table of the levels."""
    loaded = jn.load_case(case, allow_local_plugins=allow_local_plugins)
    changes: dict[str, Any] = {"sweep.through": through} if through else {}
    if vary:
        changes |= {
            "sweep.grid": dict(map(_axis, vary)),
            "sweep.table": None,
            "sweep.hypercube": None,
        }
    table = sweep(
        loaded.updated(changes), output, restart=restart, scheduler=scheduler, workers=workers
    )
    if len(table.failed) == table.points:
        raise jn.InputError(f"every point failed. The first: {table.failed[1]}")
    warnings = [
        f"point {number} failed: {reason}" for number, reason in list(table.failed.items())[:10]
    ]
    if warned := {row["point"]: row["warnings"] for row in table.rows if row["warnings"]}:
        first = min(warned)
        warnings.append(
            f"{len(warned)} points have warnings in their rows. Point {first}: {warned[first]}"
        )
    if as_json:
        counts = {"points": table.points, "failed": len(table.failed), "resumed": table.resumed}
        cli.print_json(
            counts | {"columns": table.columns, "rows": table.rows, "warnings": warnings}
        )
    else:
        _print(table, output)
    cli.print_warnings(warnings)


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
    def cell(row: Any, name: str) -> str:
        if (value := row[name]) is None:
            return "failed" if row["error"] and name == "observer" else ""
        if isinstance(value, float):
            return f"{value:.6g}" if name in table.keys else f"{value:.2f}"
        return str(value)

    hidden = {"warnings", "error"} | (
        set() if any(r["cut_short"] for r in table.rows) else {"cut_short"}
    )
    shown = [name for name in table.columns if name not in hidden]
    rows = table.rows[:_ROWS_SHOWN] if output else table.rows
    cli.print_table(shown, ([cell(row, name) for name in shown] for row in rows))
    cli.print_text(
        f"\n{table.points} points, {len(table.failed)} failed"
        + (f", {table.resumed} resumed" if table.resumed else "")
        + (f". Wrote all {len(table.rows)} rows to {output}." if output else ".")
    )
