"""Sound level meters' logs, and predictions set against them."""

from collections.abc import Callable
from typing import Any

from jnframework import hookimpl
from jnframework_measurements._log import Log, read_if_bands, read_log
from jnframework_measurements._overlay import Overlay, overlay

__all__ = ["Log", "Overlay", "overlay", "read_log"]

JN_API_VERSION = 2


@hookimpl
def jn_readers() -> dict[str, Callable[..., Any]]:
    return {"meter-log": read_if_bands}


@hookimpl
def jn_commands() -> dict[str, Callable[..., None]]:
    from jnframework_measurements._command import overlay_log

    return {"overlay": overlay_log}
