"""Noys and perceived noise level: 14 CFR 36, A36.4.2 and A36.4.7."""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from jnframework import Array
from jnframework._physics.arrays import floats

# Table A36-3: SPL(a) to SPL(e), then M(b) to M(e). Where it has no M(c), M(b) stands in, unused.
# Some transcriptions give SPL(a) = 79.0 at 100 Hz, but the two lines cross at 79.85.
_A, _B, _C, _D, _E, _MB, _MC, _MD, _ME = np.array(
    [
        [91, 64, 52, 49, 55, 0.043478, 0.030103, 0.079520, 0.058098],  # 50 Hz
        [85.9, 60, 51, 44, 51, 0.040570, 0.030103, 0.068160, 0.058098],  # 63 Hz
        [87.3, 56, 49, 39, 46, 0.036831, 0.030103, 0.068160, 0.052288],  # 80 Hz
        [79.9, 53, 47, 34, 42, 0.036831, 0.030103, 0.059640, 0.047534],  # 100 Hz
        [79.8, 51, 46, 30, 39, 0.035336, 0.030103, 0.053013, 0.043573],  # 125 Hz
        [76, 48, 45, 27, 36, 0.033333, 0.030103, 0.053013, 0.043573],  # 160 Hz
        [74, 46, 43, 24, 33, 0.033333, 0.030103, 0.053013, 0.040221],  # 200 Hz
        [74.9, 44, 42, 21, 30, 0.032051, 0.030103, 0.053013, 0.037349],  # 250 Hz
        [94.6, 42, 41, 18, 27, 0.030675, 0.030103, 0.053013, 0.034859],  # 315 Hz
        [np.inf, 40, 40, 16, 25, 0.030103, 0.030103, 0.053013, 0.034859],  # 400 Hz
        [np.inf, 40, 40, 16, 25, 0.030103, 0.030103, 0.053013, 0.034859],  # 500 Hz
        [np.inf, 40, 40, 16, 25, 0.030103, 0.030103, 0.053013, 0.034859],  # 630 Hz
        [np.inf, 40, 40, 16, 25, 0.030103, 0.030103, 0.053013, 0.034859],  # 800 Hz
        [np.inf, 40, 40, 16, 25, 0.030103, 0.030103, 0.053013, 0.034859],  # 1000 Hz
        [np.inf, 38, 38, 15, 23, 0.030103, 0.030103, 0.059640, 0.034859],  # 1250 Hz
        [np.inf, 34, 34, 12, 21, 0.029960, 0.029960, 0.053013, 0.040221],  # 1600 Hz
        [np.inf, 32, 32, 9, 18, 0.029960, 0.029960, 0.053013, 0.037349],  # 2000 Hz
        [np.inf, 30, 30, 5, 15, 0.029960, 0.029960, 0.047712, 0.034859],  # 2500 Hz
        [np.inf, 29, 29, 4, 14, 0.029960, 0.029960, 0.047712, 0.034859],  # 3150 Hz
        [np.inf, 29, 29, 5, 14, 0.029960, 0.029960, 0.053013, 0.034859],  # 4000 Hz
        [np.inf, 30, 30, 6, 15, 0.029960, 0.029960, 0.053013, 0.034859],  # 5000 Hz
        [np.inf, 31, 31, 10, 17, 0.029960, 0.029960, 0.068160, 0.037349],  # 6300 Hz
        [44.3, 37, 34, 17, 23, 0.042285, 0.029960, 0.079520, 0.037349],  # 8000 Hz
        [50.7, 41, 37, 21, 29, 0.042285, 0.029960, 0.059640, 0.043573],  # 10000 Hz
    ]
).T
_STEPS = 10  # to a decibel; every break in the table is a whole step
_CELLS = 100 * _STEPS  # no break lies above 100 dB


@cache
def _lines(dtype: Any) -> tuple[Array, Array]:
    """Return ln(noys) = offset + slope * level, for each step of level in each band in turn."""
    middle = (np.arange(_CELLS)[:, None] + 0.5) / _STEPS
    branch = (middle >= np.array([_D, _E, _B, _A])[:, None]).sum(axis=0)
    slope = np.log(10) * np.choose(branch, [_MD, _MD, _ME, _MB, _MC])
    anchor = np.array([-np.inf, np.log(0.1), np.log(0.3), 0, 0])[branch]
    offset = anchor - slope * np.choose(branch, [_D, _D, _E, _B, _C])
    return offset.T.astype(dtype).ravel(), slope.T.astype(dtype).ravel()


def noys(level: ArrayLike) -> Array:
    """Return perceived noisiness for levels [dB] in the 24 bands, which lie on the last axis."""
    spl = floats(level)
    cell = (spl * _STEPS).clip(0, _CELLS - 1).astype(np.intp)
    cell += _CELLS * np.arange(24)
    offset, slope = _lines(spl.dtype)
    logarithm = slope.take(cell)
    logarithm *= spl
    logarithm += offset.take(cell)
    return np.exp(logarithm, out=logarithm)


def perceived_noise_level(level: ArrayLike) -> Array:
    """Return PNL [PNdB] for levels in the 24 bands; 0 where no band has any noisiness."""
    each = np.ascontiguousarray(np.moveaxis(noys(level), -1, 0))  # quicker to reduce
    total = 0.85 * each.max(axis=0) + 0.15 * each.sum(axis=0)
    return 40 + 10 * np.log2(np.where(total > 0, total, 2.0**-4))
