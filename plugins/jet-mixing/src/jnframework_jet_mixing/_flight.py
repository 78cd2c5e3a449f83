"""The effect of flight on mixing noise: ARP876D equations 5 and 7."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from jnframework import Array, Emission, interpolate, require
from jnframework_jet_mixing._tables import velocity_angle_table

FlightExponent = Literal["arp876d", "nasa"]

LAST_COMMON_ANGLE = 130.0
"""Up to here the exponent depends on angle alone, and both editions agree."""
_NASA_AFT_ANGLE, _NASA_AFT_EXPONENT = 140.0, 8.5


def flight_factor(
    velocity: ArrayLike, at: Emission, *, key: str = "jet", exponent: FlightExponent = "arp876d"
) -> Array:
    """Return the factor on the static mean-square pressure of a jet of ``velocity`` [m/s].

    It is ``((Vj - Va)/Vj)^m / (1 - Ma cos φ)``, and 1 at rest. A jet no faster than the aircraft
    is refused under ``key``, the parameter that the user should look at.
    """
    relative = _relative_velocity_ratio(velocity, at, key)
    if not at.airspeed.any():
        return relative
    table = velocity_angle_table("velocity_exponent")
    if exponent == "nasa":
        common = table.angles <= LAST_COMMON_ANGLE
        power = interpolate(
            at.angle,
            [*table.angles[common], _NASA_AFT_ANGLE],
            [*table.values[0, common], _NASA_AFT_EXPONENT],
        )
    else:
        power = table.at(np.divide(velocity, at.air.sound_speed), at.angle)
    return np.exp(power * np.log(relative)) / at.convection


def flight_frequency(velocity: ArrayLike, at: Emission, *, key: str = "jet") -> Array:
    """Return the frequency [Hz] at which to evaluate a static method for a jet in flight.

    It is ``f Vj/(Vj - Va)``, which bases the method's Strouhal number on the relative velocity.
    ``velocity`` and ``key`` are as for `flight_factor`.
    """
    return at.frequency / _relative_velocity_ratio(velocity, at, key)


def _relative_velocity_ratio(velocity: ArrayLike, at: Emission, key: str) -> Array:
    at_rest = at.airspeed == 0
    require(
        at_rest | np.greater(velocity, at.airspeed),
        key,
        "the jet velocity, {jet:.4g} m/s, is no faster than the airspeed, {flight:.4g} m/s, so "
        "mixing noise is undefined. Check both and their units, or leave this source or this "
        "part of the flight out.",
        jet=velocity,
        flight=at.airspeed,
    )
    return 1 - at.airspeed / np.where(at_rest, 1.0, velocity)
