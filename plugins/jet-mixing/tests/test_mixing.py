"""Expected values are cells of ARP876D's tables, or closed forms of its equations."""

import attrs
import numpy as np
import pytest

import jnframework as jn
from jnframework_jet_mixing import (
    Arp876Mixing,
    StaticJetSource,
    flight_factor,
    flight_frequency,
    static_spectrum,
)

AIR = jn.Air(temperature=288.15)
SOUND = float(AIR.sound_speed)
HOT = {"velocity": 500, "total_temperature": 800, "area": 0.3}


def level(log_strouhal=0.0, angle=90, log_velocity=0.0, heating=2.0, density_ratio=1.0):
    """The band level of a jet of unit area, at which equation 2 leaves only the tables."""
    stream = jn.Stream(
        velocity=SOUND * 10**log_velocity,
        total_temperature=heating * AIR.temperature,
        density=density_ratio * AIR.density,
        area=1,
    )
    jet = stream.expand(AIR)
    frequency = 10.0 ** np.asarray(log_strouhal) * jet.velocity / jet.diameter
    return jn.to_level(static_spectrum(frequency, angle, jet, AIR))


def on_arc(jet=HOT, *, arc=(), top=(), **options):
    keys = {
        "sources": {"jet": {"method": "arp876-mixing", "jet": jet, **options}},
        "arc": {"radius": 1, "angles": [90], **dict(arc)},
        **dict(top),
    }
    return jn.run(jn.Case.from_dict(keys))


def test_a_band_is_the_sum_of_two_printed_cells():
    assert level(-0.3, log_velocity=-0.4) == pytest.approx(109.5 - 10.99)


def test_levels_are_linear_in_decibels_between_cells():
    shape = (-11.84 - 11.42 - 10.99 - 11.00) / 4
    assert level(-0.25, log_velocity=-0.375, heating=1.5) == pytest.approx(111.35 + shape)


def test_spectra_are_blended_in_velocity_and_held_beyond_their_columns():
    def tilt(log_velocity):  # at 130 degrees the Strouhal factor is 1 for these jets
        low, high = level([-1, 1], 130, log_velocity, heating=3)
        return high - low

    assert tilt(0.1375) == pytest.approx((tilt(0.125) + tilt(0.15)) / 2)
    assert tilt(0.15) != pytest.approx(tilt(0.125), abs=0.1)
    assert tilt(-0.2) == pytest.approx(tilt(0.125))


@pytest.mark.parametrize(("log_velocity", "exponent"), [(-0.5, -0.9), (0, 0.77), (0.3, 2)])
def test_density_enters_by_table_5_1(log_velocity, exponent):
    light, heavy = (level(0, 90, log_velocity, 3, ratio) for ratio in (0.1, 1))
    assert heavy - light == pytest.approx(10 * exponent)


def test_tables_are_continued_in_velocity_and_strouhal_number_and_held_in_angle():
    assert level(log_velocity=-0.5) - level(log_velocity=-0.4) == pytest.approx(2 * (109.5 - 113.2))
    assert level(2.6) - level(1.6) == pytest.approx(10 * (25.95 - 27.31))
    assert level(-2.6) - level(-1.6) == pytest.approx(10 * (27.91 - 30.09))
    assert level(angle=[0, 180]) == pytest.approx(level(angle=[20, 160]))
    fast = [level(log_velocity=v, heating=6) for v in (0.35, 0.4, 0.45)]
    assert fast[2] - fast[1] == pytest.approx(fast[1] - fast[0])


def test_every_spectrum_sums_to_its_overall_level():
    # Table 5.2 at its slowest; equation 3 holds to 0.1 dB for the printed spectra.
    for angle, overall in ((20, 106.6), (120, 112.3), (140, 114.0), (160, 114.9)):
        for heating in (1, 2, 2.5, 3, 3.5):
            bands = level(np.linspace(-1.6, 1.6, 33), angle, -0.4, heating)
            assert jn.decibels(jn.power_ratio(bands).sum()) == pytest.approx(overall, abs=0.1)


def test_twice_the_ambient_pressure_adds_six_decibels():
    low, high = (on_arc(top={"atmosphere": {"pressure": p}}).observers[0].spl for p in (5e4, 1e5))
    assert high - low == pytest.approx(20 * np.log10(2))


@pytest.mark.parametrize(
    ("angle", "edition", "exponent"),
    [(50, "arp876d", 0), (120, "nasa", 4.7), (150, "arp876d", 7.6), (135, "nasa", 7.75)],
)
def test_flight_factor_is_equation_5(angle, edition, exponent):
    at = jn.Emission(air=AIR, angle=angle, airspeed=0.3 * SOUND, angle_of_attack=10)
    expected = (1.17 / 1.47) ** exponent / (1 - 0.3 * np.cos(np.radians(angle - 10)))
    assert flight_factor(1.47 * SOUND, at, exponent=edition) == pytest.approx(expected)


