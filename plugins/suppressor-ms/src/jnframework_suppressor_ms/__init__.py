"""Suppressor nozzle noise by GE's M*S correlation."""

from collections.abc import Callable
from pathlib import Path

from jnframework import Imported, Metric, Parameters, Source, Step, hookimpl
from jnframework_suppressor_ms._ejector import Ejector
from jnframework_suppressor_ms._importer import import_deck
from jnframework_suppressor_ms._liner import Liner
from jnframework_suppressor_ms._nozzle import Chutes, Tubes
from jnframework_suppressor_ms._propagation import Air923, GeAbsorption
from jnframework_suppressor_ms._round_jet import shock_spectrum
from jnframework_suppressor_ms._source import GeMs
from jnframework_suppressor_ms._suppression import Suppression, suppression
from jnframework_suppressor_ms._tones import Pnlt1969
from jnframework_suppressor_ms._totals import GeTotals, StaticFlyover, ge_totals

__all__ = [
    "Air923",
    "Chutes",
    "Ejector",
    "GeAbsorption",
    "GeMs",
    "GeTotals",
    "Liner",
    "Pnlt1969",
    "StaticFlyover",
    "Suppression",
    "Tubes",
    "ge_totals",
    "shock_spectrum",
    "suppression",
]

JN_API_VERSION = 2


@hookimpl
def jn_sources() -> dict[str, type[Source]]:
    return {"ge-ms": GeMs}


@hookimpl
def jn_propagation() -> dict[str, type[Step]]:
    return {"ge-absorption": GeAbsorption, "air923": Air923}


@hookimpl
def jn_metrics() -> dict[str, type[Metric]]:
    return {"pnlt-1969": Pnlt1969}


@hookimpl
def jn_sections() -> dict[str, type[Parameters]]:
    return {"static_flyover": StaticFlyover}


@hookimpl
def jn_importers() -> dict[str, Callable[[Path], list[Imported]]]:
    return {"ge-ms": import_deck}


@hookimpl
def jn_commands() -> dict[str, Callable[..., None]]:
    from jnframework_suppressor_ms import _commands

    return {"suppression": _commands.show_suppression, "ge-totals": _commands.show_ge_totals}
