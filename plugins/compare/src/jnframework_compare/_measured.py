"""Measured spectra, and a prediction's error against them."""

from collections.abc import Iterator, Mapping

import attrs
import numpy as np

from jnframework import (
    Array,
    Caution,
    InputError,
    ObserverSound,
    Result,
    Table,
    band_number,
    interpolate_grid,
    to_level,
)

FOR_A_LOG = (
    "To set the whole flight against a meter's log, use jn overlay CASE LOG, from the plugin "
    "folder measurements."
)
_SAME_ANGLE = 0.05  # deg
_LOUDEST = 250  # dB
_MARK = -999.0  # stands for any mark of a missing value, so that it is refused with its cell


@attrs.frozen(eq=False)
class Record:
    """What one microphone measured, on the case's bands; NaN where nothing was."""

    spl: Array
    """By time and band. An arc has one row."""
    time: Array | None

    def error_of(self, sound: ObserverSound) -> Array:
        """Return predicted minus measured level [dB] wherever there is a measurement."""
        energy = sound.mean_square
        if self.time is not None and sound.time is not None:
            bands = np.arange(energy.shape[-1])
            energy = interpolate_grid(energy, (self.time[:, None], sound.time), (bands, bands))
        return (to_level(energy) - self.spl)[~np.isnan(self.spl)]


def read_measured(table: Table, result: Result) -> tuple[Mapping[str, Record], list[Caution]]:
    """Return the records by observer, and warnings of what could not be compared."""
    in_flight = result.observers[0].time is not None
    times = table.numbers(clock_column(table), "s") if in_flight else np.zeros(len(table))
    observers = _observers(table, result)
    spectra: dict[str, dict[float, Array]] = {}
    seen: dict[tuple[str, float, int], int] = {}
    left_out: dict[str, int] = {}
    for row, band, level in _levels(table):
        observer, time = observers[row], times[row]
        if observer is None:
            left_out.setdefault("at an angle that the arc lacks", row)
        elif (first := seen.setdefault((observer.name, time, band), row)) != row:
            raise InputError(
                f"{table.where(row)}: a duplicate of {table.where(first)}, for the same "
                f"microphone{', time' if in_flight else ''} and band. Keep one of them."
            )
        elif not result.bands.first <= band <= result.bands.last:
            left_out.setdefault("outside the case's bands", row)
        elif observer.time is not None and not observer.time[0] <= time <= observer.time[-1]:
            left_out.setdefault("at times when the flight is not heard", row)
        else:
            by_time = spectra.setdefault(observer.name, {})
            if time not in by_time:
                by_time[time] = np.full(len(result.bands), np.nan)
            by_time[time][band - result.bands.first] = level
    warnings = [
        # Manual: Some measured levels lie at angles, bands or times that the case lacks. Add those
        # to the case to use them.
        Caution(
            f"this and any other levels {reason} are left out.",
            code="measurements-left-out",
            where=table.where(row),
            subject=reason,
            brief=f"levels {reason} are left out",
        )
        for reason, row in left_out.items()
    ]
    if not spectra:
        raise InputError(
            " ".join([f"{table} has no level to compare.", *warnings, "Make it match the case."])
        )
    records = {
        observer.name: Record(
            np.array([by_time[time] for time in sorted(by_time)]),
            np.array(sorted(by_time)) if in_flight else None,
        )
        for observer in result.observers
        if (by_time := spectra.get(observer.name, {}))
    }
    return records, warnings


def clock_column(table: Table) -> str:
    return "time_s" if "time_s" in table else "time"


def _levels(table: Table) -> Iterator[tuple[int, int, float]]:
    """Yield the row, band number and level of each measurement, from either form of table."""
    long_form = "frequency" in table
    columns: Mapping[int, str | int] = {0: "spl"} if long_form else table.band_columns()
    if not columns:
        raise InputError(
            f"{table} holds no spectra. Give a column for each band, headed by its frequency, or "
            "the two columns frequency and spl."
        )
    if long_form:
        table.unit("spl")  # refuses a table without it
        spl = min((len(n), i) for i, n in enumerate(table.names) if n.lower().startswith("spl"))
        levels = table.levels([spl[1]], empty=np.nan, missing=_MARK)
        bands = np.array(list(_band_numbers(table)))[:, None]
    else:
        levels = table.spectra(empty=np.nan, missing=_MARK)[1]
        bands = np.broadcast_to(list(columns), levels.shape)
    for row, column in np.argwhere(np.isfinite(levels)).tolist():
        if abs(level := levels[row, column]) > _LOUDEST:
            place = list(columns.values())[column]
            raise InputError(
                f"{table.where(row, place)}: {table.texts(place)[row]} is no possible "
                "level. Give decibels re 20 µPa, or leave the cell empty."
            )
        yield row, int(bands[row, column]), level


def _band_numbers(table: Table) -> Iterator[int]:
    for row, frequency in enumerate(table.frequencies("frequency")):
        try:
            yield band_number(frequency)
        except InputError as error:
            raise InputError(f"{table.where(row, 'frequency')}: {error}") from None


def _observers(table: Table, result: Result) -> list[ObserverSound | None]:
    """Return each row's microphone; None if the arc has none at its angle."""
    on_arc = result.observers[0].time is None
    if on_arc and "angle" in table:
        return _by_angle(table, result)
    if "observer" not in table:
        if len(result.observers) > 1:
            raise InputError(
                f"{table} has no column {'angle' if on_arc else 'observer'!r}. "
                "Add it, to say which microphone each row is from."
            )
        return [result.observers[0]] * len(table)
    found: dict[str, ObserverSound] = {}
    for row, name in enumerate(names := table.texts("observer")):
        try:
            found[name] = found.get(name) or result[name]
        except InputError as error:
            raise InputError(f"{table.where(row, 'observer')}: {error}") from None
    return [found[name] for name in names]


def _by_angle(table: Table, result: Result) -> list[ObserverSound | None]:
    same = np.ones((len(table), len(result.observers)), dtype=bool)
    for column in ("angle", "azimuth"):
        if column in table:
            apart = table.numbers(column, "deg")[:, None] - [
                getattr(observer, column) for observer in result.observers
            ]
            same &= np.abs((apart + 180) % 360 - 180) <= _SAME_ANGLE
    if (shared := np.flatnonzero(same.sum(axis=1) > 1)).size:
        raise InputError(
            f"{table.where(int(shared[0]), 'angle')}: several microphones stand at this angle. "
            "Add a column azimuth, or name each in a column observer in place of angle."
        )
    return [result.observers[row.argmax()] if row.any() else None for row in same]
