"""Finding a track's quantities among a table's columns, and their units."""

import re
from functools import lru_cache
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

from jnframework import Array, Column, InputError, Table, located
from jnframework_tracks._clock import read_times
from jnframework_tracks._section import Track

# The names that each quantity goes by, the most trusted first.
_NAMES = {
    "time": ("timestamp", "time", "utc", "datetime", "date_time", "time_utc", "utc_time", "t"),
    "latitude": ("latitude", "lat"),
    "longitude": ("longitude", "lon", "lng", "long"),
    "altitude": (
        "baroaltitude", "baro_altitude", "alt_baro", "pressure_altitude", "altitude", "alt",
        "altitude_msl", "height", "elevation", "ele",
    ),
    "geometric": ("geoaltitude", "geo_altitude", "alt_geom", "gps_altitude"),
    "ground_speed": ("groundspeed", "ground_speed", "gs", "gspeed", "velocity", "speed"),
    "position_time": ("lastposupdate", "last_position", "time_position"),
    "on_ground": ("onground", "on_ground"),
    "icao24": ("icao24", "hex", "icao"),
    "callsign": ("callsign", "call_sign", "flight"),
}  # fmt: skip
_PAIR = re.compile(r"[(\[]?\s*([-+]?\d+(?:\.\d*)?)\s*[,; ]\s*([-+]?\d+(?:\.\d*)?)\s*[])]?")
_ENDS_IN_SI = re.compile(r"(?i)[_ ](?:m|meters|metres|mps|m[_ /]s)$")
_BLANK = ("", "NAN", "NULL", "NONE", "<NA>")
_OLDEST_POSITION = 600.0  # s; a column further than this from the row's time is something else


@attrs.frozen
class _Layout:
    name: str
    marks: tuple[str, ...]
    altitude_unit: str
    speed_unit: str


_LAYOUTS = (
    _Layout("Flightradar24", ("position", "altitude", "speed", "direction"), "ft", "kt"),
    _Layout("OpenSky", ("icao24", "velocity", "baroaltitude"), "m", "m/s"),
    _Layout("OpenSky", ("icao24", "velocity", "geoaltitude"), "m", "m/s"),
    _Layout("OpenSky", ("icao24", "velocity", "baro_altitude"), "m", "m/s"),
    _Layout("traffic", ("icao24", "timestamp", "groundspeed", "altitude"), "ft", "kt"),
)


@attrs.frozen(kw_only=True, eq=False)
class Altitude:
    column: str
    values: Array
    barometric: bool


@attrs.frozen(kw_only=True, eq=False)
class Recording:
    """Every row of a file, in SI and degrees. NaN stands where a row has no value."""

    table: Table
    layout: str
    time: Array
    latitude: Array
    longitude: Array
    altitudes: tuple[Altitude, ...]
    """The geometric one first."""
    on_ground: NDArray[np.bool_]
    speed: Array
    speed_column: str
    speed_has_unit: bool
    icao24: NDArray[np.str_]
    callsign: NDArray[np.str_]


def read(track: Track) -> Recording:
    assert track.file is not None
    keys = ("time", "latitude", "longitude", "altitude", "ground_speed")
    return _read(track.file, tuple((key, getattr(track, key)) for key in keys))


def in_unit(table: Table, column: Column, unit: str, usual: str = "") -> Array | None:
    """Return a column in ``unit``, or None if nothing says which it is in."""
    given = column.unit
    if not given and not _states_unit(table, column.column, unit):
        if not usual:
            return None
        given = usual
    return table.numbers(column.column, unit, given=given, gaps=True)


@lru_cache(maxsize=1)  # a sweep flies the same file at every point
def _read(table: Table, named: tuple[tuple[str, Column | None], ...]) -> Recording:
    columns = {
        key: dict(named).get(key) or next((Column(n) for n in names if n in table), None)
        for key, names in _NAMES.items()
    }
    if dict(named)["altitude"]:
        columns["geometric"] = None
    layout = next((each for each in _LAYOUTS if all(mark in table for mark in each.marks)), None)
    with located("track.file"):
        latitude, longitude = _position(table, columns)
        time = _times(table, columns)
        altitudes, on_ground = _altitudes(table, columns, layout)
        speed, has_unit = np.full(len(table), np.nan), True
        if column := columns["ground_speed"]:
            converted = in_unit(table, column, "m/s", layout.speed_unit if layout else "")
            has_unit = converted is not None
            speed = table.numbers(column.column, gaps=True) if converted is None else converted
    return Recording(
        table=table,
        layout=layout.name if layout else "",
        time=time,
        latitude=latitude,
        longitude=longitude,
        altitudes=altitudes,
        on_ground=on_ground,
        speed=np.where(speed >= 0, speed, np.nan) if np.isfinite(speed).any() else speed,
        speed_column=column.column if column else "",
        speed_has_unit=has_unit,
        icao24=_labels(table, columns["icao24"]),
        callsign=_labels(table, columns["callsign"]),
    )


