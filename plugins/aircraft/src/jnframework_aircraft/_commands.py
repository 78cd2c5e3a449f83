"""``jn new-case`` and ``jn expand``."""

import shlex
from importlib import resources
from pathlib import Path
from typing import Annotated

import typer

from jnframework import Cautions, InputError, cli, load_case, warning_keys, write_text
from jnframework_aircraft._expansion import expand


def new_case(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="The case to write; in a folder, case.toml.")
    ] = Path("aircraft.toml"),
    as_json: cli.JsonFlag = False,
) -> None:
    """Start an aircraft, with every key explained."""
    if file.is_dir() or not (file.suffix or file.exists()):
        file /= "case.toml"
    if file.exists() or file.is_symlink():
        raise InputError(f"{file} is there already, so nothing was written. Choose another name.")
    write_text(file, (resources.files(__package__) / "new_case.toml").read_text("utf-8"))
    if as_json:
        cli.print_json({"case": str(file)})
    else:
        command = f"jn certify {shlex.quote(str(file))}"
        cli.print_text(f"Wrote {file}. Put in your aircraft's numbers, then run: {command}")


def expand_case(
    case: cli.CaseArgument,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="For case.toml and its tables.")
    ],
    as_json: cli.JsonFlag = False,
    allow_local_plugins: cli.AllowLocalPlugins = False,
) -> None:
    """Write out every estimate of an aircraft."""
    loaded = load_case(case, allow_local_plugins=allow_local_plugins)
    written, *tables = map(str, expand(loaded, output))
    warnings = Cautions(loaded).messages
    if as_json:
        cli.print_json({"case": written, "files": [written, *tables], **warning_keys(warnings)})
    else:
        cli.print_text(f"Wrote {', '.join([written, *tables])}.")
        cli.print_text(f"Edit any estimate, then run: jn certify {shlex.quote(written)}")
    cli.print_warnings(warnings)
