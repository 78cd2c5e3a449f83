"""Behaviour of the fan source. Expected differences are the method's published constants."""

import itertools

import attrs
import numpy as np
import pytest

import jnframework as jn
from jnframework_fan import FanState, HeidmannFan, tone_harmonics

AT = jn.Emission(angle=40)
FAST = attrs.evolve(HeidmannFan.samples()[0], flight_cleanup="none")  # tone at 1872 Hz
SLOW = attrs.evolve(FAST, speed=50, mass_flow=250, temperature_rise=20)  # 1200 Hz, cut off
STATE = FanState(
    temperature_rise=30,
    mass_flow=300,
    blade_passing_frequency=1500,
    tip_mach=0.9,
    relative_tip_mach=1.0,
    design_tip_mach=1.4,
    vanes_per_blade=1.5,
    rotor_stator_spacing=200,
)
FUNDAMENTAL = 16  # the 2 kHz band, for FAST
every_variant = pytest.mark.parametrize("variant", ["ge", "original", "small"])


def near(expected, tolerance=0.01):
    return pytest.approx(expected, abs=tolerance)


def change(fan, at=AT, **options):
    """Each component's rise [dB] in the band of the fundamental."""
    before, after = fan.emit(at), attrs.evolve(fan, **options).emit(at)
    return {n: float(jn.decibels(after[n][FUNDAMENTAL] / before[n][FUNDAMENTAL])) for n in before}


def harmonics(side="inlet", variant="ge", cleanup="none", **state):
    fan = attrs.evolve(STATE, **state)
    series = tone_harmonics(fan, 40, side=side, variant=variant, flight_cleanup=cleanup)
    return jn.to_level(list(itertools.islice(series, 4)))


def run(fan):
    return jn.run(jn.Case(sources={"fan": fan}, arc=jn.Arc(radius=50, angles=(0, 40, 180))))


def test_the_two_parts_make_the_whole():
    whole = FAST.emit(AT)
    for part in ("inlet", "discharge"):
        emitted = attrs.evolve(FAST, part=part).emit(AT)
        assert list(emitted) == [name for name in whole if name.startswith(part)]
        assert all(np.array_equal(emitted[name], whole[name]) for name in emitted)
    assert all(name.startswith(("inlet", "discharge")) for name in whole)


def test_tone_variant_changes_the_tones_alone():
    mixed = attrs.evolve(FAST, tone_variant="small").emit(AT)
    ge, small = FAST.emit(AT), attrs.evolve(FAST, variant="small").emit(AT)
    for name, energy in mixed.items():
        assert not np.array_equal(ge[name], small[name])
        assert np.array_equal(energy, (small if "tones" in name else ge)[name])


def test_twice_the_temperature_rise_adds_6_db():
    assert list(change(FAST, temperature_rise=90).values()) == near([6.02] * 5)


@pytest.mark.parametrize(("variant", "inlet"), [("ge", 0), ("original", 1), ("small", 1)])
def test_a_closer_stator_is_louder(variant, inlet):
    rise = change(attrs.evolve(FAST, variant=variant), rotor_stator_spacing=20)
    assert list(rise.values()) == near([5 * inlet, 10 * inlet, 0, 5, 10])


@every_variant
def test_guide_vanes_raise_the_discharge_and_lower_the_buzz_saw(variant):
    rise = change(attrs.evolve(FAST, variant=variant), guide_vanes=True)
    assert list(rise.values()) == near([0, 0, -5, 3, 6])


@pytest.mark.parametrize(("variant", "spacing"), [("ge", 0), ("original", 3.01)])
def test_distortion_adds_inlet_tones_and_caps_the_benefit_of_spacing(variant, spacing):
    rise = change(attrs.evolve(FAST, variant=variant), distortion=True)
    assert (rise["inlet_tones"], rise["discharge_tones"]) == near((3.01 + spacing, spacing))


def test_distortion_may_vary_in_time():
    fan = attrs.evolve(FAST, variant="original", distortion=np.array([[True], [False]]))
    for row, distortion in enumerate((True, False)):
        for name, energy in attrs.evolve(fan, distortion=distortion).emit(AT).items():
            assert np.broadcast_to(fan.emit(AT)[name], (2, 24))[row] == pytest.approx(energy)


@pytest.mark.parametrize(("cleanup", "losses"), [("takeoff", (5.3, 6.4)), ("approach", (4.6, 4.1))])
def test_flight_cleanup_lowers_two_inlet_harmonics_of_ge(cleanup, losses):
    assert harmonics() - harmonics(cleanup=cleanup) == near([*losses, 0, 0])
    for unaffected in ({"side": "discharge"}, {"variant": "small"}, {"distortion": True}):
        assert harmonics(cleanup=cleanup, **unaffected) == near(harmonics(**unaffected))


