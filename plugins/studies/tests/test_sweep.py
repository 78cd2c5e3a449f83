import csv
import json
import math
import subprocess
import sys
import time

import pytest

import jnframework as jn
from jnframework.testing import run_jn
from jnframework_studies import sweep

# 100 dB in one band at 1 m, so the level is 100 + gain + 10 lg count - 20 lg radius.
CASE = """\
bands = [1000, 1000]
[sources.a]
method = "tabulated"
distance = 1
table = { angle = [0, 180], 1000 = [100, 100] }
adjust = [{ method = "gain", level = 0 }]
[arc]
radius = 10
angles = [90]
[sweep]
"""
SLOW_PLUGIN = """\
import pathlib, time, attrs, jnframework as jn
@attrs.frozen(kw_only=True)
class Logged(jn.Adjustment):
    level: float = jn.parameter("dB", "Gain.")
    def gain(self, at):
        folder = pathlib.Path(__file__).parent
        while self.level == 4 and (folder / "hold").exists():
            time.sleep(0.05)
        with open(folder / "log", "a") as log:
            print(int(self.level), file=log)
        return jn.power_ratio(self.level)
@jn.hookimpl
def jn_adjustments():
    return {"logged": Logged}
"""


@pytest.fixture
def case_with(tmp_path):
    def write(section, head=""):
        (tmp_path / "case.toml").write_text(head + CASE + section)
        return tmp_path / "case.toml"

    return write


def levels(table):
    return [row["oaspl"] for row in table.rows]


def test_a_grid_runs_every_combination_and_records_failures(case_with, tmp_path):
    case = case_with('grid = { arc.radius = [10, "1 km"], "sources.a.count" = [1, 0, 10] }')
    outcome = run_jn("sweep", case, "-o", tmp_path / "t.csv")
    with (tmp_path / "t.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert [row["oaspl"] and round(float(row["oaspl"]), 6) for row in rows] == [
        80,
        "",
        90,
        40,
        "",
        50,
    ]
    assert "sources.a.count" in rows[1]["error"]
    assert (outcome.status, "point 2 failed" in outcome.stderr) == (0, True)
    assert not list(tmp_path.glob("*.journal"))


def test_a_table_gives_points_with_units_and_words(case_with, tmp_path):
    (tmp_path / "points.csv").write_text("arc.radius [km];title\n0,1;near\n1;far\n")
    table = sweep(jn.load_case(case_with('table = "points.csv"\nby_source = true')))
    assert levels(table) == pytest.approx([60, 60, 40, 40])
    assert [(row["title"], row["source"]) for row in table.rows[:2]] == [
        ("near", ""),
        ("near", "a"),
    ]


def test_a_grid_may_be_passed_in_python_and_the_table_goes_to_pandas(case_with):
    pandas = pytest.importorskip("pandas")
    table = sweep(jn.load_case(case_with("")), {"arc.radius": [10, 100]})
    assert pandas.DataFrame(table).equals(table.to_pandas())
    assert table.to_pandas()["oaspl"].tolist() == pytest.approx([80, 60])


def test_one_warning_stands_for_all_its_points_and_rows_are_short():
    jet = {"velocity": 400, "total_temperature": 600, "area": 0.5}
    keys = {"sources": {"j": {"method": "arp876-mixing", "jet": jet}}}
    case = jn.Case.from_dict(keys | {"arc": {"radius": 100, "angles": [90]}})
    grid = {"arc.angles": [[10], [90], [5], [12]]}  # the method starts at 20 degrees
    table = sweep(case, grid)
    single = {f"point {n}": jn.run(case.updated({"arc.angles": angles})).warnings
              for n, angles in enumerate(grid["arc.angles"], 1)}  # fmt: skip
    assert table.warnings == jn.merge_warnings(single)
    assert table.warnings[0].places == ("point 1", "point 3", "point 4")
    assert [row["warnings"] for row in table.rows[:2]] == ["range: sources.j", ""]


def test_a_hypercube_is_seeded_and_fills_every_stratum(case_with):
    case = jn.load_case(
        case_with('points = 10\nhypercube = { "sources.a.adjust[0].level" = [0, 10] }')
    )
    first, again, other = (levels(sweep(c)) for c in (case, case, case.updated({"sweep.seed": 1})))
    assert sorted(map(math.floor, first)) == list(range(80, 90))
    assert first == again != other


