"""Least squares for the offsets, on certified levels and NPD rows together."""

from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares

from jnframework import Array, decibels, power_ratio
from jnframework_aircraft import OFFSETS
from validation.fleet.events import Heard, as_published, certification_events, npd_events
from validation.fleet.table import DISTANCES_FT, POINTS, Fleet, descriptions

_PULL = 0.3  # each offset counts as one more residual, of this share of its size
# An aircraft's rows of one mode, all together, against one certified level. By distance.
_NPD_WEIGHTS = dict(zip(DISTANCES_FT, (0.4, 0.7, 0.4), strict=True))
_ROUNDS = 3
NO_OFFSETS = np.zeros(len(OFFSETS))


class Evidence(NamedTuple):
    """Levels to predict, with an entry for each."""

    heard: Heard
    levels: Array
    kinds: NDArray[np.str_]
    """A certification point, or such as ``approach at 1000 ft``."""
    aircraft: NDArray[np.intp]
    """The row of the fleet."""
    weights: Array

    def at_points(self, values: Array) -> Array:
        """Return those of the certified levels, by aircraft and point."""
        return values[np.isin(self.kinds, POINTS)].reshape(-1, len(POINTS))


def gather(fleet: Fleet, description: str = "every key") -> Evidence:
    """Fly the fleet with the methods as published; with every key, its NPD rows as well."""
    entries = []
    for index, keys in enumerate(fleet.aircraft):
        case = as_published(descriptions(keys)[description])
        certified = zip(certification_events(case), fleet.certified[index], POINTS, strict=True)
        entries += [(*entry, index, 1.0) for entry in certified]
        rows = list(npd_events(case, fleet.npd[index] if description == "every key" else []))
        counts = Counter(row.mode for row, _ in rows)
        for row, events in rows:
            for event, level, feet in zip(events, row.levels, DISTANCES_FT, strict=True):
                weight = _NPD_WEIGHTS[feet] / np.sqrt(counts[row.mode])
                entries.append((event, level, f"{row.mode} at {feet} ft", index, weight))
    all_events, *columns = zip(*entries, strict=True)
    return Evidence(Heard(all_events, case.metrics), *map(np.array, columns))


class Calibration(NamedTuple):
    offsets: Array
    without: dict[str, Array]
    """The offsets that the other families give, by family."""

    @property
    def standard_errors(self) -> Array:
        """By the jackknife over families."""
        return np.std([*self.without.values()], axis=0) * np.sqrt(len(self.without) - 1)

    def left_out(self, fleet: Fleet, evidence: Evidence) -> Array:
        """Return each level as predicted with its aircraft's family left out of the fit."""
        families = fleet.families[evidence.aircraft]
        return evidence.heard.levels(np.array([self.without[family] for family in families]))


def calibrate(fleet: Fleet, evidence: Evidence) -> Calibration:
    families, shares = fleet.families[evidence.aircraft], evidence.heard.shares()
    return Calibration(
        _fit(evidence, shares, evidence.weights),
        {
            f: _fit(evidence, shares, evidence.weights * (families != f))
            for f in np.unique(families)
        },
    )


def _fit(evidence: Evidence, shares: Array, weights: Array) -> Array:
    """Return the offsets of least squares. It starts from zero, so nothing left out gets back in.

    EPNL has small jumps and is slow to rate. So the solver works on an energy sum of the shares,
    which each round corrects to the true EPNL at the offsets found so far.
    """

    def smooth(offsets: Array) -> Array:
        return decibels((shares * power_ratio(evidence.heard.weights @ offsets)).sum(axis=1))

    def residuals(offsets: Array, remainder: Array) -> Array:
        return np.append(weights * (smooth(offsets) + remainder), _PULL * offsets)

    offsets = NO_OFFSETS
    for _ in range(_ROUNDS):
        remainder = evidence.heard.levels(offsets) - smooth(offsets) - evidence.levels
        offsets = least_squares(residuals, offsets, args=(remainder,), ftol=1e-5).x
    return offsets
