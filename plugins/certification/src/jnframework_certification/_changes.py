"""A case made ready for one phase of flight."""

from collections.abc import Mapping
from typing import Any

import attrs

from jnframework import Bands, Case, InputError, dotted_keys, located
from jnframework.builtin.propagation import Absorption

_SET_ELSEWHERE = ("certification", "flight", "observers", "arc")
_MAKE_THE_DECK = ("engine", "atmosphere")


def prepared(case: Case, changes: Mapping[str, Any], key: str) -> Case:
    """Return a detached copy with no flight or observers, and the changes under ``key`` made."""
    with located(f"certification.{key}"):
        wanted = dict(dotted_keys(changes, {"column", "deck"}))
        for name in wanted:
            if _section(name) in _SET_ELSEWHERE:
                raise InputError(
                    f"{name} would have no effect here: [certification] itself sets the flights "
                    "and the microphones. Remove it, or give its value there."
                )
        if case.engine and case.engine.model:
            early = {name: wanted[name] for name in wanted if _section(name) in _MAKE_THE_DECK}
            case = case.updated({"flight": None, "arc": None} | early) if early else case
            wanted = {name: wanted[name] for name in wanted if name not in early}
        case = attrs.evolve(case, flight=None, arc=None, observers={})
        case = case.updated(wanted) if wanted else case
    if not case.bands.covers(Bands()):
        raise InputError("EPNL needs every band from 50 Hz to 10 kHz. Widen the range.", "bands")
    # The reference day absorbs alike at every height; a step with options is left as stated.
    needed: dict[str, Any] = {
        f"propagation.{name}.layered": False
        for name, step in case.steps.items()
        if isinstance(step, Absorption)
        and name not in case.propagation.options
        and step not in (case.propagation.steps or ())
    }
    if case.metrics.names and "epnl" not in case.metrics.names:
        needed["metrics.names"] = [*case.metrics.names, "epnl"]
    return case.updated(needed) if needed else case


def _section(key: str) -> str:
    return key.partition(".")[0]
