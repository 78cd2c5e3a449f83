"""Subsonic coaxial jet noise by SAE ARP876D section 7."""

from jnframework import Source, hookimpl
from jnframework_jet_coaxial._effects import Wing
from jnframework_jet_coaxial._source import CoaxialJet

__all__ = ["CoaxialJet", "Wing"]

JN_API_VERSION = 2


@hookimpl
def jn_sources() -> dict[str, type[Source]]:
    return {"arp876-coaxial": CoaxialJet}
