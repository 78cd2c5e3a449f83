"""Layouts, clocks, and files that do not say enough."""

import numpy as np
import pytest

from jnframework import InputError, run

# Of the pass in the fixture `level`, worked out from ARP876 and Annex 16 without this code.
EPNL, TOLERANCE = 96.91, 0.15


@pytest.mark.parametrize(
    ("layout", "step"), [("website", 6), ("opensky", 10), ("traffic", 1), ("plain", 30)]
)
def test_each_layout_gives_the_level_of_the_steady_pass(saved, fly, level, layout, step):
    flown = fly(saved(layout, *(column[::step] for column in level)))
    assert run(flown.case)["below"].metrics["epnl"] == pytest.approx(EPNL, abs=TOLERANCE)
    assert flown.z == pytest.approx(304.8, abs=0.01)
    assert flown.x[[0, -1]] == pytest.approx([-2400, 2400], abs=1)
    assert "track-ground-assumed" in flown.warnings


@pytest.mark.parametrize(
    "written",
    [
        lambda s: f"{np.datetime64(s, 's')}".replace("T", " "),
        lambda s: f"{np.datetime64(s + 7200, 's')}+02:00",
        lambda s: f"{np.datetime64(s, 's')}"[11:],
        lambda s: f"0{5 + (s >= 1935792000)}/05/2031 " + f"{np.datetime64(s, 's')}"[11:],
        lambda s: 1000 * s,
    ],
)
def test_clock_times_run_across_midnight_in_either_order(saved, fly, level, written):
    clock = [written(1935792000 - 30 + second) for second in range(61)]
    for way in (1, -1):
        file = saved("plain", *(column[::way] for column in level), **{"time ": clock[::way]})
        file.write_text(file.read_text().replace("time,", "row,", 1))
        assert fly(file).airspeed == pytest.approx(80, abs=0.1)
        assert fly(file, start="23:59:50", end="00:00:20").x[[0, -1]] == pytest.approx(
            [-800, 1600], abs=1
        )


def test_an_altitude_without_a_unit_is_refused_until_it_has_one(saved, fly, level):
    file = saved("plain", *level, altitude_m=None, alt=1000)
    with pytest.raises(InputError, match=r"'alt' could be in feet or in metres.*unit = \"ft\""):
        fly(file)
    assert fly(file, altitude={"column": "alt", "unit": "ft"}).z == pytest.approx(304.8)


@pytest.mark.parametrize(
    ("heading", "value"), [("altitude_ft", 1000), ("Alt (ft)", 1000), ("baro_m", 304.8)]
)
def test_a_unit_in_the_heading_counts(saved, fly, level, heading, value):
    file = saved("plain", *level, altitude_m=None, **{heading: value})
    named = {"altitude": heading} if heading == "baro_m" else {}
    assert fly(file, **named).z == pytest.approx(304.8)


def test_a_speed_is_judged_by_the_path(saved, fly, level):
    flown = fly(saved("plain", *level, gs=158.0))  # knots, and a little above the path's
    assert flown.airspeed == pytest.approx(158 * 1852 / 3600)
    with pytest.raises(InputError, match=r"track.ground_speed.*0\.51 times as fast"):
        fly(saved("opensky", *level, velocity=155.5))


def test_a_bad_cell_is_named_and_a_missing_one_is_bridged(saved, fly, level):
    heights = ["304.8"] * 61
    heights[5:9] = "NULL", "", "NaN", "0"
    assert fly(saved("opensky", *level, geoaltitude=heights)).z == pytest.approx(304.8)
    heights[9] = "high"
    with pytest.raises(InputError, match=r"row 11, column 'geoaltitude': 'high' is not a number"):
        fly(saved("opensky", *level, geoaltitude=heights))


def test_one_of_several_aircraft_is_picked_by_name_or_time(saved, fly, level):
    both = np.repeat(level, 2, axis=1)
    both[2, 1::2], both[0, 1::2] = 900, both[0, 1::2] + 600
    file = saved("traffic", *both, icao24=["a1", "b2"] * 61, callsign=["ONE", "TWO"] * 61)
    with pytest.raises(InputError, match=r"2 flights(?s:.*)TWO \(b2\): 12:10:00 to 12:11:00"):
        fly(file)
    for key in ({"callsign": "two"}, {"icao24": "B2"}, {"start": "2031-05-06 12:05"}):
        assert fly(file, **key).y == pytest.approx(900, abs=1)
    with pytest.raises(InputError, match=r"no 'SIX'. Give one of: ONE, TWO"):
        fly(file, callsign="SIX")


def test_aircraft_that_are_mixed_without_names_are_refused(saved, fly, level):
    level[2][1::2] = 5000
    with pytest.raises(InputError, match=r"position leaps.*several aircraft"):
        fly(saved("plain", *level))


@pytest.mark.parametrize(
    ("track", "message"),
    [
        ({"origin": {"latitude": 8, "longitude": 50}}, r"km from here.*latitude 50\.0000"),
        ({"start": "13:00"}, r"track.start: .*12:00:00 to 2031-05-06 12:01:00"),
        ({"end": "noon"}, r"track.end: 'noon' is no time"),
        ({"time": "clock"}, r"no column 'clock'"),
        ({"ground_altitude": 1000}, r"reads 305 m, but the ground is taken to read 1000 m"),
        ({"columns": ["x"]}, r"track.columns: the flight has its own"),
    ],
)
def test_mistaken_keys_are_named(saved, fly, level, track, message):
    with pytest.raises(InputError, match=message):
        fly(saved("website", *level), **track)
