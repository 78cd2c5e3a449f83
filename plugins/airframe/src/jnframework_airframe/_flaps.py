"""Trailing-edge flap noise: FAA-RD-77-29, equations 22 to 28."""

import numpy as np

from jnframework import Array, Emission, Value, power_ratio
from jnframework_airframe._scaling import Variant, airflow, anopp_scale, fink_scale
from jnframework_airframe._treatments import porous_flap_factor

# A spectrum is three power laws of the Strouhal number: factors, exponents and the two breaks.
# Fink's factors are in decibels, 6 dB under the printed ones, which hold at a ground board.
_SPECTRA = {
    ("fink", False): ((93.0, 97.82, 129.04), (1, -0.6, -3), (2, 20)),
    ("fink", True): ((93.0, 96.61, 149.11), (1, -0.2, -3), (2, 75)),
    ("anopp", False): ((0.0480, 0.1406, 216.49), (1, -0.55, -3), (2, 20)),
    ("anopp", True): ((0.0257, 0.0536, 17078.0), (1, -0.0625, -3), (2, 75)),
}


def flap_noise(
    at: Emission,
    *,
    area: Value,
    span: Value,
    slots: int,
    deflection: Value,
    porous_leading_edge: bool = False,
    variant: Variant = "anopp",
) -> Array:
    """Return the flaps' mean-square pressure [Pa²] at 1 m, without amplification.

    ``area`` [m²] and ``span`` [m] are those of all the flaps; ``deflection`` is in degrees.
    """
    triple = slots >= 3
    factors, exponents, breaks = map(np.array, _SPECTRA[variant, triple])
    polar, tilt = np.radians(at.flight_angle), np.radians(deflection)
    below = np.cos(np.radians(at.flight_azimuth))
    if variant == "fink":
        factors = power_ratio(factors)
        strength = fink_scale(at, 100, 6) * (below * np.sin(polar + tilt)) ** 2
    else:
        dipole = np.sin(tilt) * airflow(at).ahead + np.cos(tilt) * np.sin(polar) * below
        strength = (3.509e-4 if triple else 2.787e-4) * anopp_scale(at, 6) * 3 * dipole**2
    strouhal = at.frequency * (area / span / airflow(at).speed)
    piece = np.add(strouhal >= breaks[0], strouhal >= breaks[1], dtype=np.intp)
    spectrum = factors.take(piece) * strouhal ** exponents.take(piece)
    if porous_leading_edge:
        spectrum = spectrum * porous_flap_factor(at)
    return strength * area * np.sin(tilt) ** 2 * spectrum
