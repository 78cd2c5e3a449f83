"""Writing any source as a table, on a grid refined until it reads back true."""

import os
from collections.abc import Callable, Sequence
from itertools import product
from typing import Any

import attrs
import numpy as np

import jnframework as jn

_TOLERANCE = 0.03  # dB along one axis, so that all three together stay within 0.1
_COUNTED = 40.0  # dB below the loudest band and direction, beneath which errors do not count
_MOST_ROWS = 60_000
_ROUNDS = 10
_FLOOR = -300.0  # dB
_INAUDIBLE = 60.0  # dB at 1 m

Levels = Callable[[jn.Array, jn.Array, jn.Array], jn.Array]


@attrs.frozen(kw_only=True)
class Export:
    """What `export_source` wrote."""

    keys: dict[str, Any]
    """The source's keys for a case that reads the table back."""
    rows: int
    worst_error: float
    """Largest error [dB] midway between rows, in bands within 40 dB of the loudest."""
    warnings: tuple[str, ...]


def export_source(
    case: jn.Case,
    label: str,
    path: str | os.PathLike[str],
    *,
    distance: float | None = None,
    over: tuple[str, Sequence[float]] | None = None,
) -> Export:
    """Write one source, with its count and adjustments, as a table for ``tabulated``.

    An arc gives one operating point, or with ``over`` one for each value of a case key. A flight
    gives a table over its time. ``distance`` [m] defaults to the arc's, or else 100.
    """
    case.value(f'sources."{label}"')
    if over and not case.arc:
        raise jn.InputError(
            "a flight is tabulated over its time. Use an arc to vary a key.", "over"
        )
    if distance is None:
        distance = float(case.arc.distances[0]) if case.arc else 100.0
    jn.require(1e-3 <= distance <= 1e6, "distance", "give a distance from 0.001 to 1e6 m.")
    operating = np.unique(over[1]) if over else np.zeros(1)
    cases = [case.updated({over[0]: value}) for value in operating] if over else [case]
    cases = [attrs.evolve(one, sources={label: one.sources[label]}) for one in cases]
    if over and len(cases) > 1 and _alike(cases[0], cases[-1], distance):
        raise jn.InputError(f"{over[0]} does not change sources.{label}. Vary another key.", "over")
    if case.flight:
        operating = np.linspace(case.flight.times[0], case.flight.times[-1], 9)

    def levels(setting: jn.Array, angle: jn.Array, azimuth: jn.Array) -> jn.Array:
        time = setting[:, None, None, None] if case.flight else np.zeros((1, 1, 1, 1))
        return np.concatenate([_levels(one, time, angle, azimuth, distance) for one in cases])

    own_angles = case.arc.angles if case.arc else ()
    own_azimuths = jn.Chain(case).arc_geometry()[0].azimuth.ravel() if case.arc else np.zeros(1)
    axes = [
        operating,
        np.union1d(np.arange(0.0, 181, 10), own_angles),
        _azimuths(levels, operating, own_azimuths),
    ]
    table, error = _refined(levels, axes, refine_first=case.flight is not None)

    column = "time" if case.flight else "setting" if over else None
    wanted = {column: 0, "angle": 1, "azimuth": 2 if len(axes[2]) > 1 else None}
    columns = {name: axis for name, axis in wanted.items() if name and axis is not None}
    spectra = np.where(table > _FLOOR, table - 20 * np.log10(distance), -np.inf).round(3)
    with jn.protected(*case.files):
        jn.check_output(path)
    jn.write_table(
        path,
        [*columns, "distance", *(f"{band:g}" for band in case.bands.labels)],
        (
            [*(place[axis] for axis in columns.values()), distance, *spectrum]
            for place, spectrum in zip(
                product(*axes), spectra.reshape(-1, len(case.bands)).tolist(), strict=True
            )
        ),
        silence="-inf",
    )
    keys: dict[str, Any] = {
        "method": "tabulated",
        "table": os.fspath(path),
        "convection_exponent": 0,
    }
    keys |= {"operating_column": column} if column else {}
    keys |= {"operating_value": float(operating[0])} if over else {}
    if any("Doppler shift" in step.effects for step in case.steps.values()) or (
        case.sources[label].received_frequencies
    ):
        keys["frequencies"] = "received"
    warnings = _warnings(cases, label, axes[0], distance, error)
    return Export(keys=keys, rows=table[..., 0].size, worst_error=error, warnings=warnings)


