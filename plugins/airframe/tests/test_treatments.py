"""The options of FAA-RD-77-29, chapter 6. Expected values are its figures, or closed forms."""

import attrs
import numpy as np
import pytest

import jnframework as jn
from jnframework_airframe import FinkAirframe

TWIN = FinkAirframe.samples()[0]
both_variants = pytest.mark.parametrize("variant", ["fink", "anopp"])


def changed(source, part, **keys):
    return attrs.evolve(source, **{part: attrs.evolve(getattr(source, part), **keys)})


def reductions(part, keys, variant="anopp", **conditions):
    at = jn.Emission(**{"angle": 70, "azimuth": 30, "airspeed": 80} | conditions)
    plain = attrs.evolve(TWIN, variant=variant)
    before, after = plain.emit(at), changed(plain, part, **keys).emit(at)
    return {name: jn.decibels(before[name] / after[name]) for name in before}


@both_variants
@pytest.mark.parametrize("part", ["wing", "horizontal_tail", "vertical_tail"])
@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"trailing_edge_sweep": 60}, 6.02),
        ({"sawtooth_angle": 60}, 3.01),
        ({"trailing_edge_sweep": 45, "sawtooth_angle": 60}, 6.02),
    ],
)
def test_the_shape_of_an_edge_quietens_that_surface_alone(variant, part, keys, expected):
    found = reductions(part, keys, variant)
    assert found.pop(part) == pytest.approx(expected, abs=0.005)
    assert {name for name in found if found[name].any()} == ({"slat"} if part == "wing" else set())


def test_the_wings_edge_does_not_quieten_the_slats_own():
    # Far under the peak each spectrum goes as x⁴, and far over it as x⁻², with x scaled by 0.219.
    own = np.array([0.219**4, 0.219**-2])
    found = reductions("wing", {"trailing_edge_sweep": 60}, frequency=[0.01, 1e7])["slat"]
    assert found == pytest.approx(10 * np.log10((1 + own) / (0.25 + own)), abs=0.001)


@both_variants
@pytest.mark.parametrize(("airspeed", "onset"), [(60, 1000), (80, 1000), (125, 1250)])
def test_porous_flaps_gain_6_db_from_the_frequencies_of_the_tests(variant, airspeed, onset):
    frequency = onset * np.array([0.1, 0.5, 0.5**0.5, 1, 8])
    found = reductions(
        "flap", {"porous_leading_edge": True}, variant, airspeed=airspeed, frequency=frequency
    )
    assert found.pop("flap") == pytest.approx([0, 0, 3, 6, 6], abs=1e-9)
    assert not np.any(list(found.values()))


@pytest.mark.parametrize(
    ("part", "keys", "airspeed", "codes"),
    [
        ("wing", {"trailing_edge_sweep": 45}, 130, []),
        ("wing", {"trailing_edge_sweep": 50}, 80, ["range"]),
        ("vertical_tail", {"sawtooth_angle": 60}, 80, ["sawtooth-edge"]),
        ("wing", {"sawtooth_angle": 70}, 80, ["range", "sawtooth-edge"]),
        ("flap", {"porous_leading_edge": True}, 80, ["porous-flap"]),
        ("flap", {"porous_leading_edge": True}, 130, ["range", "porous-flap"]),
    ],
)
def test_estimates_and_their_limits_warn(part, keys, airspeed, codes):
    arc = jn.Arc(radius=100, angles=[70], airspeed=airspeed)
    result = jn.run(jn.Case(sources={"airframe": changed(TWIN, part, **keys)}, arc=arc))
    assert [warning.code for warning in result.warnings] == codes
