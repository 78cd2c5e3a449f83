"""Departures and approaches, flown by a point mass."""

from collections.abc import Callable

from jnframework import Case, Flown, Parameters, hookimpl
from jnframework_procedures._aircraft import Aircraft
from jnframework_procedures._engines import Engines
from jnframework_procedures._history import FlightHistory, flight_history
from jnframework_procedures._offered import PROCEDURES, Performance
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
    "FlightHistory",
    "Performance",
    "Procedure",
    "approach_flight",
    "flight_history",
    "lowest_cutback",
    "takeoff_flights",
]

JN_API_VERSION = 2


@hookimpl
def jn_sections() -> dict[str, type[Parameters]]:
    return {"procedure": Procedure}


@hookimpl
def jn_procedures() -> dict[str, Callable[[Case], Flown]]:
    return PROCEDURES


@hookimpl
def jn_commands() -> dict[str, Callable[..., None]]:
    from jnframework_procedures._command import show_flight

    return {"flight": show_flight}
