"""What both methods do with the blade-passing frequency."""

from collections.abc import Iterator

import numpy as np

from jnframework import Array, Emission, Value

_MOST_HARMONICS = 30  # the last is 145 dB or more under the first


def order(frequency: Array, blade_passing_frequency: Value) -> Array:
    """Return one frequency over the other, finite even when the rotor stands."""
    return frequency / np.maximum(blade_passing_frequency, 1e-6)


def harmonics(
    at: Emission, blade_passing_frequency: Value, fall: float
) -> Iterator[tuple[Value, float]]:
    """Yield the frequency and strength of tones that start at 1 and ``fall`` [dB] with each."""
    past_the_top = np.atleast_1d(at.frequency)[..., -1:] * 10**0.1
    count = min(int(np.max(order(past_the_top, blade_passing_frequency))), _MOST_HARMONICS)
    for step in range(count):
        yield (step + 1) * blade_passing_frequency, 10 ** (-fall * step / 10)


def harmonic_series(at: Emission, blade_passing_frequency: Value, fall: float) -> Array:
    """Return each band's share of the `harmonics`."""
    total = np.zeros(())
    for frequency, strength in harmonics(at, blade_passing_frequency, fall):
        total = total + strength * at.band_share(frequency)
    return total
