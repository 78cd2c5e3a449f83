"""The hooks. Each returns things by name; the case or the command line chooses among them.

The classes that they offer lie in higher layers, so docstrings name them, not annotations.
"""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import attrs
import pluggy

PROJECT = "jnframework"
API_VERSION = 3
"""Rises when plugins are offered something new. A plugin states its need as JN_API_VERSION."""

hookimpl = pluggy.HookimplMarker(PROJECT)
_hookspec = pluggy.HookspecMarker(PROJECT)


@attrs.frozen
class Imported:
    """One case read from another program's deck: its keys, and what the user should be told."""

    keys: Mapping[str, Any]
    notes: Sequence[str] = ()


@_hookspec
def jn_sources() -> Mapping[str, type]:
    """Offer `Source` classes, by the name that a case gives as ``method``."""
    raise NotImplementedError


@_hookspec
def jn_adjustments() -> Mapping[str, type]:
    """Offer `Adjustment` classes, for a source's ``adjust`` list."""
    raise NotImplementedError


@_hookspec
def jn_propagation() -> Mapping[str, type]:
    """Offer propagation `Step` classes."""
    raise NotImplementedError


@_hookspec
def jn_metrics() -> Mapping[str, type]:
    """Offer `SpectrumMetric` and `EventMetric` classes."""
    raise NotImplementedError


@_hookspec
def jn_engines() -> Mapping[str, type]:
    """Offer `EngineModel` classes, for ``engine.model``."""
    raise NotImplementedError


@_hookspec
def jn_procedures() -> Mapping[str, Callable[[Any], Any]]:
    """Offer functions from a `Case` with no flight to a `Flown`, for ``flight.procedure``."""
    raise NotImplementedError


@_hookspec
def jn_sections() -> Mapping[str, type]:
    """Offer `Parameters` classes as sections of a case file, such as ``[footprint]``."""
    raise NotImplementedError


@_hookspec
def jn_commands() -> Mapping[str, Callable[..., None]]:
    """Offer ``jn`` commands: functions whose arguments are annotated for Typer."""
    raise NotImplementedError


@_hookspec
def jn_importers() -> Mapping[str, Callable[[Path], Sequence[Imported]]]:
    """Offer readers of other programs' input decks, for ``jn import``."""
    raise NotImplementedError


@_hookspec
def jn_readers() -> Mapping[str, Callable[[Path, Any, Mapping[str, Any]], Any]]:
    """Offer ``jn metrics`` functions from a path, `Metrics` and settings to a `Recording`.

    Each returns None for a file that is not of its kind.
    """
    raise NotImplementedError


@_hookspec
def jn_exporters() -> Mapping[str, Callable[[Any, Path], None]]:
    """Offer writers of a `Result`, for ``jn run --export``."""
    raise NotImplementedError


@_hookspec
def jn_examples() -> Mapping[str, Path]:
    """Offer example case files, each in a folder of its own with the tables it needs."""
    raise NotImplementedError
