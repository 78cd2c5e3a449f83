"""The lines that are shown under a result: the offsets in force, and what was assumed."""

from collections.abc import Mapping
from typing import Any

from jnframework_aircraft._adjusting import key_of, offset_in
from jnframework_aircraft._calibration import AIRCRAFT
from jnframework_aircraft._description import Description
from jnframework_aircraft._merging import Estimate

OPENING = "Calibration"


def remarks_on(aircraft: Description, sources: Mapping[str, Any]) -> list[Estimate]:
    lines = _offsets(sources) + _assumptions(aircraft)
    return [Estimate(line, "shown under the result") for line in lines]


def _adjustments_of(source: Any) -> Any:
    listed = source.get("adjust") if isinstance(source, Mapping) else None
    return listed if isinstance(listed, list | tuple) else ()


def _offsets(sources: Mapping[str, Any]) -> list[str]:
    """Return the lines that show the offsets as they are applied."""
    levels = {
        name: level
        for source in sources.values()
        for entry in _adjustments_of(source)
        if (name := offset_in(entry)) and isinstance(level := key_of(entry, "level"), float | int)
    }
    if not levels:
        return [f"{OPENING}: none. The methods are as published."]
    shown = [f"{name} {level:+z.1f}" for name, level in levels.items()]
    first = f"{OPENING} on {AIRCRAFT} aircraft, in dB: {', '.join(shown[:3])}"
    return [f"{first},", f"{', '.join(shown[3:])}."] if shown[3:] else [f"{first}."]


def _assumptions(aircraft: Description) -> list[str]:
    """Return a line on the rules that chose a layout which the user may not expect."""
    known = aircraft.particulars
    assumed = ['mounting = "fuselage"'] * (not aircraft.mounting and known.mounting == "fuselage")
    assumed += ['exhaust = "mixed"'] * (not aircraft.engine.exhaust and known.exhaust == "mixed")
    return [f"Assumed, as not given: {' and '.join(assumed)}."] if assumed else []
