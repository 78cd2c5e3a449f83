"""Behaviour of stone. Expected values are the method's formulae, evaluated separately."""

import numpy as np
import pytest

import jnframework as jn
from jnframework_stone import StoneJet

AIR = jn.Air(temperature=288.15)
A0 = float(AIR.sound_speed)
CORE = {"velocity": 420, "total_temperature": 800, "area": 0.35}
FAN = {"velocity": 300, "total_temperature": 340, "area": 1.0}
WIDE = 10 ** (np.arange(-20, 70) / 10)


def levels(keys=(), **scene):
    source = StoneJet.from_dict({"primary": CORE, "secondary": FAN} | dict(keys))
    emitted = jn.radiate(source, jn.Emission(air=AIR, **scene))
    return {name: jn.to_level(energy) for name, energy in emitted.items()}


def overall(level):
    return jn.decibels(jn.power_ratio(level).sum(axis=-1))


def warnings_of(keys, radius=100):
    source = {"method": "stone", "primary": CORE, "secondary": FAN, **keys}
    case = {"sources": {"jet": source}, "arc": {"radius": radius, "angles": [90]}}
    return " ".join(jn.run(jn.Case.from_dict(case)).warnings)


@pytest.mark.parametrize("flight_mach", [0, 0.3])
def test_overall_level_of_a_sonic_jet_of_ambient_density(flight_mach):
    jet = {"velocity": A0, "total_temperature": 1.2 * 288.15, "area": 1}
    scene = {"angle": 60, "airspeed": flight_mach * A0, "frequency": WIDE}
    found = levels({"primary": jet, "secondary": None}, **scene)["large_scale"]
    mach, eddy = np.sqrt(1 - flight_mach), 0.46 * (1 - flight_mach)
    expected = 140 + 10 * np.log10(mach**8 / (1 + 0.02 * mach**5))
    expected -= 20 * np.log10((1 + eddy / 2) ** 2 + 0.09 * eddy**2)
    assert overall(found) == pytest.approx(expected, abs=0.1)  # the table sums to 0.0 dB here


def test_flight_quietens_every_mixing_component_and_aft_is_loudest():
    scene = {"angle": [[30], [90], [150]], "frequency": WIDE}
    static, flying = levels(**scene), levels(airspeed=85, **scene)
    assert all((overall(flying[name]) < overall(static[name]))[1:].all() for name in static)
    assert (np.diff(overall(flying["large_scale"])) > 0).all()


def test_plug_noise_needs_a_tip_radius_and_scales_on_it():
    assert "plug_separation" not in levels()
    small, large = (levels({"plug_tip_radius": r})["plug_separation"] for r in (0.02, 0.2))
    assert large[:-10] == pytest.approx(small[10:])


def test_plug_noise_is_amplified_in_flight_but_not_shifted_twice():
    static, flying = (
        levels({"plug_tip_radius": 0.03}, angle=60, airspeed=speed)["plug_separation"]
        for speed in (0, 0.3 * A0)
    )
    assert flying - static == pytest.approx(-40 * np.log10(1 - 0.15))


def test_source_location_is_the_view_from_each_source():
    keys = {"plug_tip_radius": 0.03, "plug_diameter": 0.3, "secondary_outer_diameter": 1.6}
    placed = keys | {"source_location": True, "primary_extension": 1.0, "plug_length": 0.5}
    core, fan = (jn.Stream.from_dict(stream).expand(AIR) for stream in (CORE, FAN))
    merged = np.sqrt(4 * 1.35 / np.pi) / (core.pressure_ratio * fan.pressure_ratio) ** 0.25
    found = levels(placed, angle=90, distance=10)
    for name, position in {
        "large_scale": 1 + 7 * merged,
        "small_scale": 2 * 1.6,
        "transitional": 1 + 2 * (np.hypot(core.diameter, 0.3) - 0.3),
        "plug_separation": 1 + 0.5 + 4 * 0.03,
    }.items():
        seen = levels(keys, angle=np.degrees(np.arctan2(10, position)))[name]
        assert found[name] == pytest.approx(seen - 10 * np.log10(1 + position**2 / 100)), name


@pytest.mark.parametrize(
    ("keys", "name"),
    [({"plug_diameter": 0.5}, "transitional"), ({"secondary_outer_diameter": 2}, "small_scale")],
)
def test_a_wider_throat_lowers_the_peak_frequency(keys, name):
    assert levels(keys, frequency=WIDE)[name].argmax() < levels(frequency=WIDE)[name].argmax()


@pytest.mark.parametrize(
    "keys",
    [
        {"primary": CORE | {"velocity": 60}},
        {
            "primary": CORE | {"velocity": 100, "total_temperature": 288},
            "secondary": FAN | {"velocity": 900, "total_temperature": 1200},
        },
    ],
)
def test_an_inverted_profile_is_finite_and_reported(keys):
    located = keys | {"source_location": True}
    found = levels(located, angle=[[0], [90], [180]], distance=5, airspeed=70)
    assert all(np.isfinite(level).all() for level in found.values())
    assert "faster outer stream" in warnings_of(keys)


def test_warnings():
    assert not warnings_of({})
    assert "source_location = true" in warnings_of({}, radius=20)
    assert "no effect" in warnings_of({"primary_extension": 1})
    assert "arp876-shock" in warnings_of({"primary": CORE | {"velocity": 700}})


@pytest.mark.parametrize(
    ("keys", "airspeed", "message"),
    [
        ({"primary": CORE | {"velocity": 0}}, 0, "primary: .*at rest"),
        ({"secondary_outer_diameter": 1}, 0, "cannot hold"),
        ({"secondary": None, "secondary_outer_diameter": 2}, 0, "no secondary"),
    ],
)
def test_bad_input(keys, airspeed, message):
    with pytest.raises(jn.InputError, match=message):
        levels(keys, airspeed=airspeed)
