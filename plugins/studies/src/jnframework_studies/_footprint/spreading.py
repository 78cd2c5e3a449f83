"""All the flights of a footprint, spread over the workers."""

from collections.abc import Iterator, Mapping
from concurrent.futures import CancelledError
from contextlib import closing
from functools import partial

import attrs

from jnframework import Array, located
from jnframework_studies._footprint.flight import Flown, Options, fly_over, thread_count
from jnframework_studies._footprint.plan import Job, Plan, blamed_on
from jnframework_studies._footprint.quantities import Quantity
from jnframework_studies._workers.executors import open_pool

_FEWEST_FLIGHTS = 4  # to give each worker whole flights; fewer are cut into blocks of points
_MOST_POINTS = 250_000  # likewise, since each worker then holds a whole grid
_MOST_THREADS = 4  # unless asked for, since each holds a flight's tables


def fly_all(planned: Plan, grid: Array, options: Options) -> Iterator[tuple[Job, Flown]]:
    """Yield the flights in their order, so that sums over them do not depend on the workers."""
    jobs, points = planned.jobs, grid[..., 0].size
    fly = partial(_fly, grid, planned.quantities)
    if options.exact or len(jobs) < _FEWEST_FLIGHTS or points > _MOST_POINTS:
        yield from ((job, fly(options, (index, job))) for index, job in enumerate(jobs))
        return
    halt = _Halt()
    alone = attrs.evolve(options, scheduler=None, workers=1, advance=halt)
    early, due = {}, 0
    with (
        open_pool(
            partial(fly, alone),
            cases=[job.case for job in jobs],
            also_needs=planned.section.names,
            scheduler=options.scheduler,
            workers=thread_count(options.workers, _MOST_THREADS),
        ) as pool,
        closing(halt),
    ):
        for (index, _), flown in pool.finished(enumerate(jobs)):
            options.advance(points)
            early[index] = flown
            while due in early:
                yield jobs[due], early.pop(due)
                due += 1


def _fly(
    grid: Array, quantities: Mapping[str, Quantity], options: Options, task: tuple[int, Job]
) -> Flown:
    job = task[1]
    summed = [quantity for quantity in quantities.values() if quantity.summed and job.traffic]
    names = tuple(dict.fromkeys([*job.shown, *(quantity.summed for quantity in summed)]))
    steps = [[q.above for q in summed if q.summed == n and q.above is not None] for n in names]
    with blamed_on(job.place), located(file=job.case.file):
        return fly_over(job.case, job.flight, grid, names, None if job.shown else steps, options)


@attrs.define
class _Halt:
    """Ends a thread's flight at its next block, after an interruption or another's error."""

    closed: bool = False

    def close(self) -> None:
        self.closed = True

    def __call__(self, points: int) -> None:
        if self.closed:
            raise CancelledError
