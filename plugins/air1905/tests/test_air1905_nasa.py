"""Russell's method. Its check values and measurements are in contrib/validation."""

from importlib.resources import files
from math import factorial

import attrs
import numpy as np
import pytest
from scipy.interpolate import CubicSpline

import jnframework as jn
from jnframework_air1905 import Air1905Nasa

CORE = jn.Stream(velocity=420, total_temperature=800, area=0.3)
BYPASS = jn.Stream(velocity=290, total_temperature=340, area=1.2)
SHUT = attrs.evolve(BYPASS, velocity=0)
COAXIAL = Air1905Nasa(primary=CORE, secondary=BYPASS)


def sound(source, **at):
    return source.emit(jn.Emission(**at))["mixing"]


def warnings_of(source, bands=(50, 5000)):
    case = jn.Case(sources={"jet": source}, bands=bands, arc=jn.Arc(radius=50, angles=[90]))
    return " ".join(jn.run(case).warnings)


@pytest.mark.parametrize("angle", [0, 17, 100, 143, 180])
def test_between_nodes_it_follows_the_published_steps_done_with_scipy(angle):
    data = files("jnframework_air1905") / "data"
    powers = np.genfromtxt(data / "russell_terms.csv", delimiter=",", skip_header=2)[:, 1:]
    table = np.genfromtxt(data / "russell_coefficients.csv", delimiter=",", skip_header=2)[:, 3:]
    air = jn.Air(temperature=280, pressure=8e4)
    flow = COAXIAL.conditions(jn.Emission(air=air))
    mass, velocity, temperature, diameter, _ = flow.values()
    x = np.log10([velocity / air.sound_speed, temperature / 560, 290 / 420, 340 / 800, 4])
    values = table @ (x**powers / np.vectorize(factorial)(powers.astype(int))).prod(axis=1)
    angles, etas = np.linspace(0, 180, 7), np.linspace(-1.5, 1.5, 7)
    relative = CubicSpline(angles, values[15:].reshape(7, 7), bc_type="clamped")(angle)
    shape = CubicSpline(etas, values[8:15] + relative, bc_type="natural")
    overall = values[0] + CubicSpline(angles, values[1:8], bc_type="clamped")(angle) + 197
    overall += 10 * np.log10((8e4 / 101325) ** 2 * mass / air.impedance / (4 * np.pi))
    eta = np.linspace(-2, 2, 41)
    held = eta.clip(-1.5, 1.5)
    expected = overall + shape(held) + shape(held, 1) * (eta - held)

    found = sound(COAXIAL, air=air, angle=angle, frequency=10**eta * velocity / diameter)
    assert jn.to_level(found) == pytest.approx(expected, abs=1e-9)


def test_a_stream_that_is_shut_off_leaves_a_single_jet():
    alone = sound(Air1905Nasa(primary=CORE))
    assert sound(Air1905Nasa(primary=CORE, secondary=SHUT)) == pytest.approx(alone, rel=1e-5)
    assert sound(Air1905Nasa(primary=SHUT, secondary=CORE)) == pytest.approx(alone, rel=1e-5)
    assert not sound(Air1905Nasa(primary=SHUT)).any()


def test_flight_is_refused_by_naming_the_option():
    with pytest.raises(jn.InputError, match='flight_correction = "arp876"'):
        sound(COAXIAL, airspeed=80)


def test_the_flight_correction_quietens_the_jet_and_leaves_it_alone_at_rest():
    flying = attrs.evolve(COAXIAL, flight_correction="arp876")
    assert sound(flying) == pytest.approx(sound(COAXIAL))
    assert sound(flying, airspeed=80).sum() < 0.8 * sound(COAXIAL).sum()


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"area": 4}, "area ratio reaches 13.33"),
        ({"velocity": 360}, "secondary Mach number reaches"),
        ({"velocity": 30}, "for a credible fit"),
    ],
)
def test_leaving_the_range_warns(change, expected):
    assert expected in warnings_of(
        Air1905Nasa(primary=CORE, secondary=attrs.evolve(BYPASS, **change))
    )


def test_only_a_coaxial_jet_warns_of_the_false_rise_at_low_frequency():
    assert not warnings_of(COAXIAL)
    assert "falsely upward" in warnings_of(COAXIAL, (16, 5000))
    assert not warnings_of(Air1905Nasa(primary=CORE), (31.5, 5000))


def test_extreme_streams_give_finite_levels():
    velocity, area, other = np.ix_([0, 1e-3, 30, 2500], [1e-8, 1, 100], [0, 1, 500])
    source = Air1905Nasa(
        primary=jn.Stream(
            velocity=velocity[..., None], total_temperature=4000, area=area[..., None]
        ),
        secondary=jn.Stream(velocity=other[..., None], total_temperature=200, area=1, gamma=1.67),
    )
    assert np.isfinite(sound(source, angle=170)).all()
