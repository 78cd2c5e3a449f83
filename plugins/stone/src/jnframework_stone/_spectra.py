"""Each component's mean-square pressure [Pa²] at 1 m from its own source.

Frequencies are the emitted ones [Hz], and angles [deg] run from the inlet axis.
"""

import numpy as np

from jnframework import Air, Array, decibels, to_mean_square
from jnframework_stone._regions import Nozzle, Region
from jnframework_stone._tables import spectral_directivity

_STANDARD_PRESSURE = 101325.0


def mixing_spectrum(
    table: str, region: Region, frequency: Array, angle: Array, air: Air, airspeed: Array
) -> Array:
    """Return the sound of a mixing region that is faster than ``airspeed`` [m/s]."""
    effective_velocity = np.sqrt(region.velocity * (region.velocity - airspeed))
    mach = effective_velocity / air.sound_speed
    density_exponent = 3 * mach**3.5 / (0.6 + mach**3.5) - 1
    eddy_mach = region.convection * (region.velocity - airspeed) / air.sound_speed
    strength = (
        region.constant
        + _size(region.area, air)
        + density_exponent * decibels(region.density / air.density)
        + region.velocity_exponent * decibels(mach)
        - decibels(1 + region.saturation * mach ** (region.velocity_exponent - 3))
    )
    convection = (1 + eddy_mach * np.cos(np.radians(angle))) ** 2 + 0.09 * eddy_mach**2
    refracted = _refracted(angle, region.velocity, air)
    heating = region.temperature_ratio ** (0.4 * (1 + np.cos(np.radians(refracted))))
    lg_strouhal = np.log10(frequency * (region.diameter / effective_velocity * heating))
    overall = strength - 2 * decibels(convection)
    return to_mean_square(overall + spectral_directivity(table, lg_strouhal, refracted))


def plug_spectrum(
    nozzle: Nozzle, tip_radius: Array, frequency: Array, angle: Array, air: Air, airspeed: Array
) -> Array:
    """Return the sound of the flow that separates from a blunt plug's tip, of radius in m."""
    inner = nozzle.inner
    overall = (
        140
        + 3.5 * decibels(inner.velocity / air.sound_speed)
        + _size(inner.area, air)
        + 2 * decibels(inner.density / nozzle.outer.density)
        - 4 * decibels(1 - airspeed / air.sound_speed * np.cos(np.radians(angle)))
    )
    # The method's Strouhal number has a Doppler factor, which the emitted frequency holds already.
    lg_strouhal = np.log10(frequency * (2 * tip_radius / np.sqrt(inner.velocity * air.sound_speed)))
    refracted = _refracted(angle, inner.velocity, air)
    return to_mean_square(overall + spectral_directivity("plug_separation", lg_strouhal, refracted))


def _size(area: Array, air: Air) -> Array:
    return decibels(area * (air.pressure / _STANDARD_PRESSURE) ** 2)


def _refracted(angle: Array, velocity: Array, air: Air) -> Array:
    return angle * (velocity / air.sound_speed) ** 0.1
