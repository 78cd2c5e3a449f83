"""Behaviour of the propeller source. Published values are in contrib/validation."""

import attrs
import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import jv

import jnframework as jn
from jnframework.testing import assert_conforms
from jnframework_propeller import HansonPropeller, Strips, tone_pressures

AIR = jn.Air(temperature=288.15)
AT = jn.Emission(angle=np.array([[60.0], [90], [120]]), airspeed=80, air=AIR)
KEYS = {"diameter": 3.9, "blades": 6, "speed": 20, "thrust": 18e3, "activity_factor": 110}
REGIONAL = HansonPropeller(**KEYS)
LIGHT = HansonPropeller(diameter=2, blades=2, speed=47, thrust=1900, activity_factor=110)
BLADE = {"radius": [0.2, 1], "chord": [0.16, 0.08], "thickness": [0.2, 0.04]}


def tabled(**columns):
    return {"activity_factor": None, "blade": BLADE | columns}


def on_arc(arc=None, **changes):
    source = {"method": "hanson-propeller", **KEYS, **changes}
    arc = {"radius": 50, "angles": [0, 90, 180], "airspeed": 80} | (arc or {})
    return jn.run(jn.Case.from_dict({"sources": {"p": source}, "arc": arc}))


def test_it_conforms():
    assert_conforms("hanson-propeller")


def test_a_swept_table_gives_the_integral_as_written():
    power, radius, c = 2e6, 1.95, AIR.sound_speed
    propeller = attrs.evolve(REGIONAL, power=power, **tabled(sweep=[-0.05, 0.2]))
    rate, d = 40 * np.pi, 1 - 80 / c * 0.5  # at 60 degrees
    whole = radius * quad(lambda x: x**2 * np.sqrt(1 - x), 0.2, 1)[0]

    def strip(x, n):
        chord, ratio, sweep = (
            np.interp(x, [0.2, 1], v) for v in ([0.16, 0.08], [0.2, 0.04], [-0.05, 0.2])
        )
        a, b, k = x * radius, chord * radius, n * rate / (c * d)
        w = np.hypot(80, rate * a)
        u = k * c * b / (2 * w)
        g = 2**0.5 / (4 * np.pi * d) * 3 * (np.sin(u) - u * np.cos(u)) / u**3
        g *= jv(n, k * a * 0.75**0.5) * np.exp(1j * k * c * sweep * radius / w)
        load = x**2 * np.sqrt(1 - x) / whole * (18e3 * 0.5 - power * c * d / (rate * a) ** 2)
        return radius * g * (1j * k * load - 6 * AIR.density * (c * k) ** 2 * 0.685 * ratio * b**2)

    tones = list(propeller.emit_tones(AT))
    for harmonic in (1, 2, 5):
        pressure = quad(strip, 0.2, 1, args=(6 * harmonic,), complex_func=True)[0]
        # 0.001 dB, for the tabulated Bessel functions.
        assert tones[harmonic - 1].mean_square[0] == pytest.approx(abs(pressure) ** 2, rel=2e-4)


@pytest.mark.parametrize("mach", [0.3, 0.9, 0.9999])
def test_high_harmonics_follow_scipys_bessel_function(mach):
    strip = Strips(radius=1, width=1, chord=0, area=0, thrust=0, torque=1)
    rate, order = mach * AIR.sound_speed, 10 * np.arange(1, 31)
    flow = {"speed": rate / (2 * np.pi), "angle": 90, "airspeed": 0, "air": AIR}
    _, loading = tone_pressures(strip, blades=10, harmonics=30, **flow)
    gutin = 10 * order / (2**1.5 * np.pi) * jv(order, order * mach)
    np.testing.assert_allclose(abs(loading), gutin, rtol=1e-4)  # 0.001 dB
    with pytest.raises(jn.InputError, match="slower than sound"):
        tone_pressures(attrs.evolve(strip, radius=4), blades=10, harmonics=1, **flow)


@pytest.mark.parametrize("blur", [0, 0.15])
@pytest.mark.parametrize("propeller", [REGIONAL, LIGHT])
def test_the_named_tones_make_up_the_bands(propeller, blur):
    at = attrs.evolve(AT, frequency=jn.Bands(21, 40).centres * AT.convection, tone_blur=blur)
    tones = list(propeller.emit_tones(at))
    assert (tones[1].name, tones[1].frequency) == ("BPF 2", 2 * propeller.blades * propeller.speed)
    named = sum(tone.mean_square * at.band_share(tone.frequency) for tone in tones)
    np.testing.assert_allclose(propeller.emit(at)["tones"], named, rtol=1e-9)


