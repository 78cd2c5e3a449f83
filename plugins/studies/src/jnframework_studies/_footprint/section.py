"""The ``[footprint]`` section of a case."""

import re
from collections.abc import Mapping

import attrs

from jnframework import InputError, Parameters, parameter
from jnframework_studies._footprint.traffic import FAR, RunwayEnd, Track, Traffic

DAY_LEVELS = {"lden": "Lden", "dnl": "DNL"}
MOST_POINTS = 4_000_000
MOST_VALUES = 16_000_000  # points times metrics
_MOST_FLIGHTS = 1_000
_MOST_CONTOURS = 100


def threshold_of(metric: str) -> float | None:
    """Return the level [dB] in a name such as ``n65``."""
    found = re.fullmatch(r"[nN](\d{1,3}(\.\d+)?)", metric)
    return float(found[1]) if found else None


@attrs.frozen(kw_only=True)
class Runway(Parameters):
    """Where the case's axes lie on the Earth (WGS 84)."""

    latitude: float = parameter(
        "deg", "Of the point x = 0, y = 0; north is positive.", ge=-89, le=89
    )
    longitude: float = parameter("deg", "Of that point; east is positive.", ge=-180, le=180)
    heading: float = parameter("deg", "Of the x axis, clockwise from true north.", ge=0, le=360)


@attrs.frozen(kw_only=True)
class FootprintSection(Parameters):
    """A grid of microphones, and what to give on it."""

    x: tuple[float, float] | None = parameter(
        "m",
        "From and to, along the runway; 2 km beyond the track if left out.",
        None,
        ge=-FAR,
        le=FAR,
    )
    y: tuple[float, float] | None = parameter(
        "m", "From and to, across it; 2 km beyond the track if left out.", None, ge=-FAR, le=FAR
    )
    shape: tuple[int, int] = parameter("", "Points along x and along y.", (100, 100), ge=1)
    height: float = parameter("m", "Of the microphones.", 1.2, ge=0, le=1000)
    metrics: tuple[str, ...] | None = parameter(
        "", "Any metrics, lden, dnl, or a count such as n65; else epnl, or lden and dnl.", None
    )
    contours: tuple[float, ...] | Mapping[str, tuple[float, ...]] | None = parameter(
        "dB", "For all levels, or by metric in its unit; round ones if left out.", None, ge=0
    )
    flights: tuple[Traffic, ...] = parameter("", "A day's traffic, for lden, dnl and counts.", ())
    runway_ends: Mapping[str, RunwayEnd] = parameter(
        "", "Under any names, for flights to use.", attrs.Factory(dict)
    )
    tracks: Mapping[str, Track] = parameter(
        "", "Under any names, each as procedure.track.", attrs.Factory(dict)
    )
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
        if nx * ny * len(self.names) > MOST_VALUES:
            raise InputError(
                f"{len(self.names)} metrics at {nx * ny:,} points is past the limit of "
                f"{MOST_VALUES:,} values. Use fewer metrics at a time, or a coarser grid.",
                "metrics",
            )
        self._check_metrics()
        for index, traffic in enumerate(self.flights):
            for key, known in (("runway_end", self.runway_ends), ("track", self.tracks)):
                if isinstance(name := getattr(traffic, key), str) and name not in known:
                    raise InputError(
                        f"footprint.{key}s has no {name!r}. Add it there"
                        + (f", or use one of: {', '.join(known)}." if known else "."),
                        f"flights[{index}].{key}",
                    )

    @property
    def names(self) -> tuple[str, ...]:
        """The metrics to give."""
        usual = tuple(DAY_LEVELS) if self.flights else ("epnl",)
        return tuple(dict.fromkeys(self.metrics or usual))

    def _check_metrics(self) -> None:
        if self.metrics == ():
            raise InputError("the list is empty. Name a metric, or leave the key out.", "metrics")
        day_levels = any(name in DAY_LEVELS for name in self.names)
        if day_levels and not self.flights:
            raise InputError(
                "missing. Lden and DNL need counts: flights = [{ day = 40, night = 2 }].", "flights"
            )
        if self.flights and not day_levels and all(threshold_of(n) is None for n in self.names):
            raise InputError(
                "only lden and dnl, and counts such as n65, use the flights. Add one.", "metrics"
            )
        for name in self.contours if isinstance(self.contours, Mapping) else ():
            if name not in self.names:
                raise InputError(
                    f"{name!r} is not among the metrics, {', '.join(self.names)}. Add it there.",
                    "contours",
                )
        lists = self.contours.values() if isinstance(self.contours, Mapping) else [self.contours]
        if (most := max((len(levels or ()) for levels in lists), default=0)) > _MOST_CONTOURS:
            raise InputError(
                f"{most:,} levels is past the limit of {_MOST_CONTOURS}. Give fewer.", "contours"
            )
