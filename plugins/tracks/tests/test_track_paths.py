"""Dirty rows, the ground, and what follows from the path. Expected values are those put in."""

import numpy as np
import pytest

from jnframework import GRAVITY, InputError

STEP = 7.62  # m: 25 ft


@pytest.mark.parametrize(("layout", "tolerance"), [("opensky", 0.1), ("plain", 2.0)])
def test_stale_jittered_and_wild_rows_never_turn_into_speed(saved, fly, level, layout, tolerance):
    _, x, y, altitude, _ = level
    x += 80 * np.random.default_rng(0).uniform(-0.35, 0.35, len(x))
    x[3::5] = x[2:-1:5]
    y[20:22], altitude[41] = 3000, 11000
    flown = fly(saved(layout, *level))
    assert flown.airspeed == pytest.approx(80, abs=tolerance)
    assert np.abs([flown.y, flown.z - 304.8, flown.bank]).max() < 0.5
    assert flown.warnings["track-rows-dropped"].values == {"stale": 12, "wild": 3}
    assert ("track-speed-from-path" in flown.warnings) == (layout == "plain")


def test_a_position_is_put_at_the_time_it_was_heard(saved, fly, level):
    time, x, *rest = level
    flown = fly(saved("opensky", time + 9, x, *rest, lastposupdate=1935835200 + time))
    assert flown.warnings["track-read"].values["start"] == 1935835200


def test_a_speed_that_sticks_gives_way_to_the_path(saved, fly, level):
    level[4][20:26] = 0
    assert fly(saved("opensky", *level)).airspeed == pytest.approx(80, abs=0.1)


def test_a_last_altitude_of_zero_at_speed_is_no_landing(saved, fly, level):
    time, x, y, altitude, _ = level
    altitude[-1] = 0
    assert fly(saved("website", time, 2 * x, y, altitude, 160)).z == pytest.approx(304.8)


def test_a_gap_is_bridged_and_reported(saved, fly, level):
    flown = fly(saved("opensky", *np.delete(level, np.s_[5:55], axis=1)))
    assert flown.x == pytest.approx(level[1], abs=1)
    assert flown.warnings["track-gap"].values["seconds"] == 51


@pytest.mark.parametrize("left", [1, -1])
def test_bank_follows_the_turn(saved, fly, left):
    time = np.arange(0.0, 200, 5)
    turned = 80 * time / 2500
    x, y = 2500 * np.sin(turned), left * 2500 * (1 - np.cos(turned))
    flown = fly(saved("opensky", time, x, y, 600, 80))
    bank = -left * np.degrees(np.arctan(80**2 / (GRAVITY * 2500)))
    assert flown.bank[20:-20] == pytest.approx(bank, abs=0.2)
    assert np.hypot(flown.x, flown.y - left * 2500)[20:-20] == pytest.approx(2500, abs=2)


def test_wind_parts_airspeed_from_ground_speed(saved, fly, level):
    file = saved("opensky", *level, tas=150, N1=np.linspace(80, 92, 61))
    for direction, airspeed in ((90, 90), (270, 70), (0, np.hypot(80, 10))):
        flown = fly(file, wind={"speed": 10, "direction": direction})
        assert flown.airspeed == pytest.approx(airspeed, abs=0.05)
    flown = fly(file, airspeed={"column": "tas", "unit": "kt"}, columns=["N1"])
    assert flown.airspeed == pytest.approx(150 * 1852 / 3600)
    assert flown.N1[30] == pytest.approx(86)


@pytest.mark.parametrize("arriving", [False, True])
@pytest.mark.parametrize("on_ground", ["zero", "offset", "empty", "left over"])
@pytest.mark.parametrize("runway", [-60, 250])
def test_the_ground_is_found_whatever_the_altitude_reads_there(
    saved, fly, departure, on_ground, runway, arriving
):
    time, x, y, z, speed = departure
    altitude = STEP * np.round((z + runway) / STEP)
    reads = {"zero": 0, "offset": runway, "empty": np.nan, "left over": 1600}[on_ground]
    flag = {"onground": z == 0} if on_ground in ("empty", "left over") else {}
    altitude[z == 0] = reads
    flown = fly(saved("opensky", -time if arriving else time, x, y, altitude, speed, **flag))
    assert flown.z == pytest.approx(np.interp(flown.x, x, z), abs=STEP)
    assert np.abs(flown.y).max() < 2  # no taxiing
    if not arriving:
        assert (flown.x[0], flown.airspeed[0]) == pytest.approx((0, 0), abs=5)
        assert flown.case.flight.path.roll_start is not None


def test_gate_to_gate_keeps_the_end_that_is_at_the_origin(saved, fly, departure):
    out = np.array(departure)
    cruise = np.arange(160.0, 1200, 30)
    between = np.array([cruise, 80 * cruise - 1600, 0 * cruise, 800 + 0 * cruise, 80 + 0 * cruise])
    back = out[:, ::-1] * [[-1], [-1], [1], [1], [1]] + [[1340], [104000], [0], [0], [0]]
    file = saved("website", *np.hstack([out, between, back]))
    near, far = fly(file), fly(file, origin={"latitude": 49.991, "longitude": 9.45})
    assert (near.z[0], near.z[-1], far.z[0], far.z[-1]) == pytest.approx((0, 800, 800, 0), abs=5)
    assert 27e3 < near.x[-1] <= 30e3
    distant = {"observers": {"town": {"position": [29e3, 0, 1.2]}}}
    assert "track-radius" in fly(file, distant).warnings


def test_a_turnaround_is_two_flights(saved, fly, departure):
    out = np.array(departure)
    back = out[:, ::-1] * [[-1], [-1], [1], [1], [1]] - [[200], [0], [0], [0], [0]]
    file = saved("website", *np.hstack([back, out]))
    with pytest.raises(InputError, match=r"2 flights.* with start and end"):
        fly(file)
    assert fly(file, end="11:59").z[-1] == 0


def test_pressure_altitude_is_corrected_for_the_day(saved, fly, level):
    # The standard atmosphere has 100129 Pa at 100 m. Height grows with absolute temperature.
    air = {"atmosphere": {"pressure": 100129, "temperature": 1.05 * 287.5}}
    flown = fly(saved("website", *level), air)
    assert flown.z == pytest.approx(1.05 * 204.8, abs=0.1)
    assert "track-ground-assumed" not in flown.warnings
    assert fly(saved("opensky", *level), air, ground_altitude=50).z == pytest.approx(254.8)


def test_doubts_about_the_runway_are_reported(saved, fly, departure):
    time, x, y, z, speed = departure
    assert "track-elevation" in fly(saved("opensky", time, x, y, z + 1600, speed)).warnings
    sunk = np.maximum(z - 200, 0)
    assert "track-early-ground" in fly(saved("website", time, x, y, sunk, speed)).warnings
    late = saved("website", *np.array(departure)[:, 110:])
    assert "track-lacks-runway" in fly(late).warnings
