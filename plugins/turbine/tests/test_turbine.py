"""Behaviour of the turbine source. Expected differences are the methods' own exponents."""

import attrs
import numpy as np
import pytest

import jnframework as jn
from jnframework_turbine import Turbine

AT = jn.Emission(angle=110)
DUNN_PEART, GE = Turbine.samples()
both_variants = pytest.mark.parametrize("turbine", [DUNN_PEART, GE], ids=["dunn-peart", "ge"])
TWICE = 10 * np.log10(2)


def near(expected, tolerance=0.01):
    return pytest.approx(expected, abs=tolerance)


def overall(turbine, at=AT):
    return jn.to_level([energy.sum(axis=-1) for energy in turbine.emit(at).values()])


def warnings(turbine, **keys):
    arc = jn.Arc(radius=50, angles=(0, 110, 180))
    return jn.run(jn.Case(sources={"turbine": turbine}, arc=arc, **keys)).warnings


@pytest.mark.parametrize(
    ("turbine", "options", "broadband", "tones"),
    [
        (DUNN_PEART, {"mass_flow": 110}, 1, 1),
        (DUNN_PEART, {"stages": 2}, 1, 1),
        (DUNN_PEART, {"rotor_stator_spacing": 100}, 0, -1),
        (DUNN_PEART, {"tone_correction": -10 + TWICE}, 0, 1),
        (DUNN_PEART, {"diameter": 2.2}, 3, 0.6),
        (DUNN_PEART, {"relative_tip_speed": 2 * 0.7 * np.pi * 1.1 * 75}, 3, 0.6),
        (DUNN_PEART, {"exit_temperature": 1560}, -1.5, -1.5),
        (DUNN_PEART, {"exit_mach": 1}, 1.5 * np.log2(1.1665), 1.5 * np.log2(1.1665)),
        (GE, {"area": 0.5}, 1, 1),
        (GE, {"diameter": 2.2}, -1.27, -4.02),
        (GE, {"exit_temperature": 460}, 1.27, 1.46),
    ],
)
def test_doubling_an_input_follows_its_power_law(turbine, options, broadband, tones):
    rise = overall(attrs.evolve(turbine, **options)) - overall(turbine)
    assert rise == near([broadband * TWICE, tones * TWICE])


@pytest.mark.parametrize(("turbine", "peak"), [(DUNN_PEART, 110), (GE, 120)])
def test_it_is_loudest_to_the_rear(turbine, peak):
    angles = np.arange(0, 181, 10)
    levels = overall(turbine, jn.Emission(angle=angles[:, None]))
    assert list(angles[levels.argmax(axis=1)]) == [peak, peak]


@both_variants
def test_flight_amplifies_by_the_fourth_power(turbine):
    flying = jn.Emission(angle=120, airspeed=0.2 * AT.air.sound_speed)
    rise = overall(turbine, flying) - overall(turbine, jn.Emission(angle=120))
    assert rise == near([-40 * np.log10(1.1)] * 2)


@both_variants
def test_tones_lie_at_harmonics_and_the_broadband_peaks_at_the_first(turbine):
    emitted = attrs.evolve(turbine, blades=40, speed=62.5).emit(AT)
    assert list(jn.Bands().labels[emitted["tones"] > 0]) == [2500, 5000, 8000, 10000]
    assert jn.Bands().labels[emitted["broadband"].argmax()] == 2500


def test_ge_tones_add_up_to_their_stated_power():
    angles = np.arange(0.5, 180)
    tones = GE.emit(jn.Emission(angle=angles[:, None], frequency=jn.Bands(30, 53).centres))["tones"]
    over_the_sphere = 2 * np.pi * np.sum(tones.sum(axis=1) * np.sin(np.radians(angles)))
    air = AT.air
    power = 1.162e-4 * (320 / 1100) ** 1.46 * (np.pi * 1.1 * 75 / air.sound_speed) ** -4.02
    expected = (air.density * air.sound_speed**2) ** 2 * 0.25 * power
    # The tabulated directivity averages a few percent under 1.
    assert over_the_sphere * np.radians(1) == pytest.approx(expected, rel=0.04)


@both_variants
def test_a_standing_rotor_is_silent_without_a_warning(turbine):
    standing = attrs.evolve(turbine, speed=0)
    assert np.all(overall(standing) == -np.inf)
    assert not warnings(standing)
    assert not warnings(turbine)


@pytest.mark.parametrize(
    ("turbine", "keys", "said"),
    [
        (attrs.evolve(GE, speed=38), {}, "grows without limit"),
        (attrs.evolve(GE, stages=3), {}, "no effect"),
        (attrs.evolve(DUNN_PEART, rotor_stator_spacing=0.5), {}, "percent"),
        (attrs.evolve(DUNN_PEART, diameter=None, relative_tip_speed=200, speed=4500), {}, "speed"),
        (DUNN_PEART, {"bands": (50, 20000)}, "absorption"),
    ],
)
def test_doubtful_input_warns_once(turbine, keys, said):
    (warning,) = warnings(turbine, **keys)
    assert said in warning


@pytest.mark.parametrize(
    ("turbine", "options", "named"),
    [
        (DUNN_PEART, {"variant": "ge"}, "needs inlet_temperature and area"),
        (GE, {"variant": "dunn-peart"}, "needs mass_flow and rotor_stator_spacing"),
        (DUNN_PEART, {"diameter": None}, "relative_tip_speed"),
        (DUNN_PEART, {"speed": 4500}, '"4500 rpm"'),
        (GE, {"inlet_temperature": 700}, "swapped"),
    ],
)
def test_bad_input_is_named(turbine, options, named):
    with pytest.raises(jn.InputError, match=named):
        attrs.evolve(turbine, **options)


@pytest.mark.parametrize("turbine", jn.find_source("turbine").samples())
def test_the_named_tones_are_the_whole_of_the_tone_component(turbine):
    shifted = jn.Bands().centres * np.array([[0.85], [1.13]])
    at = jn.Emission(frequency=shifted, angle=np.array([[40.0], [120]]), airspeed=80)
    tones = list(turbine.emit_tones(at))
    assert [tone.frequency for tone in tones[:2]] == [60 * 75, 2 * 60 * 75]
    banded = sum(tone.mean_square * at.band_share(tone.frequency) for tone in tones)
    assert banded == pytest.approx(turbine.emit(at)["tones"], rel=1e-12)
