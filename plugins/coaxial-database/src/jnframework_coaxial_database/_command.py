"""``jn build-coaxial-database``."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, cast, get_args

import attrs
import typer

from jnframework import InputError, check_output, cli, read_table, warning_keys
from jnframework_coaxial_database._building import build_database
from jnframework_coaxial_database._model import ThirdVariable

_CHOICES = get_args(ThirdVariable)
_WORST_SHOWN = 5


def build(
    measured: Annotated[Path, typer.Argument(help="A table with a row for each spectrum.")],
    out: Annotated[
        Path | None,
        typer.Option("--out", "-o", metavar="DIR", help="Where to write; if absent, only report."),
    ] = None,
    third_variable: Annotated[
        str, typer.Option(metavar="NAME", help=f"For the report: {', '.join(_CHOICES)}.")
    ] = "auto",
    sheet: Annotated[str | None, typer.Option(help="The sheet of a workbook.")] = None,
    as_json: cli.JsonFlag = False,
) -> None:
    """Build a database of measured coaxial jets.

    It also reports the error in predicting each point from the others.

    \b
    The columns, in SI units unless a heading says otherwise, as "distance [ft]":
      primary_velocity (or primary_pressure_ratio), primary_total_temperature,
      primary_area (or primary_diameter), and the same three for secondary;
      ambient_temperature, ambient_pressure, angle (from the inlet), distance;
      one for each one-third-octave band, headed by its frequency, in dB;
      optionally point (a name), primary_gamma, secondary_gamma,
      and synthetic (1 for a row that was not measured).

    Levels must be free-field and lossless. This is not ESDU's program or data.
    """
    if third_variable not in _CHOICES:
        raise InputError(f"use one of: {', '.join(_CHOICES)}.", "--third-variable")
    third = cast(ThirdVariable, third_variable)
    table = read_table(measured, sheet=sheet)
    if out:
        check_output(out / "points.csv", out / "spectra.csv")
    database = build_database(table, third)
    errors = database.leave_one_out(third)
    if out:
        database.save(out)
    if as_json:
        report = {"points": len(database.points), "leave_one_out": attrs.asdict(errors)}
        cli.print_json(report | warning_keys(database._warnings))
        cli.print_warnings(database._warnings)
        return
    cli.print_text(
        f"{len(database.points)} points, regressed on {', '.join(errors.variables)}.\n"
        "Leave-one-out error: each point as predicted from the others, minus as measured.\n"
    )
    by_angle = {f"{angle:g} deg": summary for angle, summary in errors.by_angle.items()}
    _print_errors("Angle", by_angle | {"all": errors.overall})
    cli.print_text()
    ranked = sorted(errors.by_point.items(), key=lambda item: -item[1]["rms"])
    _print_errors("Worst points", dict(ranked[:_WORST_SHOWN]))
    if out:
        option = "" if third == "auto" else f' and third_variable = "{third}"'
        cli.print_text(f'\nWritten. Give a coaxial-database source database = "{out}"{option}.')
    cli.print_warnings(database._warnings)


def _print_errors(heading: str, errors: Mapping[str, Mapping[str, float]]) -> None:
    cli.print_table(
        [heading, "Mean [dB]", "RMS [dB]", "Levels"],
        ([n, f"{e['mean']:+z.2f}", f"{e['rms']:.2f}", f"{e['count']}"] for n, e in errors.items()),
    )
