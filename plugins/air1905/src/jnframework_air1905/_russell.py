"""Russell's Taylor series for single and coaxial jets: NASA CR-3786, and AIR1905 method 3."""

from functools import cache
from importlib.resources import files

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray

from jnframework import Air, Array, Jet, decibels, to_mean_square
from jnframework_air1905._equivalent import StreamPair
from jnframework_air1905._splines import natural_spline, node_weights

FITTED = np.array([[0.3, 2.0], [0.7, 4.5], [0.02, 2.5], [0.2, 4.0], [0.5, 10.0]])
"""The range of each of `Flow.ratios`."""
LAST_ETA = 1.5

_NODES = 7
_ANGLE_STEP, _ETA_STEP = 30.0, 0.5
_CENTRE = np.array([1.0, 2.0, 1.0, 1.0, 1.0])
_STRETCH = np.array([0.5, 2.0])  # of the range; a cubic continued further means nothing
_STANDARD_PRESSURE = 101325.0


@attrs.frozen(eq=False)
class Flow:
    """The equivalent jet, and the five ratios on which the series depends."""

    jet: Jet
    ratios: Array
    """Along the last axis: Ve/c0, Te/T0, Vs/Vp, Tts/Ttp and As/Ap."""
    running: NDArray[np.bool_]

    @classmethod
    def of(cls, primary: Jet, secondary: Jet | None, air: Air) -> "Flow":
        """Describe one stream or two. One that is shut off leaves the other as a single jet."""
        pair = StreamPair(primary, secondary or attrs.evolve(primary, velocity=np.zeros(())))
        jet = pair.mixed(air, by_enthalpy=True)
        # Russell finds the density from the ambient speed of sound, not from the gas constant.
        speed, heating = jet.velocity / air.sound_speed, jet.total_temperature / air.temperature
        density = air.density / np.maximum(heating - (jet.gamma - 1) / 2 * speed**2, 0.05 * heating)
        jet = attrs.evolve(jet, density=density, area=jet.area * jet.density / density)
        both = pair.primary.velocity * pair.secondary.velocity > 0
        between = (pair.velocity_ratio, pair.temperature_ratio, pair.area_ratio)
        ratios = np.broadcast_arrays(speed, heating, *(np.where(both, r, 1.0) for r in between))
        return cls(jet, np.stack(ratios, axis=-1), pair.running)

    def power_level(self) -> Array:
        """Return the normalised overall power level [dB]."""
        return self._multipliers() @ _series().power

    def spectrum(
        self, frequency: ArrayLike, angle: ArrayLike, air: Air, flying: ArrayLike = False
    ) -> Array:
        """Return the mean-square pressure [Pa²] at 1 m in each band.

        Flight takes the Strouhal number to infinity as the shear vanishes. So where ``flying``, an
        end slope that rises is mirrored, and falls.
        """
        grid = self._multipliers() @ _series().levels
        grid = grid.reshape(*grid.shape[:-1], _NODES, _NODES)
        weights = node_weights(np.divide(angle, _ANGLE_STEP), _NODES, flat_ends=True)
        at_angle = (weights[..., None, :] @ grid)[..., 0, :]
        eta = np.log10(frequency) + np.log10(self.jet.diameter / self.jet.velocity)
        level = natural_spline(at_angle, (eta + LAST_ETA) / _ETA_STEP)
        if np.any(beyond := (eta > LAST_ETA) & np.asarray(flying)):
            end = at_angle[..., -1]
            level = np.where(beyond, end - np.abs(level - end), level)
        area = self.jet.mass_flow / air.impedance
        # The reference area holds one power of velocity; seven more give Lighthill's eighth.
        slow = np.minimum(self.ratios[..., 0] / (FITTED[0, 0] * _STRETCH[0]), 1.0) ** 7
        scale = (air.pressure / _STANDARD_PRESSURE) ** 2 * area / (4 * np.pi) * slow * self.running
        return to_mean_square(level + (197.0 + decibels(scale)))

    def _multipliers(self) -> Array:
        x = np.log10(np.clip(self.ratios, *(FITTED * _STRETCH).T) / _CENTRE)
        over_factorials = np.stack([np.ones_like(x), x, x * x / 2, x * x * x / 6], axis=-1)
        return over_factorials[..., np.arange(5), _series().powers].prod(axis=-1)


def russell_spectrum(
    frequency: ArrayLike, angle: ArrayLike, primary: Jet, secondary: Jet | None, air: Air
) -> Array:
    """Return the mean-square pressure [Pa²] at 1 m in one-third-octave bands, for a jet at rest.

    ``frequency`` [Hz] holds band centres and ``angle`` [deg] runs from the inlet axis. They
    broadcast with the arrays of the streams and the air. ``secondary`` is None for a single jet.
    NASA CR-3786, for subsonic streams; ``air1905-nasa`` reports the other limits.
    """
    return Flow.of(primary, secondary, air).spectrum(frequency, angle, air)


@attrs.frozen(eq=False)
class _Series:
    powers: NDArray[np.intp]
    power: Array
    levels: Array
    """For each term, OAPWL + DI + F + RSL by angle and η. Splines are linear, so they add first."""


@cache
def _series() -> _Series:
    def read(name: str, columns: range) -> Array:
        text = (files(__package__) / "data" / name).read_text(encoding="utf-8")
        return np.loadtxt(text.splitlines()[2:], delimiter=",", usecols=columns)

    powers = read("russell_terms.csv", range(1, 6)).astype(np.intp)
    rows = read("russell_coefficients.csv", range(3, 3 + len(powers)))
    power, directivity, shape, relative = np.split(rows, [1, 1 + _NODES, 1 + 2 * _NODES])
    levels = power + directivity[:, None] + shape + relative.reshape(_NODES, _NODES, -1)
    return _Series(powers, power[0], levels.reshape(_NODES**2, -1).T.copy())
