"""``jn liner``: what a case's duct liners take off."""

from pathlib import Path
from typing import Annotated

import typer

from jnframework import check_output, check_picture_name, cli, load_case, save_figure
from jnframework_duct_liner._losses import liner_losses


def liner(
    case: cli.CaseArgument,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the loss: .png, .svg or .pdf.")
    ] = None,
    mach: Annotated[
        float | None, typer.Option(help="In the ducts; by default, the highest in the case.")
    ] = None,
    flight_mach: Annotated[float, typer.Option(help="Of the aircraft.")] = 0.0,
    as_json: cli.JsonFlag = False,
    allow_local_plugins: cli.AllowLocalPlugins = False,
) -> None:
    """Show each duct liner's loss by band and angle."""
    loaded = load_case(case, allow_local_plugins=allow_local_plugins)
    if plot:
        check_picture_name(plot, "--plot")
        check_output(plot)
    losses = liner_losses(loaded, mach=mach, flight_mach=flight_mach)
    if plot:
        save_figure(losses.plot(), plot)
    if as_json:
        cli.print_json(losses.to_dict())
    else:
        shown = losses.overview()
        cli.print_text(shown.title)
        cli.print_table(shown.headings, shown.rows)
        cli.print_text("\n".join(["", *shown.notes, *([f"Wrote {plot}."] if plot else [])]))
    cli.print_warnings(losses.warnings)
