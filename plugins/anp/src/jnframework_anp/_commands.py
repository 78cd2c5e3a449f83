"""``jn npd`` and ``jn anp-profile``."""

import textwrap
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

import typer

import jnframework as jn
from jnframework import cli
from jnframework_anp._export import is_database_table
from jnframework_anp._layout import DISTANCES_FT, METRICS
from jnframework_anp._npd import npd
from jnframework_anp._profile import read_profile
from jnframework_anp._tables import NpdTables, cells


def npd_command(
    case: cli.CaseArgument,
    out: Annotated[
        Path | None, typer.Option("--out", "-o", metavar="DIR", help="Write the ANP tables here.")
    ] = None,
    as_json: cli.JsonFlag = False,
    allow_local_plugins: cli.AllowLocalPlugins = False,
) -> None:
    """Make noise-power-distance tables for airport models."""
    tables = npd(jn.load_case(case, allow_local_plugins=allow_local_plugins))
    written = tables.save(out) if out else []
    if as_json:
        cli.print_json(tables.to_dict())
    else:
        _print_levels(tables)
        cli.print_text("\n".join(["", *textwrap.wrap(tables.atmosphere, 80)]))
        for path in written:
            cli.print_text(f"Wrote {path}")
        if written:
            cli.print_text("conditions.txt names what an airport model still needs from you.")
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
    flight = read_profile(
        file, aircraft=aircraft, mode=mode, profile=profile, stage=stage, percent=percent
    )
    jn.check_output(output)
    if is_database_table(output):
        raise jn.InputError(
            f"{output} is a table of the ANP database, and writing would overwrite it. "
            "Choose another name.",
            "--output",
        )
    columns = flight.to_columns()
    jn.write_table(output, list(columns), zip(*columns.values(), strict=True))
    cli.print_text(f"Wrote {len(flight)} rows to {output}. List it under tables in [flight].")


def _print_levels(tables: NpdTables) -> None:
    """Thirteen columns fit a terminal only with single spaces, closer than `cli.print_table`'s."""

    def line(metric: str, mode: str, power: str, levels: Iterable[str]) -> str:
        return f"{metric:<6} {mode:<4} {power:>6} " + " ".join(f"{cell:>5}" for cell in levels)

    cli.print_text(line("", "", "Power", ["Distance [ft]"]))
    cli.print_text(line("Metric", "Mode", "[lbf]", map(str, DISTANCES_FT)))
    for name in tables.metrics:
        if name not in METRICS:
            cli.print_text(name)
        for curve in tables.curves:
            label = name if name in METRICS else ""
            cli.print_text(line(label, curve.mode, f"{curve.power:.0f}", cells(curve.levels[name])))
