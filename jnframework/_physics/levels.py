"""Between mean-square pressure, which adds, and decibels, which are read."""

import numpy as np
from numpy.typing import ArrayLike

from jnframework._physics.arrays import Array, as_array

REFERENCE_PRESSURE = 2e-5
_NEPERS_PER_DECIBEL = np.log(10) / 10


def power_ratio(decibels: ArrayLike) -> Array:
    """Return the factor on mean-square pressure that a gain [dB] stands for."""
    return np.exp(as_array(decibels) * _NEPERS_PER_DECIBEL)


def decibels(ratio: ArrayLike) -> Array:
    """Return ten times the logarithm of ``ratio``; zero gives minus infinity."""
    with np.errstate(divide="ignore"):
        return np.log(as_array(ratio)) / _NEPERS_PER_DECIBEL


def to_mean_square(level: ArrayLike) -> Array:
    """Return mean-square pressure [Pa²] for a level [dB re 20 µPa]."""
    return REFERENCE_PRESSURE**2 * power_ratio(level)


def to_level(mean_square: ArrayLike) -> Array:
    """Return the level [dB re 20 µPa] of a mean-square pressure; silence is minus infinity."""
    return decibels(as_array(mean_square) / REFERENCE_PRESSURE**2)
