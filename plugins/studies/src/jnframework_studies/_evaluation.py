"""A case through ``run`` or ``certify``, as sweeps and uncertainty studies see it."""

from typing import Literal

import attrs

import jnframework as jn

Through = Literal["run", "certify"]
FEW_CASES = 40  # below which starting processes costs more than it saves


@attrs.frozen(eq=False)
class Heard:
    """One observer, the case that it was heard in, and its limit if it is a certification point."""

    case: jn.Case
    observer: jn.ObserverSound
    limit: float | None = None


def chosen_route(case: jn.Case, through: Through | None) -> Through:
    route: Through = through or ("certify" if "certification" in case.sections else "run")
    if route == "certify":
        jn.installed().find("commands", "certify")  # or say what to install
    return route


def evaluate(case: jn.Case, through: Through) -> tuple[list[Heard], tuple[str, ...]]:
    """Return what each observer hears, and the warnings."""
    if through == "run":
        result = jn.run(case)
        return [Heard(case, observer) for observer in result.observers], result.warnings
    from jnframework_certification import certify

    assessment = certify(case)
    points = assessment.points.items()
    return [Heard(p.case, p.result[name], p.limit) for name, p in points], assessment.warnings
