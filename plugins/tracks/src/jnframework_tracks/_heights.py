"""Height above the ground, from an altitude whose zero is not known."""

from collections.abc import Iterator

import attrs
import numpy as np

from jnframework import GAS_CONSTANT, GRAVITY, Array, Atmosphere, Case, Caution, InputError
from jnframework_tracks._choosing import SLOWEST_FLIGHT, Pass, said_to_roll
from jnframework_tracks._cleaning import Rows, wild_rows
from jnframework_tracks._reading import Altitude, Recording
from jnframework_tracks._section import Track

_STANDARD = Atmosphere(temperature=288.15)
_CLEAR = 15.0  # m: two of the altitude's steps, and above the dip that it shows at rotation
_CLOSE_ROWS = 15.0  # s
_LEAST_RATE = 1.0  # m/s, of a climb from the runway or a descent to it
_FASTEST_RATE = 60.0  # m/s
_DEEPEST = 30.0  # m below the ground that an altitude may read
_WEATHER = 350.0  # m; pressure altitude is seldom further from the elevation


@attrs.frozen(kw_only=True, eq=False)
class Heights:
    """Heights in the air. If it takes off or lands, they start or end at 0."""

    time: Array
    height: Array
    takes_off: bool
    lands: bool
    wild: int
    basis: str
    warnings: list[Caution]


def heights_of(recording: Recording, flown: Pass, track: Track, case: Case) -> Heights:
    fixes = flown.fixes
    rolling = said_to_roll(recording, fixes) | (fixes.speed < SLOWEST_FLIGHT)
    known = [np.isfinite(each.values[fixes.rows]) & ~rolling for each in recording.altitudes]
    best = 0 if known[0].sum() >= 0.9 * known[-1].sum() else -1
    altitude = recording.altitudes[best]
    readings = altitude.values[fixes.rows]
    # A lone 0 or flag in the air is a gap.
    used = np.flatnonzero(known[best] & (readings != 0))
    wild = wild_rows(fixes.time[used], readings[None, used], slack=30.0, acceleration=0.5)
    used = used[~wild]
    if len(used) < 2:
        where = recording.table.where(None, altitude.column)
        raise InputError(f"{where} has no altitudes in the air. Name another.", "track.altitude")
    time, reading = fixes.time[used], readings[used]
    _refuse_leaps(recording, altitude, fixes.rows[used], time, reading)

    barometric = altitude.barometric if track.barometric is None else track.barometric
    expected = _expected_ground(track, case.atmosphere, barometric)
    on_ground = (
        np.append(flown.taxi_before, fixes.rows[: used[0]][rolling[: used[0]]]),
        np.append(fixes.rows[used[-1] :][rolling[used[-1] :]], flown.taxi_after),
    )
    found = [
        _ground_reading(
            recording.time[rows], altitude.values[rows], time[::way], reading[::way], expected
        )
        for rows, way in zip(on_ground, (1, -1), strict=True)
        if rows.size
    ]
    ground = float(np.mean(found)) if found else expected
    basis = "at the runway" if found else "from the elevation"
    warnings = list(_doubts(track, case, ground, expected, bool(found), barometric))
    if track.ground_altitude is not None:
        ground, basis, warnings = track.ground_altitude, "as given", []

    height = reading - ground
    if barometric:  # warm air is thinner, so a step in pressure is a longer one in height
        height = height * case.atmosphere.temperature / _STANDARD.at(ground).temperature
    if height.min() < -_DEEPEST or height.max() < _CLEAR / 3:
        raise InputError(
            f"{recording.table.where(fixes.rows[used[height.argmin()]], altitude.column)}: it "
            f"reads {reading.min():.0f} m, but the ground is taken to read {ground:.0f} m "
            f"({basis}). Give what it reads on the ground, or check the altitude's unit.",
            "track.ground_altitude",
        )
    touches = []
    for rows, way in zip(on_ground, (1, -1), strict=True):
        end = fixes.time[::way][0]
        touches.append(bool(rows.size) or (height[::way][0] < _CLEAR < height.max()))
        if touches[-1]:
            time, height = (each[::way] for each in _from_runway(time[::way], height[::way], end))
    return Heights(
        time=time,
        height=np.maximum(height, 0),
        takes_off=touches[0],
        lands=touches[1],
        wild=int(wild.sum()),
        basis=f"{altitude.column!r} ({'barometric' if barometric else 'as it stands'}), which "
        f"reads {ground:z.0f} m on the ground ({basis})",
        warnings=warnings,
    )


