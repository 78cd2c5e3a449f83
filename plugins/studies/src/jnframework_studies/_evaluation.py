"""A case through ``run`` or ``certify``, as sweeps and uncertainty studies see it."""

from typing import TYPE_CHECKING, Literal

import attrs

import jnframework as jn

if TYPE_CHECKING:
    from jnframework_certification import Assessment

Through = Literal["run", "certify"]
FEW_CASES = 40  # below which starting processes costs more than it saves


@attrs.frozen(eq=False)
class Heard:
    """One observer and the case that it was heard in. The rest is a certification point's."""

    case: jn.Case
    observer: jn.ObserverSound
    limit: float | None = None
    interval: tuple[float, float] | None = None
    """Holds the true EPNL nine times in ten."""


Evaluated = tuple[list[Heard], tuple[str, ...]]


def chosen_route(case: jn.Case, through: Through | None) -> Through:
    route: Through = through or ("certify" if "certification" in case.sections else "run")
    if route == "certify":
        jn.installed().find("commands", "certify")  # or say what to install
    return route


def evaluate(case: jn.Case, through: Through) -> Evaluated:
    """Return what each observer hears, and the warnings."""
    if through == "run":
        result = jn.run(case)
        return [Heard(case, observer) for observer in result.observers], result.warnings
    return assessed(certified(case))


def certified(case: jn.Case) -> "Assessment":
    from jnframework_certification import certify

    return certify(case)


def assessed(assessment: "Assessment") -> Evaluated:
    heard = [
        Heard(point.case, point.result[name], point.limit, getattr(point, "interval", None))
        for name, point in assessment.points.items()
    ]
    return heard, assessment.warnings


def observer_count(case: jn.Case, through: Through) -> int:
    if through == "certify":
        return 3
    return len(case.arc.angles) if case.arc else len(case.observers)


def in_one_line(error: Exception) -> str:
    return " ".join(str(error).split())
