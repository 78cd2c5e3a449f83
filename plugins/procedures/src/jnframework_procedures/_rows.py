"""A flight under construction: columns of equal length, joined and cut."""

from collections.abc import Sequence

import numpy as np

from jnframework import Array

Rows = dict[str, Array]


def middles(values: Array) -> Array:
    return (values[1:] + values[:-1]) / 2


def running(start: float, steps: Array) -> Array:
    return start + np.concatenate([[0.0], steps.cumsum()])


def joined(legs: Sequence[Rows], names: Sequence[str]) -> Rows:
    """Join legs, each of which starts at the last row of the one before."""
    first, *later = legs
    return {n: np.concatenate([first[n], *(leg[n][1:] for leg in later)]) for n in names}


def until(rows: Rows, values: Array, limit: float) -> Rows:
    """Cut the rows where ``values`` first pass ``limit``. One row is left if they start there."""
    if not (beyond := values > limit).any():
        return rows
    last = max(int(beyond.argmax()) - 1, 0)
    share = 0.0 if beyond[0] else (limit - values[last]) / (values[last + 1] - values[last])
    if share < 1e-3:  # a step of almost no length would have no direction
        return {name: column[: last + 1] for name, column in rows.items()}
    cut = {name: column[: last + 2].astype(float) for name, column in rows.items()}
    for column in cut.values():
        column[-1] = column[-2] + share * (column[-1] - column[-2])
    return cut | {"gear": np.ceil(cut["gear"])}


def backwards(rows: Rows) -> Rows:
    return {name: column[::-1] for name, column in rows.items()}
