import math

import pytest

from jnframework import load_case, run, save_case
from jnframework_certification import certify


def test_sizes_follow_the_stated_rules(twin):
    expected = {
        "engine.count": 2,
        "sources.airframe.flap.area": 0.16 * 123,
        "sources.airframe.main_gear.wheels": 2,
        "certification.takeoff.induced_drag": 123 / (0.8 * math.pi * 35**2),
        "certification.landing_mass": 78000 * (0.86 - 0.15 * math.log10(78 / 70)),
    }
    assert {key: twin.value(key) for key in expected} == pytest.approx(expected)


def test_a_written_key_wins_and_its_neighbours_are_still_estimated(twin):
    own = twin.updated({"sources.fan.vanes": 41, "certification.approach.flap": 25})
    own = own.updated({"aircraft.engine.fan_blades": 18, "aircraft.wing_area": 130})
    assert (own.value("sources.fan.vanes"), own.value("sources.fan.blades")) == (41, 18)
    assert own.value("certification.approach.flap") == own.value("npd.approach.columns.flap") == 25
    assert own.value("certification.wing_area") == 130


def test_a_speed_takes_the_place_of_the_maximum_lift(twin):
    approach = twin.updated({"certification.approach.vref": 70}).section("certification").approach
    assert (approach.vref, approach.max_lift) == (70, None)


@pytest.mark.parametrize(
    "method", [pytest.param("stone", marks=pytest.mark.heavy), "arp876-mixing"]
)
def test_another_jet_method_is_given_the_engines_streams(twin, method):
    found = certify(twin.updated({"sources.jet.method": method}))
    # Any jet method puts this engine within some decibels of the certified 90 to 95 of its class.
    assert 80 < found.points["lateral"].sources["jet"] < 100
    assert "intervals-changed" in [warning.code for warning in found.warnings]


def test_a_source_can_be_added_or_removed(twin):
    table = {"angle": [0, 180], "1000": [100, 100], "1250": [100, 100]}
    extra = {"method": "tabulated", "table": table, "distance": 1}
    own = twin.updated({"sources.pump": extra, "sources.turbine": None})
    assert set(own.sources) == {"jet", "fan", "combustor", "airframe", "pump"}


def test_a_liner_of_ones_own_replaces_the_usual_one(twin):
    liner = {"method": "liner", "peak_attenuation": 7, "peak_frequency": 2000}
    adjust = twin.updated({"sources.fan.adjust": [liner]}).sources["fan"].adjust
    assert [each.peak_attenuation for each in adjust if hasattr(each, "width")] == [7]


def test_a_deck_of_ones_own_replaces_the_cycle(twin):
    columns = twin.engine.deck.to_columns()
    flow = next(name for name in columns if name.startswith("core_flow"))
    own = twin.updated({"engine.deck": columns | {flow: [50.0] * len(columns[flow])}})
    assert own.engine.model is None
    assert set(own.engine.deck.numbers("core_flow")) == {50}


def test_a_new_bypass_ratio_sizes_the_engine_again(twin):
    large = twin.updated({"aircraft.engine.bypass_ratio": 9})
    assert large.value("sources.fan.diameter") > 1.1 * twin.value("sources.fan.diameter")
    jets = [case.engine.deck.numbers("bypass_velocity").max() for case in (large, twin)]
    assert jets[0] < jets[1]


def test_a_saved_case_holds_no_estimate(twin, tmp_path):
    save_case(twin, tmp_path / "twin.toml")
    assert "[sources" not in (tmp_path / "twin.toml").read_text()
    assert load_case(tmp_path / "twin.toml").sources == twin.sources


@pytest.mark.parametrize("changes", [{}, {"aircraft.mounting": "fuselage"}])
def test_filling_twice_changes_nothing(twin, changes):
    aircraft = twin.updated(changes).section("aircraft")
    once = aircraft.fill({})
    assert aircraft.fill(once) == once


def methods_on_the_fan(case):
    return [type(each).__name__ for each in case.sources["fan"].adjust]


def test_the_wing_shields_the_inlets_of_rear_engines_only(twin):
    assert "WingShielding" not in methods_on_the_fan(twin)
    rear = twin.updated({"aircraft.mounting": "fuselage", "aircraft.calibration": "none"})
    (_, wing) = rear.sources["fan"].adjust
    (root, _, below), (leading, half_span, _), (trailing, _, _), _ = wing.corners
    assert (root + leading - trailing) * half_span == pytest.approx(123)  # two trapezia
    assert (half_span, below < 0, wing.components) == (17.5, True, ("inlet*",))

    own = {"method": "wing-shielding", "corners": [[9, 0, -1], [2, 9, -1], [1, 9, -1], [3, 0, -1]]}
    changed = rear.updated({"sources.fan.adjust": [own]})
    assert methods_on_the_fan(changed) == ["WingShielding", "Liner"]


@pytest.mark.parametrize("part", ["inlet", "discharge"])
def test_one_end_of_the_fan_can_be_heard_alone(twin, part):
    layout = {"aircraft.mounting": "fuselage", "aircraft.engine.exhaust": "mixed"}
    flown = {"flight.procedure": "reference-approach", "observers.a.position": [-2000, 0, 1.2]}
    heard = run(twin.updated(layout | flown | {"sources.fan.part": part}))["a"]
    assert all(name.startswith(part) for name in heard.sources["fan"].components)


def test_a_layout_that_was_assumed_is_said(twin):
    sizes = {"takeoff_mass": 12000, "wing_area": 35, "wing_span": 16, "engine.thrust": 20e3}
    keys = sizes | {"engine.bypass_ratio": 3, "engine.pressure_ratio": 16}
    small = twin.updated({f"aircraft.{key}": value for key, value in keys.items()})
    assert small.value("propagation.air5662.mounting") == "fuselage"
    assert 'mounting = "fuselage" and exhaust = "mixed"' in small.value("certification.remarks")[-1]
    told = small.updated({"aircraft.mounting": "wing", "aircraft.engine.exhaust": "separate"})
    assert told.engine.model.exhaust == "separate"
    assert "Assumed" not in told.value("certification.remarks")[-1]


def test_npd_approach_rows_are_flown_at_the_approach_speed(twin, assessed):
    flown = assessed.points["approach"].case.flight.tables[0].numbers("airspeed")
    assert twin.value("npd.approach.speed") == pytest.approx(flown[-1], rel=0.01)
    own = twin.updated({"certification.approach.vref": "130 kt"})
    assert own.value("npd.approach.speed") == pytest.approx(140 * 1852 / 3600)
