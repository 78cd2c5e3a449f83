"""One flight over a grid: choosing the way, spreading the work and gathering warnings."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import attrs
import numpy as np

from jnframework import (
    RECORD_INTERVAL,
    Array,
    Case,
    Caution,
    Cautions,
    Chain,
    Flight,
    FlightPath,
    InputError,
    PluginError,
)
from jnframework.builtin.metrics import AWeighted, LaMax, Sel
from jnframework_studies._footprint.cells import CHUNK, Indices, chunks
from jnframework_studies._footprint.exact import Exact
from jnframework_studies._footprint.fast import Fast
from jnframework_studies._footprint.hearing import Hearing
from jnframework_studies._footprint.rating import Rated
from jnframework_studies._footprint.refining import refined
from jnframework_studies._footprint.review import review, sample
from jnframework_studies._workers.executors import open_pool, worker_count

_WORTH_TABLES = 20_000  # records; fewer take no longer in full than the tables take to make
_MOST_THREADS = 8  # unless asked for: more add memory, and wait for the interpreter
_TOUCHING = 0.1  # m, within which a single run refuses a microphone
_ASIDE = 0.5  # m


@attrs.frozen(kw_only=True)
class Options:
    exact: bool
    scheduler: str | None
    workers: int | None
    advance: Callable[[int], None]
    """Is told of microphones as they are done."""


@attrs.frozen(eq=False)
class Flown:
    names: tuple[str, ...]
    rated: Rated
    exact: bool
    warnings: tuple[str, ...]


def fly_over(
    case: Case,
    flight: Flight,
    grid: Array,
    names: tuple[str, ...],
    steps: Sequence[Sequence[float]] | None,
    options: Options,
) -> Flown:
    """``grid`` holds x, y and z by row and column.

    A flight that only adds to a day has ``steps``: by metric, levels at which events count.
    """
    workers = thread_count(options.workers)
    cautions = Cautions(case)
    positions = _clear_of_path(flight.path, grid.reshape(-1, 3), cautions)
    corners = grid[[0, 0, -1, -1], [0, -1, 0, -1]]
    Chain(case).reception(corners)  # refuses a flight that overtakes its own sound

    broad = steps is not None and _are_broad(case, names)
    work: Exact | Fast = Exact(case, names, int(np.ptp(flight.times) / RECORD_INTERVAL) + 1)
    distinct, copies = positions, np.arange(len(positions))
    if not options.exact and len(positions) * work.records > _WORTH_TABLES:
        try:
            with ThreadPoolExecutor(workers) as threads:
                hearing = Hearing.build(case, flight, corners, threads.map, broad)
        except (InputError, PluginError) as error:
            # Tables span more than the grid hears. A fault that matters will be met again.
            cautions.add(
                Caution(
                    f"computed in full, since no table could be made: {error}",
                    code="no-table",
                    where="footprint",
                    importance="minor",
                )
            )
        else:
            work = Fast(hearing, names, work.records)
            if (mirror := hearing.mirror) is not None:
                distinct, copies = _one_side(positions, mirror)

    with open_pool(
        partial(_rate_block, work),
        cases=[case],
        also_needs=names,
        scheduler=options.scheduler,
        workers=workers,
    ) as pool:
        found, known = Rated.empty(len(names), len(distinct)), np.zeros(len(distinct), bool)
        shares = np.bincount(copies)

        def rate(points: Indices) -> Rated:
            due = np.unique(copies[points][~known[copies[points]]])
            # The blocks do not depend on the workers, so neither do the numbers.
            count = int(np.ceil(len(due) / work.block))
            parts = np.array_split(due, count + count % 2 * (count > 1)) if count else []
            for (part, _), done in pool.finished((part, distinct[part]) for part in parts):
                found.put(part, done)
                known[part] = True
                options.advance(int(shares[part].sum()))
            return found.take(copies[points])

        if steps and broad and isinstance(work, Fast) and work.hearing.foreseeable:
            rated = refined(grid[0, :, 0], grid[:, 0, 1], flight.path, rate, steps)
        else:
            rated = rate(np.arange(len(positions)))
    options.advance(int(shares[~known].sum()))
    some = sample(grid, rated)
    windowed = rated.take(some)
    if not {"epnl", "sel"}.intersection(names):
        windowed = attrs.evolve(work, names=("sel",))(positions[some])
    review(cautions, Chain(case), positions[some], windowed, work.records)
    return Flown(names, rated, isinstance(work, Exact), cautions.messages)


def thread_count(workers: int | None, most: int = _MOST_THREADS) -> int:
    return min(worker_count(None), most) if workers is None else worker_count(workers)


def _are_broad(case: Case, names: tuple[str, ...]) -> bool:
    """True if these metrics read the A-weighted level alone, and follow it without jumps."""
    return case.metrics.metric("la") == AWeighted() and all(
        case.metrics.metric(name) in (Sel(), LaMax()) for name in names
    )


def _rate_block(work: Exact | Fast, task: tuple[Indices, Array]) -> Rated:
    return work(task[1])


def _one_side(positions: Array, mirror: float) -> tuple[Array, Indices]:
    """Return one microphone of each pair of mirror images, and which stands for each."""
    place = np.abs(positions[:, 1] - mirror).round(6) + 1j * positions[:, 0]
    _, first, copies = np.unique(place, return_index=True, return_inverse=True)
    return positions[first], copies


def _clear_of_path(path: FlightPath, positions: Array, cautions: Cautions) -> Array:
    """Move aside any microphone that the aircraft would hit, where the level has no bound."""
    starts, steps, height = path.position.T[:-1], np.diff(path.position).T, positions[0, 2]
    level = np.abs(starts[:, 2] + steps[:, 2] / 2 - height) < np.abs(steps[:, 2]) / 2 + _TOUCHING
    if not level.any():
        return positions
    starts, steps, moved = starts[level], steps[level], positions.copy()
    ends = np.concatenate([starts, starts + steps])
    boxed = (positions > ends.min(axis=0) - _TOUCHING) & (positions < ends.max(axis=0) + _TOUCHING)
    near = np.flatnonzero(boxed.all(axis=1))
    for part in chunks(len(near), max(64 * CHUNK // len(starts), 1)):
        offset = positions[near[part], None] - starts
        along = np.clip((offset * steps).sum(-1) / np.maximum((steps**2).sum(-1), 1e-30), 0, 1)
        gap = np.linalg.norm(offset - along[..., None] * steps, axis=-1)
        hit = gap.min(axis=1) < _TOUCHING
        course = np.arctan2(*steps[gap.argmin(axis=1)[hit], 1::-1].T)
        moved[near[part][hit], :2] += _ASIDE * np.stack([-np.sin(course), np.cos(course)], axis=1)
    if count := (moved != positions).any(axis=1).sum():
        cautions.add(
            Caution(
                f"the aircraft passes through {count} of the microphones, which were moved "
                f"{_ASIDE} m to its left. Levels so near mean little. Set flight.source_height.",
                code="microphone-on-path",
                where="footprint",
                values={"microphones": int(count)},
                brief=f"the aircraft passes through {count} microphones",
            )
        )
    return moved
