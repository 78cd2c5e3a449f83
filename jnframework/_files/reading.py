"""The one reader of tables: CSV, TSV, whitespace columns and spreadsheets."""

import hashlib
import os
from collections.abc import Iterator, Sequence
from pathlib import Path

import attrs

from jnframework import _limits
from jnframework._errors import InputError
from jnframework._files import layout
from jnframework._files.cells import name_and_unit
from jnframework._files.table import Table
from jnframework._files.text import decode, read_bytes
from jnframework._files.workbooks import is_workbook, settle_percentages, sheet_rows


@attrs.frozen(kw_only=True, eq=False)
class Rows:
    """A file's rows as ``(line number, cells)``, for a layout that `read_table` cannot find.

    They can be gone through once. Errors on the way do not name the file.
    """

    path: Path
    sheet: str | None
    delimiter: str
    """A space for columns set apart by white space; empty for a workbook."""
    _rows: Iterator[layout.Row]
    _sha256: str

    def __iter__(self) -> Iterator[layout.Row]:
        return self._rows

    def to_table(self, headings: Sequence[str], rows: Sequence[layout.Row]) -> Table:
        """Return some of the rows as a table, which reads their cells and names their lines."""
        columns = _columns(rows, len(headings))
        return self._table(headings, [""] * len(headings), columns, rows)

    def _table(
        self,
        headings: Sequence[str],
        units: Sequence[str],
        columns: Sequence[list[str]],
        rows: Sequence[layout.Row],
    ) -> Table:
        return Table(
            headings=tuple(headings),
            units=tuple(units),
            columns=tuple(columns),
            row_numbers=[number for number, _ in rows],
            usual_mark="?" if self.delimiter == ";" else ".",
            path=self.path.absolute(),
            sheet=self.sheet,
            sha256=self._sha256,
        )


def read_rows(path: str | os.PathLike[str], *, sheet: str | None = None) -> Rows:
    """Split a file into cells, finding its encoding and delimiter but not its header."""
    path = Path(path)
    data = read_bytes(path, _limits.TABLE_BYTES)
    try:
        if is_workbook(data):
            rows, delimiter = sheet_rows(data, sheet), ""
        elif sheet is not None:
            raise InputError("this is not a workbook, so it has no sheets. Give the file alone.")
        else:
            rows, delimiter = layout.split_text(decode(data)[0])
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None
    digest = hashlib.sha256(data).hexdigest()
    return Rows(path=path, sheet=sheet, delimiter=delimiter, rows=rows, sha256=digest)


def read_table(path: str | os.PathLike[str], *, sheet: str | None = None) -> Table:
    """Read a table as it was saved, finding its encoding, delimiter, header and units.

    ``sheet`` is needed for a workbook with data on more than one.
    """
    rows = read_rows(path, sheet=sheet)
    try:
        found = layout.find_layout(rows, ragged_is_error=rows.delimiter == layout.WHITESPACE)
        if not found.rows:
            raise InputError("the table has a header but no rows. Add the data below it.")
    except InputError as error:
        raise InputError(f"{rows.path.name}: {error}") from None

    columns = _columns(found.rows, len(found.headings))
    used = [i for i, heading in enumerate(found.headings) if heading or any(columns[i])]
    units = list(found.units)
    for index, heading in enumerate(found.headings if not rows.delimiter else ()):
        if settle_percentages(columns[index], name_and_unit(heading)[1] or units[index]):
            units[index] = "%"
    return rows._table(
        [found.headings[i] for i in used],
        [units[i] for i in used],
        [columns[i] for i in used],
        found.rows,
    )


def _columns(rows: Sequence[layout.Row], count: int) -> list[list[str]]:
    return [[cells[i] if i < len(cells) else "" for _, cells in rows] for i in range(count)]
