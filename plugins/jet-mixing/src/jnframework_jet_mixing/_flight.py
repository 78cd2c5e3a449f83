"""The effect of flight on mixing noise: ARP876D equations 5 and 7."""

from collections.abc import Iterator
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from jnframework import Array, Caution, Emission, interpolate, require
from jnframework_jet_mixing._tables import velocity_angle_table

FlightExponent = Literal["arp876d", "nasa"]

LAST_COMMON_ANGLE = 130.0
"""Up to here the exponent depends on angle alone, and both editions agree."""
_NASA_AFT_ANGLE, _NASA_AFT_EXPONENT = 140.0, 8.5


def flight_factor(
    velocity: ArrayLike,
    at: Emission,
    *,
    key: str = "jet",
    exponent: FlightExponent = "arp876d",
    refuse: bool = True,
) -> Array:
    """Return the factor on the static mean-square pressure of a jet of ``velocity`` [m/s].

    It is ``((Vj - Va)/Vj)^m / (1 - Ma cos φ)``, and 1 at rest. A jet no faster than the aircraft
    is refused under ``key``, the parameter that the user should look at. With
    ``refuse=False`` its factor is 0, to which the formula tends; then yield `outrun_notes` too.
    """
    relative = _relative_velocity_ratio(velocity, at, key, refuse)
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
    return np.exp(power * np.log(relative)) / at.convection * ~is_outrun(velocity, at)


def flight_frequency(
    velocity: ArrayLike, at: Emission, *, key: str = "jet", refuse: bool = True
) -> Array:
    """Return the frequency [Hz] at which to evaluate a static method for a jet in flight.

    It is ``f Vj/(Vj - Va)``, which bases the method's Strouhal number on the relative velocity.
    The arguments are as for `flight_factor`.
    """
    return at.frequency / _relative_velocity_ratio(velocity, at, key, refuse)


def is_outrun(velocity: ArrayLike, at: Emission) -> NDArray[np.bool_]:
    """Mark where the aircraft moves, and a jet of ``velocity`` [m/s] is no faster."""
    return np.asarray((at.airspeed > 0) & np.less_equal(velocity, at.airspeed))


def outrun_notes(velocity: ArrayLike, at: Emission, name: str = "jet") -> Iterator[Caution]:
    """Yield the warning that the jet called ``name`` is silent, if it `is_outrun` anywhere."""
    if is_outrun(velocity, at).any():
        yield Caution(
            f"where the {name} is no faster than the aircraft, as at idle, its mixing noise is "
            "taken as silent. If that is not meant, check both speeds and their units.",
            code="slow-jet",
            subject=name,
            brief="a jet no faster than the aircraft is silent",
        )


def _relative_velocity_ratio(velocity: ArrayLike, at: Emission, key: str, refuse: bool) -> Array:
    outrun = is_outrun(velocity, at)
    if refuse:
        require(
            ~outrun,
            key,
            "the jet velocity, {jet:.4g} m/s, is no faster than the airspeed, {flight:.4g} m/s, so "
            "mixing noise is undefined. Check both and their units, or leave this source or this "
            "part of the flight out.",
            jet=velocity,
            flight=at.airspeed,
        )
    return 1 - at.airspeed / np.where(outrun | (at.airspeed == 0), np.inf, velocity)
