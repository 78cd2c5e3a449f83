"""The core's own reader for ``jn metrics``: a plain table of unweighted band levels."""

import re
from collections.abc import Iterator, Mapping
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from jnframework._contract.metric import Metrics, Spectra
from jnframework._contract.recording import Recording, half_second_averages
from jnframework._errors import InputError, located
from jnframework._files.cells import name_and_unit
from jnframework._files.reading import read_rows, read_table
from jnframework._files.table import Table
from jnframework._physics.levels import to_mean_square
from jnframework._plugins.catalogue import install_hint
from jnframework._plugins.registry import installed
from jnframework._warnings import Caution

_PLUGIN = (
    "The plugin folder measurements reads meters' logs, weighted and octave bands, and several "
    f"events. {install_hint('measurements')}"
)
_NOT_PLAIN = re.compile(
    r"(?<![A-Za-z])(?:L_?[A-D](?:[FSI]?(?i:eq|max|min)|[FSE])|(?i:db ?[(_-]?[A-D]|[A-D][- ]weighted"
    r"|weighting\W+[A-D]|db/hz)|(?<=[\[(])Pa)(?![A-Za-z])"
)
_RESULT = re.compile(r"\d\s*dB|(?:eq|max|min)\W+\d+[.,]\d|Pa\W+\d{3}")  # as in "LAeq: 92.5"
_ROWS_SEARCHED = 200
_DEEP_DIP = 20.0  # dB


def read_plain(path: Path, options: Metrics, settings: Mapping[str, Any]) -> Recording:
    """Read a column for each band, and ``time`` for a history. Refuse whatever says more."""
    sheet = settings.get("sheet")
    try:
        for name in settings.keys() - {"sheet", "whole"}:
            raise InputError(
                "this does not apply to a plain table. Leave it out.", f"--{name.replace('_', '-')}"
            )
        table = read_table(path, sheet=sheet)
        bands, levels = table.spectra()
        for place, text in _remarks(table, path, sheet):
            if (found := _NOT_PLAIN.search(text)) and not _RESULT.search(text):
                raise InputError(
                    f"{place}: {found[0]!r} suggests that the bands are not unweighted decibels. "
                    "Remove it if they are."
                )
        clock = next((name for name in ("time", "time_s") if name in table), None)
        if clock is None and len(table) > 1:
            raise InputError(
                f"{table} has {len(table)} spectra but no column 'time'. "
                "Add one for a history, or keep one row for a single spectrum."
            )
        time = table.rising(clock, "s") if clock and len(table) > 1 else None
    except InputError as error:
        if path.is_file() and not installed().names("readers"):
            raise InputError(f"{error}\n{_PLUGIN}") from None
        raise

    mean_square = to_mean_square(levels[0] if time is None else levels)
    spectra = read = Spectra(mean_square=mean_square, bands=bands, time=time, options=options)
    what, warnings = "one spectrum", []
    if clock and time is not None:
        with located(file=path):
            unit_known = bool(table.unit(clock)) or "time_s" in table
            spectra = half_second_averages(read, unit_known=unit_known)
        what = f"{len(time):,} records" + ", averaged to 0.5 s" * (spectra is not read)
        if "whole" not in settings and _has_two_events(spectra):
            warnings.append(
                # Manual: Several events are rated as one. Cut the table to one, or install the
                # plugin measurements, which parts them.
                Caution(
                    f"several events are rated as one. Cut the table to one. {_PLUGIN}",
                    code="several-events",
                    where=str(path),
                    importance="input",
                )
            )
    span = f"{bands.labels[0]:g} to {bands.labels[-1]:g} Hz"
    understood = f"Read unweighted thirds, {span}: {what}."
    return Recording(parts=[("", spectra)], understood=understood, warnings=warnings)


def _remarks(table: Table, path: Path, sheet: str | None) -> Iterator[tuple[str, str]]:
    """Yield the text that a table passes over: its rows' labels, and what stands above it."""
    bands = set(table.band_columns().values())
    for column in set(range(len(table.names))) - bands:
        text = table.texts(column)[0]
        named = "weighting" in table.names[column].lower()
        yield table.where(0, column), f"weighting {text}" if named else text
    for number, cells in islice(read_rows(path, sheet=sheet), _ROWS_SEARCHED):
        if table.names[max(bands)] in (name_and_unit(cell)[0] for cell in cells):
            return
        yield f"{table}, row {number}", " ".join(cells)


def _has_two_events(history: Spectra) -> bool:
    level = history.rated("la")
    before, after = np.maximum.accumulate(level), np.maximum.accumulate(level[::-1])[::-1]
    lesser_peak = np.minimum(before, after)
    return bool(((level < lesser_peak - _DEEP_DIP) & (lesser_peak > level.max() - _DEEP_DIP)).any())
