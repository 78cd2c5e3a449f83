"""Write the example airliner's engine deck.

The engine is an invented two-nozzle turbofan of ideal gases. Fan and compressor pressure ratios
follow the corrected fan speed. The nozzles and the choked turbine inlet keep their design areas,
and the combustor's exit temperature is the one at which the turbines drive fan and compressors
while the core nozzle passes the turbines' flow. Mass and energy therefore balance in every row.

Run it as:  python plugins/examples/tools/make_airliner.py
"""

import math
from itertools import product
from pathlib import Path

import attrs
from scipy.optimize import brentq

from jnframework import GAS_CONSTANT, Air, Atmosphere, write_table

FOLDER = Path(__file__).resolve().parents[1] / "src/jnframework_examples/cases/airliner"

# The design point: full power, standing still on the reference day.
FAN_RATIO, OVERALL_RATIO, TURBINE_ENTRY = 1.6, 30.0, 1510.0
CORE_FLOW, BYPASS_FLOW, FAN_SPEED = 60.0, 340.0, 78.0
EFFICIENCY = 0.9  # polytropic, of every compressor and turbine
COLD, HOT = 1.4, 4 / 3  # ratios of specific heats
FUEL_HEAT = 43e6  # J/kg

SETTINGS = (0.3, 0.4, 0.5, 0.55, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 1.0)
MACH_NUMBERS = (0.0, 0.2, 0.3, 0.4, 0.5)
ALTITUDES = (0.0, 1500.0, 3000.0, 4000.0)


@attrs.frozen
class Gas:
    """A total state."""

    temperature: float
    pressure: float
    gamma: float

    @property
    def specific_heat(self) -> float:
        return self.gamma / (self.gamma - 1) * GAS_CONSTANT

    def compressed(self, ratio: float) -> "Gas":
        heating = ratio ** ((self.gamma - 1) / (self.gamma * EFFICIENCY))
        return Gas(self.temperature * heating, self.pressure * ratio, self.gamma)

    def after_giving(self, work: float) -> "Gas":
        cooling = max(1 - work / (self.specific_heat * self.temperature), 0.01)
        ratio = cooling ** (self.gamma / ((self.gamma - 1) * EFFICIENCY))
        return Gas(self.temperature * cooling, self.pressure * ratio, self.gamma)

    def expanded(self, pressure: float) -> tuple[float, float]:
        """Return the velocity and the mass flow per unit area at a static pressure."""
        static = self.temperature * min(pressure / self.pressure, 1) ** (1 - 1 / self.gamma)
        velocity = math.sqrt(2 * self.specific_heat * (self.temperature - static))
        return velocity, pressure / (GAS_CONSTANT * static) * velocity

    def throat_flux(self, ambient: float) -> float:
        critical = self.pressure * (2 / (self.gamma + 1)) ** (self.gamma / (self.gamma - 1))
        return self.expanded(max(ambient, critical))[1]


@attrs.frozen
class Cycle:
    air: Air
    mach: float
    setting: float

    def compression(self) -> tuple[Gas, Gas, Gas]:
        """Return the gas at the inlet, behind the fan and behind the compressors."""
        ram = 1 + 0.2 * self.mach**2
        inlet = Gas(float(self.air.temperature) * ram, float(self.air.pressure) * ram**3.5, COLD)

        def stage(design_ratio: float, power: float) -> Gas:
            exponent = (COLD - 1) / (COLD * EFFICIENCY)
            heating = 1 + (design_ratio**exponent - 1) * self.setting**power
            return inlet.compressed(heating ** (1 / exponent))

        return inlet, stage(FAN_RATIO, 2.1), stage(OVERALL_RATIO, 0.75)

    def expansion(self, entry: float, bypass_ratio: float) -> tuple[Gas, Gas, float]:
        """Return the gas before and behind the turbines, and its mass over the core air's."""
        inlet, fan, compressor = self.compression()
        hot = Gas(entry, 0.96 * compressor.pressure, HOT)
        mass = 1 + hot.specific_heat * (entry - compressor.temperature) / FUEL_HEAT
        heating = compressor.temperature - inlet.temperature
        heating += bypass_ratio * (fan.temperature - inlet.temperature)
        return hot, hot.after_giving(inlet.specific_heat * heating / mass), mass


def design_areas() -> tuple[float, float, float]:
    """Return the throat areas of the turbine, the core nozzle and the bypass nozzle."""
    cycle = Cycle(air := Air(), 0.0, 1.0)
    hot, exhaust, mass = cycle.expansion(TURBINE_ENTRY, BYPASS_FLOW / CORE_FLOW)
    return (
        CORE_FLOW * mass / hot.throat_flux(0),
        CORE_FLOW * mass / exhaust.throat_flux(air.pressure),
        BYPASS_FLOW / cycle.compression()[1].throat_flux(air.pressure),
    )


def operating_point(altitude: float, mach: float, setting: float) -> dict[str, float]:
    turbine_area, core_area, bypass_area = design_areas()
    cycle = Cycle(air := Atmosphere().at(altitude), mach, setting)
    ambient, (inlet, fan, compressor) = float(air.pressure), cycle.compression()
    bypass = bypass_area * fan.throat_flux(ambient)

    def core_at(entry: float) -> tuple[Gas, float, float]:
        hot, _, mass = cycle.expansion(entry, 0.0)
        gas = turbine_area * hot.throat_flux(0)
        return cycle.expansion(entry, bypass * mass / gas)[1], gas, gas / mass

    def surplus(entry: float) -> float:
        exhaust, gas, _ = core_at(entry)
        return core_area * exhaust.throat_flux(ambient) - gas

    entry = brentq(surplus, compressor.temperature, 2200)
    exhaust, gas, core = core_at(entry)
    core_velocity, core_flux = exhaust.expanded(ambient)
    bypass_velocity, bypass_flux = fan.expanded(ambient)
    ram_drag = (core + bypass) * mach * float(air.sound_speed)
    return {
        "altitude": altitude,
        "mach": mach,
        "thrust": setting,
        "net_thrust": gas * core_velocity + bypass * bypass_velocity - ram_drag,
        "fan_speed": FAN_SPEED * setting * math.sqrt(inlet.temperature / Air().temperature),
        "fan_flow": core + bypass,
        "fan_temperature_rise": fan.temperature - inlet.temperature,
        "core_flow": core,
        "combustor_pressure": compressor.pressure,
        "combustor_inlet_temperature": compressor.temperature,
        "combustor_exit_temperature": entry,
        "core_velocity": core_velocity,
        "core_temperature": exhaust.temperature,
        "core_area": gas / core_flux,
        "bypass_velocity": bypass_velocity,
        "bypass_temperature": fan.temperature,
        "bypass_area": bypass / bypass_flux,
    }


if __name__ == "__main__":
    rows = [operating_point(*at) for at in product(ALTITUDES, MACH_NUMBERS, SETTINGS)]
    rounded = [[float(f"{value:.6g}") for value in row.values()] for row in rows]
    write_table(FOLDER / "deck.csv", list(rows[0]), rounded)
