"""The one flight in a file that passes the origin, without its taxiing and its cruise."""

from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np

from jnframework import Array, InputError, located
from jnframework_tracks._cleaning import Fixes, Rows, cleaned, with_reported_speed
from jnframework_tracks._clock import DAY, instant, shown
from jnframework_tracks._reading import Recording
from jnframework_tracks._section import Track

SLOWEST_FLIGHT = 25.0  # m/s
_TAXI_SPEED, _FASTEST_ROLL = 15.0, 115.0  # m/s
_LONGEST_GAP = 240.0  # s; after a longer one it is another flight
_LONGEST_EXCURSION = 900.0  # s beyond the radius
_LEAST_CLIMB = 30.0  # m; a run between two stops that stays lower was on the ground
_LISTED = 8


@attrs.frozen(kw_only=True, eq=False)
class Pass:
    fixes: Fixes
    name: str
    taxi_before: Rows
    taxi_after: Rows
    """Slow rows within a minute of each end."""
    cut_by_radius: bool


def chosen(recording: Recording, track: Track) -> Pass:
    rows = _asked_for(recording, track)
    position = np.full((2, len(recording.time)), np.nan)
    position[:, rows] = track.origin.project(recording.latitude[rows], recording.longitude[rows])
    near = np.hypot(*position) <= track.radius
    if not near.any():
        raise _far_away(recording, rows, position)
    passes = [
        found
        for own in _by_aircraft(recording, rows, near)
        for visit in _visits(recording.time, own, near)
        if (fixes := cleaned(recording, position, visit))
        for found in _flights(recording, fixes, _was_cut(recording.time, own, visit, near))
    ]
    if not passes:
        raise InputError(
            f"{recording.table} has no flight within {track.radius / 1000:g} km of the origin: "
            f"no run of rows is in the air, and faster than {SLOWEST_FLIGHT:g} m/s. Check the "
            "times and altitudes, and origin, radius, start and end.",
            "track.file",
        )
    if len(passes) > 1:
        raise _several(recording, passes)
    (only,) = passes
    return attrs.evolve(only, fixes=with_reported_speed(recording, only.fixes))


def said_to_roll(recording: Recording, fixes: Fixes) -> Any:
    """Mark the rows that the file puts on the ground, at a speed that wheels could bear."""
    return recording.on_ground[fixes.rows] & (fixes.speed < _FASTEST_ROLL)


def _asked_for(recording: Recording, track: Track) -> Rows:
    wanted = np.isfinite(recording.time + recording.latitude + recording.longitude)
    if not wanted.any():
        raise InputError(
            f"no row of {recording.table} has a time and a position. Check the file.", "track.file"
        )
    for key in ("icao24", "callsign"):
        if (label := getattr(track, key)) is None:
            continue
        labels = getattr(recording, key)
        if not (matches := wanted & (labels == label.strip().upper())).any():
            there = [each for each in np.unique(labels[wanted]).tolist() if each]
            listed = ", ".join(there[: 2 * _LISTED]) + ", ..." * (len(there) > 2 * _LISTED)
            remedy = f"Give one of: {listed}." if there else "It has no such column. Remove this."
            raise InputError(f"{recording.table} has no {label!r}. {remedy}", f"track.{key}")
        # The callsign is broadcast seldom, so an aircraft's first rows often lack it.
        wanted &= matches | (labels == "") & np.isin(recording.icao24, recording.icao24[matches])
    times = recording.time[wanted]
    for key, sign in (("start", 1), ("end", -1)):
        if (given := getattr(track, key)) is not None:
            with located(f"track.{key}"):
                wanted &= sign * (recording.time - instant(given, times)) >= 0
                if not wanted.any():
                    raise InputError(
                        f"this leaves no rows, which run from {shown(times.min(), True)} to "
                        f"{shown(times.max(), True)}. Give a time between those, in UTC."
                    )
    return np.flatnonzero(wanted)


def _by_aircraft(recording: Recording, rows: Rows, near: Any) -> list[Rows]:
    """Return the rows of each aircraft that comes near, in order of time."""
    labels = recording.icao24[rows]
    if not any(labels):
        labels = recording.callsign[rows]
        named = np.flatnonzero(labels != "")
        if named.size:  # a row without one belongs to the row above
            labels = labels[named[np.maximum(np.cumsum(labels != "") - 1, 0)]]
    _, group = np.unique(labels, return_inverse=True)
    order = np.lexsort((recording.time[rows], group))
    parts = np.split(rows[order], np.flatnonzero(np.diff(group[order])) + 1)
    return [part for part in parts if near[part].any()]


