"""Example aircraft and test stands."""

from pathlib import Path

from jnframework import hookimpl

__all__: list[str] = []

JN_API_VERSION = 1


@hookimpl
def jn_examples() -> dict[str, Path]:
    """Offer every folder under ``cases`` that holds a case file."""
    cases = sorted(Path(__file__).parent.glob("cases/*/case.toml"))
    return {case.parent.name: case for case in cases}
