"""The design point: rated thrust, at rest, at sea level on a standard day."""

import math
from functools import partial
from typing import NamedTuple

import attrs
import numpy as np

from jnframework import Array
from jnframework_turbofan import _components as parts
from jnframework_turbofan._components import AIR_HEAT_CAPACITY, HOTTEST, Nozzle, Number
from jnframework_turbofan._components import SEA_LEVEL_PRESSURE as _P0
from jnframework_turbofan._components import SEA_LEVEL_TEMPERATURE as _T0
from jnframework_turbofan._roots import rising_root

FAN_PRESSURE_RATIOS = (1.1, 2.7)
ANNULUS_SHARE = 0.91
BOOSTER_RISE = 2.3
"""Temperature rise of the core air on the fan's shaft, over that of the bypass air."""
_FAN_LOADING = 0.29  # work over the square of tip speed
_TRIALS = 65


@attrs.frozen(kw_only=True)
class Design:
    """An engine at its rated thrust, at rest, at sea level on a standard day."""

    fan_diameter: float
    """At the rotor's tip [m]."""
    fan_area: float
    """Of the annulus [m²]."""
    design_tip_mach: float
    """Relative to the rotor's tip."""
    fan_speed: float
    """[rev/s]"""
    airflow: float
    """Through core and bypass together [kg/s]."""
    fan_pressure_ratio: float
    fan_temperature_rise: float
    """[K]"""
    combustor_exit_temperature: float
    """[K]"""
    turbine_temperature_drop: float
    """Over all turbines [K]."""
    core_nozzle_area: float
    """At the throat [m²]."""
    bypass_nozzle_area: float
    """At the throat [m²]."""
    fuel_flow: float
    """[kg/s]"""


class Sized(NamedTuple):
    """A design, and what stays fixed in its core away from the design point."""

    design: Design
    turbine_capacity: float  # gas flow x sqrt(temperature) / pressure at the turbine's inlet
    spool_work: float  # the high-pressure compressor's work over the enthalpy there


class _Streams(NamedTuple):
    fuel_air_ratio: Array
    core: Nozzle
    bypass: Nozzle


@attrs.define
class Cycle:
    """The design cycle for each kilogram of air, which does not depend on the engine's size."""

    bypass_ratio: float
    pressure_ratio: float
    mixed: bool
    compressor_exit: float = attrs.field(init=False)

    def __attrs_post_init__(self) -> None:
        def excess(outlet: Array) -> Array:
            return np.log(parts.compressor_pressure_ratio(_T0, outlet, 1.0) / self.pressure_ratio)

        self.compressor_exit = float(rising_root(excess, _T0, 1500.0))

    def specific_thrust(self, fan_pressure_ratio: Number) -> Array:
        """Return thrust over airflow [m/s], or NaN where no core can drive such a fan."""
        rise = parts.rated_fan_rise(fan_pressure_ratio)
        fuel, core, bypass = self._streams(rise, self._combustor_exit(rise))
        momentum = (1 + fuel) * core.velocity + self.bypass_ratio * bypass.velocity
        return momentum / (1 + self.bypass_ratio)

    def fan_pressure_ratio(self, specific_thrust: float) -> float:
        """Return the one that gives this thrust over airflow [m/s].

        It is minus infinity if every cycle that closes gives more, and infinity if none gives
        as much.
        """
        # Arrays cost no more than numbers, so two fine grids are quicker than nested searches.
        low, high = FAN_PRESSURE_RATIOS
        for _ in range(2):
            trials = np.linspace(low, high, _TRIALS)
            thrusts = self.specific_thrust(trials)
            enough = np.flatnonzero(thrusts >= specific_thrust)
            if not enough.size:
                return math.inf
            if (first := enough[0]) == 0:
                return -math.inf
            low, high = trials[first - 1], trials[first]
        if np.isnan(thrusts[first - 1]):
            return -math.inf
        return float(np.interp(specific_thrust, thrusts[first - 1 : first + 1], [low, high]))

    def fan_driven_at(self, combustor_exit: float) -> float:
        """Return the fan pressure ratio that a core this hot [K] drives, or NaN if none."""

        def shortfall(ratio: Array) -> Array:
            return -self._core_excess(parts.rated_fan_rise(ratio), np.asarray(combustor_exit))

        return float(rising_root(shortfall, *FAN_PRESSURE_RATIOS))

    def sized(self, fan_pressure_ratio: float, airflow: float, fan_diameter: float) -> Sized:
        rise = parts.rated_fan_rise(fan_pressure_ratio)
        hottest = self._combustor_exit(rise)
        fuel, core, bypass = self._streams(rise, hottest)
        core_flow = airflow / (1 + self.bypass_ratio)
        gas_flow = core_flow * (1 + fuel)
        annulus = ANNULUS_SHARE * math.pi / 4 * fan_diameter**2
        tip_speed = math.sqrt(AIR_HEAT_CAPACITY * rise / _FAN_LOADING)
        design = Design(
            fan_diameter=fan_diameter,
            fan_area=annulus,
            design_tip_mach=1.05 * math.hypot(tip_speed, airflow / (1.225 * annulus)) / 340.3,
            fan_speed=tip_speed / (math.pi * fan_diameter),
            airflow=airflow,
            fan_pressure_ratio=fan_pressure_ratio,
            fan_temperature_rise=float(rise),
            combustor_exit_temperature=float(hottest),
            turbine_temperature_drop=float(hottest - core.temperature),
            core_nozzle_area=float(gas_flow / core.flux),
            bypass_nozzle_area=float((airflow - core_flow) / bypass.flux),
            fuel_flow=float(core_flow * fuel),
        )
        spool = parts.enthalpy(self.compressor_exit) - parts.enthalpy(_T0 + BOOSTER_RISE * rise)
        return Sized(
            design,
            turbine_capacity=float(gas_flow * np.sqrt(hottest) / self._turbine_inlet_pressure),
            spool_work=float(spool / parts.enthalpy(hottest)),
        )

    @property
    def _turbine_inlet_pressure(self) -> Array:
        return parts.burner_exit_pressure(self.pressure_ratio * _P0)

    def _streams(self, rise: Array, combustor_exit: Array) -> _Streams:
        fuel = parts.fuel_air_ratio(self.compressor_exit, combustor_exit)
        work = parts.enthalpy(self.compressor_exit) - parts.enthalpy(_T0)
        work = work + self.bypass_ratio * AIR_HEAT_CAPACITY * rise
        outlet, ratio = parts.turbines(combustor_exit, work / (1 + fuel), 1.0)
        bypass_pressure = _P0 * parts.bypass_pressure_ratio(_T0, rise, 1.0)
        return _Streams(
            fuel,
            Nozzle(outlet, ratio * self._turbine_inlet_pressure, _P0, parts.CORE_GAMMA),
            Nozzle(_T0 + rise, bypass_pressure, _P0, parts.AIR_GAMMA),
        )

    def _core_excess(self, rise: Array, combustor_exit: Array) -> Array:
        """Return a measure of the core's exhaust, which is zero when it suits the bypass stream."""
        _, core, bypass = self._streams(rise, combustor_exit)
        if self.mixed:
            return np.log(np.divide(core.pressure, bypass.pressure))
        velocity, ratio = core.velocity, min(0.62 + 0.012 * self.bypass_ratio, 0.8)
        return velocity * np.abs(velocity) - (bypass.velocity / ratio) ** 2

    def _combustor_exit(self, rise: Array) -> Array:
        return rising_root(partial(self._core_excess, rise), self.compressor_exit + 100, HOTTEST)
