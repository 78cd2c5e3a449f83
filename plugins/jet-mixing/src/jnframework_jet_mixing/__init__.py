"""Single-stream jet mixing noise by SAE ARP876D section 5."""

from jnframework import Source, hookimpl
from jnframework_jet_mixing._flight import flight_factor, flight_frequency, is_outrun, outrun_notes
from jnframework_jet_mixing._source import Arp876Mixing
from jnframework_jet_mixing._static import static_spectrum
from jnframework_jet_mixing._static_source import StaticJetSource

__all__ = [
    "Arp876Mixing",
    "StaticJetSource",
    "flight_factor",
    "flight_frequency",
    "is_outrun",
    "outrun_notes",
    "static_spectrum",
]

JN_API_VERSION = 2


@hookimpl
def jn_sources() -> dict[str, type[Source]]:
    return {"arp876-mixing": Arp876Mixing}
