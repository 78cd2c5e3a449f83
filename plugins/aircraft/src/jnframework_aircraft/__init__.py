"""An aircraft from its public numbers."""

from collections.abc import Callable
from pathlib import Path

from jnframework import Parameters, hookimpl
from jnframework_aircraft._aircraft import Aircraft
from jnframework_aircraft._calibration import OFFSETS, Offset
from jnframework_aircraft._description import AircraftEngine, CertifiedLevels
from jnframework_aircraft._expansion import expand

__all__ = ["OFFSETS", "Aircraft", "AircraftEngine", "CertifiedLevels", "Offset", "expand"]

JN_API_VERSION = 2


@hookimpl
def jn_sections() -> dict[str, type[Parameters]]:
    return {"aircraft": Aircraft}


@hookimpl
def jn_commands() -> dict[str, Callable[..., None]]:
    from jnframework_aircraft._commands import expand_case, new_case

    return {"expand": expand_case, "new-case": new_case}


@hookimpl
def jn_examples() -> dict[str, Path]:
    cases = sorted(Path(__file__).parent.glob("cases/*/case.toml"))
    return {case.parent.name: case for case in cases}
