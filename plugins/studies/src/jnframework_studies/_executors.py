"""Spreading work through a `concurrent.futures` executor: threads, processes or a Dask cluster."""

import os
import pickle
import threading
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import AbstractContextManager, contextmanager
from itertools import islice
from typing import Any, Generic, TypeVar

import attrs

from jnframework import Case, InputError
from jnframework_studies import _parcels

Task = TypeVar("Task")
Done = TypeVar("Done")

MOST_WORKERS = 1024
_PATIENCE = 10  # s, for a scheduler to answer and for its first worker to join


@attrs.frozen
class Pool(Generic[Task, Done]):
    """Workers that are ready to apply one function."""

    submit: Callable[[Task], "Future[Done]"]
    capacity: int
    """How many tasks can run at once."""

    def finished(self, tasks: Iterable[Task]) -> Iterator[tuple[Task, Done]]:
        """Yield each task with its result, as they finish. An error in one stops the rest.

        Tasks are drawn only as workers come free, so there may be any number of them.
        """
        waiting = iter(tasks)
        running: dict[Future[Done], Task] = {}
        try:
            while True:
                for task in islice(waiting, 2 * self.capacity - len(running)):
                    running[self.submit(task)] = task
                if not running:
                    return
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    yield running.pop(future), future.result()
        finally:
            for future in running:
                future.cancel()


def open_pool(
    work: Callable[[Task], Done],
    *,
    cases: Iterable[Case],
    also_needs: Iterable[str] = (),
    scheduler: str | None = None,
    workers: int | None = None,
    processes: bool = False,
) -> AbstractContextManager[Pool[Task, Done]]:
    """Start workers for ``work``, which is opened once in each: bind the case into it.

    Workers must have the plugins that ``cases`` use and those that offer the names in
    ``also_needs``; local plugin files and classes registered in Python are carried to them. Local
    work runs on threads, or with ``processes``, which suit small arrays but take a moment to start.
    """
    count = worker_count(workers)
    if scheduler is not None:
        return _cluster(scheduler, _parcels.pack(work, cases, also_needs))
    if processes and count > 1:
        return _processes(count, _parcels.pack(work, cases, also_needs))
    return _threads(count, work)


def worker_count(workers: int | None) -> int:
    """Return ``workers``, checked, or else the number of cores that this process may use."""
    if workers is None:
        affinity = getattr(os, "sched_getaffinity", None)
        return len(affinity(0)) if affinity else os.cpu_count() or 1
    if not 1 <= workers <= MOST_WORKERS:
        raise InputError(f"{workers} is not from 1 to {MOST_WORKERS}. Choose again.", "workers")
    return workers


@contextmanager
def _threads(count: int, work: Callable[[Any], Any]) -> Iterator[Pool[Any, Any]]:
    with ThreadPoolExecutor(count) as executor:
        yield Pool(lambda task: executor.submit(work, task), count)


@contextmanager
def _processes(count: int, parcel: _parcels.Parcel) -> Iterator[Pool[Any, Any]]:
    # Unlike the standard library's pool, loky's neither forks nor runs the user's script again.
    from loky import ProcessPoolExecutor  # type: ignore[import-untyped,unused-ignore]

    executor = ProcessPoolExecutor(count, initializer=_end_with, initargs=(os.getpid(),))
    try:
        sealed = pickle.dumps(parcel)
        yield Pool(
            lambda task: executor.submit(_parcels.perform, sealed, _parcels.dumps(task)), count
        )
    finally:
        executor.shutdown()


def _end_with(parent: int) -> None:
    """Leave no worker behind when the program is killed."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _cluster(address: str, parcel: _parcels.Parcel) -> Iterator[Pool[Any, Any]]:
    # These two are local functions so that they travel as code, to a scheduler or a worker
    # that may not have this package.
    def installed_there() -> dict[str, str]:
        try:
            from jnframework_studies._parcels import working_plugins
        except ImportError:
            return {}
        return working_plugins()

    def perform(sealed: bytes, task: bytes) -> Any:
        from distributed import get_worker

        worker = get_worker().address
        try:
            from jnframework_studies._parcels import perform
        except ImportError:
            raise ImportError(f"the worker {worker} lacks jnframework-studies") from None
        return perform(sealed, task, worker)

    with _connected(address) as client:
        parcel.require_plugins(client.run(installed_there))
        # A task, not scattered data, so that the scheduler can make it again if its holder dies.
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            sealed = client.submit(bytes, pickle.dumps(parcel), pure=False)
        executor = client.get_executor(pure=False)
        capacity = max(sum(client.nthreads().values()), 1)
        yield Pool(lambda task: executor.submit(perform, sealed, _parcels.dumps(task)), capacity)


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "this needs dask.distributed. From a checkout of jnframework, run: "
            'pip install "./plugins/studies[dask]"',
            "scheduler",
        ) from None
    try:
        if not address.strip():
            raise ValueError("the address is empty")
        client = Client(address, timeout=_PATIENCE, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(
            f"no Dask scheduler answers at {address!r} ({error}). "
            "Start one, and give its address as tcp://HOST:PORT.",
            "scheduler",
        ) from None
    try:
        try:
            client.wait_for_workers(1, timeout=_PATIENCE)
        except TimeoutError:
            raise InputError(
                f"{address} has no workers. Start one with: dask worker {address}", "scheduler"
            ) from None
        yield client
    finally:
        client.close()
