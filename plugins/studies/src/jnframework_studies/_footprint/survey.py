"""A first look at the sources along each axis, to learn where a table needs its nodes."""

from collections.abc import Callable
from typing import Any

import attrs
import numpy as np

from jnframework import RECORD_INTERVAL, Array, Case, Flight, InputError, decibels, power_ratio
from jnframework.builtin.metrics import a_weighting
from jnframework_studies._footprint.cells import Single
from jnframework_studies._footprint.emitting import ANGLE, AZIMUTH, NEARNESS, TIME, Emitters

FAINT = 1e-6
"""A band this far below the strongest of its spectrum need not be right."""

_NEAREST, _FARTHEST = 150.0, 1e5  # m; beyond these, sources that depend on distance are not tabled
_BEND = 0.05  # the share of a band's energy by which a line between two nodes may miss it
_JUMP = 0.1  # the share by which a band must change at a stroke to count as a jump
_WIDEST = {TIME: 8.0, ANGLE: 10.0, AZIMUTH: 45.0, NEARNESS: 1.0}
_WIDEST_WITH_JUMPS = {TIME: 8.0, ANGLE: 3.0, AZIMUTH: 45.0, NEARNESS: 1.0}
_PROBES = 5
_MOST_CELLS = 80_000
_MOST_INSTANTS = 2_000
_SINGLE_RANGE = 1e15  # Pa², and its inverse
_DEPTH = 60.0  # dB below the loudest, beneath which changes of level do not count


@attrs.frozen(eq=False)
class Survey:
    emitters: Emitters
    nodes: dict[int, Array]
    """By axis; an axis on which no source depends is absent."""
    by_azimuth: list[bool]
    by_distance: list[bool]
    symmetric: bool
    """True if left and right sound alike. The azimuth's nodes then start at 0."""
    changes: dict[int, tuple[Array, Array]]
    """By axis: points along it, and the sum of all changes of level [dB] up to each."""
    weightings: Single | None
    """By band, the sums that a table must get right; or None, for every band."""


def survey(
    case: Case, flight: Flight, weightings: Single | None, each: Callable[..., Any]
) -> Survey:
    """``each`` is a `map`, which may use threads."""
    start, end = flight.times[[0, -1]]
    times = np.linspace(start, end, int(np.ceil((end - start) / RECORD_INTERVAL)) + 1)
    if len(flight.times) < _MOST_INSTANTS:
        times = np.unique(np.concatenate([times, flight.times]))
    emitters = Emitters.of(case, flight, times)
    by_distance = emitters.declare("distance", times[:, None])
    by_azimuth = [
        flight.fixed_azimuth is None and (declared or emitters.pitched)
        for declared in emitters.declare("azimuth", times[:, None])
    ]
    lines = {TIME: times, ANGLE: np.linspace(0, 180, 181)}
    if any(by_azimuth):
        lines[AZIMUTH] = np.linspace(0, 180, 73)
    if any(by_distance):
        lines[NEARNESS] = 1 / np.geomspace(_FARTHEST, _NEAREST, 40)
    symmetric = AZIMUTH not in lines or _is_symmetric(emitters, lines)
    if not symmetric:
        lines[AZIMUTH] = np.linspace(-180, 180, 145)

    def probe(axis: int) -> Array:
        point = [values[None] for values in _scattered(lines, _PROBES)]
        point[axis] = lines[axis][:, None, None]
        return emitters.total(point)

    weights = power_ratio(a_weighting(case.bands.centres))
    probed = dict(zip(lines, each(probe, lines), strict=True))
    loudest = max(energy.max() for energy in probed.values())
    if loudest and not 1 / _SINGLE_RANGE < loudest < _SINGLE_RANGE:
        raise InputError("the levels at 1 m are beyond the reach of single precision.", "sources")
    for looseness in 2.0 ** np.arange(12):
        nodes = {a: _nodes(a, lines[a], e, weightings, looseness) for a, e in probed.items()}
        if np.prod([len(axis) - 1 for axis in nodes.values()]) <= _MOST_CELLS:
            break
    changes = {a: (lines[a], _changes(energy @ weights)) for a, energy in probed.items()}
    return Survey(emitters, nodes, by_azimuth, by_distance, symmetric, changes, weightings)