@pytest.mark.parametrize("propeller", [REGIONAL, LIGHT])
def test_harmonics_go_on_to_the_top_band_or_80_db_down(propeller):
    at = attrs.evolve(AT, angle=np.arange(10.0, 171, 5)[:, None])
    for row in np.hstack([tone.mean_square for tone in propeller.emit_tones(at)]):
        last = np.count_nonzero(row)
        assert row[last - 1] < 1e-8 * row.max() or last * propeller.blades * propeller.speed > 11220


def test_the_broadband_bands_sum_to_the_overall_level():
    blade = tabled(chord=[0.1, 0.1])
    at = jn.Emission(frequency=jn.Bands(0, 53).centres, air=AIR)
    overall = 20e-6 * 0.4259 * 78 * np.pi * 18e3 / (AIR.density * np.sqrt(0.6) * 1.95)
    found = attrs.evolve(REGIONAL, **blade).emit(at)["broadband"].sum()
    assert jn.decibels(found / overall**2) == pytest.approx(0, abs=0.1)  # the tails are cut


@pytest.mark.parametrize("airspeed", [0, 80])
def test_power_gives_back_the_thrust_that_it_came_from(airspeed):
    at = attrs.evolve(AT, airspeed=airspeed)
    power = REGIONAL.conditions(at)["power [W]"]
    powered = attrs.evolve(REGIONAL, thrust=None, power=power)
    assert powered.conditions(at)["thrust [N]"] == pytest.approx(18e3)
    assert attrs.evolve(powered, power=0).conditions(at)["thrust [N]"] == 0


@pytest.mark.parametrize("part", ["tones", "broadband"])
def test_a_part_is_the_same_alone(part):
    alone = attrs.evolve(REGIONAL, part=part)
    assert list(alone.emit(AT)) == [part]
    assert np.array_equal(alone.emit(AT)[part], REGIONAL.emit(AT)[part])
    assert bool(list(alone.emit_tones(AT))) == (part == "tones")


def test_the_axis_has_no_tones_and_a_stopped_propeller_is_silent():
    ahead = on_arc().observers[0].sources["p"].components
    assert not ahead["tones"].mean_square.any()
    assert ahead["broadband"].mean_square.all()
    stopped = on_arc(speed=0, thrust=0)
    assert not any(observer.mean_square.any() for observer in stopped.observers)
    assert not stopped.warnings


def test_every_value_can_follow_the_flight():
    ends = {
        "diameter": [3.9, 3.5],
        "speed": [20, 0],
        "thrust": [18e3, 0],
        "power": [2e6, 0],
        "activity_factor": [110, 90],
        "thickness_ratio": [0.06, 0.08],
    }
    source = {"method": "hanson-propeller", "blades": 6} | {k: {"column": k} for k in ends}
    table = {"time": [0, 20], "x": [-800, 800], "z": [300, 300]} | ends
    case = jn.Case.from_dict({"sources": {"p": source}, "flight": {"tables": [table]}})
    time = np.array([[0.0], [5], [20]])
    together = case.sources_at(time)["p"].emit(AT)
    for row, share in enumerate(time[:, 0] / 20):
        fixed = {key: np.interp(share, [0, 1], values) for key, values in ends.items()}
        for name, alone in HansonPropeller(blades=6, **fixed).emit(AT).items():
            np.testing.assert_allclose(together[name][row], alone[row if name == "tones" else ...])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"thrust": None}, "Give thrust, power or both"),
        ({"thrust": -1}, "thrust"),
        ({"power": 1800}, "even an ideal propeller needs"),
        ({"speed": 1200}, 'did you mean "1200 rpm"'),
        ({"speed": 28}, "needs less than 1"),
        ({"activity_factor": None}, "one of activity_factor and blade"),
        ({"blade": BLADE}, "one of activity_factor and blade"),
        (tabled() | {"thickness_ratio": 0.06}, "gives the thickness"),
        (tabled(radius=[0.39, 1.95]), "row 2.*fraction of the tip radius"),
        (tabled(radius=[1, 0.2]), "must rise"),
        (tabled(thickness=[20, 4]), "row 1.*fraction of the chord"),
        (tabled(chord=[0, 0]), "no area"),
    ],
)
def test_mistakes_are_refused(changes, message):
    with pytest.raises(jn.InputError, match=message):
        on_arc(**changes)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, None),
        ({"speed": 26}, "helical tip Mach number"),
        ({"arc": {"airspeed": 10}}, "advance ratio"),
        ({"arc": {"angle_of_attack": -6}}, "angle of attack"),
        ({"arc": {"radius": 19}}, "distance in diameters"),
        ({"thrust": 150e3}, "blades' mean lift coefficient"),
        ({"blades": 2}, "tone-below-bands"),
        ({"speed": 0}, "stopped-propeller"),
        (tabled(radius=[0.2, 0.6]), "short-blade-table"),
    ],
)
def test_each_doubt_draws_its_own_warning(changes, expected):
    found = [warning.subject or warning.code for warning in on_arc(**changes).warnings]
    assert found == ([expected] if expected else [])
