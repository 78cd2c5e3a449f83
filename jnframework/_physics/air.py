"""Still air, and a standard atmosphere layered above the ground."""

from functools import cached_property
from typing import Any

import attrs
import numpy as np
from numpy.typing import ArrayLike

from jnframework._parameters.fields import Parameters, parameter
from jnframework._physics.arrays import Array, as_array

GAS_CONSTANT = 287.053  # J/(kg K), dry air
GRAVITY = 9.80665
_TROPOPAUSE = 11_000.0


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
        return np.sqrt(1.4 * GAS_CONSTANT * self.temperature)

    @property
    def impedance(self) -> Array:
        return self.density * self.sound_speed

    @property
    def kinematic_viscosity(self) -> Array:
        """By Sutherland's law [m²/s]."""
        return 1.458e-6 * self.temperature**1.5 / (self.temperature + 110.4) / self.density


@attrs.frozen(kw_only=True)
class Atmosphere(Parameters):
    """Air at the ground, cooling with height up to 11 km at constant relative humidity."""

    temperature: float = parameter("K", "Temperature at the ground.", 298.15, ge=180, le=350)
    pressure: float = parameter("Pa", "Pressure at the ground.", 101325.0, ge=5e3, le=2e5)
    relative_humidity: float = parameter("%", "Relative humidity.", 70.0, ge=0, le=100)
    lapse_rate: float = parameter("K/m", "Cooling with height.", 0.0065, ge=-0.01, le=0.01)

    def _sound_speed_at(self, height: Array) -> Array:
        cooling = self.lapse_rate * np.minimum(height, _TROPOPAUSE)
        return Air(temperature=self.temperature - cooling).sound_speed

    def at(self, height: ArrayLike) -> Air:
        """Return the air at ``height`` [m] above the ground."""
        height = as_array(height)
        lower = np.minimum(height, _TROPOPAUSE)
        temperature = self.temperature - self.lapse_rate * lower
        # The hydrostatic equation needs the integral of dz/T.
        if self.lapse_rate:
            integral = -np.log1p(-self.lapse_rate * lower / self.temperature) / self.lapse_rate
        else:
            integral = lower / self.temperature
        integral = integral + (height - lower) / temperature
        return Air(
            temperature=temperature,
            pressure=self.pressure * np.exp(-GRAVITY / GAS_CONSTANT * integral),
            relative_humidity=self.relative_humidity,
        )
