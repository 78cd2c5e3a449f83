"""ARP876 shock noise against the standard's own short formulae.

Section 6.1.1 of SAE ARP876D offers equations 10 to 13 as approximations to the overall level, the
same at every angle; all four are legible in our transcription. We sum the full spectrum from 1 Hz
to 1 MHz, for pressure ratios of 2.1 to 5 and total temperatures of 288 and 900 K. The standard does
not say how close they should be, so each limit is an independent calculation, rounded up.
"""

from collections.abc import Iterator

import numpy as np

import jnframework as jn
from jnframework_jet_shock import static_spectrum
from validation import Comparison, worst

AIR = jn.Air(temperature=288.15)
ANGLES = np.arange(20, 151, 10.0)
DIAMETER, DISTANCE = 0.5, 40.0
WEAK, STRONG = (2.1, 2.5, 3.0), (3.5, 4.0, 5.0)  # pressure ratios on each side of β = 1
# The jet's total temperature and pressure ratios; the formula's constant and its factor on lg β.
EQUATIONS = {
    "10 (heated, β ≤ 1)": (900, WEAK, 157.5, 40),
    "11 (heated, β > 1)": (900, STRONG, 157.5, 20),
    "12 (unheated, β ≤ 1)": (288.15, WEAK, 155.5, 40),
    "13 (unheated, β > 1)": (288.15, STRONG, 155.5, 10),
}


def _differences(
    temperature: float, ratios: tuple[float, ...], constant: float, slope: float
) -> jn.Array:
    """Return the summed spectrum minus the short formula, by pressure ratio and angle."""
    ratio = np.array(ratios)[:, None]
    stream = jn.Stream(
        pressure_ratio=ratio[..., None], total_temperature=temperature, diameter=DIAMETER
    )
    spectra = static_spectrum(jn.Bands(0, 60).centres, ANGLES[:, None], stream.expand(AIR), AIR)
    beta = np.sqrt(5 * (ratio ** (2 / 7) - 1) - 1)
    short = constant - 20 * np.log10(DISTANCE / DIAMETER) + slope * np.log10(beta)
    return jn.to_level(spectra.sum(axis=-1) / DISTANCE**2) - short


def comparisons() -> Iterator[Comparison]:
    found = {name: _differences(*terms) for name, terms in EQUATIONS.items()}
    basis = "Forward, interference between shocks cancels in the sum; 0 to +0.4 dB is expected."
    for name, differences in found.items():
        forward = worst(differences[:, ANGLES <= 40])
        yield Comparison(f"Equation {name}, 20° to 40°", forward, 0.5, basis=basis)
    every = np.concatenate(list(found.values()))
    basis = "The formulae leave out that interference; -1.2 to +0.4 dB is expected."
    side = worst(every[:, (ANGLES > 40) & (ANGLES <= 100)])
    yield Comparison("All four, 50° to 100°", side, 1.3, basis=basis)
    basis = "Aft the shocks add in phase, and the short formulae are no guide."
    yield Comparison("All four, 110° to 150°", worst(every[:, ANGLES > 100]), None, basis=basis)
