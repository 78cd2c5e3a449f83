"""Writing tables and JSON that other programs read safely."""

import csv
import io
import json
import math
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any

import numpy as np

from jnframework._files.outputs import atomic_write

_FORMULA_STARTS = ("=", "+", "-", "@")
_JSON_PART = 10_000  # numbers or rows


def write_table(
    path: str | os.PathLike[str],
    headings: Sequence[str],
    rows: Iterable[Sequence[Any]],
    *,
    silence: str = "",
    delimiter: str = ",",
) -> None:
    """Write a CSV file atomically.

    Text that a spreadsheet would run as a formula gets a leading apostrophe. None becomes an empty
    cell, and minus infinity ``silence``.
    """
    with atomic_write(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, delimiter=delimiter)
        writer.writerows(
            [_cell(value, silence) for value in row] for row in chain([headings], rows)
        )


def csv_cells(texts: Sequence[str]) -> str:
    """Return cells of text as `write_table` joins them, with no end of line."""
    csv.writer(line := io.StringIO()).writerow([_cell(text, "") for text in texts])
    return line.getvalue().removesuffix("\r\n")


def _cell(value: Any, silence: str) -> Any:
    if isinstance(value, str):
        risky = value.lstrip().startswith(_FORMULA_STARTS) or value.startswith(("\t", "\r"))
        return f"'{value}" if risky else value
    if isinstance(value, float | np.floating):
        return f"{value:.12g}" if math.isfinite(value) else silence if value < 0 else ""
    return value


def to_json(data: Any) -> str:
    """Return strict JSON for plain data and arrays; silence (minus infinity) becomes null."""
    return json.dumps(plain(data), allow_nan=False)


def json_pieces(data: Any) -> Iterator[str]:
    """Yield the text of `to_json`, with long lists and arrays converted a part at a time."""
    size = len(data) if isinstance(data, list | tuple) else 0
    size = data.size if isinstance(data, np.ndarray) else size
    if isinstance(data, Mapping) and data and all(isinstance(key, str) for key in data):
        for index, (key, value) in enumerate(data.items()):
            yield f"{', ' if index else '{'}{to_json(key)}: "
            yield from json_pieces(value)
        yield "}"
    elif size > _JSON_PART:
        step = max(len(data) * _JSON_PART // size, 1)
        for start in range(0, len(data), step):
            yield (", " if start else "[") + to_json(data[start : start + step])[1:-1]
        yield "]"
    else:
        yield to_json(data)


def plain(data: Any) -> Any:
    if isinstance(data, np.ndarray | np.generic):
        if data.dtype.kind == "f" and np.isfinite(data).all():
            return data.tolist()
        if data.dtype.kind == "f":
            return np.where(data == -np.inf, np.array(None), data).tolist()
        data = data.tolist()
    if isinstance(data, Mapping):
        return {key: plain(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [plain(item) for item in data]
    return None if isinstance(data, float) and data == -math.inf else data
