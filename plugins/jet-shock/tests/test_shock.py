"""Expected values are ARP876D's equations, summed term by term or in closed form."""

import numpy as np
import pytest

import jnframework as jn
from jnframework_jet_shock import Arp876Shock, static_spectrum

AIR = jn.Air(temperature=288.15)
HOT = {"pressure_ratio": 3, "total_temperature": 800, "diameter": 0.5}


def jet_of(beta, heating):
    ratio = (1 + (1 + beta**2) / 5) ** 3.5
    stream = jn.Stream(pressure_ratio=ratio, total_temperature=heating * 288.15, diameter=0.5)
    return stream.expand(AIR)


def equation_9(sigma, source, correlation, cosine, speed):
    """Without the terms for diameter, β and heating."""
    b, total = 0.2316, 0
    for i in range(1, 8):
        for s in range(8 - i):
            z = (
                sigma
                * 1.7
                * i
                / speed
                * (1 - 0.06 * (s + (i + 1) / 2))
                * (1 + 0.7 * speed * cosine)
            )
            total += correlation ** (i * i) * np.cos(z) * b / 2 * np.sinc(b * z / 2 / np.pi)
    return 10 * np.log10((1 + 4 / (8 * b) * total) * b * sigma) + source + 148.8


def on_arc(jet=HOT, *, arc=(), **top):
    keys = {
        "sources": {"shock": {"method": "arp876-shock", "jet": jet}},
        "arc": {"radius": 1, "angles": [90], **dict(arc)},
    }
    return jn.run(jn.Case.from_dict(keys | top))


@pytest.mark.parametrize(
    ("beta", "heating", "exponent", "offset"),
    [(0.8, 3, 4, 0), (1.3, 3, 2, 0), (0.8, 1, 4, -2), (1.3, 1.09, 1, -2), (1.3, 1.11, 2, 0)],
)
def test_spectrum_is_equation_9(beta, heating, exponent, offset):
    sigma, source, correlation = np.transpose(
        [
            (0.02, -33.2 - 31.8, 0.70),  # a decade below Table 6.1
            (1.0, -11.5, 0.73),
            (4.0, 0.0, 0.67),
            (200**0.5, (-5.5 - 11.8) / 2, (0.45 + 0.28) / 2),  # half way, in lg σ
            (700, -24 - 21.8, 0.02),  # a decade above
        ]
    )
    jet = jet_of(beta, heating)
    speed = jet.velocity / AIR.sound_speed
    where_q_vanishes = max(-1, -1 / (0.7 * speed))
    cosine = np.array([[1], [0.5], [0], [-0.8], [where_q_vanishes]])
    frequency = sigma * AIR.sound_speed / (2 * np.pi * 1.1 * beta * 0.5)
    ours = jn.to_level(static_spectrum(frequency, np.degrees(np.arccos(cosine)), jet, AIR))
    scale = 10 * np.log10(0.5**2 * beta**exponent) + offset
    assert ours == pytest.approx(equation_9(sigma, source, correlation, cosine, speed) + scale)


@pytest.mark.parametrize("ratio", [1, 1.89])
def test_a_subsonic_jet_is_reported_as_silent(ratio):
    # At 1.89 this hot jet is well above the ambient speed of sound, but below its own.
    result = on_arc(HOT | {"pressure_ratio": ratio}, arc={"angles": [170]})
    assert set(result.observers[0].metrics.values()) == {None}
    assert not result.warnings


def test_it_is_silent_only_while_the_nozzle_is_not_choked():
    source = Arp876Shock(jet=HOT | {"pressure_ratio": np.array([[1], [1.5], [3]])})
    at = jn.Emission(time=np.zeros((3, 1)))
    energy = source.emit(at)["shock"]
    assert not energy[:2].any()
    assert energy[2] == pytest.approx(Arp876Shock(jet=HOT).emit(jn.Emission())["shock"])


def test_flight_amplifies_by_the_fourth_power_and_shifts_once():
    # Dead ahead at this speed, the Doppler factor is one band and its fourth power 4 dB.
    arc = {"angles": [0], "airspeed": (1 - 10**-0.1) * float(jn.Air().sound_speed)}
    static = on_arc(arc={"angles": [0]}).observers[0].spl
    assert on_arc(arc=arc).observers[0].spl == pytest.approx(static + 4)
    shifted = on_arc(arc=arc, propagation={"steps": ["doppler", "spreading"]}).observers[0].spl
    assert shifted[1:] == pytest.approx(static[:-1] + 4)


def test_the_angle_limit_depends_on_heating():
    assert not on_arc(arc={"angles": [150]}).warnings
    (warning,) = on_arc(HOT | {"total_temperature": 300}, arc={"angles": [140, 150]}).warnings
    assert "0 to 130 deg" in warning


def test_bands_that_all_miss_the_table_warn():
    (warning,) = on_arc(HOT | {"diameter": 0.01}, bands=[50, 200]).warnings
    assert "Every band is extrapolated" in warning
