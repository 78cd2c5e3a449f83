"""Fan noise by Heidmann's method and its revisions."""

from jnframework import Source, hookimpl
from jnframework_fan._broadband import broadband_noise
from jnframework_fan._combination import combination_noise
from jnframework_fan._source import HeidmannFan
from jnframework_fan._state import FanState
from jnframework_fan._tones import tone_harmonics

__all__ = ["FanState", "HeidmannFan", "broadband_noise", "combination_noise", "tone_harmonics"]

JN_API_VERSION = 3


@hookimpl
def jn_sources() -> dict[str, type[Source]]:
    return {"heidmann-fan": HeidmannFan}
