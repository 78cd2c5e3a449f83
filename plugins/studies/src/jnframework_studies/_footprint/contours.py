"""The ground within each level, and its area."""

from collections.abc import Sequence

import attrs
import numpy as np

from jnframework import Array
from jnframework_studies._footprint.cells import Mask

_MOST_ROUND_LEVELS = 8


@attrs.frozen(kw_only=True, eq=False)
class Contour:
    """The part of a footprint's grid that is at ``level`` [dB] or above."""

    level: float
    area: float
    """In km²."""
    closed: bool
    """False if it reaches the edge of the grid, so that the true area is greater."""
    cut_short: bool
    """True if it holds events that are cut short."""
    polygons: tuple[tuple[Array, ...], ...]
    """Each is an anticlockwise ring of x and y [m], and then clockwise rings for its holes."""


def trace(
    x: Array, y: Array, level: Array, cut_short: Mask, wanted: Sequence[float] | None
) -> tuple[Contour, ...]:
    """Return contours at the ``wanted`` levels, or at round ones; none on a line of points."""
    if min(level.shape) < 2:
        return ()
    from contourpy import contour_generator

    generator = contour_generator(x, y, without_silence(level), fill_type="OuterOffset")
    edge = max(level[[0, -1]].max(), level[:, [0, -1]].max())
    contours = []
    for value in _round_levels(level) if wanted is None else sorted(set(wanted)):
        points, offsets = generator.filled(value, np.inf)[:2]
        polygons = tuple(
            tuple(np.split(np.asarray(p), np.asarray(o)[1:-1]))
            for p, o in zip(points, offsets, strict=True)
        )
        contours.append(
            Contour(
                level=float(value),
                area=sum(_signed_area(ring) for rings in polygons for ring in rings) / 1e6,
                closed=bool(edge < value),
                cut_short=bool(cut_short[level >= value].any()),
                polygons=polygons,
            )
        )
    return tuple(contours)


def without_silence(level: Array) -> Array:
    """Return levels with a floor beneath every contour."""
    return np.maximum(level, -100.0)


def _round_levels(level: Array) -> list[float]:
    if not (heard := level[level > 0]).size:
        return []
    # The few points beside the runway would otherwise take most of the levels.
    low, high = np.percentile(heard, [10, 99])
    step = next((s for s in (1, 2, 5, 10) if high - low <= s * _MOST_ROUND_LEVELS), 20)
    return [float(step * n) for n in range(int(np.ceil(low / step)), int(high // step) + 1)]


def _signed_area(ring: Array) -> float:
    x, y = (ring - ring[0]).T
    return float((x[:-1] * y[1:] - x[1:] * y[:-1]).sum() / 2)
