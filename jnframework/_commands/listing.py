"""``jn plugins``, ``jn describe`` and ``jn examples``: what is installed."""

import inspect
import json
import shutil
from pathlib import Path
from typing import Annotated, Any

import attrs
import typer

from jnframework import cli
from jnframework._case.case import Case
from jnframework._case.describing import describe_parameters
from jnframework._case.files import read_keys
from jnframework._errors import InputError, did_you_mean
from jnframework._files.text import atomic_write
from jnframework._plugins.catalogue import known_folders
from jnframework._plugins.hooks import API_VERSION
from jnframework._plugins.registry import METHOD_KINDS, NOUNS, installed

_CASE_PARTS = ("atmosphere", "engine", "flight", "observers", "arc", "propagation", "metrics")


def list_plugins(as_json: cli.JsonFlag = False) -> None:
    """List the installed plugins, what they offer, and any that are broken."""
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
    cli.print_warnings(registry.clashes())


def describe(
    method: Annotated[str, typer.Argument(help="A method, step, metric or section of a case.")],
    as_json: cli.JsonFlag = False,
) -> None:
    """Show a method's parameters, reference and status."""
    about = _about(method)
    if as_json:
        cli.print_json(about)
        return
    cli.print_text(f"{method} ({about['kind']})\n\n{about['description']}\n")
    for key in ("status", "reference", "plugin"):
        if about.get(key):
            cli.print_text(f"{key.capitalize() + ':':<11}{about[key]}")
    if "accuracy" in about:
        claimed = about["accuracy"]["statement"] if about["accuracy"] else "none is claimed"
        cli.print_text(f"{'Accuracy:':<11}{claimed}")
    rows = [
        [
            row["key"] + (" ~" if row["varies"] else ""),
            row["unit"],
            "required"
            if row["required"]
            else ""
            if row["default"] is None
            else json.dumps(row["default"]),
            row["description"]
            + (f" {row['type'].capitalize()}." if "one of" in row["type"] else ""),
        ]
        for row in about["parameters"]
    ]
    if rows:
        cli.print_text()
        cli.print_table(["Key", "Unit", "Default", "Meaning"], rows, text_columns=4)
    if any(row["varies"] for row in about["parameters"]):
        cli.print_text('\n~ may vary in time: { column = "name" } or { deck = "name" }')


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
        titles = {
            found: read_keys(Path(registry.find("examples", found)))[0].get("title", "")
            for found in registry.names("examples")
        }
        if as_json:
            cli.print_json({"examples": [{"name": n, "title": t} for n, t in titles.items()]})
            return
        cli.print_table(
            ["Example", "What it is"], [[*row] for row in titles.items()], text_columns=2
        )
        cli.print_text("\nRun one: jn run example:NAME    Copy one to edit: jn examples NAME")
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
        cli.print_text(f"Copied to {folder}. Run it with: jn run {copies[case]}")


def refuse_to_overwrite(paths: list[Path]) -> None:
    if taken := [str(path) for path in paths if path.exists() or path.is_symlink()]:
        raise InputError(
            f"{', '.join(taken)} would be overwritten, so nothing was written. Choose another name."
        )
