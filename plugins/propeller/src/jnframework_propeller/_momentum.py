"""Thrust from shaft power and back, by momentum theory."""

import numpy as np

from jnframework import Array, Value

EFFICIENCY = 0.8
"""Ideal over actual power. It is not the propulsive efficiency, so it holds at rest too."""


def ideal_power(thrust: Value, airspeed: Array, density: Array, disc_area: Value) -> Array:
    """Return the least power [W] that can give ``thrust`` [N]."""
    through_disc = airspeed / 2 + np.sqrt(airspeed**2 / 4 + thrust / (2 * density * disc_area))
    return thrust * through_disc


def ideal_thrust(power: Value, airspeed: Array, density: Array, disc_area: Value) -> Array:
    """Return the most thrust [N] that ``power`` [W] can give."""
    # The speed y through the disc solves y²(y - V) = 2 load, here by Cardano's formula.
    load, third = power / (4 * density * disc_area), airspeed / 3
    root = np.maximum(np.cbrt(third**3 + load + np.sqrt(load * (load + 2 * third**3))), 1e-30)
    return power / (third + root + third**2 / root)
