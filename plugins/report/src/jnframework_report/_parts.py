"""What the page is made of. The template lays these out."""

from collections.abc import Mapping, Sequence
from unicodedata import east_asian_width

import attrs


def _width(word: str) -> int:
    return sum(1 + (east_asian_width(character) in "WF") for character in word)


_FITS = {"phone": 49, "tablet": 78, "desk": 128}  # characters across the narrowest of each


@attrs.frozen
class Grid:
    caption: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int = 1

    @property
    def too_wide_for(self) -> list[str]:
        """The screens on which each row must be a list, so that no word is cut or broken."""
        width = sum(
            1 + max((_width(word) for cell in column for word in cell.split()), default=0)
            for column in zip(self.headings, *self.rows, strict=True)
        )
        return [screen for screen, room in _FITS.items() if width > room]


@attrs.frozen
class Picture:
    description: str
    data: str
    narrow: str = ""
    """For a wide picture, the same drawn again for a phone."""


@attrs.frozen
class Row:
    """One observer's pictures, and perhaps its sound."""

    name: str
    pictures: Sequence[Picture] = ()
    note: str = ""
    sound: str = ""


@attrs.frozen
class Section:
    heading: str
    gist: str
    """What it holds, shown while it is folded."""
    text: Sequence[str] = ()
    grids: Sequence[Grid] = ()
    pictures: Sequence[Picture] = ()
    points: Sequence[str] = ()
    rows: Sequence[Row] = ()
    key: Mapping[str, tuple[str, str]] = attrs.Factory(dict)
    """The colour and CSS style of each line in the rows' pictures."""


@attrs.frozen
class Summary:
    """The first screen."""

    answer: str
    grids: Sequence[Grid] = ()
    pictures: Sequence[Picture] = ()
    notes: Sequence[str] = ()
