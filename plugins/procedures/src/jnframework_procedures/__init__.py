"""Departures and approaches, flown by a point mass."""

from collections.abc import Callable

from jnframework import Case, Flown, Parameters, hookimpl
from jnframework_procedures._aircraft import Aircraft
from jnframework_procedures._engines import Engines
from jnframework_procedures._reference import (
    LATERAL_CEILING,
    approach_flight,
    lowest_cutback,
    takeoff_flights,
)
from jnframework_procedures._section import Procedure

__all__ = [
    "LATERAL_CEILING",
    "Aircraft",
    "Engines",
    "Procedure",
    "approach_flight",
    "lowest_cutback",
    "takeoff_flights",
]

JN_API_VERSION = 2


@hookimpl
def jn_sections() -> dict[str, type[Parameters]]:
    return {"procedure": Procedure}


@hookimpl
def jn_procedures() -> dict[str, Callable[[Case], Flown]]:
    from jnframework_procedures._offered import PROCEDURES

    return PROCEDURES
