"""Full power, and the table of states by setting, Mach number and height."""

import math
from functools import lru_cache

import numpy as np

from jnframework import Air, Array, Atmosphere, InputError, Table
from jnframework_turbofan._components import SEA_LEVEL_PRESSURE, SEA_LEVEL_TEMPERATURE
from jnframework_turbofan._design import Sized
from jnframework_turbofan._matching import Running, runs
from jnframework_turbofan._roots import rising_root

_SETTINGS = np.arange(20, 101, 5) / 100
_MACH_NUMBERS = np.array([0, 0.12, 0.24, 0.36, 0.48, 0.6])
_HEIGHTS = np.array([0, 500, 1500, 2750, 4000.0])
# What a deck should still reach if the cycle does not close everywhere.
_FLIGHT_IDLE, _CUTBACK, _CLIMB_MACH = 0.35, 0.6, 0.36

# Take-off thrust at 160 kt over the static rating: about the median of 29 types in ANP 2.3.
_TAKEOFF_MACH, _TAKEOFF_SHARE = 0.242, 0.785
_TRIAL_SPEEDS = np.linspace(0.7, 1.3, 241)
_STANDARD_AIR = Air(temperature=SEA_LEVEL_TEMPERATURE, pressure=SEA_LEVEL_PRESSURE)

_UNITS = {
    "altitude": "m",
    "net_thrust": "N",
    "fan_speed": "rev/s",
    "fan_flow": "kg/s",
    "fan_temperature_rise": "K",
    "core_flow": "kg/s",
    "combustor_pressure": "Pa",
    "combustor_inlet_temperature": "K",
    "combustor_exit_temperature": "K",
    "core_velocity": "m/s",
    "core_temperature": "K",
    "core_area": "m^2",
    "bypass_velocity": "m/s",
    "bypass_temperature": "K",
    "bypass_area": "m^2",
    "fuel_flow": "kg/s",
    "mixed_velocity": "m/s",
    "mixed_temperature": "K",
    "mixed_area": "m^2",
}


@lru_cache(maxsize=256)
def _full_power_speed(engine: Sized, thrust: float) -> float:
    """Return the corrected fan speed of full power, over that of the design point."""
    thrusts = Running(engine, _TRIAL_SPEEDS, _TAKEOFF_MACH, _STANDARD_AIR).state()["net_thrust"]
    closed = np.isfinite(thrusts)
    if not closed.any():
        return math.nan
    wanted = _TAKEOFF_SHARE * thrust
    return float(np.interp(wanted, thrusts[closed], _TRIAL_SPEEDS[closed], math.nan, math.nan))


def _corner_temperature(pressure: Array, flat_rating: float) -> Array:
    """Return the warmest air [K] in which the engine keeps its thrust, at a pressure [Pa]."""
    standard = SEA_LEVEL_TEMPERATURE * (pressure / SEA_LEVEL_PRESSURE) ** 0.190263
    return np.maximum(standard, 216.65) + flat_rating


def _full_power(engine: Sized, thrust: float, flat_rating: float, mach: Array, air: Air) -> Array:
    """Return `_full_power_speed`, lowered on a hot day so that the turbine runs no hotter."""
    speed = _full_power_speed(engine, thrust)
    corner = _corner_temperature(air.pressure, flat_rating)
    if not (hot := air.temperature > corner).any():
        return np.asarray(speed)
    limit = Running(engine, speed, mach, Air(temperature=corner, pressure=air.pressure))
    hottest = limit.combustor_exit()

    def overload(trial: Array) -> Array:
        return -Running(engine, trial, mach, air).spare_capacity(hottest)

    return np.where(hot, rising_root(overload, 0.3 * speed, 1.001 * speed), speed)


@lru_cache(maxsize=64)
def deck(engine: Sized, thrust: float, flat_rating: float, atmosphere: Atmosphere) -> Table:
    height, mach, setting = np.meshgrid(
        _HEIGHTS, _MACH_NUMBERS, _SETTINGS, indexing="ij", sparse=True
    )
    air = atmosphere.at(height)
    speed = setting * _full_power(engine, thrust, flat_rating, mach, air)
    state = Running(engine, speed, mach, air).state()
    usable = _usable_part(state, atmosphere)
    columns = {"altitude": height, "mach": mach, "thrust": setting} | state
    arrays = np.broadcast_arrays(*columns.values())
    headings = (f"{name} [{_UNITS[name]}]" if name in _UNITS else name for name in columns)
    return Table.from_columns({h: a[usable].ravel() for h, a in zip(headings, arrays, strict=True)})


def _usable_part(state: dict[str, Array], atmosphere: Atmosphere) -> tuple[slice, slice, slice]:
    """Return the heights, Mach numbers and settings over which the engine runs.

    An unusual engine fails first at idle and high speed. The deck stays a full grid, so it gives
    up the lowest settings, and the highest Mach numbers if that saves flight idle.
    """
    sound = runs(state)
    sound[..., :-1] &= np.diff(state["net_thrust"]) > 0
    # For each highest Mach number, the lowest setting from which all is well up to full power.
    well = np.logical_and.accumulate(sound.all(axis=0), axis=0)
    lowest = np.logical_not(np.logical_and.accumulate(well[:, ::-1], axis=1)).sum(axis=1)
    for most in (_FLIGHT_IDLE, _CUTBACK):
        allowed = (lowest <= np.searchsorted(_SETTINGS, most)) & (_MACH_NUMBERS >= _CLIMB_MACH)
        if allowed.any():
            fastest = np.flatnonzero(allowed)[-1]
            return slice(None), slice(fastest + 1), slice(lowest[fastest], None)
    raise InputError(
        "the cycle closes at rated thrust, but not from idle to full power at "
        f"{atmosphere.temperature:g} K and {atmosphere.pressure:.0f} Pa. Check it against the "
        "pressure_ratio, the thrust and any fan_diameter or airflow, which must all be one "
        "engine's at one rating.",
        "bypass_ratio",
    )