def _levels(
    case: jn.Case, time: jn.Array, angle: jn.Array, azimuth: jn.Array, distance: float
) -> jn.Array:
    chain = jn.Chain(case)
    at = chain.emission(time, angle[:, None, None], azimuth[:, None], distance)
    (components,) = chain.radiate(at).values()
    level = np.maximum(jn.to_level(sum(components.values())), _FLOOR)
    return np.broadcast_to(level, (len(time), len(angle), len(azimuth), len(case.bands)))


def _alike(one: jn.Case, other: jn.Case, distance: float) -> bool:
    probe = np.zeros((1, 1, 1, 1)), np.arange(5.0, 180, 10), np.array([0.0, 50.0]), distance
    return np.array_equal(_levels(one, *probe), _levels(other, *probe))


def _azimuths(levels: Levels, operating: jn.Array, own: jn.Array) -> jn.Array:
    """Return one azimuth, one side or the whole circle: the least that the source needs."""
    probe = levels(operating, np.array([40.0, 100.0, 150.0]), np.array([-140, -50, 0, 50, 140.0]))
    if np.ptp(probe, axis=2).max() < _TOLERANCE / 10:
        return np.zeros(1)
    if np.abs(probe - probe[:, :, ::-1]).max() < _TOLERANCE / 10:
        return np.union1d(np.arange(0.0, 181, 30), np.abs(own))
    return np.union1d(np.arange(-180.0, 181, 30), own)


def _refined(levels: Levels, axes: list[jn.Array], *, refine_first: bool) -> tuple[jn.Array, float]:
    """Halve the intervals that interpolate worst. ``axes`` are changed in place."""
    table, errors = levels(*axes), {}
    open_axes = [axis for axis in range(0 if refine_first else 1, 3) if len(axes[axis]) > 1]
    for rounds_left in range(_ROUNDS, -1, -1):
        grown = False
        for axis in open_axes:
            middles = (axes[axis][:-1] + axes[axis][1:]) / 2
            exact = levels(*(middles if i == axis else nodes for i, nodes in enumerate(axes)))
            miss = _misses(table, exact, axis)
            errors[axis] = float(miss.max())
            # Axes share what room is left, and the intervals that are worst on average go first.
            growth = (_MOST_ROWS / table[..., 0].size) ** (1 / len(open_axes))
            room = int(len(axes[axis]) * (growth - 1)) if rounds_left and growth > 1.05 else 0
            ranked = np.argsort(-miss.mean(axis=1))
            chosen = np.sort(ranked[miss.max(axis=1)[ranked] > _TOLERANCE][: max(room, 0)])
            axes[axis] = np.insert(axes[axis], chosen + 1, middles[chosen])
            table = np.insert(table, chosen + 1, exact.take(chosen, axis), axis)
            grown |= chosen.size > 0
        if not grown:
            break
    return table, max(errors.values())


def _misses(table: jn.Array, exact: jn.Array, axis: int) -> jn.Array:
    """Return the errors [dB] of interpolating to the ``exact`` middles, a row an interval."""
    below, above = np.delete(table, -1, axis), np.delete(table, 0, axis)
    highest = np.maximum(exact, np.maximum(below, above))
    # Each operating point has its own floor: a quiet one may be all that an observer hears.
    floor = np.maximum(highest.max(axis=(1, 2, 3), keepdims=True) - _COUNTED, _INAUDIBLE)
    gap = np.minimum(np.abs((below + above) / 2 - exact), np.maximum(highest - floor, 0))
    return np.moveaxis(gap, axis, 0).reshape(exact.shape[axis], -1)


def _warnings(
    cases: list[jn.Case], label: str, operating: jn.Array, distance: float, error: float
) -> tuple[str, ...]:
    cautions = jn.Cautions(cases[0])
    for case in cases:
        time = operating[:, None] if case.flight else 0.0
        at = jn.Chain(case).emission(time, 90.0, 0.0, distance)
        cautions.review(at, in_window=False, sources=case.sources_at(at.time))
    source = cases[0].sources[label]
    if source.depends_on_distance or any(a.depends_on_distance for a in source.adjust):
        cautions.add(
            # Manual: The source may depend on distance, and the table holds at one. Export it at
            # the distance where it will be used.
            jn.Caution(
                f"it may depend on distance; the table holds at {distance:g} m.",
                code="table-distance",
                where=f"sources.{label}",
                values={"distance": distance},
            )
        )
    if error > 0.1:
        cautions.add(
            jn.Caution(
                f"between rows a band can be {error:.1f} dB off, where the source has a null or "
                "a step, or a tone changes band. Compare a run with the original.",
                code="table-error",
                where=f"sources.{label}",
                values={"error": error},
                brief=f"between rows a band can be {error:.1f} dB off",
            )
        )
    return cautions.messages
