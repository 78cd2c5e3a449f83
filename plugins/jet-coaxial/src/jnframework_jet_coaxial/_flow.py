"""The two streams, the jet they mix into, and what the three components share (Eq. 17 to 21)."""

from functools import cached_property

import attrs
import numpy as np
from numpy.typing import NDArray

from jnframework import GAS_CONSTANT, Air, Array, Jet

_SPECIFIC_HEAT = 3.5 * GAS_CONSTANT
_LEAST_SHEAR = 0.3  # m/s


@attrs.frozen(eq=False)
class Flow:
    """A coaxial jet in an ambient stream. Nothing here depends on angle or frequency."""

    primary: Jet
    secondary: Jet
    air: Air
    airspeed: Array

    def at_rest_unless(self, flying: NDArray[np.bool_]) -> "Flow":
        """Return this with no airspeed elsewhere, so that a silent component stays finite."""
        if flying.all():
            return self
        return attrs.evolve(self, airspeed=np.where(flying, self.airspeed, 0.0))

    @cached_property
    def bypass_ratio(self) -> Array:
        return self.secondary.mass_flow / self.primary.mass_flow

    @cached_property
    def area_ratio(self) -> Array:
        return self.secondary.area / self.primary.area

    @cached_property
    def mixed(self) -> Jet:
        core, fan, bypass = self.primary, self.secondary, self.bypass_ratio
        velocity = (core.velocity + bypass * fan.velocity) / (1 + bypass)
        total = (core.total_temperature + bypass * fan.total_temperature) / (1 + bypass)
        static = total - velocity**2 / (2 * _SPECIFIC_HEAT)
        density = self.air.pressure / (GAS_CONSTANT * static)
        return Jet(
            velocity=velocity,
            total_temperature=total,
            static_temperature=static,
            density=density,
            area=core.mass_flow * (1 + bypass) / (density * velocity),
            gamma=np.asarray(1.4),
        )

    @cached_property
    def primary_shear(self) -> Array:
        """DVPS [m/s]: the primary velocity against an area-weighted mean of what surrounds it."""
        around = (self.secondary.velocity * self.area_ratio + self.airspeed) / (1 + self.area_ratio)
        return np.maximum(np.abs(self.primary.velocity - around), _LEAST_SHEAR)

    @cached_property
    def area_term(self) -> Array:
        return 0.6 - np.log10(1 + self.area_ratio)

    def acoustic_mach(self, jet: Jet) -> Array:
        return jet.velocity / self.air.sound_speed

    def strouhal(self, jet: Jet, frequency: Array) -> Array:
        """Of the secondary or the mixed jet; both take the mixed jet's diameter."""
        return frequency * (self.mixed.diameter / (jet.velocity - self.airspeed))
