"""Cubic splines on evenly spaced nodes, as matrices that act on the values at the nodes.

Russell's splines run through new values at every instant, so they are wanted as linear maps.
Solving seven equations here also spares each run the import of SciPy's interpolation package.
"""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from jnframework import Array


@cache
def spline_pieces(nodes: int, *, flat_ends: bool) -> Array:
    """Return ``m``, where ``m[k, i] @ values`` multiplies ``t**k`` in piece ``i``.

    The ends have zero slope, or else zero curvature. There are ``nodes + 1`` pieces, of which the
    first and last continue along the end slopes; `locate` gives ``i`` and ``t``.
    """
    values = np.eye(nodes)
    neighbours = np.eye(nodes, k=1) + np.eye(nodes, k=-1)
    system, right = 4 * values + neighbours, 6 * (neighbours - 2 * values)
    ends = [0, -1]
    if flat_ends:
        system[ends, ends], right[ends, ends] = 2, -6
    else:
        system[ends], right[ends] = values[ends], 0
    curvature = np.linalg.solve(system, right)

    pieces = np.zeros((4, nodes + 1, nodes))
    pieces[0, 1:] = values
    pieces[1, 1:-1] = np.diff(values, axis=0) - (2 * curvature[:-1] + curvature[1:]) / 6
    pieces[2, 1:-1] = curvature[:-1] / 2
    pieces[3, 1:-1] = np.diff(curvature, axis=0) / 6
    pieces[:2, 0] = values[0] - pieces[1, 1], pieces[1, 1]
    pieces[1, -1] = pieces[1, -2] + 2 * pieces[2, -2] + 3 * pieces[3, -2]
    return pieces


def locate(position: Array, nodes: int) -> tuple[NDArray[np.intp], Array]:
    """Return the piece and the place in it, for a position counted in nodes from the first."""
    start = np.clip(np.floor(position), -1, nodes - 1)
    return (start + 1).astype(np.intp), position - start


def node_weights(position: Array, nodes: int, *, flat_ends: bool) -> Array:
    """Return each node's share of the spline at ``position``, along a new last axis."""
    piece, place = locate(position, nodes)
    a, b, c, d = spline_pieces(nodes, flat_ends=flat_ends)[:, piece]
    t = place[..., None]
    return a + t * (b + t * (c + t * d))


def natural_spline(values: Array, position: Array) -> Array:
    """Evaluate splines along the last axis of ``values``; the rest broadcast with ``position``."""
    *shape, nodes = values.shape
    pieces = values.reshape(-1, nodes) @ spline_pieces(nodes, flat_ends=False).transpose(0, 2, 1)
    piece, t = locate(position, nodes)
    cell = np.arange(0, pieces[0].size, nodes + 1).reshape(shape) + piece
    a, b, c, d = (coefficients.take(cell) for coefficients in pieces)
    return a + t * (b + t * (c + t * d))
