"""The single jet that has the mass flow, thrust and enthalpy of two streams."""

import attrs
import numpy as np
from numpy.typing import NDArray

from jnframework import GAS_CONSTANT, Air, Array, Jet

CREEPING = 1e-6  # m/s; keeps ratios and logarithms finite for a stream that is shut off


@attrs.frozen(eq=False)
class StreamPair:
    """Two fully expanded streams, and what the methods derive from them."""

    primary: Jet
    secondary: Jet

    @property
    def velocity_ratio(self) -> Array:
        return _moving(self.secondary) / _moving(self.primary)

    @property
    def temperature_ratio(self) -> Array:
        return self.secondary.total_temperature / self.primary.total_temperature

    @property
    def area_ratio(self) -> Array:
        return self.secondary.area / self.primary.area

    @property
    def running(self) -> NDArray[np.bool_]:
        return self.primary.velocity + self.secondary.velocity > 0

    def mixed(self, air: Air, *, by_enthalpy: bool = False) -> Jet:
        """Return the two as one jet. Its temperature is their mean by mass, or by heat capacity."""
        streams = (self.primary, self.secondary)
        flows = [jet.density * jet.area * _moving(jet) for jet in streams]
        heats = [m * jet.gamma / (jet.gamma - 1) for m, jet in zip(flows, streams, strict=True)]
        velocity = _mean([_moving(jet) for jet in streams], flows)
        total = _mean([jet.total_temperature for jet in streams], heats if by_enthalpy else flows)
        capacity = (heats[0] + heats[1]) / (flows[0] + flows[1])  # cp / R
        # Only unlike gases near their limiting speed can bring the static temperature this low.
        static = np.maximum(total - velocity**2 / (2 * capacity * GAS_CONSTANT), 0.05 * total)
        density = air.pressure / (GAS_CONSTANT * static)
        return Jet(
            velocity=velocity,
            total_temperature=total,
            static_temperature=static,
            density=density,
            area=sum(flows) / (density * velocity),
            gamma=capacity / (capacity - 1),
        )


def _moving(jet: Jet) -> Array:
    return np.maximum(jet.velocity, CREEPING)


def _mean(values: list[Array], weights: list[Array]) -> Array:
    return (values[0] * weights[0] + values[1] * weights[1]) / (weights[0] + weights[1])
