"""Under a cap of 2 GB, large input runs or is refused at once by a stated limit."""

import sys
from pathlib import Path

import pytest

import jnframework as jn
from throwaway import jn_process

pytestmark = [pytest.mark.heavy, pytest.mark.skipif(sys.platform != "linux", reason="ulimit -v")]
JET = {"method": "arp876-mixing", "jet": {"velocity": 400, "total_temperature": 600, "area": 0.5}}


def capped(*arguments):
    return jn_process(*arguments, limit="-v 2000000")


def assert_refused(done):
    assert (done.returncode, "past the limit" in done.stderr) == (2, True), done.stderr


def many(folder, sources, observers, seconds):
    keys = {
        "sources": {f"s{i}": JET for i in range(sources)},
        "flight": {"straight": {"start": [-3000, 0, 300], "speed": 80, "duration": seconds}},
        "observers": {f"o{i}": {"position": [0, i, 1.2]} for i in range(observers)},
    }
    jn.save_case(keys, folder / "case.toml")
    return folder / "case.toml"


def test_too_many_sources_at_too_many_observers(tmp_path):
    assert_refused(capped("run", many(tmp_path, 200, 100, 75)))


@pytest.mark.parametrize(("sources", "observers", "seconds"), [(200, 64, 75), (110, 1, 7200)])
def test_a_run_just_within_the_limit(tmp_path, sources, observers, seconds):
    done = capped("run", many(tmp_path, sources, observers, seconds), "--json")
    assert done.returncode == 0, done.stderr


def test_saving_is_limited_too(tmp_path):
    assert_refused(capped("run", many(tmp_path, 20, 100, 75), "--out", tmp_path / "out"))


def test_many_headings_over_short_rows(tmp_path):
    headings = ",".join(f"c{i}" for i in range(2000))
    (tmp_path / "wide.csv").write_text(f"{headings}\n" + "1,2\n" * 900_000)
    assert_refused(capped("metrics", tmp_path / "wide.csv"))


def test_a_table_just_within_the_limits(tmp_path):
    row = ",".join(["1234.5678901234"] * 12)
    (tmp_path / "long.csv").write_text(",".join("abcdefghijkl") + "\n" + f"{row}\n" * 999_000)
    assert "has no band columns" in capped("metrics", tmp_path / "long.csv").stderr


def test_a_stray_cell_in_an_open_document():
    assert_refused(capped("metrics", Path(__file__).parent / "workbooks/stray.ods"))
