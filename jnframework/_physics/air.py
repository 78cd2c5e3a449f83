"""Still air."""

from functools import cached_property
from typing import Any

import attrs
import numpy as np

from jnframework._physics.arrays import Array

GAS_CONSTANT = 287.053  # J/(kg K), dry air
GRAVITY = 9.80665


def sound_speed_at(temperature: Any) -> Array:
    return np.sqrt(1.4 * GAS_CONSTANT * temperature)


@attrs.frozen(kw_only=True, eq=False)
class Air:
    """Static temperature [K], pressure [Pa] and relative humidity [%]: numbers or arrays."""

    temperature: Any = 298.15
    pressure: Any = 101325.0
    relative_humidity: Any = 70.0

    @cached_property
    def density(self) -> Array:
        return self.pressure / (GAS_CONSTANT * self.temperature)

    @cached_property
    def sound_speed(self) -> Array:
        return sound_speed_at(self.temperature)

    @cached_property
    def impedance(self) -> Array:
        return self.density * self.sound_speed

    @cached_property
    def kinematic_viscosity(self) -> Array:
        """By Sutherland's law [m²/s]."""
        return 1.458e-6 * self.temperature**1.5 / (self.temperature + 110.4) / self.density
