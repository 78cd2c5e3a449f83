"""Limits and closed forms. Printed tables are in contrib/validation."""

import numpy as np
import pytest
import scipy.special
from scipy.special import wofz

import jnframework as jn
from jnframework.builtin import propagation
from jnframework.builtin.propagation._faddeeva import faddeeva
from throwaway import Flat, level_flight, on_arc


def gain(step, source=(0, 0, 300), observer=(0, 0, 1.2), **more):
    return jn.decibels(step.transmission(jn.Rays(source=source, observer=observer, **more)))


def test_a_flush_microphone_on_hard_ground_doubles_the_pressure():
    assert gain(propagation.Ground(surface="hard"), observer=(45, 0, 0)) == pytest.approx(
        6.0206, abs=1e-4
    )


def test_a_raised_microphone_doubles_the_energy_and_dips_at_half_a_wavelength():
    levels = gain(propagation.Ground(surface="hard"), source=(0, 0, 3000))
    assert levels[-1] == pytest.approx(3.01, abs=0.02)
    assert jn.Bands().labels[levels.argmin()] == 80  # c / (2 * 2.4 m) is 72 Hz


def test_a_pure_tone_over_hard_ground_is_the_sum_of_two_rays():
    rays, f = jn.Rays(source=(0, 0, 100), observer=(0, 0, 2)), np.linspace(20, 5000, 500)
    k = 2 * np.pi * f / rays.atmosphere.at(0.0).sound_speed
    ours = propagation.Ground(surface="hard", incoherence=0).tone_transmission(rays, f)
    assert ours == pytest.approx(np.abs(1 + 98 / 102 * np.exp(4j * k)) ** 2)


@pytest.mark.parametrize(
    ("height", "distance"), [(4, 20), (4, 3000), (30, 450), (300, 100), (900, 9000)]
)
@pytest.mark.parametrize("resistivity", [12.5e3, 150e3, 2e7])
def test_a_flush_microphone_on_soft_ground_hears_one_plus_q(height, distance, resistivity):
    # Chien and Soroka's Q written out in full, to check the step's series for large arguments.
    air, f, r = jn.Air(), jn.Bands().centres, np.hypot(height, distance)
    eta = 2 * np.pi * air.density * f / resistivity
    nu, cosine = 1 / (1 + (6.86 * eta) ** -0.75 + 1j * (4.36 * eta) ** -0.73), height / r
    plane = (cosine - nu) / (cosine + nu)
    w = (1 + 1j) / 2 * np.sqrt(2 * np.pi * f / air.sound_speed * r) * (cosine + nu)
    q = plane + (1 - plane) * (1 + 1j * np.sqrt(np.pi) * w * wofz(w))
    step = propagation.Ground(flow_resistivity=resistivity, sub_bands=1)
    ours = gain(step, source=(0, 0, height), observer=(distance, 0, 0))
    assert ours == pytest.approx(20 * np.log10(np.abs(1 + q)), abs=0.01)


def test_iso_9613_away_from_20_degrees():
    air = jn.Air(temperature=313.15)
    assert 1000 * propagation.iso9613_absorption(air, 251.19) == pytest.approx(0.748, abs=5e-4)


def test_layered_absorption_is_the_mean_over_height():
    atmosphere = jn.Atmosphere(temperature=288.15, relative_humidity=30)
    heights = np.linspace(1.2, 2500, 5001)[:, None]
    mean = propagation.arp866_absorption(atmosphere.at(heights), jn.Bands()).mean(axis=0)
    loss = -gain(propagation.Arp866(), source=(1000, 0, 2500), atmosphere=atmosphere)
    assert loss == pytest.approx(mean * np.hypot(1000, 2498.8), rel=1e-3)


def test_the_atmosphere_is_the_standard_one():
    # The U.S. Standard Atmosphere's base values at 11 and 20 km.
    air = jn.Atmosphere(temperature=288.15).at([11000, 20000])
    assert air.temperature == pytest.approx(216.65)
    assert air.pressure == pytest.approx([22632.1, 5474.9], rel=1e-4)


def test_thin_air_at_the_source_raises_the_level():
    cooling = 1 - 0.0065 * 1000 / 298.15
    expected = -10 * (5.25588 - 0.5) * np.log10(cooling)
    assert gain(propagation.Impedance(), (0, 0, 1000), (0, 0, 0)) == pytest.approx(
        expected, abs=1e-4
    )


def test_lateral_attenuation_is_nothing_under_the_track_and_follows_the_bank():
    step = propagation.Air5662(mounting="fuselage")
    assert gain(step, observer=(5000, 0, 1.2)) == pytest.approx(0)
    side = (0, 450, 300 - 450 * np.tan(np.radians(10)))
    assert gain(step, observer=side) == pytest.approx(-2.514 - 2.721, abs=1e-3)
    assert gain(step, observer=side, bank=80) == pytest.approx(-2.514, abs=1e-3)


@pytest.mark.parametrize(
    "options",
    [
        {"steps": ["arp866", "iso9613"]},
        {"steps": ["arp5534", "arp866"]},
        {"steps": ["ground", "air5662"]},
        {"steps": ["air1751", "ground"]},
        {"steps": ["air1751", "air5662"]},
        {"steps": ["spreading", "spreading"]},
        {"ground": {"under_track": True}},
        {"steps": ["spreading"], "ground": {"surface": "hard"}},
    ],
)
def test_a_chain_that_counts_twice_or_ignores_an_option_is_refused(options):
    with pytest.raises(jn.InputError, match="propagation"):
        level_flight(propagation=options)


