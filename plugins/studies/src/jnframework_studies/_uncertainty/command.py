"""``jn uncertainty``."""

from typing import Annotated

import typer

import jnframework as jn
from jnframework import cli
from jnframework_studies._options import Scheduler, Workers
from jnframework_studies._uncertainty.monte_carlo import Interval, uncertainty


def uncertainty_command(
    case: cli.CaseArgument,
    samples: Annotated[int | None, typer.Option(help="In place of the case's number.")] = None,
    seed: Annotated[int | None, typer.Option(help="In place of the case's.")] = None,
    scheduler: Scheduler = None,
    workers: Workers = None,
    as_json: cli.JsonFlag = False,
    allow_local_plugins: cli.AllowLocalPlugins = False,
) -> None:
    """Put an interval on each level and margin."""
    given = {"uncertainty.samples": samples, "uncertainty.seed": seed}
    loaded = jn.load_case(case, allow_local_plugins=allow_local_plugins)
    loaded = loaded.updated({key: value for key, value in given.items() if value is not None})
    spread = uncertainty(loaded, scheduler=scheduler, workers=workers)
    if as_json:
        cli.print_json(spread.to_dict())
    else:
        cli.print_table(
            [
                "Observer",
                "Quantity",
                "Largest shares of the variance",
                "Nominal",
                f"{100 * spread.confidence:g} % interval",
            ],
            (
                [
                    i.observer,
                    i.quantity,
                    _largest(i),
                    f"{i.nominal:.1f}",
                    f"{i.low:.1f} to {i.high:.1f}",
                ]
                for i in spread.intervals
            ),
            text_columns=3,
        )
        cli.print_text()
        cli.print_table(
            ["Source", "Accuracy"],
            (
                [label, a.statement if a else "None is claimed."]
                for label, a in spread.accuracies.items()
            ),
            text_columns=2,
        )
        cli.print_text(f"\nAssumptions ({spread.samples} samples, seed {spread.seed}):")
        cli.print_text("\n".join(f"- {assumption}" for assumption in spread.assumptions))
    cli.print_warnings(spread.warnings)


def _largest(interval: Interval) -> str:
    shares = sorted(
        [*interval.sources.items(), *interval.inputs.items()], key=lambda item: -item[1]
    )
    return ", ".join(f"{name} {100 * share:.0f} %" for name, share in shares[:4] if share >= 0.005)
