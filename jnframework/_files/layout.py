"""Finding the cells, the header and the units in a table as it was really saved."""

import csv
import re
from collections.abc import Iterable, Iterator

import attrs

from jnframework import _limits
from jnframework._errors import InputError
from jnframework._files.cells import NO_VALUE, name_and_unit, readings
from jnframework._physics.units import is_unit

Row = tuple[int, list[str]]  # the line number, and the cells
WHITESPACE = " "
_COMMENT = ("#", "//", "!", "```")
_SAMPLE_ROWS = 200
_LONGEST_LINE = 2_000_000
_QUOTED = re.compile(r'"[^"]*"')
# A word, with any unit that follows it: `x [ft]` and `1 kHz` are one heading each.
_WORD = re.compile(
    r'"([^"]*)"|((?:\[[^][]*\]|[^\s[(]+(?:\s?[(\[][^])]*[])])?|\S+)(?: (?i:k?hz)\b)?)'
)


@attrs.frozen
class Layout:
    headings: list[str]
    units: list[str]
    rows: list[Row]


def split_text(text: str) -> tuple[Iterator[Row], str]:
    """Return the rows of delimited text, and the delimiter found."""
    _limits.refuse_beyond(text.count("\n") - 100, _limits.TABLE_ROWS, "rows", "Thin the table.")
    if declared := re.match(r'"?sep=(.)"?\s*\n', text):
        delimiter, text = declared[1], "\n" + text[declared.end() :]
    else:
        delimiter = _delimiter(text)
    if delimiter != WHITESPACE:
        return _delimited(text, delimiter), delimiter
    lines = enumerate(_lines(text), 1)
    return ((number, _words(line)) for number, line in lines), delimiter


def _lines(text: str) -> Iterator[str]:
    """One at a time, since a second copy of a large file would not fit."""
    for line in re.finditer(r"[^\n]+\n?|\n", text):
        size = line.end() - line.start()
        _limits.refuse_beyond(
            size, _LONGEST_LINE, "characters in a row", "Check that it is a table."
        )
        yield line[0]


