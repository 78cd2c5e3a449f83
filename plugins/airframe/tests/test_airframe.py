"""Behaviour of the airframe source. Expected values follow from the form of the equations."""

import attrs
import numpy as np
import pytest

import jnframework as jn
from jnframework.testing import run_jn
from jnframework_airframe import FinkAirframe, Flap, Gear, Tail, Wing, edge_noise, flap_noise

SEA_LEVEL = jn.Air(temperature=288.15)
ALL_BANDS = jn.Bands(0, 53).centres
TWIN = FinkAirframe.samples()[0]
both_variants = pytest.mark.parametrize("variant", ["fink", "anopp"])


def flying(**changes):
    return jn.Emission(**{"angle": 70, "azimuth": 30, "airspeed": 80, "air": SEA_LEVEL, **changes})


AT = flying()
WIDE = flying(frequency=ALL_BANDS)


def levels(source, at=AT):
    return {name: jn.to_level(energy) for name, energy in source.emit(at).items()}


def wing(variant="anopp", **options):
    return levels(FinkAirframe(variant=variant, wing=Wing(area=125, span=35, **options)))


def gear(variant="anopp", at=AT, **options):
    leg = Gear(**{"legs": 1, "wheels": 2, "diameter": 1.0, **options})
    return levels(FinkAirframe(variant=variant, main_gear=leg), at)["main_gear"]


def near(expected, tolerance=0.01):
    return pytest.approx(expected, abs=tolerance)


@both_variants
def test_an_unclean_wing_and_a_leading_edge_flap_each_add_8_db_once(variant):
    plain = wing(variant)["wing"]
    assert wing(variant, clean=False)["wing"] == near(plain + 8)
    assert wing(variant, leading_edge="flap")["wing"] == near(plain + 8)
    assert wing(variant, leading_edge="flap", clean=False)["wing"] == near(plain + 8)


@pytest.mark.parametrize(("variant", "rise"), [("fink", 8), ("anopp", 0)])
def test_slats_raise_the_wing_only_in_finks_form(variant, rise):
    assert wing(variant, leading_edge="slat")["wing"] == near(wing(variant)["wing"] + rise)


@both_variants
@pytest.mark.parametrize("device", ["slat", "flap"])
def test_a_stowed_device_leaves_a_plain_wing(variant, device):
    stowed = wing(variant, leading_edge=device, leading_edge_deployed=False)
    assert stowed["wing"] == near(wing(variant)["wing"])
    assert np.all(stowed.get("slat", -np.inf) == -np.inf)


def test_the_delta_spectrum_is_broader_with_the_same_sum():
    plain, delta = (edge_noise(WIDE, area=125, span=35, delta=d) for d in (False, True))
    assert jn.decibels(delta.sum() / plain.sum()) == near(0, 0.05)
    assert delta.max() < plain.max()
    assert delta[40] > plain[40]


@pytest.mark.parametrize(("slots", "overall"), [(1, 106.1), (2, 106.1), (3, 108.1)])
def test_finks_flap_spectra_sum_to_their_overall_levels(slots, overall):
    at = flying(frequency=ALL_BANDS, angle=0, azimuth=0, airspeed=100 * 1852 / 3600)
    energy = flap_noise(at, area=1, span=2, slots=slots, deflection=90, variant="fink")
    assert jn.to_level(energy.sum()) == near(overall, 0.1)


@both_variants
@pytest.mark.parametrize("wheels", [1, 2, 4])
def test_gear_of_twice_the_size_is_three_bands_lower_and_6_db_louder(variant, wheels):
    octave = 10**0.3
    small = gear(variant, wheels=wheels, diameter=0.6, strut_length=1.5)
    large = gear(variant, wheels=wheels, diameter=0.6 * octave, strut_length=1.5 * octave)
    assert large[:-3] == near(small[3:] + 6)


@both_variants
def test_struts_are_heard_only_to_the_side(variant):
    below = flying(azimuth=0)
    assert gear(variant, below, strut_length=5) == near(gear(variant, below))
    assert gear(variant, strut_length=5)[0] > gear(variant)[0] + 0.1
    assert gear(variant, strut_length=2.94) == near(gear(variant))


def test_legs_and_wheels_add_as_energy():
    assert gear(legs=2) == near(gear() + 3.01)
    assert gear(wheels=1, strut_length=0) == near(gear(strut_length=0) - 3.01)
    assert gear(wheels=6, strut_length=0) == near(gear(wheels=4, strut_length=0) + 1.76)


@both_variants
def test_edges_go_as_speed_to_the_fifth_and_the_rest_as_the_sixth(variant):
    source = attrs.evolve(TWIN, variant=variant, convective_amplification=False)
    slow, fast = (source.emit(flying(frequency=ALL_BANDS, airspeed=speed)) for speed in (40, 80))
    for name in slow:
        # The boundary layer thins as speed to the 0.2.
        exponent = 6 if name == "flap" or "gear" in name else 4.8
        assert jn.decibels(fast[name].sum() / slow[name].sum()) == near(3.01 * exponent, 0.05)


def test_the_two_forms_scale_alike_with_the_air():
    def gap(air):
        at = flying(angle=90, air=air)
        fink, anopp = levels(attrs.evolve(TWIN, variant="fink"), at), levels(TWIN, at)
        return np.array([fink[name] - anopp[name] for name in fink])

    assert gap(jn.Air(temperature=240, pressure=6e4)) == near(gap(SEA_LEVEL))


