"""Any case's flight as one table, which ``flight.tables`` reads back."""

import os
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np

from jnframework import (
    Array,
    Case,
    Caution,
    Cautions,
    Column,
    Flight,
    InputError,
    Overview,
    Table,
    Tabular,
    located,
    protected,
    warning_keys,
    write_table,
)

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SHOWN = {
    "time": ("Time [s]", ".0f"),
    "x": ("x [m]", ".0f"),
    "y": ("y [m]", ".0f"),
    "z": ("Height [m]", ".0f"),
    "airspeed": ("Airspeed [m/s]", ".1f"),
    "thrust": ("Thrust [setting]", ".3g"),
    "flap": ("Flap [deg]", ".0f"),
}
_MOST_EVENTS = 14
_ON_GROUND = 0.05  # m above the lowest row
_CORNER = 0.5  # s either side of a row, over which the chain changes a path's velocity


@attrs.frozen(kw_only=True, eq=False, repr=False)
class FlightHistory(Tabular):
    """A flight's columns in time. ``z`` leaves out ``source_height``, as in ``flight.tables``."""

    title: str
    procedure: str | None
    columns: Mapping[str, Array]
    other_keys: Mapping[str, Any]
    """Dotted keys that a case needs beside the table, to give the same levels."""
    warnings: tuple[Caution, ...]
    _files: tuple[Any, ...] = ()

    def to_columns(self) -> dict[str, list[float]]:
        return {name: values.tolist() for name, values in self.columns.items()}

    def to_dict(self) -> dict[str, Any]:
        return {
            "title": self.title,
            "procedure": self.procedure,
            "other_keys": dict(self.other_keys),
            "columns": self.to_columns(),
            **warning_keys(self.warnings),
        }

    def overview(self) -> Overview:
        shown = [n for n in _SHOWN if n in self.columns and (n != "y" or self.columns[n].any())]
        events: dict[int, str] = {}
        for row, event in self._events():
            if len(events) < _MOST_EVENTS:
                events.setdefault(int(row), event)
        return Overview(
            title=self.heading,
            headings=["Event", *(_SHOWN[name][0] for name in shown)],
            rows=[
                [event, *(_cell(self.columns[name][row], _SHOWN[name][1]) for name in shown)]
                for row, event in sorted(events.items())
            ],
        )

    @property
    def heading(self) -> str:
        return ", flying ".join(filter(None, [self.title, self.procedure]))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a CSV file. A file that the case reads is never replaced."""
        with protected(*self._files):
            write_table(path, list(self.columns), zip(*self.columns.values(), strict=True))

    def plot(self) -> "Figure":
        """Return a figure of height, speed and thrust, and of the track if it turns."""
        from jnframework_procedures._plot import plot_columns

        return plot_columns(self.columns, self.heading)

    def _events(self) -> Iterator[tuple[Any, str]]:
        """Yield rows worth showing, those that matter most first."""
        z = self.columns["z"]
        yield from ((0, "start"), (len(z) - 1, "end"))
        rolling = z <= _ON_GROUND
        yield from ((row, "lift-off") for row in np.flatnonzero(rolling[:-1] & ~rolling[1:]))
        yield from ((row + 1, "touchdown") for row in np.flatnonzero(~rolling[:-1] & rolling[1:]))
        for name, less, more in (
            ("gear", "gear up", "gear down"),
            ("flap", "flaps in", "flaps out"),
        ):
            change = np.diff(self.columns.get(name, z * 0))
            for row in np.flatnonzero((change != 0) & (np.append(change[1:], 0) == 0)):
                yield row + 1, more if change[row] > 0 else less
        if "thrust" in self.columns and rolling[0]:
            thrust, time = self.columns["thrust"], self.columns["time"]
            falling = np.diff(thrust) / np.diff(time) < -0.004 * np.abs(thrust).max()  # a second
            if (rows := np.flatnonzero(falling & ~rolling[:-1])).size:
                yield rows[0], "cutback"
        banked = np.abs(self.columns["bank"]) > 1
        for row in np.flatnonzero(banked[1:] != banked[:-1]) + 1:
            yield row, "turn starts" if banked[row] else "turn ends"


def flight_history(case: Case) -> FlightHistory:
    """Return the flight of a case, whether it is built, read from tables or straight."""
    if not isinstance(case, Case):
        raise InputError("this takes a Case. For a file, pass load_case(path).")
    with located("flight", file=case.file):
        if (flight := case.flight) is None:
            raise InputError('missing. Add [flight] with tables, or procedure = "nadp1".')
        times = _times(flight)
        state = flight.path.at(times)
        x, y, z = state.position
        columns = {"time": times, "x": x, "y": y, "z": z - flight.source_height}
        columns |= {n: getattr(state, n) for n in ("airspeed", "bank", "angle_of_attack")}
        if flight.thrust is not None or _has(flight, "thrust"):
            given = Column("thrust") if flight.thrust is None else flight.thrust
            columns["thrust"] = flight.values(given, "SI", times)
        taken = {*columns, _time_column(flight).column.lower()}
        for name, unit, values in _other_columns(flight, times):
            if name.lower() not in taken:
                columns[f"{name} [{unit}]" if unit else name] = values
                taken.add(name.lower())
    return FlightHistory(
        title=case.title,
        procedure=flight.procedure,
        columns={name: values + 0.0 for name, values in columns.items()},
        other_keys=_other_keys(case, flight),
        warnings=Cautions(case).messages,
        files=case.files,
    )


def _other_keys(case: Case, flight: Flight) -> dict[str, Any]:
    defaults = attrs.fields_dict(Flight)
    keys = {
        f"flight.{name}": getattr(flight, name)
        for name in ("source_height", "doppler_axis", "fixed_azimuth")
        if getattr(flight, name) != defaults[name].default
    }
    if flight.procedure:  # which may have changed the case for this flight
        grounded = case.updated({"flight": None}).to_dict()
        keys |= dict(_differences(grounded, case.to_dict() | {"flight": None}))
    return keys


def _differences(old: Any, new: Any, key: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(old, dict) and isinstance(new, dict):
        for name in old | new:
            step = f'"{name}"' if "." in name else name
            yield from _differences(old.get(name), new.get(name), f"{key}.{step}".lstrip("."))
    elif old != new:
        yield key, new


def _times(flight: Flight) -> Array:
    """Return every instant at which something is given, so that no corner is cut."""
    own = flight.times
    clocks = [own, *(_clock(flight, table) for table in flight.tables)]
    if flight.airspeed is None and not _has(flight, "airspeed"):
        # The speed is then each segment's own, and changes only near the rows.
        steps = np.diff(own)
        speeds = np.linalg.norm(np.diff(flight.path.position), axis=0) / steps
        changes = np.abs(np.diff(speeds)) > 0.01 * speeds.max()
        clocks.append(own[1:-1][changes & (steps[:-1] > 3 * _CORNER)] - _CORNER)
        clocks.append(own[1:-1][changes & (steps[1:] > 3 * _CORNER)] + _CORNER)
    times = np.unique(np.clip(np.concatenate(clocks), own[0], own[-1]))
    return times[np.append(True, np.diff(times) > 1e-6)]


def _other_columns(flight: Flight, times: Array) -> Iterator[tuple[str, str, Array]]:
    """Yield the columns that sources may follow, as written, each with its unit."""
    for table in flight.tables:
        clock = _clock(flight, table)
        for index, name in enumerate(table.names):
            # No source can follow a column of words, or one that covers only part of the flight.
            if name and clock[0] <= times[0] + 1e-6 and clock[-1] >= times[-1] - 1e-6:
                with suppress(InputError):
                    values = table.numbers(index)
                    if np.isin(values, (0, 1)).all():  # a switch keeps its value between rows
                        values = values[np.searchsorted(clock[1:], times + 1e-6)]
                    else:
                        values = np.interp(times, clock, values)
                    yield name, table.unit(index), values
    for name, value in flight.columns.items():
        number, unit = value, ""
        if isinstance(value, str) and (
            parts := re.match(r"([-+.\d]+(?:[eE][-+]?\d+)?)(.*)", _plain(value))
        ):
            number, unit = parts[1], parts[2].strip()
        yield name, unit, np.full_like(times, float(number))


def _plain(quantity: str) -> str:
    return quantity.strip().replace("\N{MINUS SIGN}", "-")


def _has(flight: Flight, name: str) -> bool:
    return name in flight.columns or any(name in table for table in flight.tables)


def _time_column(flight: Flight) -> Column:
    return flight.time if isinstance(flight.time, Column) else Column("time")


def _clock(flight: Flight, table: Table) -> Array:
    column = _time_column(flight)
    return table.rising(column.column, "s", given=column.unit)


def _cell(value: float, form: str) -> str:
    text = format(value, ".0f" if abs(value) >= 100 and "g" in form else form)
    return "0" if text == "-0" else text
