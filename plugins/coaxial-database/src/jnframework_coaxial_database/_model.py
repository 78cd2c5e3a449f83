"""Prediction from a database: regress at its angles, then interpolate in angle and frequency."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Literal

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray

from jnframework import Array, InputError
from jnframework_coaxial_database._regression import fit, nearness
from jnframework_coaxial_database._spectra import STEP, Spectrum

ThirdVariable = Literal["auto", "none", "area_ratio", "tp_over_t0", "ts_over_t0"]

SCATTER = 1.05
"""A variable whose values all lie within this factor was meant to be constant."""

_FIXED = ("vp_over_c0", "velocity_ratio")
_THIRDS = ("area_ratio", "tp_over_t0", "ts_over_t0")
_REACH = 0.5  # of each variable's range; a quadratic continued further means nothing
_BLOCK = 64  # targets fitted at once, which keeps their normal equations in the cache


@attrs.frozen(eq=False)
class _Microphone:
    """What was measured at one angle, by point and Strouhal node; NaN where nothing was."""

    nodes: range
    levels: Array


@attrs.frozen(eq=False)
class Model:
    """A database made ready for regression on the variables in ``used``."""

    points: Mapping[str, Array]
    used: tuple[str, ...]
    angles: Array
    microphones: tuple[_Microphone, ...]

    @classmethod
    def of(
        cls, points: Mapping[str, Array], spectra: Sequence[Spectrum], third: ThirdVariable
    ) -> "Model":
        """Choose the variables, and refuse an angle that has too few points for them."""
        varying = [name for name in _THIRDS if points[name].max() > SCATTER * points[name].min()]
        used = (*_FIXED, *{"auto": varying[:1], "none": []}.get(third, [third]))
        angles = np.unique([spectrum.angle for spectrum in spectra])
        coordinates = _coordinates(points, used)
        at_each = ([s for s in spectra if s.angle == angle] for angle in angles)
        return cls(points, used, angles, tuple(_gathered(s, coordinates, used) for s in at_each))

    def level(self, point: Mapping[str, Array], angle: ArrayLike, log_strouhal: Array) -> Array:
        """Return the normalised level [dB]. All the arguments broadcast."""
        scaled = np.clip(self._scaled(point), -_REACH, 1 + _REACH)
        targets, target = np.unique(scaled.reshape(-1, len(self.used)), axis=0, return_inverse=True)
        microphone, shares = self._around(angle)
        # Each pair of a target and a microphone is fitted once, and only if it is needed.
        wanted = target.reshape(*scaled.shape[:-1], 1) * len(self.angles) + microphone
        pairs, pair = np.unique(wanted, return_inverse=True)
        first = min(heard.nodes.start for heard in self.microphones)
        nodes = np.arange(first, max(heard.nodes.stop for heard in self.microphones))
        fitted = np.empty((len(pairs), len(nodes)))
        for index, heard in enumerate(self.microphones):
            if (rows := np.flatnonzero(pairs % len(self.angles) == index)).size:
                own = self._fitted(heard, targets[pairs[rows] // len(self.angles)])
                fitted[rows] = _continued(own[:, None], (nodes - heard.nodes.start).astype(float))
        spectra = (shares[..., None, :] @ fitted[pair.reshape(wanted.shape)])[..., 0, :]
        return _continued(spectra, log_strouhal / STEP - first)

    def covered(self, angle: ArrayLike) -> tuple[Array, Array]:
        """Return the log Strouhal numbers between which nothing is extrapolated at ``angle``."""
        microphone, shares = self._around(angle)
        ends = STEP * np.array([(m.nodes[0], m.nodes[-1]) for m in self.microphones])[microphone]
        low = np.where(shares != 0, ends[..., 0], -np.inf).max(axis=-1)
        return low, np.maximum(low, np.where(shares != 0, ends[..., 1], np.inf).min(axis=-1))

    def leave_one_out(self) -> Iterator[Array]:
        """Yield, for each angle, each point's level from the others minus its own; NaN if none."""
        for heard in self.microphones:
            yield self._fitted(heard, self._scaled(self.points), leave_out=True) - heard.levels

    def _fitted(self, heard: _Microphone, targets: Array, *, leave_out: bool = False) -> Array:
        points = self._scaled(self.points)
        blocks = []
        for start in range(0, len(targets), _BLOCK):
            weights = nearness(points, block := targets[start : start + _BLOCK])
            if leave_out:
                np.fill_diagonal(weights[:, start:], 0)
            blocks.append(fit(points, heard.levels, block, weights))
        return np.concatenate(blocks)

    def _scaled(self, point: Mapping[str, Array]) -> Array:
        own = _coordinates(self.points, self.used)
        return (_coordinates(point, self.used) - own.min(axis=0)) / np.ptp(own, axis=0)

    def _around(self, angle: ArrayLike) -> tuple[NDArray[np.intp], Array]:
        """Return the three nearest microphones, or all if fewer, and their Lagrange weights."""
        count = min(3, len(self.angles))
        held = np.clip(angle, self.angles[0], self.angles[-1])
        switches = (self.angles[:-count] + self.angles[count:]) / 2
        microphone = np.searchsorted(switches, held)[..., None] + np.arange(count)
        nodes, shares = self.angles[microphone], np.ones(microphone.shape)
        for shift in range(1, count):
            other = np.roll(nodes, shift, axis=-1)
            shares *= (held[..., None] - other) / (nodes - other)
        return microphone, shares


