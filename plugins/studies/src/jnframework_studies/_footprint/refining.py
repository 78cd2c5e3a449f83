"""Levels over a grid from as few of its points as give them.

A coarse lattice is computed first. Its spacing is then halved, along one axis at a time, and a
new point is interpolated unless the levels bend around it.
"""

from collections.abc import Callable, Sequence

import numpy as np

from jnframework import Array, FlightPath
from jnframework_studies._footprint.cells import Indices, Mask
from jnframework_studies._footprint.rating import Rated

_WIDEST = 800.0  # m between computed points
_BEND = 0.1  # dB by which a straight line may miss a point; the cubic that is used misses by less
_SHARP = 2.0  # dB, of second difference from line to line
_NEAR_STEP = 0.3  # dB from a level at which events are counted
_BRIEF = 50  # records; in a shorter event that is cut short, the record at the cut makes ripples
_CLOSE = 200.0  # m from the aircraft, within which every point is computed
_RIDGE = 150.0  # m either side of the line abeam brake release, where the aircraft lingers


def refined(
    x: Array,
    y: Array,
    path: FlightPath,
    rate: Callable[[Indices], Rated],
    steps: Sequence[Sequence[float]],
) -> Rated:
    """Return every point of the grid, row by row. ``rate`` computes those that it is given.

    ``steps`` has, for each metric, the levels near which no point is interpolated.
    """
    place = np.arange(len(y) * len(x)).reshape(len(y), len(x))
    spacings = [np.ptp(axis) / max(len(axis) - 1, 1) for axis in (y, x)]
    strides = [_first_stride(*axis) for axis in zip(place.shape, spacings, strict=True)]
    ahead = _ahead_of_roll(x, y, path)
    rated = Rated.empty(len(steps), place.size)
    first = place[np.ix_(*map(_lattice, place.shape, strides))].ravel()
    # Tables leave out the nearest sound, and it is cheaper to compute all of that at once.
    close = _close_to_path(x, y, path)
    first = np.union1d(first, np.flatnonzero(close))
    rated.put(first, rate(first))
    while max(strides) > 1:
        axis = int(np.argmax([(n > 1) * n * gap for n, gap in zip(strides, spacings, strict=True)]))
        lines = np.moveaxis(place, axis, 1)[_lattice(place.shape[1 - axis], strides[1 - axis])]
        known = _lattice(place.shape[axis], strides[axis])
        strides[axis] //= 2
        new = np.setdiff1d(_lattice(place.shape[axis], strides[axis]), known)
        gap = np.searchsorted(known, new) - 1
        ends = [lines[:, known[gap + side]].ravel() for side in (0, 1)]
        before, after = map(rated.take, ends)
        level, bend = _between(rated.level[:, lines[:, known]], known, new, gap)
        unsure = _cut_unevenly(before, after) | _across_ridge(*ahead[ends])
        for metric in zip(level, bend, steps, strict=True):
            unsure |= _bent(*metric).ravel()
        points = lines[:, new].ravel()
        rated.put(points, before)
        rated.level[:, points] = level.reshape(len(steps), -1)
        if (wanted := points[unsure | close[points]]).size:
            rated.put(wanted, rate(wanted))
    return rated


def _first_stride(count: int, spacing: float) -> int:
    """Return a power of two that leaves five points or more."""
    most = min(_WIDEST / max(spacing, 1e-9), (count - 1) / 4)
    return int(2 ** np.floor(np.log2(max(most, 1))))


def _lattice(count: int, stride: int) -> Indices:
    return np.append(np.arange(0, count - 1, stride), count - 1)


def _between(level: Array, known: Indices, new: Indices, gap: Indices) -> tuple[Array, Array]:
    """Return levels at ``new``, and by how much the curves on either side leave a straight line.

    Beside silence both are NaN.
    """
    level = np.where(level > -np.inf, level, np.nan)
    slope = np.diff(level) / np.diff(known)
    curve = np.diff(slope) / (known[2:] - known[:-2])
    past, short = new - known[gap], new - known[gap + 1]
    one, other = (past * short * curve.take(at, -1, mode="clip") for at in (gap - 1, gap))
    line = level[..., gap] + past * slope[..., gap]
    return line + (one + other) / 2, np.maximum(np.abs(one), np.abs(other))


def _bent(level: Array, bend: Array, steps: Sequence[float]) -> Mask:
    """Mark, by line and new point, where one metric cannot be interpolated."""
    clear = np.abs(level[..., None] - steps).min(axis=-1) if steps else _NEAR_STEP
    # A count needs only to know on which side of its step a level lies.
    bent = ~(bend <= _BEND * np.maximum(clear, 1)) | (clear < _NEAR_STEP)
    # A ridge may cross one line where it happens not to bend, so its neighbours count too.
    bent[1:] |= bent[:-1].copy()
    bent[:-1] |= bent[1:].copy()
    # What bends sharply one way, as beside the runway, has fine detail the other way too.
    bent[1:-1] |= np.abs(np.diff(level, 2, axis=0)) > _SHARP
    return bent


def _cut_unevenly(before: Rated, after: Rated) -> Mask:
    flags = np.array([[end.cut_at_start, end.cut_at_end] for end in (before, after)])
    brief = np.minimum(*(np.ptp(end.window, axis=0) for end in (before, after))) < _BRIEF
    return ((flags[0] != flags[1]) | (flags[0] & brief)).any(axis=(0, 1))


def _close_to_path(x: Array, y: Array, path: FlightPath) -> Mask:
    close = np.zeros((len(y), len(x)), bool)
    position = np.array(path.position_at(np.arange(path.times[0], path.times[-1] + 1)))
    for east, north, _ in position.T[position[2] < _CLOSE]:
        close[np.ix_(np.abs(y - north) < _CLOSE, np.abs(x - east) < _CLOSE)] = True
    return close.ravel()


def _ahead_of_roll(x: Array, y: Array, path: FlightPath) -> Array:
    if path.roll_start is None:
        return np.zeros(len(x) * len(y))
    east, north, heading = path.roll_start
    turn = np.radians(heading)
    return ((x - east) * np.cos(turn) + (y[:, None] - north) * np.sin(turn)).ravel()


def _across_ridge(one: Array, other: Array) -> Mask:
    """That ridge is too narrow for a lattice to find."""
    low, high = np.minimum(one, other), np.maximum(one, other)
    return (low < _RIDGE) & (high > -_RIDGE) & (high - low > _RIDGE / 2)
