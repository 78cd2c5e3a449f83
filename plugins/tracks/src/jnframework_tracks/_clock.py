"""Clock times, as they are written in a track's file and in a case."""

import re
from datetime import UTC, datetime, timedelta

import numpy as np

from jnframework import Array, Column, InputError, Table

DAY = 86400.0
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_UNIX_FROM, _UNIX_TO = 1e8, 1e10  # s: the years 1973 to 2286
_ISO = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d.*")
_CLOCK = re.compile(
    r"(?i)(?:(.*?)[ T,]+)?(\d\d?):(\d\d):(\d\d(?:[.,]\d+)?) ?(?:([ap])\.?m\.?)? ?(?:z|utc)?"
)
_NO_TIME = ("", "nat", "nan", "null")


def read_times(table: Table, column: Column) -> Array:
    """Return seconds, since 1970 if the column has dates. A row without a time has NaN."""
    name = column.column
    texts = [text.strip() for text in table.texts(name)]
    rows = [row for row, text in enumerate(texts) if text.lower() not in _NO_TIME]
    if not rows or ":" not in texts[rows[0]]:
        return _from_numbers(table, column)
    times = np.full(len(texts), np.nan)
    if _ISO.fullmatch(texts[rows[0]]):
        for row in rows:
            if (seconds := _dated(texts[row])) is None:
                raise _unreadable(table, row, name)
            times[row] = seconds
        return times

    dates = []
    for row in rows:
        if not (found := _CLOCK.fullmatch(texts[row])) or (seconds := _of_day(found)) is None:
            raise _unreadable(table, row, name)
        times[row] = seconds
        dates.append(found[1])
    # Whether the day or the month comes first need not be known: midnight shows in the clock.
    times[rows] = np.unwrap(times[rows], period=DAY)
    days = times[rows] // DAY
    if dates[0] and not len({*zip(dates, days, strict=True)}) == len({*dates}) == len({*days}):
        raise InputError(
            f"{table.where(None, name)}: the rows are of several days, and a date such as "
            f"{dates[0]!r} can be read in two ways. Write times as 2031-05-06 09:41:52."
        )
    return times - DAY * days.min()


def instant(given: str | float, times: Array) -> float:
    """Return a case's time in the file's seconds. A time of day is on the day nearest the file."""
    if not isinstance(given, str):
        return given
    text = given.strip()
    if re.fullmatch(r"(?:.*[ T])?\d\d?:\d\d", text):
        text += ":00"
    first, last = float(np.nanmin(times)), float(np.nanmax(times))
    if first > _UNIX_FROM and (seconds := _dated(text)) is not None:
        return seconds
    found = _CLOCK.fullmatch(text)
    if found and (first < _UNIX_FROM or not found[1]) and (seconds := _of_day(found)) is not None:
        if last - first > DAY:
            raise InputError(f'the file spans days. Add the date, as in "{shown(first, True)}".')
        return seconds + DAY * round(((first + last) / 2 - seconds) / DAY)
    raise InputError(
        f'{given!r} is no time. Write "09:41:30", "2031-05-06 09:41:30", or a number of seconds.'
    )


def shown(seconds: float, with_date: bool = False) -> str:
    moment = _EPOCH + timedelta(seconds=round(seconds))
    return moment.strftime("%Y-%m-%d %H:%M:%S" if with_date and seconds > _UNIX_FROM else "%X")


def _from_numbers(table: Table, column: Column) -> Array:
    name = column.column
    times = table.numbers(name, "s", given=column.unit, gaps=True)
    if np.isnan(times).all():
        raise InputError(f"{table.where(None, name)} is empty. Name another as track.time.")
    while np.nanmedian(times) > _UNIX_TO:  # since 1970, in ms, µs or ns
        times = times / 1000
    if (wrong := np.flatnonzero(np.abs(times) > _UNIX_TO)).size:
        raise _unreadable(table, int(wrong[0]), name)
    if np.nanmax(times) - np.nanmin(times) < 2:
        raise InputError(
            f"{table.where(None, name)}: the times span less than 2 s. If they are a spreadsheet's "
            f'days, write time = {{ column = "{name}", unit = "day" }} under [track]. If a '
            "spreadsheet has rounded them, name another column, or download the file again."
        )
    return times


def _dated(text: str) -> float | None:
    try:
        moment = datetime.fromisoformat(text.removesuffix("UTC").strip())
    except ValueError:
        return None
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp() if ":" in text else None


def _of_day(found: re.Match[str]) -> float | None:
    hour, minute, second = int(found[2]), int(found[3]), float(found[4].replace(",", "."))
    if hour > 24 or minute > 59 or second >= 61:
        return None
    if found[5]:
        hour = hour % 12 + 12 * (found[5].lower() == "p")
    return 3600 * hour + 60 * minute + second


def _unreadable(table: Table, row: int, name: str) -> InputError:
    return InputError(
        f"{table.where(row, name)}: {table.texts(name)[row][:40]!r} is not a time to the second. "
        "Write all alike, as 2031-05-06 09:41:52, 09:41:52 or seconds; or name another column "
        "as track.time."
    )
