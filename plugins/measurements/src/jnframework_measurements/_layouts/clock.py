"""From time stamps, as meters write them, to seconds."""

import datetime
import re
from collections.abc import Callable, Sequence

import attrs
import numpy as np

from jnframework import Array, InputError

DAY = 86400.0
_TIME = re.compile(
    r"(?i)(?:(?P<date>.*?\d.*?)(?:[\s,_]+|T))??"
    r"(?P<h>\d{1,4})(?::(?P<m>\d\d)(?::(?P<s>\d\d))?|\.(?P<m2>\d\d)\.(?P<s2>\d\d))"
    r"(?:[.,:](?P<fraction>\d+))?\s*(?:(?P<half>[ap])\.?m\.?)?"
    r"\s*(?:[a-z]{1,4})?\s*(?:(?P<sign>[-+])(?P<zone_h>\d\d):?(?P<zone_m>\d\d)?)?"
)
_DATE = re.compile(r"(?i)(\d{1,4}|[a-z]{3,9})[-/. ]+(\d\d?|[a-z]{3,9})[-/., ]+(\d{1,4})")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_ORDERS = ((0, 1, 2), (2, 1, 0), (2, 0, 1))  # where the year, month and day stand
_REMEDY = "Mend it, or give the time step with --interval."


@attrs.define(kw_only=True, eq=False)
class Stamps:
    """A column of times: numbers, or else the text of a clock."""

    lines: list[int]
    heading: str
    seconds: Array | None = None
    unit_known: bool = True
    clock: list[str] = attrs.Factory(list)
    dates: list[str] = attrs.Factory(list)

    def where(self, record: int) -> str:
        return f"row {self.lines[record]}, column {self.heading!r}"

    @staticmethod
    def joined(pieces: "Sequence[Stamps]") -> "Stamps":
        seconds = [piece.seconds for piece in pieces if piece.seconds is not None]
        return attrs.evolve(
            pieces[0],
            lines=[line for piece in pieces for line in piece.lines],
            seconds=np.concatenate(seconds) if seconds else None,
            clock=[cell for piece in pieces for cell in piece.clock],
            dates=[cell for piece in pieces for cell in piece.dates],
        )


@attrs.frozen(eq=False)
class Times:
    seconds: Array
    start: float | None = None
    """The clock at the first record [s after midnight], from which ``seconds`` then count."""
    date_doubt: str = ""
    """A date whose day and month could be exchanged, where that matters."""


def is_clock(cell: str) -> bool:
    return len(cell) < 60 and bool(_TIME.fullmatch(cell))


def is_date(cell: str) -> bool:
    return len(cell) < 60 and bool(_DATE.match(cell))


def clock_text(seconds: float) -> str:
    days, rest = divmod(int(seconds + 1e-6), int(DAY))
    return f"{rest // 3600:02}:{rest // 60 % 60:02}:{rest % 60:02}" + f" +{days}d" * bool(days)


def times_of(stamps: Stamps, interval: float | None) -> Times:
    if interval is not None:
        try:
            start = _reading(stamps, 0)[1] if stamps.clock else None
        except InputError:
            start = None
        return Times(interval * np.arange(len(stamps.lines), dtype=np.float64), start)
    if (seconds := stamps.seconds) is not None:
        _require_rising(stamps, seconds, lambda record: f"{seconds[record]:.15g}")
        return Times(seconds)

    dates, *numbers = zip(*(_reading(stamps, i) for i in range(len(stamps.clock))), strict=True)
    of_day, zone, period = map(np.array, numbers)
    time, doubt = of_day - zone, ""
    if len(set(dates)) > 1:
        days, doubt = _days(dates)
        time = time + DAY * days
    else:
        time[1:] += np.cumsum(period[1:] * (np.diff(time) < -period[1:] / 2))
    time = _spread(time)
    _require_rising(stamps, time, stamps.clock.__getitem__)
    return Times(np.round(time - time[0], 6), float(of_day[0]), doubt)


