"""Away from the design point: the state in which the fixed turbine and nozzles pass the flow."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jnframework import Air, Array
from jnframework_turbofan import _components as parts
from jnframework_turbofan._components import AIR_HEAT_CAPACITY, HOTTEST, Nozzle, Number
from jnframework_turbofan._design import BOOSTER_RISE, Sized
from jnframework_turbofan._roots import rising_root

_COOLEST = 1.8  # combustor exit over engine inlet temperature


class _Core(NamedTuple):
    airflow: Array
    fuel_air_ratio: Array
    pressure: Array
    compressor_exit: Array
    nozzle: Nozzle


class Running:
    """An engine whose fan turns at ``speed``, its corrected speed over the rated one."""

    def __init__(self, engine: Sized, speed: Number, mach: Number, air: Air) -> None:
        self._engine, self._speed, self._mach, self._air = engine, speed, mach, air
        ram = 1 + 0.2 * np.square(mach)
        self._inlet, self._inlet_pressure = air.temperature * ram, air.pressure * ram**3.5
        self._warmth = self._inlet / parts.SEA_LEVEL_TEMPERATURE
        self._rise = engine.design.fan_temperature_rise * np.power(speed, 2.2) * self._warmth
        self._bypass = Nozzle(
            self._inlet + self._rise,
            self._inlet_pressure * parts.bypass_pressure_ratio(self._inlet, self._rise, speed),
            air.pressure,
            parts.AIR_GAMMA,
        )
        self._bypass_flow = engine.design.bypass_nozzle_area * self._bypass.flux
        self._inlet_enthalpy = parts.enthalpy(self._inlet)
        self._boosted_enthalpy = parts.enthalpy(self._inlet + BOOSTER_RISE * self._rise)

    def spare_capacity(self, combustor_exit: Array) -> Array:
        """Return a measure of what more the core nozzle could pass, which is zero when matched."""
        core = self._core(combustor_exit)
        passed = self._engine.design.core_nozzle_area * core.nozzle.flux
        share = passed / (core.airflow * (1 + core.fuel_air_ratio))
        return share * np.abs(share) - 1

    def combustor_exit(self) -> Array:
        """Return the matched temperature [K], or NaN where there is none."""
        return rising_root(self.spare_capacity, _COOLEST * self._inlet, HOTTEST)

    def state(self) -> dict[str, Array]:
        """Return the deck's columns, with NaN where the cycle does not close."""
        combustor_exit = self.combustor_exit()
        core, bypass = self._core(combustor_exit), self._bypass
        gas_flow, airflow = (
            core.airflow * (1 + core.fuel_air_ratio),
            core.airflow + self._bypass_flow,
        )
        gross = gas_flow * core.nozzle.velocity + self._bypass_flow * bypass.velocity
        columns = {
            "net_thrust": gross - airflow * self._mach * self._air.sound_speed,
            "fan_speed": self._engine.design.fan_speed * self._speed * np.sqrt(self._warmth),
            "fan_flow": airflow,
            "fan_temperature_rise": self._rise,
            "core_flow": core.airflow,
            "combustor_pressure": core.pressure,
            "combustor_inlet_temperature": core.compressor_exit,
            "combustor_exit_temperature": combustor_exit,
            "core_velocity": core.nozzle.velocity,
            "core_temperature": core.nozzle.temperature,
            "core_area": core.nozzle.jet_area(gas_flow),
            "bypass_velocity": bypass.velocity,
            "bypass_temperature": bypass.temperature,
            "bypass_area": bypass.jet_area(self._bypass_flow),
            "fuel_flow": core.airflow * core.fuel_air_ratio,
        } | parts.fully_mixed((core.nozzle, gas_flow), (bypass, self._bypass_flow))
        return dict(zip(columns, np.broadcast_arrays(*columns.values()), strict=True))

    def _core(self, combustor_exit: Array) -> _Core:
        compressed = self._boosted_enthalpy + self._engine.spool_work * parts.enthalpy(
            combustor_exit
        )
        compressor_exit = parts.temperature_at(compressed)
        pressure = self._inlet_pressure * parts.compressor_pressure_ratio(
            self._inlet, compressor_exit, self._speed
        )
        turbine_pressure = parts.burner_exit_pressure(pressure)
        fuel = parts.fuel_air_ratio(compressor_exit, combustor_exit)
        gas_flow = self._engine.turbine_capacity * turbine_pressure / np.sqrt(combustor_exit)
        airflow = gas_flow / (1 + fuel)
        power = airflow * (compressed - self._inlet_enthalpy)
        power = power + self._bypass_flow * AIR_HEAT_CAPACITY * self._rise
        outlet, ratio = parts.turbines(combustor_exit, power / gas_flow, self._speed)
        nozzle = Nozzle(outlet, ratio * turbine_pressure, self._air.pressure, parts.CORE_GAMMA)
        return _Core(airflow, fuel, pressure, compressor_exit, nozzle)


def runs(state: dict[str, Array]) -> NDArray[np.bool_]:
    """Mark the points of a `Running.state` at which the cycle closes and the engine burns fuel."""
    return (state["fuel_flow"] > 0) & (state["bypass_velocity"] > 0)
