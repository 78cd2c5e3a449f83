"""Mixing and shock noise of one round jet: the 1975 draft of SAE ARP876, as GE fitted it.

The functions return mean-square pressure [Pa²] at 1 m. They take band centres in hertz and
angles in degrees from the inlet. Away from GE's standard day they scale by similarity.
"""

from functools import cache
from importlib.resources import files
from itertools import accumulate

import numpy as np
from numpy.typing import ArrayLike

from jnframework import Air, Array, Jet, bracket, decibels, interpolate, to_mean_square
from jnframework_suppressor_ms._gas import Ambient, Exhaust, RoundJet
from jnframework_suppressor_ms._units import FOOT

GE_OFFSET = 1.0  # dB that GE added to the SAE mixing noise
SLOWEST, FASTEST = 400.0, 2860.0  # ft/s, between which the velocity fit holds
HOTTEST = 2700.0  # °R; our limit to extrapolating the spectrum's shape
ANGLES = np.arange(20.0, 161.0, 10.0)

_TEMPERATURES = (540.0, 1080.0, 1620.0)
_DENSITY_EXPONENT = np.array([0.79847856, 6.0060324, 2.6130686, -17.028296, -31.584975])
_FITTED_SPEEDS = np.log10(SLOWEST / 1116.5), np.log10(FASTEST / 1116.5)
_CELLS = 8
_SHRINKAGE = 0.06  # from each shock cell to the next


@cache
def _table(name: str, first: int, last: int) -> Array:
    lines = (files(__package__) / "data" / name).read_text(encoding="utf-8").splitlines()
    return np.loadtxt(lines[2:], delimiter=",", usecols=range(first, last + 1), unpack=True)


def _polynomial(coefficients: Array, x: Array) -> Array:
    """Evaluate with the powers rising along the first axis; the other axes broadcast."""
    total = coefficients[-1]
    for coefficient in coefficients[-2::-1]:
        total = total * x + coefficient
    return total


def mixing_noise(frequency: Array, angle: Array, jet: RoundJet, ambient: Ambient) -> Array:
    """Return mixing noise, with GE's extra decibel. Angles are held beyond 20° and 160°."""
    angle = np.clip(angle, ANGLES[0], ANGLES[-1])
    sine = np.sin(np.radians(angle))
    strouhal_scale = jet.diameter / (jet.velocity * sine + ambient.sound_speed * (1 - sine))
    temperature = np.minimum(jet.total_temperature / ambient.relative_temperature, HOTTEST)
    shape = _spectrum_shape(np.log10(frequency * strouhal_scale), angle, temperature)
    return to_mean_square(np.where(jet.running, _overall(angle, jet, ambient), -np.inf) + shape)


def density_exponent(log_speed: Array) -> Array:
    """Return ARP876's exponent as GE fitted it, for lg of velocity over ambient sound speed."""
    fitted = _polynomial(_DENSITY_EXPONENT, np.clip(log_speed, *_FITTED_SPEEDS))
    return np.where(log_speed > 0.22, 2.0, fitted)


def _overall(angle: Array, jet: RoundJet, ambient: Ambient) -> Array:
    x = np.log10(jet.velocity / ambient.sound_speed)
    fitted = np.clip(x, *_FITTED_SPEEDS)
    row, weight = bracket(angle, ANGLES)
    table = _table("mixing_level.csv", 1, 5)
    level = _polynomial(table[:, row] * (1 - weight) + table[:, row + 1] * weight, fitted)
    # The quartics collapse outside their range, so the eighth- and third-power laws take over.
    level = level + np.where(x < fitted, 80, 30) * (x - fitted)
    exponent = density_exponent(x)
    size = jet.area * FOOT**2 * ambient.relative_pressure**2
    return level + exponent * decibels(jet.density / ambient.density) + decibels(size) + GE_OFFSET


