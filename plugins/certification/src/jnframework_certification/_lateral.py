"""The search along the 450 m lines for the place where the take-off is loudest."""

import numpy as np

from jnframework import Array, Case, Chain, FlightPath
from jnframework.builtin.propagation import Air1751, Air5662, Ground
from jnframework_certification._sampling import (
    MICROPHONE_HEIGHT,
    SIDELINE,
    exposures,
    offsets,
    total,
    vertex,
)
from jnframework_procedures import LATERAL_CEILING

_COARSE, _FINE = (11, 19), (5, 41)  # microphones, and samples of the flight for each
_MIRRORED_STEPS = (Air1751, Air5662, Ground)  # they depend on direction, but not on the side
_STEEPEST_RUNWAY = 0.02
_AIRBORNE = 30.0  # m above a runway of that slope
_SAME_LEVEL = 1e-6  # dB


def lateral_maximum(case: Case, path: FlightPath) -> tuple[float, float, float]:
    """Return the loudest microphone position after lift-off, on either side."""
    x, y, z = path.position
    row = _lift_off(x, z)
    start = x[row]
    end = np.interp(z[0] + LATERAL_CEILING, np.maximum.accumulate(z[row:]), x[row:])
    lopsided = y.any() or path.at(path.times).bank.any() or not _steps_are_mirrored(case)
    found = []
    for side in (SIDELINE, -SIDELINE):
        low, high = start, end
        for microphones, samples in (_COARSE, _FINE):
            places, spacing = np.linspace(low, high, microphones, retstep=True)
            probe = not lopsided and (microphones, samples) == _COARSE
            levels, uneven = _exposures(case, path, places, side, samples, probe=probe)
            lopsided = lopsided or uneven
            best = vertex(places, levels)
            low, high = max(best - spacing, start), min(best + spacing, end)
        found.append((levels.max() + _SAME_LEVEL * (side > 0), best, side))
        if not lopsided:
            break
    _, best, side = max(found)
    return best, side, MICROPHONE_HEIGHT


def _lift_off(x: Array, z: Array) -> int:
    """Return the row from which the path rises more steeply than a runway can.

    It is where a line of that slope touches the path from below, which no bump can move far.
    """
    top = int(z.argmax())
    mean_slope = (z[top] - z[0]) / max(x[top] - x[0], 1.0)
    above = (z - min(_STEEPEST_RUNWAY, mean_slope / 2) * x)[: top + 1]
    clear = np.flatnonzero(above > np.minimum.accumulate(above) + _AIRBORNE)
    return int(above[: clear[0] if clear.size else None].argmin())


def _steps_are_mirrored(case: Case) -> bool:
    return all(
        type(step) in _MIRRORED_STEPS or not step.depends_on_direction
        for step in case.steps.values()
    )


def _exposures(
    case: Case, path: FlightPath, places: Array, side: float, samples: int, *, probe: bool
) -> tuple[Array, bool]:
    """Return the level at each place, and with ``probe`` whether the other side would differ."""
    x, height = np.maximum.accumulate(path.position[0]), path.position[2]
    abeam = np.hypot(SIDELINE, np.interp(places, x, height))
    emitted = np.interp(places[:, None] + abeam[:, None] * offsets(samples), x, path.times)
    chain = Chain(case)
    microphones = places[:, None, None], side, MICROPHONE_HEIGHT
    at, rays = chain.geometry(emitted[..., None], microphones)
    sources = case.sources_at(at.time)
    radiated = chain.radiate(at, sources)
    heard = np.broadcast_to(total(radiated) * chain.transmission(rays), at.shape)
    levels = exposures(chain, heard, at.time, microphones)

    sided = {
        label: source
        for label, source in sources.items()
        if source.depends_on_azimuth or any(each.depends_on_azimuth for each in source.adjust)
    }
    if not (probe and sided):
        return levels, False
    opposite = chain.radiate(chain.emission(at.time, at.angle, -at.azimuth, at.distance), sided)
    here = total({label: radiated[label] for label in sided})
    return levels, not np.allclose(total(opposite), here, rtol=1e-6, atol=0)
