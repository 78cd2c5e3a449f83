"""Weighted least squares that keeps the terms of a quadratic with the least standard error."""

from functools import cache
from itertools import combinations_with_replacement

import numpy as np

from jnframework import Array

_NEAR = 0.1  # of each variable's range; points nearer than this weigh about the same
_DEPENDENT = 1e-7  # share of a term that must be left once the earlier terms are taken out
_EXACT = 1e-8  # dB²; fits this close tie, and rounding must not choose among them


def nearness(points: Array, targets: Array) -> Array:
    """Return each point's weight for each target: the inverse square of a softened distance."""
    return 1 / (((targets[:, None] - points) ** 2).sum(axis=-1) + _NEAR**2)


def fit(points: Array, levels: Array, targets: Array, weights: Array) -> Array:
    """Return the level at each target in each cell, each from a regression of its own.

    ``points`` and ``targets`` have a row each of variables scaled to run from 0 to 1. ``levels`` is
    by point and cell, with NaN where nothing was measured, and ``weights`` is by target and point.
    A square or product is tried only with the variables in it, so no origin is favoured.
    """
    terms = _terms(points.shape[1])
    measured = ~np.isnan(levels)
    mean = np.nanmean(levels, axis=0)
    level = np.where(measured, levels - mean, 0.0)

    # Centred on the target, the fitted level there is the constant term.
    offsets = points - targets[:, None]
    basis = np.stack([offsets[..., term].prod(axis=-1) for term in terms])
    weighted = basis * weights
    size = len(terms)
    # Normal equations, bordered by the levels and by the target's own terms: 1, 0, 0 ...
    system = np.zeros((size + 2, size + 2, len(targets), levels.shape[1]))
    system[:size, :size] = (weighted[:, None] * basis) @ measured.astype(float)
    system[:size, size] = system[size, :size] = weighted @ level
    system[size, size] = weights @ level**2
    system[0, -1] = system[-1, 0] = 1

    counts = (weights > 0).astype(float) @ measured
    least_pivots = _DEPENDENT * system[range(size), range(size)]
    total_weight = system[0, 0]
    best_error, best = np.full(counts.shape, np.inf), np.zeros(counts.shape)

    def add_term(rest: Array, chosen: tuple[int, ...]) -> None:
        """Eliminate the last term chosen, which heads ``rest``, then try each that may follow."""
        sound = rest[0, 0] > least_pivots[chosen[-1]]
        if not sound.any():
            return
        # NaN marks the cells where this set of terms, and so every larger one, has no solution.
        rest = rest[1:, 1:] - rest[1:, :1] * (rest[0, 1:] / np.where(sound, rest[0, 0], np.nan))
        freedom = np.where(counts > len(chosen), counts - len(chosen), np.nan)
        error = np.maximum(rest[-2, -2] / total_weight, _EXACT) / freedom
        better = error < best_error
        np.copyto(best_error, error, where=better)
        np.copyto(best, -rest[-2, -1], where=better)
        for skipped, term in enumerate(range(chosen[-1] + 1, size)):
            if len(terms[term]) < 2 or all(1 + variable in chosen for variable in terms[term]):
                add_term(rest[skipped:, skipped:], (*chosen, term))

    add_term(system, (0,))
    return best + mean


@cache
def _terms(variables: int) -> list[list[int]]:
    """List the variables multiplied in each term: the constant, the linear ones, then the rest."""
    return [
        list(term)
        for degree in range(3)
        for term in combinations_with_replacement(range(variables), degree)
    ]
