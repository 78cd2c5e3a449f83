"""How much of a variance each unknown explains."""

from collections.abc import Sequence

import numpy as np

from jnframework import Array


class Shares:
    """First-order shares, from a fit that is quadratic in each factor and has no cross terms."""

    def __init__(self, factors: Sequence[Array]) -> None:
        self._terms = np.empty((2 * len(factors), len(factors[0]) if factors else 0))
        for index, values in enumerate(factors):
            score = (values - values.mean()) / (values.std() or 1)
            self._terms[2 * index : 2 * index + 2] = score, score**2 - np.mean(score**2)
        self._products = self._terms @ self._terms.T
        self._inverse = np.linalg.pinv(self._products)

    def of(self, values: Array) -> list[float]:
        count = len(self._terms) // 2
        if not count or values.std() <= 1e-11 * np.abs(values).max():
            return [0.0] * count
        centred = values - values.mean()
        weights = self._inverse @ (self._terms @ centred)
        squares = (weights[:, None] * self._products * weights).reshape(count, 2, count, 2)
        own = squares.sum(axis=(1, 3)).diagonal()
        return (squares.sum() / (centred @ centred) * own / own.sum()).tolist()
