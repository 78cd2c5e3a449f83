"""Levels on a grid with their contours: all that drawing and saving need."""

from collections.abc import Mapping
from functools import cached_property

import attrs

from jnframework import Array, Case
from jnframework_studies._footprint.cells import Mask
from jnframework_studies._footprint.contours import Contour, trace
from jnframework_studies._footprint.quantities import Quantity, quantities
from jnframework_studies._footprint.section import FootprintSection


@attrs.frozen(kw_only=True, eq=False, repr=False)
class Maps:
    """Each array has a row for each ``y`` and a column for each ``x``."""

    case: Case
    x: Array
    y: Array
    levels: Mapping[str, Array]
    """By metric, in its unit. Silence is minus infinity."""
    cut_short: Mapping[str, Mask]
    """By metric: True where the flight begins or ends within 10 dB of the peak."""
    tracks: tuple[Array, ...]
    """The ground track of each flight: a row of x and a row of y."""
    exact: bool
    """True if every record was computed in full."""
    warnings: tuple[str, ...]

    @cached_property
    def contours(self) -> Mapping[str, tuple[Contour, ...]]:
        """By metric, from the lowest level up."""
        return {
            name: trace(self.x, self.y, level, self.cut_short[name], self._quantities[name])
            for name, level in self.levels.items()
        }

    @cached_property
    def _quantities(self) -> Mapping[str, Quantity]:
        return quantities(self.case, self.levels)

    @property
    def _section(self) -> FootprintSection:
        return self.case.section("footprint")
