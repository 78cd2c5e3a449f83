"""Landing gear noise: FAA-RD-77-29, equations 11 to 20."""

import numpy as np

from jnframework import Array, Emission, Value
from jnframework_airframe._scaling import Variant, airflow, anopp_scale, fink_scale

USUAL_STRUT = 2.94  # tyre diameters

# The factors on each wheel's spectrum and on the strut's, for a single axle and for a bogie.
# ANOPP's are products of a power, the mean of a directivity and a spectrum's constant.
_FACTORS = {
    ("fink", False): (4.5e13 / 2, 0.34 * 3.28e13),
    ("fink", True): (0.3e12 / 4, 0.34 * 7e12),
    ("anopp", False): (4.349e-4 * 1.5 * 13.59, 2.753e-4 * 3 * 5.325),
    ("anopp", True): (3.414e-4 * 1.5 * 0.0577, 2.753e-4 * 3 * 1.280),
}


def gear_noise(
    at: Emission,
    *,
    wheels: int,
    diameter: Value,
    strut_length: Value | None = None,
    variant: Variant = "anopp",
) -> Array:
    """Return one leg's mean-square pressure [Pa²] at 1 m, without amplification.

    ``diameter`` [m] is the tyre's; ``strut_length`` [m] is 2.94 diameters if left out. The method
    covers 1, 2 and 4 wheels; other counts scale the four-wheel spectrum.
    """
    bogie, flow = wheels > 2, airflow(at)
    per_wheel, per_strut = _FACTORS[variant, bogie]
    slenderness = USUAL_STRUT if strut_length is None else strut_length / diameter
    scale = fink_scale(at, 194, 6) if variant == "fink" else anopp_scale(at, 6)
    strength = scale * diameter**2 * (1 - flow.ahead**2)
    strouhal = at.frequency * (diameter / flow.speed)
    wheel, strut = _bogie_spectra(strouhal) if bogie else _axle_spectra(strouhal)
    return (
        wheels * per_wheel * strength * wheel
        + slenderness * per_strut * strength * flow.sideways * strut
    )


def _axle_spectra(strouhal: Array) -> tuple[Array, Array]:
    square = strouhal**2
    return square * np.exp(-2.25 * np.log(12.5 + square)), square / (30 + (square**2) ** 2)


def _bogie_spectra(strouhal: Array) -> tuple[Array, Array]:
    square = strouhal**2
    wheel, strut = 1 + 0.25 * square, strouhal / (1.06 + square)
    return square / (wheel * np.sqrt(wheel)), strut**2 * strut
