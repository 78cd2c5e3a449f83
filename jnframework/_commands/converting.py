"""``jn import`` and ``jn tabulate``: from other programs' decks, and to a table of spectra."""

from pathlib import Path
from typing import Annotated

import attrs
import typer

from jnframework import cli
from jnframework._case.case import Case
from jnframework._case.files import load_case, save_case
from jnframework._commands.listing import refuse_to_overwrite
from jnframework._errors import InputError, located
from jnframework._files.outputs import check_output, note_input
from jnframework._plugins.registry import installed
from jnframework._warnings import Caution, warning_keys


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
    note_input(file)  # however the importer opens it
    with located(file=file):
        imported = read(file)
        if not imported:
            raise InputError(f"no case was found. Check that it is in the format {format_name}.")
        for number, one in enumerate(imported, 1):
            with located(f"case {number}" if len(imported) > 1 else ""):
                Case.from_dict(one.keys)
    paths = [output] + [output.with_stem(f"{output.stem}-{n}") for n in range(2, len(imported) + 1)]
    check_output(*paths)
    if not force:
        refuse_to_overwrite(paths)
    warnings = []
    for one, path in zip(imported, paths, strict=True):
        save_case(one.keys, path)
        warnings += [Caution.of(note).replaced(where=str(path)) for note in one.notes]
    if as_json:
        cli.print_json({"cases": [str(path) for path in paths]} | warning_keys(warnings))
    else:
        cli.print_text("\n".join(f"Wrote {path}" for path in paths))
    cli.print_warnings(warnings)


def tabulate(
    case: cli.CaseArgument,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="A CSV file.")],
    source: Annotated[
        str | None, typer.Option(metavar="LABEL", help="Which, if the case has several.")
    ] = None,
    distance: Annotated[
        float | None, typer.Option(metavar="M", help="Of the levels; the arc's, or 100 m.")
    ] = None,
    over: Annotated[
        str | None, typer.Option(metavar="KEY=A,B,...", help="On an arc, an operating parameter.")
    ] = None,
    as_json: cli.JsonFlag = False,
    allow_local_plugins: cli.AllowLocalPlugins = False,
) -> None:
    """Export a source as a table, without its method."""
    from jnframework.builtin.tabulated import export_source

    loaded = load_case(case, allow_local_plugins=allow_local_plugins)
    if source is None and len(loaded.sources) > 1:
        raise InputError(f"say which of {', '.join(loaded.sources)} to export.", "--source")
    label = source or next(iter(loaded.sources))
    key, _, values = (over or "").partition("=")
    with located("--over"):
        varied = (key, [loaded.quantity(key, text) for text in values.split(",")]) if over else None
    check_output(output)
    with located(file=case):
        export = export_source(loaded, label, output, distance=distance, over=varied)
    if as_json:
        cli.print_json(attrs.asdict(export) | warning_keys(export.warnings))
    else:
        import tomli_w

        cli.print_text(
            f"Wrote {export.rows} rows to {output}; the worst error between them is "
            f"{export.worst_error:.2f} dB. Read it back with:\n\n"
            + tomli_w.dumps({"sources": {label: export.keys}})
        )
    cli.print_warnings(export.warnings)