USUAL = ["doppler", "spreading", "impedance", "arp866", "ground"]


@pytest.mark.parametrize(
    "options",
    [
        *({"steps": [step for step in USUAL if step != off]} for off in USUAL),
        {"ground": {"surface": "snow"}},
        {"ground": {"flow_resistivity": "200 kPa s/m^2"}},
        {"ground": {"incoherence": 0.2}},
        {"ground": {"sub_bands": 1}},
        {"arp866": {"layered": False}},
        {"arp866": {"method": "iso9613"}},
        {"arp866": {"method": "arp5534"}},
        {"ground": {"method": "air1751"}},
        {"steps": [*USUAL, "air5662"], "ground": {"under_track": True}},
        {"steps": [*USUAL, "air5662"], "air5662": {"ground": False}},
    ],
)
def test_every_step_and_option_changes_the_result(options):
    keys = {"sources": {"a": Flat(tone=1000)}, "observers": {"side": {"position": [0, 450, 1.2]}}}
    usual, changed = (
        jn.run(level_flight(**keys, propagation=o))["side"].spl for o in ({}, options)
    )
    assert np.abs(changed - usual).max() > 0.05


def test_ground_on_an_arc_needs_and_uses_its_heights():
    steps = {"steps": ["spreading", "ground"], "ground": {"surface": "hard"}}
    with pytest.raises(jn.InputError, match=r"arc\.height"):
        on_arc(Flat(), propagation=steps)
    arc = {"radius": 10, "angles": [0, 90], "height": 3, "microphone_height": 0}
    for microphone in jn.run(on_arc(Flat(), propagation=steps, arc=arc)).observers:
        assert microphone.spl == pytest.approx(120 - 20 + 6.0206, abs=1e-4)


ROLL = {"time": [0, 30, 90], "x": [0, 1200, 6000], "z": [0, 0, 600], "source_height": 3}


def lateral_loss(step, position, flight=ROLL):
    """Return the loss [dB] of the first record, and the warnings."""
    observers = {"a": {"position": position}}
    plain, with_step = (
        jn.run(level_flight(flight=flight, observers=observers, propagation={"steps": steps}))
        for steps in (["spreading"], ["spreading", step])
    )
    return plain["a"].spl[0, 0] - with_step["a"].spl[0, 0], with_step.warnings


@pytest.mark.parametrize("step", ["air5662", "air1751"])
def test_behind_the_roll_the_distance_to_its_start_counts(step):
    abeam, _ = lateral_loss(step, [0, 1000, 1.2])
    assert abeam > 10
    for position in ([-1000, 0, 1.2], [-600, 800, 1.2], [-800, -600, 1.2]):
        assert lateral_loss(step, position)[0] == pytest.approx(abeam)
    in_the_air = {"time": [0, 60], "x": [0, 4800], "z": 300}
    assert lateral_loss(step, [-1000, 0, 1.2], in_the_air)[0] == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize(("height", "warns"), [(4, False), (400, True)])
def test_an_observer_above_the_aircraft_is_warned_of(height, warns):
    _, warnings = lateral_loss("air5662", [2000, 450, height])
    assert any("above the aircraft" in warning for warning in warnings) == warns


def test_the_faddeeva_function_agrees_with_scipys_wherever_the_ground_needs_it():
    z = np.geomspace(1e-3, 15, 200)[:, None] * np.exp(1j * np.radians(np.linspace(-10, 50, 31)))
    assert faddeeva(z) == pytest.approx(scipy.special.wofz(z), rel=1e-9)


@pytest.mark.parametrize("resistivity", [1e3, 12.5e3, 150e3, 2e7])
def test_a_raised_microphone_on_soft_ground_hears_the_formula_as_written(resistivity):
    # With SciPy's Faddeeva function, sines and cosines. The step's series are good to 1e-8.
    random, air = np.random.default_rng(2), jn.Air()
    hs, hr, d = 10 ** random.uniform([-1, -2, 0], [3.5, 1, 4], (200, 3)).T[..., None, None]
    f = jn.Bands().centres[:, None] * 10 ** (np.arange(-2, 3) / 50)
    k, direct, r = 2 * np.pi * f / air.sound_speed, np.hypot(d, hs - hr), np.hypot(d, hs + hr)
    eta, cosine = 2 * np.pi * air.density * f / resistivity, (hs + hr) / r
    nu = 1 / (1 + (6.86 * eta) ** -0.75 + 1j * (4.36 * eta) ** -0.73)
    plane, w = (cosine - nu) / (cosine + nu), np.sqrt(0.5j * k * r) * (cosine + nu)
    q = direct / r * (plane + (1 - plane) * (1 + 1j * np.sqrt(np.pi) * w * wofz(w)))
    lag = k * (r - direct)
    coherence = np.exp(-((0.01 * lag) ** 2)) * np.sinc((2 ** (1 / 30) - 1) * lag / np.pi)
    expected = (1 + abs(q) ** 2 + 2 * coherence * (q * np.exp(1j * lag)).real).mean(axis=-1)
    ours = propagation.ground_reflection(
        jn.Bands().centres, hs[:, 0], hr[:, 0], d[:, 0], air, flow_resistivity=resistivity
    )
    np.testing.assert_allclose(ours, expected, rtol=0, atol=2e-7)
