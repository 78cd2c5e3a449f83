"""Replacing columns and deck references by their values at given instants."""

from collections.abc import Callable
from typing import Any, TypeVar

import attrs
import numpy as np

from jnframework._errors import Problems
from jnframework._parameters.fields import Field, Parameters, built, fields_of
from jnframework._parameters.varying import Column, Deck

Bindable = TypeVar("Bindable")
LookUp = Callable[[Any, Field], Any]


def bind(holder: Bindable, look_up: LookUp, field: Field | None = None) -> Bindable:
    """Return ``holder`` with everything that varies replaced by ``look_up``'s values."""
    if field and field.varies and isinstance(holder, Column | Deck | np.ndarray):
        return look_up(holder, field)
    parts: dict[Any, tuple[str, Any, Field | None]]
    if isinstance(holder, Parameters):
        parts = {n: (n, getattr(holder, n), f) for n, f in fields_of(type(holder)).items()}
    elif isinstance(holder, tuple):
        parts = {i: (f"[{i}]", item, field) for i, item in enumerate(holder)}
    elif isinstance(holder, dict):
        parts = {name: (name, item, field) for name, item in holder.items()}
    else:
        return holder

    problems, changes = Problems(), {}
    for name, (key, part, part_field) in parts.items():
        if not isinstance(part, float | int | str | None):
            with problems.at(key):
                if (bound := bind(part, look_up, part_field)) is not part:
                    changes[name] = bound
    problems.raise_any()
    rebuilt: Any = holder
    if changes and isinstance(rebuilt, tuple):
        return tuple(changes.get(i, item) for i, item in enumerate(rebuilt))  # type: ignore[return-value]
    if changes and isinstance(rebuilt, dict):
        return rebuilt | changes  # type: ignore[return-value]
    return built(type(holder), _arguments_of(holder), changes) if changes else holder


def _arguments_of(holder: Any) -> dict[str, Any]:
    return {a.alias: getattr(holder, a.name) for a in attrs.fields(type(holder)) if a.init}
