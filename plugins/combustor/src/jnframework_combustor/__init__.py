"""Combustor noise by SAE ARP876D section 8 and ESDU 05001, and ESDU's file formats."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from jnframework import Imported, Result, Source, hookimpl
from jnframework_combustor._common_file import CommonData, read_common_data, write_common_data
from jnframework_combustor._deck import import_deck
from jnframework_combustor._exchange import export_result, import_common_data
from jnframework_combustor._source import Arp876Combustor
from jnframework_combustor._spectrum import sound_power, static_spectrum

__all__ = [
    "Arp876Combustor",
    "CommonData",
    "read_common_data",
    "sound_power",
    "static_spectrum",
    "write_common_data",
]

JN_API_VERSION = 2


@hookimpl
def jn_sources() -> dict[str, type[Source]]:
    return {"arp876-combustor": Arp876Combustor}


@hookimpl
def jn_importers() -> dict[str, Callable[[Path], list[Imported]]]:
    return {"esdu-05001": import_deck, "esdu-common": import_common_data}


@hookimpl
def jn_exporters() -> dict[str, Callable[[Result, Path], None]]:
    return {
        "esdu-common": export_result,
        "esdu-common-kpa": partial(export_result, pressure_unit="kPa"),
    }


@hookimpl
def jn_commands() -> dict[str, Callable[..., None]]:
    from jnframework_combustor._command import convert_esdu

    return {"convert-esdu": convert_esdu}
