"""The one way to write a file: whole or not at all, and never over an input."""

import errno
import os
import secrets
import shutil
import stat
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path

from jnframework._errors import InputError

AnyPath = str | os.PathLike[str]
NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)

# For each open `protected` block, its files by device and inode, which no link or spelling hides.
# It is not a context variable, since the threads of a study read files too.
_inputs: dict[object, dict[tuple[int, int], Path]] = {}
_scratch_files: set[Path] = set()


@contextmanager
def protected(*files: AnyPath) -> Iterator[None]:
    """Refuse, inside the block, to replace these files or any that the core reads there.

    Every ``jn`` command runs in such a block.
    """
    _inputs[block := object()] = {}
    try:
        for file in files:
            note_input(file)
        yield
    finally:
        del _inputs[block]


def note_input(path: AnyPath) -> None:
    if _inputs and (identity := _identity(path)):
        for files in list(_inputs.values()):
            files.setdefault(identity, Path(path))


def check_output(*paths: AnyPath | None) -> None:
    """Refuse a path that is an input or a folder. Call it after loading and before long work."""
    for path in [path for path in paths if path]:
        if os.path.isdir(path):
            raise InputError(f"{path} cannot be written: it is a folder. Name a file.")
        if read := _input_at(path):
            alias = "" if read.name == Path(path).name else f" (as {read.name})"
            raise InputError(
                f"{path} is an input of this run{alias}, and writing would overwrite it. "
                "Choose another name for the output."
            )


def _input_at(path: AnyPath) -> Path | None:
    identity = _identity(os.path.realpath(path))
    return next((files[identity] for files in list(_inputs.values()) if identity in files), None)


def _identity(path: AnyPath) -> tuple[int, int] | None:
    try:
        about = os.stat(path)
    except (OSError, ValueError):
        return None
    return (about.st_dev, about.st_ino) if stat.S_ISREG(about.st_mode) else None


@contextmanager
def atomic_write(path: AnyPath) -> Iterator[Path]:
    """Yield a scratch path, with the same suffix, that becomes ``path`` if the block succeeds.

    A link or a pipe is written through, and an existing file keeps its mode.
    """
    if Path(path) in _scratch_files:
        yield Path(path)  # the outer block does the rest, and names the real file in an error
        return
    check_output(path)
    is_stream = os.path.exists(path) and not os.path.isfile(path)
    target = Path(path if is_stream else os.path.realpath(path))
    folder = Path(tempfile.gettempdir()) if is_stream else target.parent
    scratch = folder / f".{target.stem[:50]}-{secrets.token_hex(4)}{Path(path).suffix}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        try:
            _scratch_files.add(scratch)
            if target.is_file():
                scratch.touch(0o600)  # the old file may be private
            yield scratch
            (_pour if is_stream else _put_in_place)(scratch, target)
        finally:
            _scratch_files.discard(scratch)
            scratch.unlink(missing_ok=True)
    except OSError as error:
        remedy = "Free some space, or choose" if error.errno in NO_ROOM else "Choose"
        raise InputError(
            f"{path} cannot be written: {error.strerror or error}. {remedy} another place."
        ) from None


def _pour(scratch: Path, stream: Path) -> None:
    with scratch.open("rb") as written, stream.open("wb") as opened:
        shutil.copyfileobj(written, opened)


def _put_in_place(scratch: Path, target: Path) -> None:
    with scratch.open("rb+") as written:
        os.fsync(written.fileno())
    if target.exists():
        shutil.copymode(target, scratch)
    scratch.replace(target)


def write_text(path: AnyPath, text: str) -> None:
    """Write UTF-8 text atomically."""
    with atomic_write(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="")


def write_files(
    writers: Mapping[Path, Callable[[Path], object]], *, stale: Iterable[Path] = ()
) -> list[Path]:
    """Write a set of files, replacing none until all are written, and return their paths.

    Each writer is given a scratch path. ``stale`` files, left by an earlier set, are removed.
    """
    check_output(*writers)
    with ExitStack() as stack:
        for path, write in writers.items():
            write(stack.enter_context(atomic_write(path)))
    for path in stale:
        if path not in writers and path.is_file() and not _input_at(path):
            path.unlink()
    return list(writers)
