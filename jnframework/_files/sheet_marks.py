"""What the workbook reader leaves out: errors, unsaved formulas, percent formats and sheer size.

A sheet is read as one rectangle, so a stray cell far away could fill the memory. The XML is
therefore streamed through once before that.
"""

import posixpath
import re
import zipfile
from collections.abc import Callable
from functools import reduce
from xml.etree import ElementTree
from xml.parsers import expat

from jnframework import _limits
from jnframework._files.cells import UNSAVED_FORMULA

Marks = dict[int, dict[int, str]]
"""By row and column, from 0: `PERCENT`, or the text that stands for a cell with no number."""

PERCENT = "%"
_BUILT_IN_PERCENT = ("9", "10")
_ADDRESS = re.compile(r"([A-Z]{1,3})(\d{1,9})")


def marks_in(book: zipfile.ZipFile) -> dict[str, Marks]:
    """Return each sheet's marks, having refused a workbook that is too large."""
    unpacked = sum(part.file_size for part in book.infolist())
    _limits.refuse_beyond(
        unpacked, _limits.TABLE_BYTES, "bytes once unpacked", "Save the sheet alone."
    )
    if "content.xml" in book.namelist():
        return _OpenDocument().read(book, "content.xml")
    if "xl/workbook.xml" not in book.namelist():
        return {}
    reader = _Excel(_percent_styles(book))
    links = {
        link.get("Id"): link.get("Target", "") for link in _xml(book, "xl/_rels/workbook.xml.rels")
    }
    for sheet in _xml(book, "xl/workbook.xml").iterfind(".//{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        reader.begin_sheet(sheet.get("name", ""))
        reader.read(book, posixpath.normpath(posixpath.join("/xl", links[link])).lstrip("/"))
    return reader.sheets


def _xml(book: zipfile.ZipFile, name: str) -> ElementTree.Element:
    size = book.getinfo(name).file_size
    _limits.refuse_beyond(size, _limits.TABLE_BYTES / 10, f"bytes in {name}", "Save it as CSV.")
    return ElementTree.fromstring(book.read(name))


def _percent_styles(book: zipfile.ZipFile) -> set[str]:
    if "xl/styles.xml" not in book.namelist():
        return set()
    styles = _xml(book, "xl/styles.xml")
    # A quoted or escaped percent sign is only text after the number.
    own = [
        form.get("numFmtId")
        for form in styles.iterfind("{*}numFmts/{*}numFmt")
        if "%" in re.sub(r'"[^"]*"|[\\_*].', "", form.get("formatCode", ""))
    ]
    used = (style.get("numFmtId") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(index) for index, form in enumerate(used) if form in (*_BUILT_IN_PERCENT, *own)}


class _Reader:
    start: Callable[[str, dict[str, str]], None]
    end: Callable[[str], None]

    def __init__(self) -> None:
        self.sheets: dict[str, Marks] = {}
        self.text = ""
        self.row = self.column = self.height = self.width = self.earlier_cells = 0

    def read(self, book: zipfile.ZipFile, name: str) -> dict[str, Marks]:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = lambda tag, keys: self.start(tag.rpartition(":")[2], keys)
        parser.EndElementHandler = lambda tag: self.end(tag.rpartition(":")[2])
        parser.CharacterDataHandler = lambda text: setattr(self, "text", text)
        with book.open(name) as file:
            parser.ParseFile(file)
        return self.sheets

    def begin_sheet(self, name: str) -> None:
        self.marks = self.sheets[name] = {}
        self.earlier_cells += self.height * self.width
        self.row = self.column = self.height = self.width = 0

    def filled(self, mark: str, rows: int = 1, columns: int = 1) -> None:
        self.height = max(self.height, self.row + rows)
        self.width = max(self.width, self.column + columns)
        if (cells := self.earlier_cells + self.height * self.width) > _limits.SHEET_CELLS:
            reach = f"the sheet reaches row {self.height:,} and column {self.width:,}."
            _limits.refuse_beyond(
                cells, _limits.SHEET_CELLS, "cells", f"Delete stray cells: {reach}"
            )
        for row in range(self.row, self.row + rows) if mark else ():
            span = range(self.column, self.column + columns)
            self.marks.setdefault(row, {}).update(dict.fromkeys(span, mark))


class _Excel(_Reader):
    def __init__(self, percent_styles: set[str]) -> None:
        super().__init__()
        self.percent_styles, self.cell, self.parts = (
            percent_styles,
            dict[str, str](),
            dict[str, str](),
        )

    def start(self, tag: str, keys: dict[str, str]) -> None:
        self.text = ""
        if tag == "row":
            self.row, self.column = int(keys.get("r", self.row + 1)) - 1, 0
        elif tag == "c":
            self.cell, self.parts = keys, {}
            if address := _ADDRESS.fullmatch(keys.get("r", "")):
                self.column = reduce(lambda n, letter: 26 * n + ord(letter) - 64, address[1], 0) - 1
                self.row = int(address[2]) - 1

    def end(self, tag: str) -> None:
        if tag in ("f", "v", "is"):
            self.parts[tag] = self.text
        elif tag == "row":
            self.row += 1
        elif tag == "c":
            kind, value = self.cell.get("t", "n"), self.parts.get("v")
            if kind == "e":
                self.filled(value or "#N/A")
            elif "f" in self.parts and (value is None or (not value and kind == "n")):
                self.filled(UNSAVED_FORMULA)
            elif self.parts:
                self.filled(PERCENT * (kind == "n" and self.cell.get("s") in self.percent_styles))
            self.column += 1


class _OpenDocument(_Reader):
    def start(self, tag: str, keys: dict[str, str]) -> None:
        if tag == "table":
            self.begin_sheet(keys.get("table:name", ""))
        elif tag == "table-row":
            self.rows, self.column = int(keys.get("table:number-rows-repeated", 1)), 0
        elif tag in ("table-cell", "covered-table-cell"):
            self.cell, self.text = keys, ""

    def end(self, tag: str) -> None:
        if tag == "table-row":
            self.row += self.rows
        elif tag in ("table-cell", "covered-table-cell"):
            columns = int(self.cell.get("table:number-columns-repeated", 1))
            kind, is_formula = self.cell.get("office:value-type"), "table:formula" in self.cell
            if self.cell.get("calcext:value-type") == "error":
                self.filled(self.text if self.text.startswith("#") else "#N/A", self.rows, columns)
            elif kind or is_formula:
                mark = PERCENT * (kind == "percentage") if kind else UNSAVED_FORMULA
                self.filled(mark, self.rows, columns)
            self.column += columns
