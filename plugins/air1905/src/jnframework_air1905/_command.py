"""``jn air1905-tables``."""

from enum import StrEnum
from itertools import product
from pathlib import Path
from typing import Annotated, Any

import typer

from jnframework import cli, write_table, write_text
from jnframework_air1905._layouts import BOEING, LAYOUTS, ROLLS_ROYCE, slope_is_charted

# The curves that figures 1 to 19 hold. Where to read along them is our suggestion.
_CURVES = ((60, 90, 120, 150), (1, 2, 4, 6), (0.2, 0.4, 0.6, 0.8, 1.0))
_LOG_STROUHALS = [step / 4 for step in range(-6, 7)]

_GUIDE = """\
Charts of SAE AIR1905, for air1905-rolls-royce and air1905-boeing

Fill in the files from your own copy of the standard, and name this folder in the source:
tables = "FOLDER". A method reads only its own files.

Give one point a row, in any order, with a row for every combination of the columns before the
semicolon. Values in between are interpolated linearly. Angles run from the inlet axis, and ratios
are secondary over primary. log10_v_over_c0 is of the jet that the chart describes, over the ambient
speed of sound. log10_strouhal is the logarithm of the chart's own abscissa.

The delta files list the standard's curves. You may change the Strouhal numbers, if every curve of
a file has the same ones. Curves that figures 17 to 19 lack count as zero. In the xi files, delete
the columns that the figure does not use.
"""


class Method(StrEnum):
    BOTH = "both"
    ROLLS_ROYCE = "rolls-royce"
    BOEING = "boeing"


def write_empty_tables(
    folder: Annotated[Path, typer.Argument(help="Where to write; files already there are kept.")],
    method: Annotated[Method, typer.Option(help="Whose tables to write.")] = Method.BOTH,
    as_json: cli.JsonFlag = False,
) -> None:
    """Write empty tables for the charts of SAE AIR1905."""
    layouts = {Method.ROLLS_ROYCE: ROLLS_ROYCE, Method.BOEING: BOEING}.get(method, LAYOUTS)
    outcome: dict[str, list[str]] = {"written": [], "kept": []}
    listing = []
    for name, layout in layouts.items():
        if layout.optional:
            continue
        file = folder / f"{name}.csv"
        state = "kept" if file.exists() else "written"
        if state == "written":
            write_table(file, [*layout.axes, *layout.values], _rows(name))
        outcome[state].append(str(file))
        listing.append([file.name, state, layout.content])
    if not (guide := folder / "README.txt").exists():
        files = (f"\n{n}.csv\n  {x.content}.\n  Columns: {x.columns}\n" for n, x in LAYOUTS.items())
        write_text(guide, _GUIDE + "".join(files))
    if as_json:
        cli.print_json(outcome)
    else:
        cli.print_table(["File", "", "Fill in from"], listing, text_columns=3)
        cli.print_text(f'\nFill them in as {guide} says, then give the source tables = "{folder}".')


def _rows(name: str) -> list[list[Any]]:
    if name not in ROLLS_ROYCE:
        return []
    return [
        [angle, area_ratio, velocity_ratio, log_strouhal, None]
        for angle, area_ratio, velocity_ratio, log_strouhal in product(*_CURVES, _LOG_STROUHALS)
        if name == "delta_mean" or slope_is_charted(angle, velocity_ratio)
    ]
