"""One aircraft's rows, without those that are stale or wild, and with a speed to trust."""

from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import median_filter

from jnframework import Array, InputError
from jnframework_tracks._reading import Recording

Rows = NDArray[np.intp]

_CLOSEST_ROWS = 0.5  # s; closer ones add nothing that is heard
_WINDOW = 7  # rows, so that three wild ones together are still outvoted
_CLOCK_ERROR = 2.0  # s
_SPEED_UNITS = {"m/s": 1.0, "kt": 1852 / 3600, "km/h": 1 / 3.6}
_SAME_UNIT = 0.12  # the most by which the reported speed may differ from the path's, on the whole
_SHORT_HOLE = 15.0  # s
_MOVING = 30.0  # m/s


@attrs.frozen(kw_only=True, eq=False)
class Fixes:
    """Fresh positions in order of time."""

    rows: Rows
    time: Array
    position: Array
    speed: Array
    """Over the ground: as reported where ``reported``, and otherwise that of the path."""
    reported: NDArray[np.bool_]
    stale_times: Array
    wild_times: Array

    def part(self, which: Any) -> "Fixes":
        time = self.time[which]
        return Fixes(
            rows=self.rows[which],
            time=time,
            position=self.position[:, which],
            speed=self.speed[which],
            reported=self.reported[which],
            stale_times=self.stale_times[
                (self.stale_times > time[0]) & (self.stale_times < time[-1])
            ],
            wild_times=self.wild_times[(self.wild_times > time[0]) & (self.wild_times < time[-1])],
        )


def cleaned(recording: Recording, position: Array, rows: Rows) -> Fixes | None:
    """Return the fixes among ``rows``, which are in order of time; None if it never moves."""
    fresh = np.ones(len(rows), bool)
    for back in range(1, _WINDOW):  # a late receiver may bring back an older position
        fresh[back:] &= (position[:, rows[back:]] != position[:, rows[:-back]]).any(axis=0)
    stale_times, rows = recording.time[rows[~fresh]], rows[fresh]
    slots = np.floor((recording.time[rows] - recording.time[rows[0]]) / _CLOSEST_ROWS)
    rows = rows[np.append(True, np.diff(slots) > 0)]
    if len(rows) < 2:
        return None
    wild = wild_rows(recording.time[rows], position[:, rows], slack=100.0, acceleration=3.0)
    wild_times, rows = recording.time[rows[wild]], rows[~wild]
    if len(rows) < 2:
        return None
    time = recording.time[rows]
    along = np.hypot(*slopes(time, position[:, rows], 5.0))
    return Fixes(
        rows=rows,
        time=time,
        position=position[:, rows],
        speed=along,
        reported=np.zeros(len(rows), bool),
        stale_times=stale_times,
        wild_times=wild_times,
    )


def with_reported_speed(recording: Recording, fixes: Fixes) -> Fixes:
    """Return the fixes with the reported speed, wherever the path bears it out."""
    reported, along = recording.speed[fixes.rows], fixes.speed
    judged = (along > _MOVING) & (reported > 0)
    if not judged.any():
        return fixes
    ratio = float(np.median(along[judged] / reported[judged]))
    factors = [1.0] if recording.speed_has_unit else _SPEED_UNITS.values()
    slack = _SAME_UNIT + min(_CLOCK_ERROR / np.ptp(fixes.time), 0.15)
    factor = next((each for each in factors if abs(ratio / each - 1) < slack), None)
    if factor is None:
        name = recording.speed_column
        raise InputError(
            f"{recording.table.where(None, name)}: the positions move {ratio:.2f} times as fast as "
            f'this says. Give its unit, as in {{ column = "{name}", unit = "kt" }}, and then check '
            "those of altitude and time.",
            "track.ground_speed",
        )
    reported = factor * reported
    # Positions are the less steady of the two, so a speed is doubted mainly where it sticks.
    repeats = np.diff(reported, prepend=np.nan) == 0
    sticks = repeats & np.roll(repeats, 1)
    leeway = np.where(sticks, 0.2, 0.5) * np.maximum(along, reported)
    trusted = np.abs(reported - along) < np.maximum(12.0, leeway)
    trusted[trusted] = ~wild_rows(
        fixes.time[trusted], reported[None, trusted], slack=5.0, acceleration=0.3
    )
    speed = np.where(trusted, reported, along)
    if trusted.any():
        # A short run without a report is better bridged than taken from jittering positions.
        known = fixes.time[trusted]
        after = np.searchsorted(known, fixes.time)
        hole = np.diff(known, prepend=fixes.time[0] - 5, append=fixes.time[-1] + 5)[after]
        trusted = trusted | (bridged := ~trusted & (hole < _SHORT_HOLE))
        speed[bridged] = np.interp(fixes.time[bridged], known, speed[trusted & ~bridged])
    return attrs.evolve(fixes, speed=speed, reported=trusted)


def slopes(time: Array, values: Array, span: float) -> Array:
    """Return rates of change over ``span`` [s] each way. Beside a gap, the other side counts."""
    steps = np.diff(time)
    before = np.minimum(np.maximum(np.append(0, steps), span), time - time[0])
    after = np.minimum(np.maximum(np.append(steps, 0), span), time[-1] - time)
    back, ahead = (
        np.array([np.interp(time + reach, time, row) - row for row in values])
        / np.where(reach, reach, 1)
        for reach in (-before, after)
    )
    weight = np.where(before < span, before / span, 1) / np.maximum(before, span) ** 2
    other = np.where(after < span, after / span, 1) / np.maximum(after, span) ** 2
    return np.asarray((weight * back + other * ahead) / (weight + other))


def wild_rows(time: Array, values: Array, *, slack: float, acceleration: float) -> Any:
    """Mark rows that lie further from their neighbours' course than an aircraft could stray."""
    if len(time) < _WINDOW:
        return np.zeros(len(time), bool)
    steps = np.diff(time)
    rate = median_filter(np.diff(values) / steps, (1, _WINDOW), mode="mirror")
    off = values - np.pad(np.cumsum(rate * steps, axis=1), ((0, 0), (1, 0)))
    off = np.linalg.norm(off - median_filter(off, (1, _WINDOW), mode="mirror"), axis=0)
    longer = np.maximum(np.append(steps, 0), np.append(0, steps))
    drift = _CLOCK_ERROR * np.linalg.norm(np.pad(rate, ((0, 0), (0, 1)), mode="edge"), axis=0)
    return off > slack + drift + acceleration * longer**2
