"""What both methods do with the blade-passing frequency."""

import numpy as np

from jnframework import Array, Emission, Value, power_ratio

_MOST_HARMONICS = 30  # the last is 145 dB or more under the first


def order(frequency: Array, blade_passing_frequency: Value) -> Array:
    """Return one frequency over the other, finite even when the rotor stands."""
    return frequency / np.maximum(blade_passing_frequency, 1e-6)


def harmonics(at: Emission, blade_passing_frequency: Value, fall: float) -> tuple[Array, Array]:
    """Return the frequencies and strengths of tones that start at 1 and ``fall`` [dB] with each."""
    past_the_top = np.atleast_1d(at.frequency)[..., -1:] * 10**0.1
    steps = np.arange(min(int(order(past_the_top, blade_passing_frequency).max()), _MOST_HARMONICS))
    return np.multiply.outer(steps + 1.0, blade_passing_frequency), power_ratio(-fall * steps)
