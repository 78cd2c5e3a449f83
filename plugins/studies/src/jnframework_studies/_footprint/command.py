"""``jn footprint``."""

from pathlib import Path
from typing import Annotated

import typer

from jnframework import check_picture_name, cli, load_case
from jnframework_studies._footprint.plot import save_plot
from jnframework_studies._footprint.result import Footprint, heading
from jnframework_studies._footprint.study import footprint
from jnframework_studies._options import Scheduler, Workers


def footprint_command(
    case: cli.CaseArgument,
    as_json: cli.JsonFlag = False,
    out: Annotated[
        Path | None,
        typer.Option("--out", "-o", metavar="DIR", help="Save CSV, netCDF, PNG and GeoJSON."),
    ] = None,
    plot: Annotated[Path | None, typer.Option(metavar="FILE", help="Save the map alone.")] = None,
    exact: Annotated[
        bool, typer.Option("--exact", help="Compute every record in full, as jn run does.")
    ] = False,
    workers: Workers = None,
    scheduler: Scheduler = None,
    allow_local_plugins: cli.AllowLocalPlugins = False,
) -> None:
    """Map the noise on the ground, and give contour areas."""
    if plot:
        check_picture_name(plot, "--plot")
    loaded = load_case(case, allow_local_plugins=allow_local_plugins)
    result = footprint(
        loaded.updated({"footprint.exact": True}) if exact else loaded,
        scheduler=scheduler,
        workers=workers,
        progress=True,
        allow_local_plugins=allow_local_plugins,
    )
    written = result.save(out) if out else []
    if plot:
        save_plot(result, plot)
        written.append(plot)
    if as_json:
        cli.print_json(result.to_dict())
    else:
        _print_summary(result)
        if written:
            cli.print_text(f"\nWrote {', '.join(map(str, written))}")
    cli.print_warnings(result.warnings)


def _print_summary(result: Footprint) -> None:
    if title := result.case.title:
        cli.print_text(f"{title}\n")
    x, y = result.x, result.y
    cli.print_text(
        f"{len(x)} x {len(y)} points: x from {x[0]:.0f} to {x[-1]:.0f} m, "
        f"y from {y[0]:.0f} to {y[-1]:.0f} m"
    )
    for name, level in result.levels.items():
        low, high = (f"{v:.1f}".replace("-inf", "silent") for v in (level.min(), level.max()))
        cli.print_text(f"{heading(name)}: {low} to {high}")
    contours = [(name, contour) for name, found in result.contours.items() for contour in found]
    if not contours:
        return
    cli.print_text()
    cli.print_table(
        ["Metric", "At or above", "Area [km²]"],
        [
            [
                heading(name),
                f"{c.level:g}",
                f"{'' if c.closed else '> '}{c.area:.3f}{'*' if c.cut_short else ' '}",
            ]
            for name, c in contours
        ],
    )
    if not all(contour.closed for _, contour in contours):
        cli.print_text("> The contour leaves the grid. Widen the grid for its whole area.")
    if any(contour.cut_short for _, contour in contours):
        cli.print_text("* It holds events that are cut short.")