def _needed(table: Table, columns: dict[str, Column | None], key: str) -> Column:
    if column := columns[key]:
        return column
    raise InputError(
        f'{table} has no column of {key} that is known by name. Write {key} = {{ column = "name" }}'
        f" under [track]. The columns are: {', '.join(name[:30] for name in table.names[:40])}."
    )


def _states_unit(table: Table, name: str, unit: str) -> bool:
    """Say whether the heading has a unit, in brackets or as the end of the name."""
    headings = [each.casefold().replace(" ", "_") for each in table.names]
    if table.unit(name) or name.casefold().replace(" ", "_") not in headings:
        return True
    probe = Table.from_columns({name: [1.0]})
    return bool(probe.numbers(name, unit) != 1) or bool(_ENDS_IN_SI.search(name))


def _times(table: Table, columns: dict[str, Column | None]) -> Array:
    time = read_times(table, _needed(table, columns, "time"))
    # A state vector repeats the last position heard, and says when that was.
    if (column := columns["position_time"]) and any(_labels(table, column)):
        heard = read_times(table, column)
        return np.where(np.abs(heard - time) < _OLDEST_POSITION, heard, time)
    return time


def _position(table: Table, columns: dict[str, Column | None]) -> tuple[Array, Array]:
    if not (columns["latitude"] or columns["longitude"]) and "position" in table:
        names, degrees = ["position"] * 2, np.full((2, len(table)), np.nan)
        for row, text in enumerate(table.texts("position")):
            if pair := _PAIR.fullmatch(text):
                degrees[:, row] = float(pair[1]), float(pair[2])
            elif text.upper() not in _BLANK:
                raise InputError(
                    f"{table.where(row, 'position')}: {text[:40]!r} is not a latitude and a "
                    "longitude. Write it as 50.0379,8.5622."
                )
    else:
        both = [_needed(table, columns, key) for key in ("latitude", "longitude")]
        names = [column.column for column in both]
        degrees = np.array([table.numbers(c.column, "deg", given=c.unit, gaps=True) for c in both])
    for name, values, most in zip(names, degrees, (90, 360), strict=True):
        if (wrong := np.flatnonzero(np.abs(values) > most)).size:
            raise InputError(
                f"{table.where(wrong[0], name)}: {values[wrong[0]]:g} is beyond {most} degrees. "
                "Give decimal degrees, and check which column is the latitude."
            )
    degrees[:, ~degrees.any(axis=0)] = np.nan  # 0, 0 stands for no position
    return degrees[0], degrees[1]


def _altitudes(
    table: Table, columns: dict[str, Column | None], layout: _Layout | None
) -> tuple[tuple[Altitude, ...], Any]:
    found: list[Altitude] = []
    present = [column for key in ("geometric", "altitude") if (column := columns[key])]
    for column in present or [_needed(table, columns, "altitude")]:
        name = column.column
        values = in_unit(table, column, "m", layout.altitude_unit if layout else "")
        if values is None:
            raise InputError(
                f"{table.where(None, name)} could be in feet or in metres. Say which under "
                f'[track], as in altitude = {{ column = "{name}", unit = "ft" }}.'
            )
        if np.isnan(values).all() and column is present[-1] and not found:
            raise InputError(f"{table.where(None, name)} is empty. Name another as track.altitude.")
        by_name = re.search(r"(geo|gps|gnss)|baro|press", name.lower())
        barometric = not by_name[1] if by_name else layout is not None
        found.append(Altitude(column=name, values=values, barometric=barometric))
    if flag := columns["on_ground"]:
        return tuple(found), np.isin(_labels(table, flag), ("TRUE", "T", "YES", "1", "1.0", "-1"))
    # Websites write 0 on the ground, whatever the airfield's elevation.
    return tuple(found), found[-1].values == 0


def _labels(table: Table, column: Column | None) -> NDArray[np.str_]:
    if column is None:
        return np.full(len(table), "")
    labels = (text.strip().upper()[:40] for text in table.texts(column.column))
    return np.array(["" if label in _BLANK else label for label in labels])
