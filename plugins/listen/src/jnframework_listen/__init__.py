"""A flyover as a calibrated sound file."""

from collections.abc import Callable

from jnframework import hookimpl
from jnframework_listen._audio import Audio
from jnframework_listen._listen import listen

__all__ = ["Audio", "listen"]

JN_API_VERSION = 2


@hookimpl
def jn_commands() -> dict[str, Callable[..., None]]:
    from jnframework_listen._command import listen_to_case

    return {"listen": listen_to_case}
