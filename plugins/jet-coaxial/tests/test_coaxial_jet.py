"""Behaviour of arp876-coaxial, against the standard's formulae, evaluated separately."""

import numpy as np
import pytest

import jnframework as jn
from jnframework_jet_coaxial import CoaxialJet

AIR = jn.Air(temperature=288.15)
A0, MIXED_VELOCITY, MIXED_DIAMETER = 340.294, 320.26, 1.3349
ENGINE = {
    "primary": {"velocity": 420, "total_temperature": 800, "area": 0.35},
    "secondary": {"velocity": 300, "total_temperature": 340, "area": 1.0},
}
APPROACH = {
    "primary": {"velocity": 120, "total_temperature": 680, "area": 0.25},
    "secondary": {"velocity": 145, "total_temperature": 295, "area": 1.5},
}
COMPACT = {"source_location": False, "near_field": False}


def levels(keys=(), **scene):
    source = CoaxialJet.from_dict(ENGINE | dict(keys))
    emitted = jn.radiate(source, jn.Emission(air=AIR, **scene))
    return {name: jn.to_level(energy) for name, energy in emitted.items()}


def change(keys, **scene):
    before, after = levels(COMPACT, **scene), levels(COMPACT | keys, **scene)
    return {name: after[name] - before[name] for name in before}


def assert_changes(found, **expected):
    for name, difference in found.items():
        assert difference == pytest.approx(expected.get(name, 0), abs=2e-3), name


def run(keys, **scene):
    source = {"method": "arp876-coaxial", **ENGINE, **keys}
    return jn.run(jn.Case.from_dict({"sources": {"jet": source}, **scene}))


def test_plug():
    assert_changes(
        change({"plug_diameter": 0.4}, angle=150),
        primary=0.1 * 420 / A0 * (10 - 15) * 0.4 / 0.66756,
        secondary=0.1 * 300 / A0 * (6 - 15) * 0.4 / MIXED_DIAMETER,
        mixed=0.1 * 420 * MIXED_VELOCITY / A0**2 * (9 - 15) * 0.4 / MIXED_DIAMETER,
    )


def test_wing_raises_the_secondary_by_up_to_its_cap():
    wing = {"chord": 5, "fan_exit": 1, "gap": 0.5}
    expected = 0.5 * 16 / (5 * MIXED_DIAMETER) * np.exp(-0.5 / MIXED_DIAMETER) * 0.9**2
    assert_changes(change({"wing": wing}, angle=150), secondary=expected)
    assert_changes(change({"wing": wing | {"chord": 30}}, angle=150), secondary=2.5)


def test_angle_of_attack_raises_the_mixed_jet():
    found = change({"angle_of_attack_effect": False}, angle=150, airspeed=85, angle_of_attack=8)
    assert_changes(found, mixed=-0.5 * 8 * 85 / A0 * 0.9**2)


def test_ground_proximity_lowers_the_mixed_jet():
    height = 2.5 * MIXED_DIAMETER
    frequency = np.array([1, 1.5]) * A0 / height
    found = change({"ground_proximity": True}, angle=135, height=height, frequency=frequency)
    assert_changes(found, mixed=-5 * MIXED_VELOCITY / A0 * np.array([2 / 2, 1 / 2.5]))


def test_excitation():
    # A duct ratio of 0.36 makes EXD 1, and this speed puts the shaft's Strouhal number at 0.4.
    keys = {"fan_speed": 0.4 * MIXED_VELOCITY / MIXED_DIAMETER, "fan_duct_length_ratio": 0.36}
    found = change(keys, angle=70, frequency=[0.8 * MIXED_VELOCITY / MIXED_DIAMETER])
    idle = np.exp(-0.4 - 6.25)
    assert_changes(
        found,
        primary=5 - 5 * idle,
        secondary=2 * A0 / 300 * (1 / 0.6 - 1 / (1 - 0.4 * idle)),
        mixed=5 * A0 / MIXED_VELOCITY,
    )


