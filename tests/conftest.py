import sys

import pytest

import jnframework as jn
from jnframework.testing import temporary_plugins
from throwaway import CASE, PATH, Flat


@pytest.fixture
def plugins():
    """A registry that the test may change."""
    with temporary_plugins():
        yield jn.installed()


@pytest.fixture
def case_file(plugins, tmp_path):
    """Write a small valid flight case, with pieces of its text replaced."""
    jn.register("flat", Flat)

    def write(old="", new="", table=PATH):
        (tmp_path / "path.csv").write_text(table)
        assert old in CASE
        (tmp_path / "case.toml").write_text(CASE.replace(old, new) if old else f"{new}\n{CASE}")
        return tmp_path / "case.toml"

    return write


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Lay out distributions as pip does; they are discovered when the registry is first used."""
    monkeypatch.syspath_prepend(tmp_path)
    modules = []

    def one(name, code):
        about = tmp_path / f"{name}-1.2.3.dist-info"
        about.mkdir()
        (about / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {name}\nVersion: 1.2.3\n")
        (about / "entry_points.txt").write_text(f"[jnframework]\nsame_entry_name = {name}\n")
        (tmp_path / f"{name}.py").write_text(code)
        modules.append(name)

    with temporary_plugins():
        yield one
    for name in modules:
        sys.modules.pop(name, None)
