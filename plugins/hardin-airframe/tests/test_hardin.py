"""Behaviour, from the form of the equations. Published levels are in contrib/validation."""

import attrs
import numpy as np
import pytest

import jnframework as jn
from jnframework.testing import assert_conforms, run_jn
from jnframework_hardin_airframe import HardinAirframe

JUMBO = HardinAirframe(mass=227e3, wing_area=511, wing_span=59.6, thickness_ratio=0.094)
AIR = jn.Air(temperature=288.15)
EXAMPLE = "example:hardin-flyover"


def spectrum(source=JUMBO, **changes):
    at = {"airspeed": 80, "air": AIR, "frequency": jn.Bands(0, 60).centres} | changes
    return source.emit(jn.Emission(**at))["airframe"]


def gain(source=JUMBO, **changes):
    return jn.decibels(spectrum(source, **changes).sum() / spectrum().sum())


def test_it_conforms():
    assert_conforms("hardin-airframe")


@pytest.mark.parametrize(
    ("key", "exponent"),
    [("mass", 0.6), ("wing_area", 3.03), ("wing_span", 0.63 - 2 * 3.03), ("thickness_ratio", 0)],
)
def test_the_overall_level_is_a_power_law(key, exponent):
    doubled = attrs.evolve(JUMBO, **{key: 2 * getattr(JUMBO, key)})
    assert gain(doubled) == pytest.approx(10 * np.log10(2**exponent), abs=0.01)


def test_it_is_an_amplified_lift_dipole_about_the_flight_path():
    ahead = 10 * np.log10(0.75 / (1 - 40 / AIR.sound_speed) ** 4)
    assert gain(angle=60) == pytest.approx(ahead)
    assert gain(angle=70, angle_of_attack=10) == pytest.approx(ahead)
    assert gain(azimuth=60) == pytest.approx(10 * np.log10(0.25))


def test_the_peak_is_at_a_strouhal_number_of_1_3_on_thickness():
    peak = 1.3 * 80 / (0.094 * 511 / 59.6)
    assert spectrum(frequency=peak * np.array([0.99, 1, 1.01])).argmax() == 1


def test_it_is_silent_at_rest():
    assert not spectrum(airspeed=0).any()


def test_every_result_says_that_it_is_a_reconstruction():
    done = run_jn("run", EXAMPLE)
    assert "a reconstruction; to predict, use fink-airframe" in done.stderr
    (warning,) = jn.run(jn.load_case(EXAMPLE)).warnings
    assert warning.code == "hardin-reconstruction"


def test_a_fast_delta_wing_is_out_of_range():
    changes = {"sources.airframe.wing_span": 15, "flight.straight.speed": 120}
    warnings = jn.run(jn.load_case(EXAMPLE).updated(changes)).warnings
    assert {w.subject for w in warnings if w.code == "range"} == {"aspect ratio", "airspeed"}


def test_a_thickness_in_per_cent_is_refused():
    with pytest.raises(jn.InputError, match="thickness_ratio"):
        attrs.evolve(JUMBO, thickness_ratio=12)


def test_compare_sets_it_beside_finks_method_from_either_side():
    pytest.importorskip("jnframework_airframe")
    compare = pytest.importorskip("jnframework_compare").compare
    hardin = jn.load_case(EXAMPLE)
    wing = {"method": "fink-airframe", "wing": {"area": 123, "span": 31}}
    fink = hardin.updated({"sources": {"airframe": wing}})
    lacking = {"mass": 66000, "thickness_ratio": 0.12}
    for found in (compare(hardin), compare(fink, options=lacking)):
        assert not found.failures
        for name, case in (("hardin-airframe", hardin), ("fink-airframe", fink)):
            assert found.levels(name)["below"] == jn.run(case)["below"].metrics