def _visits(time: Array, rows: Rows, near: Any) -> Iterator[Rows]:
    for heard in np.split(rows, np.flatnonzero(np.diff(time[rows]) > _LONGEST_GAP) + 1):
        if (inside := np.flatnonzero(near[heard])).size:
            away = np.diff(time[heard[inside]]) > _LONGEST_EXCURSION
            for stay in np.split(inside, np.flatnonzero(away) + 1):
                yield heard[stay[0] : stay[-1] + 1]


def _was_cut(time: Array, rows: Rows, visit: Rows, near: Any) -> bool:
    first, last = time[visit[[0, -1]]]
    beside = (time[rows] > first - _LONGEST_GAP) & (time[rows] < last + _LONGEST_GAP)
    return not near[rows[beside]].all()


def _flights(recording: Recording, fixes: Fixes, was_cut: bool) -> Iterator[Pass]:
    """Split a visit where the aircraft taxis, and yield the parts that leave the ground."""
    altitude = recording.altitudes[-1].values[fixes.rows]
    altitude = np.where(np.isnan(altitude), recording.altitudes[0].values[fixes.rows], altitude)
    aloft = np.isfinite(altitude) & ~recording.on_ground[fixes.rows]
    slow, rolling = fixes.speed < _TAXI_SPEED, said_to_roll(recording, fixes)
    if (flying := aloft & (fixes.speed > SLOWEST_FLIGHT)).any():
        # Positions that stall in the air are no stop.
        slow &= ~(aloft & _between(flying, fixes.time) & (altitude > altitude[aloft].min() + 100))
    edges = np.flatnonzero(np.diff(np.pad(~slow, 1)))
    for first, end in edges.reshape(-1, 2):
        heights = altitude[first:end][flying[first:end]]
        stops = first > 0 or end < len(slow)
        flagged = rolling[[first, end - 1]].any()
        if len(heights) < 2 or ((stops or flagged) and np.ptp(heights) < _LEAST_CLIMB):
            continue
        part = fixes.part(slice(first, end))
        to_start, since_end = part.time[0] - fixes.time, fixes.time - part.time[-1]
        yield Pass(
            fixes=part,
            name=_name(recording, part.rows),
            taxi_before=fixes.rows[slow & (to_start > 0) & (to_start < 60)],
            taxi_after=fixes.rows[slow & (since_end > 0) & (since_end < 60)],
            cut_by_radius=was_cut,
        )


def _between(marked: Any, time: Array) -> Any:
    first, last = time[marked][[0, -1]]
    return (time > first) & (time < last)


def _name(recording: Recording, rows: Rows) -> str:
    callsign, address = (
        max(labels[rows].tolist()) for labels in (recording.callsign, recording.icao24)
    )
    return (
        f"{callsign} ({address.lower()})" if callsign and address else callsign or address.lower()
    )


def _far_away(recording: Recording, rows: Rows, position: Array) -> InputError:
    distance = np.hypot(*position[:, rows])
    first, last = (
        f"latitude {recording.latitude[row]:.4f}, longitude {recording.longitude[row]:.4f}"
        for row in rows[np.argsort(recording.time[rows])[[0, -1]]]
    )
    return InputError(
        f"the track stays {distance.min() / 1000:,.0f} km from here. It runs from {first} to "
        f"{last}. Move the origin (south and west are negative), or raise track.radius.",
        "track.origin",
    )


def _several(recording: Recording, passes: list[Pass]) -> InputError:
    passes = sorted(passes, key=lambda each: np.hypot(*each.fixes.position).min())
    dated = bool(np.nanmax(recording.time) - np.nanmin(recording.time) > DAY)
    lines = [
        f"\n  {each.name or 'unnamed'}: {shown(each.fixes.time[0], dated)} to "
        f"{shown(each.fixes.time[-1])}, within {np.hypot(*each.fixes.position).min() / 1000:.1f} km"
        for each in passes[:_LISTED]
    ]
    keys = "callsign or icao24, or with " * (len({each.name for each in passes}) > 1)
    return InputError(
        f"{recording.table} has {len(passes)} flights near the origin. Pick one under [track] "
        f"with {keys}start and end. The nearest are:{''.join(lines)}",
        "track.file",
    )
