"""Modes of the lined part, as sums of hard-wall modes, for all spinning orders at once.

With the Ingard-Myers condition, the axial wavenumbers g and shapes X satisfy

    [ diag(d) - s U U' ] X = 0,    d = (k - M g)² - g² - squares,    s = i (k - M g)² / (k z)

where U holds the hard-wall shapes on the two walls. As U has two columns, the determinant needs
only sums over the modes, and finding its roots is several times quicker than a general solver.
"""

from typing import TypeAlias

import attrs
import numpy as np
from numpy.typing import NDArray

from jnframework import Array

Complex: TypeAlias = NDArray[np.complex128]

_TOLERANCE = 1e-7  # of the last step; convergence is cubic, so the roots are good to rounding
_MOST_STEPS = 100


def axial_wavenumbers(k: float, mach: float, squares: Array | Complex) -> tuple[Complex, Complex]:
    """Return those of the waves that run towards the opening, and back."""
    beta_sq = 1 - mach**2
    alpha: Complex = -1j * np.sqrt(beta_sq * squares - k**2 + 0j)
    alpha = np.where(alpha.imag == 0, np.abs(alpha), alpha)
    return (alpha - mach * k) / beta_sq, (-alpha - mach * k) / beta_sq


@attrs.frozen(eq=False)
class LinedWall:
    """``squares`` has axes of order and mode, and ``walls`` a further one for the two walls."""

    k: float
    mach: float
    impedance: complex
    squares: Array
    walls: Array

    def modes(self) -> tuple[Complex, Complex]:
        """Return wavenumbers by rising imaginary part, and their shapes as columns."""
        with np.errstate(all="ignore"):
            roots, settled = self._roots()
            shapes = self._shapes(roots)
        for order in np.flatnonzero(~(settled & np.isfinite(shapes).all(axis=(1, 2)))):
            roots[order], shapes[order] = self.by_general_solver(int(order))
        rank = np.argsort(roots.imag, axis=1)
        shapes = np.take_along_axis(shapes, rank[:, :, None], axis=1)
        return np.take_along_axis(roots, rank, axis=1), shapes.transpose(0, 2, 1)

    def by_general_solver(self, order: int) -> tuple[Complex, Complex]:
        """Return one order's wavenumbers, and their shapes as rows, from a linear eigenproblem."""
        k, mach, walls = self.k, self.mach, self.walls[order]
        one = np.eye(len(walls))
        g = one - 1j / (k * self.impedance) * walls @ walls.T
        lower = np.hstack([np.diag(self.squares[order]) - k**2 * g, 2 * k * mach * g])
        lower = np.linalg.solve(mach**2 * g - one, lower)
        roots, vectors = np.linalg.eig(np.vstack([np.hstack([0 * one, one]), lower]))
        return roots.astype(complex), vectors[: len(walls)].T.astype(complex)

    def _softness(self, roots: Complex) -> Complex:
        return 1j / (self.k * self.impedance) * (self.k - self.mach * roots) ** 2

    def _products(self) -> Complex:
        outer, inner = self.walls[..., 0], self.walls[..., 1]
        products = outer**2, inner**2, outer * inner, np.ones_like(outer)
        return np.stack(products, axis=-1).astype(complex)

    def _reciprocals(self, roots: Complex, squares: Array) -> Complex:
        """Return 1/d, with axes of order, root and mode."""
        d = ((self.k - self.mach * roots) ** 2 - roots**2)[:, :, None] - squares[:, None, :]
        return np.reciprocal(d, out=d)

    def _first_guess(self) -> Complex:
        """Move each hard-wall root as a slightly soft wall would, but not past its neighbour."""
        room = np.gradient(self.squares, axis=1) / 2
        guesses = []
        for way, hard in enumerate(axial_wavenumbers(self.k, self.mach, self.squares)):
            shift = self._softness(hard) * (self.walls**2).sum(axis=-1)
            moved = self.squares + shift / np.hypot(1, np.abs(shift) / room)
            guesses.append(axial_wavenumbers(self.k, self.mach, moved)[way])
        return np.hstack(guesses)

    def _roots(self) -> tuple[Complex, NDArray[np.bool_]]:
        """Find all roots together by Aberth's iteration, and say for which orders it settled."""
        roots, products = self._first_guess(), self._products()
        moving = np.ones(roots.shape, dtype=bool)
        for _ in range(_MOST_STEPS):
            if not (orders := np.flatnonzero(moving.any(axis=1))).size:
                break
            # Most roots settle in a few steps, so each order's moving ones are packed in front.
            width = moving.sum(axis=1).max()
            picked = orders[:, None], np.argsort(~moving[orders], axis=1, kind="stable")[:, :width]
            now = roots[picked]
            gaps = now[:, :, None] - roots[orders, None, :]
            np.put_along_axis(gaps, picked[1][:, :, None], np.inf, axis=2)
            repulsion = np.reciprocal(gaps, out=gaps).sum(axis=2)
            step = 1 / (self._log_slope(now, self.squares[orders], products[orders]) - repulsion)
            step = np.where(moving[picked] & np.isfinite(step), step, 0)
            roots[picked] = now - step
            moving[picked] = np.abs(step) > _TOLERANCE * (np.abs(now) + self.k)
        return roots, np.asarray(~moving.any(axis=1))

    def _log_slope(self, roots: Complex, squares: Array, products: Complex) -> Complex:
        """Return the derivative of the determinant's logarithm."""
        convected, s = self.k - self.mach * roots, self._softness(roots)
        d_slope, s_slope = -2 * (self.mach * convected + roots), -2 * self.mach * s / convected
        reciprocals = self._reciprocals(roots, squares)
        sums = np.moveaxis(reciprocals @ products, -1, 0)
        second = np.moveaxis(np.square(reciprocals, out=reciprocals) @ products, -1, 0)
        outer, inner, cross = s * sums[:3]
        outer_slope, inner_slope, cross_slope = s_slope * sums[:3] - s * d_slope * second[:3]
        small = (1 - outer) * (1 - inner) - cross**2
        slope = outer_slope * (inner - 1) + inner_slope * (outer - 1) - 2 * cross * cross_slope
        return np.asarray(d_slope * sums[3] + slope / small)

    def _shapes(self, roots: Complex) -> Complex:
        """Return each root's shape as a row, from the pressures on the walls that sustain it."""
        reciprocals = self._reciprocals(roots, self.squares)
        sums = np.moveaxis(reciprocals @ self._products(), -1, 0)
        outer, inner, cross = self._softness(roots) * sums[:3]
        on_walls = np.where(
            (np.abs(1 - inner) >= np.abs(1 - outer))[..., None],
            np.stack([1 - inner, cross], axis=-1),
            np.stack([cross, 1 - outer], axis=-1),
        )
        shapes = reciprocals * (on_walls @ self.walls.transpose(0, 2, 1))
        return np.asarray(shapes / np.linalg.norm(shapes, axis=2, keepdims=True))