def _scattered(lines: dict[int, Array], count: int) -> list[Array]:
    """Return points spread evenly over the times, directions and distances that matter most."""
    steps = np.arange(count)[:, None] + 0.5
    time, angle, azimuth, distance = (
        steps * ratio % 1 for ratio in (1 / count, 0.618, 0.755, 0.57)
    )
    side = np.where(steps % 2 < 1, 1, -1)
    return [
        lines[TIME][0] + time * np.ptp(lines[TIME]),
        10 + 160 * angle,
        side * azimuth * (100 if count <= _PROBES else 180),
        1 / (1.2 * _NEAREST * 30**distance),
    ]


def _is_symmetric(emitters: Emitters, lines: dict[int, Array]) -> bool:
    # One source off the centreline may cast a shadow too small for the probes to find.
    for chain in emitters.chains:
        (source,) = chain.case.sources_at(lines[TIME][0]).values()
        place = source.position if source.adjust and (source.count or 1) == 1 else None
        if isinstance(place, tuple) and any(place[1:2]):
            return False
    point: list[Any] = _scattered(lines, 400)
    point[AZIMUTH] = np.stack([point[AZIMUTH], -point[AZIMUTH]])
    left, right = emitters.total(point)
    return bool(np.allclose(left, right, rtol=1e-6, atol=0))


def _nodes(
    axis: int, line: Array, energy: Array, weightings: Single | None, looseness: float
) -> Array:
    """Return as few points of ``line`` as straight pieces need to follow each probe's spectra.

    A tone that hops to the next band is not followed, since elsewhere it hops at another place.
    Narrow cells confine it instead. What changes the total, such as a switch, is followed.
    """
    energy = energy if weightings is None else energy @ weightings
    scale = energy + FAINT * energy.max(axis=-1, keepdims=True) + np.finfo(np.float32).tiny
    steps = np.diff(np.log(scale), axis=0) / np.diff(line)[:, None, None]
    before, after = steps[np.r_[1, : len(steps) - 1]], steps[np.r_[1 : len(steps), -2]]
    steady = np.clip(steps, np.minimum(before, after), np.maximum(before, after))
    steady, steps = (slope * np.diff(line)[:, None, None] for slope in (steady, steps))
    jumps = np.abs(steps - steady) > _JUMP
    smooth = np.cumsum(np.concatenate([0 * steps[:1], np.where(jumps, steady, steps)]), axis=0)
    curves = np.concatenate([np.exp(np.clip(smooth, -300, 300)), scale.sum(-1, keepdims=True)], -1)
    curves = curves.reshape(len(line), -1)
    confining = jumps.any() and weightings is None
    widest = looseness * (_WIDEST_WITH_JUMPS if confining else _WIDEST)[axis]

    def follows(first: int, last: int) -> bool:
        if line[last] - line[first] > widest:
            return False
        share = (line[first:last, None] - line[first]) / (line[last] - line[first])
        chord = curves[first] + share * (curves[last] - curves[first])
        return bool(np.abs(chord / curves[first:last] - 1).max() <= looseness * _BEND)

    kept = [0]
    for last in range(2, len(line)):
        if not follows(kept[-1], last):
            kept.append(last - 1)
    return line[[*kept, -1]]


def _changes(energy: Array) -> Array:
    level = decibels(energy + energy.max() * power_ratio(-_DEPTH) + np.finfo(float).tiny)
    return np.concatenate([[0], np.cumsum(np.abs(np.diff(level, axis=0)).max(axis=1))])
