"""``jn npd`` and ``jn anp-profile``."""

from pathlib import Path
from typing import Annotated

import typer

import jnframework as jn
from jnframework import cli
from jnframework_anp._npd import DISTANCES_FT, METRICS, npd
from jnframework_anp._profile import read_profile


def npd_command(
    case: cli.CaseArgument,
    out: Annotated[
        Path | None, typer.Option("--out", "-o", metavar="DIR", help="Write the ANP tables here.")
    ] = None,
    as_json: cli.JsonFlag = False,
    allow_local_plugins: cli.AllowLocalPlugins = False,
) -> None:
    """Make noise-power-distance tables for an airport model."""
    tables = npd(jn.load_case(case, allow_local_plugins=allow_local_plugins))
    written = tables.save(out) if out else []
    if as_json:
        cli.print_json(tables.to_dict())
    else:
        cli.print_table(
            ["Metric", "Mode", "Power [lbf]", *(f"{feet} [ft]" for feet in DISTANCES_FT)],
            (
                [name, c.mode, f"{c.power:.0f}", *(f"{level:.1f}" for level in c.levels[name])]
                for name in METRICS
                for c in tables.curves
            ),
            text_columns=2,
        )
        cli.print_text("\n".join(["", tables.atmosphere, *(f"Wrote {path}" for path in written)]))
    cli.print_warnings(tables.warnings)


def profile_command(
    file: Annotated[Path, typer.Argument(help="A table of fixed-point profiles.")],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="The flight table.")
    ],
    aircraft: Annotated[str | None, typer.Option(help="Its identifier.")] = None,
    mode: Annotated[str | None, typer.Option(help="A or D.")] = None,
    profile: Annotated[str | None, typer.Option(help="Its identifier.")] = None,
    stage: Annotated[str | None, typer.Option(help="The stage length.")] = None,
    percent: Annotated[
        bool, typer.Option("--percent", help="Power is in percent, not lbf.")
    ] = False,
) -> None:
    """Turn an ANP fixed-point profile into a flight table."""
    if output.resolve() == file.resolve():
        raise jn.InputError("this would overwrite the profiles. Choose another file.", "--output")
    flight = read_profile(
        file, aircraft=aircraft, mode=mode, profile=profile, stage=stage, percent=percent
    )
    columns = flight.to_columns()
    jn.write_table(output, list(columns), zip(*columns.values(), strict=True))
    cli.print_text(f"Wrote {len(flight)} rows to {output}. List it under tables in [flight].")
