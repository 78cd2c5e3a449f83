"""Airframe noise by Fink's component method."""

from collections.abc import Callable
from pathlib import Path

from jnframework import Imported, Source, hookimpl
from jnframework_airframe._edges import edge_noise, slat_noise
from jnframework_airframe._flaps import flap_noise
from jnframework_airframe._gear import gear_noise
from jnframework_airframe._importer import import_deck
from jnframework_airframe._parts import Flap, Gear, Tail, Wing
from jnframework_airframe._source import FinkAirframe

__all__ = [
    "FinkAirframe",
    "Flap",
    "Gear",
    "Tail",
    "Wing",
    "edge_noise",
    "flap_noise",
    "gear_noise",
    "slat_noise",
]

JN_API_VERSION = 2


@hookimpl
def jn_sources() -> dict[str, type[Source]]:
    return {"fink-airframe": FinkAirframe}


@hookimpl
def jn_importers() -> dict[str, Callable[[Path], list[Imported]]]:
    return {"fink": import_deck}
