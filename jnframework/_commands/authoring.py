"""``jn new-plugin`` and ``jn check-plugin``."""

import enum
import re
import shlex
from collections.abc import Iterator
from importlib import resources
from pathlib import Path
from string import Template
from typing import Annotated, Any

import typer

from jnframework import cli
from jnframework._commands.listing import refuse_to_overwrite
from jnframework._errors import InputError, PluginError
from jnframework._files.outputs import write_text
from jnframework._plugins.catalogue import known_folders
from jnframework._plugins.hooks import API_VERSION
from jnframework._plugins.registry import METHOD_KINDS, Plugin, installed, load_plugin_file


class Kind(enum.StrEnum):
    source = "source"
    propagation = "propagation"
    step = "step"
    adjustment = "adjustment"
    metric = "metric"


def new_plugin(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The plugin is named after it.")],
    kind: Annotated[Kind, typer.Option(help="What it offers; step is propagation.")] = Kind.source,
) -> None:
    """Write a small installable plugin, with tests."""
    words = re.findall(r"[a-z0-9]+", folder.resolve().name.lower())
    name = re.sub(r"[ .]+", "-", folder.resolve().name.lower()).strip("-_")
    if not re.fullmatch(r"[A-Za-z][\w .-]*", folder.resolve().name, re.ASCII):
        raise InputError(
            f"a plugin cannot be named after {folder.resolve().name!r}. "
            "Start with a letter, and use only letters, digits and hyphens."
        )
    taken = {n for k in METHOD_KINDS for n in [*installed().names(k), *known_folders(k)]}
    taken |= set(known_folders("sources").values()) | set(known_folders("commands").values())
    template = "propagation" if kind is Kind.step else kind.value
    package = f"jnframework_{'_'.join(words)}"
    suffix = "Step" if template == "propagation" else template.capitalize()
    fields = {
        "name": name,
        "package": package,
        "kind": "propagation step" if template == "propagation" else template,
        "Class": "".join(map(str.capitalize, words)).removesuffix(suffix) + suffix,
        "api": API_VERSION,
    }
    if fields["Class"] == suffix:  # the base class's own name
        fields["Class"] = f"My{suffix}"
    files = {
        folder / "pyproject.toml": "pyproject",
        folder / "README.md": "readme",
        folder / "case.toml": f"{template}_case",
        folder / "src" / package / "__init__.py": template,
        folder / "tests" / f"test_{'_'.join(words)}.py": f"{template}_test",
    }
    refuse_to_overwrite(list(files))
    if name in taken:
        raise InputError(f"a method or plugin is already called {name!r}. Choose another folder.")
    for path, stem in files.items():
        text = (resources.files(__package__) / "templates" / f"{stem}.txt").read_text("utf-8")
        write_text(path, Template(text).substitute(fields))
    place = shlex.quote(str(folder if folder.is_absolute() else f"./{folder}"))
    cli.print_text(
        f"Wrote the plugin {name!r}. Next:\n\n"
        f"  pip install -e {place}\n  jn check-plugin {name}\n  jn run {place}/case.toml"
    )


def check_plugin(
    name: Annotated[
        str, typer.Argument(help="An installed plugin or method, or a Python file to run as one.")
    ],
    as_json: cli.JsonFlag = False,
) -> None:
    """Check that a plugin's methods keep the contract."""
    from jnframework._conformance.checks import check_method

    methods = _methods_of(name)
    rows = [
        {"method": method, "check": found.check, "passed": not found.fault, "fault": found.fault}
        for method, cls in methods
        for found in check_method(cls)
    ]
    failed = sum(not row["passed"] for row in rows)
    if as_json:
        cli.print_json({"plugin": name, "passed": not failed, "checks": rows})
    elif rows:
        cli.print_table(["Method", "Check", "Outcome"], _outcomes(rows), text_columns=3)
        cli.print_text(f"\n{len(rows) - failed} of {len(rows)} checks passed.")
    else:
        cli.print_text(f"{name} loads. It has no source, adjustment, step or metric to check.")
    if failed:
        raise typer.Exit(1)


def _outcomes(rows: list[dict[str, Any]]) -> Iterator[list[str]]:
    """One mistake fails several checks, but is spelt out once."""
    first_seen: dict[tuple[str, str], str] = {}
    for row in rows:
        method, check, fault = row["method"], row["check"], row["fault"]
        same = next((c for (m, f), c in first_seen.items() if m == method and f in fault), None)
        if fault and not same:
            first_seen[method, fault] = check
        failure = f"FAILED, as for {same}" if same else f"FAILED: {fault}"
        yield [method, check, failure if fault else "ok"]


def _methods_of(name: str) -> list[tuple[str, Any]]:
    registry = installed()
    if name.endswith(".py"):
        plugins = [load_plugin_file(name)]
    else:
        plugins = [plugin for plugin in registry.plugins() if _goes_by(plugin, name)]
    if not plugins:
        return [(name, registry._method(name))]
    methods = []
    for plugin in plugins:
        if plugin.error:
            raise PluginError(f"{plugin} is broken: {plugin.error}")
        if not (offers := registry.offers_of(plugin)):
            raise PluginError(f"{plugin} offers nothing. Give it a hook such as jn_sources.")
        for kind, names in offers.items():
            found = [(n, registry.find(kind, f"{plugin.distribution}:{n}")) for n in names]
            for name_offered in names:
                registry.find(kind, name_offered)  # refuses a clash
            methods += found if kind in METHOD_KINDS else []
    return methods


def _goes_by(plugin: Plugin, name: str) -> bool:
    spellings = {plugin.name, plugin.distribution}
    return re.sub(r"[-_.]+", "-", name.lower()) in {
        re.sub(r"[-_.]+", "-", s.lower()) for s in spellings
    }
