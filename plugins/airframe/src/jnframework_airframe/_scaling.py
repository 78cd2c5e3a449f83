"""How each form of the method scales with speed and air."""

from typing import Literal, TypeAlias

import numpy as np

from jnframework import REFERENCE_PRESSURE, Array, Emission

Variant: TypeAlias = Literal["anopp", "fink"]

KNOT = 1852 / 3600
_SEA_LEVEL_DENSITY = 1.225
_SEA_LEVEL_SOUND_SPEED = 340.294


def fink_scale(at: Emission, knots: float, exponent: int) -> Array:
    """Return the mean-square pressure [Pa²] of 0 dB at ``knots``, scaled to this speed and air."""
    density = at.air.density / _SEA_LEVEL_DENSITY
    sound_speed = at.air.sound_speed / _SEA_LEVEL_SOUND_SPEED
    speed = at.airspeed / (knots * KNOT)
    return REFERENCE_PRESSURE**2 * density**2 * sound_speed ** (4 - exponent) * speed**exponent


def anopp_scale(at: Emission, exponent: int) -> Array:
    """Return the mean-square pressure [Pa²] at 1 m for a power of ``M**exponent`` m²."""
    return (at.air.density * at.air.sound_speed**2) ** 2 / (4 * np.pi) * at.mach**exponent


def nonzero_airspeed(at: Emission) -> Array:
    """Return a speed to divide by. At rest the spectra stay finite and the scales silence them."""
    return np.maximum(at.airspeed, 1e-6)
