"""Turbine noise against a separate calculation of both methods.

This checks the coding only. Neither method has been compared with its report, with another
program's results or with a measurement. The case is static, at 100 m, with a 4 kHz tone.
"""

from collections.abc import Iterator

import numpy as np

import jnframework as jn
from jnframework_turbine import Turbine
from validation import Comparison, worst

# At 70 and 110 degrees: the sum of 24 bands, and the 4 kHz band [dB].
EXPECTED = {
    ("dunn-peart", "broadband"): ((82.34, 92.54), (74.54, 84.74)),
    ("dunn-peart", "tones"): ((60.32, 74.42), (59.72, 73.82)),
    ("ge", "broadband"): ((92.28, 95.78), (84.27, 87.77)),
    ("ge", "tones"): ((92.48, 100.68), (91.29, 99.49)),
}


def comparisons() -> Iterator[Comparison]:
    exit_temperature = 510**2 / (1.333 * jn.GAS_CONSTANT)
    engine = {
        "blades": 50,
        "speed": 80,
        "diameter": 250 / (np.pi * 80),
        "relative_tip_speed": 250,
        "inlet_temperature": exit_temperature / 0.75,
        "exit_temperature": exit_temperature,
        "mass_flow": 30,
        "rotor_stator_spacing": 50,
        "area": 0.25,
    }
    air = jn.Air(temperature=288.15)
    at = jn.Emission(frequency=jn.Bands().labels, angle=np.array([[70], [110]]), air=air)
    for (variant, component), expected in EXPECTED.items():
        spectra = Turbine.from_dict({"variant": variant, **engine}).emit(at)[component] / 100**2
        levels = jn.to_level([spectra.sum(axis=1), spectra[:, 19]])
        basis = "The same equations, calculated separately and rounded to 0.01 dB."
        yield Comparison(f"{variant}: {component}", worst(levels - expected), 0.02, basis=basis)
