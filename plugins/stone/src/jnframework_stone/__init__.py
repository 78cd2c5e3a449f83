"""Jet mixing and plug noise by Stone's 2009 method."""

from jnframework import Source, hookimpl
from jnframework_stone._source import StoneJet

__all__ = ["StoneJet"]

JN_API_VERSION = 2


@hookimpl
def jn_sources() -> dict[str, type[Source]]:
    return {"stone": StoneJet}
