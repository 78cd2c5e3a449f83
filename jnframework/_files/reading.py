"""The one reader of tables: CSV, TSV, whitespace columns and spreadsheets."""

import hashlib
import os
from pathlib import Path

from jnframework import _limits
from jnframework._errors import InputError
from jnframework._files import layout
from jnframework._files.cells import name_and_unit
from jnframework._files.table import Table
from jnframework._files.text import decode, read_bytes
from jnframework._files.workbooks import is_workbook, settle_percentages, sheet_rows


def read_table(path: str | os.PathLike[str], *, sheet: str | None = None) -> Table:
    """Read a table as it was saved, finding its encoding, delimiter, header and units.

    ``sheet`` is needed for a workbook with data on more than one.
    """
    path = Path(path)
    data = read_bytes(path, _limits.TABLE_BYTES)
    digest = hashlib.sha256(data).hexdigest()
    try:
        if is_workbook(data):
            rows, delimiter = sheet_rows(data, sheet), ""
        elif sheet is not None:
            raise InputError("this is not a workbook, so it has no sheets. Give the file alone.")
        else:
            rows, delimiter = layout.split_text(decode(data)[0])
        del data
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
    units = list(found.units)
    for index, heading in enumerate(found.headings if not delimiter else ()):
        if settle_percentages(columns[index], name_and_unit(heading)[1] or units[index]):
            units[index] = "%"
    return Table(
        headings=tuple(found.headings[i] for i in used),
        units=tuple(units[i] for i in used),
        columns=tuple(columns[i] for i in used),
        row_numbers=[number for number, _ in found.rows],
        usual_mark="?" if delimiter == ";" else ".",
        path=path.absolute(),
        sheet=sheet,
        sha256=digest,
    )
