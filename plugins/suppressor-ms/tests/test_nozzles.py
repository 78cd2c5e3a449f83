"""Options, limits and refusals of the source. GE's printed cases are in contrib/validation."""

import numpy as np
import pytest

import jnframework as jn
from jnframework_suppressor_ms import GeMs, shock_spectrum

JET = {"pressure_ratio": 3.0, "total_temperature": 900, "area": 0.22}
CORE = {"pressure_ratio": 1.5, "total_temperature": 800, "area": 0.1}
BUNDLE = {"number": 37, "area_ratio": 3.3, "rows": 3}
RING = {"number": 36, "area_ratio": 2}
WIDTHS = {"passage_tip_width": 0.047, "passage_root_width": 0.033, "chute_tip_width": 0.047}
SHROUD = {"area_ratio": 1.1, "length_ratio": 2}
CONICAL = {"jet": JET}
TUBES = {"jet": JET, "tubes": BUNDLE}
CHUTES = {"jet": JET, "chutes": RING, "plug_diameter": 0.76}
DUAL = {"primary": CORE, "secondary": JET, "chutes": RING, "plug_diameter": 0.6}
FLYING = {"flight_correction": "arp876"}


def conditions(keys):
    return GeMs.from_dict(keys).conditions(jn.Emission(air=jn.Air(temperature=288.15)))


def assert_same(one, other, atol=1e-4):
    assert list(one) == list(other)
    for name in one:
        np.testing.assert_allclose(one[name], other[name], atol=atol)


def lined(resistance):
    table = {"frequency": [10, 2e4], "resistance": [resistance] * 2, "reactance": [0, 0]}
    return TUBES | {"ejector": SHROUD | {"liner": {"impedance": table}}}


def test_velocity_and_pressure_ratio_describe_the_same_jet(levels):
    jet = {"velocity": conditions(TUBES)["jet velocity [m/s]"], "total_temperature": 900}
    assert_same(levels(TUBES), levels(TUBES | {"jet": jet | {"area": 0.22}}))


def test_a_streams_own_gamma_gives_the_cores_velocity_or_is_reported_unused(stand):
    jet = JET | {"gamma": 1.3}
    expected = jn.Stream(**jet).expand(jn.Air()).velocity
    found = conditions({"jet": jet, "gas": "stream"})["jet velocity [m/s]"]
    assert found == pytest.approx(expected, rel=1e-4)  # GE's gas constant has four digits
    assert "gamma is not used" in jn.run(stand({"jet": jet})).warnings[0]


def test_a_velocity_that_only_the_streams_own_gamma_allows_is_refused(levels):
    jet = {"velocity": 1040, "total_temperature": 520, "area": 0.2, "gamma": 1.1}
    with pytest.raises(jn.InputError, match=r"jet\.velocity: .* cannot expand"):
        levels({"jet": jet})


def test_a_fast_jets_noise_goes_as_its_density_squared(levels):
    thin, dense = (levels({"jet": JET | {"density": rho}})["mixing"] for rho in (0.4, 0.8))
    np.testing.assert_allclose(dense - thin, 20 * np.log10(2))


def test_halving_the_ambient_pressure_takes_6_db_off_every_component(levels):
    high = levels(TUBES, air=jn.Air(temperature=288.15, pressure=101325 / 2))
    assert_same(levels(TUBES), {name: spl + 20 * np.log10(2) for name, spl in high.items()})


def test_radial_passages_are_the_default(levels):
    outer = np.hypot(0.38, np.sqrt(0.44 / np.pi))
    tip, root = np.pi * outer / 36, np.pi * 0.38 / 36
    widths = dict(zip(WIDTHS, (tip, root, tip), strict=True))
    assert_same(levels(CHUTES), levels(CHUTES | {"chutes": RING | widths}))


def test_an_ejector_may_be_given_in_metres(levels):
    metres = {"diameter": np.sqrt(4 / np.pi * 0.22 * 3.3 * 1.1), "length": np.sqrt(3.52 / np.pi)}
    assert_same(levels(TUBES | {"ejector": SHROUD}), levels(TUBES | {"ejector": metres}))


def test_an_ejector_quietens_the_elements_and_leaves_the_merged_jet(levels):
    bare, hard, soft = (levels(k, 140) for k in (TUBES, TUBES | {"ejector": SHROUD}, lined(1)))
    np.testing.assert_array_equal(bare["merged"], soft["merged"])
    for name in ("premerged", "element_shock"):
        assert (hard[name] < bare[name])[:20].all()
        assert (soft[name] < hard[name]).all()


