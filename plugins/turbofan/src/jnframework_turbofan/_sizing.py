"""From a brochure's numbers to a sized engine, or to the key that is at fault."""

import math
from functools import lru_cache

from jnframework import InputError
from jnframework_turbofan._design import ANNULUS_SHARE, FAN_PRESSURE_RATIOS, Cycle, Design, Sized

# Airflow through each square metre of the fan's disc, against thrust on it.
_FLUX, _AT_LOADING, _FLUX_EXPONENT, _MOST_FLUX = 176.0, 53_000.0, 0.4, 192.0
_CHOKING_FLUX = 241.0  # kg/(s m²) of annulus, at sea level on a standard day


def _usual_combustor_exit(pressure_ratio: float) -> float:
    """Return the design temperature [K] of engines of this overall pressure ratio.

    It is fitted to this model's design points for the 56 engines that the README describes.
    """
    return float(1476 * (pressure_ratio / 30) ** 0.395)


@lru_cache(maxsize=256)
def size(
    thrust: float,
    bypass_ratio: float,
    pressure_ratio: float,
    mixed: bool,
    fan_diameter: float | None,
    airflow: float | None,
) -> Sized:
    """Return the engine, or raise an `InputError` that names the key at fault."""
    cycle = Cycle(bypass_ratio, pressure_ratio, mixed)
    if airflow is not None:
        given = f"an airflow of {airflow:g} kg/s"
        fan = _fan_for(cycle, thrust, airflow, "airflow", given)
        if fan_diameter is not None:
            _require_unchoked(airflow, fan_diameter)
    elif fan_diameter is not None:
        airflow = _airflow_through(fan_diameter, thrust)
        fan = _fan_for(cycle, thrust, airflow, "fan_diameter", f"a fan of {fan_diameter:g} m")
    else:
        fan = _usual_fan(cycle)
        airflow = thrust / float(cycle.specific_thrust(fan))
    return cycle.sized(fan, airflow, fan_diameter or _diameter_for(airflow, thrust))


def usual_design(thrust: float, bypass_ratio: float, pressure_ratio: float, mixed: bool) -> Design:
    """Return the engine that is sized when neither its fan nor its airflow is given."""
    return size(thrust, bypass_ratio, pressure_ratio, mixed, None, None).design


def _airflow_through(diameter: float, thrust: float) -> float:
    disc = math.pi / 4 * diameter**2
    return disc * min(_FLUX * math.pow(thrust / disc / _AT_LOADING, _FLUX_EXPONENT), _MOST_FLUX)


def _diameter_for(airflow: float, thrust: float) -> float:
    """Invert `_airflow_through`."""
    scale = _FLUX * math.pow(thrust / _AT_LOADING, _FLUX_EXPONENT)
    disc = max(math.pow(airflow / scale, 1 / (1 - _FLUX_EXPONENT)), airflow / _MOST_FLUX)
    return math.sqrt(4 / math.pi * disc)


def _usual_fan(cycle: Cycle) -> float:
    """Return the fan pressure ratio that a core of the usual temperature drives."""
    usual = _usual_combustor_exit(cycle.pressure_ratio)
    if math.isfinite(fan := cycle.fan_driven_at(usual)):
        return fan
    low, high = FAN_PRESSURE_RATIOS
    too_weak = not cycle.sized(low, 1.0, 1.0).design.combustor_exit_temperature < usual
    raise InputError(
        f"{cycle.bypass_ratio:g} does not suit a pressure_ratio of {cycle.pressure_ratio:g}: "
        + (
            f"such a core cannot drive so large a fan, even at a fan pressure ratio of {low:g}. "
            "Lower the bypass ratio, or raise the pressure ratio, which is the overall one."
            if too_weak
            else f"the fan's pressure ratio would be above {high:g}, the most that this model "
            "takes. Raise the bypass ratio, or lower the pressure ratio."
        ),
        "bypass_ratio",
    )


def _fan_for(cycle: Cycle, thrust: float, airflow: float, key: str, given: str) -> float:
    """Return the fan pressure ratio that gives the thrust; ``key`` is what fixed the airflow."""
    if math.isfinite(fan := cycle.fan_pressure_ratio(thrust / airflow)):
        return fan
    usual = usual_design(thrust, cycle.bypass_ratio, cycle.pressure_ratio, cycle.mixed)
    expected = f"{usual.airflow:.3g} kg/s" if key == "airflow" else f"{usual.fan_diameter:.3g} m"
    raise InputError(
        f"{thrust:g} N is too {'much' if fan > 0 else 'little'} for {given} at a bypass_ratio of "
        f"{cycle.bypass_ratio:g}: no cycle closes. Such an engine has about {expected}. Check that "
        f"the thrust is one engine's, in newtons, and check {key} or leave it out.",
        "thrust",
    )


def _require_unchoked(airflow: float, diameter: float) -> None:
    most = _CHOKING_FLUX * ANNULUS_SHARE * math.pi / 4 * diameter**2
    if airflow > most:
        raise InputError(
            f"{airflow:g} kg/s cannot pass a fan_diameter of {diameter:g} m, which chokes at "
            f'{most:.0f} kg/s. Check both; for pounds, write "{airflow:g} lb/s".',
            "airflow",
        )
