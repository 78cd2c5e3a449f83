"""Which propagation steps a case runs, and with which options."""

from collections.abc import Mapping, Sequence
from typing import Any

import attrs

from jnframework._contract.method import contained
from jnframework._contract.metric import named_method
from jnframework._contract.step import Step
from jnframework._errors import InputError, Problems
from jnframework._parameters.fields import Parameters, parameter

FLIGHT_STEPS = ("doppler", "spreading", "impedance", "arp866", "ground")
ARC_STEPS = ("spreading",)


@attrs.frozen(kw_only=True)
class Propagation(Parameters):
    """The steps between source and observer. Any other key is a step's options."""

    _open_field = "options"

    steps: tuple[str | Step, ...] | None = parameter(
        "", "By name; left out, the usual five for a flight and spreading for an arc.", None
    )
    options: Mapping[str, Step] = parameter(
        "", "Steps by name, with options or replaced by another method.", attrs.Factory(dict)
    )

    @classmethod
    def _open_key(cls, key: str, value: Any) -> Any:
        return named_method(Step, key, value)

    def _chosen(self, default: Sequence[str]) -> dict[str, Step]:
        problems = Problems()
        chosen: dict[str, Step] = {}
        for index, step in enumerate(default if self.steps is None else self.steps):
            name = step if isinstance(step, str) else f"steps[{index}]"
            with problems.at("steps"):
                if name in chosen:
                    raise InputError(f"{name!r} is listed twice. Remove one.")
                if isinstance(step, str):
                    step = self.options.get(name) or named_method(Step, name, {})
                chosen[name] = step
        problems.raise_any()
        for name in self.options.keys() - chosen.keys():
            problems.add(
                name,
                f"these options would do nothing: the steps are {', '.join(chosen) or 'none'}. "
                f"Add {name!r} to steps, or remove them.",
            )
        counted: dict[str, str] = {}
        for name, step in chosen.items():
            with problems.at("steps"), contained(type(step)):
                for effect in step.effects:
                    if counted.setdefault(effect, name) != name:
                        raise InputError(
                            f"{counted[effect]!r} and {name!r} both account for {effect}, "
                            "which would be counted twice. Remove one."
                        )
                step.check_chain(list(chosen.values()))
        problems.raise_any()
        return chosen
