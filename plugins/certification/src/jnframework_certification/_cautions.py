"""What makes a point's level doubtful as a certification level."""

import math
from collections.abc import Iterator

import numpy as np

from jnframework import Atmosphere, Case, Caution, installed
from jnframework_certification._assessment import Point
from jnframework_certification._propellers import propeller_cautions

_APPROACH_HEIGHT, _APPROACH_TOLERANCE = 120.0, 10.0  # m
_NEAR_THE_TOP = 25.0  # m
_STATE = ("temperature", "pressure", "relative_humidity")


def cautions_at(name: str, point: Point) -> Iterator[str]:
    case, reference = point.case, Atmosphere()
    for label, source in case.sources.items():
        if "fan" in installed().origin(type(source))[0].split("-") and not source.adjust:
            yield Caution(
                "the fan has no adjustment, so is heard with no liner at all, and louder than a "
                'real one. Add adjust = [{ method = "liner", ... }].',
                code="unlined-fan",
                where=f"sources.{label}",
                brief="the fan has no adjustment, so no liner",
            )
    day = {key: getattr(case.atmosphere, key) for key in _STATE}
    if not all(
        math.isclose(value, getattr(reference, key), rel_tol=1e-3) for key, value in day.items()
    ):
        yield Caution(
            "this is not the reference day (298.15 K, 101325 Pa, 70 %), to which the limits "
            "apply. Remove [atmosphere] to use that.",
            code="not-reference-day",
            where="atmosphere",
            values=day,
            brief="this is not the reference day of the limits",
        )
    if name == "approach" and abs(point.height - _APPROACH_HEIGHT) > _APPROACH_TOLERANCE:
        yield Caution(
            f"the aircraft passes {point.height:.0f} m above the microphone, where the reference "
            "is 120 m. Check the flight and certification.threshold.",
            code="approach-height",
            values={"height": point.height, "reference": _APPROACH_HEIGHT},
            importance="input",
        )
    if name == "lateral":
        yield from propeller_cautions(case)
    if name == "flyover":
        yield from _of_cutback(case)
    yield from point.result.warnings


def _of_cutback(case: Case) -> Iterator[Caution]:
    takeoff = case.section("certification").takeoff
    if not (takeoff and takeoff.cutback_height == "best" and case.engine and case.flight):
        return
    top = float(case.engine.nodes.get("altitude", [np.inf])[-1])
    if case.flight.path.position[2].max() > top - _NEAR_THE_TOP:
        yield Caution(
            f"the flight ends at the deck's top, {top:g} m, so no higher cutback was tried, and "
            "one may be quieter. Extend the deck, or shorten certification.takeoff.distance.",
            code="cutback-limited",
            where="engine.deck",
            values={"top": top},
            brief="its top limits the search for the best cutback",
        )
