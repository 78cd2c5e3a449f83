"""The variables of the regression, and the normalised level that it fits."""

from collections.abc import Mapping

import numpy as np

from jnframework import Air, Array, Jet

BOUNDS = {
    "vp_over_c0": (0.01, 10),
    "velocity_ratio": (0, 10),
    "area_ratio": (0.01, 100),
    "tp_over_t0": (0.3, 20),
    "ts_over_t0": (0.3, 20),
}
"""The variables that describe a point, and what each can be at all."""

_STANDARD_PRESSURE = 101325.0
_CREEPING = 1e-6  # m/s; keeps ratios and logarithms finite for a stream that is shut off


def variables(primary: Jet, secondary: Jet, air: Air) -> Mapping[str, Array]:
    """Return the values of the variables in `BOUNDS`. Temperatures are total ones."""
    velocity = np.maximum(primary.velocity, _CREEPING)
    return {
        "vp_over_c0": velocity / air.sound_speed,
        "velocity_ratio": secondary.velocity / velocity,
        "area_ratio": secondary.area / primary.area,
        "tp_over_t0": primary.total_temperature / air.temperature,
        "ts_over_t0": secondary.total_temperature / air.temperature,
    }


def level_scale(primary: Jet, air: Air) -> Array:
    """Return mean-square pressure at 1 m over its normalised value: ISVR report 326, eq. 3-15."""
    speed = primary.velocity / air.sound_speed
    return primary.area * (air.pressure / _STANDARD_PRESSURE) ** 2 * speed**8


def log_strouhal(frequency: Array, primary: Jet) -> Array:
    period = primary.diameter / np.maximum(primary.velocity, _CREEPING)
    return np.log10(frequency) + np.log10(period)
