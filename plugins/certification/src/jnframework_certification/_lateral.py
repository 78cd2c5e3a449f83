"""The search along the 450 m line for the place where the take-off is loudest."""

import attrs
import numpy as np

from jnframework import Array, Case, Chain, FlightPath, Spectra
from jnframework.builtin.metrics import record_lengths, smooth_exposure
from jnframework_certification._procedures import LATERAL_CEILING

SIDELINE = 450.0  # m
MICROPHONE_HEIGHT = 1.2  # m
_COARSE, _FINE = (11, 19), (5, 41)  # microphones, and samples of the flight for each


def lateral_maximum(case: Case, path: FlightPath) -> tuple[float, float, float]:
    """Return the loudest microphone position after lift-off."""
    x, y, z = path.position
    lift_off = max(int(np.argmax(z > z[0] + 1e-6)) - 1, 0)
    start = x[lift_off]
    end = np.interp(z[0] + LATERAL_CEILING, np.maximum.accumulate(z[lift_off:]), x[lift_off:])
    lopsided = y.any() or path.at(path.times).bank.any()
    found = []
    for side in (SIDELINE, -SIDELINE) if lopsided else (SIDELINE,):
        low, high = start, end
        for microphones, samples in (_COARSE, _FINE):
            places, spacing = np.linspace(low, high, microphones, retstep=True)
            levels = _exposures(case, path, places, side, samples)
            best = _vertex(places, levels)
            low, high = max(best - spacing, start), min(best + spacing, end)
        found.append((levels.max(), best, side))
    _, best, side = max(found)
    return best, side, MICROPHONE_HEIGHT


def _exposures(case: Case, path: FlightPath, places: Array, side: float, samples: int) -> Array:
    """Return EPNL, but for a constant, at each place.

    Every microphone samples the flight at the same angles. That takes a tenth of the work of
    half-second records, and leaves no ripple along the line for the search to catch on.
    """
    x, height = np.maximum.accumulate(path.position[0]), path.position[2]
    abeam = np.hypot(SIDELINE, np.interp(places, x, height))
    along = np.sinh(np.linspace(-2.1, 2.1, samples))
    emitted = np.interp(places[:, None] + abeam[:, None] * along, x, path.times)
    chain = Chain(case)
    microphones = places[:, None, None], side, MICROPHONE_HEIGHT
    at, rays = chain.geometry(emitted[..., None], microphones)
    radiated = sum(part for source in chain.radiate(at).values() for part in source.values())
    spectra = Spectra(
        mean_square=np.broadcast_to(radiated * chain.transmission(rays), at.shape),
        bands=case.bands,
        options=attrs.evolve(case.metrics, smooth=True),
    )
    pnlt = spectra.rated("pnlt")
    heard = chain.arrival_time(at.time, microphones)[..., 0]
    seconds = np.maximum(record_lengths(heard), 0)
    return np.maximum(smooth_exposure(pnlt, seconds), -1e3)


def _vertex(places: Array, levels: Array) -> float:
    """Return the top of the parabola through the highest level and its neighbours.

    It does not jump when the highest level passes from one place to the next.
    """
    middle = int(np.clip(levels.argmax(), 1, len(levels) - 2))
    before, here, after = levels[middle - 1 : middle + 2]
    if (bend := 2 * here - before - after) <= 0:
        return float(places[levels.argmax()])
    shift = np.clip((after - before) / (2 * bend), -1, 1)
    return float(places[middle] + shift * (places[1] - places[0]))
