"""Between mean-square pressure, which adds, and decibels, which are read."""

import math

import numpy as np
from numpy.typing import ArrayLike

from jnframework._physics.arrays import Array, floats

REFERENCE_PRESSURE = 2e-5
_NEPERS_PER_DECIBEL = math.log(10) / 10


def power_ratio(decibels: ArrayLike) -> Array:
    """Return the factor on mean-square pressure that a gain [dB] stands for."""
    return np.exp(floats(decibels) * _NEPERS_PER_DECIBEL)


def decibels(ratio: ArrayLike) -> Array:
    """Return ten times the logarithm of ``ratio``; zero gives minus infinity."""
    with np.errstate(divide="ignore"):
        return np.log(floats(ratio)) / _NEPERS_PER_DECIBEL


def to_mean_square(level: ArrayLike) -> Array:
    """Return mean-square pressure [Pa²] for a level [dB re 20 µPa]."""
    return REFERENCE_PRESSURE**2 * power_ratio(level)


def to_level(mean_square: ArrayLike) -> Array:
    """Return the level [dB re 20 µPa] of a mean-square pressure; silence is minus infinity."""
    return decibels(floats(mean_square) / REFERENCE_PRESSURE**2)
