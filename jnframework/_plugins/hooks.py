"""The hooks. Each returns things by name; the case or the command line chooses among them."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import attrs
import pluggy

if TYPE_CHECKING:
    from jnframework._contract.metric import Metric
    from jnframework._contract.source import Adjustment, Source
    from jnframework._contract.step import Step
    from jnframework._parameters.fields import Parameters
    from jnframework._results.result import Result

PROJECT = "jnframework"
API_VERSION = 1
"""Rises when plugins are offered something new. A plugin states its need as JN_API_VERSION."""

hookimpl = pluggy.HookimplMarker(PROJECT)
_hookspec = pluggy.HookspecMarker(PROJECT)


@attrs.frozen
class Imported:
    """One case read from another program's deck: its keys, and what the user should be told."""

    keys: Mapping[str, Any]
    notes: Sequence[str] = ()


@_hookspec
def jn_sources() -> "Mapping[str, type[Source]]":
    """Offer noise sources, by the name that a case gives as ``method``."""
    raise NotImplementedError


@_hookspec
def jn_adjustments() -> "Mapping[str, type[Adjustment]]":
    """Offer adjustments, for a source's ``adjust`` list."""
    raise NotImplementedError


@_hookspec
def jn_propagation() -> "Mapping[str, type[Step]]":
    """Offer propagation steps."""
    raise NotImplementedError


@_hookspec
def jn_metrics() -> "Mapping[str, type[Metric]]":
    """Offer metrics of a spectrum or of an event."""
    raise NotImplementedError


@_hookspec
def jn_sections() -> "Mapping[str, type[Parameters]]":
    """Offer top-level sections of a case file, such as ``[footprint]``."""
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
def jn_exporters() -> "Mapping[str, Callable[[Result, Path], None]]":
    """Offer writers of a result, for ``jn run --export``."""
    raise NotImplementedError


@_hookspec
def jn_examples() -> Mapping[str, Path]:
    """Offer example case files, each in a folder of its own with the tables it needs."""
    raise NotImplementedError
