"""Dunn and Peart's method (NASA CR-114649), with constants as CHOICE (Thoma et al.) has them."""

from collections.abc import Iterator

import numpy as np

from jnframework import Array, Emission, Value, power_ratio, to_mean_square
from jnframework_turbine._spectra import harmonics, order

_FOOT = 0.305  # m, as the method rounds it
_FALL = 10  # dB from each harmonic to the next
_ANGLES = (0, 20, 40, 60, 80, 90, 100, 110, 120, 140, 160, 180)
_BROADBAND_DIRECTIVITY = (-37, -29, -21, -13, -7.4, -4, -1.2, 0, -1.2, -9.15, -19, -29)
_TONE_DIRECTIVITY = (-47, -37, -27, -18.2, -10, -6, -2.5, 0, -2.5, -14.8, -26, -37)

# The correlation holds at 45.7 m, and has the air's absorption [dB] over that distance in it.
_DISTANCE = 45.7
_BAND_NUMBERS = (23, 24, 28, *range(29, 41))
_ABSORPTION = (0, 0.1, 0.1, 0.2, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1.2, 1.4, 2.0, 2.9, 4.2)


def dunn_peart_noise(
    at: Emission,
    *,
    blade_passing_frequency: Value,
    relative_tip_speed: Value,
    exit_sound_speed: Value,
    mass_flow: Value,
    rotor_stator_spacing: Value,
    stages: int = 1,
    tone_correction: Value = -10.0,
) -> dict[str, Array]:
    """Return the mean-square pressure [Pa²] at 1 m of ``broadband`` and ``tones``, by band.

    Arguments are those of the last rotor, in SI units, with the spacing in percent of stator
    chord and the correction in dB. Convective amplification is not included.
    """
    tip_speed = relative_tip_speed / _FOOT
    shared = _scale(stages, exit_sound_speed, mass_flow)
    lossless = _lossless(at.frequency)

    level = np.interp(at.angle, _ANGLES, _BROADBAND_DIRECTIVITY) - 10
    ratio = order(at.frequency, blade_passing_frequency)
    broadband = shared * tip_speed**3 * to_mean_square(level) * np.minimum(ratio, 1 / ratio**2)

    fundamental = shared * _fundamental(at, tip_speed, rotor_stator_spacing, tone_correction)
    tones = fundamental * at.band_sum(*harmonics(at, blade_passing_frequency, _FALL))
    return {"broadband": broadband * lossless, "tones": tones * lossless}


def dunn_peart_tones(
    at: Emission,
    *,
    blade_passing_frequency: Value,
    relative_tip_speed: Value,
    exit_sound_speed: Value,
    mass_flow: Value,
    rotor_stator_spacing: Value,
    stages: int,
    tone_correction: Value,
) -> Iterator[tuple[Value, Array]]:
    """Yield the frequency and mean-square pressure of each tone in `dunn_peart_noise`."""
    fundamental = _scale(stages, exit_sound_speed, mass_flow) * _fundamental(
        at, relative_tip_speed / _FOOT, rotor_stator_spacing, tone_correction
    )
    lowest = np.atleast_1d(at.frequency)[..., :1]
    for frequency, strength in zip(*harmonics(at, blade_passing_frequency, _FALL), strict=True):
        # The absorption is put back by band, so a tone takes that of the band which holds it.
        band = np.floor(10 * np.log10(np.maximum(frequency, 1e-9) / lowest) + 0.5)
        yield frequency, fundamental * strength * _lossless(lowest * 10 ** (band / 10))


def _scale(stages: int, exit_sound_speed: Value, mass_flow: Value) -> Array:
    return stages * _DISTANCE**2 * (340.3 / exit_sound_speed) ** 3 * mass_flow / 0.4536


def _fundamental(at: Emission, tip_speed: Value, spacing: Value, correction: Value) -> Array:
    level = np.interp(at.angle, _ANGLES, _TONE_DIRECTIVITY) + 56 + correction
    return tip_speed**0.6 * 100 / spacing * to_mean_square(level)


def _lossless(frequency: Array) -> Array:
    return power_ratio(np.interp(10 * np.log10(frequency), _BAND_NUMBERS, _ABSORPTION))