def test_flight_bases_the_strouhal_number_on_relative_velocity():
    at = jn.Emission(airspeed=100)
    assert flight_frequency(500, at) == pytest.approx(1.25 * at.frequency)
    one_band = 500 * (1 - 10**-0.1)  # at 90 degrees m is 1, which then takes off 1 dB
    static, flying = (on_arc(arc={"airspeed": v}).observers[0].spl for v in (0, one_band))
    assert flying[:-1] == pytest.approx(static[1:] - 1)


def test_the_doppler_step_leaves_it_alone():
    arc = {"angles": [30], "airspeed": 90}
    shifted = on_arc(arc=arc, top={"propagation": {"steps": ["doppler", "spreading"]}})
    assert shifted.observers[0].spl == pytest.approx(on_arc(arc=arc).observers[0].spl)


def test_a_velocity_coefficient_scales_equation_1():
    ideal = np.sqrt(7 * 287.053 * 800 * (1 - 2.5 ** (-2 / 7)))
    nozzle = {"total_temperature": 800, "area": 0.3}
    lossy = on_arc({"pressure_ratio": 2.5, **nozzle}, velocity_coefficient=0.95).observers[0]
    assert lossy.spl == pytest.approx(on_arc({"velocity": 0.95 * ideal, **nozzle}).observers[0].spl)
    with pytest.raises(jn.InputError, match=r"velocity_coefficient.*velocity is given"):
        on_arc(velocity_coefficient=0.95)


def test_a_jet_that_is_shut_off_is_silent():
    result = on_arc({**HOT, "velocity": 0})
    assert result.observers[0].metrics["oaspl"] is None
    assert not result.warnings


def test_a_jet_no_faster_than_the_aircraft_falls_silent_with_a_warning():
    path = {"time": [0, 10, 20], "x": [0, 1000, 2000], "y": [0] * 3, "z": [300] * 3}
    jet = {**HOT, "velocity": {"column": "vj"}}
    keys = {
        "sources": {"jet": {"method": "arp876-mixing", "jet": jet}},
        "flight": {"tables": [{**path, "vj": [400, 150, 50]}]},
        "observers": {"below": {"position": [1000, 0, 1.2]}},
    }
    result = jn.run(jn.Case.from_dict(keys))
    assert [w.where for w in result.warnings if w.code == "slow-jet"] == ["sources.jet"]


def test_the_flight_functions_refuse_a_slow_jet_unless_told_not_to():
    at = jn.Emission(airspeed=100)
    with pytest.raises(jn.InputError, match=r"core: .*no faster"):
        flight_factor(90, at, key="core")
    assert flight_factor(90, at, refuse=False) == 0


@pytest.mark.parametrize(
    ("jet", "arc", "warning"),
    [
        ({"velocity": 100}, {}, "jet velocity over"),
        ({"total_temperature": 1200}, {}, "total temperature"),
        ({}, {"angles": [5, 170]}, "angle from the inlet"),
        ({"velocity": 300}, {"angles": [150], "airspeed": 80}, "flight effect aft"),
        ({"area": 1e-7}, {}, "Strouhal"),
    ],
)
def test_leaving_a_range_warns_once(jet, arc, warning):
    (message,) = on_arc(HOT | jet, arc=arc).warnings
    assert warning in message


def test_a_large_engine_in_flight_gives_no_warning():
    assert not on_arc(HOT | {"area": 3}, arc={"angles": [20, 160], "airspeed": 80}).warnings


@attrs.frozen(kw_only=True)
class Borrower(StaticJetSource):
    def emit(self, at):
        self.check_flight(at)
        jet = jn.Stream(**HOT).expand(at.air)
        static = static_spectrum(flight_frequency(jet.velocity, at), at.angle, jet, at.air)
        return {"mixing": static * flight_factor(jet.velocity, at)}


def test_a_static_method_refuses_flight_and_names_the_option():
    assert jn.radiate(Borrower(), jn.Emission())["mixing"].all()
    with pytest.raises(jn.InputError, match='flight_correction = "arp876"'):
        jn.radiate(Borrower(), jn.Emission(airspeed=1))


def test_the_borrowed_correction_acts_as_the_standards_own_and_says_whose_it_is():
    centres = jn.Bands().centres
    at = jn.Emission(frequency=1.2 * centres, received_frequency=centres, angle=150, airspeed=80)
    borrower = Borrower(flight_correction="arp876")
    own = jn.radiate(Arp876Mixing(jet=HOT), at)["mixing"]
    assert jn.radiate(borrower, at)["mixing"] == pytest.approx(own)
    assert "our extension" in next(borrower.notes(at))
    assert not list(borrower.notes(jn.Emission()))
