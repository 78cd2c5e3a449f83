"""The mixing noise of a round jet at rest: ARP876D equations 2 and 7."""

import numpy as np
from numpy.typing import ArrayLike

from jnframework import Air, Array, Jet, decibels, interpolate, to_mean_square
from jnframework_jet_mixing._tables import density_exponents, spectrum_table, velocity_angle_table

_STANDARD_PRESSURE = 101325.0
_CREEPING = 1e-6  # m/s; keeps the logarithms finite for a jet that is shut off


def static_spectrum(frequency: ArrayLike, angle: ArrayLike, jet: Jet, air: Air) -> Array:
    """Return the mean-square pressure [Pa²] at 1 m in one-third-octave bands, for a jet at rest.

    ``frequency`` [Hz] holds band centres and ``angle`` [deg] runs from the inlet axis. They
    broadcast with the arrays of ``jet`` and ``air``. SAE ARP876D section 5, tabulated for
    lg(Vj/a0) within ±0.4, 20° to 160°, Tj/T0 from 1 to 3.5 and Strouhal numbers from 0.025 to 40.
    Beyond, the level is continued in velocity and Strouhal number, and other edges are held.
    """
    angle = np.asarray(angle, dtype=float)
    log_velocity = np.log10(np.maximum(jet.velocity, _CREEPING) / air.sound_speed)
    level = (
        _normalised_level(log_velocity, angle)
        + interpolate(log_velocity, *density_exponents()) * decibels(jet.density / air.density)
        + decibels(jet.area * (air.pressure / _STANDARD_PRESSURE) ** 2)
    )
    shape = spectrum_table().at(
        angle,
        jet.total_temperature / air.temperature,
        log_velocity,
        np.log10(strouhal_number(frequency, angle, jet, air)),
    )
    return to_mean_square(np.where(jet.velocity > 0, level, -np.inf) + shape)


def strouhal_number(frequency: ArrayLike, angle: ArrayLike, jet: Jet, air: Air) -> Array:
    """Return f D / (ξ Vj), by which the spectra are tabulated."""
    factor = velocity_angle_table("strouhal_factor").at(jet.velocity / air.sound_speed, angle)
    return np.multiply(frequency, jet.diameter / (factor * np.maximum(jet.velocity, _CREEPING)))


def _normalised_level(log_velocity: Array, angle: Array) -> Array:
    table = velocity_angle_table("overall_level")
    nodes = table.velocities
    inside = np.clip(log_velocity, nodes[0], nodes[-1])
    level, beyond = table.at(inside, angle), log_velocity - inside
    if not beyond.any():
        return level
    inner = np.where(beyond < 0, nodes[1], nodes[-2])
    run = np.where(beyond == 0, 1.0, inside - inner)
    return level + beyond * (level - table.at(inner, angle)) / run
