"""Choosing and starting workers."""

import os
import pickle
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from typing import Any

from jnframework import Case, InputError
from jnframework_studies._workers import parcels
from jnframework_studies._workers.cluster import cluster
from jnframework_studies._workers.pool import Done, Pool, Task

MOST_WORKERS = 1024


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
        return cluster(scheduler, parcels.pack(work, cases, also_needs))
    if processes and count > 1:
        return _processes(count, parcels.pack(work, cases, also_needs))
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
def _processes(count: int, parcel: parcels.Parcel) -> Iterator[Pool[Any, Any]]:
    # Unlike the standard library's pool, loky's neither forks nor runs the user's script again.
    from loky.process_executor import (  # type: ignore[import-untyped,unused-ignore]
        ProcessPoolExecutor,
        TerminatedWorkerError,
    )

    start = partial(ProcessPoolExecutor, count, initializer=_end_with, initargs=(os.getpid(),))
    executor, sealed = start(), pickle.dumps(parcel)

    def replace(error: Exception) -> None:
        nonlocal executor
        if not isinstance(error, TerminatedWorkerError):
            raise error
        executor.shutdown(kill_workers=True)
        executor = start()

    try:
        yield Pool(
            lambda task: executor.submit(parcels.perform, sealed, parcels.dumps(task)),
            count,
            recover=replace,
        )
    except BaseException:
        executor.shutdown(kill_workers=True)
        raise
    executor.shutdown()


def _end_with(parent: int) -> None:
    """Leave no worker behind when the program is killed."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()
