"""What all the parts share: the airflow, the direction, and how each form scales with them."""

from typing import Literal, TypeAlias
from weakref import WeakKeyDictionary

import attrs
import numpy as np

from jnframework import REFERENCE_PRESSURE, Array, Emission

Variant: TypeAlias = Literal["anopp", "fink"]

KNOT = 1852 / 3600
_SEA_LEVEL_DENSITY = 1.225
_SEA_LEVEL_SOUND_SPEED = 340.294


@attrs.frozen(kw_only=True, eq=False)
class Airflow:
    speed: Array
    """To divide by. At rest the spectra stay finite and the scales silence them."""
    ahead: Array
    """The cosine of the angle from the direction of flight."""
    sideways: Array
    """The square of the azimuth's sine."""
    pressure_scale: Array


_AIRFLOWS: WeakKeyDictionary[Emission, Airflow] = WeakKeyDictionary()


def airflow(at: Emission) -> Airflow:
    """Return it from the first part that asked, since each part is a function of its own."""
    if (found := _AIRFLOWS.get(at)) is None:
        found = _AIRFLOWS[at] = Airflow(
            speed=np.maximum(at.airspeed, 1e-6),
            ahead=np.cos(np.radians(at.flight_angle)),
            sideways=np.sin(np.radians(at.flight_azimuth)) ** 2,
            pressure_scale=(at.air.density * at.air.sound_speed**2) ** 2 / (4 * np.pi),
        )
    return found


def fink_scale(at: Emission, knots: float, exponent: int) -> Array:
    """Return the mean-square pressure [Pa²] of 0 dB at ``knots``, scaled to this speed and air."""
    density = at.air.density / _SEA_LEVEL_DENSITY
    sound_speed = at.air.sound_speed / _SEA_LEVEL_SOUND_SPEED
    speed = at.airspeed / (knots * KNOT)
    return REFERENCE_PRESSURE**2 * density**2 * sound_speed ** (4 - exponent) * speed**exponent


def anopp_scale(at: Emission, exponent: int) -> Array:
    """Return the mean-square pressure [Pa²] at 1 m for a power of ``M**exponent`` m²."""
    return airflow(at).pressure_scale * at.mach**exponent
