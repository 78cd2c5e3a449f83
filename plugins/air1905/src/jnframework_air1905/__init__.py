"""Coaxial jet noise by the three methods of SAE AIR1905."""

from collections.abc import Callable

from jnframework import Source, hookimpl
from jnframework_air1905._boeing import Air1905Boeing
from jnframework_air1905._nasa import Air1905Nasa
from jnframework_air1905._rolls_royce import Air1905RollsRoyce
from jnframework_air1905._russell import russell_spectrum

__all__ = ["Air1905Boeing", "Air1905Nasa", "Air1905RollsRoyce", "russell_spectrum"]

JN_API_VERSION = 2


@hookimpl
def jn_sources() -> dict[str, type[Source]]:
    return {
        "air1905-boeing": Air1905Boeing,
        "air1905-nasa": Air1905Nasa,
        "air1905-rolls-royce": Air1905RollsRoyce,
    }


@hookimpl
def jn_commands() -> dict[str, Callable[..., None]]:
    from jnframework_air1905._command import write_empty_tables

    return {"air1905-tables": write_empty_tables}
