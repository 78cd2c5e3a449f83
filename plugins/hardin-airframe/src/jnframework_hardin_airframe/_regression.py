"""The level and spectrum of a clean airframe. The README gives the evidence for each number."""

import numpy as np
from numpy.typing import ArrayLike

from jnframework import Array, Value, to_mean_square

# The one fitted number: 3 dB under the 54.8 that Table 2 of FAA-RD-77-29 needs at a 4 ft post.
_LEVEL = 51.8
_PEAK_STROUHAL = 1.3
_CREEPING = 1e-6  # m/s; keeps the spectrum finite at rest, where the level silences it


def overhead_mean_square(airspeed: Array, *, mass: Value, area: Value, span: Value) -> Array:
    """Return the overall mean-square pressure [Pa²] 1 m straight below, from SI inputs."""
    size = mass**0.60 * span**0.63 * (span**2 / area) ** -3.03
    return to_mean_square(_LEVEL) * size * airspeed**3.34


def lift_dipole(angle: ArrayLike, azimuth: ArrayLike) -> Array:
    """Return the directivity, which is 1 straight below; angles [deg] are about the flight path."""
    return np.square(np.sin(np.radians(angle)) * np.cos(np.radians(azimuth)))


def band_fraction(frequency: Array, airspeed: Array, thickness: Value) -> Array:
    """Return the share of the overall energy in the one-third-octave band at ``frequency`` [Hz].

    ``thickness`` [m] is the wing's at its mean chord. The shape is equation 7 of FAA-RD-77-29.
    """
    x = frequency * (thickness / (_PEAK_STROUHAL * np.maximum(airspeed, _CREEPING)))
    return 0.613 * np.square(np.square(x / (x * np.sqrt(x) + 0.5)))
