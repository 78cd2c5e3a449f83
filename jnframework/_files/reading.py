"""The one reader of tables: CSV, TSV, whitespace columns and spreadsheets."""

import hashlib
import io
import os
import re
import zipfile
import zlib
from collections.abc import Iterator
from functools import reduce
from pathlib import Path
from typing import Any

from jnframework import _limits
from jnframework._errors import InputError, did_you_mean
from jnframework._files import layout
from jnframework._files.cells import readings
from jnframework._files.table import Table
from jnframework._files.text import decode, read_bytes

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d{1,9})"[^<>]*(?<!/)>')


def read_table(path: str | os.PathLike[str], *, sheet: str | None = None) -> Table:
    """Read a table as it was saved, finding its encoding, delimiter, header and units.

    ``sheet`` is needed for a workbook with data on more than one.
    """
    path = Path(path)
    data = read_bytes(path, _limits.TABLE_BYTES)
    try:
        if data.startswith((_ZIP, _OLD_EXCEL)):
            rows, delimiter = _sheet_rows(data, sheet), ""
        elif sheet is not None:
            raise InputError("this is not a workbook, so it has no sheets. Give the file alone.")
        else:
            rows, delimiter = layout.split_text(decode(data)[0])
        found = layout.find_layout(rows, ragged_is_error=delimiter == layout.WHITESPACE)
        if not found.rows:
            raise InputError("the table has a header but no rows. Add the data below it.")
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None

    columns = [
        [cells[i] if i < len(cells) else "" for _, cells in found.rows]
        for i in range(len(found.headings))
    ]
    used = [i for i, heading in enumerate(found.headings) if heading or any(columns[i])]
    return Table(
        headings=tuple(found.headings[i] for i in used),
        units=tuple(found.units[i] for i in used),
        columns=tuple(columns[i] for i in used),
        row_numbers=[number for number, _ in found.rows],
        usual_mark="?" if delimiter == ";" else ".",
        path=path.absolute(),
        sheet=sheet,
        sha256=hashlib.sha256(data).hexdigest(),
    )


def _sheet_rows(data: bytes, sheet: str | None) -> Iterator[layout.Row]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        if data.startswith(_ZIP):
            _refuse_huge(zipfile.ZipFile(io.BytesIO(data)))
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = workbook.sheet_names
        if sheet is not None and sheet not in names:
            raise InputError(
                f"there is no sheet {sheet!r}.{did_you_mean(sheet, names)} "
                f"The sheets are: {', '.join(names)}."
            )
        sheets = [workbook.get_sheet_by_name(name) for name in ([sheet] if sheet else names)]
        grids = {
            found.name: found.to_python(skip_empty_area=False) for found in sheets if found.height
        }
        # Sheets of notes are passed over.
        filled = [name for name, grid in grids.items() if _has_numbers(grid)] or list(grids)[:1]
        if len(filled) > 1:
            raise InputError(
                f"several sheets hold data: {', '.join(filled)}. "
                'Say which, as { file = "book.xlsx", sheet = "name" }, or save it alone.'
            )
        grid = grids[filled[0]] if filled else []
    except (CalamineError, zipfile.BadZipFile, zlib.error, RuntimeError, OSError) as error:
        raise InputError(f"this is not a readable workbook ({error}). Save it again.") from None
    return ((number, [_as_text(cell) for cell in row]) for number, row in enumerate(grid, 1))


def _refuse_huge(book: zipfile.ZipFile) -> None:
    unpacked = sum(part.file_size for part in book.infolist())
    _limits.refuse_beyond(
        unpacked, _limits.TABLE_BYTES, "bytes once unpacked", "Save the sheet alone."
    )
    # A sheet is read as one rectangle, so a single stray cell far away could fill the memory.
    for name in book.namelist():
        if name.startswith("xl/worksheets/") and name.endswith(".xml"):
            width = height = 0
            for cell in _FILLED_CELL.finditer(book.read(name)):
                column = reduce(lambda number, letter: 26 * number + letter - 64, cell[1], 0)
                width, height = max(width, column), max(height, int(cell[2]))
            remedy = f"Delete stray cells: the sheet reaches row {height:,} and column {width:,}."
            _limits.refuse_beyond(width * height, _limits.SHEET_CELLS, "cells", remedy)


def _has_numbers(grid: list[list[Any]]) -> bool:
    return any(sum(bool(readings(_as_text(cell))) for cell in row) > 1 for row in grid)


def _as_text(cell: object) -> str:
    if isinstance(cell, float):
        # A trailing zero keeps 1.234 from looking like a number with a thousands separator.
        text = repr(cell).removesuffix(".0")
        return text + "0" if text[-4:-3] == "." and "e" not in text else text
    return str(cell).strip()