def _coordinates(point: Mapping[str, Array], used: Sequence[str]) -> Array:
    values = (point[name] if name == "velocity_ratio" else np.log10(point[name]) for name in used)
    return np.stack(np.broadcast_arrays(*values), axis=-1)


def _continued(values: Array, position: Array) -> Array:
    """Interpolate along the last axis, by position in it, continuing the end slopes."""
    *shape, length = values.shape
    node = np.clip(position, 0, length - 2).astype(np.intp)
    cell = np.arange(0, values.size, length).reshape(shape) + node
    below = values.take(cell)
    return below + (position - node) * (values.take(cell + 1) - below)


def _gathered(spectra: Sequence[Spectrum], coordinates: Array, used: Sequence[str]) -> _Microphone:
    place, needed = f"{spectra[0].place}: at {spectra[0].angle:g} deg", len(used) + 2
    if len(spectra) < needed:
        raise InputError(
            f"{place} there are too few points to regress on {', '.join(used)}: {len(spectra)}, "
            f"where {needed} are needed. Add points, or drop this angle."
        )
    if not _span(coordinates[[spectrum.point for spectrum in spectra]]):
        raise InputError(
            f"{place} the points cannot be regressed, since {', '.join(used)} do not each vary "
            "on their own. Add points that differ in them, or choose another third variable."
        )
    first = min(spectrum.nodes.start for spectrum in spectra)
    levels = np.full((len(coordinates), max(s.nodes.stop for s in spectra) - first), np.nan)
    for spectrum in spectra:
        levels[spectrum.point, np.array(spectrum.nodes) - first] = spectrum.levels
    # The few points that reach the end of a spectrum lie in one corner, and would fit wildly.
    least = max(needed, len(spectra) / 2)
    usable = np.flatnonzero(
        [m.sum() >= least and _span(coordinates[m]) for m in ~np.isnan(levels.T)]
    )
    run = max(np.split(usable, np.flatnonzero(np.diff(usable) > 1) + 1), key=len)
    if len(run) < 2:
        raise InputError(
            f"{place} too few points share a range of Strouhal number to regress on. "
            "Give more bands, or drop this angle."
        )
    return _Microphone(range(first + run[0], first + run[-1] + 1), levels[:, run])


def _span(coordinates: Array) -> bool:
    """Say whether the points spread in every direction, by more than a test rig's scatter."""
    spread = np.linalg.svd(coordinates - coordinates.mean(axis=0), compute_uv=False)
    return bool(spread[-1] > 1e-3 * np.sqrt(len(coordinates)))
