"""The ground within each level, and its area."""

from typing import Any

import attrs
import numpy as np

from jnframework import Array
from jnframework_studies._footprint.cells import Mask
from jnframework_studies._footprint.quantities import Quantity

_MOST_ROUND_LEVELS = 8
_ROUNDING = 1e-9


@attrs.frozen(kw_only=True, eq=False)
class Contour:
    """The part of a footprint's grid that is at ``level`` or above, in the metric's unit."""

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
    x: Array, y: Array, level: Array, cut_short: Mask, quantity: Quantity
) -> tuple[Contour, ...]:
    """Return contours at the levels asked for, or at round ones; none on a line of points."""
    if min(level.shape) < 2:
        return ()
    from contourpy import contour_generator

    generator = contour_generator(x, y, without_silence(level, quantity), fill_type="OuterOffset")
    edge = max(level[[0, -1]].max(), level[:, [0, -1]].max())
    contours = []
    if (wanted := quantity.contours) is None:
        wanted = _round_levels(level) if quantity.is_level else _round_values(level)
    for value in sorted(set(wanted)):
        points, offsets = generator.filled(just_below(value), np.inf)[:2]
        polygons = tuple(
            tuple(np.split(np.asarray(p), np.asarray(o)[1:-1]))
            for p, o in zip(points, offsets, strict=True)
        )
        contours.append(
            Contour(
                level=float(value),
                area=sum(_signed_area(ring) for rings in polygons for ring in rings) / 1e6,
                closed=bool(edge < just_below(value)),
                cut_short=bool(cut_short[level >= just_below(value)].any()),
                polygons=polygons,
            )
        )
    return tuple(contours)


def summary(contour: Contour) -> dict[str, Any]:
    return {
        "level": contour.level,
        "area_km2": contour.area,
        "closed": contour.closed,
        "cut_short": contour.cut_short,
    }


def just_below(value: float) -> float:
    """A count of events is flat over wide areas, which belong within the contour of that count."""
    return value - _ROUNDING * abs(value)


def without_silence(level: Array, quantity: Quantity) -> Array:
    """Return values with a floor beneath every contour."""
    return np.maximum(level, -100.0 if quantity.is_level else 0.0)


def _round_levels(level: Array) -> tuple[float, ...]:
    if not (heard := level[level > 0]).size:
        return ()
    # The few points beside the runway would otherwise take most of the levels.
    low, high = np.percentile(heard, [10, 99])
    step = next((s for s in (1, 2, 5, 10) if high - low <= s * _MOST_ROUND_LEVELS), 20)
    return tuple(float(step * n) for n in range(int(np.ceil(low / step)), int(high // step) + 1))


def _round_values(values: Array) -> tuple[float, ...]:
    """Return 1, 2, 5, 10 and so on over a wide range, or else even steps."""
    if not (positive := values[values > 0]).size:
        return ()
    low, high = np.percentile(positive, [10, 99])
    decade = int(np.floor(np.log10(high)))
    series = [float(f"{n}e{e}") for e in range(decade - 3, decade + 1) for n in (1, 2, 5)]
    reached = [value for value in series if just_below(value) <= high]
    if positive.size < values.size or high > 10 * low:
        return tuple([v for v in reached if v >= low / 2][-6:] or reached[-1:])
    step = next((s for s in series if high - low <= s * _MOST_ROUND_LEVELS), series[-1])
    steps = range(int(np.ceil(low / step)), int(high / step) + 1)
    return tuple(float(f"{step * n:.6g}") for n in steps)


def _signed_area(ring: Array) -> float:
    x, y = (ring - ring[0]).T
    return float((x[:-1] * y[1:] - x[1:] * y[:-1]).sum() / 2)
