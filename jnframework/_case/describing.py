"""Parameters as documentation, derived from their fields."""

import typing
from collections.abc import Iterator, Mapping
from pathlib import Path
from types import NoneType
from typing import Any, Literal

import attrs

from jnframework._case.keys import to_keys
from jnframework._contract.method import Method
from jnframework._files.table import Table
from jnframework._parameters.conversion import is_union
from jnframework._parameters.fields import Parameters, fields_of
from jnframework._parameters.varying import Column, Switch, Value
from jnframework._physics.bands import Bands
from jnframework._physics.units import shown_unit

_WORDS: dict[Any, str] = {
    Value: "number",
    float: "number",
    int: "whole number",
    Switch: "true or false",
    bool: "true or false",
    str: "text",
    Path: "file",
    Table: "table file",
    Column: "column",
    Bands: "list of 2",
}


def describe_parameters(cls: type[Parameters]) -> list[dict[str, Any]]:
    """Return a row for each key that ``cls`` accepts, nested ones under dotted names.

    Each has ``key``, ``type``, ``unit``, ``required``, ``default``, ``allowed``, ``varies`` and
    ``description``.
    """
    return list(_rows(cls, "", (cls,)))


def _rows(cls: type[Parameters], prefix: str, within: tuple[type, ...]) -> Iterator[dict[str, Any]]:
    # Keys that every method of a kind has come after its own.
    for field in sorted(
        fields_of(cls).values(),
        key=lambda f: f.name in ("count", "adjust", "position", "components"),
    ):
        if field.name == cls._open_field:
            continue
        default = field.default
        if isinstance(default, attrs.Factory):  # type: ignore[arg-type]
            default = None if default.takes_self else default.factory()
        required = default is attrs.NOTHING
        yield {
            "key": prefix + field.name,
            "type": _in_words(field.hint),
            "unit": shown_unit(field.declared.unit),
            "required": required,
            "default": None if required or isinstance(default, Parameters) else to_keys(default),
            "allowed": field.declared.allowed,
            "varies": field.varies,
            "description": field.declared.description,
        }
        for inner, suffix in _nested(field.hint, ""):
            if inner not in within:
                yield from _rows(inner, f"{prefix}{field.name}{suffix}.", (*within, inner))


def _nested(hint: Any, suffix: str) -> Iterator[tuple[type[Parameters], str]]:
    if isinstance(hint, type) and issubclass(hint, Parameters) and not issubclass(hint, Method):
        yield hint, suffix
    suffix += {tuple: "[]", Mapping: ".NAME", dict: ".NAME"}.get(typing.get_origin(hint), "")
    for inner in typing.get_args(hint):
        yield from _nested(inner, suffix)


def _in_words(hint: Any) -> str:
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if hint in _WORDS:
        return _WORDS[hint]
    if is_union(hint):
        return " or ".join(_in_words(inner) for inner in arguments if inner is not NoneType)
    if origin is Literal:
        return "one of " + ", ".join(map(str, arguments))
    if origin is tuple:
        return "list" if arguments[-1] is ... else f"list of {len(arguments)}"
    if isinstance(hint, type) and issubclass(hint, Method):
        return "method"
    return "keys"
