"""Ways to quieten an airframe: FAA-RD-77-29, chapter 6. Each gives a factor on mean square."""

import numpy as np

from jnframework import Array, Emission, Value, power_ratio

_POROUS_REDUCTION = 6.0  # dB; the least that Fink expects
_POROUS_ONSET, _POROUS_SPEED = 1000.0, 80.0  # Hz and m/s, of the slower test


def edge_shape_factor(sweep: Value, sawtooth_angle: Value) -> Array:
    """Return the factor for a swept or sawtooth trailing edge; angles are in degrees.

    Fink puts teeth between the cosine and its square. This takes the smaller benefit.
    """
    return np.cos(np.radians(sweep)) ** 2 * np.cos(np.radians(sawtooth_angle))


def porous_flap_factor(at: Emission) -> Array:
    """Return the factor for porous leading edges on every flap segment."""
    # The root passes through both tests: 1000 Hz at 80 m/s, and 1250 Hz at 125 m/s.
    onset = _POROUS_ONSET * np.sqrt(np.maximum(at.airspeed / _POROUS_SPEED, 1))
    # It fades in over the octave below, since a step would count as a tone and jump in flight.
    share = np.clip(1 + np.log2(at.frequency / onset), 0, 1)
    return power_ratio(-_POROUS_REDUCTION * share)