def _gives_pressure(air: Atmosphere) -> bool:
    return air.elevation is None and air.pressure != _STANDARD.pressure


def _expected_ground(track: Track, air: Atmosphere, barometric: bool) -> float:
    if barometric and _gives_pressure(air):
        power = GAS_CONSTANT * _STANDARD.lapse_rate / GRAVITY
        cooling = 1 - (air.pressure / _STANDARD.pressure) ** power
        return float(_STANDARD.temperature * cooling / _STANDARD.lapse_rate)
    return (air.elevation or 0.0) if track.origin.elevation is None else track.origin.elevation


def _rate(time: Array, height: Array) -> float:
    """Return the rate of climb away from the first row, whichever way time runs."""
    since = np.abs(time - time[0])
    near = slice(max(int(np.searchsorted(since, 10.0, side="right")), 2))
    return float(np.polyfit(since[near], height[near], 1)[0])


def _ground_reading(
    ground_time: Array, on_ground: Array, time: Array, reading: Array, expected: float
) -> float:
    """Return the altitude of the runway. ``time`` and ``reading`` lead away from it."""
    gap = float(np.abs(ground_time - time[0]).min())
    low, high = reading[0] - max(_rate(time, reading), 0) * gap, reading[0]
    # On the ground the column may be empty, 0, or left over from another airfield.
    own = on_ground[(on_ground != 0) & (on_ground > low - _CLEAR) & (on_ground < high + _CLEAR)]
    if own.size:
        return float(np.median(own))
    if gap > _CLOSE_ROWS or low - _CLEAR / 3 <= expected <= high + _CLEAR / 3:
        return float(np.clip(expected, low - _CLEAR / 3, high + _CLEAR / 3))
    return float(low + high) / 2


def _from_runway(time: Array, height: Array, end: float) -> tuple[Array, Array]:
    """Draw the first steady climb back to the runway, but not beyond the track's ``end``."""
    first = min(int(np.argmax(height > _CLEAR)), len(time) - 2)
    time, height = time[first:], height[first:]
    seconds = max(height[0], 0) / max(_rate(time, height), _LEAST_RATE)
    seconds = min(seconds, abs(time[0] - end))
    if seconds < 0.1:
        return time, height
    return np.append(time[0] - np.sign(time[1] - time[0]) * seconds, time), np.append(0.0, height)


def _refuse_leaps(
    recording: Recording, altitude: Altitude, rows: Rows, time: Array, reading: Array
) -> None:
    jump = np.abs(np.diff(reading))
    if (leaps := np.flatnonzero(jump > 100 + _FASTEST_RATE * np.diff(time))).size:
        raise InputError(
            f"{recording.table.where(rows[leaps[0] + 1], altitude.column)}: the altitude leaps by "
            f"{jump[leaps[0]]:.0f} m, and no aircraft moves so. Delete the wrong rows, leave them "
            "out with track.start or track.end, or name another column as track.altitude.",
            "track.file",
        )


def _doubts(
    track: Track, case: Case, ground: float, expected: float, touches: bool, barometric: bool
) -> Iterator[Caution]:
    air = case.atmosphere
    if touches and abs(ground - expected) > _WEATHER:
        yield Caution(
            f"the runway reads {ground:.0f} m, but the case's ground is at {expected:.0f} m. Give "
            "origin.elevation, which sets the air's density; or check the altitude's unit.",
            code="track-elevation",
            where="track.origin",
            values={"reading": ground, "elevation": expected},
            importance="input",
        )
    if touches or (barometric and _gives_pressure(air)):
        return
    is_stated = track.origin.elevation is not None or air.elevation is not None
    error = (
        "Pressure altitude is out by 8 m for each hPa of the day's weather"
        if barometric
        else "Satellite altitude may be up to 100 m from that above sea level"
    )
    # Manual: The track never touches the ground, so what its altitude would read there is assumed.
    # Give track.ground_altitude, or for barometric altitude the day's atmosphere.pressure.
    yield Caution(
        f"the track never touches the ground, which is taken to read {ground:.0f} m"
        f"{'' if is_stated else ', as origin has no elevation'}. {error}. Give ground_altitude"
        f"{', or the pressure at the ground as atmosphere.pressure' * barometric}.",
        code="track-ground-assumed",
        where="track",
        values={"ground_altitude": ground},
        brief=f"heights assume that the ground reads {ground:.0f} m",
    )
