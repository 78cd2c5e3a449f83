"""A flight as the user states it: tables joined on time, or a straight line."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, Literal

import attrs
import numpy as np

from jnframework import _limits
from jnframework._case import motion
from jnframework._case.observers import FAR
from jnframework._case.path import FlightPath
from jnframework._case.settings import Settings
from jnframework._errors import InputError, Problems, did_you_mean, located, require
from jnframework._files.cells import folded
from jnframework._files.table import Table
from jnframework._parameters.fields import Parameters, fields_of, parameter
from jnframework._parameters.numbers import Declaration, check_bounds, read_number
from jnframework._parameters.varying import Column, Deck, Value
from jnframework._physics.arrays import Array, Indices
from jnframework._physics.units import ANY_UNIT, read_quantity
from jnframework._warnings import Caution

_TIME_TOLERANCE = 1e-6  # s
_SAME_TIME = 1e-10  # s


@attrs.frozen(kw_only=True)
class Straight(Parameters):
    """A straight flight at constant speed, from time 0."""

    start: tuple[float, float, float] = parameter("m", "Where it begins.", ge=-FAR, le=FAR)
    speed: float = parameter("m/s", "Speed along the path.", gt=0, le=1000)
    duration: float = parameter("s", "How long it lasts.", ge=1, le=_limits.FLIGHT_SECONDS)
    climb_angle: float = parameter("deg", "Negative on approach.", 0.0, gt=-90, lt=90)
    heading: float = parameter("deg", "From x towards y.", 0.0, ge=-360, le=360)

    def _ends(self) -> Array:
        climb, heading = np.radians([self.climb_angle, self.heading])
        level = np.cos(climb)
        direction = np.array([level * np.cos(heading), level * np.sin(heading), np.sin(climb)])
        return np.array([self.start, self.start + self.speed * self.duration * direction]).T


@attrs.frozen(kw_only=True)
class Flight(Parameters):
    """The path and attitude in time. A key left out takes the column of its own name."""

    tables: tuple[Table, ...] = parameter("", "Tables, joined on their time column.", ())
    straight: Straight | None = parameter("", "In place of columns x, y and z.", None)
    procedure: str | None = parameter("", "In place of tables: a procedure to fly.", None)
    columns: Mapping[str, Any] = parameter(
        "", "Columns that keep one value throughout, such as flap.", attrs.Factory(dict)
    )
    time: Value | None = parameter("s", "Time.", None, ge=-1e10, le=1e10)
    x: Value | None = parameter("m", "Position along the runway.", None, ge=-FAR, le=FAR)
    y: Value | None = parameter("m", "Position to its left; 0 if absent.", None, ge=-FAR, le=FAR)
    z: Value | None = parameter("m", "Height above the ground.", None, ge=-FAR, le=FAR)
    airspeed: Value | None = parameter("m/s", "True airspeed; the path's if absent.", None, ge=0)
    angle_of_attack: Value | None = parameter(
        "deg", "Of the inlet axis above the path; 0 if absent.", None, ge=-90, le=90
    )
    bank: Value | None = parameter(
        "deg", "Positive with the right wing down; 0 if absent.", None, ge=-180, le=180
    )
    thrust: Value | None = parameter(ANY_UNIT, "Thrust setting, for the engine deck.", None)
    source_height: float = parameter("m", "Added to z.", 0.0, ge=0, le=1000)
    doppler_axis: Literal["velocity", "body"] = parameter(
        "", "Axis from which Doppler and convection angles run; ANOPP uses the body's.", "velocity"
    )
    fixed_azimuth: float | None = parameter(
        "deg", "Tell sources this azimuth wherever the observer is.", None, ge=-180, le=180
    )
    _warnings: tuple[str, ...] = attrs.field(default=(), eq=False)

    def __attrs_post_init__(self) -> None:
        # A flight resolves its own columns, so it can be checked at once.
        self.check()

    def check(self) -> None:
        if self.straight and (given := [k for k in "xyz" if getattr(self, k) is not None]):
            raise InputError(
                "a straight flight sets the position. Remove one of the two.", given[0]
            )
        if self.procedure and not self.tables:
            raise InputError(
                "it is flown only as a key of a case. Use Case.from_dict or Case.updated.",
                "procedure",
            )
        for name in self.columns:
            if table := next((t for t in self.tables if folded(name) in t._exact), None):
                raise InputError(f"{table} has this column too. Remove one.", f"columns.{name}")
            self._constant(Column(name), ANY_UNIT)
        _ = self.path
        if self.thrust is not None:
            with located("thrust"):
                self._series("thrust")

    @cached_property
    def times(self) -> Array:
        """The instants [s] at which the position is given."""
        if self.straight:
            return np.array([0.0, self.straight.duration])
        with located("time"):
            if isinstance(self.time, np.ndarray):
                times = Table.from_columns({"time": self.time}).rising("time")
            elif self.tables:
                times = self._clock(self._leading_table)
            else:
                raise InputError("missing. Give tables, a list of times, or straight = { ... }.")
            if len(times) < 2 or times[-1] - times[0] < 1:
                raise InputError("a flight must last a second or more. Add rows.")
            _limits.refuse_beyond(
                times[-1] - times[0],
                _limits.FLIGHT_SECONDS,
                "seconds of flight",
                "Check the unit of time, or keep only the part near the observers.",
            )
        return times

    @cached_property
    def path(self) -> FlightPath:
        """Position, speed and attitude, ready to be interpolated."""
        self._refuse_degrees()
        problems, series = Problems(), {}
        with located(time=(times := self.times)):
            for key in ("x", "y", "z", "airspeed", "angle_of_attack", "bank"):
                with problems.at(key):
                    series[key] = self._series(key)
            problems.raise_any()
        position = np.array(
            [np.interp(times, *(series[key] or (times, 0 * times))) for key in "xyz"]
        )
        position[2] += self.source_height
        with located(time=times):
            require(
                (position[2] > -1e-6) & (position[2] <= _limits.HEIGHT),
                "straight" if self.straight else "z",
                "the source is at a height of {z:g} m, outside 0 to 20000 m. "
                "Measure z upward from the ground, and end the flight before it goes below.",
                z=position[2],
            )
        position[2] = np.maximum(position[2], 0)
        self._refuse_degrees(position)
        notes: list[Caution] = []
        if not self.procedure:
            position, notes = motion.steadied(
                times, position, series["airspeed"] is not None, self._rows_named
            )
        attitude = series["angle_of_attack"], series["bank"]
        return FlightPath(times, position, series["airspeed"], *attitude, tuple(notes))

    def values(self, given: Any, unit: str, time: Array, *, held: bool = False) -> Array:
        """Return a `Column`, or a list over the flight's times, in ``unit`` at each ``time``.

        Values are interpolated linearly, or with ``held`` kept until the next row.
        """
        clock, values = self._sampled(given, unit)
        if held:
            return values[np.searchsorted(clock[1:], time, side="right")]
        return np.interp(time, clock, values)

    @property
    def _derived_fields(self) -> tuple[str, ...]:
        return ("tables",) if self.procedure else ()

    @property
    def _leading_table(self) -> Table:
        position = self.x.column if isinstance(self.x, Column) else "x"
        return next((table for table in self.tables if position in table), self.tables[0])

    def _rows_named(self, instants: Indices) -> str:
        more = f" and {len(instants) - 4:,} more" if len(instants) > 4 else ""
        if isinstance(self.time, np.ndarray) or not self.tables:
            return f"at {', '.join(f'{time:g}' for time in self.times[instants[:4]])} s{more}"
        table = self._leading_table
        rows = [table._row_numbers[row] for row in self._timed_rows(table)[1][instants[:4]]]
        return f"{table}, row{'s' * (len(rows) > 1)} {', '.join(map(str, rows))}{more}"

    def _refuse_degrees(self, position: Array | None = None) -> None:
        """Look at the columns' names first, and again once the positions are known."""
        if self.straight:
            return
        names = [given.column for given in (self.x, self.y) if isinstance(given, Column)]
        if self.x is None and not self._has("x"):
            names = [name for table in self.tables for name in table.names]
            problem = "there is no column 'x', and {} not distances."
        elif position is None:
            units = [
                table.unit(name) or table._unit_in_name(name)
                for table in self.tables
                for name in names
                if name in table
            ]
            names = names if any(unit.lower().startswith(("deg", "°")) for unit in units) else []
            problem = "{} not distances."
        else:
            names = names if motion.could_be_degrees(position) else []
            problem = "the path all but stands still, since {} not distances."
        if listed := " and ".join(map(repr, filter(motion.is_geographic, names))):
            raise InputError(
                f"{problem.format(f'degrees ({listed}) are')} {motion.USE_TRACK} "
                'Name a column of distance as x = { column = "name" }.',
                "x",
            )

    @cached_property
    def _settings(self) -> Settings | None:
        if self.thrust is not None and not isinstance(self.thrust, Column):
            return Settings.given(self.thrust)
        column = self.thrust or Column("thrust")
        if column.column in self.columns:
            written = self.columns[column.column]
            if isinstance(written, str):
                return Settings.given(read_quantity(written, ANY_UNIT))
            return attrs.evolve(Settings.given(self._constant(column, ANY_UNIT)), unit=column.unit)
        table = next((table for table in self.tables if column.column in table), None)
        with located("flight.thrust"):
            return None if table is None else Settings.in_column(table, column)

    def _has(self, column: str) -> bool:
        return column in self.columns or any(column in table for table in self.tables)

    def _constant(self, column: Column, unit: str) -> float:
        value = self.columns[column.column]
        if isinstance(value, bool):
            return float(value)
        if column.unit and isinstance(value, int | float):
            value = f"{value!r} {column.unit}"
        with located(f"columns.{column.column}"):
            return read_number(value, Declaration(unit=unit))

    def _thrust_at(self, time: Array) -> Array | None:
        return None if self._thrust is None else np.interp(time, *self._thrust)

    @cached_property
    def _thrust(self) -> tuple[Array, Array] | None:
        with located("flight.thrust"):
            return self._series("thrust")

    @cached_property
    def _checked_for(self) -> list[Any]:
        """The air, engine and sources with which a case last passed its check of this flight."""
        return []

    @cached_property
    def _instants(self) -> Array:
        """Every time at which any table has a row."""
        others = [clock for clock in map(self._clock, self.tables) if clock is not self.times]
        if not others:
            return self.times
        return np.unique(np.clip(np.concatenate([self.times, *others]), *self.times[[0, -1]]))

    def _series(self, key: str) -> tuple[Array, Array] | None:
        if self.straight and key in "xyz":
            return self.times, self.straight._ends()["xyz".index(key)]
        given, declared = getattr(self, key), fields_of(Flight)[key].declared
        if given is None:
            if key not in "xz" and not self._has(key):
                return None
            given = Column(key)
        clock, values = self._sampled(given, declared.unit)
        with located(time=clock):
            check_bounds(values, declared)
        return clock, values

    def _sampled(self, given: Any, unit: str) -> tuple[Array, Array]:
        if isinstance(given, Deck):
            raise InputError(
                "the flight cannot draw on the engine deck. Give a column or a number."
            )
        if not isinstance(given, Column):
            if np.shape(given) not in ((), self.times.shape):
                raise InputError(
                    f"{np.size(given)} values for the flight's {len(self.times)} times. "
                    "Give one number, or one a time."
                )
            return self.times, given * np.ones(len(self.times))
        if (given, unit) not in self._columns:
            self._columns[given, unit] = self._column(given, unit)
        return self._columns[given, unit]

    def _column(self, column: Column, unit: str) -> tuple[Array, Array]:
        name = column.column
        if name in self.columns:
            return self.times, np.full(len(self.times), self._constant(column, unit))
        found = [
            (table, self._clock(table), self._once_a_time(table, column, unit))
            for table in [t for t in self.tables if folded(name) in t._exact] or self.tables
            if name in table
        ]
        if not found:
            names = [*self.columns, *(name for table in self.tables for name in table.names)]
            raise InputError(
                f"there is no column {name!r} in "
                f"{' or '.join(map(str, self.tables)) or 'the flight'}."
                f"{did_you_mean(name, names)} Add it, give it one value in columns, or name "
                'another as { column = "name" }. '
                f"The columns are: {', '.join(dict.fromkeys(names[:80])) or 'none'}."
            )
        table, clock, values = found[0]
        for other, other_clock, other_values in found[1:]:
            if not (np.array_equal(clock, other_clock) and np.array_equal(values, other_values)):
                raise InputError(
                    f"both {table} and {other} have a column {name!r}, and they differ. Rename one."
                )
        start, end = self.times[[0, -1]]
        if clock[0] > start + _TIME_TOLERANCE or clock[-1] < end - _TIME_TOLERANCE:
            raise InputError(
                f"{table} runs from {clock[0]:g} to {clock[-1]:g} s, but the flight from "
                f"{start:g} to {end:g} s. Extend that table, or shorten the flight."
            )
        return clock, values

    def _once_a_time(self, table: Table, column: Column, unit: str) -> Array:
        values = table.numbers(column.column, unit, given=column.unit)
        if len(rows := self._timed_rows(table)[1]) == len(values):
            return values
        again = np.delete(np.arange(len(values)), rows)
        remedy = "Delete one row, or for a sudden change make the second time a little later."
        table._require_repeats_agree(
            column.column, values, np.array([again - 1, again]), "time", remedy
        )
        return values[rows]

    def _clock(self, table: Table) -> Array:
        return self._timed_rows(table)[0]

    def _timed_rows(self, table: Table) -> tuple[Array, Any]:
        """Return a table's times and their rows, without the repeats where phases join."""
        if table not in self._columns:
            if not isinstance(self.time, Column | np.ndarray | None):
                raise InputError('give a list of times, or a column as { column = "name" }.')
            column = self.time if isinstance(self.time, Column) else Column("time")
            times = table.numbers(column.column, "s", given=column.unit)
            if (back := np.flatnonzero(np.diff(times) < -_TIME_TOLERANCE)).size:
                raise InputError(
                    f"{table.where(back[0] + 1, column.column)}: {times[back[0] + 1]:.12g} follows "
                    f"{times[back[0]]:.12g}, but the column must rise, never run backwards. "
                    "Sort the rows."
                )
            latest = np.maximum.accumulate(times)
            rows = np.flatnonzero(np.diff(latest, prepend=-np.inf) > _SAME_TIME)
            self._columns[table] = times[rows], rows
        return self._columns[table]

    @cached_property
    def _columns(self) -> dict[Any, Any]:
        return {}
