"""What users and plugins rely on stays, and the layers keep to their own business."""

import ast
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import jnframework as jn
from jnframework._commands.overview import SUMMARIES, summary_of
from jnframework._commands.program import usable_commands
from jnframework._plugins.catalogue import install_hint, known_folders
from surface import PINNED, surface

ROOT = Path(__file__).parents[1]
FOLDERS = sorted(path.parent for path in ROOT.glob("plugins/*/pyproject.toml"))


def imports_in(folder):
    for file in folder.rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_nothing_pinned_is_lost():
    assert not sorted(set(PINNED.read_text("utf-8").splitlines()) - surface())


def test_the_core_imports_no_plugin():
    assert not [
        name for name in imports_in(ROOT / "jnframework") if name.startswith("jnframework_")
    ]


def test_no_layer_goes_round_the_others_through_the_public_names():
    # They load lazily, so import-linter cannot see where they lead.
    public = {f"jnframework.{name}" for name in jn.__all__} | {"jnframework"}
    for layer in ROOT.glob("jnframework/_[a-z]*/"):
        assert not public.intersection(imports_in(layer)), layer


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_a_plugin_imports_only_public_names_of_what_it_declares(folder):
    project = tomllib.loads((folder / "pyproject.toml").read_text("utf-8"))["project"]
    optional = [
        name for group in project.get("optional-dependencies", {}).values() for name in group
    ]
    declared = {name.split("[")[0].replace("-", "_") for name in project["dependencies"] + optional}
    own = project["name"].replace("-", "_")
    for name in imports_in(folder / "src"):
        if (package := name.split(".")[0]).startswith("jnframework") and package != own:
            assert package in declared
            assert "._" not in name
    assert f'/plugins/{folder.name}"' in (ROOT / "contrib/all/pyproject.toml").read_text("utf-8")


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_the_catalogue_says_truly_what_to_install(folder):
    (plugin,) = (
        p for p in jn.installed().plugins() if p.distribution == f"jnframework-{folder.name}"
    )
    for kind, names in jn.installed().offers_of(plugin).items():
        assert {known_folders(kind).get(name) for name in names} == {folder.name}
    project = tomllib.loads((folder / "pyproject.toml").read_text("utf-8"))["project"]
    for name in project["dependencies"]:
        if name.startswith("jnframework-"):
            assert f"./plugins/{name.removeprefix('jnframework-')} " in install_hint(folder.name)


@pytest.mark.parametrize("command", ["--help", "plugins"])
def test_starting_up_imports_nothing_heavy(command):
    code = (
        "import sys; from jnframework._commands.main import main\n"
        f"assert main([{command!r}]) == 0\n"
        "heavy = {'scipy', 'pint', 'matplotlib', 'xarray', 'dask', 'distributed', 'pandas'}\n"
        "assert not heavy & set(sys.modules), heavy & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True, stdout=subprocess.DEVNULL)


def test_the_list_of_commands_says_what_their_own_help_says():
    commands = usable_commands(jn.installed().names("commands"))
    assert {name: summary_of(command) for name, command in commands.items()} == SUMMARIES


@pytest.mark.parametrize(
    ("words", "plugins"),
    [
        (["--help"], []),
        (["run", "example:test-stand"], ["combustor", "examples", "jet_mixing", "jet_shock"]),
    ],
)
def test_a_command_imports_only_the_plugins_that_it_uses(words, plugins):
    code = (
        "import sys; from jnframework._commands.main import main\n"
        f"assert main({words!r}) == 0\n"
        "loaded = {m.split('.')[0][12:] for m in sys.modules if m.startswith('jnframework_')}\n"
        f"assert sorted(loaded) == {plugins!r}, loaded\n"
        "assert 'pint' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True, stdout=subprocess.DEVNULL)
