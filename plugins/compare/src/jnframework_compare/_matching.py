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

    # Two methods that size the same part, as wing.area or wing_area, describe the same thing.
    restated = _with_parts_gathered(_with_parts_spread(given, theirs), method)
    same_part = restated.keys() != given.keys()

    keys = {n: v for n, v in restated.items() if n in theirs and not _is_other_part(v, method, n)}
    accepted = method is type(source) or bool(defining <= keys.keys() and keys.keys() - _COMMON)
    return Match(keys, tuple(name for name in restated if name not in keys), accepted or same_part)


def _with_parts_spread(given: Mapping[str, Any], theirs: Mapping[str, Any]) -> dict[str, Any]:
    """Turn ``wing.area`` into ``wing_area``, for a method that takes all that a wing requires."""
    spread = dict(given)
    for name, part in given.items():
        required = [f"{name}_{key}" for key in _required_of_part(type(part))]
        if required and name not in theirs and all(key in theirs for key in required):
            del spread[name]
            for key, default in fields_of(type(part)).items():
                if not _is_default(value := getattr(part, key), default):
                    spread[f"{name}_{key}" if f"{name}_{key}" in theirs else f"{name}.{key}"] = (
                        value
                    )
    return spread


def _with_parts_gathered(given: Mapping[str, Any], method: type[Source]) -> dict[str, Any]:
    """Turn ``wing_area`` into ``wing.area``, if all that the method's wing requires is given."""
    gathered, theirs = dict(given), fields_of(method)
    spare = given.keys() - theirs.keys()
    for name in theirs:
        if name in given or not any(key.startswith(f"{name}_") for key in spare):
            continue
        for kind in _kinds(method, name):
            required = [f"{name}_{key}" for key in _required_of_part(kind)]
            if required and spare.issuperset(required):
                found = [key for key in fields_of(kind) if f"{name}_{key}" in spare]
                gathered[name] = {key: gathered.pop(f"{name}_{key}") for key in found}
                break
    return gathered


def _is_other_part(value: Any, method: type[Source], name: str) -> bool:
    """Say whether the method's part of this name shares none of this one's required keys."""
    own = set(_required_of_part(type(value)))
    if not own:
        return False
    theirs = {key for kind in _kinds(method, name) for key in _required_of_part(kind)}
    return bool(theirs) and own.isdisjoint(theirs)


def _kinds(method: type[Source], name: str) -> tuple[Any, ...]:
    hint = typing.get_type_hints(method).get(name)
    return typing.get_args(hint) or (hint,)


def _required_of_part(kind: Any) -> list[str]:
    """Return the required keys of a nested part. Streams have their own rule, so give none."""
    if not (isinstance(kind, type) and issubclass(kind, Parameters)) or issubclass(kind, Stream):
        return []
    return [key for key, default in fields_of(kind).items() if default is attrs.NOTHING]


def _is_default(value: Any, default: Any) -> bool:
    if isinstance(default, attrs.Factory):  # type: ignore[arg-type]
        default = attrs.NOTHING if default.takes_self else default.factory()
    try:
        return bool(value == default)
    except ValueError:  # an array, which no default is
        return False
