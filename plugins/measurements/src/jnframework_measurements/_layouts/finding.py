"""From a file to the one block of levels that is to be rated."""

import re
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path

from jnframework import InputError, Rows, located, read_rows
from jnframework_measurements._layouts.across import Across, uncommented
from jnframework_measurements._layouts.blocks import Block, Row, best, joined, matching
from jnframework_measurements._layouts.down import read_down
from jnframework_measurements._layouts.header import band_headings

_ROWS_SEARCHED = 1000
_CELLS_SEARCHED = 5_000_000
_LOG_SHEET = re.compile(r"Time History|Historique temporel|LoggedSpectra")


def find_block(
    path: Path, *, sheet: str | None, wanted: str | None, skip: bool
) -> tuple[Block, list[str], list[int]] | None:
    """Return the block, the names of the others and the lines of blank records.

    None means that the file has no run of bands.
    """
    file = _rows_of(path, sheet)
    rows = _located(file)
    top, size = [], 0
    for row in islice(rows, _ROWS_SEARCHED):
        top.append(row)
        if (size := size + len(row[1])) > _CELLS_SEARCHED:
            return None
        if row[1] and band_headings(uncommented(row[1], file.delimiter)):
            reader = Across(file, wanted, skip)
            reader.read(chain(top, rows))
            blocks, names, blank = reader.blocks, reader.names, reader.blank
            if not blocks:
                raise InputError(
                    f"{path.name}: row {row[0]} names bands, but no levels follow. Add them."
                )
            break
    else:
        blocks = read_down(file, top, skip=skip)
        names, blank = [block.name for block in blocks], []
    if not blocks:
        return None
    names = list(dict.fromkeys(names))
    with located(file=path.name):
        block = _chosen(blocks, names, wanted)
    return block, [name for name in names if name != block.name], blank


def _rows_of(path: Path, sheet: str | None) -> Rows:
    try:
        return read_rows(path, sheet=sheet)
    except InputError as error:
        _, several, sheets = str(error).partition("several sheets")
        if several and (found := _LOG_SHEET.search(sheets)):
            return read_rows(path, sheet=found[0])
        raise


def _located(file: Rows) -> Iterator[Row]:
    with located(file=file.path.name):
        yield from file


def _chosen(blocks: list[Block], names: list[str], wanted: str | None) -> Block:
    listed = ", ".join(repr(name) for name in names if name) or "only one, with no name"
    if wanted and not (blocks := matching(blocks, wanted)):
        raise InputError(f"no block of bands is named {wanted!r}. It has {listed}.", "--block")
    # A log often ends with one spectrum for the whole period.
    logs = [block for block in blocks if block.stamps and len(block.levels) > 1]
    if logs:
        blocks = [b for b in blocks if b in logs or (b.stamps and _alike(b, logs[0]))]
    first, *others = best(blocks)
    if not all(_alike(first, other) for other in others):
        raise InputError(f"it has several blocks of bands: {listed}. Choose one with --block.")
    return joined([first, *others])  # a header repeats on each page, and where logs are joined


def _alike(one: Block, other: Block) -> bool:
    def traits(block: Block) -> tuple[object, ...]:
        return block.name, block.kind, block.bands, block.stamps and block.stamps.heading

    return traits(one) == traits(other)
