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
