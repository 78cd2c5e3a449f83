"""Recorded positions that no aircraft could have flown: degrees, stale rows and jitter."""

import re
from collections.abc import Callable

import numpy as np

from jnframework._errors import InputError
from jnframework._files.cells import folded
from jnframework._physics.arrays import Array, Indices
from jnframework._warnings import Caution

USE_TRACK = (
    "For latitude and longitude, use a [track] section in place of the table "
    "(install the plugin folder tracks); or project them to metres."
)
_GEOGRAPHIC = re.compile(r"(?:.*_)?(?:lat|latitude|lon|long|lng|longitude|position)(?:_.*)?")
_FLYING = 20.0  # m/s
_HARDEST_STOP = 10.0  # m/s^2
_HARDEST_SURGE = 5.0  # m/s^2, there and back
_CATCH_UP = 1.5  # times the speed before a stale row
_SHORTEST_STALL = 0.3  # s; a shorter one is the rounding of close rows
_RIPPLE, _LEAP = 0.03, 0.15  # of the speed
_SPARSEST_TRACK = 20.0  # s between rows
_SMOOTHING = 4.0  # s, the standard deviation of the weights


def is_geographic(name: str) -> bool:
    return bool(_GEOGRAPHIC.fullmatch(folded(name)))


def could_be_degrees(position: Array) -> bool:
    return bool(np.abs(position[:2]).max() <= 360 and 0 < np.ptp(position[:2], axis=1).max() < 5)


def steadied(
    times: Array, position: Array, has_airspeed: bool, where: Callable[[Indices], str]
) -> tuple[Array, list[Caution]]:
    """Return positions that may be turned into speed and heading, and what was done to them."""
    if len(times) < 4:
        return position, []
    notes = []
    if (stale := _stale_rows(times, position)).size:
        if not has_airspeed:
            raise _impossible(f"{where(stale)}: the position repeats the one before")
        fresh = np.delete(np.arange(len(times)), stale)
        position = np.array([*(_through(times, fresh, axis) for axis in position[:2]), position[2]])
        notes.append(
            Caution(
                f"{where(stale)}: the position repeats the one before, so it is taken from the "
                "rows on either side. Delete stale rows to silence this.",
                code="stale-positions",
                values={"rows": len(stale)},
                importance="input",
            )
        )
    if has_airspeed:
        return position, notes

    steps, speed = np.diff(times), _speeds(times, position)
    ripple = np.abs(speed - _running_median(speed, 3))
    rough = (ripple > np.maximum(_RIPPLE * speed, 1.0)) & (steps <= _SPARSEST_TRACK)
    # Only a surge counts alone: a chord across a corner is slow without any fault.
    surge = speed - _running_median(speed, 5)
    sudden = (surge > np.maximum(_RIPPLE * speed, 1.0)) & (surge > _HARDEST_SURGE * steps)
    scattered = rough.sum() >= max(4, 0.1 * len(speed))
    if not (scattered or sudden.any()):
        return position, notes
    if not scattered and (leaps := np.flatnonzero(sudden & (surge > _LEAP * speed))).size:
        raise _impossible(f"{where(leaps + 1)}: the position leaps at {speed[leaps[0]]:.0f} m/s")
    width = max(_SMOOTHING, 1.5 * float(np.median(steps)))
    smooth = smoothed(times, position, width)
    low, high = position[2].min(), position[2].max()
    smooth[2] = np.where(position[2] > low, np.clip(smooth[2], low, high), low)
    scatter, moved = float(ripple.max()), float(np.linalg.norm(smooth - position, axis=0).max())
    return smooth, [
        Caution(
            f"the speed between rows jumps by up to {scatter:.0f} m/s, as it does when times or "
            f"positions jitter. The path was smoothed over about {4 * width:.0f} s, which moved it "
            f"by up to {moved:.0f} m. Give airspeed, to use the recorded speed.",
            code="jittered-positions",
            values={"speed_jump": scatter, "moved": moved},
            importance="input",
        )
    ]


def smoothed(times: Array, values: Array, width: float) -> Array:
    """Return ``values``, a row for each quantity, without what changes faster than ``width`` [s].

    The width is the standard deviation of Gaussian weights. Straight lines are kept exactly.
    """
    smooth = _fitted(times, values, width)
    # Fitting what is left restores the turns and accelerations that one pass cuts.
    return smooth + _fitted(times, values - smooth, width)


def _impossible(finding: str) -> InputError:
    return InputError(
        f"{finding}, and no aircraft moves so. Give airspeed, as in "
        'airspeed = { column = "groundspeed" }, or delete those rows.'
    )


def _speeds(times: Array, position: Array) -> Array:
    return np.asarray(np.linalg.norm(np.diff(position), axis=0) / np.diff(times))


def _stale_rows(times: Array, position: Array) -> Indices:
    speed = _speeds(times, position[:2])
    if speed.all():
        return np.array([], np.intp)
    edges = np.diff(np.pad(speed == 0, 1).astype(int))
    first, end = np.flatnonzero(edges > 0), np.flatnonzero(edges < 0)
    padded = np.pad(speed, (1, 2))
    before, after, later = padded[first], padded[end + 1], padded[end + 2]
    braking = (times[first + 1] - times[np.maximum(first - 1, 0)]) / 2
    usual = np.where(first > 0, before, later)
    aloft = position[2, first] > position[2].min() + 50
    stale = (usual > _FLYING) & (
        (before > _HARDEST_STOP * braking)
        | (after > _CATCH_UP * usual)
        | (aloft & (np.minimum(before, after) > 2 * _FLYING))
    )
    stale &= times[end] - times[first] >= _SHORTEST_STALL
    marks = np.zeros(len(times) + 1, int)
    marks[first[stale] + 1], marks[end[stale] + 1] = 1, -1
    return np.flatnonzero(np.cumsum(marks))


def _through(times: Array, fresh: Indices, values: Array) -> Array:
    """Interpolate between the fresh rows, and fly straight on past the last."""
    last, previous = fresh[-1], fresh[-2]
    rate = (values[last] - values[previous]) / (times[last] - times[previous])
    return np.interp(times, times[fresh], values[fresh]) + rate * np.maximum(times - times[last], 0)


def _running_median(values: Array, size: int) -> Array:
    """``size`` is odd, and the ends are held."""
    windows = np.arange(len(values))[:, None] + np.arange(size) - size // 2
    return np.sort(values.take(windows, mode="clip"))[:, size // 2]


def _fitted(times: Array, position: Array, width: float) -> Array:
    """Fit a straight line about each instant, with Gaussian weights."""
    even = np.linspace(times[0], times[-1], int(16 * np.ptp(times) / width) + 2)
    offsets = np.arange(-64, 65)
    weights = np.exp(-0.5 * (offsets * (even[1] - even[0]) / width) ** 2)

    def moment(values: Array, power: int) -> Array:
        return np.correlate(np.pad(values, 64), weights * offsets**power, "valid")

    s0, s1, s2 = (moment(np.ones(len(even)), power) for power in range(3))
    fits = (
        (s2 * moment(values, 0) - s1 * moment(values, 1)) / (s0 * s2 - s1**2)
        for values in (np.interp(even, times, axis) for axis in position)
    )
    return np.array([np.interp(times, even, fit) for fit in fits])
