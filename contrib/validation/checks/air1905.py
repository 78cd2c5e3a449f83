"""AIR1905 method 3 (Russell) against values worked out separately from its tables.

The case is the heated condition of ISVR Technical Report 326 (O. De Almeida, 2008), table 5-2, at
13.08 m. These are calculations, not measurements. Methods 1 and 2 need charts that the project does
not have; their plugin's tests compare them with arithmetic on synthetic tables.
"""

from collections.abc import Iterator

import numpy as np

import jnframework as jn
from jnframework_air1905 import Air1905Nasa, russell_spectrum
from validation import Comparison, worst

AIR = jn.Air(temperature=288.15)
AREA = np.pi / 4 * 0.095**2
HEATED = Air1905Nasa(
    primary=jn.Stream(
        velocity=480.7,
        total_temperature=879.9,
        area=AREA,
        gamma=1.35,
        density=AIR.pressure / (287.05 * 775.6),
    ),
    secondary=jn.Stream(
        velocity=306.8,
        total_temperature=335.0,
        area=3 * AREA,
        density=AIR.pressure / (287.05 * 288.14),
    ),
)


def comparisons() -> Iterator[Comparison]:
    found = HEATED.conditions(jn.Emission(air=AIR))
    expected = {
        "mass flow [kg/s]": 1.5507 + 7.9923,
        "equivalent velocity [m/s]": 335.06,
        "equivalent total temperature [K]": 430.99,
        "equivalent diameter [m]": 0.19664,
    }
    apart = worst([100 * (found[name] / value - 1) for name, value in expected.items()])
    basis = "A separate calculation from the same equations and tables, to its last digit."
    subject = "Equivalent jet: mass flow, velocity, temperature, diameter"
    yield Comparison(subject, apart, 0.005, "%", basis=basis)
    power = found["normalised power level [dB]"] + 37.61
    yield Comparison("Normalised power level", power, 0.01, basis=basis)
    for angle, levels in ((90, [84.16, 90.53, 87.83]), (150, [102.79, 106.69, 87.73])):
        subject = f"316 Hz, 1 kHz and 10 kHz at {angle} deg"
        yield Comparison(subject, worst(_heated(angle, [25, 30, 40]) - levels), 0.01, basis=basis)
    basis = "A separate calculation, to 0.1 dB. The rise towards 63 Hz is the method's own."
    upturn = worst(_heated(90, [18, 21]) - [84.4, 80.3])
    yield Comparison("63 and 126 Hz at 90 deg", upturn, 0.06, basis=basis)

    # At the series' origin the directivity and spectrum tables should each hold the whole power.
    jet = jn.Stream(velocity=float(AIR.sound_speed), total_temperature=2 * 288.15, area=1)
    expanded, angles = jet.expand(AIR), np.arange(0.5, 180)[:, None]
    frequency = 10 ** (np.arange(-15, 16) / 10) * expanded.velocity / expanded.diameter
    sound = russell_spectrum(frequency, angles, expanded, None, AIR)
    watts = (sound * 2 * np.pi * np.sin(np.radians(angles)) * np.radians(1)).sum() / AIR.impedance
    stated = expanded.mass_flow * AIR.sound_speed**2 * jn.power_ratio(-41.64)
    basis = "Closure of the fit: the tables' first coefficient, -41.64 dB; fitted, so not exact."
    subject = "Power summed over angles and bands, single jet"
    yield Comparison(subject, float(jn.decibels(watts / stated)), 0.5, basis=basis)


def _heated(angle: float, bands: list[int]) -> jn.Array:
    at = jn.Emission(air=AIR, angle=np.array(angle), frequency=10 ** (np.array(bands) / 10))
    return jn.to_level(HEATED.emit(at)["mixing"] / 13.08**2)
