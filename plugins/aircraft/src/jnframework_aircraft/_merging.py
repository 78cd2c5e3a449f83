"""Estimates with their rules, and how the keys that a user wrote win over them."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from jnframework import InputError, Parameters, PluginError, describe_parameters, installed

Keys = dict[str, Any]

# A key that the user writes, and the estimates beside it that say the same in another way.
_REPLACES = {
    "deck": ("model",),
    "jet": ("primary", "secondary"),
    "primary": ("jet",),
    "pressure_ratio": ("velocity",),
    "v2": ("max_lift",),
    "vref": ("max_lift",),
    "takeoff_flight": ("takeoff",),
    "approach_flight": ("approach",),
}
_STREAMS = ("jet", "primary", "secondary")


class Estimate(NamedTuple):
    """A key's value, which is kept or replaced whole, and the rule that gave it."""

    value: Any
    rule: str


def merged(estimates: Mapping[str, Any], written: Mapping[str, Any], name: str = "") -> Keys:
    """Return the user's keys with the estimates that they leave room for, still marked."""
    replaced = {other for key in written for other in _REPLACES.get(key, ())}
    if name in _STREAMS and "diameter" in written:
        replaced.add("area")
    keys = {key: part for key, part in estimates.items() if key not in replaced}
    for key, own in written.items():
        estimate = keys.get(key)
        if isinstance(estimate, dict) and own is False:
            del keys[key]
        elif isinstance(estimate, dict) and isinstance(own, Mapping):
            keys[key] = merged(estimate, own, key)
        else:
            keys[key] = own
    return keys


def unmarked(keys: Any) -> Any:
    """Return the keys as a case takes them."""
    if isinstance(keys, Estimate):
        return keys.value
    if isinstance(keys, dict):
        return {key: unmarked(part) for key, part in keys.items()}
    return [unmarked(part) for part in keys] if isinstance(keys, list) else keys


def only_those_in(written: Mapping[str, Any], estimates: Mapping[str, Any]) -> Keys:
    """Return the estimates for which ``written`` has a key."""
    return {
        key: only_those_in(own, part)
        if isinstance(part, dict) and isinstance(own := written[key], Mapping)
        else part
        for key, part in estimates.items()
        if key in written
    }


def table_at(keys: Any, *path: str) -> Mapping[str, Any]:
    """Return a nested table, or an empty one if there is none."""
    for key in path:
        keys = keys.get(key) if isinstance(keys, Mapping) else None
    return keys if isinstance(keys, Mapping) else {}


def method_of(kind: str, given: Any) -> type[Parameters] | None:
    """Return the class that a table, a name or an object stands for, if it can be found."""
    chosen = given.get("method") if isinstance(given, Mapping) else given
    if isinstance(chosen, str):
        try:
            return installed().find(kind, chosen)
        except (InputError, PluginError):
            return None  # the case reports it, under the right key
    chosen = chosen if isinstance(chosen, type) else type(chosen)
    return chosen if issubclass(chosen, Parameters) else None


def taken_by(method: type[Parameters] | None, estimates: Mapping[str, Any]) -> Keys:
    """Return the estimates for which another method has keys of the same names."""
    known = frozenset(row["key"] for row in describe_parameters(method)) if method else frozenset()
    return _within(estimates, "", known)


def _within(estimates: Mapping[str, Any], prefix: str, known: frozenset[str]) -> Keys:
    found = {
        key: _within(part, f"{prefix}{key}.", known) if isinstance(part, dict) else part
        for key, part in estimates.items()
        if prefix + key in known
    }
    return {key: part for key, part in found.items() if part}
