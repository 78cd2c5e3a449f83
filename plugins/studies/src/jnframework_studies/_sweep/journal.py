"""Finished points, kept on disk as they come, so that a killed sweep loses none."""

import hashlib
import json
import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import jnframework as jn

JOURNAL_FORMAT = 1


def fingerprint(case: jn.Case, *more: Any) -> str:
    """Hash all that the answers depend on: keys, files, plugin versions and ``more``."""
    keys = case.to_dict()
    versions = [str(plugin) for plugin in jn.installed().plugins()]
    digest = hashlib.sha256(repr((keys, versions, more)).encode())
    for file in _files_in(keys):
        digest.update(Path(file).read_bytes())
    return digest.hexdigest()


def _files_in(keys: Any) -> Iterator[str]:
    if isinstance(keys, Mapping | list):
        for value in keys.values() if isinstance(keys, Mapping) else keys:
            yield from _files_in(value)
    elif isinstance(keys, str) and os.path.isabs(keys) and os.path.isfile(keys):
        yield keys


@contextmanager
def open_journal(
    path: Path, sweep: str, *, restart: bool
) -> Iterator[tuple[dict[int, Any], Callable[[int, Any], None]]]:
    """Yield the points already done, and a function that records one more."""
    header = json.dumps({"format": JOURNAL_FORMAT, "sweep": sweep}).encode() + b"\n"
    if restart or not path.exists():
        jn.write_text(path, header.decode())
    with path.open("rb+") as file:
        if file.readline() != header:
            raise jn.InputError(
                f"{path} holds an unfinished sweep of another case, or of other files or plugins. "
                "Put those back to resume it, or add --restart to discard it."
            )
        done, whole = {}, file.tell()
        for line in file:
            try:
                index, outcome = json.loads(line if line.endswith(b"\n") else b"")
            except (ValueError, TypeError):
                break  # torn by the kill; that point is run again
            done[index], whole = outcome, whole + len(line)
        file.seek(whole)
        file.truncate()

        def record(index: int, outcome: Any) -> None:
            file.write(jn.to_json([index, outcome]).encode() + b"\n")
            file.flush()

        yield done, record
