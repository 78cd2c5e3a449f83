"""Events in long logs. Each is a Gaussian in energy, whose exposure has a closed form."""

import numpy as np
import pytest

import jnframework as jn
from jnframework.testing import run_jn

BANDS = ["500", "630", "800", "1000"]


def flyover(time, at, peak, width=5.0):
    return jn.power_ratio(peak) * np.exp(-0.5 * ((time - at) / width) ** 2)


def exposure(peak, width=5.0):
    return peak + 10 * np.log10(width * np.sqrt(2 * np.pi))


@pytest.fixture
def rated(tmp_path):
    def one(time, energy, *flags, background=45.0):
        scatter = np.random.default_rng(0).normal(0, 1.5, len(time))
        level = jn.decibels(energy + jn.power_ratio(background + scatter))
        clock = (86100 + time.astype(int)) % 86400
        rows = [
            f"{t // 3600}:{t // 60 % 60:02}:{t % 60:02},-inf,-inf,-inf,{value:.2f}"
            for t, value in zip(clock, level, strict=True)
        ]
        (tmp_path / "log.csv").write_text("\n".join([",".join(["Time", *BANDS]), *rows]))
        return run_jn("metrics", tmp_path / "log.csv", *flags)

    return one


TIME = np.arange(900.0)
THREE = flyover(TIME, 100, 85) + flyover(TIME, 140, 74) + flyover(TIME, 600, 66)


def test_each_flyover_gets_a_row(rated):
    events = rated(TIME, THREE, "--json").json()["events"]
    assert [event["label"] for event in events] == ["23:56:40", "23:57:20", "00:05:00 +1d"]
    # The background adds 0.1 dB to the faintest.
    expected = [exposure(peak) for peak in (85, 74, 66)]
    assert [event["metrics"]["sel"] for event in events] == pytest.approx(expected, abs=0.15)
    assert "00:05:00 +1d" in rated(TIME, THREE).stdout


def test_the_choice_of_events_can_be_changed(rated):
    loud = rated(TIME, THREE, "--json", "--threshold", 70).json()
    assert len(loud["events"]) == 2
    assert "Left out 1 below 70 dBA" in loud["understood"]
    assert "no event reaches 99" in rated(TIME, THREE, "--threshold", 99).stderr
    total = jn.decibels(THREE.sum() + 900 * jn.power_ratio(45.3))
    whole = rated(TIME, THREE, "--json", "--whole").json()["metrics"]
    assert whole["sel"] == pytest.approx(total, abs=0.02)


def test_a_lone_flyover_is_cut_from_its_background(rated):
    # The whole record would give 2 dB more.
    found = rated(TIME, flyover(TIME, 400, 66), "--json").json()
    assert found["metrics"]["sel"] == pytest.approx(exposure(66), abs=0.15)


@pytest.mark.parametrize(("second", "floor"), [(112, 0), (120, 70)])
def test_two_peaks_of_one_flyover_stay_together(rated, second, floor):
    energy = flyover(TIME, 100, 85, 2) + flyover(TIME, second, 84, 2) + flyover(TIME, 110, floor)
    found = rated(TIME, energy, "--json").json()
    assert found["metrics"]["sel"] == pytest.approx(jn.decibels(energy.sum()), abs=0.1)


def test_a_bang_is_no_event(rated):
    found = rated(TIME, THREE + jn.power_ratio(95) * (TIME == 400), "--json").json()
    assert len(found["events"]) == 3
    assert found["warning_details"][0]["code"] == "brief-peak"


def test_a_pause_parts_events_and_adds_no_energy(rated):
    kept = (TIME <= 600) | (TIME > 800)
    *_, last = rated(TIME[kept], THREE[kept], "--json").json()["events"]
    assert last["cut_short"] == {"sel": ["end"]}
    assert last["metrics"]["sel"] < exposure(66) - 2


def test_steady_noise_is_rated_whole(rated):
    found = rated(TIME, 0 * TIME, "--json").json()
    assert found["metrics"]["sel"] == pytest.approx(45.26 + 10 * np.log10(900), abs=0.15)
