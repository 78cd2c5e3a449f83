"""Mixing noise for any number of samples from a few plumes.

Operating points, angles and frequencies are each used as they are while they are few. When they
are many, the level is interpolated between the nodes of a fixed lattice, so that later calls find
the same nodes in the cache.
"""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from jnframework import Array, bracket
from jnframework_suppressor_mgb._flow import OperatingPoint
from jnframework_suppressor_mgb._mixing import Model, eddies_of, spectra_by_station

_FEW_POINTS, _FEW_ANGLES, _FEW_FREQUENCIES = 4, 40, 128
_ANGLES = np.concatenate([np.arange(0, 90, 5), np.arange(90, 181, 2)], dtype=float)
_NODES_TO_A_DECADE = 12
_MACH_STEP = 0.05
# Steps in the natural logarithm:
_VELOCITY_STEP, _DENSITY_STEP, _AREA_RATIO_STEP = 0.06, 0.12, 0.1
_DIGITS = 9  # to which operating points must agree to be one

cached_eddies = lru_cache(maxsize=2)(eddies_of)


def coordinates(
    flight: Array, velocities: list[Array], densities: list[Array], area_ratio: Array
) -> Array:
    """Return operating points along a new last axis, in lattice steps.

    ``area_ratio`` is the inner stream's area over the outer's, and is ignored for one stream.
    """
    axes = [flight / _MACH_STEP, np.log(area_ratio) / _AREA_RATIO_STEP]
    for velocity, density in zip(velocities, densities, strict=True):
        axes += [np.log(velocity) / _VELOCITY_STEP, np.log(density) / _DENSITY_STEP]
    return np.round(np.stack(np.broadcast_arrays(*axes), axis=-1), _DIGITS)


def operating_point(node: Array) -> OperatingPoint:
    """Return the operating point at one set of `coordinates`."""
    return OperatingPoint(
        flight=float(node[0] * _MACH_STEP),
        velocities=tuple(np.exp(node[2::2] * _VELOCITY_STEP).tolist()),
        densities=tuple(np.exp(node[3::2] * _DENSITY_STEP).tolist()),
        inner_share=inner_share(np.exp(node[1] * _AREA_RATIO_STEP)) if len(node) > 4 else 0.0,
    )


def inner_share(area_ratio: float) -> float:
    """Return the inner stream's share of the area, rounded so that equal nozzles share a plume."""
    return round(float(area_ratio / (1 + area_ratio)), 6)


def mixing_noise(model: Model, points: Array, angle: Array, helmholtz: Array) -> Array:
    """Return the band spectrum of `spectra_by_station`, summed, for inputs that broadcast.

    ``points`` are `coordinates`, and only ``helmholtz`` varies along the last axis.
    """
    shape = np.broadcast_shapes(points.shape[:-1], angle.shape, helmholtz.shape, (1,))
    rows = (*shape[:-1], 1)
    angles = np.unique(angle)
    angles = angles if len(angles) <= _FEW_ANGLES else _ANGLES
    below, angle_weight = _between(np.broadcast_to(angle, rows).ravel(), angles)
    angle_index = np.stack([below, below + (angle_weight > 0)])
    logarithm = np.log10(helmholtz)
    frequencies = _frequency_nodes(logarithm)
    index, weight = _between(logarithm, frequencies)
    index = np.broadcast_to(index, shape).reshape(-1, shape[-1])
    weight = np.broadcast_to(weight, shape).reshape(-1, shape[-1])
    distinct, which = np.unique(points.reshape(-1, points.shape[-1]), axis=0, return_inverse=True)
    which = np.broadcast_to(which.reshape(points.shape[:-1]), rows).ravel()

    level, key = np.zeros(index.shape), tuple(frequencies.tolist())
    for point, shares in _plumes(distinct):
        own = np.flatnonzero(shares[which])
        # Only the angles at which this plume is heard are worked out.
        table = np.zeros((len(angles), len(frequencies)))
        for row in np.unique(angle_index[:, own]):
            table[row] = _log_spectrum(model, point, float(angles[row]), key)
        before, after = table[angle_index[:, own]]
        spectra = before + angle_weight[own, None] * (after - before)
        low = np.take_along_axis(spectra, index[own], axis=1)
        high = np.take_along_axis(spectra, np.minimum(index[own] + 1, len(key) - 1), axis=1)
        level[own] += shares[which[own], None] * (low + weight[own] * (high - low))
    return np.exp(level).reshape(shape)


@lru_cache(maxsize=20_000)
def _log_spectrum(
    model: Model, point: OperatingPoint, angle: float, log_helmholtz: tuple[float, ...]
) -> Array:
    spectra = spectra_by_station(cached_eddies(model, point), angle, 10 ** np.array(log_helmholtz))
    return np.log(spectra.sum(axis=0) + 1e-200)


def _between(values: Array, nodes: Array) -> tuple[NDArray[np.intp], Array]:
    """As `bracket`, but for any number of nodes, and a value on a node gets that node."""
    return bracket(values, np.append(nodes, nodes[-1] + 1))


def _frequency_nodes(logarithm: Array) -> Array:
    distinct = np.unique(logarithm)
    if len(distinct) <= _FEW_FREQUENCIES:
        return distinct
    # Whole half decades, so that the next block of observers asks for the same range.
    low, high = np.floor(2 * distinct[0]) / 2, np.ceil(2 * distinct[-1]) / 2
    return np.linspace(low, high, round((high - low) * _NODES_TO_A_DECADE) + 1)


def _plumes(points: Array) -> Iterator[tuple[OperatingPoint, Array]]:
    """Yield each plume that is needed, with its weight in each of the distinct ``points``."""
    if len(points) <= _FEW_POINTS:
        yield from zip(map(operating_point, points), np.eye(len(points)), strict=True)
        return
    # Kuhn's simplex needs d + 1 corners of a lattice cell, where a multilinear rule needs 2^d.
    origin = np.where(np.ptp(points, axis=0) > 0, np.floor(points), points)
    rest = points - origin
    order = np.argsort(-rest, axis=1)
    weights = -np.diff(np.take_along_axis(rest, order, axis=1), prepend=1, append=0)
    steps = np.arange(points.shape[1] + 1)[:, None] > np.argsort(order)[:, None, :]
    sample, corner = np.nonzero(weights > 0)
    nodes, which = np.unique(origin[sample] + steps[sample, corner], axis=0, return_inverse=True)
    for index, node in enumerate(nodes):
        own, shares = which.ravel() == index, np.zeros(len(points))
        shares[sample[own]] = weights[sample[own], corner[own]]
        yield operating_point(node), shares
