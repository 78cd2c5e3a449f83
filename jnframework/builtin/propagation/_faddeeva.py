"""The Faddeeva function. SciPy has it, but takes longer to import than a certification to run."""

from functools import cache
from typing import Any

import numpy as np

_TERMS = 28  # for an error of about 1e-11
_SCALE = (_TERMS / 2**0.5) ** 0.5


@cache
def _coefficients() -> Any:
    angles = np.pi * np.arange(1 - 2 * _TERMS, 2 * _TERMS) / (2 * _TERMS)
    t = _SCALE * np.tan(angles / 2)
    waves = np.cos(np.arange(_TERMS, 0, -1)[:, None] * angles)
    return waves @ (np.exp(-(t**2)) * (_SCALE**2 + t**2)) / (4 * _TERMS)


def faddeeva(z: Any) -> Any:
    """Return exp(-z²) erfc(-iz) for a complex array, by Weideman's rational series (1994).

    The series is recalled, and tested against SciPy.
    """
    below = z.imag < 0
    iz = 1j * np.where(below, -z, z)
    inverse = 1 / (_SCALE - iz)
    ratio, series = (_SCALE + iz) * inverse, np.zeros_like(iz)
    for coefficient in _coefficients():
        series *= ratio
        series += coefficient
    w = inverse * (2 * series * inverse + np.pi**-0.5)
    w[below] = 2 * np.exp(-(z[below] ** 2)) - w[below]
    return w
