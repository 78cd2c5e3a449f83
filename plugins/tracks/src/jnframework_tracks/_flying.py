"""The procedure ``track``: from a file's rows to a flight, and what was done on the way."""

from collections.abc import Iterator

import numpy as np

from jnframework import Array, Case, Caution, Flown, InputError, Table, located
from jnframework_procedures import Performance
from jnframework_tracks._choosing import Pass, chosen
from jnframework_tracks._cleaning import Fixes
from jnframework_tracks._clock import shown
from jnframework_tracks._controls import can_estimate, estimated, is_arriving
from jnframework_tracks._heights import Heights, heights_of
from jnframework_tracks._path import Columns, airspeed_and_bank, path_of
from jnframework_tracks._reading import Recording, in_unit, read
from jnframework_tracks._section import Track

_OWN_COLUMNS = ("time", "x", "y", "z", "airspeed", "ground_speed", "course")
_KNOWN_UNITS = {"thrust": "SI", "flap": "deg", "bank": "deg", "angle_of_attack": "deg"}
_LONGEST = 7000.0  # s
_FASTEST = 400.0  # m/s
_MOST_WILD = 0.2  # of the rows
_LONG_GAP = 45.0  # s
_NEAR_THE_RUNWAY = 300.0  # m of height
_STILL_FAST = 45.0  # m/s, at an end of the track that is on the runway
_FLOAT = 20  # s; no aircraft keeps its flying speed on the runway for longer
_EARSHOT = 5000.0  # m
_ENGINE_HEIGHT = 2.0  # m; a source lying on the ground would be cancelled by its reflection
_INSIDE_DECK = 1 - 2e-3  # the chain takes Mach number at the source's height, and between rows


def fly(case: Case) -> Flown:
    if "track" not in case.sections or (track := case.section("track")).file is None:
        raise InputError("missing. Add [track] with the file and an origin.", "track.file")
    recording = read(track)
    flown = chosen(recording, track)
    _refuse_impossible(recording, flown.fixes)
    heights = heights_of(recording, flown, track, case)
    flight = path_of(flown.fixes, heights)
    flight |= airspeed_and_bank(flight, track)
    flight |= _recorded(recording, flown.fixes, track, flight["time"])
    flight, warnings = _within_deck(flight, case)
    warnings += heights.warnings

    changes, source_height = {}, _ENGINE_HEIGHT * (flight["z"].min() == 0)
    arriving = is_arriving(flight["z"])
    if track.estimate and can_estimate(case, arriving=arriving):
        performance = Performance.of(case, "track", arriving=arriving)
        controls, cautions = estimated(flight, case, track, performance)
        flight, warnings, changes = flight | controls, cautions + warnings, performance.changes
    source_height = getattr(case.sections.get("certification"), "source_height", source_height)
    warnings += _shortcomings(flown, heights, flight, case, track)
    warnings += _account(recording, flown, heights, flight["time"])
    flight["time"] = flight["time"] - flight["time"][0]
    del flight["course"]
    return Flown(
        table=Table.from_columns(flight),
        source_height=source_height,
        changes=changes,
        warnings=warnings,
    )


def _refuse_impossible(recording: Recording, fixes: Fixes) -> None:
    if (seconds := np.ptp(fixes.time)) > _LONGEST:
        raise InputError(
            f"the flight stays near the origin for {seconds / 3600:.1f} hours, from "
            f"{shown(fixes.time[0])} to {shown(fixes.time[-1])}. Keep under two, with track.start "
            "and track.end; or check the unit of time.",
            "track.file",
        )
    steps = np.hypot(*np.diff(fixes.position))
    usual = np.minimum(1.5 * np.median(fixes.speed) + 60, _FASTEST)
    leaps = np.flatnonzero(steps > usual * (np.diff(fixes.time) + 3))
    if leaps.size or len(fixes.wild_times) > _MOST_WILD * len(fixes.time):
        row = leaps[0] if leaps.size else np.searchsorted(fixes.time, fixes.wild_times[0]) - 1
        raise InputError(
            f"{recording.table.where(fixes.rows[row + 1])}: the position leaps, and no aircraft "
            "moves so. If the file holds several aircraft, give it a column callsign or icao24. "
            "Else check the unit of time, or leave these rows out with track.start or track.end.",
            "track.file",
        )