def test_a_reflecting_liner_earns_only_the_ray_that_never_leaves(levels):
    gain = (
        levels(lined(0), 140)["premerged"] - levels(TUBES | {"ejector": SHROUD}, 140)["premerged"]
    )
    fan = np.sin(np.radians(75)) - np.sin(np.radians(5))
    # GE's source weights sum to 1 within 0.01 dB.
    np.testing.assert_allclose(gain, 0.6 * jn.decibels(fan / 1.052), atol=0.01)


def test_canting_tubes_apart_delays_merging_and_so_adds_premerged_noise(levels):
    straight, canted, clear = (
        levels(TUBES | {"tubes": BUNDLE | {"cant": cant}})["premerged"] for cant in (0, 5, 20)
    )
    assert straight[5] < canted[5] < clear[5]


@pytest.mark.parametrize("nozzle", [CHUTES, DUAL])
def test_canting_chutes_narrows_the_merged_jet(nozzle):
    canted = nozzle | {"chutes": RING | {"cant": 10}}
    assert conditions(canted)["merged area [m^2]"] < conditions(nozzle)["merged area [m^2]"]


def test_shock_noise_starts_at_a_pressure_ratio_of_1_9(levels):
    below, above = (levels({"jet": JET | {"pressure_ratio": p}})["shock"] for p in (1.89, 1.9))
    assert np.isneginf(below).all()
    assert np.isfinite(above).all()


def test_the_plain_shock_function_is_the_conical_nozzles(levels):
    air, frequency = jn.Air(temperature=288.15), jn.Bands().labels
    jet = jn.Stream(**JET).expand(air)
    expected = levels(CONICAL | {"gas": "stream"})["shock"]
    plain, tiny, huge = (shock_spectrum(frequency, 90, jet, air, d) for d in (None, 1e-9, 1e3))
    np.testing.assert_allclose(jn.to_level(plain), expected, atol=0.01)  # gas constants differ
    # Tiny cells all radiate in phase, with a correlation of 0.72; huge ones are incoherent.
    in_phase = 1 + sum((8 - apart) * 0.72 ** (apart**2) for apart in range(1, 8)) / 4
    np.testing.assert_allclose(tiny / huge, in_phase)


@pytest.mark.parametrize("base_jet", ["1975", "arp876d"])
@pytest.mark.parametrize("off", [{"velocity": 0}, {"pressure_ratio": 1}])
def test_a_nozzle_that_is_shut_off_is_silent(levels, off, base_jet):
    jet = {"total_temperature": 288.15, "area": 0.22, **off}
    found = levels(lined(1) | {"jet": jet, "base_jet": base_jet})
    assert all(np.isneginf(spl).all() for spl in found.values())


def test_levels_keep_rising_with_velocity_beyond_the_fits(levels):
    jet = {"velocity": np.geomspace(20, 1500, 40)[:, None], "total_temperature": 2000, "area": 0.2}
    spl = levels({"jet": jet}, np.full((40, 1), 150), frequency=jn.Bands(0, 53).centres)["mixing"]
    assert (np.diff(jn.power_ratio(spl).sum(axis=-1)) > 0).all()


def test_flight_changes_no_level_unless_asked(levels):
    assert_same(levels(TUBES), levels(TUBES, airspeed=80))
    assert_same(levels(TUBES), levels(TUBES | FLYING))


def test_the_flight_option_lowers_mixing_noise_and_amplifies_shocks_forward(levels):
    angle, mach = np.array([[50.0], [140.0]]), 80 / jn.Air(temperature=288.15).sound_speed
    static = levels(TUBES, angle)
    tunnel, flyover = (
        levels(TUBES | FLYING, angle, airspeed=80, wind_tunnel=on) for on in (True, False)
    )
    assert (tunnel["merged"][1] < static["merged"][1]).all()
    gain = -40 * np.log10(1 - mach * np.cos(np.radians(angle)))
    np.testing.assert_allclose(tunnel["element_shock"], static["element_shock"] + gain)
    # The Doppler shift ahead raises the spectrum, so its rising flank falls.
    assert (flyover["element_shock"][0] < tunnel["element_shock"][0])[:10].all()


def test_a_merged_jet_that_the_aircraft_outruns_is_silent_and_said_to_be(stand):
    idle = TUBES | FLYING | {"jet": JET | {"pressure_ratio": 1.08}}
    result = jn.run(stand(idle, arc={"radius": 50, "angles": [90], "airspeed": 100}))
    parts = result.observers[0].sources["nozzle"].components
    assert parts["merged"].metrics["oaspl"] is None
    assert parts["premerged"].metrics["oaspl"] > 0
    assert any("taken as silent" in warning for warning in result.warnings)


