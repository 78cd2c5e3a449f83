"""The gas, and what each component does to it. Temperatures and pressures are totals."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from jnframework import GAS_CONSTANT, Array

SEA_LEVEL_TEMPERATURE, SEA_LEVEL_PRESSURE = 288.15, 101325.0
AIR_GAMMA, CORE_GAMMA = 1.4, 1.333
AIR_HEAT_CAPACITY = 3.5 * GAS_CONSTANT
HOTTEST = 3000.0
"""The highest combustor exit temperature [K] that is tried."""

_FAN_EFFICIENCY, _COMPRESSOR_EFFICIENCY = 0.91, 0.90  # polytropic
_TURBINE_EFFICIENCY = 0.87  # low, to allow for cooling air
_BURNER_RECOVERY, _DUCT_LOSS, _VELOCITY_COEFFICIENT = 0.95, 0.02, 0.985
_HEATING_VALUE = 43.1e6  # J/kg
_BURNT = 1.03  # heat capacity of burnt gas over that of air
_CP_AT_ZERO, _CP_SLOPE = 950.0, 0.19  # in the core, cp is linear in temperature

Number = Array | float


def enthalpy(temperature: Number) -> Array:
    return np.multiply(temperature, _CP_AT_ZERO + _CP_SLOPE / 2 * temperature)


def temperature_at(enthalpy: Number) -> Array:
    return (np.sqrt(_CP_AT_ZERO**2 + 2 * _CP_SLOPE * enthalpy) - _CP_AT_ZERO) / _CP_SLOPE


def _isentropic_log_ratio(start: Number, end: Number) -> Array:
    """Return the logarithm of the pressure ratio that goes with a change of temperature."""
    return (_CP_AT_ZERO * np.log(end / start) + _CP_SLOPE * (end - start)) / GAS_CONSTANT


def _efficiency_share(speed: Number) -> Array:
    """Return the share of its rated efficiency that a machine keeps at a share of fan speed."""
    return 1 - 0.12 * np.maximum(1 - speed, 0) ** 2


def bypass_pressure_ratio(inlet: Number, rise: Number, speed: Number) -> Array:
    """Return the ratio over the fan and its duct."""
    exponent = 3.5 * _FAN_EFFICIENCY * _efficiency_share(speed)
    return (1 + rise / inlet) ** exponent * (1 - _DUCT_LOSS * speed**2)


def rated_fan_rise(fan_pressure_ratio: Number) -> Array:
    """Return the fan's temperature rise [K] at the design point."""
    return SEA_LEVEL_TEMPERATURE * (np.power(fan_pressure_ratio, 1 / (3.5 * _FAN_EFFICIENCY)) - 1)


def compressor_pressure_ratio(inlet: Number, outlet: Number, speed: Number) -> Array:
    efficiency = _COMPRESSOR_EFFICIENCY * _efficiency_share(speed)
    return np.exp(efficiency * _isentropic_log_ratio(inlet, outlet))


def burner_exit_pressure(inlet_pressure: Number) -> Array:
    return np.multiply(_BURNER_RECOVERY, inlet_pressure)


def fuel_air_ratio(inlet: Number, outlet: Number) -> Array:
    datum = enthalpy(SEA_LEVEL_TEMPERATURE)
    burnt = _BURNT * (enthalpy(outlet) - datum)
    return (burnt - (enthalpy(inlet) - datum)) / (_HEATING_VALUE - burnt)


def turbines(inlet: Number, work: Number, speed: Number) -> tuple[Array, Array]:
    """Return the exit temperature, and exit over inlet pressure, for ``work`` [J/kg of gas]."""
    # A trial point may ask for more work than the gas holds; it must fail without a NaN.
    outlet = temperature_at(np.maximum(enthalpy(inlet) - work / _BURNT, 1e4))
    efficiency = _TURBINE_EFFICIENCY * _efficiency_share(speed)
    return outlet, np.exp(_BURNT / efficiency * _isentropic_log_ratio(inlet, outlet))


class Nozzle(NamedTuple):
    """A fixed convergent nozzle, which may choke."""

    temperature: Number
    pressure: Number
    ambient_pressure: Number
    gamma: float

    @property
    def _expansion(self) -> Array:
        """Total over static temperature in the fully expanded jet."""
        return np.power(self.pressure / self.ambient_pressure, 1 - 1 / self.gamma)

    @property
    def _heat_capacity(self) -> float:
        return GAS_CONSTANT * self.gamma / (self.gamma - 1)

    @property
    def flux(self) -> Array:
        """Mass flow through each square metre of throat; negative if it would run backwards."""
        expansion, critical = self._expansion, (self.gamma + 1) / 2
        throat = np.minimum(expansion, critical)
        pressure = self.ambient_pressure * (expansion / throat) ** (1 / (1 - 1 / self.gamma))
        squared = 2 * self._heat_capacity / self.temperature * throat * (throat - 1)
        return pressure / GAS_CONSTANT * _signed_root(squared)

    @property
    def velocity(self) -> Array:
        """Of the fully expanded jet; negative if it would run backwards."""
        squared = 2 * self._heat_capacity * self.temperature * (1 - 1 / self._expansion)
        return _VELOCITY_COEFFICIENT * _signed_root(squared)

    def jet_area(self, mass_flow: Number) -> Array:
        """Return the area of the fully expanded jet."""
        velocity = self.velocity
        static = self.temperature - velocity**2 / (2 * self._heat_capacity)
        return mass_flow * GAS_CONSTANT * static / (self.ambient_pressure * velocity)


def fully_mixed(*jets: tuple[Nozzle, Array]) -> dict[str, Array]:
    """Return the one jet of air with the mass flow, momentum and heat of these nozzles' flows."""
    flow = sum(mass_flow for _, mass_flow in jets)
    velocity = sum(mass_flow * nozzle.velocity for nozzle, mass_flow in jets) / flow
    capacities = [mass_flow * nozzle._heat_capacity for nozzle, mass_flow in jets]
    heat = sum(c * nozzle.temperature for c, (nozzle, _) in zip(capacities, jets, strict=True))
    temperature = np.divide(heat, sum(capacities))
    static = temperature - velocity**2 / (2 * AIR_HEAT_CAPACITY)
    return {
        "mixed_velocity": np.asarray(velocity),
        "mixed_temperature": temperature,
        "mixed_area": flow * GAS_CONSTANT * static / (jets[0][0].ambient_pressure * velocity),
    }


def _signed_root(value: ArrayLike) -> Array:
    return np.copysign(np.sqrt(np.abs(value)), value)