def _recorded(recording: Recording, fixes: Fixes, track: Track, time: Array) -> Columns:
    """Return the file's own columns that the case asks for, at the flight's times."""
    table, columns = recording.table, {}

    def at_times(name: str, values: Array) -> Array:
        known = np.isfinite(values := values[fixes.rows])
        if not known.any():
            raise InputError(f"{table.where(None, name)} is empty in this flight. Leave it out.")
        clock, values = fixes.time[known], values[known]
        if np.isin(values, (0, 1)).all():  # a switch keeps its value between rows
            return np.asarray(values[np.searchsorted(clock[1:], time, side="right")])
        return np.interp(time, clock, values)

    if column := track.airspeed:
        with located("track.airspeed"):
            if (airspeed := in_unit(table, column, "m/s")) is None:
                raise InputError(
                    f'give its unit, as in {{ column = "{column.column}", unit = "kt" }}.'
                )
            columns["airspeed"] = at_times(column.column, airspeed)
    with located("track.columns"):
        for name in track.columns:
            if (plain := name.lower()) in _OWN_COLUMNS:
                raise InputError(f"the flight has its own {name!r}. Remove it from this list.")
            if plain in (*_KNOWN_UNITS, "gear", "slat"):
                heading, values = plain, table.numbers(name, _KNOWN_UNITS.get(plain), gaps=True)
            else:
                heading = f"{name} [{unit}]" if (unit := table.unit(name)) else name
                values = table.numbers(name, gaps=True)
            columns[heading] = at_times(name, values)
    return columns


def _within_deck(flight: Columns, case: Case) -> tuple[Columns, list[Caution]]:
    """Keep the part round the lowest row that the engine deck covers."""
    nodes, z = case.engine.nodes if case.engine else {}, flight["z"]
    tops = {name: nodes[name][-1] if name in nodes else np.inf for name in ("mach", "altitude")}
    mach = flight["airspeed"] / case.atmosphere.at(z).sound_speed
    outside = np.flatnonzero((mach > _INSIDE_DECK * tops["mach"]) | (z > tops["altitude"]))
    if not outside.size:
        return flight, []
    lowest = z.argmin()
    first = outside[outside <= lowest].max(initial=-1) + 1
    end = outside[outside >= lowest].min(initial=len(z))
    reach = " and ".join(
        form.format(tops[name])
        for name, form in (("mach", "Mach {:g}"), ("altitude", "{:g} m"))
        if name in nodes
    )
    if end - first < 3:
        raise InputError(
            f"it reaches only to {reach}, but the track is at Mach {mach[lowest]:.2f} and "
            f"{z[lowest]:.0f} m at its lowest. Extend it, or check the track's units.",
            "engine.deck",
        )
    kept = {name: column[first:end] for name, column in flight.items()}
    return kept, [
        Caution(
            f"it reaches only to {reach}, so {len(z) - (end - first)} s of the track are left out. "
            "Contours may not close. Extend the deck, or lower track.radius.",
            code="track-beyond-deck",
            where="engine.deck",
            values={"seconds": int(len(z) - (end - first))},
            brief=f"too small, so the track is cut at {kept['z'].max():.0f} m",
        )
    ]