def _reading(stamps: Stamps, record: int) -> tuple[str, float, float, float]:
    """Return the date, the time of day, the zone and the period after which the clock restarts."""
    cell = stamps.clock[record]
    date = stamps.dates[record] if stamps.dates else ""
    if len(cell) > 60 or not (found := _TIME.fullmatch(cell)):
        if _DATE.fullmatch(cell):  # a spreadsheet drops the time of day at midnight
            return date.split(" 00:")[0] or cell, 0.0, 0.0, DAY
        raise InputError(f"{stamps.where(record)}: {cell[:40]!r} is not a time. {_REMEDY}")
    if date and (day := _DATE.match(date)):
        date = day[0]
    date = date or found["date"] or ""
    hours, minutes = int(found["h"]), int(found["m"] or found["m2"])
    seconds, period = found["s"] or found["s2"], DAY
    if seconds is None:
        said = stamps.heading.lower()
        if found["fraction"] or ("mm:ss" in said and "h:mm" not in said):
            hours, minutes, seconds, period = 0, hours, minutes, 3600.0
        elif not (date or found["half"] or "h:mm" in said):
            raise InputError(
                f"{stamps.where(record)}: {cell!r} could be hours and minutes, or minutes and "
                "seconds. Add [hh:mm] or [mm:ss] to the heading, or give --interval."
            )
    if found["half"]:
        hours = hours % 12 + 12 * (found["half"].lower() == "p")
    zone = 3600 * int(found["zone_h"] or 0) + 60 * int(found["zone_m"] or 0)
    time = 3600 * hours + 60 * minutes + int(seconds or 0) + float(f"0.{found['fraction'] or 0}")
    return date, time, -zone if found["sign"] == "-" else zone, period


def _days(dates: Sequence[str]) -> tuple[Array, str]:
    """Count days in the order of day and month that makes the log shortest."""
    distinct = list(dict.fromkeys(dates))
    counts = set()
    for order in _ORDERS:
        try:
            days = [_ordinal(date, order) for date in distinct]
        except ValueError:
            continue
        counts.add(tuple(day - days[0] for day in days))
    counts = {count for count in counts if list(count) == sorted(count)} or counts
    chosen = min(counts, key=lambda count: abs(count[-1]), default=range(len(distinct)))
    unsure = not counts or (len(counts) > 1 and max(np.diff(chosen)) > 1)
    by_date = dict(zip(distinct, chosen, strict=True))
    return np.array([by_date[date] for date in dates], float), distinct[1] * bool(unsure)


def _ordinal(date: str, order: tuple[int, int, int]) -> int:
    if not (found := _DATE.search(date)):
        raise ValueError(date)
    year, month, day = (found.groups()[place] for place in order)
    number = int(month) if month.isdigit() else _MONTHS.index(month[:3].lower()) + 1
    return datetime.date(int(year) + 2000 * (len(year) < 3), number, int(day)).toordinal()


def _spread(time: Array) -> Array:
    """Space out records whose stamps are too coarse to tell apart, if they come regularly."""
    firsts = np.flatnonzero(np.diff(time, prepend=-np.inf))
    counts = np.diff(firsts, append=len(time))
    if len(firsts) < 4 or (each := counts[1]) < 2:
        return time
    ticks = np.diff(time[firsts])
    if (counts[1:-1] != each).any() or counts.max() > each or np.ptp(ticks) > 1e-6:
        return time
    return time[0] + np.arange(len(time)) * ticks[0] / each


def _require_rising(stamps: Stamps, time: Array, shown: Callable[[int], str]) -> None:
    if (stalls := np.flatnonzero(np.diff(time) <= 0)).size:
        record = int(stalls[0]) + 1
        raise InputError(
            f"{stamps.where(record)}: {shown(record)} follows {shown(record - 1)}, but time must "
            "rise, never repeat or run backwards. Sort the rows and drop repeats, or give the "
            "time step with --interval."
        )
