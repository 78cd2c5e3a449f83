"""``jn footprint``."""

from pathlib import Path
from typing import Annotated

import typer

import jnframework as jn
from jnframework import cli
from jnframework_studies._footprint.plan import plan
from jnframework_studies._footprint.plot import save_plot
from jnframework_studies._footprint.result import Footprint, areas
from jnframework_studies._footprint.saving import check_folder
from jnframework_studies._footprint.study import carry_out
from jnframework_studies._options import Scheduler, Workers

_METRICS_ABREAST = 4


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
    """Map the noise on the ground, with contour areas."""
    if plot:
        jn.check_picture_name(plot, "--plot")
    loaded = jn.load_case(case, allow_local_plugins=allow_local_plugins)
    planned = plan(
        loaded.updated({"footprint.exact": True}) if exact else loaded, allow_local_plugins
    )
    with jn.protected(*planned.files):
        jn.check_output(plot)
        if out:
            check_folder(out, planned.section)
    result = carry_out(planned, scheduler=scheduler, workers=workers, progress=True)
    written = [f"{', '.join(path.name for path in result.save(out))} in {out}"] if out else []
    if plot:
        save_plot(result, plot)
        written.append(str(plot))
    if as_json:
        cli.print_json(result.to_dict())
    else:
        _print_summary(result)
        if written:
            cli.print_text(f"Wrote {', and '.join(written)}")
    cli.print_warnings(result.warnings)


def _print_summary(result: Footprint) -> None:
    if title := result.case.title:
        cli.print_text(title)
    names = [name for name, contours in result.contours.items() if contours]
    for start in range(0, len(names), _METRICS_ABREAST):
        shown = areas(result, names[start : start + _METRICS_ABREAST])
        cli.print_table(shown.headings, shown.rows, text_columns=0)
    cli.print_text("\n".join(["", *result.overview().notes]))
