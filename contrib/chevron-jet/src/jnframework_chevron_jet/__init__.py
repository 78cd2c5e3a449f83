"""ARP876 jet mixing noise with a rig-measured chevron correction."""

from collections.abc import Iterator
from typing import Self

import attrs
import numpy as np

import jnframework as jn

__all__ = ["ChevronJet"]

JN_API_VERSION = 1


@attrs.frozen(kw_only=True)
class ChevronJet(jn.Source):
    """A chevron nozzle: a round jet, quieter at low frequency and louder at high."""

    reference = "SAE ARP876D section 5, with an illustrative correction"
    status = "provisional"
    depends_on_azimuth = False
    depends_on_distance = False
    received_frequencies = True  # as the method it builds on

    jet: jn.Stream = jn.parameter("", "The exhaust stream.")
    benefit: jn.Value = jn.parameter("dB", "At low frequency, dead astern.", 3.0, ge=0, le=10)
    penalty: jn.Value = jn.parameter("dB", "At high frequency, all round.", 1.0, ge=0, le=10)
    crossover: jn.Value = jn.parameter("", "Strouhal number between the two.", 5.0, ge=0.1, le=100)

    @classmethod
    def samples(cls) -> list[Self]:
        return [cls(jet=jn.Stream(velocity=420, total_temperature=650, area=0.5))]

    def emit(self, at: jn.Emission) -> dict[str, jn.Array]:
        jet = self.jet.expand(at.air)
        strouhal = at.frequency * jet.diameter / np.maximum(jet.velocity, 1)
        high = strouhal**2 / (strouhal**2 + self.crossover**2)
        aft = np.sin(np.radians(at.angle) / 2) ** 2
        gain = jn.power_ratio(self.penalty * high - self.benefit * aft * (1 - high))
        return {name: energy * gain for name, energy in jn.radiate(self._round_jet, at).items()}

    def ranges(self, at: jn.Emission) -> Iterator[jn.Range]:
        yield from self._round_jet.ranges(at)
        yield jn.Range("nozzle pressure ratio", self.jet.expand(at.air).pressure_ratio, 1.2, 2.6)

    @property
    def _round_jet(self) -> jn.Source:
        return jn.find_source("arp876-mixing")(jet=self.jet)


@jn.hookimpl
def jn_sources() -> dict[str, type[jn.Source]]:
    return {"chevron-jet": ChevronJet}
