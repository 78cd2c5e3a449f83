"""``jn report``."""

from pathlib import Path
from typing import Annotated

import typer

from jnframework import cli, load_case
from jnframework_report._page import report


def report_command(
    case: cli.CaseArgument,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE.html", help="The page.")],
    other: Annotated[
        str | None, typer.Argument(metavar="[OTHER]", help="A second case, to show differences.")
    ] = None,
    sound: Annotated[
        bool, typer.Option("--sound", help="Embed each observer's sound; needs listen.")
    ] = False,
    allow_local_plugins: cli.AllowLocalPlugins = False,
) -> None:
    """Write one page on a case, or on two side by side."""
    first = load_case(case, allow_local_plugins=allow_local_plugins)
    second = load_case(other, allow_local_plugins=allow_local_plugins) if other else None
    warnings = report(
        first, output, other=second, sound=sound, allow_local_plugins=allow_local_plugins
    )
    cli.print_text(f"Wrote {output}")
    cli.print_warnings(warnings)