def test_a_compact_source_is_the_distant_limit():
    assert not CoaxialJet.from_dict(ENGINE | COMPACT).depends_on_distance
    near, far = levels(COMPACT, angle=130, distance=3), levels(angle=130, distance=1e7)
    assert_changes({name: far[name] - near[name] for name in far})


@pytest.mark.parametrize("keys", [COMPACT, {}])
def test_geometric_coordinates_match_the_emission_ones_they_stand_for(keys):
    # Sound emitted at 90° drifts M r downstream. So far away, the sources lie at the nozzle.
    mach, path = 85 / A0, 1e7
    tunnel = levels(
        keys | {"arc_coordinates": "geometric"},
        angle=90 + np.degrees(np.arctan(mach)),
        distance=path * np.hypot(1, mach),
        airspeed=85,
        wind_tunnel=True,
    )
    for name, emitted in levels(keys, angle=90, distance=path, airspeed=85).items():
        assert tunnel[name] == pytest.approx(emitted + 10 * np.log10(1 + mach**2), abs=2e-3)


def test_geometric_coordinates_are_not_applied_to_a_flight():
    assert_changes(change({"arc_coordinates": "geometric"}, angle=120, airspeed=85))


def test_angles_beyond_the_limits_are_held():
    for level in levels(COMPACT, angle=[[0], [60], [160], [180]]).values():
        assert level[[0, 3]] == pytest.approx(level[[1, 2]])


@pytest.mark.parametrize("keys", [ENGINE, APPROACH])
def test_finite_on_the_axis_and_inside_the_jet(keys):
    distance = np.geomspace(1e-3, 1e3, 25)[:, None, None]
    found = levels(keys, angle=[[0], [179.9], [180]], distance=distance, airspeed=73)
    assert all(np.isfinite(level).all() for level in found.values())
    warnings = run(keys, arc={"radius": 8, "angles": [180]}).warnings
    assert any("microphone is in the jet" in warning for warning in warnings)


def test_an_engine_within_range_gives_no_warning():
    assert not run({}, arc={"radius": 100, "angles": [60, 160], "airspeed": 85}).warnings


def test_an_approach_says_that_the_bypass_jet_is_the_faster():
    result = run(APPROACH, arc={"radius": 120, "angles": [90], "airspeed": 73})
    assert any("bypass jet is the faster" in warning for warning in result.warnings)


def test_a_spectrum_that_would_open_upward_is_held_flat_and_reported():
    no_shear = APPROACH | {"primary": APPROACH["primary"] | {"velocity": (145 * 6 + 73) / 7}}
    assert np.ptp(levels(no_shear | COMPACT, angle=160, airspeed=73)["primary"]) < 1e-9
    result = run(no_shear, arc={"radius": 120, "angles": [160], "airspeed": 73})
    assert any("curvature of the primary" in warning for warning in result.warnings)


def test_a_jet_no_faster_than_the_aircraft_is_named_in_a_warning():
    flight = {"straight": {"start": [-500, 0, 120], "speed": 130, "duration": 8}}
    result = run(APPROACH, flight=flight, observers={"under": {"position": [0, 0, 1.2]}})
    assert [w.subject for w in result.warnings if w.code == "slow-jet"] == ["primary jet"]


@pytest.mark.parametrize(("last_speed", "importance"), [(130, "major"), (70, "minor")])
def test_a_jet_that_is_silent_for_only_part_of_a_flight_is_a_minor_matter(last_speed, importance):
    flight = {"time": [0, 4, 8], "x": [0, 520, 520 + 4 * last_speed], "z": 120}
    result = run(APPROACH, flight=flight, observers={"under": {"position": [500, 0, 1.2]}})
    assert [w.importance for w in result.warnings if w.code == "slow-jet"] == [importance]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"ground_proximity": True}, "arc.height"),
        ({"wing": {"chord": 3, "fan_exit": 4, "gap": 1}}, "trailing edge"),
        ({"secondary": ENGINE["secondary"] | {"velocity": 0.3}}, "too slow"),
    ],
)
def test_bad_input(keys, message):
    with pytest.raises(jn.InputError, match=message):
        levels(keys)
