"""The one way to be a result: a short repr, an HTML table, and ways out to pandas and xarray."""

import html
import importlib
from collections.abc import Mapping, Sequence
from typing import Any

import attrs

from jnframework._errors import InputError
from jnframework._warnings import in_short

NETCDF_HINT = 'From a checkout of jnframework, run: pip install ".[netcdf]"'
_MOST_ROWS = 20
_WIDTH = 79


@attrs.frozen(kw_only=True)
class Overview:
    """A result at a glance. The first ``text_columns`` are set left, and the rest right."""

    title: str = ""
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int = 1
    notes: Sequence[str] = ()


@attrs.frozen(kw_only=True, eq=False)
class Grids:
    """Labelled arrays, each as xarray takes it: ``(dimensions, values, attributes)``."""

    variables: Mapping[str, Any]
    coordinates: Mapping[str, Any]
    attributes: Mapping[str, Any] = attrs.Factory(dict)


class Tabular:
    """Base of results. Implement `overview` and `to_columns`; any ``warnings`` are shown too."""

    __slots__ = ()

    def overview(self) -> Overview:
        """Return the table that stands for this result in a terminal or a notebook."""
        raise NotImplementedError

    def to_columns(self) -> Mapping[str, Sequence[Any]]:
        """Return the result as tidy columns of equal length."""
        raise NotImplementedError

    def to_pandas(self) -> Any:
        """Return `to_columns` as a data frame. Needs pandas."""
        return _optional("pandas", "Run: pip install pandas").DataFrame(dict(self.to_columns()))

    def __repr__(self) -> str:
        shown = self._shortened()
        table = [shown.headings, *shown.rows]
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        lines = [
            "  ".join(
                cell.ljust(width) if index < shown.text_columns else cell.rjust(width)
                for index, (cell, width) in enumerate(zip(row, widths, strict=True))
            ).rstrip()
            for row in table
        ]
        return "\n".join(filter(None, [shown.title, *lines, *shown.notes]))

    def _repr_html_(self) -> str:
        shown = self._shortened()

        def line(tag: str, cells: Sequence[str]) -> str:
            return f"<tr>{''.join(f'<{tag}>{html.escape(cell)}</{tag}>' for cell in cells)}</tr>"

        return (
            # The class keeps MathJax from reading a label's dollar signs.
            '<div class="tex2jax_ignore mathjax_ignore"><table>'
            f"<caption>{html.escape(shown.title)}</caption>"
            f"<thead>{line('th', shown.headings)}</thead>"
            f"<tbody>{''.join(line('td', row) for row in shown.rows)}</tbody>"
            f"</table>{''.join(f'<p>{html.escape(note)}</p>' for note in shown.notes)}</div>"
        )

    def _shortened(self) -> Overview:
        whole = self.overview()
        rows, notes = list(whole.rows), list(whole.notes)
        if len(rows) > _MOST_ROWS:
            notes.insert(0, f"... and {len(rows) - _MOST_ROWS:,} more rows: see .to_pandas()")
        lines, others = in_short(getattr(self, "warnings", ()), _WIDTH - len("warning: "))
        notes += [f"warning: {line}" for line in lines]
        notes += [f"{others} more in .warnings" if lines else f"{others} in .warnings"] * bool(
            others
        )
        return attrs.evolve(whole, rows=rows[:_MOST_ROWS], notes=notes)


class Gridded(Tabular):
    """Base of results that lie on a grid. Implement `to_grids` as well."""

    __slots__ = ()

    def to_grids(self) -> Grids:
        """Return the result as labelled arrays."""
        raise NotImplementedError

    def to_xarray(self) -> Any:
        """Return `to_grids` as a dataset. Needs the ``netcdf`` extra."""
        xarray, grids = _optional("xarray", NETCDF_HINT), self.to_grids()
        return xarray.Dataset(grids.variables, grids.coordinates, grids.attributes)


def _optional(name: str, remedy: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError:
        raise InputError(f"this needs {name}. {remedy}") from None
