"""Jn(n s) for 0 <= s < 1, which is all that a subsonic propeller needs.

It is Kapteyn's bound, decay(s)^n, times a smooth factor that is tabulated for each order. That is
many times quicker than calling SciPy for each strip, sample and harmonic.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import count

import numpy as np

from jnframework import Array

_CELLS = 512


def decay(ratio: Array) -> Array:
    """Return the factor by which Jn(n ``ratio``) falls from one high order to the next."""
    root = np.sqrt(1 - ratio**2)
    return ratio * np.exp(root) / (1 + root)


def bessel_series(ratio: Array, step: int, rows: list[int]) -> Iterator[Array]:
    """Yield Jn(n ``ratio``) for n = step, 2 step and so on, for the first ``rows`` of each."""
    place = np.sqrt(1 - ratio**2) * _CELLS
    cell = place.astype(np.intp)
    within = place - cell
    fall = decay(ratio) ** step
    bound = np.ones_like(fall)
    for order, end in zip(count(step, step), rows, strict=False):
        factor, slope = _factors(order)
        bound = bound[:end] * fall[:end]
        yield (factor[cell[:end]] + slope[cell[:end]] * within[:end]) * bound


@lru_cache(maxsize=2048)
def _factors(order: int) -> tuple[Array, Array]:
    """Return Jn(n s) over its bound at even steps of sqrt(1 - s²), and the rise to the next."""
    from scipy.special import jv

    root = np.linspace(0, 1, _CELLS + 1)
    ratio = np.maximum(np.sqrt(1 - root**2), 1e-6)
    bound = decay(ratio) ** order
    lost = bound < 1e-250  # Debye's first term stands in where both underflow
    factor = jv(order, order * ratio) / np.where(lost, 1, bound)
    factor[lost] = (2 * np.pi * order * root[lost]) ** -0.5
    return factor, np.diff(factor, append=factor[-1])
