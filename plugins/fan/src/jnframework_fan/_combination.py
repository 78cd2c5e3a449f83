"""Combination ("buzz-saw") tones, which a supersonic rotor sends out of the inlet."""

import math

import numpy as np

from jnframework import Array, Value, power_ratio
from jnframework_fan._state import FanState, Variant
from jnframework_fan._tables import directivity

# Humps at 1/2, 1/4 and 1/8 of the blade-passing frequency. Each peak is the lower of a rising and
# a falling line in log Mach number, given as level at Mach 1 and slope; then come the spectrum's
# slopes below and above the peak. All are in dB, or dB a decade.
_HUMPS = {
    "original": {
        2: (30, 785.68, 79.44, 49.62, 30, 30),
        4: (30, 391.81, 83.57, 50.06, 50, 50),
        8: (30, 199.2, 81.52, 49.89, 50, 30),
    },
    "ge": {
        2: (30, 746.86, 88.37, 278.96, 30, 30),
        4: (30, 398.31, 96.18, 284.64, 50, 50),
        8: (36, 118.94, 69.6, 43.52, 50, 30),
    },
    "small": {
        2: (50, 118.07, 57.19, 12.66, 30, 15),
        4: (50, 110.95, 56.80, 12.66, 50, 50),
        8: (40, 48.69, 50.41, 20.62, 50, 30),
    },
}


def combination_noise(
    fan: FanState, frequency: Value, angle: Value, *, variant: Variant = "ge"
) -> Array:
    """Return the mean-square pressure [Pa²] at 1 m of a fan at rest, by one-third-octave band.

    It is zero unless the relative tip Mach number exceeds 1.
    """
    if not np.count_nonzero(supersonic := fan.relative_tip_mach > 1):
        return np.zeros(np.broadcast(fan.datum, supersonic, frequency, angle).shape)
    log_order = np.log10(fan.order(frequency))
    spectrum = np.zeros(())
    for divisor, (onset, rise, crest, fall, below, above) in _HUMPS[variant].items():
        peak = np.minimum(onset + rise * fan.log_mach, crest - fall * fan.log_mach)
        decades = log_order + math.log10(divisor)
        spectrum = spectrum + power_ratio(peak + np.minimum(below * decades, -above * decades))
    level = directivity("combination", variant, angle) - (5 if fan.guide_vanes else 0)
    return fan.datum * supersonic * power_ratio(level) * spectrum
