"""``jn import`` and ``jn tabulate``: from other programs' decks, and to a table of spectra."""

from pathlib import Path
from typing import Annotated

import typer

from jnframework import cli
from jnframework._case.case import Case
from jnframework._case.files import save_case
from jnframework._commands.listing import refuse_to_overwrite
from jnframework._errors import InputError, located
from jnframework._plugins.registry import installed


def import_deck(
    format_name: Annotated[str, typer.Argument(metavar="FORMAT", help="See jn plugins.")],
    file: Annotated[Path, typer.Argument(help="The other program's input deck.")],
    output: Annotated[
        Path,
        typer.Option("--output", "-o", metavar="CASE", help="Further cases get -2, -3 and so on."),
    ],
    force: Annotated[bool, typer.Option("--force", help="Replace existing case files.")] = False,
    as_json: cli.JsonFlag = False,
) -> None:
    """Turn another program's input deck into a case."""
    read = installed().find("importers", format_name)
    with located(file=file):
        imported = read(file)
        if not imported:
            raise InputError(f"no case was found. Check that it is in the format {format_name}.")
        for number, one in enumerate(imported, 1):
            with located(f"case {number}" if len(imported) > 1 else ""):
                Case.from_dict(one.keys)
    paths = [output] + [output.with_stem(f"{output.stem}-{n}") for n in range(2, len(imported) + 1)]
    if not force:
        refuse_to_overwrite(paths)
    warnings = []
    for one, path in zip(imported, paths, strict=True):
        save_case(one.keys, path)
        warnings += [f"{path}: {note}" for note in one.notes]
    if as_json:
        cli.print_json({"cases": [str(path) for path in paths], "warnings": warnings})
    else:
        cli.print_text("\n".join(f"Wrote {path}" for path in paths))
    cli.print_warnings(warnings)


def tabulate() -> None:
    """Export a source."""
