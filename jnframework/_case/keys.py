"""A case as the plain keys of its file, and dotted paths into them."""

import math
import re
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from jnframework._contract.atmosphere import Atmosphere
from jnframework._contract.method import Method
from jnframework._errors import InputError, did_you_mean
from jnframework._files.table import Table
from jnframework._parameters.fields import PLAIN, Parameters, fields_of
from jnframework._parameters.varying import REFERENCES, Column
from jnframework._physics.bands import Bands
from jnframework._plugins.registry import installed

_STEP = re.compile(r'"([^"]*)"|\[(\d+)\]|([^.["]+)')


def to_keys(value: Any, *, live: bool = False) -> Any:
    """Return parameters as a case file's keys, every default included.

    With ``live``, tables, arrays and classes stay objects, to be built again without reading files.
    """
    if type(value) in PLAIN and (live or type(value) is not float or math.isfinite(value)):
        return value
    if isinstance(value, Parameters):
        return _keys_of(value, live)
    if isinstance(value, REFERENCES):
        named = {"column": value.column} if isinstance(value, Column) else {"deck": value.deck}
        return named | {"unit": value.unit} if value.unit else named
    if isinstance(value, tuple | list):
        return [to_keys(part, live=live) for part in value]
    if isinstance(value, dict | Mapping):
        return {name: to_keys(part, live=live) for name, part in value.items()}
    if isinstance(value, Bands):
        return value.labels[[0, -1]].tolist()
    return value if live else _written(value)


def _keys_of(holder: Parameters, live: bool) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    if isinstance(holder, Method):
        keys["method"] = type(holder) if live else installed().origin(type(holder))[0]
    left_out = holder._derived_fields if not live or isinstance(holder, Atmosphere) else ()
    for name, field in fields_of(type(holder)).items():
        part = getattr(holder, name)
        if name in left_out or (part is None and not (live and field.default is not None)):
            continue
        if name == holder._open_field:
            keys |= to_keys(part, live=live)
        else:
            keys[name] = to_keys(part, live=live)
    return keys


def _written(value: Any) -> Any:
    if isinstance(value, Table):
        if value.path is None:
            return value.to_columns()
        return {"file": str(value.path), "sheet": value.sheet} if value.sheet else str(value.path)
    if isinstance(value, type) and issubclass(value, Method):
        return installed().origin(value)[0]
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, float) and math.isinf(value):
        return str(value)
    if isinstance(value, Path) or not isinstance(value, str | int | float | None):
        return str(value)
    return value


def dotted_keys(
    keys: Mapping[str, Any], value_keys: Collection[str] = ()
) -> Iterator[tuple[str, Any]]:
    """Undo the nesting that TOML makes of a dotted key without quotes, for `Case.updated`.

    A table is one value if its own key has a dot, or it is flat and holds one of ``value_keys``.
    """
    for key, value in keys.items():
        if (
            not isinstance(value, Mapping)
            or not value
            or "." in key
            or _is_one_value(value, value_keys)
        ):
            yield key, value
        else:
            yield from ((f"{key}.{rest}", part) for rest, part in dotted_keys(value, value_keys))


def _is_one_value(table: Mapping[str, Any], value_keys: Collection[str]) -> bool:
    is_flat = not any(isinstance(part, Mapping) for part in table.values())
    return is_flat and any(key in value_keys for key in table)


def get_key(keys: Any, path: str) -> Any:
    for step in key_steps(path):
        keys = keys[_position(keys, step, path, must_exist=True)]
    return keys


def set_key(keys: dict[str, Any], path: str, value: Any) -> None:
    """Set a key such as ``sources.jet.adjust[0].level``; None removes it."""
    *parents, last = key_steps(path)
    holder: Any = keys
    for step in parents:
        position = _position(holder, step, path)
        if isinstance(holder, dict):
            holder.setdefault(position, {})
        if isinstance(holder[position], np.ndarray):
            holder[position] = holder[position].tolist()
        holder = holder[position]
    position = _position(holder, last, path)
    if value is not None:
        holder[position] = to_keys(value, live=True)
    elif isinstance(holder, list) or position in holder:
        del holder[position]


def key_steps(path: str) -> list[str]:
    return ["".join(groups) for groups in _STEP.findall(path)] or [path]


def _position(holder: Any, step: str, path: str, *, must_exist: bool = False) -> Any:
    if isinstance(holder, dict):
        if must_exist and step not in holder:
            raise InputError(f"the case has no {step!r} here.{did_you_mean(step, holder)}", path)
        return step
    if isinstance(holder, list) and step.isdecimal() and int(step) < len(holder):
        return int(step)
    held = f"a list of {len(holder)}, counted from 0" if isinstance(holder, list) else "one value"
    raise InputError(f"{step!r} cannot be found in what is {held}. Check the key.", path)
