"""Made-up files in real meters' layouts.

The right levels were worked out from the regulation's formulas without this program, and are
stated to hold within 0.15 dB.
"""

from pathlib import Path

import pytest

import jnframework as jn
from jnframework.testing import run_jn

FILES = Path(__file__).with_name("files")
RIGHT = {
    "weighted_headings.csv": {"epnl": 103.69},
    "weighted_row.txt": {"la": 95.76, "pnlt": 110.91},
    "tenth_second.csv": {"pnltm": 102.37, "epnl": 96.93},
    "meter_log.txt": {"sel": 98.85, "epnl": 104.16},
    "meter_log_blocks.txt": {"sel": 95.38, "epnl": 98.84},
    "meter_prefixed.csv": {"sel": 96.54, "epnl": 101.33},
    "meter_weighted_french.csv": {"sel": 99.94, "epnl": 103.81},
    "meter_khz.csv": {"la": 92.46, "pnlt": 108.45},
    "meter_stacked_header.csv": {"sel": 95.68, "epnl": 100.51},
    "park_monitor.csv": {"sel": 84.98, "epnl": 86.90},
    "spectral_class.csv": {"pnlt": 96.18},
    "bands_down.csv": {"la": 92.36, "pnlt": 107.46},
    "octaves.csv": {"oaspl": 94.29, "la": 90.13},
}
REFUSED = {
    "spreadsheet_days.csv": "the time step is 5.79e-06 s",
    "missing_band.csv": "row 12, column '1600': -999 marks a missing value",
    "pascals.csv": "the band is in 'Pa'",
}


def rated(name, *flags):
    return run_jn("metrics", FILES / name, *flags, "--json").json()


def assert_right(name):
    metrics = rated(name)["metrics"]
    assert {key: metrics[key] for key in RIGHT[name]} == pytest.approx(RIGHT[name], abs=0.15)


@pytest.fixture
def core_alone(monkeypatch):
    names = jn.Registry.names
    monkeypatch.setattr(jn.Registry, "names", lambda r, k: [] if k == "readers" else names(r, k))


@pytest.mark.parametrize("name", RIGHT)
def test_a_file_is_read_as_saved(name):
    assert_right(name)


@pytest.mark.parametrize("name", REFUSED)
def test_a_file_is_refused_with_its_cause(name):
    outcome = run_jn("metrics", FILES / name)
    assert outcome.status == 2
    assert REFUSED[name] in outcome.stderr


def test_it_says_what_it_understood():
    assert "Took out the A-weighting" in run_jn("metrics", FILES / "weighted_row.txt").stdout
    assert "Averaged to 0.5 s" in rated("tenth_second.csv")["understood"]
    assert rated("meter_log.txt")["understood"] == (
        "Read LZeq thirds, 6.3 Hz to 20 kHz: 15 records of 1 s from 09:41:52."
    )
    assert "octave bands" in run_jn("metrics", FILES / "octaves.csv").stderr


def test_the_remedies_give_what_the_owners_meant(tmp_path):
    days = rated("spreadsheet_days.csv", "--interval", 0.5)["metrics"]
    assert days["epnl"] == pytest.approx(98.15, abs=0.15)
    text = (FILES / "spreadsheet_days.csv").read_text().replace("Time", "time [day]")
    (tmp_path / "days.csv").write_text(text)
    assert rated(tmp_path / "days.csv")["metrics"] == pytest.approx(days, abs=0.01)
    # The hole is in the loudest record, whose neighbours are 1.4 dB lower.
    holed = rated("missing_band.csv", "--skip-missing")
    assert holed["metrics"]["pnltm"] == pytest.approx(103.64 - 1.4, abs=0.15)
    assert holed["warning_details"][0]["code"] == "records-left-out"


def test_another_block_may_be_chosen():
    highest = rated("meter_log_blocks.txt", "--block", "lzfmax")
    assert highest["metrics"]["lamax"] > rated("meter_log_blocks.txt")["metrics"]["lamax"] + 1
    assert highest["warning_details"][0]["code"] == "not-leq"
    assert (
        "'LZFmin_dt'" in run_jn("metrics", FILES / "meter_log_blocks.txt", "--block", "peak").stderr
    )


@pytest.mark.parametrize("name", [*RIGHT, *REFUSED])
def test_the_core_alone_is_right_or_refuses(core_alone, name):
    if name == "tenth_second.csv":
        assert_right(name)
    else:
        outcome = run_jn("metrics", FILES / name)
        assert outcome.status == 2
        assert REFUSED.get(name, "./plugins/measurements") in outcome.stderr


@pytest.mark.parametrize("title", ["# Results LAeq_dt", "Levels in dB(A)", "Weighting: C"])
def test_the_core_alone_heeds_a_title(core_alone, tmp_path, title):
    (tmp_path / "a.csv").write_text(f"{title}\n500,630,800,1000\n70,71,72,73\n")
    assert "row 1: " in run_jn("metrics", tmp_path / "a.csv").stderr


def test_the_core_alone_tells_of_several_events(core_alone, tmp_path):
    rows = [[time, level] for time, level in enumerate([50, 80, 50, 50, 78, 50])]
    jn.write_table(tmp_path / "a.csv", ["time", "1000"], rows)
    assert rated(tmp_path / "a.csv")["warning_details"][0]["code"] == "several-events"
