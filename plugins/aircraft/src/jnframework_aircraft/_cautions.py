"""Warnings for a case that the fleet's intervals do not cover."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from operator import attrgetter
from typing import Any

from jnframework import Case, Caution, InputError
from jnframework_aircraft._calibration import POINTS, RANGES
from jnframework_aircraft._description import Description

_COMPARED = ("engine", "sources", "propagation", "metrics", "certification")
# Keys that move no level, or that change from flight to flight.
_BEHIND_EPNL = {"pnl", "pnlt", "pnltm", "epnl"}
_IGNORED = {
    "sources.fan.flight_cleanup",
    "sources.airframe.wing.leading_edge_deployed",
    "metrics.names",
    "metrics.smooth",
    "certification.chapter",
    "certification.engines",
    "certification.threshold",
    "certification.certified",
    "certification.remarks",
    "certification.derivative_errors",
}


def outside_the_fleet(aircraft: Description) -> Iterator[Caution]:
    for key, (low, high, unit) in RANGES.items():
        if (value := attrgetter(key)(aircraft)) is None or low <= value <= high:
            continue
        shown, span = f"{value:g} {unit}".rstrip(), f"{low:g} to {high:g} {unit}".rstrip()
        held = " No gain in technology is assumed after 2020." * (key == "year" and value > 2020)
        # Manual: The aircraft lies outside the certified fleet that the offsets and intervals come
        # from. Check the value and its unit; if they are right, allow for a larger error than the
        # interval.
        yield Caution(
            f"{shown} is outside the range of the certified aircraft that the offsets and "
            f"intervals come from ({span}), so the error may be larger than the interval.{held}",
            code="outside-fleet",
            where=f"aircraft.{key}",
            brief=f"outside the fleet's {span}",
            values={"quantity": key, "value": value, "low": low, "high": high, "unit": unit}
            | {"excess": max(low - value, value - high)},
        )


def changed_from_the_fleet(aircraft: Description, case: Case) -> Iterator[Caution]:
    """Warn if a certification point is predicted otherwise than the fleet's were."""
    if case.observers.keys().isdisjoint(POINTS):
        return
    changed = _changes(aircraft, case)
    # Whoever gives errors of their own has taken this on.
    if changed and not any(key.startswith("certification.errors") for key in changed):
        more = f" and {len(changed) - 3} more" if len(changed) > 3 else ""
        yield Caution(
            f"the case changes {', '.join(changed[:3])}{more}. The fleet's intervals were measured "
            "with the estimates there, so they no longer apply as they stand. Take them as a guide "
            "only, or give your own as certification.errors.",
            code="intervals-changed",
            brief="your changes are outside the fleet's intervals",
            values={"keys": changed},
        )


def as_in_the_fleet(aircraft: Description, case: Case) -> list[str]:
    """Return the sources that are used as the fleet's were, whose errors the intervals hold."""
    changed = _changes(aircraft, case)
    if any(outside_the_fleet(aircraft)) or any(f"{key}.".startswith("engine.") for key in changed):
        return []
    # An adjustment takes a source no further from its method's range.
    changed = [f"{key}." for key in changed if not key.endswith(".adjust")]
    places = (f"sources.{label}" for label in case.sources)
    return [place for place in places if not any(key.startswith(f"{place}.") for key in changed)]


def _changes(aircraft: Description, case: Case) -> list[str]:
    return list(_differences(_compared(case), _as_estimated(aircraft), ""))


def _compared(case: Case) -> dict[str, Any]:
    keys = case.to_dict()
    for name in case.metrics.options.keys() - _BEHIND_EPNL:
        del keys["metrics"][name]
    return {name: keys.get(name) for name in _COMPARED}


@lru_cache(maxsize=8)
def _as_estimated(aircraft: Description) -> dict[str, Any]:
    try:
        return _compared(Case.from_dict({"aircraft": aircraft}))
    except InputError:
        return {}  # it flies only by what the user wrote


def _differences(ours: Any, usual: Any, key: str) -> Iterator[str]:
    if ours == usual or key in _IGNORED:
        return
    is_table = isinstance(ours, Mapping) and isinstance(usual, Mapping)
    if not is_table or ours.get("method") != usual.get("method"):
        yield key
        return
    for name in {**ours, **usual}:
        yield from _differences(ours.get(name), usual.get(name), f"{key}.{name}".lstrip("."))
