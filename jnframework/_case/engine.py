"""An engine deck: parameters over thrust setting, and perhaps Mach number and height."""

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from itertools import product
from typing import Any

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray

from jnframework._contract.engine_model import EngineModel
from jnframework._errors import InputError, located, require
from jnframework._files.table import Table
from jnframework._parameters.fields import Parameters, fields_of, parameter
from jnframework._parameters.varying import Column, Deck
from jnframework._physics.arrays import Array, as_array, bracket
from jnframework._physics.units import ANY_UNIT

_ROUNDING = 1e-9
_OUTSIDE = "Extend the deck, or change the flight; a deck is never extrapolated."


@attrs.frozen(eq=False)
class _Grid:
    axes: dict[str, Array]  # Mach numbers and heights, where the deck has them
    rows: NDArray[np.intp]  # the table's rows, sorted by node and then by thrust
    starts: NDArray[np.intp]  # where each node's rows begin, and where the last one's end
    thrust: Array
    keys: Array  # rises through all rows, so that one search serves every node

    def key(self, node: ArrayLike, thrust: Array) -> Array:
        return np.add(node, 0.5 * (thrust - self.thrust.min()) / np.ptp(self.thrust))


@attrs.frozen(kw_only=True)
class Engine(Parameters):
    """One engine description for every source that says ``{ deck = "column" }``."""

    deck: Table = parameter("", "A row for each thrust setting at each Mach number and altitude.")
    count: int = parameter("", "Number of engines.", 1, ge=1, le=1000)
    thrust: Column = parameter(ANY_UNIT, "The deck's column of thrust setting.", Column("thrust"))
    mach: Column | None = parameter("", "Its column of Mach number, if not mach.", None)
    altitude: Column | None = parameter("m", "Its column of height, if not altitude.", None)
    temperature: float | None = parameter(
        "K", "At the airfield, on the day that the deck is for.", None, ge=180, le=350
    )
    pressure: float | None = parameter(
        "Pa", "At that airfield; sea level's if left out.", None, ge=5e3, le=2e5
    )
    model: EngineModel | None = parameter(
        "", "In place of deck: an engine model, which makes one for the case's air.", None
    )

    def __attrs_post_init__(self) -> None:
        _ = self._grid

    def at(
        self, thrust: ArrayLike, mach: ArrayLike = 0.0, altitude: ArrayLike = 0.0
    ) -> Callable[[Deck, str], Array]:
        """Return a function of a `Deck` column and a unit, giving its values at these points.

        Interpolation is linear in each quantity. A point outside the deck is an `InputError`.
        """
        grid = self._grid
        setting, *others = np.broadcast_arrays(as_array(thrust), mach, altitude)
        rows, weights = [], []
        for node, first, last, share in self._corners(*others):
            self._require_inside(
                "thrust", setting, grid.thrust[first], grid.thrust[last], share > 0
            )
            below = np.clip(
                np.searchsorted(grid.keys, grid.key(node, setting)) - 1, first, last - 1
            )
            along = (setting - grid.thrust[below]) / (grid.thrust[below + 1] - grid.thrust[below])
            rows += [grid.rows[below], grid.rows[below + 1]]
            weights += [share * (1 - along), share * along]
        all_rows, all_weights = np.array(rows), np.array(weights)

        def values(column: Deck, unit: str) -> Array:
            table = self.deck.numbers(column.deck, unit, given=column.unit)[all_rows]
            # About the first corner, so that a constant column comes back exactly.
            return table[0] + ((table - table[0]) * all_weights).sum(axis=0)

        return values

    @cached_property
    def nodes(self) -> Mapping[str, Array]:
        """The deck's distinct values of ``thrust``, and of any ``mach`` and ``altitude``, in SI."""
        return {"thrust": np.unique(self._grid.thrust), **self._grid.axes}

    def settings(self, mach: ArrayLike = 0.0, altitude: ArrayLike = 0.0) -> tuple[Array, Array]:
        """Return the lowest and the highest thrust setting that `at` accepts at these points."""
        lowest, highest = [], []
        for _, first, last, share in self._corners(*np.broadcast_arrays(mach, altitude)):
            lowest.append(np.where(share > 0, self._grid.thrust[first], -np.inf))
            highest.append(np.where(share > 0, self._grid.thrust[last], np.inf))
        return np.max(lowest, axis=0), np.min(highest, axis=0)

    @property
    def _derived_fields(self) -> tuple[str, ...]:
        return ("deck", "temperature", "pressure") if self.model else ()

    def _corners(self, mach: Array, altitude: Array) -> Iterator[tuple[Any, Any, Any, Array]]:
        """Yield each node round these points: its number, first and last row, and weight."""
        grid, asked = self._grid, {"mach": mach, "altitude": altitude}
        for corner in product(*(self._sides(name, asked[name]) for name in grid.axes)):
            node, share = np.zeros(mach.shape, np.intp), np.ones(mach.shape)
            for (index, weight), nodes in zip(corner, grid.axes.values(), strict=True):
                node, share = node * len(nodes) + index, share * weight
            yield node, grid.starts[node], grid.starts[node + 1] - 1, share

    def _sides(self, name: str, asked: Array) -> list[tuple[NDArray[np.intp], Array]]:
        nodes = self._grid.axes[name]
        self._require_inside(name, asked, nodes[0], nodes[-1], True)
        if len(nodes) == 1:
            return [(np.zeros(asked.shape, np.intp), np.ones(asked.shape))]
        index, weight = bracket(asked, nodes)
        return [(index, 1 - weight), (index + 1, weight)]

    def _require_inside(
        self, name: str, asked: Array, low: Array, high: Array, used: ArrayLike
    ) -> None:
        slack = _ROUNDING * (1 + np.abs(asked))
        require(
            np.logical_not(used) | ((asked + slack >= low) & (asked - slack <= high)),
            "engine.deck",
            "{name} is {asked:.6g}, outside the range of {deck}, {low:g} to {high:g}. " + _OUTSIDE,
            name=name,
            deck=str(self.deck),
            asked=asked,
            low=low,
            high=high,
        )

    def _axis(self, name: str) -> Array | None:
        column = getattr(self, name)
        if column is None and name not in self.deck:
            return None
        column = column or Column(name)
        with located(name):
            unit = fields_of(Engine)[name].declared.unit
            return self.deck.numbers(column.column, unit, given=column.unit)

    @cached_property
    def _grid(self) -> _Grid:
        thrust = np.asarray(self._axis("thrust"))
        axes, node = {}, np.zeros(len(thrust), np.intp)
        for name in ("mach", "altitude"):
            if (values := self._axis(name)) is not None:
                axes[name], index = np.unique(values, return_inverse=True)
                node = node * len(axes[name]) + index
        rows = np.lexsort((thrust, node))
        node, thrust = node[rows], thrust[rows]
        if (repeats := np.flatnonzero((np.diff(node) == 0) & (np.diff(thrust) == 0))).size:
            raise InputError(
                f"{self.deck.where(rows[repeats[0] + 1])}: this operating point is there twice. "
                "Delete one row, or name the Mach and altitude columns that tell them apart.",
                "deck",
            )
        shape = [len(nodes) for nodes in axes.values()]
        starts = np.searchsorted(node, np.arange(min(np.prod(shape, dtype=int), len(node)) + 1))
        if (sparse := np.flatnonzero(np.diff(starts) < 2)).size:
            indices = np.unravel_index(sparse[0], shape) if axes else ()
            place = [f"{n} {axes[n][i]:g}" for n, i in zip(axes, indices, strict=True)]
            raise InputError(
                f"{self.deck} has fewer than two thrust settings at "
                f"{' and '.join(place) or 'all'}. "
                "Give two or more at every pair of Mach number and altitude.",
                "deck",
            )
        grid = _Grid(axes, rows, starts, thrust, thrust)
        return attrs.evolve(grid, keys=grid.key(node, thrust))
