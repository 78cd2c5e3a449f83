"""Bands across the page: sections of records under their headers, read a chunk at a time."""

import re
from collections.abc import Iterable
from functools import reduce
from operator import itemgetter

import attrs
import numpy as np

from jnframework import Array, InputError, Rows, located
from jnframework_measurements._layouts.blocks import (
    Block,
    Row,
    best,
    joined,
    levels_in,
    matching,
    name_of,
)
from jnframework_measurements._layouts.clock import Stamps, is_clock, is_date
from jnframework_measurements._layouts.header import Columns, Header, band_headings
from jnframework_measurements._layouts.labels import Kind, at, is_number, kind_in_prose

_CHUNK = 500  # rows held as text at once; more are slower
_UNSAID = Kind()
_COMMENT = ("#", "//", "!", "```")
_CELL_ERROR = re.compile(r"#[A-Z/_]+[!?0A]")
_SUMMARY = re.compile(
    r"(?i)\b(?:whole|totals?|overall|summary|checksum|average|mean|gesamt\w*|global)\b"
)
_TIME = re.compile(
    r"(?i)(?:(?:(?:elapsed|relative|reception|start|date|s)[ _&/]*)?time(?:[ _]?stamp)?|t|zeit|"
    r"temps|tiempo|tempo|tijd|elapsed|sec(?:ond)?s)(?:_[a-z]{1,7})?\s*(?:[(\[].*)?"
)
_NOT_THE_CLOCK = re.compile(r"(?i)timer|dur|elapsed|\bend|stop|\bfin\b|dauer|period|run")
_BROADBAND = re.compile(r"(?i)(?:P\d |Ch\d )?(?:LA(?:eq)?(?:_dt)?|dBA)(?:\W+(?:TH|dBA?|P\d))*\W*")
_OVERLOAD = re.compile(r"(?i)overl|ovr?ld|surcharge")
_RAISED = re.compile(r"(?i)y|yes|true|1|oui|ja|x|\*|ov\w*")


@attrs.define
class Across:
    """Reads every section of a file into `blocks`."""

    file: Rows
    wanted: str | None
    skip: bool
    blocks: list[Block] = attrs.Factory(list)
    names: list[str] = attrs.Factory(list)
    """Of every block seen, including those that were not read."""
    blank: list[int] = attrs.Factory(list)
    """Lines of records that have only marks in place of levels."""

    def read(self, rows: Iterable[Row]) -> None:
        heading: Row | None = None
        places: list[int] = []
        above: list[Row] = []
        between: list[Row] = []  # since the last header or record
        section: _Section | None = None
        ended = False
        for line, cells in rows:
            is_comment = bool(cells) and cells[0].startswith(_COMMENT)
            is_comment = is_comment and not _CELL_ERROR.match(cells[0])
            names = uncommented(cells, self.file.delimiter) if is_comment else cells
            ends = [at(cells, column) for column in places[:1] + places[-1:]]
            in_run = section and heading and not between and cells != heading[1]
            if not (in_run and all(map(is_number, ends))) and (stems := band_headings(names)):
                if section:
                    section.close()
                # A header repeated with no new title carries on from the one before.
                if not (heading and names == heading[1] and not _has_title(between)):
                    above = between
                heading, between, section, ended = (line, names), [], None, False
                places = sorted(column for found in stems.values() for column in found)
            elif heading and not ended and not is_comment and _is_record(cells, places):
                section = section or _Section(self, heading, above, between, cells)
                section.add((line, cells))
                between = []
            else:
                if section and not is_comment and section.is_blank_record(cells):
                    self.blank.append(line)
                elif section and sum(map(bool, cells)) == 1 and not ended:
                    ended = bool(_SUMMARY.search("".join(cells))) and section.clock is not None
                between = [*between[-300:], (line, cells)]
        if section:
            section.close()


def uncommented(cells: list[str], delimiter: str) -> list[str]:
    """NumPy and gnuplot write the header as a comment."""
    names = [cells[0].lstrip("#/! "), *cells[1:]]
    return names[1:] if delimiter == " " and not names[0] else names