def _spectrum_shape(log_strouhal: Array, angle: Array, temperature: Array) -> Array:
    table = _table("mixing_spectrum.csv", 2, 6).reshape(5, -1, len(_TEMPERATURES))
    angle, temperature = np.broadcast_arrays(angle, temperature)
    row, aft = bracket(angle, ANGLES[ANGLES >= 90])
    column, hot = bracket(temperature, _TEMPERATURES, extend=True)
    near, far = (
        table[:, i, column] * (1 - hot) + table[:, i, column + 1] * hot for i in (row, row + 1)
    )
    # These quartics turn upward far from the peak, so straight skirts replace them there.
    fitted = np.clip(log_strouhal, -2.2, 1.8)
    beyond = log_strouhal - fitted
    return _polynomial(near + aft * (far - near), fitted) + np.minimum(20 * beyond, -12 * beyond)


def shock_spectrum(
    frequency: ArrayLike,
    angle: ArrayLike,
    jet: Jet,
    air: Air,
    cell_diameter: ArrayLike | None = None,
) -> Array:
    """Return GE's shock noise [Pa²] at 1 m, for a jet at rest and arguments in SI units.

    For a nozzle that is not round, ``cell_diameter`` [m] sets the spacing and coherence of the
    shock cells, while the jet's equivalent diameter still sets the master spectrum.
    """
    cell = None if cell_diameter is None else np.asarray(cell_diameter) / FOOT
    hertz, degrees = np.asarray(frequency), np.asarray(angle)
    return shock_noise(hertz, degrees, Exhaust.of(jet), jet.diameter / FOOT, Ambient.of(air), cell)


def shock_noise(
    frequency: Array,
    angle: Array,
    jet: Exhaust,
    diameter: Array,
    ambient: Ambient,
    cell_diameter: Array | None = None,
) -> Array:
    """Return Harper-Bourne and Fisher's shock noise, which starts at a pressure ratio of 1.9."""
    shocked = (jet.pressure_ratio >= 1.9) & (jet.mach > 1)
    if not shocked.any():
        return np.zeros(())
    cell = diameter if cell_diameter is None else cell_diameter
    beta = np.sqrt(np.where(shocked, jet.mach**2 - 1, 1.0))
    nodes, master, correlations = _table("shock.csv", 0, 2)
    sigma = np.log10(frequency * (1.1 * beta * diameter / ambient.sound_speed))
    correlation = interpolate(sigma + np.log10(cell / diameter), nodes, correlations)
    convection = 0.7 * jet.velocity
    delay = 1.31 * beta * cell / convection
    delay = delay * (1 + convection / ambient.sound_speed * np.cos(np.radians(angle)))
    strength = shocked * (beta**2 * diameter * FOOT * ambient.relative_pressure) ** 2
    return (
        to_mean_square(interpolate(sigma, nodes, master, extend=True))
        * strength
        * _interference(2 * np.pi * frequency * delay, correlation)
    )


def _interference(phase: Array, correlation: Array) -> Array:
    """Sum cos φ sinc(0.115 φ) over pairs of shocks; ``phase`` is that across an unshrunk cell."""
    phase, correlation = np.broadcast_arrays(phase, correlation)
    coherent = correlation >= 0.01
    phase, log_correlation = np.abs(phase[coherent]) + 1e-12, np.log(correlation[coherent])
    # The product is a difference of two sines, and a pair's phase is the sum of those of the cells
    # between. Multiplying the cells' phasors thus spares all but four of 56 sines and cosines.
    turn = np.array([[1.115j], [0.885j]]) * phase
    shrinking, lengths = np.exp(-_SHRINKAGE * turn), 1 - _SHRINKAGE * np.arange(1, _CELLS)
    cells = [np.exp(turn) * shrinking]
    for _ in lengths[1:]:
        cells.append(cells[-1] * shrinking)
    coherence = [np.exp(apart**2 * log_correlation) for apart in range(1, _CELLS)]
    sines = np.zeros(turn.shape)
    for first in range(len(cells)):
        pairs = zip(accumulate(cells[first:], np.multiply), lengths[first:].cumsum(), strict=True)
        for (phasor, span), weight in zip(pairs, coherence, strict=False):
            sines += phasor.imag * (weight / span)
    factor = np.ones(coherent.shape)
    factor[coherent] = np.maximum(1 + (sines[0] - sines[1]) / (_CELLS * 0.115 * phase), 0)
    return factor
