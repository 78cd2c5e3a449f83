"""The microphones, and a quick EPNL from few samples of a flight, for the searches."""

from typing import Any

import attrs
import numpy as np

from jnframework import Array, Chain, Spectra
from jnframework.builtin.metrics import record_lengths, smooth_exposure

MICROPHONE_HEIGHT = 1.2  # m
SIDELINE = 450.0  # m
FLYOVER_DISTANCE = 6500.0  # m from brake release
APPROACH_DISTANCE = 2000.0  # m before the threshold


def offsets(samples: int) -> Array:
    """Return places along the path, in distances of closest approach.

    Every candidate samples its flight at the same angles. That takes a tenth of the work of
    half-second records, and leaves no ripple for a search to catch on.
    """
    return np.sinh(np.linspace(-2.1, 2.1, samples))


def exposures(chain: Chain, heard: Array, emitted: Array, microphones: Any) -> Array:
    """Return EPNL, but for a constant, for each row of sound ``heard`` from ``emitted`` times."""
    spectra = Spectra(
        mean_square=heard,
        bands=chain.case.bands,
        options=attrs.evolve(chain.case.metrics, smooth=True),
    )
    seconds = np.maximum(record_lengths(chain.arrival_time(emitted, microphones)[..., 0]), 0)
    return np.maximum(smooth_exposure(spectra.rated("pnlt"), seconds), -1e3)


def total(radiated: dict[str, dict[str, Array]]) -> Any:
    return sum(part for source in radiated.values() for part in source.values())


def vertex(places: Array, levels: Array) -> float:
    """Return the top of the parabola through the highest level and its neighbours.

    It does not jump when the highest level passes from one place to the next.
    """
    middle = int(np.clip(levels.argmax(), 1, len(levels) - 2))
    near = slice(middle - 1, middle + 2)
    first, _, last = three = places[near]
    if np.diff(three).min() <= 0:
        return float(places[levels.argmax()])
    before, after = np.diff(levels[near]) / np.diff(three)
    if before <= after:
        return float(places[levels.argmax()])
    top = three[:2].mean() + before / (before - after) * (last - first) / 2
    return float(np.clip(top, first, last))
