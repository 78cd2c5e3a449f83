"""Where the plume is sampled: stations along it, rings in each, and points round each ring."""

from collections.abc import Iterator
from functools import lru_cache

import attrs
import numpy as np
from numpy.typing import NDArray

from jnframework import Array
from jnframework_suppressor_mgb._flow import Spread, spread_at
from jnframework_suppressor_mgb._outline import Outline
from jnframework_suppressor_mgb._spreading import REACH

# The highest bands come from the lip, so the first station is the nearer of these:
_FIRST_STATION = 1 / 128  # equivalent diameters
_FIRST_STATION_IN_PASSAGES = 1 / 8
_LAST_STATION = 40.0  # equivalent diameters
# At a resolution of 1:
_LIP_RATIO, _MERGING_RATIO = 2 ** (1 / 2), 2 ** (1 / 5)  # of one station's distance to the last
_RINGS_TO_A_WIDTH, _RINGS_TO_A_MERGED_WIDTH = 5, 16
_MERGED = 0.15  # kernel width over passage width
_RINGS_TO_A_PASSAGE = 24
_POINTS_TO_A_CROSSING = 10
_FEWEST_POINTS = 200  # round a whole ring, unless fewer resolve it
_MOST_POINTS = 60_000  # at a station
_MOST_RINGS = 200_000  # before those that resolve nothing are merged
_GOLDEN = (np.sqrt(5) - 1) / 2


@attrs.frozen(eq=False)
class Station:
    """A slice of the plume. The points of ``spread`` run ring by ring, from the axis out."""

    x: float
    length: float
    ring_edges: Array
    spread: Spread


@lru_cache(maxsize=5)
def stations_of(
    outline: Outline, spreading: tuple[float, float], resolution: float
) -> tuple[Station, ...]:
    """Return the sampled plume of an outline, which serves every operating point."""
    stations = []
    for x, length in _slices(outline, resolution):
        edges = _ring_edges(outline, x, spreading[0], resolution)
        radii = (edges[1:] + edges[:-1]) / 2
        count = _points_to_a_ring(outline, x, spreading[0], resolution, len(radii))
        # Turning each ring by the golden ratio samples layers thinner than the points' spacing.
        turn = (np.arange(count) + _GOLDEN * np.arange(len(radii))[:, None] % 1) / count
        points = radii[:, None] * np.exp(2j * np.pi * turn / max(outline.symmetry, 1))
        stations.append(Station(x, length, edges, spread_at(outline, x, points.ravel(), spreading)))
    return tuple(stations)


def _slices(outline: Outline, resolution: float) -> Iterator[tuple[float, float]]:
    """Yield position and length, in a geometric series that starts afresh at each exit plane."""
    planes = sorted({part.x for part in outline.exits})
    narrowest = min(outline.passage_widths)
    # Elements far apart merge late.
    last = planes[-1] + _LAST_STATION * max(1.0, outline.radius / 1.5)
    for plane, end in zip(planes, [*planes[1:], last], strict=True):
        lip = min(narrowest, end - plane)
        first = min(_FIRST_STATION, _FIRST_STATION_IN_PASSAGES * lip)
        for start, stop, ratio in (
            (first / _LIP_RATIO**0.5, lip, _LIP_RATIO),
            (lip, end - plane, _MERGING_RATIO),
        ):
            span = np.log(stop / start)
            count = int(np.ceil(resolution * span / np.log(ratio)))
            for index in range(count):
                run = start * np.exp(span * (index + 0.5) / count)
                yield plane + run, run * span / count


def _ring_edges(outline: Outline, x: float, rate: float, resolution: float) -> Array:
    """Return rings that are fine where an edge runs along them, and wide in uniform flow."""
    layers = [(part, rate * (x - part.x)) for part in outline.exits if part.x < x]
    reach = max(part.radial_spans[1].max() + REACH * width for part, width in layers)
    # Once layers meet, the ridge of velocity between them is a thin source.
    merged = min(width for _, width in layers) > _MERGED * min(outline.passage_widths)
    per_width = resolution * (_RINGS_TO_A_MERGED_WIDTH if merged else _RINGS_TO_A_WIDTH)
    finest = min(width for _, width in layers) / per_width
    edges = np.linspace(0, reach, min(int(np.ceil(reach / finest)), _MOST_RINGS) + 1)
    radii = (edges[1:] + edges[:-1]) / 2
    wanted = np.full(len(radii), 1 / reach)  # rings to a unit of radius
    for part, width in layers:
        fine = per_width / width
        across = _RINGS_TO_A_PASSAGE * resolution / min(part.passage_widths)
        across = fine if merged else min(fine, across)
        near, far = part.radial_spans
        ends, margin = np.concatenate([near, far]), REACH * width
        wanted = np.maximum(wanted, across * _covered(radii, near - margin, far + margin))
        wanted = np.maximum(wanted, fine * _covered(radii, ends - margin, ends + margin))
    # A ring ends where the count reaches a whole number, and wherever the spacing changes.
    count = np.floor(np.cumsum(np.minimum(1.05 * wanted * edges[1], 1)))
    keep = (np.diff(count, prepend=0) > 0) | (np.diff(wanted, append=0) != 0)
    return edges[np.concatenate([[True], keep])]


def _covered(radii: Array, starts: Array, ends: Array) -> NDArray[np.bool_]:
    return np.searchsorted(np.sort(starts), radii) > np.searchsorted(np.sort(ends), radii)


def _points_to_a_ring(
    outline: Outline, x: float, rate: float, resolution: float, rings: int
) -> int:
    if not outline.symmetry:
        return 1
    width = rate * min(x - part.x for part in outline.exits if part.x < x)
    near, far = np.concatenate([part.radial_spans for part in outline.exits], axis=1)
    circles = sum(len(part.radii) for part in outline.exits)
    crossings = (far - near).sum() / max(far.max() - near.min(), width) * (2 if circles else 1)
    resolved = 2 * np.pi * outline.radius / width / outline.symmetry
    whole_ring = max(_POINTS_TO_A_CROSSING * crossings, _FEWEST_POINTS)
    sampled = max(whole_ring / outline.symmetry, _POINTS_TO_A_CROSSING)
    affordable = _MOST_POINTS * resolution / rings
    return int(np.ceil(resolution * max(min(resolved, sampled, affordable), 2)))
