"""The example's synthetic table, and the label that follows it."""

import runpy
from pathlib import Path

import numpy as np
import pytest

import jnframework as jn
from jnframework.testing import run_jn
from jnframework_coaxial_database import build_database

EXAMPLE = "example:coaxial-synthetic"
FOLDER = Path(jn.installed().find("examples", "coaxial-synthetic")).parent


def test_a_copy_of_the_example_runs_and_says_that_it_is_synthetic(tmp_path):
    run_jn("examples", "coaxial-synthetic", tmp_path / "copy")
    done = run_jn("run", tmp_path / "copy" / "case.toml")
    assert done.status == 0
    assert "synthetic" in done.stdout
    assert "the database is synthetic" in done.stderr


def test_the_example_follows_the_method_that_made_it_between_its_points():
    pytest.importorskip("jnframework_air1905")
    case = jn.load_case(EXAMPLE)
    jet = case.sources["jet"]
    nasa = {"method": "air1905-nasa", "primary": jet.primary, "secondary": jet.secondary}
    ours, theirs = jn.run(case), jn.run(case.updated({"sources": {"jet": nasa}}))
    assert [warning.code for warning in ours.warnings] == ["synthetic-database"]
    errors = [a.spl - b.spl for a, b in zip(ours.observers, theirs.observers, strict=True)]
    assert np.sqrt(np.mean(np.square(errors))) < 1  # about what a test rig repeats to


def test_the_command_says_that_the_table_is_synthetic():
    found = run_jn("build-coaxial-database", FOLDER / "synthetic.csv", "--json").json()
    assert [warning["code"] for warning in found["warning_details"]] == ["synthetic-database"]


def with_marks(*marks):
    columns = jn.read_table(FOLDER / "synthetic.csv").to_columns()
    columns["synthetic"] = [*marks, *[0] * (len(columns["point"]) - len(marks))]
    return jn.Table.from_columns(columns)


def test_one_synthetic_row_marks_its_point_and_none_marks_nothing():
    assert build_database(with_marks(0, 1)).points.numbers("synthetic").tolist() == [1] + [0] * 26
    assert "synthetic" not in build_database(with_marks()).points
    with pytest.raises(jn.InputError, match="'synthetic': write 1 if"):
        build_database(with_marks(2))


@pytest.mark.heavy
def test_the_script_makes_the_tables_that_are_shipped(tmp_path):
    pytest.importorskip("jnframework_air1905")
    script = runpy.run_path(str(Path(__file__).parents[1] / "tools" / "make_synthetic.py"))
    script["write_example"](tmp_path)
    for name in ("synthetic.csv", "synthetic/points.csv", "synthetic/spectra.csv"):
        made, shipped = jn.read_table(tmp_path / name), jn.read_table(FOLDER / name)
        assert (made.names, made.texts("point")) == (shipped.names, shipped.texts("point"))
        for column in made.names[1:]:
            assert made.numbers(column) == pytest.approx(shipped.numbers(column), abs=1e-3)
