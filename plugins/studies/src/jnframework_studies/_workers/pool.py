"""Feeding tasks to workers of any kind."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from itertools import islice
from typing import Generic, TypeVar

import attrs

from jnframework import PluginError

Task = TypeVar("Task")
Done = TypeVar("Done")

_MOST_ATTEMPTS = 3
_WATCH_INTERVAL = 1.0  # s


class WorkLostError(PluginError):
    """The workers or their scheduler are gone. It is no fault of the input, so ``jn`` exits 1."""


def _reraise(error: Exception) -> None:
    raise error


@attrs.frozen
class Pool(Generic[Task, Done]):
    """Workers that are ready to apply one function."""

    submit: Callable[[Task], "Future[Done]"]
    capacity: int
    """How many tasks can run at once."""
    recover: Callable[[Exception], None] = _reraise
    """Is given any error. It returns only if it has replaced the workers."""
    watch: Callable[[], None] = lambda: None
    """Is called while nothing finishes, and raises if nothing ever will."""

    def finished(self, tasks: Iterable[Task]) -> Iterator[tuple[Task, Done]]:
        """Yield each task with its result, as they finish. An error in one stops the rest.

        Tasks are drawn only as workers come free, so there may be any number of them.
        """
        waiting = ((task, 1) for task in tasks)
        due: deque[tuple[Task, int]] = deque()  # each with the number of its attempt
        running: dict[Future[Done], tuple[Task, int]] = {}
        try:
            while True:
                due.extend(islice(waiting, max(2 * self.capacity - len(running) - len(due), 0)))
                if not due and not running:
                    return
                try:
                    while due:
                        running[self.submit(due[0][0])] = due[0]
                        due.popleft()
                    if not (done := wait(running, _WATCH_INTERVAL, FIRST_COMPLETED).done):
                        self.watch()
                    for future in done:
                        result = future.result()
                        yield running.pop(future)[0], result
                except Exception as error:
                    self.recover(error)
                    if any(attempt == _MOST_ATTEMPTS for _, attempt in running.values()):
                        raise WorkLostError(
                            f"a worker died {_MOST_ATTEMPTS} times over the same work, perhaps for "
                            "lack of memory or by a crash in a plugin. Try fewer workers."
                        ) from None
                    due.extend((task, attempt + 1) for task, attempt in running.values())
                    running.clear()
        finally:
            for future in running:
                future.cancel()
