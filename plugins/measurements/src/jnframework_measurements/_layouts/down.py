"""Frequency down the page, with a column for each spectrum."""

import re
from collections.abc import Iterator
from itertools import groupby, pairwise

from jnframework import InputError, Rows, frequency_in, located
from jnframework_measurements._layouts.across import uncommented
from jnframework_measurements._layouts.blocks import Block, Row, levels_in, name_of
from jnframework_measurements._layouts.clock import Stamps, is_clock
from jnframework_measurements._layouts.header import remarks
from jnframework_measurements._layouts.labels import (
    Kind,
    at,
    band_of,
    has_run,
    heading_for_table,
    is_number,
    kind_in_prose,
)

_FIRST_COLUMNS = 6
_NOTATIONS = ("plain", "decimals", "kHz")  # 1.000 may be a thousand, one, or one kilohertz
_NO_SPECTRUM = re.compile(
    r"(?i)\b(?:no|nr|number|index|lower|upper|cent(?:re|er)|exact|nominal|freq\w*|(?<!/)k?hz|"
    r"bandwidth|correction)\b|^(?:band|#)$|^[a-c]-weighting"
)
_SECONDS = re.compile(r"(?i)(?:t(?:ime)? ?=? ?)?([\d.,]+) ?s")


def read_down(file: Rows, rows: list[Row], *, skip: bool) -> list[Block]:
    """Return no blocks if no column runs through the bands."""
    rows = [row for row in rows if any(row[1])]
    for column in range(_FIRST_COLUMNS):
        cells = [at(row, column) for _, row in rows]
        notation = max(_NOTATIONS, key=lambda way: _steps([_band(cell, way) for cell in cells]))
        if run := next(_runs(rows, column, notation), None):
            return _blocks(file, rows, column, notation, run, skip)
    return []


def _band(cell: str, notation: str) -> int | None:
    if notation == "decimals":
        cell = re.sub(r"^(\d+[.,]\d\d)0$", r"\1", cell)
    return band_of(frequency_in(cell + "k" * (notation == "kHz")) or 0)


def _steps(bands: list[int | None]) -> int:
    return sum(
        bool(one and other) and abs(one - other) in (1, 3)
        for one, other in pairwise(b or 0 for b in bands)
    )


def _runs(rows: list[Row], column: int, notation: str) -> Iterator[range]:
    start = 0
    for numeric, group in groupby(rows, lambda row: bool(frequency_in(at(row[1], column)))):
        bands = [_band(at(cells, column), notation) for _, cells in group]
        if numeric and bands.count(None) <= len(bands) // 5 and has_run(bands):
            yield range(start, start + len(bands))
        start += len(bands)


def _blocks(
    file: Rows, rows: list[Row], column: int, notation: str, run: range, skip: bool
) -> list[Block]:
    body, above = rows[run.start : run.stop], rows[: run.start]
    for line, cells in rows[run.stop :]:
        if _band(at(cells, column), notation) is not None and sum(map(is_number, cells)) > 1:
            raise InputError(
                f"{file.path.name}, row {line}: more bands follow a break. Mend the row above, "
                "or give each spectrum a column of its own."
            )
    width = max(len(cells) for _, cells in body)
    filled = [c for c in range(width) if c != column and any(is_number(at(r, c)) for _, r in body)]
    stacked: list[Row] = []
    while filled and above and len(stacked) < 3:
        line, cells = above[-1]
        cells = uncommented(cells, file.delimiter)
        is_units = all(re.fullmatch(r"(?i)|[\[(].*|k?hz|db.{0,3}|pa", cell) for cell in cells)
        was_named = any(
            at(row, column)[:1] not in "[(" and len(at(row, column)) > 3 for _, row in stacked
        )
        if not at(cells, filled[-1]) or (was_named and at(cells, column) and not is_units):
            break
        stacked.insert(0, (line, cells))
        above.pop()
    texts = {c: " ".join(filter(None, (at(r, c) for _, r in stacked))) for c in range(width)}
    if "khz" in texts[column].lower() and not at(body[-1][1], column)[-1].isalpha():
        notation = "kHz"
    bands = _bands(file, body, column, notation)
    order = sorted(range(len(body)), key=bands.__getitem__)
    body, bands = [body[place] for place in order], sorted(bands)

    title, doubt = remarks(above)
    by_kind: dict[Kind, list[int]] = {}
    for place in filled:
        if not _NO_SPECTRUM.search(texts[place]):
            by_kind.setdefault(kind_in_prose(texts[place]).over(title), []).append(place)
    blocks = []
    for kind, places in by_kind.items():
        names = [texts[place] or f"column {place + 1}" for place in places]
        cells_of = [(line, [at(cells, place) for place in places]) for line, cells in body]
        if skip:
            cells_of = [(line, [c * is_number(c) for c in cells]) for line, cells in cells_of]
        table = file.to_table(list(map(heading_for_table, names)), cells_of)
        with located(file=file.path.name):
            stamps = _stamps(file, names, texts[column], stacked[-1][0] if stacked else 0)
        blocks.append(
            Block(
                name=name_of(kind, names[0] if len(names) == 1 else ""),
                kind=kind,
                bands=bands,
                levels=levels_in(table, range(len(places)), skip=skip, down=True),
                labels=names,
                stamps=stamps,
                doubt=doubt,
            )
        )
    return blocks


def _bands(file: Rows, body: list[Row], column: int, notation: str) -> list[int]:
    bands: list[int] = []
    for line, cells in body:
        if (band := _band(cells[column], notation)) is None or band in bands:
            fault = (
                "is not the centre of a band. Correct it."
                if band is None
                else "is there twice. Give each spectrum a column of its own, or a row."
            )
            raise InputError(f"{file.path.name}, row {line}: {cells[column]} {fault}")
        bands.append(band)
    return bands


def _stamps(file: Rows, names: list[str], corner: str, line: int) -> Stamps | None:
    """Return the times, if they head the columns. Bare numbers may as well be angles."""
    stamps = Stamps(lines=[line] * len(names), heading="time")
    if all(map(is_clock, names)):
        stamps.clock = names
        return stamps
    if all(found := [_SECONDS.fullmatch(name) for name in names]):
        names = [match[1] for match in found if match]
    elif "time" not in corner.lower() or not all(map(is_number, names)):
        return None
    stamps.seconds = file.to_table(["time"], [(line, [name]) for name in names]).numbers(0)
    stamps.unit_known = all(found)
    return stamps
