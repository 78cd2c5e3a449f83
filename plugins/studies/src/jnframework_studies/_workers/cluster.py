"""Work on a Dask cluster, which is watched so that nothing waits for ever."""

import logging
import pickle
import time
import warnings
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from typing import Any

import attrs

from jnframework import InputError
from jnframework_studies._workers import parcels
from jnframework_studies._workers.pool import Pool, WorkLostError

PATIENCE = 10  # s, for a scheduler to answer and for a worker to join
_BUSY = 3  # times as long, for a scheduler at work
_DASK = ("dask", "distributed")


@contextmanager
def cluster(address: str, parcel: parcels.Parcel) -> Iterator[Pool[Any, Any]]:
    # These two are local functions so that they travel as code, to a scheduler or a worker
    # that may not have this package.
    def installed_there() -> dict[str, str]:
        try:
            from jnframework_studies._workers.parcels import working_plugins
        except ImportError:
            return {}
        return working_plugins()

    def perform(sealed: bytes, task: bytes) -> Any:
        from distributed import get_worker

        worker = get_worker().address
        try:
            from jnframework_studies._workers.parcels import perform
        except ImportError:
            raise ImportError(f"the worker {worker} lacks jnframework-studies") from None
        return perform(sealed, task, worker)

    with _connected(address) as client:
        watch = _Watch(client, address)
        try:
            capacity = max(sum(watch.workers().values()), 1)
            parcel.require_plugins(client.run(installed_there))
            # A task, not scattered data, so that it can be made again if its holder dies.
            sealed = client.submit(bytes, pickle.dumps(parcel), pure=False)
        except (OSError, CancelledError) as error:
            watch.explain(error)
        executor = client.get_executor(pure=False)
        yield Pool(
            lambda task: executor.submit(perform, sealed, parcels.dumps(task)),
            capacity,
            recover=watch.explain,
            watch=watch,
        )


@attrs.define
class _Watch:
    client: Any
    address: str
    checked: set[str] = attrs.Factory(set)
    """Workers whose Dask is known to be ours."""
    deserted_since: float | None = None

    def __call__(self) -> None:
        if self.workers():
            self.deserted_since = None
        elif self.deserted_since is None:
            self.deserted_since = time.monotonic()
        elif time.monotonic() - self.deserted_since > PATIENCE:
            raise WorkLostError(
                f"the last worker of {self.address} was lost, and none joined in {PATIENCE:g} s. "
                f"Start one with: dask worker {self.address}"
            )

    def workers(self) -> dict[str, int]:
        """Return the threads of each."""
        found: dict[str, int] = self._ask("ncores")
        if found.keys() - self.checked:
            self._require_our_dask()
            self.checked.update(found)
        return found

    def explain(self, error: Exception) -> None:
        """Raise the error, or the loss that lies behind it."""
        from distributed import KilledWorker

        if isinstance(error, KilledWorker):
            raise WorkLostError(
                f"workers of {self.address} kept dying over the same work, perhaps for lack of "
                "memory or by a crash in a plugin. See their logs."
            ) from None
        if isinstance(error, InputError | WorkLostError):
            raise error
        self.workers()
        if isinstance(error, CancelledError):
            raise WorkLostError(
                f"the scheduler at {self.address} dropped the work, as when it is restarted."
            ) from None
        raise error

    def _ask(self, question: str, **details: Any) -> Any:
        client = self.client
        if client.status == "running":
            with suppress(Exception):  # a closing client fails in many ways
                asked = getattr(client.scheduler, question)
                return client.sync(asked, callback_timeout=_BUSY * PATIENCE, **details)
        raise WorkLostError(f"the scheduler at {self.address} was lost. Start it again.") from None

    def _require_our_dask(self) -> None:
        """Another version may take tasks that it cannot read, and never answer."""
        from distributed.versions import get_versions

        ours = get_versions()["packages"]
        found = self._ask("broadcast", msg={"op": "versions"}, on_error="ignore")
        found = {f"the worker {worker}": about for worker, about in sorted(found.items())}
        for who, about in {"the scheduler": self._ask("versions"), **found}.items():
            for name in _DASK:
                if (theirs := about["packages"].get(name)) != ours[name]:
                    raise InputError(
                        f"{who} has {name} {theirs}, but this machine has {ours[name]}. "
                        "Install one version of Dask everywhere, and restart it.",
                        "scheduler",
                    )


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
    with _without_dasks_own_reports():
        try:
            if not address.strip():
                raise ValueError("the address is empty")
            client = Client(address, timeout=PATIENCE, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            raise InputError(
                f"no Dask scheduler answers at {address!r} ({error}). "
                "Start one, and give its address as tcp://HOST:PORT.",
                "scheduler",
            ) from None
        try:
            deadline, watch = time.monotonic() + PATIENCE, _Watch(client, address)
            while not watch.workers():
                if time.monotonic() > deadline:
                    raise InputError(
                        f"{address} has no workers. Start one with: dask worker {address}",
                        "scheduler",
                    )
                time.sleep(0.1)
            yield client
        finally:
            with suppress(TimeoutError, OSError):
                client.close(timeout=PATIENCE)


@contextmanager
def _without_dasks_own_reports() -> Iterator[None]:
    """What matters in them is raised as one line."""
    from distributed.versions import VersionMismatchWarning

    def drop(record: logging.LogRecord) -> bool:
        return False

    # Tornado's has the traceback of a result that was on its way when its worker died.
    names = "distributed.client", "distributed.batched", "tornado.application"
    loggers = list(map(logging.getLogger, names))
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        warnings.filterwarnings("ignore", category=VersionMismatchWarning)
        for logger in loggers:
            logger.addFilter(drop)
        try:
            yield
        finally:
            for logger in loggers:
                logger.removeFilter(drop)
