"""Broadband shock-associated noise of a jet at rest: ARP876D equation 9."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from jnframework import Air, Array, Jet, decibels, interpolate, to_mean_square

_SHOCKS = 8
_BANDWIDTH = 0.2316
_CELL_SHORTENING = 0.06
_HEATED = 1.1

# SAE ARP876D Table 6.1: σ, the source spectrum H0 [dB] of a heated jet, and the correlation C1.
_MASTER_SPECTRA = (
    (0.2, -33.2, 0.70),
    (0.3, -27.6, 0.71),
    (0.4, -23.7, 0.71),
    (0.7, -16.1, 0.72),
    (1.0, -11.5, 0.73),
    (1.5, -6.5, 0.74),
    (2.0, -3.5, 0.74),
    (3.0, -0.7, 0.71),
    (3.5, -0.1, 0.69),
    (4.0, 0.0, 0.67),
    (4.5, -0.1, 0.64),
    (5.0, -0.4, 0.62),
    (6.0, -1.3, 0.58),
    (7.0, -2.5, 0.54),
    (8.0, -3.5, 0.50),
    (10.0, -5.5, 0.45),
    (20.0, -11.8, 0.28),
    (40.0, -18.7, 0.12),
    (68.0, -23.8, 0.02),
    (70.0, -24.0, 0.02),
)
# dB a decade beyond the table: its slopes from 0.2 to 0.3, and from 40 to 70.
_RISE, _FALL = 31.8, 21.8


def static_spectrum(frequency: ArrayLike, angle: ArrayLike, jet: Jet, air: Air) -> Array:
    """Return the mean-square pressure [Pa²] at 1 m in one-third-octave bands, for a jet at rest.

    ``frequency`` [Hz] holds band centres and ``angle`` [deg] runs from the inlet axis. They
    broadcast with the arrays of ``jet`` and ``air``. SAE ARP876D section 6, for a convergent round
    nozzle, up to 150° if heated and 130° if not. A subsonic jet gives zero.
    """
    choked = jet.mach > 1
    if not choked.any():
        return np.zeros(np.broadcast(frequency, angle, choked, jet.area, air.temperature).shape)
    beta, heated = shock_strength(jet), is_heated(jet, air)
    exponent = np.where(beta <= 1, 4, np.where(heated, 2, 1))
    level = decibels(_BANDWIDTH * jet.diameter**2 * beta**exponent) + 148.8 - np.where(heated, 0, 2)

    sigma = frequency_parameter(frequency, jet, air)
    source, correlation = _master_spectra(np.log10(sigma))
    speed = np.where(choked, jet.velocity / air.sound_speed, 1.0)
    phase = sigma * (1.7 * (1 / speed + 0.7 * np.cos(np.radians(angle))))
    return to_mean_square(level + source) * sigma * (1 + _interference(phase, correlation))


def shock_strength(jet: Jet) -> Array:
    """Return β, the root of Mj² - 1, which is zero for a subsonic jet."""
    return np.sqrt(np.maximum(jet.mach**2 - 1, 0))


def is_heated(jet: Jet, air: Air) -> NDArray[np.bool_]:
    return jet.total_temperature > _HEATED * air.temperature


def frequency_parameter(frequency: ArrayLike, jet: Jet, air: Air) -> Array:
    """Return σ, the wavenumber times the shock spacing; any finite value for a subsonic jet."""
    spacing = 1.1 * np.maximum(shock_strength(jet), 1e-9) * jet.diameter
    return np.multiply(frequency, 2 * np.pi * spacing / air.sound_speed)


def _master_spectra(log_sigma: Array) -> tuple[Array, Array]:
    sigmas, sources, correlations = np.transpose(_MASTER_SPECTRA)
    nodes = np.log10(sigmas)
    source = interpolate(
        log_sigma,
        [nodes[0] - 1, *nodes, nodes[-1] + 1],
        [sources[0] - _RISE, *sources, sources[-1] - _FALL],
        extend=True,
    )
    return source, interpolate(log_sigma, nodes, correlations)


def _interference(phase: Array, correlation: Array) -> Array:
    """Return W, the sum over pairs of shocks. ``phase`` is σ q for one cell of full length."""
    # W is even in the phase, and smooth where that passes through zero aft of a fast jet.
    phase = np.maximum(np.abs(phase), 1e-6)
    # cos(z) sin(b z/2) is half the difference of sin(z) taken at the two edges of the band.
    upper, lower = (
        _sum_over_pairs(phase * (1 + side * _BANDWIDTH / 2), correlation) for side in (1, -1)
    )
    return 2 / (_SHOCKS * _BANDWIDTH) * (upper - lower) / phase


def _sum_over_pairs(phase: Array, correlation: Array) -> Array:
    """Return the sum of C1^(i²) sin(phase d)/d, for shocks i cells and a distance d apart.

    The cells shorten evenly, so each term is a product of two phasors' powers. Multiplying them up
    is exact, and several times quicker than taking 28 sines.
    """
    shortening = np.exp(-1j * _CELL_SHORTENING * phase)
    cell = correlation * np.exp(1j * (1 - _CELL_SHORTENING) * phase)
    to_next_cell = correlation**2 * shortening
    first_pair, to_next_pair, total = cell, shortening, np.zeros(())
    for i in range(1, _SHOCKS):
        distances = [i * (1 - _CELL_SHORTENING * (s + (i + 1) / 2)) for s in range(_SHOCKS - i)]
        pairs: Any = 1 / distances[-1]
        for distance in distances[-2::-1]:  # Horner's rule
            pairs *= to_next_pair
            pairs += 1 / distance
        total = total + (first_pair * pairs).imag
        cell = cell * to_next_cell
        first_pair, to_next_pair = first_pair * cell, to_next_pair * shortening
    return total
