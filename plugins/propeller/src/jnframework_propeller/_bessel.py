"""Jn(n s) for 0 <= s < 1, which is all that a subsonic propeller needs.

It is Kapteyn's bound, decay(s)^n, times a smooth factor that is tabulated for each order. That is
many times quicker than calling SciPy for each strip, sample and harmonic.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from jnframework import Array

_CELLS = 512


def decay(ratio: Array) -> Array:
    """Return the factor by which Jn(n ``ratio``) falls from one high order to the next."""
    root = np.sqrt(1 - ratio**2)
    return ratio * np.exp(root) / (1 + root)


def powers(base: NDArray[Any], block: int, rows: list[int]) -> Iterator[NDArray[Any]]:
    """Yield the powers 1, 2 and so on, a ``block`` at a time, for the first ``rows`` of each."""
    found = np.empty((block, *base.shape), base.dtype)
    found[0] = base
    for index in range(1, block):
        np.multiply(found[index - 1], base, out=found[index])
    stride = found[-1]
    for index, end in enumerate(rows):
        found = found[:, :end] * stride[:end] if index else found[:, :end]
        yield found


def bessel_series(ratio: Array, step: int, block: int, rows: list[int]) -> Iterator[Array]:
    """Yield Jn(n ``ratio``) for n = step, 2 step and so on, arranged as `powers` are."""
    place = np.sqrt(1 - ratio**2) * _CELLS
    cell = place.astype(np.intp)
    within = place - cell
    for index, bound in enumerate(powers(decay(ratio) ** step, block, rows)):
        numbers = range(index * block + 1, (index + 1) * block + 1)
        tables = np.array([_factors(step * number) for number in numbers])
        factor, slope = tables.take(cell[: rows[index]], axis=-1).swapaxes(0, 1)
        slope *= within[: rows[index]]
        slope += factor
        yield slope * bound


@lru_cache(maxsize=2048)
def _factors(order: int) -> Array:
    """Return Jn(n s) over its bound at even steps of sqrt(1 - s²), and the rise to the next."""
    from scipy.special import jv

    root = np.linspace(0, 1, _CELLS + 1)
    ratio = np.maximum(np.sqrt(1 - root**2), 1e-6)
    bound = decay(ratio) ** order
    lost = bound < 1e-250  # Debye's first term stands in where both underflow
    factor = jv(order, order * ratio) / np.where(lost, 1, bound)
    factor[lost] = (2 * np.pi * order * root[lost]) ** -0.5
    return np.array([factor, np.diff(factor, append=factor[-1])])
