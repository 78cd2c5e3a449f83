"""Flights and observers from latitude, longitude and clock time."""

from collections.abc import Callable
from pathlib import Path

from jnframework import Case, Flown, Parameters, hookimpl
from jnframework_tracks._earth import Origin
from jnframework_tracks._section import Track, Wind

__all__ = ["Origin", "Track", "Wind"]

JN_API_VERSION = 2


@hookimpl
def jn_sections() -> dict[str, type[Parameters]]:
    return {"track": Track}


@hookimpl
def jn_procedures() -> dict[str, Callable[[Case], Flown]]:
    return {"track": _track}


@hookimpl
def jn_examples() -> dict[str, Path]:
    return {"track": Path(__file__).parent / "cases" / "track" / "case.toml"}


def _track(case: Case) -> Flown:
    """Fly the recorded track that [track] names."""
    from jnframework_tracks._flying import fly

    return fly(case)