def test_processes_and_a_cluster_give_the_same_numbers(case_with, cluster):
    case = jn.load_case(
        case_with('grid = { "sources.a.adjust[0].level" = { low = 0, high = 44, count = 45 } }')
    )
    expected = pytest.approx([80 + gain for gain in range(45)])
    assert levels(sweep(case, workers=2)) == expected
    assert levels(sweep(case, scheduler=cluster.scheduler_address)) == expected


def test_a_dask_worker_killed_midway_changes_no_number(own_plugins, case_with, cluster, tmp_path):
    dying = SLOW_PLUGIN.replace("time.sleep(0.05)", '(folder / "hold").unlink(), os._exit(1)')
    (tmp_path / "dying.py").write_text(f"import os\n{dying}")
    (tmp_path / "hold").touch()
    file = case_with(
        'grid = { "sources.a.adjust[0].level" = [1, 2, 3, 4, 5, 6] }', 'plugins = ["dying.py"]\n'
    )
    file.write_text(file.read_text().replace('"gain"', '"logged"'))
    table = sweep(jn.load_case(file, allow_local_plugins=True), scheduler=cluster.scheduler_address)
    assert not (tmp_path / "hold").exists()
    assert levels(table) == pytest.approx([81, 82, 83, 84, 85, 86])
    cluster.wait_for_workers(2)


def test_through_certify_the_limits_follow_the_mass():
    vary = "certification.takeoff_mass=78000"
    rows = run_jn("sweep", "example:airliner", "--vary", vary, "--json").json()["rows"]
    # The limits of Annex 16 for a 78 t twin.
    assert [row["limit"] for row in rows] == pytest.approx([96.97, 91.80, 100.69], abs=0.02)
    assert rows[0]["cumulative_margin"] == pytest.approx(sum(r["limit"] - r["epnl"] for r in rows))


def test_a_killed_sweep_resumes_without_repeating_or_losing_a_point(
    own_plugins, case_with, tmp_path
):
    (tmp_path / "slow.py").write_text(SLOW_PLUGIN)
    (tmp_path / "hold").touch()
    case = case_with(
        'grid = { "sources.a.adjust[0].level" = [1, 2, 3, 4, 5, 6] }', 'plugins = ["slow.py"]\n'
    )
    case.write_text(case.read_text().replace('"gain"', '"logged"'))
    output, journal = tmp_path / "t.csv", tmp_path / "t.csv.journal"
    output.write_text("older")
    command = ["sweep", str(case), "-o", str(output), "--workers", "1", "--allow-local-plugins"]
    with subprocess.Popen([sys.executable, "-m", "jnframework", *command]) as running:
        deadline = time.monotonic() + 120
        while running.poll() is None and time.monotonic() < deadline:
            if journal.exists() and journal.read_text().count("\n") == 4:
                break
            time.sleep(0.05)
        running.kill()
    (tmp_path / "hold").unlink()
    assert output.read_text() == "older"
    with journal.open("a") as file:
        file.write(json.dumps([3, {"rows": []}])[:-3])  # a line torn by the kill

    assert "another case" in run_jn(*command, "--vary", "arc.radius=1,2").stderr
    resumed = run_jn(*command, "--json").json()
    assert resumed["resumed"] == 3
    assert [row["oaspl"] for row in resumed["rows"]] == pytest.approx([81, 82, 83, 84, 85, 86])
    assert (tmp_path / "log").read_text().split() == list("123456")


@pytest.mark.parametrize(
    ("section", "words"),
    [
        ("", "nothing is varied"),
        (
            "points = 200000\n" + "".join(f"hypercube.arc.k{i} = [0, 1]\n" for i in range(90)),
            "Split it",
        ),
        ('grid = { "arc.raduis" = [1, 2] }', "Did you mean 'radius'"),
        ('grid = { "arc.radius" = 5 }', "sweep.grid.arc.radius"),
        ('hypercube = { "arc.radius" = [5, 1] }', "lower value first"),
        (
            "".join(f"grid.{key} = {{ low = 0, high = 1, count = 9999 }}\n" for key in "ab"),
            "99,980,001 points",
        ),
    ],
)
def test_mistakes_exit_2(case_with, section, words):
    outcome = run_jn("sweep", case_with(section))
    assert outcome.status == 2
    assert words in outcome.stderr