@pytest.mark.parametrize("correction", ["none", "arp876"])
def test_every_flight_says_that_the_method_is_static(correction):
    jet = JET | {"pressure_ratio": [3.0, 2.0]}
    source = {"method": "ge-ms", **lined(1), "jet": jet, "flight_correction": correction}
    case = {
        "sources": {"nozzle": source},
        "flight": {"straight": {"start": [-2500, 0, 300], "speed": 90, "duration": 55}},
        "observers": {"below": {"position": [0, 0, 1.2]}},
    }
    result = jn.run(jn.Case.from_dict(case))
    assert result["below"].metrics["epnl"] > 0
    assert sum("the method is static" in warning for warning in result.warnings) == 1


@pytest.mark.parametrize("nozzle", [CONICAL, TUBES, CHUTES, DUAL, lined(1)])
def test_a_nozzle_within_ges_ranges_draws_no_warning(stand, nozzle):
    assert not jn.run(stand(nozzle)).warnings


@pytest.mark.parametrize(
    ("nozzle", "quantity"),
    [
        ({"jet": JET | {"pressure_ratio": 4.2}}, "jet pressure ratio"),
        ({"jet": JET | {"total_temperature": 1200}}, "jet total temperature"),
        ({"jet": JET | {"area": 0.01}}, "equivalent diameter"),
        (CHUTES | {"chutes": RING | {"number": 8}}, "number of chutes"),
        (DUAL | {"chutes": RING | {"cant": 2}}, "cant of the chutes"),
        (TUBES | {"tubes": BUNDLE | {"diameter": 0.08}}, "flow area from the dimensions"),
        (TUBES | {"ejector": SHROUD | {"length_ratio": 5}}, "length ratio of the hard-wall"),
    ],
)
def test_leaving_a_range_warns(stand, nozzle, quantity):
    (warning,) = jn.run(stand(nozzle)).warnings
    assert quantity in warning


@pytest.mark.parametrize(
    ("nozzle", "message"),
    [
        (TUBES | {"tubes": BUNDLE | {"pitch_ratio": 0.9}}, "tubes.pitch_ratio: the tubes overlap"),
        (TUBES | {"tubes": BUNDLE | {"pitch_ratio": 5}}, "tubes.pitch_ratio: .* do not fit"),
        (TUBES | {"tubes": BUNDLE | {"area_ratio": 1.05}}, "tubes.area_ratio: .* do not fit"),
        (TUBES | {"tubes": BUNDLE | {"rows": 9}}, "tubes.rows: the tubes do not fit"),
        (TUBES | {"tubes": BUNDLE | {"diameter": 3.4}}, "tubes.diameter: "),
        (TUBES | {"tubes": BUNDLE | {"number": 1}}, "tubes.number: "),
        (TUBES | {"chutes": RING}, "chutes: tubes are given too"),
        (TUBES | {"outer_diameter": 1}, "outer_diameter: this is for dual flow"),
        (TUBES | {"ejector": SHROUD | {"area_ratio": 0.9}}, "ejector.area_ratio: .* smaller"),
        (TUBES | {"ejector": {"diameter": 0.9, "length": 1}}, "ejector.diameter: .* smaller"),
        (TUBES | {"ejector": {"area_ratio": 1.2}}, "one of length and length_ratio"),
        (TUBES | {"ejector": SHROUD | {"liner": {}}}, "liner.sheet_thickness: missing"),
        (lined(415), "liner.impedance: .* not in rayls"),
        (CHUTES | {"chutes": RING | WIDTHS, "plug_diameter": 1.2}, "plug_diameter: .* not fit"),
        (CHUTES | {"chutes": RING | {"chute_tip_width": 0.05}}, "passage_tip_width: missing"),
        (DUAL | {"outer_diameter": 0.9}, "outer_diameter: the suppressor does not fit"),
        (DUAL | {"jet": JET}, "jet: there are too many streams"),
        ({"primary": CORE, "tubes": BUNDLE}, "secondary: missing"),
        ({"primary": CORE, "secondary": JET}, "only with a suppressor"),
        (CONICAL | {"ejector": SHROUD}, "ejector: .* only with a suppressor"),
        (CONICAL | {"plug_diameter": 0.3}, "plug_diameter: .* only with a suppressor"),
    ],
)
def test_an_impossible_nozzle_is_refused_by_its_dimension(nozzle, message):
    with pytest.raises(jn.InputError, match=message):
        GeMs.from_dict(nozzle)
