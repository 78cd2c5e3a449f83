"""Decks, missions and tracks in the layouts of real ones; every file is made up.

The expected levels were worked out from the published equations, without the product, to 0.15 dB.
"""

from itertools import product
from pathlib import Path

import numpy as np
import pytest

import jnframework as jn
from throwaway import Flat, level_flight, on_arc

FILES = Path(__file__).with_name("users_files")
DRAWING = Flat(level=jn.Deck("level"))


def loaded(name):
    return jn.load_case(FILES / f"{name}.toml")


def level_of(case, metric="epnl"):
    return jn.run(case).observers[0].metrics[metric]


def doubts(case):
    return [warning.code for warning in jn.run(case).warnings if warning.importance == "input"]


def amended(tmp_path, name, old, new):
    for file in FILES.glob(f"{name}*"):
        (tmp_path / file.name).write_text(file.read_text("utf-8").replace(old, new), "utf-8")
    return jn.load_case(tmp_path / f"{name}.toml")


@pytest.mark.parametrize(
    ("name", "epnl"),
    [
        ("thrust_lb", 94.19),
        ("unit_in_name", 96.91),
        ("nautical_miles", 96.91),
        ("deck_roles", 101.09),
        ("deck_envelope", 101.09),
        ("deck_thousands", 101.09),
        ("mission", 98.96),
        ("late_columns", 97.00),
    ],
)
def test_a_file_is_read_as_saved(name, epnl):
    case = loaded(name)
    assert level_of(case) == pytest.approx(epnl, abs=0.15)
    assert not doubts(case)


def test_angles_may_run_across_the_page():
    assert level_of(loaded("angles_across"), "oaspl") == pytest.approx(90.55, abs=0.15)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("track_stale", r"rows 5, 10, .* Give airspeed"),
        ("deck_axis_names", 'engine.altitude = "z" and engine.mach = "M_0"'),
        ("thrust_bare", "this is in lbf, but the setting .* has no unit"),
        ("track_degrees", r"stands still, since degrees \('lon' and 'lat'\) are not distances"),
        ("track_website", r"use a \[track\] section"),
    ],
)
def test_a_file_that_cannot_be_trusted_is_refused_with_the_remedy(name, message):
    with pytest.raises(jn.InputError, match=message):
        loaded(name)


@pytest.mark.parametrize(
    ("name", "old", "new", "epnl"),
    [
        ("deck_axis_names", "[engine]", '[engine]\nmach = "M_0"\naltitude = "z"', 101.79),
        ("thrust_bare", "thrust,", "thrust [lbf],", 95.47),
        ("track_stale", "[flight]", "[flight]\nairspeed = 80", 75.75),
        ("nautical_miles", "nm", "NM", 96.91),
    ],
)
def test_the_remedy_gives_the_level_that_was_meant(tmp_path, name, old, new, epnl):
    assert level_of(amended(tmp_path, name, old, new)) == pytest.approx(epnl, abs=0.15)


def test_jitter_does_not_turn_into_speed():
    case = loaded("track_jitter")
    assert level_of(case) == pytest.approx(75.75, abs=0.5)
    assert doubts(case) == ["jittered-positions"]


@pytest.mark.parametrize(
    ("name", "words"), [("speed_against_path", "no wind explains"), ("map_grid", "5,224 km")]
)
def test_a_likely_slip_is_warned_of(name, words):
    assert any(words in w for w in jn.run(loaded(name)).warnings if w.importance == "input")


def test_a_repeated_time_must_agree_in_every_column_that_is_used():
    rows = {"time": [0, 50, 50, 100], "x": [-4000, 0, 0, 4000], "z": [300] * 4}
    rows["level"] = [120, 120, 110, 110]
    assert level_of(level_flight(flight={"tables": [rows]})) == pytest.approx(
        level_of(level_flight())
    )
    with pytest.raises(jn.InputError, match="this time is there twice, with 120"):
        level_flight(flight={"tables": [rows]}, sources={"a": Flat(level=jn.Column("level"))})


@pytest.mark.parametrize(
    ("heading", "setting"),
    [("thrust [lbf]", "80 %"), ("thrust [%]", "5000 lbf"), ("thrust [rpm]", "20 kN")],
)
def test_unlike_kinds_of_thrust_are_never_matched(heading, setting):
    engine = {"deck": {heading: [0, 30000], "level": [100, 120]}}
    with pytest.raises(jn.InputError, match="Give the same kind"):
        on_arc(DRAWING, engine=engine, arc={"radius": 1, "angles": [90], "thrust": setting})


def test_an_axis_under_any_name_is_not_merged_into_one_curve():
    point, thrust = np.array(list(product([1, 2, 3], [0.3, 0.5, 0.7, 0.9]))).T
    deck = {"case": point, "thrust": thrust + point / 100, "level": 100 + 20 * thrust - point**2}
    with pytest.raises(jn.InputError, match="for each value of 'case'"):
        jn.Engine(deck=deck)


@pytest.mark.parametrize(
    ("name", "unit", "size"),
    [("speed_kts", "m/s", 1852 / 3600), ("flow_lbm_s", "kg/s", 0.45359237), ("p kPa", "Pa", 1000)],
)
def test_a_unit_that_ends_a_name_counts_for_any_quantity(name, unit, size):
    assert jn.Table.from_columns({name: [2.0]}).numbers(name, unit) == pytest.approx(2 * size)


def test_a_subscript_is_not_taken_for_a_unit():
    table = jn.Table.from_columns({"length_in": [2.0], "length_out": [3.0]})
    assert table.numbers("length_in", "m") == [2]
