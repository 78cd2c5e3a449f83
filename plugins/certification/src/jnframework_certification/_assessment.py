"""The three levels against their limits."""

from collections.abc import Iterator, Mapping
from typing import Any

import attrs
import numpy as np

from jnframework import Atmosphere, Case, InputError, Result, installed, run
from jnframework.builtin.propagation import Absorption, Ground
from jnframework_certification._cases import during, reference_cases, section_of
from jnframework_certification._limits import CHAPTERS, Verdict, judge, noise_limits

STATEMENT = "These levels are a prediction, not a certification."


@attrs.frozen(kw_only=True, eq=False)
class Point:
    """One certification point. Levels are in EPNdB and lengths in metres."""

    epnl: float
    limit: float
    sources: Mapping[str, float | None]
    """Each source's own EPNL; None is silence."""
    position: tuple[float, float, float]
    """Of the microphone."""
    height: float
    """Of the source as it passes the microphone."""
    case: Case = attrs.field(repr=False)
    result: Result = attrs.field(repr=False)
    """The run of ``case``, whose one observer is named after the point."""

    @property
    def margin(self) -> float:
        """The limit less the level; positive is quieter than the limit."""
        return self.limit - self.epnl

    @property
    def dominant_source(self) -> str:
        """The label of the source with the highest EPNL."""
        heard = {label: level for label, level in self.sources.items() if level is not None}
        return max(heard, key=heard.__getitem__)


@attrs.frozen(kw_only=True, eq=False)
class Assessment:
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

    @property
    def cumulative_margin(self) -> float:
        return sum(point.margin for point in self.points.values())

    def to_dict(self) -> dict[str, Any]:
        """Return what ``jn certify --json`` prints."""
        return {
            "statement": STATEMENT,
            "takeoff_mass": self.takeoff_mass,
            "engines": self.engines,
            "chapter": self.chapter,
            "points": {
                name: {
                    "epnl": point.epnl,
                    "limit": point.limit,
                    "margin": point.margin,
                    "dominant_source": point.dominant_source,
                    "sources": dict(point.sources),
                    "position": list(point.position),
                    "height": point.height,
                }
                for name, point in self.points.items()
            },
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
            "warnings": list(self.warnings),
        }


def certify(case: Case) -> Assessment:
    """Predict the lateral, flyover and approach levels of a case with ``[certification]``."""
    section, engines = section_of(case)
    limits = noise_limits(section.takeoff_mass, engines, section.chapter)
    points = {}
    for name, flown in reference_cases(case).items():
        with during(name, case):
            points[name] = _point(name, flown, limits[name])
    levels = {name: point.epnl for name, point in points.items()}
    return Assessment(
        takeoff_mass=section.takeoff_mass,
        engines=engines,
        chapter=section.chapter,
        points=points,
        chapters={c: judge(levels, section.takeoff_mass, engines, c) for c in CHAPTERS},
        options=_merged_options(points),
        warnings=_merged_warnings(points),
    )


def _point(name: str, case: Case, limit: float) -> Point:
    assert case.flight is not None
    position, (x, _, z) = case.observers[name].position, case.flight.path.position
    if not x[0] <= position[0] <= x[-1]:
        raise InputError(
            f"it runs from x = {x[0]:.0f} to {x[-1]:.0f} m, and so does not pass the microphone at "
            f"{position[0]:.0f} m. Fly towards rising x, measured from brake release on take-off; "
            "on approach, set certification.threshold.",
            "flight",
        )
    result = run(case)
    heard = result[name]
    if (epnl := heard.metrics["epnl"]) is None:
        raise InputError("nothing is loud enough to rate. Add the aircraft's sources.", "sources")
    return Point(
        epnl=epnl,
        limit=limit,
        sources={label: source.metrics["epnl"] for label, source in heard.sources.items()},
        position=position,
        height=float(np.interp(position[0], np.maximum.accumulate(x), z)),
        case=case,
        result=result,
    )


def _merged_warnings(points: Mapping[str, Point]) -> tuple[str, ...]:
    places: dict[str, list[str]] = {}
    for name, point in points.items():
        for warning in (*_cautions(name, point), *point.result.warnings):
            places.setdefault(warning, []).append(name)
    return tuple(
        warning if len(names) == len(points) else f"{' and '.join(names)}: {warning}"
        for warning, names in places.items()
    )


def _cautions(name: str, point: Point) -> Iterator[str]:
    case, reference = point.case, Atmosphere()
    for label, source in case.sources.items():
        if "fan" in installed().origin(type(source))[0].split("-") and not source.adjust:
            yield (
                f"sources.{label}: the fan has no adjustment, so is heard with no liner at all, "
                'and louder than a real one. Add adjust = [{ method = "liner", ... }].'
            )
    state = ("temperature", "pressure", "relative_humidity")
    if not all(np.isclose(getattr(case.atmosphere, s), getattr(reference, s), 1e-3) for s in state):
        yield (
            "atmosphere: this is not the reference day (298.15 K, 101325 Pa, 70 %), to which the "
            "limits apply. Remove [atmosphere] to use that."
        )
    if name == "approach" and abs(point.height - 120) > 10:
        yield (
            f"the aircraft passes {point.height:.0f} m above the microphone, where the reference "
            "is 120 m. Check the flight and certification.threshold."
        )


def _merged_options(points: Mapping[str, Point]) -> dict[str, str]:
    departing, arriving = (dict(_options(points[name].case)) for name in ("flyover", "approach"))
    return {
        name: words if words == arriving[name] else f"{words}; on approach, {arriving[name]}"
        for name, words in departing.items()
    }


def _options(case: Case) -> Iterator[tuple[str, str]]:
    ground = lateral = absorption = "none"
    for step in case.steps.values():
        method = installed().origin(type(step))[0]
        if isinstance(step, Ground):
            ground = step.surface or "grass"
            if step.flow_resistivity:
                ground = f"flow resistivity {step.flow_resistivity:g} Pa s/m^2"
            ground += ", as under the track" if step.under_track else ""
        elif "ground reflection" in step.effects:
            ground = method
        elif {"lateral ground effect", "engine installation"} & set(step.effects):
            lateral = f"{method} ({' and '.join(step.effects)})"
        elif "air absorption" in step.effects:
            uniform = isinstance(step, Absorption) and not step.layered
            absorption = method + (", the same at every height" if uniform else "")
    yield "lowest_tone_band", f"{case.metrics.lowest_tone_band:g} Hz"
    yield "ground", ground
    yield "lateral_attenuation", lateral
    yield "absorption", absorption
    yield (
        "metrics",
        ("smoothed, not to regulation" if case.metrics.smooth else "to regulation")
        + (", SLOW weighting" if case.metrics.slow else ", no SLOW weighting"),
    )
