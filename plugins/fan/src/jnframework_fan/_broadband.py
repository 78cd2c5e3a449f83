"""Broadband noise from the inlet and the discharge duct."""

import math

import numpy as np

from jnframework import Array, Value, power_ratio
from jnframework_fan._state import FanState, Side, Variant
from jnframework_fan._tables import directivity

# Peak level; its fall a decade of tip Mach number; its rise a decade of closeness. All in dB.
_LEVELS = {
    ("inlet", "original"): (58.5, 20, 5),
    ("inlet", "ge"): (58.5, 50, 0),
    ("inlet", "small"): (55.5, 20, 5),
    ("discharge", "original"): (60, 20, 5),
    ("discharge", "ge"): (63, 30, 5),
    ("discharge", "small"): (58, 20, 5),
}
_MACH_WHERE_IT_FALLS = {"inlet": 0.9, "discharge": 1.0}


def broadband_noise(
    fan: FanState, frequency: Value, angle: Value, *, side: Side, variant: Variant = "ge"
) -> Array:
    """Return the mean-square pressure [Pa²] at 1 m of a fan at rest, by one-third-octave band.

    ``frequency`` [Hz] is the band's centre and ``angle`` [deg] runs from the inlet axis.
    """
    return broadband_peak(fan, angle, side, variant) * broadband_shape(fan, frequency, variant)


def broadband_peak(fan: FanState, angle: Value, side: Side, variant: Variant) -> Array:
    peak, fall, rise = _LEVELS[side, variant]
    level = (
        peak
        + 20 * fan.log_design_mach
        - fall * np.maximum(fan.log_mach - math.log10(_MACH_WHERE_IT_FALLS[side]), 0)
        + rise * fan.closeness(variant)
        + (3 if fan.guide_vanes and side == "discharge" else 0)
        + directivity(f"{side}_broadband", variant, angle)
    )
    return fan.datum * power_ratio(level)


def broadband_shape(fan: FanState, frequency: Value, variant: Variant) -> Array:
    order = fan.order(frequency)
    if variant == "small":
        return power_ratio(np.where(order <= 2, -2.4451, -13.972) * np.log(order / 2) ** 2)
    return power_ratio(-3.493 * np.log(order / 2.5) ** 2)
