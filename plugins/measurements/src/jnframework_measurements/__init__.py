"""Sound level meters' logs, and predictions set against them."""

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, Any

from jnframework import hookimpl

if TYPE_CHECKING:
    from jnframework_measurements._log import Log, read_log
    from jnframework_measurements._overlay import Overlay, overlay

__all__ = ["Log", "Overlay", "overlay", "read_log"]

JN_API_VERSION = 2


def __getattr__(name: str) -> Any:
    # Every jn command imports this module, and few need the reader's patterns compiled.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(
        import_module(f"{__name__}._{'log' if 'log' in name.lower() else 'overlay'}"), name
    )


@hookimpl
def jn_readers() -> dict[str, Callable[..., Any]]:
    from jnframework_measurements._log import read_if_bands

    return {"meter-log": read_if_bands}


@hookimpl
def jn_commands() -> dict[str, Callable[..., None]]:
    from jnframework_measurements._command import overlay_log

    return {"overlay": overlay_log}
