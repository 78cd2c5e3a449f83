"""Radial modes of a hard-walled duct. Lengths are in outer radii."""

from functools import lru_cache

import numpy as np
from numpy.polynomial import legendre

from jnframework import Array

_BATCH = 12  # modes; rounding the count up lets neighbouring bands share one solution


def radial_modes(hub: float, order: int, count: int) -> Array:
    """Return rows of squared transverse wavenumber, and of the shape on the outer and inner wall.

    Shapes have ∫ψ² r dr = 1, and are multiplied by the root of the wall's radius.
    """
    return _modes(hub, order, -(-count // _BATCH) * _BATCH)[:, :count]


@lru_cache(maxsize=8192)
def _modes(hub: float, order: int, count: int) -> Array:
    # Polynomials match Bessel functions to rounding here, and neither overflow nor miss a root.
    radius, stiffness, walls = _mesh(hub, 2 * count + 8)
    squares, shapes = np.linalg.eigh(stiffness + np.diag((order / radius) ** 2))
    if order == 0:
        squares[0] = 0.0
    return np.vstack([squares[:count], walls @ shapes[:, :count]])


@lru_cache(maxsize=16)
def _mesh(hub: float, size: int) -> tuple[Array, Array, Array]:
    """Return Gauss points, the radial operator on them, and what extends a shape to the walls."""
    x, weights = legendre.leggauss(size)
    half = (1 - hub) / 2
    radius = hub + half * (x + 1)
    root_mass = np.sqrt(weights * half * radius)
    to_series = np.linalg.inv(legendre.legvander(x, size - 1)) / root_mass
    slopes = legendre.legvander(x, size - 2) @ legendre.legder(to_series)
    slopes *= root_mass[:, None] / half
    walls = legendre.legvander(np.array([1.0, -1.0]), size - 1) @ to_series
    return radius, slopes.T @ slopes, walls * np.sqrt([[1.0], [hub]])
