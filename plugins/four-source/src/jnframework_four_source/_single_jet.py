"""Any installed single-jet method, run for a jet that the model derives."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from jnframework import InputError, Jet, Source, Stream, describe_parameters, find_source, located

_STREAM_KEYS = ("jet", "primary")


def single_jet_source(name: str, options: Mapping[str, Any], stream: Stream) -> Source:
    """Return the method ``name``, with its other parameters from ``options``, for ``stream``."""
    with located("single_jet"):
        method = find_source(name)
        key = _stream_key(method)
    with located("single_jet_options"):
        for taken in {key, "secondary"} & options.keys():
            raise InputError("the model supplies the streams. Remove this.", taken)
        for option, value in options.items():
            if _varies(value):
                raise InputError("these options cannot vary in time. Give one value.", option)
        source: Source = method.from_dict({**options, key: stream})
    return source


def as_stream(jet: Jet) -> Stream:
    return Stream(
        velocity=jet.velocity,
        total_temperature=jet.total_temperature,
        area=jet.area,
        density=jet.density,
        gamma=jet.gamma,
    )


def _varies(value: Any) -> bool:
    if isinstance(value, Mapping):
        return "column" in value or "deck" in value or any(map(_varies, value.values()))
    return isinstance(value, list | tuple) and any(map(_varies, value))


@cache
def _stream_key(method: type[Source]) -> str:
    required = {row["key"]: row["required"] for row in describe_parameters(method)}
    keys = [key for key in _STREAM_KEYS if f"{key}.total_temperature" in required]
    if not keys or required.get("secondary"):
        raise InputError(
            "this is no single-jet method. Name one that takes a single stream as jet or "
            "primary, such as arp876-mixing."
        )
    return keys[0]
