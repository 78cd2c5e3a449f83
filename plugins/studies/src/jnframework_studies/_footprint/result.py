"""A footprint, as it is handed to the user."""

import os
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import attrs

from jnframework import Array, Case
from jnframework_studies._footprint.cells import Mask
from jnframework_studies._footprint.contours import Contour, trace
from jnframework_studies._footprint.section import CUMULATIVE, FootprintSection


@attrs.frozen(kw_only=True, eq=False)
class Footprint:
    """Levels on a grid. Each array has a row for each ``y`` and a column for each ``x``."""

    case: Case = attrs.field(repr=False)
    x: Array
    y: Array
    levels: Mapping[str, Array]
    """By metric [dB]. Silence is minus infinity."""
    cut_short: Mapping[str, Mask]
    """By metric: True where the flight begins or ends within 10 dB of the peak."""
    tracks: tuple[Array, ...] = attrs.field(repr=False)
    """The ground track of each flight: a row of x and a row of y."""
    exact: bool
    """True if every record was computed in full."""
    warnings: tuple[str, ...]

    @cached_property
    def contours(self) -> Mapping[str, tuple[Contour, ...]]:
        """By metric, from the lowest level up."""
        wanted = self._section.levels_for
        return {
            name: trace(self.x, self.y, level, self.cut_short[name], wanted(name))
            for name, level in self.levels.items()
        }

    def to_dict(self) -> dict[str, Any]:
        """Return what ``jn footprint --json`` prints, with grids as arrays."""
        return {
            "x": self.x,
            "y": self.y,
            "height": self._section.height,
            "levels": self.levels,
            "cut_short": self.cut_short,
            "contours": {name: list(map(summary, found)) for name, found in self.contours.items()},
            "exact": self.exact,
            "warnings": self.warnings,
        }

    def save(self, folder: str | os.PathLike[str]) -> list[Path]:
        """Write CSV, netCDF, PNG and, if the case places the runway, GeoJSON. Return the paths."""
        from jnframework_studies._footprint.saving import save

        return save(self, Path(folder))

    @property
    def _section(self) -> FootprintSection:
        return self.case.section("footprint")


def summary(contour: Contour) -> dict[str, Any]:
    return {
        "level": contour.level,
        "area_km2": contour.area,
        "closed": contour.closed,
        "cut_short": contour.cut_short,
    }


def heading(metric: str) -> str:
    """Return a metric's label and unit, such as ``EPNL [EPNdB]``."""
    from jnframework.cli import metric_heading

    return CUMULATIVE.get(metric) or metric_heading(metric)
