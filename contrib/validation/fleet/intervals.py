"""From the fleet's errors to 90 % intervals. Errors are by aircraft and point."""

from itertools import permutations

import numpy as np
from scipy import stats

from jnframework import Array
from validation.fleet.table import Fleet


def pair_errors(fleet: Fleet, errors: Array) -> Array:
    """Return the error of each aircraft when each other of its family is its baseline."""
    families = fleet.families
    pairs = permutations(range(len(families)), 2)
    return np.array([errors[a] - errors[b] for a, b in pairs if families[a] == families[b]])


def bounds(errors: Array, families: int) -> Array:
    """Return what to add to a prediction for its 90 % interval, by point.

    Aircraft of one family err alike, so Student's t counts the families.
    """
    half = stats.t.ppf(0.95, families - 1) * errors.std(axis=0, ddof=1)
    return -errors.mean(axis=0)[:, None] + half[:, None] * np.array([-1, 1])


def intervals(fleet: Fleet, errors: Array) -> dict[str, Array]:
    """Return the `bounds` of an aircraft on its own, and of a derivative."""
    _, sizes = np.unique(fleet.families, return_counts=True)
    return {
        "errors": bounds(errors, len(sizes)),
        "derivative_errors": bounds(pair_errors(fleet, errors), int(np.sum(sizes > 1))),
    }


def share_outside(fleet: Fleet, errors: Array) -> float:
    """Return the share of levels outside the intervals that the other families' errors give."""
    families, outside = np.unique(fleet.families), 0
    for family in families:
        own = fleet.families == family
        low, high = bounds(errors[~own], len(families) - 1).T
        outside += int(np.sum((-errors[own] < low) | (-errors[own] > high)))
    return outside / errors.size
