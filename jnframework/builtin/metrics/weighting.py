"""Frequency weighting by IEC 61672-1, Annex E."""

import numpy as np
from numpy.typing import ArrayLike

from jnframework import Array

_POLES_SQUARED = np.square([20.598997, 107.65265, 737.86223, 12194.217])


def a_weighting(frequency: ArrayLike) -> Array:
    """Return the A-weighting [dB] at ``frequency`` [Hz]; for bands, use exact centres."""
    return 10 * np.log10(_response(frequency) / _response(1000.0))


def _response(frequency: ArrayLike) -> Array:
    f_sq = np.square(frequency, dtype=float)
    first, second, third, fourth = (f_sq + pole for pole in _POLES_SQUARED)
    return f_sq**4 / (first**2 * second * third * fourth**2)
