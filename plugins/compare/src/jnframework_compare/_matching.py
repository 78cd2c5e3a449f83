"""Restating one source's parameters for another method."""

import typing
from collections.abc import Mapping
from typing import Any

import attrs

from jnframework import Parameters, Source, Stream

_COMMON = {field.name for field in attrs.fields(Source)}


@attrs.frozen
class Match:
    """The keys that carry over to a method, and those that it has no use for."""

    keys: Mapping[str, Any]
    ignored: tuple[str, ...]
    accepted: bool
    """False if the method lacks a key that defines the source, and so predicts something else."""


def fields_of(method: type[Parameters]) -> dict[str, Any]:
    """Return the default of each key that a method takes; `attrs.NOTHING` if it is required."""
    return {f.name: f.default for f in attrs.fields(method) if f.init and f.name[0] != "_"}


def match(source: Source, method: type[Source]) -> Match:
    """Carry over what the user chose. What was left at its default takes the method's own."""
    own, theirs = fields_of(type(source)), fields_of(method)
    given = {
        name: getattr(source, name)
        for name, default in own.items()
        if theirs.get(name) is attrs.NOTHING or not _is_default(getattr(source, name), default)
    }
    given = {name: value for name, value in given.items() if value is not None}
    defining = {n for n, v in given.items() if own[n] is attrs.NOTHING or isinstance(v, Stream)}

    # A lone stream is the same jet whether a method calls it jet or primary.
    streams = [name for name, value in given.items() if isinstance(value, Stream)]
    if len(streams) == 1 and streams[0] not in theirs:
        hints = typing.get_type_hints(method)
        wanted = [n for n, d in theirs.items() if d is attrs.NOTHING and hints.get(n) is Stream]
        if len(wanted) == 1:
            given[wanted[0]] = given.pop(streams[0])
            defining.remove(streams[0])

    keys = {name: value for name, value in given.items() if name in theirs}
    accepted = method is type(source) or bool(defining <= keys.keys() and keys.keys() - _COMMON)
    return Match(keys, tuple(name for name in given if name not in theirs), accepted)


def _is_default(value: Any, default: Any) -> bool:
    if isinstance(default, attrs.Factory):  # type: ignore[arg-type]
        default = attrs.NOTHING if default.takes_self else default.factory()
    try:
        return bool(value == default)
    except ValueError:  # an array, which no default is
        return False
