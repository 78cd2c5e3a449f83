"""Anchoring: ARP876D gives the round jet, and the plume only a nozzle's difference from it.

This is our addition, and no part of GE's theory.
"""

from typing import Self

import attrs
import numpy as np

from jnframework import Air, Array, Emission, Jet, Stream
from jnframework_jet_mixing import Arp876Mixing
from jnframework_suppressor_mgb._jets import SLOWEST, fastest_of, fully_mixed, plume_noise
from jnframework_suppressor_mgb._mixing import Model
from jnframework_suppressor_mgb._nozzle import Nozzle

HIGHEST_STROUHAL = 100.0
"""The plume starts a little behind the lip, so it makes too little noise above this."""
SLOWEST_IN_AIRSPEEDS = 2.0


@attrs.frozen(eq=False)
class Anchor:
    """The round jet that a nozzle is set against, by ARP876D and by the revised model."""

    standard: Arp876Mixing
    model: Model

    @classmethod
    def of(cls, model: Model, jets: list[Jet], at: Emission) -> Self:
        jet = jets[0] if len(jets) == 1 else fully_mixed(jets, at.air)
        # Mixing can bring two streams to the aircraft's speed, where a round jet falls silent
        # though the faster stream is still heard.
        least = np.minimum(fastest_of(jets), SLOWEST_IN_AIRSPEEDS * at.airspeed)
        stream = Stream(
            velocity=np.maximum(jet.velocity, least),
            total_temperature=jet.total_temperature,
            area=jet.area,
            density=jet.density,
            gamma=jet.gamma,
        )
        # On the same grid, a round jet's difference from itself is exactly nothing.
        resolution = model.resolution if model.nozzle == Nozzle() else 1.0
        conical = attrs.evolve(
            model, nozzle=Nozzle(), resolution=resolution, convection=True, shielding=True
        )
        return cls(Arp876Mixing(jet=stream), conical)

    def mixing(self, at: Emission) -> Array:
        """Return the round jet's mean-square pressure [Pa²] at 1 m, by ARP876D."""
        return self.standard.emit(at)["mixing"]

    def highest_frequency(self, at: Emission) -> Array:
        """Return the frequency [Hz] above which the difference is held.

        Both plumes fall silent there, and their ratio can pass 100 dB.
        """
        jet = self._jet(at.air)
        shear = np.maximum(jet.velocity - at.airspeed, SLOWEST * at.air.sound_speed)
        return HIGHEST_STROUHAL * shear / jet.diameter

    def correction(self, at: Emission) -> tuple[Array, Array]:
        """Return the frequencies [Hz] at which to take a plume's noise, and the factor on it."""
        frequency, highest = at.frequency, self.highest_frequency(at)
        if np.any(frequency > highest):
            frequency = np.minimum(frequency, highest)
        revised = plume_noise(self.model, [self._jet(at.air)], at, frequency)
        return frequency, self.mixing(at) / revised

    def _jet(self, air: Air) -> Jet:
        return self.standard.jet.expand(air)
