"""The rules for what stands between the fan and the ground: a liner, and perhaps the wing."""

import math

from jnframework_aircraft._description import Description
from jnframework_aircraft._merging import Estimate

_TUNING = 2550.0  # Hz m; a fan's tones fall as it grows, and its liner is made deeper to suit
_TAPER, _SWEEP = 0.25, 30.0  # tip over root chord; degrees, of the leading edge
_INLET_HEIGHT = 1.2  # fan diameters above the wing


def liner(fan_diameter: float) -> Estimate:
    keys = {
        "method": "liner",
        "peak_attenuation": 15,
        "peak_frequency": _TUNING / fan_diameter,
        "width": 5,
        "directivity": [[0, 0.5], [30, 1], [70, 1], [110, 0.8], [180, 0.6]],
    }
    return Estimate(keys, f"a typical liner at both ends, tuned to {_TUNING:g} Hz m / fan diameter")


def wing_shielding(aircraft: Description, fan_diameter: float) -> Estimate:
    """Return the wing as seen from a rear engine's inlet, which is the reference point."""
    half_span, below = aircraft.wing_span / 2, -_INLET_HEIGHT * fan_diameter
    root = aircraft.wing_area / half_span / (1 + _TAPER)
    tip_leading = root - half_span * math.tan(math.radians(_SWEEP))
    outline = (root, 0), (tip_leading, half_span), (tip_leading - _TAPER * root, half_span), (0, 0)
    keys = {
        "method": "wing-shielding",
        "components": ["inlet*"],
        "corners": [[x, y, below] for x, y in outline],
        "smooth": True,
        "far_wing": True,
    }
    return Estimate(
        keys,
        f"a wing of taper {_TAPER:g}, swept {_SWEEP:g} degrees, with the inlets {_INLET_HEIGHT:g} "
        "fan diameters above its root's trailing edge",
    )