def _delimiter(text: str) -> str:
    lines = [line for line in text[-100_000:].split("\n")[-_SAMPLE_ROWS:] if re.search(r"\d", line)]
    lines = [_QUOTED.sub("0", line) for line in lines if not line.lstrip().startswith(_COMMENT)]
    lines = lines[len(lines) // 2 :] or [text[:1000]]
    for delimiter in ";\t|,":
        if 2 * sum(delimiter in line.strip(" ") for line in lines) >= len(lines):
            words = [line.split() for line in lines]
            only_numbers = all(len(row) > 1 and all(map(readings, row)) for row in words)
            commas_are_decimal = delimiter == "," and only_numbers
            tabs_are_padding = delimiter == "\t" and (
                all(re.search(r",\t|\t,", line) for line in lines)
                or (only_numbers and any(re.search(r"\d +[-+]?\d+\.|\t\t", line) for line in lines)
                    and len({len(row) for row in words}) == 1
                    and len({line.count("\t") for line in lines}) > 1)
            )  # fmt: skip
            if not (commas_are_decimal or tabs_are_padding):
                return delimiter
    return WHITESPACE


def _delimited(text: str, delimiter: str) -> Iterator[Row]:
    # A comment may hold a lone quote, which would swallow the lines after it.
    lines = (ln.replace('"', "") if ln.startswith(_COMMENT) else ln for ln in _lines(text))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            if any("\n" in cell and cell.count(delimiter) > 1 for cell in cells):
                raise csv.Error("a quotation mark above is never closed")
            if delimiter in ",;" and ("(" in (line := "".join(cells)) or "[" in line):
                cells = _brackets_rejoined(cells, delimiter)
            yield reader.line_num, [cell.strip() for cell in cells]
    except csv.Error as error:
        raise InputError(f"row {reader.line_num}: {error}. Mend that row.") from None


def _brackets_rejoined(cells: list[str], delimiter: str) -> list[str]:
    """Mend headings such as ``Altitude (ft, input)``, which are seldom quoted."""
    joined: list[str] = []
    for cell in cells:
        if (
            joined
            and re.fullmatch(r"[^][()]*[^][()\d][])]\s*", cell)
            and re.search(r"[(\[][^][()]*$", joined[-1])
        ):
            joined[-1] += f"{delimiter} {cell}"
        else:
            joined.append(cell)
    return joined


def _words(line: str) -> list[str]:
    if re.search(r"[]\")]|(?i:hz)", line) and len(line) < 100_000:
        bracketed = re.findall(r"[(\[][^])]*[])]", line)
        if bracketed and not re.sub(r"[(\[][^])]*[])]|\s", "", line):
            return bracketed
        return [quoted or plain for quoted, plain in _WORD.findall(line)]
    return line.split()


def find_layout(all_rows: Iterable[Row], *, ragged_is_error: bool) -> Layout:
    """Pick out the header, a row of units if there is one, and the data below."""
    rows: list[Row] = []
    comments: list[Row] = []
    widest = 0
    for number, cells in all_rows:
        _limits.refuse_beyond(len(cells), _limits.TABLE_COLUMNS, "columns", "Drop unused ones.")
        if any(cells):
            is_comment = cells[0].startswith(_COMMENT) and not re.match(
                r"#[A-Z/_]+[!?0A]", cells[0]
            )
            (comments if is_comment else rows).append((number, cells))
            widest = max(widest, len(cells))  # short rows are filled out to it
            if (size := widest * (len(rows) + len(comments))) > _limits.TABLE_CELLS:
                remedy = (
                    f"By row {number:,} it has {widest:,} columns. Drop unused ones, or thin it."
                )
                _limits.refuse_beyond(size, _limits.TABLE_CELLS, "cells", remedy)
    _limits.refuse_beyond(len(rows) - 100, _limits.TABLE_ROWS, "rows", "Thin the table.")
    if not rows:
        raise InputError("the table is empty. It needs a header and rows of numbers.")

    header, data = _header_and_data(rows, comments, exact=ragged_is_error)
    units = [""] * len(header)
    if len(data) > 1 and _is_units(data[0][1]):
        units = [name_and_unit(c)[1] or c for c in data[0][1]] + units
        data = data[1:]
    for number, cells in data:
        if any(cells[len(header) :]) or (ragged_is_error and len(cells) < len(header)):
            raise InputError(
                f"row {number} has {len(cells)} cells, but the header has {len(header)}. "
                "Look for a missing cell, a stray separator or a comma inside a number."
            )
    return Layout(header, units[: len(header)], data)


def _header_and_data(
    rows: list[Row], comments: list[Row], *, exact: bool
) -> tuple[list[str], list[Row]]:
    sample = [cells for _, cells in rows[:_SAMPLE_ROWS]]
    numeric = [{i for i, cell in enumerate(cells) if readings(cell)} for cells in sample]
    model = max(range(len(sample)), key=lambda i: (len(numeric[i]), sum(map(bool, sample[i]))))
    filled = {i for i, cell in enumerate(sample[model]) if cell}
    columns = numeric[model]
    first = next(
        (i for i, has in enumerate(numeric) if 2 * len(has & columns) > len(columns)), model
    )

    def spans_the_table(cells: list[str]) -> bool:
        unnamed = filled - {i for i, cell in enumerate(cells) if cell}
        if exact:
            return len(cells) == len(sample[model])
        return len(unnamed) <= len(filled) // 4 or (unnamed == {0} and len(filled) > 1)

    def is_sparse_data(row: int) -> bool:
        others = (cell for i, cell in enumerate(sample[row]) if i in columns - numeric[row])
        return bool(numeric[row] & columns) and all(map(NO_VALUE.fullmatch, others))

    # Rows in which most columns have yet to start are data too, if a header stands over them.
    top = first
    while top and (is_sparse_data(top - 1) or _has_codes(sample[top - 1], columns)):
        top -= 1
    if top and not numeric[top - 1] and spans_the_table(sample[top - 1]):
        first = top
    above = [i for i in range(first) if spans_the_table(sample[i])]
    if len(above) > 1 and above[-1] - above[-2] == 1 and _is_units(sample[above[-1]]):
        above.pop()
    if above:
        return sample[above[-1]], rows[above[-1] + 1 :]
    # NumPy and gnuplot write the header as a comment.
    if columns and numeric[first] >= filled:
        for number, cells in reversed(comments):
            names = [cells[0].lstrip("#/! "), *cells[1:]]
            names = names[1:] if exact and not names[0] else names
            if number < rows[first][0] and spans_the_table(names):
                return names, rows[first:]
    # Otherwise the header is itself mostly numbers: bands or angles.
    return sample[first], rows[first + 1 :]


def _has_codes(cells: list[str], columns: set[int]) -> bool:
    """Tell sparse data from a header where some columns mix numbers with codes, as 1 and 1+F."""
    filled = [cell for i, cell in enumerate(cells) if i in columns and cell]
    numbers = sum(bool(readings(cell)) for cell in filled)
    return 0 < len(filled) < len(columns) and 2 * numbers >= len(filled)


def _is_units(cells: list[str]) -> bool:
    # A 1 may stand for no unit, but is no evidence either way.
    filled = [cell for cell in cells if cell not in ("", "1")]
    if any(map(readings, filled)):
        return False
    return 2 * sum(cell[0] in "[(" or is_unit(cell) for cell in filled) > len(filled)
