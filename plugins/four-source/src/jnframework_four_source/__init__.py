"""Coaxial jet noise by the ISVR four-source model."""

from jnframework import Source, hookimpl
from jnframework_four_source._source import FourSource

__all__ = ["FourSource"]

JN_API_VERSION = 2


@hookimpl
def jn_sources() -> dict[str, type[Source]]:
    return {"four-source": FourSource}
