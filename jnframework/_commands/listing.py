"""``jn plugins``, ``jn describe`` and ``jn examples``: what is installed."""

import inspect
import json
import re
import shutil
import sys
import textwrap
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

import attrs
import typer

from jnframework import _terminal as terminal
from jnframework import cli
from jnframework._case.case import Case
from jnframework._case.describing import describe_parameters
from jnframework._case.files import read_keys
from jnframework._errors import InputError, did_you_mean
from jnframework._files.outputs import atomic_write
from jnframework._plugins.catalogue import known_folders
from jnframework._plugins.hooks import API_VERSION
from jnframework._plugins.registry import METHOD_KINDS, NOUNS, installed
from jnframework._warnings import Caution

_KEY_WIDTH = 28
_FIRST_COMMANDS = {
    "compare": "compare",
    "arc": "run",
    "observers": "run",
    "footprint": "footprint",
    "aircraft": "certify",
    "certification": "certify",
}
_CASE_PARTS = ("atmosphere", "engine", "flight", "observers", "arc", "propagation", "metrics")


def list_plugins(as_json: cli.JsonFlag = False) -> None:
    """List what is installed and what is broken."""
    registry = installed()
    plugins = registry.plugins()
    broken = [plugin for plugin in plugins if plugin.error]
    offers = {p: registry.offers_of(attrs.evolve(p, error="")) for p in plugins}
    statuses = {p: registry._statuses(attrs.evolve(p, error="")) for p in plugins}
    if as_json:
        cli.print_json(
            {kind: registry.names(kind) for kind in NOUNS}
            | {
                "api_version": API_VERSION,
                "plugins": [
                    attrs.asdict(p) | {"offers": offers[p], "status": statuses[p]} for p in plugins
                ],
                "broken": [attrs.asdict(plugin) for plugin in broken],
                "clashes": registry.clashes(),
                "yielded": registry.yielded(),
            }
        )
        return
    rows = []
    for plugin in plugins:
        lines = [
            [
                kind,
                ", ".join(
                    f"{n} ({statuses[plugin][n]})" if kind == "sources" else n for n in names
                ),
            ]
            for kind, names in offers[plugin].items()
        ]
        lines += [["BROKEN", plugin.error]] if plugin.error else []
        for index, line in enumerate(lines or [["", "nothing"]]):
            rows.append([*(["", ""] if index else [plugin.distribution, plugin.version]), *line])
    cli.print_table(["Plugin", "Version", "Kind", "Offers"], rows, text_columns=4)
    for message in registry.yielded():
        cli.print_text(f"Note: {message}")
    cli.print_warnings(
        # Manual: Two plugins offer one name. Uninstall one, or write DISTRIBUTION:name to choose.
        Caution(clash, code="name-clash", importance="input")
        for clash in registry.clashes()
    )


def describe(
    method: Annotated[str, typer.Argument(help="A method, step, metric or section of a case.")],
    as_json: cli.JsonFlag = False,
) -> None:
    """Show the keys of a method or a section of a case."""
    about = _about(method)
    if as_json:
        cli.print_json(about)
        return
    terminal.always_wrap.set(True)
    cli.print_text(f"{method} ({about['kind']})\n\n{_reflowed(about['description'])}")
    facts = {key: about.get(key) for key in ("status", "reference", "plugin")}
    if "accuracy" in about:
        facts["accuracy"] = (
            about["accuracy"]["statement"] if about["accuracy"] else "none is claimed"
        )
    for key, fact in facts.items():
        if fact:
            print(terminal.fitted(f"{key.capitalize() + ':':<11}{fact}", sys.stdout, " " * 11))
    rows = about["parameters"]
    # A whole case within a section has the keys of any case.
    nested = [row["key"].removesuffix("format") for row in rows if row["key"].endswith(".format")]
    cli.print_text()
    for row in rows:
        if not row["key"].startswith(tuple(nested)):
            _print_key(row)
    if any(row["varies"] for row in rows):
        cli.print_text('\n~ may vary in time: { column = "name" } or { deck = "name" }')


def _reflowed(text: str) -> str:
    """Join the lines of each paragraph, but for those that are indented or are items."""
    return re.sub(r"(?<=\S)\n(?=[^\s-])", " ", text)


