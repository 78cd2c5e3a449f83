"""The full-power point of propeller aircraft, which lies under the path and not beside it."""

from collections.abc import Iterator

import numpy as np

from jnframework import Case, Caution, FlightPath, InputError, installed
from jnframework_certification._sampling import MICROPHONE_HEIGHT

_HEIGHT = 650.0  # m
_LIGHT = 8618.0  # kg
REMARK = f"The lateral point is that of propeller aircraft: under the path at {_HEIGHT:g} m."


def is_under_path(case: Case) -> bool:
    chosen = case.section("certification").lateral_point
    return bool(chosen == "under-path") if chosen else _has_propeller(case)


def point_under_path(path: FlightPath) -> tuple[float, float, float]:
    """Return the microphone on the centre line, where the aircraft first reaches 650 m."""
    x, _, z = path.position
    row = int(np.argmax(z >= _HEIGHT))
    if not row:
        raise InputError(
            f"it starts at a height of {z[0]:.0f} m and reaches {z.max():.0f} m, but a propeller "
            f"aircraft is heard as it climbs through {_HEIGHT:g} m. Give "
            "certification.lateral_flight, at full power to about 1000 m.",
            "flight",
        )
    return (
        float(np.interp(_HEIGHT, z[row - 1 : row + 1], x[row - 1 : row + 1])),
        0.0,
        MICROPHONE_HEIGHT,
    )


def propeller_cautions(case: Case) -> Iterator[Caution]:
    section, under_path = case.section("certification"), is_under_path(case)
    if not under_path and _has_propeller(case):
        yield Caution(
            "this aircraft has a propeller, but is heard at the jets' point, 450 m to the side. "
            f"Remove the key to hear it under the path at {_HEIGHT:g} m.",
            code="propeller-at-sideline",
            where="certification.lateral_point",
            brief="a propeller at the jets' point",
        )
    if under_path and section.takeoff_flight and not section.lateral_flight:
        yield Caution(
            f"the lateral point hears this flight at {_HEIGHT:g} m, and is too quiet if it has "
            "cut back by then. Give a full-power take-off as certification.lateral_flight.",
            code="full-power-unchecked",
            where="certification.takeoff_flight",
            brief=f"it must keep full power past {_HEIGHT:g} m",
        )
    if (under_path or _has_propeller(case)) and section.takeoff_mass <= _LIGHT:
        yield Caution(
            f"propeller aircraft of up to {_LIGHT:g} kg come under Chapter 10, which is not "
            "assessed. Use these levels only for comparison, and ignore the limits and verdicts.",
            code="light-propeller",
            where="certification.takeoff_mass",
            importance="input",
        )


def _has_propeller(case: Case) -> bool:
    methods = (installed().origin(type(source))[0] for source in case.sources.values())
    return any("propeller" in method.lower() for method in methods)
