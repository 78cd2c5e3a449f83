"""The array type, and table look-ups that broadcast."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]


def as_array(values: ArrayLike) -> Array:
    return np.asarray(values, dtype=np.float64)


def floats(values: ArrayLike) -> Array:
    """As `as_array`, but single precision stays so, for studies that trade digits for speed."""
    array = np.asarray(values)
    return array if array.dtype == np.float32 else as_array(array)


def extremes(values: NDArray[Any]) -> tuple[float, float]:
    """Return the least and the greatest value; both are NaN if any value is."""
    # On short arrays this takes a third of the time of min and max.
    return values.item(values.argmin()), values.item(values.argmax())


def bracket(
    x: ArrayLike, nodes: ArrayLike, *, extend: bool = False
) -> tuple[NDArray[np.intp], Array]:
    """Return ``i`` and ``w`` such that a table's value at ``x`` is ``t[i] + w (t[i+1] - t[i])``.

    ``nodes`` rise and number two or more. Beyond them the end value is held, or with ``extend``
    the last interval is continued.
    """
    x, nodes = as_array(x), as_array(nodes)
    index = nodes[1:-1].searchsorted(x, side="right")
    weight = (x - nodes[index]) / (nodes[1:] - nodes[:-1])[index]
    return index, weight if extend else np.minimum(np.maximum(weight, 0.0), 1.0)


def interpolate(
    x: ArrayLike, nodes: ArrayLike, values: ArrayLike, *, extend: bool = False
) -> Array:
    """Interpolate a 1-D table linearly. Ends are held, or with ``extend`` continued."""
    x, nodes, values = as_array(x), as_array(nodes), as_array(values)
    inside = np.interp(x, nodes, values)
    if not extend:
        return inside
    first = (values[1] - values[0]) / (nodes[1] - nodes[0])
    last = (values[-1] - values[-2]) / (nodes[-1] - nodes[-2])
    return inside + first * np.minimum(x - nodes[0], 0) + last * np.maximum(x - nodes[-1], 0)


def interpolate_grid(table: ArrayLike, *axes: tuple[ArrayLike, ArrayLike]) -> Array:
    """Interpolate an N-D table linearly, given ``(x, nodes)`` for each axis. Ends are held."""
    table = as_array(table)
    first, offsets, weights, stride = np.zeros((), np.intp), [0], [], table.size
    for (x, nodes), length in zip(axes, table.shape, strict=True):
        stride //= length
        if length > 1:
            index, weight = bracket(x, nodes)
            first, offsets = first + index * stride, offsets + [at + stride for at in offsets]
            weights.append(weight)
    corners = table.take(np.add.outer(offsets, first))
    for weight in reversed(weights):
        half = len(corners) // 2
        corners = corners[:half] * (1 - weight) + corners[half:] * weight
    return corners[0, ...]


def smooth_step(x: Array) -> Array:
    """Rise from 0 to 1, with no kink, as ``x`` goes from -1/2 to 1/2."""
    ramp = np.clip(x + 0.5, 0, 1)
    return ramp**2 * (3 - 2 * ramp)
