"""Reichardt's kernel integrated over a circle or a polygon, in closed form.

A uniform flux through an outline spreads as a Gaussian of width b. Each function gives the
fraction of that flux found at some points, and its gradient. Points and gradients of the cross
plane are complex numbers, y + iz.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from jnframework import Array

Points: TypeAlias = NDArray[np.complex128]

REACH = 4.0  # widths from an edge, beyond which the fraction is 0 or 1 to within 1e-8
_TABLE_NODES = 1025
_PAIRS_AT_ONCE = 200_000


def circle_spread(offset: Points, radius: float, width: float) -> tuple[Array, Points]:
    """Return the fraction and its gradient at ``offset`` from the centre of a circle."""
    distance = np.abs(offset)
    first, last = max(radius - REACH * width, 0), radius + REACH * width
    near = (distance >= first) & (distance < last)
    fraction, slope = (distance < first).astype(float), np.zeros(distance.shape)
    if np.count_nonzero(near) <= _TABLE_NODES:
        fraction[near], slope[near] = _circle_profile(distance[near], radius, width)
    else:  # the chi-square function is slow, and a bundle of tubes repeats it
        nodes = np.linspace(first, last, _TABLE_NODES)
        table = _circle_profile(nodes, radius, width)
        fraction[near], slope[near] = (np.interp(distance[near], nodes, row) for row in table)
    return fraction, offset * (slope / np.maximum(distance, 1e-300))


def _circle_profile(distance: Array, radius: float, width: float) -> tuple[Array, Array]:
    from scipy.special import chndtr, i1e

    a, r = radius / width, distance / width
    slope = -2 * a / width * np.exp(-((r - a) ** 2)) * i1e(2 * a * r)
    return chndtr(2 * a**2, 2, 2 * r**2), slope


def polygon_spread(points: Points, corners: Points, width: float) -> tuple[Array, Points]:
    """Return the fraction and its gradient at 1-D ``points``; ``corners`` run anticlockwise."""
    blocks = np.array_split(points, 1 + len(points) * len(corners) // _PAIRS_AT_ONCE)
    fraction, gradient = zip(*(_polygon(b / width, corners / width) for b in blocks), strict=True)
    return np.concatenate(fraction), np.concatenate(gradient) / width


def _polygon(points: Points, corners: Points) -> tuple[Array, Points]:
    from scipy.special import erf, owens_t

    edges = np.roll(corners, -1) - corners
    length = np.abs(edges)
    tangent = edges / length
    local = (corners - points[:, None]) / tangent
    start, depth = local.real, -local.imag  # along each edge, and along its outward normal
    end = start + length
    bearing = np.where(depth == 0, 0, np.arctan2(depth * length, depth**2 + start * end))

    point, edge = np.nonzero((np.abs(depth) < REACH) & (start < REACH) & (end > -REACH))
    start, end, depth = start[point, edge], end[point, edge], depth[point, edge]
    with np.errstate(all="ignore"):
        height = np.sqrt(2) * np.abs(depth)
        escaped = owens_t(height, end / depth) - owens_t(height, start / depth)
    escaped[depth == 0] = 0
    fraction = bearing.sum(axis=1) / (2 * np.pi) - np.bincount(point, escaped, len(points))
    inward = 1j * tangent[edge] * np.exp(-(depth**2)) * (erf(end) - erf(start))
    gradient = np.zeros(len(points), complex)
    np.add.at(gradient, point, inward / (2 * np.sqrt(np.pi)))
    return fraction, gradient
