"""One-third-octave bands: number n has the exact centre 10^(n/10) Hz."""

import math

import attrs
import numpy as np
from numpy.typing import NDArray

from jnframework import _limits
from jnframework._errors import InputError
from jnframework._physics.arrays import Array

_DECADE = np.array([100, 125, 160, 200, 250, 315, 400, 500, 630, 800])


def band_number(frequency: float) -> int:
    """Return the number of the band whose centre, nominal or exact, is ``frequency`` [Hz]."""
    position = 10 * math.log10(frequency) if 0 < frequency < math.inf else -math.inf
    if not _limits.LOWEST_BAND - 0.5 < position < _limits.HIGHEST_BAND + 0.5:
        raise InputError(f"{frequency:g} Hz is not a usable band. Bands run from 1 Hz to 200 kHz.")
    number = round(position)
    if abs(position - number) > 0.15:
        raise InputError(
            f"{frequency:g} Hz is not the centre of a one-third-octave band. "
            f"The nearest is {Bands(number, number).labels[0]:g} Hz."
        )
    return number


@attrs.frozen
class Bands:
    """Consecutive bands, by number. The default is the 24 of certification, 50 Hz to 10 kHz."""

    first: int = 17
    last: int = 40

    @classmethod
    def between(cls, low: float, high: float) -> "Bands":
        """Return the bands from centre ``low`` to centre ``high`` [Hz], both included."""
        if low > high:
            raise InputError(f"{low:g} Hz lies above {high:g} Hz. Give the lowest band first.")
        return cls(band_number(low), band_number(high))

    def __len__(self) -> int:
        return self.last - self.first + 1

    @property
    def numbers(self) -> NDArray[np.int64]:
        return np.arange(self.first, self.last + 1)

    @property
    def centres(self) -> Array:
        """Exact centres [Hz], which calculations use."""
        return 10.0 ** (self.numbers / 10)

    @property
    def labels(self) -> Array:
        """Nominal centres [Hz], for display."""
        return _DECADE[self.numbers % 10] * 10.0 ** (self.numbers // 10) / 100

    def covers(self, other: "Bands") -> bool:
        return self.first <= other.first and other.last <= self.last

    def slice_of(self, other: "Bands") -> slice:
        """Return where ``other``, which these bands cover, lies along a band axis."""
        return slice(other.first - self.first, other.last - self.first + 1)
