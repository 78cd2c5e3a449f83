"""Rows of the ANP database's CSV files, whose cells are mostly words or empty."""

import math
import re
from collections.abc import Iterable, Mapping
from pathlib import Path

import attrs

from jnframework import InputError, Table, read_table

# Releases of the database head their columns differently, so a heading's start is matched.
_HEADINGS = {
    "aircraft": ("acftid", "aircraftid"),
    "profile": ("profileid",),
    "stage_length": ("stagelength",),
    "step number": ("stepnum",),
    "step type": ("steptype",),
    "thrust rating": ("thrustrating",),
    "flap": ("flapid",),
    "altitude": ("endpointaltitude", "startaltitude"),
    "CAS": ("endpointcas", "startcas"),
    "rate of climb": ("rateofclimb",),
    "accel percentage": ("accel",),
    "descent angle": ("descentangle",),
    "touchdown roll": ("touchdownroll",),
    "distance": ("distance",),
    "start thrust": ("startthrust",),
    "weight": ("weight",),
}
# The database's own units, which hold unless a heading names another.
_UNITS = {
    "altitude": "ft",
    "CAS": "kt",
    "rate of climb": "ft/min",
    "accel percentage": "%",
    "descent angle": "deg",
    "touchdown roll": "ft",
    "distance": "ft",
    "weight": "lb",
}


@attrs.frozen
class Row:
    table: Table
    index: int
    columns: Mapping[str, int]
    cells: Mapping[str, str]

    def text(self, name: str) -> str:
        if name not in self.cells:
            raise InputError(
                f"{self.table} has no column for {name.replace('_', ' ')}. "
                "Keep the database's own headings."
            )
        return self.cells[name]

    def number(self, name: str, scale: float = 1.0) -> float:
        """Return the cell in the database's own unit, times ``scale``."""
        if not self.text(name):
            raise self.error(f"the {name} is empty. Give a number.")
        values = self.table.numbers(self.columns[name], _UNITS.get(name), empty=math.nan)
        return scale * float(values[self.index])

    def optional(self, name: str, scale: float = 1.0) -> float | None:
        return self.number(name, scale) if self.cells.get(name) else None

    @property
    def kind(self) -> str:
        return plain(self.text("step type"))

    def error(self, text: object) -> InputError:
        return InputError(f"{self.table.where(self.index)}: {text}")


def read_rows(folder: Path, ending: str) -> list[Row]:
    """Return the rows of the file whose `plain` name has this ending; none if there is none."""
    files = [file for file in sorted(folder.glob("*.csv")) if plain(file.stem).endswith(ending)]
    if not files:
        return []
    table = read_table(files[0])
    columns = {
        key: index
        for key, starts in _HEADINGS.items()
        for index, heading in enumerate(table.names)
        if plain(heading).startswith(starts)
    }
    texts = {key: table.texts(index) for key, index in columns.items()}
    return [
        Row(table, row, columns, {key: cells[row] for key, cells in texts.items()})
        for row in range(len(table))
    ]


def chosen(rows: list[Row], name: str, wanted: str | None) -> list[Row]:
    """Return the rows that have this entry, or all if none is asked for and they agree."""
    offered = distinct(row.text(name) for row in rows)
    if wanted is None and len(offered) == 1:
        return rows
    if not (found := [row for row in rows if row.text(name).lower() == str(wanted).lower()]):
        fault = "missing" if wanted is None else f"{rows[0].table} has no {wanted!r}"
        listed = ", ".join(offered[:20]) + ", ..." * (len(offered) > 20)
        raise InputError(f"{fault}. Give one of: {listed}.", name)
    return found


def in_order(rows: list[Row]) -> list[Row]:
    by_number: dict[float, Row] = {}
    for row in rows:
        if by_number.setdefault(row.number("step number"), row) is not row:
            raise row.error("this step number is there twice. Keep one.")
    return [by_number[number] for number in sorted(by_number)]


def distinct(texts: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(texts))


def plain(text: str) -> str:
    return re.sub(r"[^a-z0-9]", "", text.lower())
