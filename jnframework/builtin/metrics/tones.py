"""The tone correction: 14 CFR 36, A36.4.3, whose step numbers the comments give."""

import numpy as np
from numpy.typing import ArrayLike

from jnframework import Array, band_number
from jnframework._physics.arrays import floats, smooth_step

_FIRST = 19  # band number of 80 Hz, where the procedure starts for aeroplanes
_NUMBERS = np.arange(_FIRST, 41)
_DOUBLED = (_NUMBERS >= 27) & (_NUMBERS <= 37)  # 500 Hz to 5 kHz
_WEIGHT = np.where(_DOUBLED, 1 / 3, 1 / 6)
_ROUNDING = 1e-9  # levels printed to 0.1 dB land exactly on the thresholds
_SOFTNESS = 2.0  # dB over which a threshold is crossed, in the smooth variant


def tone_corrections(level: ArrayLike, *, smooth: bool = False) -> Array:
    """Return the correction [dB] that each band from 80 Hz to 10 kHz would earn.

    ``level`` holds the 24 bands on its last axis. ``smooth`` marks bands by degrees.
    """
    return np.moveaxis(_correction(_excess(level, smooth)), 0, -1) * _WEIGHT


def tone_correction(level: ArrayLike, lowest_band: float = 80.0, *, smooth: bool = False) -> Array:
    """Return the largest correction [dB] in the bands from ``lowest_band`` [Hz] up (step 10)."""
    first = max(band_number(lowest_band) - _FIRST, 0)
    excess = _excess(level, smooth)[first:]
    # The correction rises with the excess, so only the largest at each rate need be converted.
    anywhere, middle = excess.max(axis=0), excess[_DOUBLED[first:]].max(axis=0, initial=0)
    return np.maximum(_correction(anywhere) / 6, _correction(middle) / 3)


def _excess(level: ArrayLike, smooth: bool) -> Array:
    """Steps 1 to 8: the level above the background. Bands go first, so slices are contiguous."""
    spl = np.maximum(np.moveaxis(floats(level)[..., 2:], -1, 0), 0, order="C")
    slope = spl[1:] - spl[:-1]
    change = slope[1:] - slope[:-1]
    # Step 4: the mean of a band's neighbours lies half the change of slope above it.
    adjusted = _marked(slope, change, smooth)
    adjusted[1:-1] *= change / 2
    adjusted[-1] *= -change[-1]
    adjusted += spl
    # Steps 5 to 7 sum running means of three slopes, which telescopes to the mean of three levels.
    middle = adjusted[:-2] + adjusted[1:-1]
    middle += adjusted[2:]
    np.divide(middle, 3, out=adjusted[1:-1])
    return np.subtract(spl, adjusted, out=adjusted)


def _correction(excess: Array) -> Array:
    """Step 9, before the band's rate."""
    return np.minimum(2 * excess - 3, excess).clip(0, 20)


def _marked(slope: Array, change: Array, smooth: bool) -> Array:
    """Steps 2 and 3: 1 in the bands that stand out from their neighbours."""
    marked = np.zeros((len(slope) + 1, *slope.shape[1:]), bool)
    if not smooth:
        rising = slope > _ROUNDING
        marked[2:] = (change > 5 + _ROUNDING) & rising[1:]
        marked[1:-1] |= (change < -5 - _ROUNDING) & rising[:-1] & ~rising[1:]
        return marked.astype(slope.dtype)
    share, rises = marked.astype(slope.dtype), smooth_step(slope / _SOFTNESS)
    share[2:] = smooth_step((change - 5) / _SOFTNESS) * rises[1:]
    peaks = smooth_step((-change - 5) / _SOFTNESS) * rises[:-1] * (1 - rises[1:])
    share[1:-1] = np.maximum(share[1:-1], peaks)
    return share