def _has_title(rows: list[Row]) -> bool:
    return any(kind_in_prose(" ".join(cells)).symbol for _, cells in rows)


def _is_record(cells: list[str], places: list[int]) -> bool:
    if is_number(at(cells, places[0])) and is_number(at(cells, places[-1])):
        return True
    count = sum(is_number(at(cells, column)) for column in places)
    # A footer may have a number or two under the bands; a record cut short starts as others do.
    starts_with_number = next(filter(None, cells), "")[:1].isdigit()
    return count > 2 or bool(count and starts_with_number)


class _Section:
    """The records under one header."""

    def __init__(
        self, reader: Across, row: Row, above: list[Row], below: list[Row], first: list[str]
    ) -> None:
        self.reader = reader
        with located(file=reader.file.path.name):
            self.header = header = Header.of(row, above, below, first)
        names = [name_of(one.kind.over(header.title), one.name) for one in header.sets]
        sets = [
            attrs.evolve(one, name=f"{name} column {min(one.places) + 1}".strip())
            if names.count(name) > 1
            else attrs.evolve(one, name=name if len(names) > 1 else one.name)
            for one, name in zip(header.sets, names, strict=True)
        ]
        self.sets = best((reader.wanted and matching(sets, reader.wanted)) or sets)
        reader.names += [one.name for one in sets if len(sets) > 1]

        bands = {column for one in sets for column in one.places}
        self.width = max(len(row) for row in [header.cells, *header.stacked])
        others = {c: header.text(c) for c in range(self.width) if c not in bands}
        self.clock, self.date, self.is_numeric = _time_columns(others, first)
        texts = [c for c in others if at(first, c) and not is_number(at(first, c))]
        self.weighting = [c for c in texts if re.search("(?i)weight", others[c])]
        self.kinds = [c for c in texts if kind_in_prose(first[c]).symbol or c in self.weighting]
        if self.clock is None:
            self.kinds = texts
        self.labels = [c for c in others if c < min(bands)][:4]
        self.overloads = [c for c, text in others.items() if _OVERLOAD.search(text)]
        self.broadband = next((c for c, text in others.items() if _BROADBAND.fullmatch(text)), None)
        self.rows: list[Row] = []
        self.pieces: dict[tuple[int, Kind], list[Block]] = {}

    def is_blank_record(self, cells: list[str]) -> bool:
        timed = self.clock is not None and at(cells, self.clock)[:1].isdigit()
        return timed and all(at(cells, column) for column in self.sets[0].places)

    def add(self, row: Row) -> None:
        line, cells = row
        spaced = self.reader.file.delimiter == " "
        if any(cells[self.width :]) or (spaced and len(cells) < len(self.header.cells)):
            raise InputError(
                f"{self.reader.file.path.name}: row {line} has {len(cells)} cells, but the header "
                f"has {self.width}. Look for a missing cell, a stray separator or a comma inside "
                "a number."
            )
        if self.clock is not None and not at(cells, self.clock)[:1].isdigit():
            labels = " ".join(cells[: min(self.sets[0].places)])
            if _SUMMARY.search(labels) or (not self.kinds and kind_in_prose(labels).symbol):
                return
        self.rows.append((line, cells + [""] * (self.width - len(cells))))
        if len(self.rows) == _CHUNK:
            self._convert()

    def close(self) -> None:
        self._convert()
        for block in map(joined, self.pieces.values()):
            self.reader.blocks.append(block)
            self.reader.names.append(block.name)

    def _convert(self) -> None:
        by_kind: dict[Kind, list[Row]] = {}
        for row in self.rows:
            words = (
                "weighting " * (column in self.weighting) + at(row[1], column)
                for column in self.kinds
            )
            kinds = list(map(kind_in_prose, words)) or [_UNSAID]
            by_kind.setdefault(reduce(Kind.over, kinds), []).append(row)
        self.rows = []
        for said, rows in by_kind.items():
            for place, columns in enumerate(self.sets):
                self.pieces.setdefault((place, said), []).append(self._block(columns, said, rows))

    def _block(self, columns: Columns, said: Kind, rows: list[Row]) -> Block:
        file, skip = self.reader.file, self.reader.skip
        pick = itemgetter(*columns.places)
        cells = [(line, list(pick(row))) for line, row in rows]
        if skip:
            cells = [(line, [c if is_number(c) else "" for c in row]) for line, row in cells]
        table = file.to_table(columns.headings, cells)
        kind = columns.kind.over(said).over(self.header.title)
        if both := "".join(sorted({*columns.kind.weighting, *said.weighting})):
            kind = attrs.evolve(kind, weighting=both)
        return Block(
            name=name_of(kind, columns.name),
            kind=kind,
            bands=columns.bands,
            levels=levels_in(table, range(len(columns.places)), skip=skip),
            labels=[self._label(row) for row in rows] if self.clock is None else [],
            stamps=None if self.clock is None else self._stamps(self.clock, rows),
            broadband=self._broadband(rows),
            overloaded=sum(
                any(_RAISED.fullmatch(at(row, c)) for c in self.overloads) for _, row in rows
            ),
            doubt=self.header.doubt,
        )

    def _label(self, row: Row) -> str:
        return " ".join(filter(None, (at(row[1], c) for c in self.labels))) or f"row {row[0]}"

    def _stamps(self, column: int, rows: list[Row]) -> Stamps:
        heading = self.header.text(column)
        stamps = Stamps(lines=[line for line, _ in rows], heading=heading)
        if not self.is_numeric:
            stamps.clock = [at(row, column) for _, row in rows]
            stamps.dates = [] if self.date is None else [at(row, self.date) for _, row in rows]
            return stamps
        name, _, unit = heading.rpartition(" ")
        if name and not _TIME.fullmatch(heading):  # a bare unit, in the row below
            heading = f"{name} [{unit}]"
        # A band comes along, since its numbers show the decimal mark.
        band = self.sets[0].places[0]
        cells = [(line, [at(row, column), at(row, band)]) for line, row in rows]
        table = self.reader.file.to_table([heading, ""], cells)
        stamps.seconds = table.numbers(0, "s")
        stamps.unit_known = bool(table.unit(0)) or "_" in heading
        return stamps

    def _broadband(self, rows: list[Row]) -> Array | None:
        if self.broadband is None:
            return None
        cells = [(line, [at(row, self.broadband)]) for line, row in rows]
        try:
            return self.reader.file.to_table([""], cells).numbers(0, empty=np.nan)
        except InputError:  # it serves only as a check
            return np.full(len(rows), np.nan)


