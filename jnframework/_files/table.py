"""A table of named columns whose every complaint names the file, row and column."""

import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import chain, islice
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from jnframework._errors import InputError, did_you_mean
from jnframework._files import cells
from jnframework._files.names import SUBSCRIPTS, last_word_dropped, stem_and_unit
from jnframework._physics.arrays import Array
from jnframework._physics.bands import Bands, band_number
from jnframework._physics.units import ANY_UNIT, NO_UNIT, convert_units, converts

_MARK_SAMPLE = 5_000
_SPOILT_BAND = re.compile(r"(?i)|nan|inf|n/?a|#.*|(?:.*\W)?\d.*")
_PLAIN_DECIBELS = re.compile(
    r"(?i)|k?hz|(?:spl[ ,]*)?(?:db|decibels?|spl)[ _(]*(?:z|l|lin|linear|flat|spl)?\)?"
    r"(?:[ ,]*(?:re|ref)[.: ]*(?:20 ?(?:[uµμ]|micro)|2e-0?5 ?)pa)?"
)
_SAME = 1e-4  # of a column's range: a solver's tolerance where two phases join
_NINES = (-99, -99.9, -99.99)
_LOWEST_LEVEL = -998.0
_MARK_GAP = 40.0  # dB below the rest of its spectrum


