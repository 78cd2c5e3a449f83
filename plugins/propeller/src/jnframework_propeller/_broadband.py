"""Schlegel, King and Mull's vortex noise, in the form of Brown and Harris."""

import numpy as np

from jnframework import REFERENCE_PRESSURE, Array, Value, interpolate, power_ratio

_LEVEL_CONSTANT = 0.4259  # s³/m³, which is 1.206e-2 s³/ft³
_STROUHAL = 0.28
_SECTION = 0.7  # of the tip radius: the section that stands for the blade
# Octaves from the peak, and each one's level below the overall [dB]. The two ends are ours.
_OCTAVES = (-2, -1, 0, 1, 2, 3, 4, 5)
_BELOW_OVERALL = (7.92 + 4, 7.92, 4.17, 8.33, 8.75, 12.92, 13.33, 13.33 + 4)


def effective_tip_speed(tip_speed: Value, airspeed: Array) -> Array:
    """Return the tip speed in hover at which the typical section would meet the air as fast."""
    return np.sqrt(tip_speed**2 + (airspeed / _SECTION) ** 2)


def mean_lift(thrust: Array, tip_speed: Array, blade_area: Array, density: Array) -> Array:
    """Return the blades' mean lift coefficient."""
    return 6 * thrust / (density * blade_area * tip_speed**2)


def broadband_noise(
    frequency: Array,
    *,
    thrust: Array,
    tip_speed: Array,
    blade_area: Array,
    chord: Array,
    thickness_ratio: Array,
    density: Array,
) -> Array:
    """Return mean-square pressure [Pa²] at 1 m in one-third octaves, alike in all directions."""
    overall = REFERENCE_PRESSURE * _LEVEL_CONSTANT * tip_speed * thrust / density
    # Far past the stall, where a range warns, the section is held broadside on.
    attack = np.minimum(mean_lift(thrust, tip_speed, blade_area, density) / (2 * np.pi), np.pi / 2)
    projected = chord * (thickness_ratio * np.cos(attack) + np.sin(attack))
    octaves = np.log2(frequency * np.maximum(projected, 1e-12) / (_STROUHAL * _SECTION * tip_speed))
    below = interpolate(octaves, _OCTAVES, _BELOW_OVERALL, extend=True)
    return overall**2 / (3 * blade_area) * power_ratio(-below)
