"""The entries of ``footprint.flights``: what flies, how, from where and how often."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeAlias

import attrs
import numpy as np

from jnframework import Case, Column, Flight, InputError, Parameters, parameter

FAR = 1e6  # m
Track: TypeAlias = tuple[Mapping[str, Any], ...]


@attrs.frozen(kw_only=True)
class RunwayEnd(Parameters):
    """Where a flight's own axes lie in the footprint's."""

    position: tuple[float, float] = parameter(
        "m", "x and y of brake release, or of the threshold.", (0.0, 0.0), ge=-FAR, le=FAR
    )
    heading: float = parameter(
        "deg", "The direction of flight, from x towards y.", 0.0, ge=-360, le=360
    )

    def placed(self, flight: Flight) -> Flight:
        """Return the flight turned and moved to this end."""
        turn = np.radians(self.heading)
        # Rounded, so that a flight along an axis stays exactly on it.
        cosine, sine = np.round([np.cos(turn), np.sin(turn)], 15)
        x, y = flight.path.position[:2]
        x, y = self.position[0] + cosine * x - sine * y, self.position[1] + sine * x + cosine * y
        if line := flight.straight:
            heading = (line.heading + self.heading) % 360
            line = attrs.evolve(line, start=(x[0], y[0], line.start[2]), heading=heading)
            return attrs.evolve(flight, straight=line)
        # Without a column of positions to go by, a flight takes its times from its first table.
        column = flight.x.column if isinstance(flight.x, Column) else "x"
        tables = sorted(flight.tables, key=lambda table: column not in table)
        return attrs.evolve(flight, x=x, y=y, tables=tuple(tables))


@attrs.frozen(kw_only=True)
class Traffic(Parameters):
    """One kind of flight, and how often it comes on an average day."""

    case: Path | Case | None = parameter(
        "", "Its case file, or example:NAME; this case if left out.", None
    )
    procedure: str | None = parameter("", "Flown in place of that case's own flight.", None)
    track: str | Track | None = parameter(
        "", "The procedure's ground track, or a name from footprint.tracks.", None
    )
    runway_end: str | RunwayEnd | None = parameter(
        "", "Where it is flown, or a name from footprint.runway_ends.", None
    )
    changes: Mapping[str, Any] = parameter(
        "", "Dotted keys of that case to change for this flight.", attrs.Factory(dict)
    )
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
        if metric == "dnl":
            return self.day + self.evening + 9 * self.late_evening + 10 * self.night
        return self.day + self.evening + self.night
