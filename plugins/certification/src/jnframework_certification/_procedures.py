"""The reference flights, which the procedures plugin flies."""

from jnframework_procedures import (
    LATERAL_CEILING,
    Aircraft,
    approach_flight,
    lowest_cutback,
    takeoff_flights,
)

__all__ = ["LATERAL_CEILING", "Aircraft", "approach_flight", "lowest_cutback", "takeoff_flights"]
