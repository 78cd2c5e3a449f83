"""The ``[footprint]`` section of a case."""

from collections.abc import Mapping
from pathlib import Path

import attrs

from jnframework import Case, InputError, Parameters, parameter

CUMULATIVE = {"lden": "Lden [dBA]", "dnl": "DNL [dBA]"}
MOST_POINTS = 4_000_000
_MOST_FLIGHTS = 1_000
_MOST_CONTOURS = 100
_FAR = 1e6  # m


@attrs.frozen(kw_only=True)
class Runway(Parameters):
    """Where the case's axes lie on the Earth (WGS 84)."""

    latitude: float = parameter(
        "deg", "Of the point x = 0, y = 0; north is positive.", ge=-89, le=89
    )
    longitude: float = parameter("deg", "Of that point; east is positive.", ge=-180, le=180)
    heading: float = parameter("deg", "Of the x axis, clockwise from true north.", ge=0, le=360)


@attrs.frozen(kw_only=True)
class Traffic(Parameters):
    """One kind of flight, and how often it comes on an average day."""

    case: Path | Case | None = parameter("", "Its case file; this case if left out.", None)
    day: float = parameter("", "Flights from 07:00 to 19:00.", 0.0, ge=0, le=1e6)
    evening: float = parameter("", "Flights from 19:00 to 23:00.", 0.0, ge=0, le=1e6)
    night: float = parameter("", "Flights from 23:00 to 07:00.", 0.0, ge=0, le=1e6)
    late_evening: float = parameter(
        "",
        "Those of the evening's that come after 22:00, when DNL's night begins.",
        0.0,
        ge=0,
        le=1e6,
    )

    def check(self) -> None:
        if not self.day + self.evening + self.night:
            raise InputError("this flight never comes. Give a count for day, evening or night.")
        if self.late_evening > self.evening:
            raise InputError("these are part of the evening's count. Raise that.", "late_evening")

    def weight(self, metric: str) -> float:
        """Return the number of daytime flights that would count as much."""
        if metric == "lden":
            return self.day + 10**0.5 * self.evening + 10 * self.night
        return self.day + self.evening + 9 * self.late_evening + 10 * self.night


@attrs.frozen(kw_only=True)
class FootprintSection(Parameters):
    """A grid of microphones, and what to give on it."""

    x: tuple[float, float] | None = parameter(
        "m",
        "From and to, along the runway; 2 km beyond the track if left out.",
        None,
        ge=-_FAR,
        le=_FAR,
    )
    y: tuple[float, float] | None = parameter(
        "m", "From and to, across it; 2 km beyond the track if left out.", None, ge=-_FAR, le=_FAR
    )
    shape: tuple[int, int] = parameter("", "Points along x and along y.", (100, 100), ge=1)
    height: float = parameter("m", "Of the microphones.", 1.2, ge=0, le=1000)
    metrics: tuple[str, ...] | None = parameter(
        "", "Any metrics, lden and dnl too; epnl, or with flights those two, if left out.", None
    )
    contours: tuple[float, ...] | Mapping[str, tuple[float, ...]] | None = parameter(
        "dB", "Levels, for all metrics or by metric; round ones if left out.", None, ge=0, le=300
    )
    flights: tuple[Traffic, ...] = parameter("", "A day's traffic, for lden and dnl.", ())
    runway: Runway | None = parameter("", "For contours on a map.", None)
    exact: bool = parameter("", "Compute every record in full, as jn run does.", False)

    def check(self) -> None:
        nx, ny = self.shape
        if nx * ny > MOST_POINTS:
            raise InputError(
                f"{nx:,} x {ny:,} = {nx * ny:,} points is past the limit of {MOST_POINTS:,}. "
                "Use a coarser grid.",
                "shape",
            )
        for key, span, count in (("x", self.x, nx), ("y", self.y, ny)):
            if count == 1 and not (span and span[0] == span[1]):
                raise InputError("with one point along this axis, give its place twice.", key)
            if count > 1 and span and span[1] - span[0] < 1e-3:
                raise InputError("give [from, to], with the second the greater.", key)
        if len(self.flights) > _MOST_FLIGHTS:
            raise InputError(
                f"{len(self.flights):,} flights is past the limit of {_MOST_FLIGHTS:,}. "
                "List each kind once, with its counts.",
                "flights",
            )
        self._check_metrics()

    @property
    def names(self) -> tuple[str, ...]:
        """The metrics to give."""
        usual = tuple(CUMULATIVE) if self.flights else ("epnl",)
        return tuple(dict.fromkeys(self.metrics or usual))

    def levels_for(self, metric: str) -> tuple[float, ...] | None:
        return self.contours.get(metric) if isinstance(self.contours, Mapping) else self.contours

    def _check_metrics(self) -> None:
        if self.metrics == ():
            raise InputError("the list is empty. Name a metric, or leave the key out.", "metrics")
        cumulative = any(name in CUMULATIVE for name in self.names)
        if cumulative and not self.flights:
            raise InputError(
                "missing. Lden and DNL need counts: flights = [{ day = 40, night = 2 }].", "flights"
            )
        if self.flights and not cumulative:
            raise InputError("only lden and dnl count the flights. Add one of them.", "metrics")
        for name in self.contours if isinstance(self.contours, Mapping) else ():
            if name not in self.names:
                raise InputError(
                    f"{name!r} is not among the metrics, {', '.join(self.names)}. Add it there.",
                    "contours",
                )
        if (most := max(len(self.levels_for(n) or ()) for n in self.names)) > _MOST_CONTOURS:
            raise InputError(
                f"{most:,} levels is past the limit of {_MOST_CONTOURS}. Give fewer.", "contours"
            )
