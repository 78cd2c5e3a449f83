"""``jn uncertainty``."""

from typing import Annotated

import typer

import jnframework as jn
from jnframework import cli
from jnframework_studies._options import Scheduler, Through, Workers
from jnframework_studies._uncertainty.monte_carlo import uncertainty
from jnframework_studies._uncertainty.result import Spread, table_of

_ROWS_SHOWN = 10


def uncertainty_command(
    case: cli.CaseArgument,
    samples: Annotated[int | None, typer.Option(help="In place of the case's number.")] = None,
    seed: Annotated[int | None, typer.Option(help="In place of the case's.")] = None,
    through: Through = None,
    details: Annotated[
        bool, typer.Option("--details", help="Give every metric, bound and assumption.")
    ] = False,
    scheduler: Scheduler = None,
    workers: Workers = None,
    as_json: cli.JsonFlag = False,
    allow_local_plugins: cli.AllowLocalPlugins = False,
) -> None:
    """Put an interval on each level and margin."""
    given = {"samples": samples, "seed": seed, "through": through}
    loaded = jn.load_case(case, allow_local_plugins=allow_local_plugins)
    loaded = loaded.updated({f"uncertainty.{k}": v for k, v in given.items() if v is not None})
    spread = uncertainty(loaded, scheduler=scheduler, workers=workers)
    if as_json:
        cli.print_json(spread.to_dict())
    else:
        (_print_whole if details else _print_short)(spread)
    cli.print_warnings(spread.warnings)


def _print_short(spread: Spread) -> None:
    shown = spread.overview()
    cli.print_table(shown.headings, shown.rows[:_ROWS_SHOWN], text_columns=shown.text_columns)
    if len(shown.rows) > _ROWS_SHOWN:
        cli.print_text(f"... and {len(shown.rows) - _ROWS_SHOWN} more rows")
    for note in shown.notes:
        cli.print_text(note)
    if spread.from_fleet:
        errors = "each point is off as in a fleet (certification.errors)"
    else:
        errors = "each source is off by one number of dB; propagation is exact"
    cli.print_text(
        f"\nAssumptions: {errors}.\n{spread.samples:,} samples, seed {spread.seed}. "
        "--details gives every metric, bound and assumption."
    )


def _print_whole(spread: Spread) -> None:
    shown = table_of(spread, spread.intervals)
    cli.print_table(shown.headings, shown.rows, text_columns=shown.text_columns)
    cli.print_text("".join(f"{note}\n" for note in shown.notes))
    cli.print_table(
        ["Point" if spread.from_fleet else "Source", "Accuracy"],
        ([name, a.statement if a else "None is claimed."] for name, a in spread.accuracies.items()),
        text_columns=2,
    )
    cli.print_text(f"\nAssumptions ({spread.samples} samples, seed {spread.seed}):")
    cli.print_text("\n".join(f"- {assumption}" for assumption in spread.assumptions))
