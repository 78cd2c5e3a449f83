"""Shock-associated jet noise by SAE ARP876D section 6."""

from jnframework import Source, hookimpl
from jnframework_jet_shock._source import Arp876Shock
from jnframework_jet_shock._spectrum import static_spectrum

__all__ = ["Arp876Shock", "static_spectrum"]

JN_API_VERSION = 1


@hookimpl
def jn_sources() -> dict[str, type[Source]]:
    return {"arp876-shock": Arp876Shock}
