"""Estimates against closed forms, and a track's case in the other commands."""

import json

import numpy as np
import pytest

import jnframework as jn

MASS, AREA, FULL = 70000, 125, 240e3


@pytest.fixture
def twin():
    """240 kN times the setting, at any speed and height."""
    pytest.importorskip("jnframework_certification")
    return {
        "engine": {"deck": {"thrust": [0, 1], "net_thrust": [0, FULL / 2]}, "count": 2},
        "certification": {
            "takeoff_mass": MASS,
            "wing_area": AREA,
            "takeoff": {"zero_lift_drag": 0.04, "induced_drag": 0.045, "v2": 72, "flap": 10},
            "approach": {
                "zero_lift_drag": 0.08, "induced_drag": 0.045, "gear_drag": 0.02, "vref": 68,
                "flap": 30,
            },
        },
    }  # fmt: skip


def steady_setting(flown, row, zero_lift_drag, rate, mass=MASS):
    speed, weight = np.hypot(80, rate), mass * jn.GRAVITY
    scale = 0.5 * flown.case.atmosphere.at(flown.z[row]).density * speed**2 * AREA
    drag = scale * zero_lift_drag + 0.045 * (weight * 80 / speed) ** 2 / scale
    return (drag + weight * rate / speed) / FULL


def test_thrust_in_a_climb_balances_drag_and_weight(saved, fly, departure, twin):
    file = saved("opensky", *departure)
    for mass in (MASS, 60000):
        flown = fly(file, twin | {"procedure": {"mass": mass}})
        assert flown.thrust[90] == pytest.approx(steady_setting(flown, 90, 0.04, 8, mass), rel=2e-3)
    assert (flown.gear[30], flown.gear[90], flown.flap[30]) == (1, 0, 10)
    assert flown.warnings["track-estimates"].values["mass"] == 60000
    heavy = fly(file, twin | {"procedure": {"mass": 160000}})
    assert {"track-beyond-thrust", "track-below-stall"} <= heavy.warnings.keys()
    assert heavy.thrust.max() == 1


def test_an_arrival_lowers_its_gear_and_flaps(saved, fly, twin):
    time = np.arange(200.0)
    file = saved("opensky", time, 80 * time - 16000, 0, 850 - 4 * time, 80, Gear=0)
    flown = fly(file, twin, gear_down_height=500)
    assert (flown.gear == (flown.z < 500)).all()
    assert flown.flap[[0, -1]].tolist() == [10, 30]
    assert flown.thrust[150] == pytest.approx(steady_setting(flown, 150, 0.1, -4), rel=2e-3)
    recorded = fly(file, twin, columns=["Gear"], gear_down_height=500)
    assert recorded.thrust[150] == pytest.approx(steady_setting(flown, 150, 0.08, -4), rel=2e-3)
    assert "gear" not in recorded.warnings["track-estimates"].values["estimated"]


def test_the_users_own_settings_replace_the_estimates(saved, fly, level, twin):
    file, own = saved("opensky", *level), twin | {"flight": {"columns": {"flap": 5}}}
    with pytest.raises(jn.InputError, match=r"flight.columns.flap: .*track.estimate"):
        fly(file, own)
    assert "track-estimates" not in fly(file, own, estimate=False).warnings


def test_the_track_is_cut_where_the_deck_ends(saved, fly, departure, twin):
    deck = {"thrust": [0, 1] * 2, "altitude": [0, 0, 500, 500], "net_thrust": [0, 120e3] * 2}
    flown = fly(saved("opensky", *departure), twin | {"engine": {"deck": deck, "count": 2}})
    assert 490 < flown.z.max() <= 500
    assert "track-beyond-deck" in flown.warnings


def test_observers_are_placed_in_the_runways_axes(keys):
    # A degree is 111,229 m northward here. With x to the west, north is on the right.
    keys["observers"]["below"] = {"latitude": 50.01, "longitude": 8, "height": 4}
    keys["track"] = {"origin": {"latitude": 50, "longitude": 8, "heading": 270, "elevation": 300}}
    case = jn.Case.from_dict(keys)
    assert case.observers["below"].position == pytest.approx((0, -1112.29, 4), abs=0.01)
    assert case.atmosphere.elevation == 300
    with pytest.raises(jn.InputError, match=r"observers.below.longitude: missing"):
        case.updated({"observers.below.longitude": None})
    with pytest.raises(jn.InputError, match=r"latitude: this needs a \[track\] section"):
        case.updated({"track": None})


def test_a_case_is_saved_as_written_and_can_change_its_flight(saved, fly, level, twin, tmp_path):
    case = fly(saved("opensky", *level), twin).case
    jn.save_case(case, tmp_path / "saved.toml")
    assert 'file = "track.csv"' in (text := (tmp_path / "saved.toml").read_text())
    assert "[flight" not in text
    for again in (jn.load_case(tmp_path / "saved.toml"), jn.Case.from_dict(case.to_dict())):
        assert again.to_dict() == case.to_dict()
    grounded = case.updated({"flight": None}).updated({"flight": None})
    assert grounded.flight is None
    assert case.updated({"flight.source_height": 3}).updated({"flight": None}).flight is None
    assert grounded.updated({"flight.procedure": "nadp1"}).flight.procedure == "nadp1"


@pytest.mark.heavy
def test_contours_lie_round_the_track_on_the_map(saved, fly, level, tmp_path):
    studies = pytest.importorskip("jnframework_studies")
    grid = {"x": [-5e3, 5e3], "y": [-5e3, 5e3], "shape": [21, 21], "metrics": ["lamax"]}
    origin = {"latitude": 50.005, "longitude": 8.01, "heading": 200}
    case = fly(
        saved("opensky", *level), {"footprint": grid | {"contours": [80]}}, origin=origin
    ).case
    studies.footprint(case).save(tmp_path)
    (feature,) = json.loads((tmp_path / "footprint.geojson").read_text())["features"]
    ring = np.array(feature["geometry"]["coordinates"][0][0])
    assert (ring[:, 1].min() + ring[:, 1].max()) / 2 == pytest.approx(50, abs=1e-3)
    assert ring[:, 0].min() < 7.98 < 8.02 < ring[:, 0].max()


@pytest.mark.heavy
def test_the_example_expands_and_certifies(tmp_path):
    pytest.importorskip("jnframework_studies")
    aircraft = pytest.importorskip("jnframework_aircraft")
    from jnframework_certification import reference_cases

    case = jn.load_case("example:track")
    assert case.flight.tables[0].numbers("slat")[[0, -1]].tolist() == [1, 0]
    assert case.value("sources.airframe.wing.leading_edge_deployed") == {"column": "slat"}
    expanded = jn.load_case(aircraft.expand(case, tmp_path)[0])
    assert jn.run(expanded)["village"].metrics == pytest.approx(jn.run(case)["village"].metrics)
    swept = case.updated({"sweep.through": "run"}).updated({"sweep.hypercube": None})
    assert swept.section("sweep").through == "run"
    plain = case.updated({"observers": None, "track": None, "atmosphere.elevation": 110})
    ours, theirs = (reference_cases(each)["flyover"] for each in (case, plain))
    assert ours.flight.path.position == pytest.approx(theirs.flight.path.position)
