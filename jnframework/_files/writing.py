"""Writing tables and JSON that other programs read safely."""

import csv
import json
import math
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from jnframework._files.text import atomic_write

_FORMULA_STARTS = ("=", "+", "-", "@")


def write_table(
    path: str | os.PathLike[str], headings: Sequence[str], rows: Iterable[Sequence[Any]]
) -> None:
    """Write a CSV file atomically.

    Text that a spreadsheet would run as a formula gets a leading apostrophe. None and silence
    become empty cells.
    """
    with atomic_write(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(map(_cell, headings))
        writer.writerows(map(_cell, row) for row in rows)


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        risky = value.lstrip().startswith(_FORMULA_STARTS) or value.startswith(("\t", "\r"))
        return f"'{value}" if risky else value
    if isinstance(value, float | np.floating):
        return f"{value:.12g}" if math.isfinite(value) else ""
    return value


def to_json(data: Any) -> str:
    """Return strict JSON for plain data and arrays; silence (minus infinity) becomes null."""
    return json.dumps(plain(data), allow_nan=False)


def plain(data: Any) -> Any:
    if isinstance(data, np.ndarray | np.generic):
        if data.dtype.kind == "f" and np.isfinite(data).all():
            return data.tolist()
        data = data.tolist()
    if isinstance(data, Mapping):
        return {key: plain(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [plain(item) for item in data]
    return None if isinstance(data, float) and data == -math.inf else data
