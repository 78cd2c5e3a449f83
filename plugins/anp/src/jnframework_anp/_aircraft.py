"""What a case tells of the aircraft, for the database's ``Aircraft.csv``."""

from contextlib import suppress
from typing import Any

import jnframework as jn
from jnframework.builtin.propagation import Air5662
from jnframework_anp._curve import corrected_thrust
from jnframework_anp._layout import POUND

_DIRECTIVITY = {"wing": "Wing", "fuselage": "Fuselage"}


def aircraft_cells(case: jn.Case, net_thrust: str) -> dict[str, Any]:
    """Return the cells that follow from the case, by heading."""
    assert case.engine is not None
    methods = (jn.installed().origin(type(source))[0] for source in case.sources.values())
    mounting = next((s.mounting for s in case.steps.values() if isinstance(s, Air5662)), "")
    has_propeller = any("propeller" in name for name in methods)
    cells = {
        "Description": case.title,
        "Engine Type": None if has_propeller else "Jet",
        "Number Of Engines": case.engine.count,
        "Max Gross Takeoff Weight (lb)": round((certification(case, "takeoff_mass") or 0) / POUND),
        "Max Gross Landing Weight (lb)": round((certification(case, "landing_mass") or 0) / POUND),
        "Max Sea Level Static Thrust (lb)": _static_thrust(case, net_thrust),
        "Lateral Directivity Identifier": "Prop" if has_propeller else _DIRECTIVITY.get(mounting),
    }
    return {heading: cell for heading, cell in cells.items() if cell}


def certification(case: jn.Case, *keys: str) -> Any:
    """Return a key of ``[certification]``; None if the case, or the installation, lacks it."""
    value = case.sections.get("certification")
    for key in keys:
        value = getattr(value, key, None)
    return value


def _static_thrust(case: jn.Case, net_thrust: str) -> int | None:
    assert case.engine is not None
    if "mach" in case.engine.nodes:
        with suppress(jn.InputError):  # the deck does not reach down to rest
            full = certification(case, "full_thrust") or float(case.engine.settings()[1])
            return round(corrected_thrust(case, net_thrust, full, 0.0, 0.0))
    return None
