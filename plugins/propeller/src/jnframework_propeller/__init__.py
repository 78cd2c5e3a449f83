"""Propeller tones by Hanson's theory, and broadband noise by Schlegel, King and Mull."""

from jnframework import Source, hookimpl
from jnframework_propeller._source import HansonPropeller
from jnframework_propeller._tones import Strips, tone_pressures

__all__ = ["HansonPropeller", "Strips", "tone_pressures"]

JN_API_VERSION = 3


@hookimpl
def jn_sources() -> dict[str, type[Source]]:
    return {"hanson-propeller": HansonPropeller}
