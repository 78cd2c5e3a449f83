"""The Faddeeva function. SciPy has it, but takes longer to import than a certification to run."""

from functools import cache
from typing import Any

import numpy as np

_TERMS = 30  # for an error under 1e-9
_SCALE = (_TERMS / 2**0.5) ** 0.5


@cache
def _coefficients() -> Any:
    angles = np.pi * np.arange(1 - 2 * _TERMS, 2 * _TERMS) / (2 * _TERMS)
    t = _SCALE * np.tan(angles / 2)
    waves = np.cos(np.arange(_TERMS, 0, -1)[:, None] * angles)
    return list(waves @ (np.exp(-(t**2)) * (_SCALE**2 + t**2)) / (2 * _TERMS) + 0j)


def faddeeva(z: Any) -> Any:
    """Return exp(-z²) erfc(-iz) for a complex array, by Weideman's rational series (1994).

    It holds above the real axis and to 10 degrees below it, which is more than the ground needs.
    The series is recalled, and tested against SciPy.
    """
    inverse = 1 / (_SCALE - 1j * z)
    ratio, series = 2 * _SCALE * inverse - 1, np.zeros_like(inverse)
    for coefficient in _coefficients():
        series *= ratio
        series += coefficient
    return inverse * (series * inverse + np.pi**-0.5)
