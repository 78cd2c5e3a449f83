"""GE's method (FAA-RD-77-4) in ANOPP's form, with constants as PyWopWop has them."""

from collections.abc import Iterator

import numpy as np

from jnframework import Array, Emission, Value, interpolate, power_ratio
from jnframework_turbine._spectra import harmonics, order

_FALL = 5  # dB from each harmonic to the next
# All tables are base-10 logarithms.
_ANGLES = range(0, 181, 10)
_BROADBAND_DIRECTIVITY = (
    *(-0.789, -0.689, -0.599, -0.509, -0.409, -0.319, -0.219, -0.129, -0.029, 0.071),
    *(0.151, 0.221, 0.231, 0.211, 0.111, -0.029, -0.229, -0.549, -0.869),
)
_TONE_DIRECTIVITY = (
    *(-1.911, -1.671, -1.471, -1.261, -1.061, -0.851, -0.641, -0.431, -0.231, -0.021),
    *(0.189, 0.389, 0.589, 0.259, -0.191, -0.591, -0.931, -1.271, -1.611),
)
# The first and last points are not of the table: they continue it with slopes 2.8 and -1.8.
_ORDERS = (
    *(-1.903, -0.903, -0.796, -0.699, -0.602, -0.502, -0.398, -0.301),
    *(-0.201, -0.097, 0, 0.097, 0.204, 0.301, 0.602, 1.602),
)
_SPECTRUM = (
    *(-4.684, -1.884, -1.604, -1.444, -1.304, -1.184, -1.084, -1.004),
    *(-0.924, -0.844, -0.784, -1.004, -1.204, -1.384, -1.924, -3.724),
)


def ge_noise(
    at: Emission, *, blade_passing_frequency: Value, tip_speed: Value, work: Value, area: Value
) -> dict[str, Array]:
    """Return the mean-square pressure [Pa²] at 1 m of ``broadband`` and ``tones``, by band.

    ``tip_speed`` [m/s] is the last rotor's, and must be above zero. ``work`` is the drop in total
    temperature over its value at the inlet, and ``area`` [m²] is the inlet's. Convective
    amplification is not included.
    """
    mach = tip_speed / at.air.sound_speed

    power = 8.589e-5 * (work / mach) ** 1.27
    directivity = 10 ** np.interp(at.angle, _ANGLES, _BROADBAND_DIRECTIVITY)
    log_order = np.log10(order(at.frequency, blade_passing_frequency))
    spectrum = power_ratio(10 * interpolate(log_order, _ORDERS, _SPECTRUM, extend=True))
    broadband = _scale(at, area) * power * directivity * spectrum

    series = at.band_sum(*harmonics(at, blade_passing_frequency, _FALL))
    return {"broadband": broadband, "tones": _fundamental(at, tip_speed, work, area) * series}


def ge_tones(
    at: Emission, *, blade_passing_frequency: Value, tip_speed: Value, work: Value, area: Value
) -> Iterator[tuple[Value, Array]]:
    """Yield the frequency and mean-square pressure of each tone in `ge_noise`."""
    fundamental = _fundamental(at, tip_speed, work, area)
    for frequency, strength in zip(*harmonics(at, blade_passing_frequency, _FALL), strict=True):
        yield frequency, fundamental * strength


def _fundamental(at: Emission, tip_speed: Value, work: Value, area: Value) -> Array:
    power = 1.162e-4 * work**1.46 * (tip_speed / at.air.sound_speed) ** -4.02
    directivity = 10 ** np.interp(at.angle, _ANGLES, _TONE_DIRECTIVITY)
    return 0.6838 * _scale(at, area) * power * directivity


def _scale(at: Emission, area: Value) -> Array:
    return (at.air.density * at.air.sound_speed**2) ** 2 * area / (4 * np.pi)
