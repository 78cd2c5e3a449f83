"""The unit that a dotted key is declared in, whether or not the case gives that key."""

import typing
from collections.abc import Mapping
from typing import Any

from jnframework._case.keys import key_steps
from jnframework._case.observers import ON_THE_MAP, Observer
from jnframework._contract.method import Method
from jnframework._errors import InputError, did_you_mean
from jnframework._parameters.conversion import is_union
from jnframework._parameters.fields import Parameters, fields_of
from jnframework._physics.units import ANY_UNIT
from jnframework._plugins.registry import installed

_OPEN_KINDS = {"Case": "sections", "Propagation": "propagation", "Metrics": "metrics"}


def declared_unit(case: Parameters, key: str) -> str:
    held: Any = case
    hint: Any = None
    unit, steps = "", key_steps(key)
    for depth, step in enumerate(steps):
        if isinstance(held, Parameters):
            hint = type(held)
        forms = typing.get_args(hint) if is_union(hint) else (hint,)
        owner = next((f for f in forms if isinstance(f, type) and issubclass(f, Parameters)), None)
        holders = [f for f in forms if typing.get_origin(f) in (tuple, Mapping, dict)]
        if owner and not (holders and step.isdecimal()):
            held, hint, unit = _member(owner, held, step, key)
        elif holders:
            inner = typing.get_args(holders[0])
            hint = inner[0] if typing.get_origin(holders[0]) is tuple else inner[1]
            held = _entry(held, step)
            if hint is Any:
                return _of_free_entry(case, steps[depth:], unit)
            if held is None and isinstance(hint, type) and issubclass(hint, Method):
                raise InputError(f"the case has no {step!r} here. Check the key.", key)
        elif not step.isdecimal():
            raise InputError(f"{step!r} cannot be found in what is one value. Check the key.", key)
    return unit


def _member(owner: type[Parameters], held: Any, step: str, key: str) -> tuple[Any, Any, str]:
    fields = fields_of(owner)
    if step in fields and step != owner._open_field:
        return getattr(held, step, None), fields[step].hint, fields[step].declared.unit
    if owner is Observer and step in ON_THE_MAP:
        return None, float, ON_THE_MAP[step]
    if step == "method" and issubclass(owner, Method):
        return None, str, ""
    if kind := owner._open_field and _OPEN_KINDS[owner.__name__]:
        if (given := getattr(held, owner._open_field, {}).get(step)) is not None:
            return given, type(given), ""
        if installed()._candidates(kind, step):
            return None, installed().find(kind, step), ""
    raise InputError(f"unknown key.{did_you_mean(step, owner._known_keys())}", key)


def _entry(held: Any, step: str) -> Any:
    if isinstance(held, tuple):
        return held[int(step)] if step.isdecimal() and int(step) < len(held) else None
    return held.get(step) if isinstance(held, Mapping) else None


def _of_free_entry(case: Parameters, steps: list[str], unit: str) -> str:
    """A table of free entries holds keys of the case to change, or values of any kind."""
    try:
        return declared_unit(case, ".".join(steps)) if "." in ".".join(steps) else unit or ANY_UNIT
    except InputError:
        return unit or ANY_UNIT
