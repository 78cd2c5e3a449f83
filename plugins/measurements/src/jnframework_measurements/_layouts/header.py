"""A header with bands across the page, and what the lines about it add."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import pairwise

import attrs

from jnframework import InputError
from jnframework_measurements._layouts.blocks import Row, name_of
from jnframework_measurements._layouts.labels import (
    Heading,
    Kind,
    at,
    has_run,
    heading_of,
    is_number,
    kind_in_prose,
    kind_of,
    unit_left,
)

_MOST_STACKED = 5
_CENTRED = 0.8  # of a header's numbers are band centres; of a row of levels, 0.3 by chance
_OF_BANDS = re.compile(r"(?i)\b(?:bands?|spectr\w*|spektr\w*|oct\w*|okt\w*|terz\w*|OBA|RTA)\b")
_RESULT = re.compile(r"\d\s*dB|\d[.,]\d+\s*$|(?:eq|max|min)\W+\d+[.,]\d")
_SPOILT = re.compile(r"(?i)nan|inf|n/?a|#.*|\d.*")
_PERCENTILE = re.compile(r"L[A-Z]{0,2}[\d.]+")


@attrs.frozen(kw_only=True)
class Columns:
    """One set of bands in a header."""

    name: str
    kind: Kind
    bands: list[int]
    places: list[int]
    headings: list[str]
    """For the core's table: each with what is left of its unit."""


def band_headings(cells: list[str]) -> dict[str, dict[int, Heading]]:
    """Return a row's band headings by their stem and column; nothing if it is no header."""
    stems: dict[str, dict[int, Heading]] = {}
    spellings: dict[str, str] = {}
    for column, cell in enumerate(cells):
        if heading := heading_of(cell):
            stem = spellings.setdefault(heading.stem.casefold(), heading.stem)
            stems.setdefault(stem, {})[column] = heading
    found = {}
    for stem, alike in stems.items():
        headings = {c: h for c, h in alike.items() if not _PERCENTILE.fullmatch(cells[c])} or alike
        centred = {column: h for column, h in headings.items() if h.band is not None}
        if len(centred) >= _CENTRED * len(headings) and has_run([h.band for h in centred.values()]):
            found[stem] = centred
    return found


def remarks(above: Sequence[Row]) -> tuple[Kind, str]:
    """Return what the lines above a table say of its levels, and one that leaves a doubt.

    The nearest line is the table's title. Others count only if they speak of bands.
    """
    kind, doubt = Kind(), ""
    lines = [(number, " ".join(filter(None, cells))) for number, cells in above if any(cells)]
    for place, (number, text) in enumerate(reversed(lines)):
        said = kind_in_prose(text)
        if _RESULT.search(text):
            continue
        is_setting = re.search(r"(?i)weighting\W+\w", text)
        if _OF_BANDS.search(text) or (place == 0 and not is_setting):
            kind = kind.over(said if place == 0 else Kind(said.weighting))
        elif said.weighting not in ("", "Z"):
            doubt = doubt or f"row {number} says {text[:50]!r}"
    return kind, doubt


