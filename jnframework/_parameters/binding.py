"""Replacing columns and deck references by their values at given instants."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, TypeVar

import attrs
import numpy as np

from jnframework._errors import InputError, Problems
from jnframework._parameters.fields import PLAIN, Field, Parameters, built, compound_fields
from jnframework._parameters.varying import REFERENCES

Bindable = TypeVar("Bindable")
_VARYING = *REFERENCES, np.ndarray
LookUp = Callable[[Any, Field], Any]


def bind(
    holder: Bindable, look_up: LookUp, field: Field | None = None, *, also: Mapping[str, Any] = {}
) -> Bindable:
    """Return ``holder`` with what varies replaced by ``look_up``'s values, and ``also`` changed."""
    if field and field.varies and isinstance(holder, _VARYING):
        return look_up(holder, field)
    parts: list[tuple[Any, Any, Field | None]]
    if isinstance(holder, Parameters):
        parts = [(f.name, getattr(holder, f.name), f) for f in compound_fields(holder)]
    elif isinstance(holder, tuple | dict):
        items = holder.items() if isinstance(holder, dict) else enumerate(holder)
        parts = [(name, item, field) for name, item in items]
    else:
        return holder

    problems = Problems()
    changes: dict[Any, Any] = dict(also)
    for name, part, part_field in parts:
        try:
            if type(part) not in PLAIN and (bound := bind(part, look_up, part_field)) is not part:
                changes[name] = bound
        except InputError as error:
            problems.take(f"[{name}]" if isinstance(holder, tuple) else name, error)
    problems.raise_any()
    rebuilt: Any = holder
    if changes and isinstance(rebuilt, tuple):
        return tuple(changes.get(i, item) for i, item in enumerate(rebuilt))  # type: ignore[return-value]
    if changes and isinstance(rebuilt, dict):
        return rebuilt | changes  # type: ignore[return-value]
    return built(type(holder), _arguments_of(holder), changes) if changes else holder


def _arguments_of(holder: Any) -> dict[str, Any]:
    return {alias: getattr(holder, name) for alias, name in _argument_names(holder.__class__)}


@cache
def _argument_names(cls: Any) -> list[tuple[str, str]]:
    return [(a.alias, a.name) for a in attrs.fields(cls) if a.init]
