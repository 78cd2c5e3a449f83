"""What a result records of how it was made."""

import hashlib
from contextlib import suppress
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from jnframework._case.case import Case
from jnframework._contract.method import Method
from jnframework._contract.source import Accuracy
from jnframework._errors import InputError
from jnframework._files.table import Table
from jnframework._parameters.fields import parts_of
from jnframework._plugins.registry import installed

_TRACK_POINTS = 2_000


@attrs.frozen(kw_only=True)
class MethodUsed:
    """A source, adjustment or step as it stood when a result was made."""

    name: str
    distribution: str
    version: str
    status: str
    reference: str
    accuracy: Accuracy | None = None


def describe_run(case: Case) -> dict[str, Any]:
    """Return the fields of a `Result` that come from the case alone."""
    parts = [(key, part) for key, part in parts_of(case) if not key.startswith("propagation.")]
    for name, step in case.steps.items():
        parts += parts_of(step, f"propagation.{name}")
    methods = {key: _method_used(part) for key, part in parts if isinstance(part, Method)}
    core = installed()._plugins["jnframework:builtin"]
    versions = {m.distribution: m.version for m in methods.values()}
    keys = case.to_dict()
    if case.propagation.steps is None:
        keys["propagation"]["steps"] = list(case.steps)
    return {
        "case": keys,
        "methods": methods,
        "versions": {core.distribution: core.version} | versions,
        "inputs": _hashes(case, parts),
        "track": _track(case),
    }


def _hashes(case: Case, parts: list[tuple[str, Any]]) -> dict[str, str]:
    """Tables are hashed as they were read, and other files that the case names as they are now."""
    read = {part.path: part.sha256 for _, part in parts if isinstance(part, Table) and part.path}
    named = case.files if any(isinstance(part, Path) for _, part in parts) else ()
    others = [file for file in named if file != case.file and file not in read]
    now = {file: hashlib.sha256(file.read_bytes()).hexdigest() for file in others}
    return {str(file): digest or "" for file, digest in (read | now).items()}


def _method_used(method: Method) -> MethodUsed:
    name, plugin = installed().origin(type(method))
    return MethodUsed(
        name=name,
        distribution=plugin.distribution,
        version=plugin.version,
        status=method.status,
        reference=method.reference,
        accuracy=getattr(method, "accuracy", None),
    )


def _track(case: Case) -> dict[str, Any]:
    if case.flight is None:
        return {}
    time = case.flight._instants.copy()
    if len(time) > _TRACK_POINTS:
        time = np.linspace(time[0], time[-1], _TRACK_POINTS)
    path = case.flight.path
    track: dict[str, Any] = {
        "time": time,
        **dict(zip("xyz", path.position_at(time), strict=True)),
        "airspeed": path._airspeed_at(time),
    }
    with suppress(InputError):  # a column that no deck reads need not be sound
        if (thrust := case.flight._thrust_at(time)) is not None:
            track["thrust"] = thrust
    return track