def _shortcomings(
    flown: Pass, heights: Heights, flight: Columns, case: Case, track: Track
) -> Iterator[Caution]:
    time, z = flight["time"], flight["z"]
    for clock in (flown.fixes.time, heights.time):
        gaps = np.diff(clock) * (clock[1:] > time[0]) * (clock[:-1] < time[-1])
        if gaps.max() > _LONG_GAP:
            yield Caution(
                f"it has no position or no altitude for {gaps.max():.0f} s after "
                f"{shown(clock[gaps.argmax()])}, and a smooth curve is drawn across. Do not trust "
                "levels under that part.",
                code="track-gap",
                where="track.file",
                values={"seconds": float(gaps.max())},
                brief=f"a gap of {gaps.max():.0f} s is bridged",
            )
            break
    for end, verb, missing in ((0, "starts", "take-off"), (-1, "ends", "landing")):
        is_partial = 0 < z[end] < min(_NEAR_THE_RUNWAY, z.max() / 2)
        if is_partial or (z[end] == 0 and flight["ground_speed"][end] > _STILL_FAST):
            # Manual: The track lacks part of the take-off or landing, so levels near the runway are
            # too low. Use a track that has it, or a procedure.
            yield Caution(
                f"the flight {verb} at a height of {z[end]:.0f} m and at "
                f"{flight['ground_speed'][end]:.0f} m/s, without the rest of the {missing}. Levels "
                "near the runway are too low; use a track that has it, or a procedure.",
                code="track-lacks-runway",
                where="track.file",
                subject=verb,
                brief=f"part of the {missing} is missing",
            )
    on_wheels = flight["ground_speed"] * (z == 0)
    if (seconds := int((on_wheels > 0.93 * on_wheels.max()).sum())) > _FLOAT and on_wheels.any():
        yield Caution(
            f"for {seconds} s it is on the ground at a steady {on_wheels.max():.0f} m/s. It may "
            "be in the air: on a day of high pressure an altitude can read 0 there. Give what it "
            "would read on the runway as ground_altitude, which may be negative.",
            code="track-early-ground",
            where="track",
            values={"seconds": seconds},
            importance="input",
        )
    reach = {name: np.hypot(*each.position[:2]) for name, each in case.observers.items()}
    far = [name for name, distance in reach.items() if distance > track.radius - _EARSHOT]
    if far and flown.cut_by_radius:
        yield Caution(
            f"the track is cut {track.radius / 1000:g} km from the origin, and observers.{far[0]} "
            f"is {reach[far[0]] / 1000:.0f} km from it. Raise this, or move the origin.",
            code="track-radius",
            where="track.radius",
            importance="input",
        )


def _account(recording: Recording, flown: Pass, heights: Heights, time: Array) -> Iterator[Caution]:
    fixes = flown.fixes
    stale, wild = len(fixes.stale_times), len(fixes.wild_times) + heights.wild
    is_reported = fixes.reported.mean() > 0.8
    speed = f"{recording.speed_column!r}" if is_reported else "the smoothed positions"
    # Manual: Says which rows were flown, the clock time of time 0, and where height and speed came
    # from. Check the flight with jn flight.
    yield Caution(
        f"read {len(fixes.rows):,} of the {len(recording.time):,} rows of {recording.table}"
        f"{f' ({recording.layout} layout)' * bool(recording.layout)}"
        f"{f', for {flown.name}' * bool(flown.name)}. Time 0 is {shown(time[0], True)}. Height is "
        f"from {heights.basis}, and speed from {speed}. The path is smoothed. jn flight shows it.",
        code="track-read",
        where="track.file",
        values={"rows": len(fixes.rows), "start": float(time[0]), "end": float(time[-1])},
        importance="minor",
    )
    if stale or wild:
        yield Caution(
            f"{stale} stale positions and {wild} wild positions or altitudes are left out, and the "
            "path is drawn through the rest. Check it with jn flight --plot.",
            code="track-rows-dropped",
            where="track.file",
            values={"stale": stale, "wild": wild},
            brief=f"{stale} stale and {wild} wild rows are left out",
        )
    if not is_reported:
        yield Caution(
            "speed is taken from positions smoothed over about half a minute, which blurs changes "
            "of speed and thrust. If the file reports it, name the column as track.ground_speed.",
            code="track-speed-from-path",
            where="track.file",
            brief="speed is taken from smoothed positions",
        )
