"""Work packed for another process, with the plugins that it needs there."""

import atexit
import pickle
import tempfile
import threading
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import attrs

from jnframework import Case, InputError, installed, load_plugin_file, register

_ALWAYS_NEEDED = ("jnframework", "jnframework-studies")
_NAMING_KEYS = ("method", "steps", "names", "metrics")
_opening = threading.Lock()


@attrs.frozen
class Parcel:
    """What stays pickled here can be unpickled only once the plugins are in place."""

    work: bytes
    distributions: Mapping[str, str]
    """The version of each that must be installed."""
    files: Mapping[str, bytes]
    """The code of each local plugin file, by its path."""

    def require_plugins(self, by_worker: Mapping[str, Mapping[str, str]]) -> None:
        """Name each worker that lacks a plugin, or has another version of it."""
        faults = []
        for worker, found in sorted(by_worker.items()):
            if lacking := [
                f"{name} {version}" + (f" (it has {found[name]})" if name in found else "")
                for name, version in self.distributions.items()
                if found.get(name) != version
            ]:
                faults.append(f"the worker {worker} lacks {', '.join(lacking)}")
        if faults:
            raise InputError(
                f"{'; '.join(faults)}. Install the same plugins on every worker, and restart it."
            )


def dumps(thing: Any) -> bytes:
    """Pickle, taking along the code of classes that were defined in a script or a notebook."""
    import cloudpickle  # type: ignore[import-untyped,unused-ignore]

    return cloudpickle.dumps(thing)


def pack(work: Callable[[Any], Any], cases: Iterable[Case], also_needs: Iterable[str]) -> Parcel:
    registry = installed()
    names = {*also_needs, *(name for case in cases for name in _method_names(case.to_dict()))}
    distributions, files = {}, {}
    registered: dict[str, type] = {}
    for plugin in registry.plugins():
        used = [
            (kind, name)
            for kind, offers in registry.offers_of(plugin).items()
            for name in names.intersection(offers)
        ]
        if plugin.version.startswith("sha256:"):
            if not plugin.error and (file := Path(plugin.name)).is_file():
                files[plugin.name] = file.read_bytes()
        elif not plugin.version:
            registered |= {name: registry.find(kind, name) for kind, name in used}
        elif used or plugin.distribution in _ALWAYS_NEEDED:
            distributions[plugin.distribution] = plugin.version
    return Parcel(zlib.compress(dumps((registered, work)), 1), distributions, files)


def _method_names(keys: Any, naming: bool = False) -> Iterator[str]:
    if isinstance(keys, Mapping):
        for key, value in keys.items():
            yield from _method_names(value, key in _NAMING_KEYS)
    elif isinstance(keys, list):
        for value in keys:
            yield from _method_names(value, naming)
    elif naming and isinstance(keys, str):
        yield keys


def working_plugins() -> dict[str, str]:
    return {p.distribution: p.version for p in installed().plugins() if not p.error}


def perform(sealed: bytes, task: bytes, worker: str = "on this machine") -> Any:
    """Do one task in a worker. The parcel is opened for the first only."""
    with _opening:
        work = _opened(sealed, worker)
    return work(pickle.loads(task))


@lru_cache(maxsize=1)
def _opened(sealed: bytes, worker: str) -> Callable[[Any], Any]:
    parcel: Parcel = pickle.loads(sealed)
    parcel.require_plugins({worker: working_plugins()})  # it may have joined late
    _load_files(parcel.files)
    registered, work = pickle.loads(zlib.decompress(parcel.work))
    for name, method in registered.items():
        register(name, method)
    return work


def _load_files(files: Mapping[str, bytes]) -> None:
    """Load local plugin files: in place on a shared disk, and otherwise from copies."""
    folder = Path(_scratch_folder().name)
    # Copies that an earlier study brought might clash with these. An empty file withdraws one.
    for earlier in folder.glob("*/*"):
        earlier.write_bytes(b"")
        load_plugin_file(earlier)
    for index, (path, code) in enumerate(files.items()):
        file = Path(path)
        if not (file.is_file() and file.read_bytes() == code):
            file = folder / str(index) / file.name
            file.parent.mkdir(exist_ok=True)
            file.write_bytes(code)
        load_plugin_file(file)


@cache
def _scratch_folder() -> "tempfile.TemporaryDirectory[str]":
    scratch = tempfile.TemporaryDirectory(prefix="jn-plugins-")
    atexit.register(scratch.cleanup)
    return scratch
