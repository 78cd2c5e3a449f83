"""A footprint, as it is handed to the user."""

import os
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import zip_longest
from pathlib import Path
from typing import Any

import attrs
import numpy as np

import jnframework as jn
from jnframework_studies._footprint import saving
from jnframework_studies._footprint.cells import Mask
from jnframework_studies._footprint.contours import Contour, summary, trace
from jnframework_studies._footprint.quantities import Quantity, quantities
from jnframework_studies._footprint.section import FootprintSection


@attrs.frozen(kw_only=True, eq=False, repr=False)
class Footprint(jn.Gridded):
    """Levels on a grid. Each array has a row for each ``y`` and a column for each ``x``."""

    case: jn.Case
    x: jn.Array
    y: jn.Array
    levels: Mapping[str, jn.Array]
    """By metric, in its unit. Silence is minus infinity."""
    cut_short: Mapping[str, Mask]
    """By metric: True where the flight begins or ends within 10 dB of the peak."""
    tracks: tuple[jn.Array, ...]
    """The ground track of each flight: a row of x and a row of y."""
    exact: bool
    """True if every record was computed in full."""
    warnings: tuple[str, ...]
    files: tuple[Path, ...] = ()
    """Those that its flights read, which `save` never replaces."""

    @cached_property
    def contours(self) -> Mapping[str, tuple[Contour, ...]]:
        """By metric, from the lowest level up."""
        return {
            name: trace(self.x, self.y, level, self.cut_short[name], self._quantities[name])
            for name, level in self.levels.items()
        }

    def to_dict(self) -> dict[str, Any]:
        """Return what ``jn footprint --json`` prints, with grids as arrays."""
        return {
            "x": self.x,
            "y": self.y,
            "height": self._section.height,
            "levels": self.levels,
            "units": {name: quantity.unit for name, quantity in self._quantities.items()},
            "cut_short": self.cut_short,
            "contours": {name: list(map(summary, found)) for name, found in self.contours.items()},
            "exact": self.exact,
            **jn.warning_keys(self.warnings),
        }

    def save(self, folder: str | os.PathLike[str]) -> list[Path]:
        """Write CSV, netCDF, PNG and, if the case places the runway, GeoJSON. Return the paths."""
        with jn.protected(*self.case.files, *self.files):
            return saving.save(self, Path(folder))

    def to_grids(self) -> jn.Grids:
        """Return each metric and its flags over ``y`` and ``x``."""
        return saving.grids(self)

    def to_columns(self) -> dict[str, Sequence[Any]]:
        """Return a row for each point."""
        columns: dict[str, Any] = dict(zip("xy", np.meshgrid(self.x, self.y), strict=True))
        for name, level in self.levels.items():
            columns |= {name: level, f"{name}_cut_short": self.cut_short[name]}
        return {name: values.ravel() for name, values in columns.items()}

    def overview(self) -> jn.Overview:
        """Return the area within each contour, and the extent of the grid and the levels."""
        return areas(self, list(self.levels))

    @cached_property
    def _quantities(self) -> Mapping[str, Quantity]:
        return quantities(self.case, self.levels)

    @property
    def _section(self) -> FootprintSection:
        return self.case.section("footprint")


def areas(footprint: Footprint, names: Sequence[str]) -> jn.Overview:
    """Return these metrics' contours side by side, with notes on the whole footprint."""
    headings, columns = [], []
    for name in filter(footprint.contours.get, names):
        contours = footprint.contours[name]
        headings += [footprint._quantities[name].heading, "Area [km²]"]
        columns += [[f"≥ {c.level:g}" for c in contours], list(map(_area, contours))]
    x, y = footprint.x, footprint.y
    notes = [
        f"{len(x)} x {len(y)} points: x from {x[0]:.0f} to {x[-1]:.0f} m, "
        f"y from {y[0]:.0f} to {y[-1]:.0f} m"
    ]
    for name, level in footprint.levels.items():
        quantity = footprint._quantities[name]
        low, high = quantity.shown(level.min()), quantity.shown(level.max())
        notes.append(f"{quantity.heading}: {low} to {high}")
    every = [contour for found in footprint.contours.values() for contour in found]
    if not all(contour.closed for contour in every):
        notes.append("> The contour leaves the grid. Widen the grid for its whole area.")
    if any(contour.cut_short for contour in every):
        notes.append("* It holds events that are cut short.")
    return jn.Overview(
        title=footprint.case.title,
        headings=headings,
        rows=list(zip_longest(*columns, fillvalue="")),
        text_columns=0,
        notes=notes,
    )


def _area(contour: Contour) -> str:
    return f"{'' if contour.closed else '> '}{contour.area:.3f}{'*' if contour.cut_short else ' '}"