def test_cut_off_takes_8_db_from_the_fundamental_of_a_subsonic_rotor():
    assert harmonics() - harmonics(vanes_per_blade=2.2) == near([8, 0, 0, 0])
    assert harmonics(tip_mach=1.0, vanes_per_blade=2.2) == near(harmonics())


@pytest.mark.parametrize(("mach", "step"), [(1.14, 6), (1.16, 9)])
def test_ge_inlet_harmonics_fall_faster_at_high_speed(mach, step):
    assert np.diff(harmonics(relative_tip_mach=mach)) == near([-step] * 3)


def test_combination_tones_need_a_supersonic_tip_and_can_be_left_out():
    assert FAST.emit(AT)["inlet_combination_tones"].all()
    for quiet in (SLOW, attrs.evolve(FAST, combination_tones=False)):
        assert not quiet.emit(AT)["inlet_combination_tones"].any()


def test_each_tone_goes_whole_into_the_band_where_it_is_heard():
    arc = jn.Arc(radius=1, angles=(0, 180), airspeed=0.25 * jn.Air().sound_speed)
    steps = jn.Propagation(steps=("doppler", "spreading"))
    moving = jn.run(jn.Case(sources={"fan": FAST}, arc=arc, propagation=steps))
    for heard, shift, label in zip(moving.observers, (0.75, 1.25), (2500, 1600), strict=True):
        tones = heard.sources["fan"].components["discharge_tones"].mean_square
        first = np.flatnonzero(tones)[0]
        at_rest = FAST.emit(jn.Emission(angle=heard.angle))["discharge_tones"][FUNDAMENTAL]
        assert jn.Bands().labels[first] == label
        assert tones[first] == pytest.approx(at_rest / shift**4)


def test_a_band_is_the_same_whatever_range_is_asked_for():
    wide = SLOW.emit(jn.Emission(angle=40, frequency=jn.Bands(10, 46).centres))
    for name, energy in SLOW.emit(AT).items():
        assert wide[name][7:31] == pytest.approx(energy)


@every_variant
@pytest.mark.parametrize("key", ["speed", "mass_flow", "temperature_rise"])
def test_a_fan_that_does_no_work_is_silent(variant, key):
    assert not any(map(np.any, attrs.evolve(FAST, variant=variant, **{key: 0}).emit(AT).values()))


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"speed": 120}, "relative tip Mach number"),
        ({"temperature_rise": 120}, "more than one stage"),
        ({"area": 1.5}, "choke"),
        ({"rotor_stator_spacing": 2}, "percent"),
        ({"tone_variant": "small", "flight_cleanup": "takeoff"}, "no effect"),
    ],
)
def test_doubtful_input_warns_once(options, said):
    (warning,) = run(attrs.evolve(FAST, **options)).warnings
    assert said in warning


def test_an_ordinary_fan_does_not_warn_and_reports_its_tone():
    result = run(FAST)
    assert not result.warnings
    assert result.observers[0].sources["fan"].conditions["blade-passing frequency [Hz]"] == 24 * 78


def test_rpm_as_a_bare_number_is_refused():
    with pytest.raises(jn.InputError, match=r'sources\.fan\.speed.*"4680 rpm"'):
        run(attrs.evolve(FAST, speed=4680))


@pytest.mark.parametrize(("pressure", "expected"), [(101325, 0), (101325 / 2, -3.01)])
def test_ambient_scaling_goes_with_density_and_is_nothing_at_isa_sea_level(pressure, expected):
    at = jn.Emission(angle=40, air=jn.Air(temperature=288.15, pressure=pressure))
    assert change(FAST, at, ambient_scaling=True)["discharge_broadband"] == near(expected)


@pytest.mark.parametrize("fan", jn.find_source("heidmann-fan").samples())
def test_the_named_tones_are_the_whole_of_the_tone_components(fan):
    at = jn.Emission(angle=np.array([[40.0], [120]]), airspeed=80)
    tones, components = list(fan.emit_tones(at)), fan.emit(at)
    for name in ("inlet_tones", "discharge_tones"):
        own = [tone for tone in tones if tone.component == name]
        assert [tone.frequency for tone in own[:2]] == [n * fan.blades * fan.speed for n in (1, 2)]
        banded = sum(tone.mean_square * at.band_share(tone.frequency) for tone in own)
        assert banded == pytest.approx(components[name], rel=1e-12)


def test_a_spacing_in_chords_is_flagged_as_a_mistake():
    fan = attrs.evolve(jn.find_source("heidmann-fan").samples()[0], rotor_stator_spacing=2)
    result = jn.run(jn.Case(sources={"fan": fan}, arc={"radius": 50, "angles": [60]}))
    assert [(w.subject, w.importance) for w in result.warnings] == [
        ("rotor-stator spacing", "input")
    ]