@attrs.define
class Header:
    line: int
    cells: list[str]
    stacked: list[list[str]]
    """The rows above and below that label single columns."""
    title: Kind
    doubt: str
    sets: list[Columns] = attrs.Factory(list)

    @classmethod
    def of(cls, row: Row, above: list[Row], below: list[Row], first: list[str]) -> "Header":
        """``below`` lie between the header and the ``first`` row of levels."""
        line, cells = row
        stems = band_headings(cells)
        bands = {column for headings in stems.values() for column in headings}
        spacers = {c + 1 for c in range(len(cells)) if not at(first, c) and c + 1 in bands}

        def labels_columns(other: list[str]) -> bool:
            filled = [column for column, text in enumerate(other) if text]
            # A title or a setting starts at the margin, and may spill over a few bands.
            if other[0] and (filled[-1] < min(bands) + 4 or len(set(other)) == 1):
                return False
            return any(column in bands or column + 1 in spacers for column in filled)

        above = [row for row in above if any(row[1])]
        stacked: list[list[str]] = []
        while above and len(stacked) < _MOST_STACKED and labels_columns(above[-1][1]):
            stacked.insert(0, above.pop()[1])
        units = [other for _, other in below if any(at(other, c) for c in bands)]
        # A block's name may also head an empty column before its bands.
        lead = [text if c + 1 in spacers and c not in bands else "" for c, text in enumerate(cells)]
        lead = [text if kind_of(text).symbol and "" in stems else "" for text in lead]
        spread = [_spread(other, bands, spacers) for other in [*stacked, lead]]
        header = cls(line, cells, [*spread, *units], *remarks(above))
        for stem, headings in stems.items():
            header.sets += [header._columns(stem, part, units) for part in header._parts(headings)]
        header._refuse_spoilt(bands, first)
        return header

    def text(self, column: int) -> str:
        """Return all that heads a column."""
        return " ".join(filter(None, (at(row, column) for row in [self.cells, *self.stacked])))

    def _labels(self, column: int) -> list[str]:
        return [text for row in self.stacked if (text := at(row, column))]

    def _kind(self, column: int, heading: Heading) -> Kind:
        return kind_of(" | ".join([heading.stem, heading.unit, *self._labels(column)]))

    def _parts(self, headings: dict[int, Heading]) -> Iterator[dict[int, Heading]]:
        """Part columns whose bands repeat: by their kind, and then by their order."""
        if len({h.band for h in headings.values()}) == len(headings):
            yield headings
            return
        by_kind: dict[Kind, dict[int, Heading]] = {}
        for column, heading in headings.items():
            by_kind.setdefault(self._kind(column, heading), {})[column] = heading
        for alike in by_kind.values():
            bands = [h.band or 0 for h in alike.values()]
            interleaved, seen = bands[0] in bands[1:2], Counter[int]()
            parts: dict[int, dict[int, Heading]] = {}
            restarts = 0
            for (column, heading), (before, band) in zip(
                alike.items(), pairwise([-1, *bands]), strict=True
            ):
                restarts += band <= before
                parts.setdefault(seen[band] if interleaved else restarts, {})[column] = heading
                seen[band] += 1
            for part in parts.values():
                if not has_run([h.band for h in part.values()]):
                    raise self._error(
                        min(part), "this band is there twice, or out of order. Mend the header."
                    )
                yield part

    def _columns(self, stem: str, part: dict[int, Heading], units: list[list[str]]) -> Columns:
        places = sorted(part, key=lambda column: part[column].band or 0)
        bands = [part[column].band or 0 for column in places]
        kinds = [self._kind(column, part[column]) for column in places]
        for column, kind in zip(places, kinds, strict=True):
            if (kind.weighting or "Z") != (kinds[0].weighting or "Z"):
                raise self._error(column, "its weighting is not that of the other bands. Mend it.")
        kind = reduce(Kind.over, kinds)
        kind = attrs.evolve(kind, width="1" if bands[1:2] == [bands[0] + 3] else kind.width)
        headings = []
        for column in places:
            said = [part[column].unit, *(at(row, column) for row in units)]
            unit = next((u for u in map(unit_left, said) if u.lower() not in ("", "db")), "")
            name = re.sub(r"\s*[\[(][^\d].*", "", self.cells[column])
            headings.append(f"{name} [{unit}]")
        name = name_of(kind, *self._labels(min(places)), stem if len(stem) > 1 else "")
        return Columns(name=name, kind=kind, bands=bands, places=places, headings=headings)

    def _refuse_spoilt(self, bands: set[int], first: list[str]) -> None:
        """An end band with a spoilt heading would otherwise drop out unnoticed."""
        for columns in self.sets:
            step = columns.bands[1] - columns.bands[0]
            next_bands = (columns.bands[0] - step, columns.bands[-1] + step)
            for column in {min(columns.places) - 1, max(columns.places) + 1} - bands - {-1}:
                text = self.text(column)
                heading = heading_of(text)
                if not is_number(at(first, column)) or _PERCENTILE.match(text):
                    continue
                is_next = heading is not None and heading.band in next_bands
                # A data frame's index has no heading either, but starts at a small number.
                is_unnamed = not text and (column or re.match(r"\d\d[.,]", first[0]))
                if is_next or is_unnamed or _SPOILT.fullmatch(at(self.cells, column)):
                    raise self._error(
                        column,
                        "this stands among the bands, but is not headed like one. Head it with "
                        "its centre frequency, as the others are, or give it a plain name.",
                    )

    def _error(self, column: int, text: str) -> InputError:
        return InputError(
            f"row {self.line}, column {at(self.cells, column) or column + 1!r}: {text}"
        )


def _spread(row: list[str], bands: set[int], spacers: set[int]) -> list[str]:
    """Repeat a merged cell's label over the bands to its right."""
    cells = row + [""] * (max(bands) + 1 - len(row))
    for column in sorted(bands):
        if not cells[column] and (column - 1 in bands or column in spacers):
            cells[column] = cells[column - 1]
    return cells