def _time_columns(others: dict[int, str], first: list[str]) -> tuple[int | None, int | None, bool]:
    """Return the columns of time and date, and whether time is a plain number."""
    numeric = [
        column
        for column, text in others.items()
        if (_TIME.fullmatch(text) or _TIME.fullmatch(text.rpartition(" ")[0]))
        and not (is_clock(at(first, column)) or is_date(at(first, column)))
        and text.split()[0] != "T"
        and not re.search(r"(?i)zone|weight|const", text)
    ]
    named = [column for column in numeric if re.match(r"(?i)time(?:_s)?\b", others[column])]
    clocks = [column for column in others if is_clock(at(first, column))]
    dates = [column for column in others if is_date(at(first, column))]
    if not clocks:  # a log that starts at midnight, in a spreadsheet
        clocks = [column for column in dates if re.search("(?i)time|heure|zeit", others[column])]
    if (named and is_number(at(first, named[0]))) or (numeric and not clocks):
        return (named or numeric)[0], None, True
    if not clocks:
        return None, None, False

    def is_only_a_date(column: int) -> bool:
        return bool(re.fullmatch(r"(?i)(?:start )?dat(?:e|um)\W*(?:\[.*)?", others[column]))

    clock = min(clocks, key=lambda c: (is_only_a_date(c), bool(_NOT_THE_CLOCK.search(others[c]))))
    before = [column for column in dates if column < clock]
    own_date = clock in dates and not any(map(is_only_a_date, before))
    return clock, None if own_date or not dates else (before[-1:] or dates)[0], False
