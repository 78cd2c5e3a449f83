"""A sheet of a workbook as rows of text, with what the cells show as well as what they hold."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ExpatError

from jnframework import _limits
from jnframework._errors import InputError, did_you_mean
from jnframework._files.cells import readings
from jnframework._files.layout import Row
from jnframework._files.sheet_marks import PERCENT, Marks, marks_in

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGE = (zipfile.BadZipFile, zlib.error, RuntimeError, OSError, KeyError, ExpatError, ParseError)


class _Percentage(str):
    """A fraction that its cell shows as a percentage."""


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def sheet_rows(data: bytes, sheet: str | None) -> Iterator[Row]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        marks = marks_in(zipfile.ZipFile(io.BytesIO(data))) if data.startswith(_ZIP) else {}
        name, grid = _chosen_sheet(CalamineWorkbook.from_filelike(io.BytesIO(data)), sheet)
    except InputError:
        raise
    except (CalamineError, ValueError, *_DAMAGE) as error:
        raise InputError(f"this is not a readable workbook ({error}). Save it again.") from None
    return _rows(grid, marks.get(name, {}))


def _chosen_sheet(workbook: Any, sheet: str | None) -> tuple[str, list[list[Any]]]:
    names = workbook.sheet_names
    if sheet is not None and sheet not in names:
        raise InputError(
            f"there is no sheet {sheet!r}.{did_you_mean(sheet, names)} "
            f"The sheets are: {', '.join(names)}."
        )
    grids, cells = {}, 0
    for found in map(workbook.get_sheet_by_name, [sheet] if sheet else names):
        if found.height:
            cells += (found.end[0] + 1) * (found.end[1] + 1)
            _limits.refuse_beyond(cells, _limits.SHEET_CELLS, "cells", "Save the sheet alone.")
            grids[found.name] = found.to_python(skip_empty_area=False)
    # Sheets of notes are passed over.
    filled = [name for name, grid in grids.items() if _has_numbers(grid)] or list(grids)[:1]
    if len(filled) > 1:
        raise InputError(
            f"several sheets hold data: {', '.join(filled)}. "
            'Say which, as { file = "book.xlsx", sheet = "name" }, or save it alone.'
        )
    return (filled[0], grids[filled[0]]) if filled else ("", [])


def _rows(grid: list[list[Any]], marks: Marks) -> Iterator[Row]:
    for index in range(max(len(grid), max(marks, default=-1) + 1)):
        values = grid[index] if index < len(grid) else []
        cells = [_as_text(value) for value in values]
        for column, mark in marks.get(index, {}).items():
            cells += [""] * (column + 1 - len(cells))
            if mark != PERCENT:
                cells[column] = mark
            elif readings(cells[column]):
                cells[column] = _Percentage(cells[column])
        values.clear()
        yield index + 1, cells


def settle_percentages(column: list[str], unit: str) -> bool:
    """Restate, in place, cells that show as percentages. Say whether the column gains that unit."""
    shown = [row for row, cell in enumerate(column) if isinstance(cell, _Percentage)]
    gains_unit = bool(shown) and not unit and len(shown) == sum(map(bool, column))
    if gains_unit or unit.lower() in ("%", "percent", "pct"):
        for row in shown:
            column[row] = _as_text(float(f"{100 * float(column[row]):.15g}"))
    return gains_unit


def _has_numbers(grid: list[list[Any]]) -> bool:
    return any(sum(bool(readings(_as_text(cell))) for cell in row) > 1 for row in grid)


def _as_text(cell: object) -> str:
    if isinstance(cell, float):
        # A trailing zero keeps 1.234 from looking like a number with a thousands separator.
        text = repr(cell).removesuffix(".0")
        return text + "0" if text[-4:-3] == "." and "e" not in text else text
    return str(cell).strip()