def _print_key(row: dict[str, Any]) -> None:
    """Print a key, with its meaning beside it or, if the key is long, beneath."""
    key = row["key"] + " ~" * row["varies"] + (f" [{row['unit']}]" if row["unit"] else "")
    words = [row["description"], f"{row['type'].capitalize()}." * ("one of" in row["type"])]
    if row["required"]:
        words.append("Required.")
    elif row["default"] not in (None, [], {}, ""):
        words.append(f"Default: {json.dumps(row['default'])}.")
    margin = " " * _KEY_WIDTH
    lines = textwrap.wrap(" ".join(filter(None, words)), terminal.width() - _KEY_WIDTH) or [""]
    first = key.ljust(_KEY_WIDTH) if len(key) < _KEY_WIDTH - 1 else f"{key}\n{margin}"
    cli.print_text(first + f"\n{margin}".join(lines))


def _about(name: str) -> dict[str, Any]:
    registry = installed()
    if name in _CASE_PARTS:
        own, *rows = (r for r in describe_parameters(Case) if r["key"].split(".")[0] == name)
        return {
            "name": name,
            "kind": NOUNS["sections"],
            "description": own["description"],
            "parameters": rows,
        }
    kinds = (*METHOD_KINDS, "sections")
    known = {n: kind for kind in kinds[::-1] for n in [*known_folders(kind), *registry.names(kind)]}
    if offering := [kind for kind in kinds if registry._candidates(kind, name)]:
        known[name] = offering[0]
    if name not in known and (hint := did_you_mean(name, [*known, *_CASE_PARTS])):
        raise InputError(f"nothing is called {name!r}.{hint} See jn plugins.")
    kind = known.get(name, "sources")
    found = registry.find(kind, name)
    about = {
        "name": name,
        "kind": NOUNS[kind],
        "description": inspect.cleandoc(found.__doc__ or "").replace("``", "`"),
    }
    if kind in METHOD_KINDS:
        about |= {"status": found.status, "reference": found.reference}
        about["plugin"] = str(registry.origin(found)[1])
    accuracy = (
        {"accuracy": found.accuracy and attrs.asdict(found.accuracy)} if kind == "sources" else {}
    )
    return about | accuracy | {"parameters": describe_parameters(found)}


def examples(
    name: Annotated[str | None, typer.Argument(help="An example to copy out and edit.")] = None,
    folder: Annotated[Path | None, typer.Argument(help="Where to; ./NAME by default.")] = None,
    as_json: cli.JsonFlag = False,
) -> None:
    """List the example cases, or copy one out to edit."""
    registry = installed()
    if name is None:
        cases = {
            found: read_keys(Path(registry.find("examples", found)))[0]
            for found in registry.names("examples")
        }
        rows = [[n, _command_for(keys), keys.get("title", "")] for n, keys in cases.items()]
        if as_json:
            listed = [dict(zip(("name", "command", "title"), row, strict=True)) for row in rows]
            cli.print_json({"examples": listed})
            return
        cli.print_table(["Example", "Command", "What it is"], rows, text_columns=3)
        cli.print_text("\nTry one: jn COMMAND example:NAME    Copy one to edit: jn examples NAME")
        return
    case = Path(registry.find("examples", name.removeprefix("example:")))
    folder = folder or Path(name.removeprefix("example:"))
    files = [
        file for file in sorted(case.parent.rglob("*")) if file.is_file() and file.suffix != ".pyc"
    ]
    copies = {file: folder / file.relative_to(case.parent) for file in files}
    refuse_to_overwrite(list(copies.values()))
    for original, copy in copies.items():
        with atomic_write(copy) as scratch:
            shutil.copyfile(original, scratch)
    if as_json:
        cli.print_json(
            {"case": str(copies[case]), "files": [str(copy) for copy in copies.values()]}
        )
    else:
        command = _command_for(read_keys(case)[0])
        cli.print_text(f"Copied to {folder}. Run it with: jn {command} {copies[case]}")


def _command_for(keys: Mapping[str, Any]) -> str:
    return next((command for key, command in _FIRST_COMMANDS.items() if key in keys), "run")


def refuse_to_overwrite(paths: list[Path]) -> None:
    if taken := [str(path) for path in paths if path.exists() or path.is_symlink()]:
        raise InputError(
            f"{', '.join(taken)} would be overwritten, so nothing was written. Choose another name."
        )
