"""Dunn and Peart's method (NASA CR-114649), with constants as CHOICE (Thoma et al.) has them."""

import numpy as np

from jnframework import Array, Emission, Value, power_ratio, to_mean_square
from jnframework_turbine._spectra import harmonic_series, order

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
    tip_speed = relative_tip_speed / 0.305
    shared = stages * _DISTANCE**2 * (340.3 / exit_sound_speed) ** 3 * mass_flow / 0.4536
    lossless = power_ratio(np.interp(10 * np.log10(at.frequency), _BAND_NUMBERS, _ABSORPTION))

    level = np.interp(at.angle, _ANGLES, _BROADBAND_DIRECTIVITY) - 10
    ratio = order(at.frequency, blade_passing_frequency)
    broadband = shared * tip_speed**3 * to_mean_square(level) * np.minimum(ratio, 1 / ratio**2)

    level = np.interp(at.angle, _ANGLES, _TONE_DIRECTIVITY) + 56 + tone_correction
    fundamental = shared * tip_speed**0.6 * 100 / rotor_stator_spacing * to_mean_square(level)
    tones = fundamental * harmonic_series(at, blade_passing_frequency, fall=10)
    return {"broadband": broadband * lossless, "tones": tones * lossless}
