"""A duct's losses by Mach number, band and direction: solved when first needed, and kept."""

import math
import threading
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from functools import lru_cache

import attrs
import numpy as np

from jnframework import Array, decibels, interpolate_grid, power_ratio
from jnframework_duct_liner._matching import duct_loss
from jnframework_duct_liner._wall import SOUND_SPEED, SingleLayer, TabulatedWall

# The Mach numbers are the same for every case, so that no result depends on what else was asked.
_STEPS_PER_MACH = 10
# Made at once, so that a change of speed or weather, which shifts the frequencies, costs nothing.
_USUAL_BANDS = (14, 42)  # 25 Hz to 16 kHz
# The transverse wavenumber is the sine of this angle times the greatest that can propagate.
_DIRECTIONS = np.linspace(0, np.pi / 2, 46)
# Of wavenumber times duct height over beta. Beyond it sound goes nearly as rays, whose loss
# depends on frequency through the wall alone.
_RAY_LIMIT = 130.0
_SOLVING = threading.Lock()


@attrs.frozen
class Duct:
    """All that a table depends on."""

    side: str
    outer_radius: float
    inner_radius: float
    length: float
    wall: SingleLayer | TabulatedWall
    points_per_band: int

    def radiated_loss(self, mach: Array, frequency: Array, transverse: Array) -> Array:
        """Return the loss [dB]; ``frequency`` is that of the same wavelength in ISA."""
        table, *axes = self._table(mach, frequency)
        direction = np.arcsin(np.minimum(transverse * np.sqrt(1 - mach**2), 1))
        return interpolate_grid(table[..., 1:], *axes, (direction, _DIRECTIONS))

    def power_loss(self, mach: Array, frequency: Array) -> Array:
        table, *axes = self._table(mach, frequency)
        return interpolate_grid(table[..., 0], *axes)

    def _table(
        self, mach: Array, frequency: Array
    ) -> tuple[Array, tuple[Array, Array], tuple[Array, Array]]:
        """Return the part of the table that covers these values, and each on its axis."""
        step, band = mach * _STEPS_PER_MACH, 10 * np.log10(frequency)
        steps = _covering(step.min(), step.max())
        bands = _covering(min(band.min(), _USUAL_BANDS[0]), max(band.max(), _USUAL_BANDS[1]))
        wanted = [(i, j) for i in steps for j in bands]
        with _SOLVING:
            rows = _rows_of(self)
            if missing := [node for node in wanted if node not in rows]:
                self._solve(missing, rows)
        table = np.array([rows[node] for node in wanted]).reshape(len(steps), len(bands), -1)
        return table, (step, np.array(steps, float)), (band, np.array(bands, float))

    def _solve(self, nodes: list[tuple[int, int]], rows: dict[tuple[int, int], Array]) -> None:
        from threadpoolctl import threadpool_limits

        # The matrices are small: BLAS's own threads make them several times slower.
        with threadpool_limits(1, "blas"), _progress(len(nodes), self.side) as advance:
            for step, band in nodes:
                rows[step, band] = self._band_row(step / _STEPS_PER_MACH, band)
                advance(1)

    def _band_row(self, mach: float, band: int) -> Array:
        """Return `_row`, averaged by energy over points spread evenly through the band."""
        offsets = (np.arange(self.points_per_band) + 0.5) / self.points_per_band - 0.5
        losses = np.array([self._row(mach, 10 ** ((band + offset) / 10)) for offset in offsets])
        return -decibels(power_ratio(-losses).mean(axis=0))

    def _row(self, mach: float, frequency: float) -> Array:
        """Return the loss of power, then that in each direction."""
        k, beta = 2 * np.pi * frequency / SOUND_SPEED, math.sqrt(1 - mach**2)
        loss = duct_loss(
            wavenumber=min(k, _RAY_LIMIT * beta / (self.outer_radius - self.inner_radius)),
            impedance=self.wall.impedance(k, mach),
            outer_radius=self.outer_radius,
            inner_radius=self.inner_radius,
            length=self.length,
            mach=-mach if self.side == "inlet" else mach,
            transverse=np.sin(_DIRECTIONS) / beta,
        )
        return np.array([loss.power, *loss.radiated])


@lru_cache(maxsize=512)  # about 100 kB each
def _rows_of(duct: Duct) -> dict[tuple[int, int], Array]:
    return {}


def _progress(total: int, side: str) -> AbstractContextManager[Callable[[int], None]]:
    import multiprocessing

    from jnframework.cli import progress

    if multiprocessing.parent_process():  # a study's worker would draw over the study's own bar
        return nullcontext(lambda finished: None)
    return progress(total, f"Solving the lined {side}")


def _covering(low: float, high: float) -> range:
    return range(math.floor(low + 1e-9), math.ceil(high - 1e-9) + 1)