@attrs.frozen(kw_only=True, eq=False, repr=False)
class Table:
    """Columns by name, in any letter case. Get one from `read_table` or `Table.from_columns`.

    Cells are judged only when their column is used.
    """

    _headings: tuple[str, ...]
    _units: tuple[str, ...]
    _columns: tuple[Any, ...]
    _row_numbers: Sequence[int]
    _usual_mark: cells.DecimalMark = "."
    path: Path | None = None
    sheet: str | None = None
    sha256: str | None = None

    @classmethod
    def from_columns(cls, columns: Mapping[str, Any]) -> "Table":
        """Build from arrays or a data frame. A name may carry its unit: ``"x [ft]"``."""
        values = [_column_from(columns[name], str(name)) for name in columns.keys()]  # noqa: SIM118
        if len({len(column) for column in values}) != 1:
            raise InputError("a table needs one or more columns, all of one length.")
        return cls(
            headings=tuple(map(str, columns.keys())),
            units=("",) * len(values),
            columns=tuple(values),
            row_numbers=range(1, len(values[0]) + 1),
        )

    def __len__(self) -> int:
        return len(self._row_numbers)

    def __contains__(self, name: str) -> bool:
        return cells.folded(name) in self._positions

    def __str__(self) -> str:
        if self.path is None:
            return "the inline table"
        return f"{self.path.name}, sheet {self.sheet!r}" if self.sheet else self.path.name

    def __repr__(self) -> str:
        return f"<Table {self}: {len(self)} rows of {', '.join(self.names)}>"

    @cached_property
    def names(self) -> tuple[str, ...]:
        """Column names, without their units. Methods take a name or a position in this."""
        return tuple(cells.name_and_unit(heading)[0] for heading in self._headings)

    def unit(self, column: str | int) -> str:
        """Return the unit in the column's header or in the row below it, or ``""``."""
        index = self._index(column)
        in_heading, below = cells.name_and_unit(self._headings[index])[1], self._units[index]
        in_heading, below = (
            "" if unit.lower() in NO_UNIT else unit for unit in (in_heading, below)
        )
        if in_heading and below and in_heading != below:
            raise InputError(
                f"{self.where(None, index)}: the header says {in_heading!r} and the row "
                f"under it {below!r}. Keep one."
            )
        return in_heading or below

    def where(self, row: int | None, column: str | int | None = None) -> str:
        """Name a place for a message. ``row`` counts data rows from 0; the file's own is shown."""
        parts = [str(self)]
        if row is not None:
            parts.append(f"row {self._row_numbers[row]}")
        if column is not None:
            index = self._index(column)
            parts.append(f"column {self.names[index] or index + 1!r}")
        return ", ".join(parts)

    def texts(self, column: str | int) -> list[str]:
        """Return a column's cells as text."""
        values = self._columns[self._index(column)]
        if isinstance(values, np.ndarray):
            return [repr(value).removesuffix(".0") for value in values.tolist()]
        return list(values)

    def numbers(
        self,
        column: str | int,
        unit: str | None = None,
        *,
        given: str = "",
        empty: float | None = None,
        gaps: bool = False,
    ) -> Array:
        """Return a column in ``unit``, or as written if that is None.

        The column's own unit is the one in its header or at the end of its name, else ``given``,
        else ``unit``; the first two must agree. Empty cells are an error, unless ``empty`` says
        what they stand for. With ``gaps`` they are NaN, and so are marks such as ``NULL``.
        """
        index = self._index(column)
        values = self._with_gaps(index) if gaps else self._parsed(index, empty)
        if unit is None:
            return values
        in_header = self.unit(index)
        if not in_header and unit != ANY_UNIT and (ending := self._unit_in_name(index)):
            by_stem = isinstance(column, str) and cells.folded(column) in self._stems
            if (by_stem or converts(ending, unit)) and not (given and ending in SUBSCRIPTS):
                in_header = ending
        try:
            if in_header and given:
                one, other = (convert_units(np.arange(2.0), u, unit) for u in (in_header, given))
                if not np.allclose(one, other, rtol=1e-9, atol=0):
                    raise InputError(
                        f"the header says {in_header!r} but the case says {given!r}. "
                        "Remove the one that is wrong."
                    )
            return convert_units(values, in_header or given, unit)
        except InputError as error:
            raise InputError(f"{self.where(None, index)}: {error}") from None

    def rising(self, column: str | int, unit: str | None = None, *, given: str = "") -> Array:
        """Return `numbers`, refusing a column that does not rise from each row to the next."""
        values = self.numbers(column, unit, given=given)
        if (stalls := np.flatnonzero(np.diff(values) <= 0)).size:
            row = int(stalls[0]) + 1
            raise InputError(
                f"{self.where(row, column)}: {values[row]:g} follows {values[row - 1]:g}, but the "
                "column must rise, never repeat or run backwards. Sort the rows and drop repeats."
            )
        return values

    def frequencies(self, column: str | int) -> Array:
        """Return a column of frequencies [Hz], whose cells may read ``1k`` or ``1 kHz``."""
        texts = self.texts(column)
        if any(text[-1:].isalpha() for text in texts):
            values = np.array([cells.frequency_in(text) or 0.0 for text in texts])
        else:
            values = self.numbers(column, "Hz")
        if (wrong := np.flatnonzero(values <= 0)).size:
            where = self.where(wrong[0], column)
            raise InputError(f"{where}: {texts[wrong[0]][:40]!r} is not a frequency. Correct it.")
        return values

    def band_columns(self) -> dict[int, int]:
        """Return the position of each column headed by a frequency, keyed by band number."""
        found: dict[int, int] = {}
        for index, heading in enumerate(self._headings):
            if (frequency := cells.frequency_in(*cells.name_and_unit(heading))) is None:
                continue
            try:
                number = band_number(frequency)
            except InputError as error:
                raise InputError(f"{self.where(None, index)}: {error}") from None
            if number in found:
                raise InputError(f"{self.where(None, index)}: this band is there twice. Keep one.")
            found[number] = index
        return dict(sorted(found.items()))

    def spectra(
        self, *, empty: float | None = None, missing: float | None = None, any_unit: bool = False
    ) -> tuple[Bands, Array]:
        """Return the bands and their levels [dB], a row per spectrum; ``-inf`` is silence.

        A mark such as -999 is an error unless ``missing``, or else ``empty``, says what it stands
        for. So is a band unit other than plain dB, unless the caller honours it: ``any_unit``.
        """
        columns = self.band_columns()
        if not columns:
            raise InputError(
                f"{self} has no band columns. Head each with its frequency, "
                f"such as 50, 1k or 1 kHz. Its columns are: {self._listed}."
            )
        bands = Bands(min(columns), max(columns))
        for index in {i + side for i in columns.values() for side in (-1, 1)} - {*columns.values()}:
            # An end band with a spoilt heading would otherwise drop out unnoticed.
            if (
                0 <= index < len(self.names)
                and _SPOILT_BAND.fullmatch(self.names[index])
                and (index or self.names[index])
            ):
                raise InputError(
                    f"{self.where(None, index)}: this stands among the bands, but its heading is "
                    "no frequency. Head it like 1000, 1k or 1 kHz, or give it a plain name."
                )
        if gaps := [
            f for n, f in zip(bands.numbers, bands.labels, strict=True) if n not in columns
        ]:
            raise InputError(
                f"{self} has no column for {', '.join(f'{f:g}' for f in gaps)} Hz. "
                "Give every one-third-octave band between the first and the last."
            )
        places = list(columns.values())
        return bands, self.levels(places, empty=empty, missing=missing, any_unit=any_unit)

    def levels(
        self,
        columns: Sequence[int],
        *,
        empty: float | None = None,
        missing: float | None = None,
        any_unit: bool = False,
    ) -> Array:
        """Return the levels [dB] in these columns, whatever their names, checked as `spectra`."""
        for index in () if any_unit else columns:
            if not _PLAIN_DECIBELS.fullmatch(unit := self.unit(index)):
                raise InputError(
                    f"{self.where(None, index)}: the band is in {unit!r}. Give unweighted band "
                    "levels in dB re 20 µPa, and head them [dB]."
                )
        levels = np.stack([self._parsed(i, empty, silence=True) for i in columns], axis=-1)
        if (marks := _missing_marks(levels)).any():
            if (missing := empty if missing is None else missing) is None:
                row, band = np.argwhere(marks)[0]
                raise InputError(
                    f"{self.where(row, columns[band])}: {levels[row, band]:g} marks "
                    "a missing value, and is no level. Fill it in, or write -inf for silence."
                )
            levels[marks] = missing
        if (too_loud := np.argwhere(levels > 250)).size:
            row, band = too_loud[0]
            raise InputError(
                f"{self.where(row, columns[band])}: {levels[row, band]:g} is no "
                "possible level. Give decibels re 20 µPa."
            )
        return levels

    def to_columns(self) -> dict[str, list[Any]]:
        """Return the cells as lists under headings that `from_columns` reads."""
        return {
            f"{heading} [{unit}]" if unit else heading: np.asarray(column).tolist()
            for heading, unit, column in zip(
                self._headings, self._units, self._columns, strict=True
            )
        }

    @property
    def _listed(self) -> str:
        return ", ".join(name[:40] for name in self.names[:60])

    @cached_property
    def _positions(self) -> dict[str, list[int]]:
        positions: dict[str, list[int]] = {}
        for index, spellings in enumerate(zip(self.names, self._headings, strict=True)):
            for name in set(map(cells.folded, spellings)):
                positions.setdefault(name, []).append(index)
        return positions | self._stems

    @cached_property
    def _exact(self) -> set[str]:
        return set(map(cells.folded, self.names))

    @cached_property
    def _stems(self) -> dict[str, list[int]]:
        """``x_ft`` answers to ``x``, unless a column has that very name."""
        split = [stem_and_unit(name) for name in self.names]
        return {
            stem: [index]
            for index, (stem, unit) in reversed(list(enumerate(split)))
            if unit and unit not in SUBSCRIPTS and stem not in self._exact
        }

    def _require_repeats_agree(
        self, column: str, values: Array, pairs: Any, what: str, remedy: str
    ) -> None:
        slack = _SAME * np.ptp(values) + 1e-9 * np.abs(values).max()
        if (wrong := np.flatnonzero(np.abs(values[pairs[0]] - values[pairs[1]]) > slack)).size:
            first, second = pairs[:, wrong[0]]
            raise InputError(
                f"{self.where(second, column)}: this {what} is there twice, with "
                f"{self.texts(column)[first]} in row {self._row_numbers[first]} and "
                f"{self.texts(column)[second]} here. {remedy}"
            )

    def _unit_in_name(self, column: str | int) -> str:
        name = self.names[self._index(column)]
        unit = stem_and_unit(name)[1]
        # Beside area_out, area_in is the inlet's; beside heat_f, heat_c is the core's.
        if unit in SUBSCRIPTS:
            stems = [last_word_dropped(other) for other in self.names]
            return unit if stems.count(last_word_dropped(name)) == 1 else ""
        return unit

    def _index(self, column: str | int) -> int:
        if not isinstance(column, str):
            return column
        found = self._positions.get(cells.folded(column), [])
        if not found:
            raise InputError(
                f"{self} has no column {column!r}.{did_you_mean(column, self.names)} "
                f"Its columns are: {self._listed}."
            )
        # Letter case tells t (time) from T (temperature), if the user spelt it exactly.
        exact = [i for i in found if self.names[i] == column]
        if len(exact) == 1 and column.lower() in ("t", "p", "m", "v"):
            return exact[0]
        if len(found) > 1:
            raise InputError(
                f"{self}: columns {' and '.join(str(i + 1) for i in found)} of the header row are "
                f"both named {column!r}. Rename or delete one."
            )
        return found[0]

    @cached_property
    def _mark(self) -> tuple[cells.DecimalMark, bool]:
        """The decimal mark, and whether the cells show it."""
        texts = (islice(c, _MARK_SAMPLE) for c in self._columns if not isinstance(c, np.ndarray))
        marked = {cell for cell in chain.from_iterable(texts) if "," in cell or "." in cell}
        if self._usual_mark == "." and not any("," in cell for cell in marked):
            return ".", False
        if (shown := cells.decimal_mark(marked, "?")) != "?":
            return shown, True
        return cells.decimal_mark(marked, self._usual_mark), False

    @cached_property
    def _cache(self) -> dict[int, Array]:
        return {}

    def _with_gaps(self, index: int) -> Array:
        texts = self.texts(index)
        gaps = [bool(cells.NO_VALUE.fullmatch(text)) for text in texts]
        filled = ["0" if gap else text for text, gap in zip(texts, gaps, strict=True)]
        whole = attrs.evolve(
            self, columns=(*self._columns[:index], filled, *self._columns[index + 1 :])
        )
        return np.where(gaps, np.nan, whole._parsed(index, None))

    def _parsed(self, index: int, empty: float | None, *, silence: bool = False) -> Array:
        if index in self._cache:
            return self._cache[index].copy()
        column = self._columns[index]
        mark, shown = self._mark
        if isinstance(column, np.ndarray) or (mark == "." and "_" not in "".join(column)):
            try:
                values = np.array(column, dtype=float)
            except ValueError:
                pass
            else:
                if np.isfinite(values).all():
                    self._cache[index] = values
                    return values.copy()
        known = {"-inf": -np.inf} if silence else {}
        known |= {} if empty is None else {"": empty}
        values = np.empty(len(self))
        for row, cell in enumerate(self.texts(index)):
            try:
                if cell not in known:
                    known[cell] = cells.number_in(cell, mark, shown=shown)
                values[row] = known[cell]
            except ValueError as error:
                raise InputError(f"{self.where(row, index)}: {error}") from None
        return values


def _missing_marks(levels: Array) -> Any:
    """Find -999 and the like. A computed spectrum may pass through -99, so that must stand out."""
    marks = np.isfinite(levels) & (levels < _LOWEST_LEVEL)
    if (nines := np.isin(levels, _NINES)).any():
        rest = np.where(np.isfinite(levels) & ~nines & ~marks, levels, np.inf)
        marks |= nines & (rest.min(axis=-1, keepdims=True) > levels + _MARK_GAP)
    return marks


def _column_from(values: Any, name: str) -> Any:
    try:
        column = np.array(values)
    except ValueError:
        column = np.array(None)
    if column.ndim != 1 or not column.size:
        raise InputError("expected a list of values, one a row.", name)
    return column.astype(float) if column.dtype.kind in "fiub" else [str(cell) for cell in column]