@pytest.mark.parametrize(("variant", "default"), [("fink", False), ("anopp", True)])
def test_convective_amplification_can_be_switched(variant, default):
    result = {
        switch: levels(attrs.evolve(TWIN, variant=variant, convective_amplification=switch))
        for switch in (None, False, True)
    }
    gain = -40 * np.log10(1 - 80 / 340.294 * np.cos(np.radians(70)))
    for name in result[None]:
        assert result[True][name] == near(result[False][name] + gain)
        assert result[None][name] == near(result[default][name])


def test_angles_run_from_the_flight_direction():
    pitched = flying(angle=20, azimuth=80, flight_angle=70, flight_azimuth=30)
    for name, expected in levels(TWIN).items():
        assert levels(TWIN, pitched)[name] == near(expected)


@both_variants
def test_an_airframe_at_rest_is_silent(variant):
    at = flying(frequency=ALL_BANDS, airspeed=0)
    assert not np.any(list(attrs.evolve(TWIN, variant=variant).emit(at).values()))


def test_the_fin_is_silent_below_and_counts_in_the_total_to_the_side():
    source = FinkAirframe(vertical_tail=Tail(area=22, span=6))
    arc = jn.Arc(radius=100, angles=(90, 90, 90), azimuth=(0, 90, 270), airspeed=80)
    below, left, right = jn.run(jn.Case(sources={"fin": source}, arc=arc)).observers
    assert below.metrics["oaspl"] is None
    assert left.spl == near(left.sources["fin"].components["vertical_tail"].spl)
    assert left.spl == near(right.spl)


def test_gear_flaps_and_slats_follow_the_flight_table(tmp_path):
    (tmp_path / "path.csv").write_text(
        "time,x,z,out,flap\n0,-1600,120,1,30\n19,-80,120,1,30\n21,80,120,0,0\n40,1600,120,0,0\n"
    )
    (tmp_path / "case.toml").write_text("""
        flight.tables = ["path.csv"]
        observers.below.position = [0, 0, 1.2]
        [sources.frame]
        method = "fink-airframe"
        wing = {area=125, span=35, leading_edge="slat", leading_edge_deployed={column="out"}}
        flap = {area=21, span=24, slots=2, deflection={column="flap"}}
        main_gear = {legs=2, wheels=2, diameter=1.15, down={column="out"}}
    """)
    heard = jn.run(jn.load_case(tmp_path / "case.toml"))["below"]
    components = heard.sources["frame"].components
    for name in ("slat", "flap", "main_gear"):
        assert components[name].mean_square[heard.emission_time < 19].all()
        assert not components[name].mean_square[heard.emission_time > 21].any()
    assert components["wing"].mean_square.all()


def test_leaving_the_range_warns_once_for_each_quantity():
    def warnings(source, airspeed):
        arc = jn.Arc(radius=100, angles=(0, 90, 180), airspeed=airspeed)
        return jn.run(jn.Case(sources={"frame": source}, arc=arc)).warnings

    assert not warnings(TWIN, 80)
    beyond = FinkAirframe(
        flap=Flap(area=21, span=24, slots=2, deflection=60),
        main_gear=Gear(legs=2, wheels=6, diameter=1.3),
    )
    speed, deflection, wheels = warnings(beyond, 200)
    assert "airspeed" in speed
    assert "flap deflection" in deflection
    assert "6 wheels" in wheels


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        ("", "no part"),
        ("wing = {area=0, span=30}", "wing.area"),
        ("wing = {area=90, span=30, leading_edge_deployed=false}", "no device"),
        ("flap = {area=9, span=9, slots=4, deflection=10}", "flap.slots"),
        ("nose_gear = {legs=1, wheels=2}", "nose_gear.diameter"),
    ],
)
def test_bad_input_is_named(tmp_path, keys, named):
    case = tmp_path / "case.toml"
    case.write_text(f'arc = {{radius=9, angles=[9]}}\n[sources.a]\nmethod="fink-airframe"\n{keys}')
    outcome = run_jn("run", case)
    assert outcome.status == 2
    assert named in outcome.stderr


def test_flaps_slats_and_gear_follow_the_columns_of_a_flight():
    path = {"time": [0, 10, 20], "x": [0, 800, 1600], "y": [0] * 3, "z": [300] * 3}
    columns = {"flap": [15, 0, 0], "slat": [1, 0, 0], "gear": [1, 0, 0]}
    slats = {"leading_edge": "slat", "leading_edge_deployed": {"column": "slat"}}
    airframe = {
        "method": "fink-airframe",
        "wing": {"area": 125, "span": 35, **slats},
        "flap": {"area": 21, "span": 24, "slots": 2, "deflection": {"column": "flap"}},
        "main_gear": {"legs": 2, "wheels": 2, "diameter": 1.1, "down": {"column": "gear"}},
    }
    case = jn.Case.from_dict(
        {
            "sources": {"airframe": airframe},
            "flight": {"tables": [path | columns]},
            "observers": {"below": {"position": [800, 0, 1.2]}},
        }
    )
    assert jn.run(case).observers[0].metrics["epnl"] > 0
    at = jn.Emission(time=np.array([[5.0], [15.0]]), airspeed=80)
    parts = jn.radiate(case.sources_at(at.time)["airframe"], at)
    for name in ("flap", "slat", "main_gear"):
        assert parts[name][0].all()
        assert not parts[name][1].any()
    assert parts["wing"].all()
