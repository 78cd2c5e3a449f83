"""Finished points, kept on disk as they come, so that a killed sweep loses none."""

import hashlib
import json
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import attrs

import jnframework as jn

JOURNAL_FORMAT = 2


def fingerprint(case: jn.Case, files: Iterable[Path], more: Iterable[Any]) -> str:
    """Hash all that the answers depend on: keys, plugin versions, ``files`` and ``more``."""
    versions = [str(plugin) for plugin in jn.installed().plugins()]
    digest = hashlib.sha256(repr((case.to_dict(), versions)).encode())
    for item in more:
        digest.update(repr(item).encode())
    for file in files:
        if file != case.file:  # its keys count, and its comments do not
            with _reporting(file, "read"), file.open("rb") as opened:
                digest.update(hashlib.file_digest(opened, "sha256").digest())
    return digest.hexdigest()


def journal_of(output: str | os.PathLike[str]) -> Path | None:
    """Return its path, beside the file itself, whatever link names it. A pipe has none."""
    if os.path.exists(output) and not os.path.isfile(output):
        return None
    return Path(f"{os.path.realpath(output) if os.path.islink(output) else output}.journal")


@attrs.define
class Journal:
    path: Path
    _descriptor: int
    _header: bytes
    points: int = 0
    finished: bool = False
    """Set once the table is safe, after which the journal goes."""

    def earlier(self) -> Iterator[Any]:
        """Yield what an earlier run recorded. Read to the end before recording more."""
        whole = len(self._header)
        with _reporting(self.path), open(self._descriptor, "rb", closefd=False) as file:
            file.seek(whole)
            for line in file:
                try:
                    entry = json.loads(line if line.endswith(b"\n") else b"")
                except ValueError:
                    break  # torn by the kill; that point is run again
                self.points, whole = self.points + 1, whole + len(line)
                yield entry
            os.ftruncate(self._descriptor, whole)

    def record(self, entry: Any) -> None:
        self._append(jn.to_json(entry).encode() + b"\n")
        self.points += 1

    def _begin(self, restart: bool) -> None:
        found = os.read(self._descriptor, len(self._header))
        if restart or (found != self._header and self._header.startswith(found)):
            os.ftruncate(self._descriptor, 0)
            self._append(self._header)
        elif found != self._header:
            raise jn.InputError(
                f"{self.path} holds an unfinished sweep of another case, or of other files or "
                "plugins. Put those back to resume it, or add --restart to discard it."
            )

    def _append(self, data: bytes) -> None:
        advice = "Free some space, and run the same command: it resumes."
        with _reporting(self.path, advice=advice):
            while data:
                data = data[os.write(self._descriptor, data) :]


@contextmanager
def open_journal(path: Path, sweep: str, *, restart: bool) -> Iterator[Journal]:
    """Hold the journal against any other sweep. It stays only if it has work worth resuming."""
    header = json.dumps({"format": JOURNAL_FORMAT, "sweep": sweep}).encode() + b"\n"
    with _reporting(path):
        descriptor = _locked(path)
    journal = Journal(path, descriptor, header)
    try:
        with _reporting(path):
            journal._begin(restart)
        yield journal
    finally:
        spent = journal.finished or os.fstat(descriptor).st_size <= len(header)
        if spent and sys.platform != "win32":
            path.unlink(missing_ok=True)  # while it is still ours
        os.close(descriptor)
        if spent and sys.platform == "win32":
            path.unlink(missing_ok=True)


def _locked(path: Path) -> int:
    output = path.with_suffix("")
    mode = stat.S_IMODE(output.stat().st_mode) | 0o600 if output.exists() else 0o666
    path.parent.mkdir(parents=True, exist_ok=True)
    flags = os.O_RDWR | os.O_CREAT | os.O_APPEND | getattr(os, "O_BINARY", 0)
    descriptor = os.open(path, flags, mode)
    # Its holder may have finished, and removed it, between our opening and our locking.
    if _lock(descriptor) and os.fstat(descriptor).st_nlink:
        return descriptor
    os.close(descriptor)
    raise jn.InputError(f"another sweep is writing {output}. Wait for it, or choose another name.")


def _lock(descriptor: int) -> bool:
    """The system lifts the lock however the process ends."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:  # any other error is from a disk that has no locks
        return not isinstance(error, BlockingIOError | PermissionError)
    return True


@contextmanager
def _reporting(
    path: Path, verb: str = "written", advice: str = "Check the name and its permissions."
) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise jn.InputError(f"{path} cannot be {verb}: {error.strerror}. {advice}") from None
