"""The three levels against their limits."""

from collections.abc import Mapping, Sequence
from typing import Any

import attrs
import numpy as np

from jnframework import Array, Case, Overview, Result, Tabular, warning_keys
from jnframework_certification._limits import Verdict, noise_limits, rules_met

STATEMENT = "These levels are a prediction, not a certification."
LATER_STANDARD = "ICAO's stricter standard for new types from 2029 is not assessed."
_LONGEST_LABEL = 12


@attrs.frozen(kw_only=True, eq=False)
class Point:
    """One certification point. Levels are in EPNdB and lengths in metres."""

    epnl: float
    """The prediction, with any ``correction``."""
    limit: float
    sources: Mapping[str, float | None]
    """Each source's own EPNL, with no correction; None is silence."""
    position: tuple[float, float, float]
    """Of the microphone."""
    height: float
    """Of the source as it passes the microphone."""
    case: Case = attrs.field(repr=False)
    result: Result = attrs.field(repr=False)
    """The run of ``case``, whose one observer is named after the point."""
    thrust: float | None = None
    """The deck's setting, in SI, as the aircraft passes; None if the flight has none."""
    interval: tuple[float, float] | None = None
    """Meant to hold the true level nine times in ten, if the case states its errors."""
    certified: float | None = None
    """The certified level, if the case states one."""
    correction: float = 0.0
    """A baseline's certified level less its predicted one."""
    metrics: Mapping[str, float | None] = attrs.Factory(dict)
    """The other metrics that the case asks for."""

    @property
    def margin(self) -> float:
        """The limit less the level; positive is quieter than the limit."""
        return self.limit - self.epnl

    @property
    def dominant_source(self) -> str:
        """The label of the source with the highest EPNL."""
        heard = {label: level for label, level in self.sources.items() if level is not None}
        # Sources too faint to rate alone may still add up to a level.
        return max(heard, key=heard.__getitem__, default="")

    def _to_dict(self) -> dict[str, Any]:
        stated = {
            "interval": self.interval and list(self.interval),
            "certified": self.certified,
            "metrics": dict(self.metrics),
        }
        return {
            "epnl": self.epnl,
            "limit": self.limit,
            "margin": self.margin,
            "dominant_source": self.dominant_source,
            "sources": dict(self.sources),
            "position": list(self.position),
            "height": self.height,
            "thrust": self.thrust,
        } | {key: value for key, value in stated.items() if value}


@attrs.frozen(kw_only=True, eq=False, repr=False)
class Assessment(Tabular):
    """Predicted certification levels, with their margins and each chapter's verdict."""

    takeoff_mass: float
    engines: int
    chapter: int
    """The chapter whose limits the points hold."""
    points: Mapping[str, Point]
    """``lateral``, ``flyover`` and ``approach``."""
    chapters: Mapping[int, Verdict]
    options: Mapping[str, str]
    """The choices of method that move the levels, in words."""
    warnings: tuple[str, ...]
    title: str = ""
    cutback_height: float | None = None
    """In metres; None if the take-off is the user's own, or has no cutback."""
    remarks: tuple[str, ...] = ()
    baseline: "Assessment | None" = None
    """The prediction for the aircraft whose certified levels correct these."""

    @property
    def cumulative_margin(self) -> float:
        return sum(point.margin for point in self.points.values())

    def chances(self, margins: Mapping[str, Array]) -> dict[int, float]:
        """Return the share of samples that meets each chapter, from each point's `Point.margin`."""
        shares = {}
        for chapter in self.chapters:
            limits = noise_limits(self.takeoff_mass, self.engines, chapter)
            own = [margins[name] + (limits[name] - p.limit) for name, p in self.points.items()]
            shares[chapter] = float(np.all(list(rules_met(own, chapter).values()), axis=0).mean())
        return shares

    def overview(self) -> Overview:
        points = self.points.values()
        columns = {
            "Point": [*self.points, "cumulative"],
            "Loudest": [_shortened(p.dominant_source) for p in points],
            "EPNL": [f"{p.epnl:.1f}" for p in points],
            "90 % interval": [_span(p.interval) for p in points],
            "Certified": ["" if p.certified is None else f"{p.certified:.1f}" for p in points],
            "Limit": [f"{p.limit:.1f}" for p in points],
            "Margin": [*(f"{p.margin:.1f}" for p in points), f"{self.cumulative_margin:.1f}"],
        }
        shown = {
            name: [*cells, ""][: len(points) + 1] for name, cells in columns.items() if any(cells)
        }
        return Overview(
            title=self.title,
            headings=list(shown),
            rows=list(zip(*shown.values(), strict=True)),
            text_columns=2,
            notes=[self._basis(), *self._verdicts(), *self.remarks, STATEMENT],
        )

    def to_columns(self) -> dict[str, Sequence[Any]]:
        """Return a row for each point."""
        rows = [
            {
                "point": name,
                "epnl": point.epnl,
                "low": point.interval and point.interval[0],
                "high": point.interval and point.interval[1],
                "certified": point.certified,
                "limit": point.limit,
                "margin": point.margin,
                "dominant_source": point.dominant_source,
                "x": point.position[0],
                "y": point.position[1],
                "height": point.height,
                "thrust": point.thrust,
            }
            | {f"metrics.{metric}": value for metric, value in point.metrics.items()}
            | {f"sources.{label}": level for label, level in point.sources.items()}
            for name, point in self.points.items()
        ]
        names = dict.fromkeys(name for row in rows for name in row)
        return {name: [row.get(name) for row in rows] for name in names}

    def to_dict(self) -> dict[str, Any]:
        """Return what ``jn certify --json`` prints."""
        keys = {
            "statement": STATEMENT,
            "takeoff_mass": self.takeoff_mass,
            "engines": self.engines,
            "chapter": self.chapter,
            "cutback_height": self.cutback_height,
            "points": {name: point._to_dict() for name, point in self.points.items()},
            "cumulative_margin": self.cumulative_margin,
            "chapters": {
                str(chapter): {
                    "passes": verdict.passes,
                    "cumulative_margin": verdict.cumulative_margin,
                    "unmet": list(verdict.unmet),
                }
                for chapter, verdict in self.chapters.items()
            },
            "options": dict(self.options),
            "remarks": list(self.remarks),
        }
        if self.baseline:
            known = {
                name: {"certified": point.certified, "predicted": point.epnl}
                for name, point in self.baseline.points.items()
            }
            keys["baseline"] = {"title": self.baseline.title, "points": known}
        return keys | warning_keys(self.warnings)

    def _basis(self) -> str:
        return (
            f"Levels in EPNdB, with the limits of Chapter {self.chapter} for "
            f"{self.takeoff_mass:.0f} kg and {self.engines} engine{'s' * (self.engines > 1)}."
        )

    def _verdicts(self) -> list[str]:
        lines = [
            "; ".join(
                f"Chapter {chapter}: {'met' if verdict.passes else 'not met'}"
                for chapter, verdict in self.chapters.items()
            )
            + "."
        ]
        if unmet := self.chapters[self.chapter].unmet:
            # The last rule of each chapter is on the sum, and the most telling.
            others = f" (and {len(unmet) - 1} more unmet)"
            lines.append(f"Chapter {self.chapter} asks for {unmet[-1]}{others * (len(unmet) > 1)}.")
        return lines


def _span(interval: tuple[float, float] | None) -> str:
    return f"{interval[0]:.1f} to {interval[1]:.1f}" if interval else ""


def _shortened(label: str) -> str:
    return label if len(label) <= _LONGEST_LABEL else f"{label[: _LONGEST_LABEL - 3]}..."
