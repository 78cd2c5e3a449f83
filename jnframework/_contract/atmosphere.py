"""A standard atmosphere, layered above the ground."""

import attrs
import numpy as np
from numpy.typing import ArrayLike

from jnframework._errors import InputError
from jnframework._parameters.fields import Parameters, parameter
from jnframework._physics.air import GAS_CONSTANT, GRAVITY, Air, sound_speed_at
from jnframework._physics.arrays import Array, as_array

_TROPOPAUSE = 11_000.0


@attrs.frozen(kw_only=True)
class Atmosphere(Parameters):
    """Air at the ground, cooling with height up to 11 km at constant relative humidity."""

    temperature: float = parameter("K", "Temperature at the ground.", 298.15, ge=180, le=350)
    pressure: float = parameter("Pa", "Pressure at the ground.", 101325.0, ge=5e3, le=2e5)
    relative_humidity: float = parameter("%", "Relative humidity.", 70.0, ge=0, le=100)
    lapse_rate: float = parameter("K/m", "Cooling with height.", 0.0065, ge=-0.01, le=0.01)

    elevation: float | None = parameter(
        "m", "In place of pressure: of the airfield above sea level.", None, ge=-500, le=6000
    )

    def check(self) -> None:
        if self.elevation is not None:
            standard = float(Atmosphere(temperature=288.15).at(self.elevation).pressure)
            if self.pressure not in (Atmosphere().pressure, standard):
                raise InputError("give one of elevation and pressure, not both.")
            object.__setattr__(self, "pressure", standard)

    @property
    def _derived_fields(self) -> tuple[str, ...]:
        return () if self.elevation is None else ("pressure",)

    def _sound_speed_at(self, height: Array) -> Array:
        cooling = self.lapse_rate * np.minimum(height, _TROPOPAUSE)
        return sound_speed_at(self.temperature - cooling)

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
