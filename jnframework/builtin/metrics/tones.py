"""The tone correction: 14 CFR 36, A36.4.3, whose step numbers the comments give."""

import numpy as np
from numpy.typing import ArrayLike

from jnframework import Array, band_number

_FIRST = 19  # band number of 80 Hz, where the procedure starts for aeroplanes
_NUMBERS = np.arange(_FIRST, 41)
_WEIGHT = np.where((_NUMBERS >= 27) & (_NUMBERS <= 37), 1 / 3, 1 / 6)  # doubled for 500 Hz to 5 kHz
_ROUNDING = 1e-9  # levels printed to 0.1 dB land exactly on the thresholds
_SOFTNESS = 0.5  # dB either side of a threshold, in the smooth variant


def tone_corrections(level: ArrayLike, *, smooth: bool = False) -> Array:
    """Return the correction [dB] that each band from 80 Hz to 10 kHz would earn.

    ``level`` holds the 24 bands on its last axis. ``smooth`` marks bands by degrees.
    """
    # Bands go first, so that each slice below is one block of memory.
    spl = np.ascontiguousarray(np.moveaxis(np.maximum(np.asarray(level)[..., 2:], 0.0), -1, 0))
    slope = np.diff(spl, axis=0)  # step 1
    neighbours = spl.copy()  # step 4
    neighbours[1:-1] = (spl[:-2] + spl[2:]) / 2
    neighbours[-1] = spl[-2] + slope[-2]
    adjusted = spl + _marked(slope, smooth) * (neighbours - spl)
    slope = np.diff(adjusted, axis=0)  # step 5
    slope = np.concatenate([slope[:1], slope, slope[-1:]])
    mean_slope = (slope[:-2] + slope[1:-1] + slope[2:]) / 3  # step 6
    excess = spl - spl[0]
    excess[1:] -= np.cumsum(mean_slope, axis=0)  # steps 7 and 8
    counted = np.clip(np.minimum(2 * excess - 3, excess), 0, 20)  # step 9
    return np.moveaxis(counted, 0, -1) * _WEIGHT


def tone_correction(level: ArrayLike, lowest_band: float = 80.0, *, smooth: bool = False) -> Array:
    """Return the largest correction [dB] in the bands from ``lowest_band`` [Hz] up (step 10)."""
    first = max(band_number(lowest_band) - _FIRST, 0)
    return tone_corrections(level, smooth=smooth)[..., first:].max(axis=-1)


def _marked(slope: Array, smooth: bool) -> Array:
    """Steps 2 and 3: 1 in the bands that stand out from their neighbours."""

    def above(value: Array, threshold: float) -> Array:
        if not smooth:
            return value > threshold + _ROUNDING  # type: ignore[return-value]
        ramp = np.clip((value - threshold) / (2 * _SOFTNESS) + 0.5, 0, 1)
        return ramp**2 * (3 - 2 * ramp)

    change, rising = np.diff(slope, axis=0), above(slope, 0)
    marked = np.zeros((len(slope) + 1, *slope.shape[1:]))
    marked[2:] = above(change, 5) * rising[1:]
    marked[1:-1] = np.maximum(marked[1:-1], above(-change, 5) * rising[:-1] * (1.0 - rising[1:]))
    return marked
