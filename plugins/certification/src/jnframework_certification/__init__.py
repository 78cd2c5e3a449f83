"""Reference procedures, certification levels and margins."""

from collections.abc import Callable

from jnframework import Parameters, hookimpl
from jnframework_certification._assessment import Assessment, Point
from jnframework_certification._cases import reference_cases
from jnframework_certification._certify import certify
from jnframework_certification._limits import Verdict, noise_limits
from jnframework_certification._phases import Approach, Takeoff
from jnframework_certification._section import Certification

__all__ = [
    "Approach",
    "Assessment",
    "Certification",
    "Point",
    "Takeoff",
    "Verdict",
    "certify",
    "noise_limits",
    "reference_cases",
]

JN_API_VERSION = 2


@hookimpl
def jn_sections() -> dict[str, type[Parameters]]:
    return {"certification": Certification}


@hookimpl
def jn_commands() -> dict[str, Callable[..., None]]:
    from jnframework_certification._command import certify_case

    return {"certify": certify_case}
