"""Combustor noise of an engine at rest: ARP876D equations 37 to 39."""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from jnframework import Air, Array, Bands, interpolate, power_ratio

CORRELATION_CONSTANT = -60.5  # dB

# SAE ARP876D Table 8.1: band power less overall power [dB], by bands from the peak.
_BANDS_FROM_PEAK = range(-11, 15)
_SPECTRUM = (
    *(-38.7, -34.7, -31.2, -27.2, -23.2, -19.9, -17.0, -14.1, -11.7, -9.7, -8.2, -7.2, -8.2),
    *(-9.7, -11.7, -14.1, -17.0, -19.9, -23.2, -27.2, -31.2, -34.7, -38.7, -43.2, -47.2, -52.2),
)
# SAE ARP876D Table 8.2: directivity index [dB], by angle from the inlet.
_ANGLES = range(10, 161, 10)
_DIRECTIVITY = (
    *(-8.0, -7.5, -7.0, -6.5, -6.0, -5.3, -4.6, -3.9),
    *(-1.6, 0.8, 3.1, 5.0, 3.5, 1.2, -1.9, -5.1),
)


def sound_power(
    *,
    mass_flow: ArrayLike,
    inlet_pressure: ArrayLike,
    inlet_temperature: ArrayLike,
    exit_temperature: ArrayLike,
    design_turbine_temperature_drop: ArrayLike,
    air: Air,
) -> Array:
    """Return the overall sound power [W] of one combustor, by SAE ARP876D equation 37.

    ``mass_flow`` [kg/s] is the core's; the pressure [Pa] and temperatures [K] are total values.
    The drop [K] is that over all turbines at maximum take-off, whatever the present setting.
    """
    heating = np.divide(exit_temperature, inlet_temperature) - 1
    compression = np.divide(inlet_pressure, air.pressure)
    extraction = np.divide(design_turbine_temperature_drop, air.temperature)
    flux = np.multiply(mass_flow, air.sound_speed**2)
    return power_ratio(CORRELATION_CONSTANT) * flux * (heating * compression / extraction**2) ** 2


def static_spectrum(
    frequency: ArrayLike, angle: ArrayLike, power: ArrayLike, air: Air, peak_frequency: float = 400
) -> Array:
    """Return the mean-square pressure [Pa²] at 1 m in one-third-octave bands, at rest.

    ``frequency`` [Hz] holds band centres, ``angle`` [deg] runs from the inlet axis and ``power``
    [W] is the overall `sound_power`. ``peak_frequency`` [Hz] is nominal: 315 moves the spectrum by
    exactly one band. The tables of SAE ARP876D section 8 cover 31.5 Hz to 10 kHz and 10° to 160°,
    and are continued linearly in decibels.
    """
    from_peak = 10 * np.log10(frequency) - peak_band(float(peak_frequency))
    shape = interpolate(from_peak, _BANDS_FROM_PEAK, _SPECTRUM, extend=True)
    directivity = interpolate(angle, _ANGLES, _DIRECTIVITY, extend=True)
    overall = np.multiply(power, air.impedance / (4 * np.pi)) * power_ratio(directivity)
    return overall * power_ratio(shape)


@lru_cache(maxsize=16)
def peak_band(peak_frequency: float) -> float:
    """Return the band number of a nominal frequency [Hz], with a fraction between centres."""
    nearest = round(10 * math.log10(peak_frequency))
    around = Bands(nearest - 1, nearest + 1)
    return float(np.interp(math.log(peak_frequency), np.log(around.labels), around.numbers))
