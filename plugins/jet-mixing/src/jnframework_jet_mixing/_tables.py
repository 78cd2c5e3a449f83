"""The tables of ARP876D section 5, read on first use."""

from functools import cache
from importlib.resources import files

import attrs
import numpy as np
from numpy.typing import ArrayLike

from jnframework import Array, bracket, interpolate_grid


@attrs.frozen(eq=False)
class VelocityAngleTable:
    """Values with a measure of jet velocity down the rows and the angle [deg] across."""

    velocities: Array
    angles: Array
    values: Array

    def at(self, velocity: ArrayLike, angle: ArrayLike) -> Array:
        """Interpolate linearly, holding the edges."""
        return interpolate_grid(self.values, (velocity, self.velocities), (angle, self.angles))


@attrs.frozen(eq=False)
class SpectrumTable:
    """Levels [dB] on a full grid of angle, temperature ratio, lg(Vj/a0) and lg(Strouhal number)."""

    axes: tuple[Array, Array, Array]
    log_strouhals: Array
    levels: Array

    def at(self, angle: Array, heating: Array, log_velocity: Array, log_strouhal: Array) -> Array:
        """Interpolate linearly, continuing in Strouhal number and holding the other edges."""
        # Blend whole spectra first, since only the Strouhal number differs from band to band.
        samples = np.broadcast(angle, heating, log_velocity).shape
        row, share = np.zeros((1, *samples), np.intp), np.ones((1, *samples))
        for value, nodes in zip((angle, heating, log_velocity), self.axes, strict=True):
            index, weight = bracket(value, nodes)
            row = row * len(nodes) + index
            if weight.any():
                row = np.concatenate([row, row + 1])
                share = np.concatenate([share * (1 - weight), share * weight])
        length = len(self.log_strouhals)
        spectra = np.einsum("c...,c...s->...s", share, self.levels.reshape(-1, length).take(row, 0))

        first, last = self.log_strouhals[[0, -1]]  # evenly spaced, so no search is needed
        position = (log_strouhal - first) * ((length - 1) / (last - first))
        node = np.clip(position, 0, length - 2).astype(np.intp)
        cell = np.arange(0, spectra.size, length).reshape(spectra.shape[:-1]) + node
        below = spectra.take(cell)
        return below + (position - node) * (spectra.take(cell + 1) - below)


def _read(name: str) -> tuple[list[str], Array]:
    text = (files(__package__) / "data" / f"{name}.csv").read_text(encoding="utf-8")
    _credit, header, *rows = text.splitlines()
    return header.split(","), np.loadtxt(rows, delimiter=",")


@cache
def density_exponents() -> Array:
    """Return two rows: lg(Vj/a0), and the exponent."""
    return _read("density_exponent")[1].T


@cache
def velocity_angle_table(name: str) -> VelocityAngleTable:
    header, rows = _read(name)
    return VelocityAngleTable(rows[:, 0], np.array(header[1:], dtype=float), rows[:, 1:].copy())


@cache
def spectrum_table() -> SpectrumTable:
    header, rows = _read("spectra")
    angles, heatings, velocities = (np.unique(column) for column in rows.T[:3])
    levels = np.empty((len(angles), len(heatings), len(velocities), len(header) - 3))
    # Each pair lists its own velocities. Filling in the others changes no interpolated value.
    for i, j in np.ndindex(levels.shape[:2]):
        listed = rows[(rows[:, 0] == angles[i]) & (rows[:, 1] == heatings[j])]
        shares = [np.interp(velocities, listed[:, 2], one) for one in np.eye(len(listed))]
        levels[i, j] = np.transpose(shares) @ listed[:, 3:]
    return SpectrumTable((angles, heatings, velocities), np.array(header[3:], dtype=float), levels)
