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
_PAIRS_AT_ONCE = 20_000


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
    fraction, gradient = np.zeros(len(points)), np.zeros(len(points), complex)
    size = _PAIRS_AT_ONCE // len(corners) + 1
    for block in (slice(start, start + size) for start in range(0, len(points), size)):
        fraction[block], gradient[block] = _polygon(points[block] / width, corners / width)
    gradient /= width
    return fraction, gradient


def _polygon(points: Points, corners: Points) -> tuple[Array, Points]:
    from scipy.special import erf

    edges = np.append(corners[1:], corners[0]) - corners
    length = np.abs(edges)
    tangent = edges / length
    local = (corners - points[:, None]) * tangent.conj()
    start, depth = local.real, -local.imag  # along each edge, and along its outward normal
    end = start + length
    bearing = np.where(depth == 0, 0, np.arctan2(depth * length, depth**2 + start * end))

    point, edge = np.nonzero((np.abs(depth) < REACH) & (start < REACH) & (end > -REACH))
    start, end, depth = start[point, edge], end[point, edge], depth[point, edge]
    escaped = _escaped(depth, end) - _escaped(depth, start)
    fraction = bearing.sum(axis=1) / (2 * np.pi) - np.bincount(point, escaped, len(points))
    inward = 1j * tangent[edge] * np.exp(-(depth**2)) * (erf(end) - erf(start))
    gradient = np.zeros(len(points), complex)
    np.add.at(gradient, point, inward / (2 * np.sqrt(np.pi)))
    return fraction, gradient


def _escaped(depth: Array, along: Array) -> Array:
    """Return Owen's T(√2 |depth|, along / depth): the share beyond a stretch of an edge."""
    from scipy.special import erfc, owens_t

    share = np.sign(along) * np.sign(depth) * erfc(np.abs(depth)) / 4  # its limit, which is cheap
    near = (np.abs(along) < REACH) & (np.abs(depth) > 1e-100)
    share[near] = owens_t(np.sqrt(2) * np.abs(depth[near]), along[near] / depth[near])
    return share
