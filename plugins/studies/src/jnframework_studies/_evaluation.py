"""A case through ``run`` or ``certify``, as sweeps and uncertainty studies see it."""

from collections.abc import Iterator, Mapping
from typing import Any, Literal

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


def dotted(
    keys: Mapping[str, Any], leaf_keys: set[str], prefix: str = ""
) -> Iterator[tuple[str, Any]]:
    """Undo the nesting that TOML makes of a dotted key without quotes."""
    for key, value in keys.items():
        is_leaf = (
            not isinstance(value, Mapping)
            or "." in key
            or not value
            or (
                leaf_keys & set(value)
                and not any(isinstance(part, Mapping) for part in value.values())
            )
        )
        if is_leaf:
            yield prefix + key, value
        else:
            yield from dotted(value, leaf_keys, f"{prefix}{key}.")
