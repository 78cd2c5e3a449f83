"""The public surface, a fact a line. Run this to add new lines to ``public_surface.txt``."""

import importlib
import inspect
import json
import tempfile
from importlib import metadata
from pathlib import Path

import attrs
import typer

import jnframework as jn
from jnframework._commands.program import build_app
from jnframework._plugins import hooks
from jnframework._plugins.registry import METHOD_KINDS, NOUNS
from jnframework.testing import run_jn

PINNED = Path(__file__).with_name("public_surface.txt")
FIXTURES = Path(__file__).with_name("format_1")
CORE = [
    "",
    ".cli",
    ".testing",
    *(f".builtin.{m}" for m in ("adjustments", "metrics", "propagation", "tabulated")),
]
# Under these, keys are the user's labels or a method's components.
LABELLED = {
    "sources",
    "components",
    "conditions",
    "status",
    "offers",
    "methods",
    "failures",
    "accuracies",
}


def surface():
    return {*_python(), *_case_keys(), *_commands(), *_json_keys()}


def _python():
    yield from (f"hook {name}" for name in vars(hooks) if name.startswith("jn_"))
    plugins = [entry.module for entry in metadata.entry_points(group="jnframework")]
    for module_name in [f"jnframework{suffix}" for suffix in CORE] + plugins:
        module = importlib.import_module(module_name)
        for name in getattr(module, "__all__", []):
            yield from _signature(f"python {module_name}.{name}", getattr(module, name))


def _signature(name, thing):
    yield name
    if inspect.isclass(thing) and thing.__module__.startswith("jnframework"):
        fields = [field.name for field in attrs.fields(thing)] if attrs.has(thing) else []
        if issubclass(thing, jn.Parameters):
            yield from (f"{name}.{field}" for field in fields if field[0] != "_")
        elif attrs.has(thing) and not any(field[0] == "_" for field in fields):
            yield from _arguments(name, thing)
        inherited = (
            thing.__mro__[:-1] if name.count(".") == 1 and "jnframework." in name else [thing]
        )
        ours = [base for base in inherited if base.__module__.startswith("jnframework")]
        for member in {m for base in ours for m in vars(base) if m[0] != "_"}:
            if issubclass(thing, jn.Parameters) and (
                member in fields or member in ("check", "from_dict")
            ):
                continue
            yield f"{name}.{member}"
            if inspect.isroutine(method := getattr(thing, member, None)):
                yield from _arguments(f"{name}.{member}", method)
    elif inspect.isroutine(thing):
        yield from _arguments(name, thing)


def _arguments(name, function):
    """New optional arguments may be added; a new required one changes the last line."""
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    for position, p in enumerate(parameters):
        if p.default is not p.empty:
            yield f"{name}({'' if p.kind is p.KEYWORD_ONLY else f'{position}: '}{p.name}=)"
    required = [
        f"{p.name}=" if p.kind is p.KEYWORD_ONLY else p.name
        for p in parameters
        if p.default is p.empty
    ]
    yield f"{name}({', '.join(required)})"
    if parameters and parameters[-1].kind is inspect.Parameter.VAR_KEYWORD:
        yield f"{name}({', '.join(required[:-1])})"  # since ** may be left empty


def _case_keys():
    registry = jn.installed()
    classes = {"case": jn.Case}
    for kind in NOUNS:
        for name in registry.names(kind):
            yield f"{kind} {name}"
            if kind in (*METHOD_KINDS, "sections"):
                classes[f"{kind} {name}"] = registry.find(kind, name)
    for owner, parameters in classes.items():
        for row in jn.describe_parameters(parameters):
            default = "required" if row["required"] else json.dumps(row["default"])
            yield f"{owner}: {row['key']} [{row['unit']}] = {default}"


def _commands():
    for name, command in typer.main.get_command(build_app()).commands.items():
        arguments = [p for p in command.params if p.param_type_name == "argument"]
        yield f"jn {name} {' '.join(p.name for p in arguments if p.required)}".strip()
        for option in command.params:
            yield from (f"jn {name} {flag}" for flag in option.opts if flag.startswith("-"))


def _json_keys():
    with tempfile.TemporaryDirectory() as folder:
        spectra = Path(folder, "spectra.csv")
        jn.write_table(
            spectra, ["time", *map(str, jn.Bands().labels)], [[t, *[70] * 24] for t in (0, 0.5)]
        )
        studies = FIXTURES.with_name("studies.toml")
        for arguments in (
            ["run", FIXTURES / "case.toml"],
            ["run", "example:test-stand"],
            ["metrics", spectra],
            ["plugins"],
            ["describe", "arp876-mixing"],
            ["examples"],
            ["check-plugin", "gain"],
            [
                "tabulate",
                "example:test-stand",
                "--source",
                "combustor",
                "-o",
                Path(folder, "t.csv"),
            ],
            ["certify", "example:airliner"],
            ["npd", "example:airliner"],
            ["compare", "example:isvr-heated"],
            ["footprint", studies],
            ["sweep", studies, "-o", Path(folder, "sweep.csv")],
            ["uncertainty", studies],
        ):
            yield from _paths(f"json {arguments[0]} ", run_jn(*arguments, "--json").json())


def _paths(prefix, value, labelled=False):
    if isinstance(value, list):
        for item in value:
            yield from _paths(f"{prefix}[]", item)
    elif isinstance(value, dict):
        for key, item in value.items():
            path = f"{prefix}.{'*' if labelled else key}"
            yield path
            yield from _paths(path, item, key in LABELLED and not labelled)


if __name__ == "__main__":
    pinned = PINNED.read_text("utf-8").splitlines() if PINNED.exists() else []
    PINNED.write_text("\n".join(sorted({*pinned, *surface()})) + "\n", "utf-8")
