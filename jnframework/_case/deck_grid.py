"""A deck's rows, sorted onto the nodes of Mach number and height."""

import re
from collections.abc import Collection, Iterator
from functools import cached_property

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray

from jnframework import _limits
from jnframework._errors import InputError
from jnframework._files.cells import folded
from jnframework._files.table import Table
from jnframework._physics.arrays import Array, Indices

_AXIS_NAMES = {
    "mach": re.compile(
        r"(?:flight_?|aircraft_?)?(?:mach(?:_?(?:number|no\.?|0|inf))?|x?mn|ma|m_?(?:0|inf))"
    ),
    "altitude": re.compile(
        r"(?:flight_?|pressure_?)?(?:alt|altitude|height|hoehe|höhe|zp?|h)(?:_(?:ft|m|km|agl|msl))?"
    ),
}
_MOSTLY = 0.8


@attrs.frozen(eq=False)
class Grid:
    axes: dict[str, Array]  # Mach numbers and heights, where the deck has them
    rows: Indices  # the table's rows, sorted by node and then by thrust
    starts: Indices  # where each node's rows begin, and where the last one's end
    thrust: Array
    keys: Array  # rises through all rows, so that one search serves every node
    repeats: Indices  # pairs of the table's rows that hold one operating point
    # Only where nodes lack rows: two nodes that stand in for each, and the second one's weight.
    stand_ins: tuple[Indices, Indices, Array] | None = None
    outside: NDArray[np.bool_] | None = None  # nodes beyond the envelope

    @cached_property
    def common_settings(self) -> Array | None:
        """The thrust settings, if every node has the same ones."""
        first = self.thrust[: self.starts[1]]
        same = np.array_equal(self.thrust, np.tile(first, len(self.starts) - 1))
        return first if same and self.stand_ins is None else None

    def key(self, node: ArrayLike, thrust: Array) -> Array:
        return np.add(node, 0.5 * (thrust - self.thrust.min()) / np.ptp(self.thrust))


def nodes_of(columns: dict[str, Array], rows: int) -> tuple[dict[str, Array], Indices]:
    """Return each axis's distinct values, and the number of each row's node."""
    axes, node = {}, np.zeros(rows, np.intp)
    for name, values in columns.items():
        axes[name], index = np.unique(values, return_inverse=True)
        node = node * len(axes[name]) + index
    return axes, node


def sorted_grid(deck: Table, thrust: Array, axes: dict[str, Array], node: Indices) -> Grid:
    rows = np.lexsort((thrust, node))
    again = np.flatnonzero((np.diff(node[rows]) == 0) & (np.diff(thrust[rows]) == 0))
    repeats, rows = np.array([rows[again], rows[again + 1]]), np.delete(rows, again + 1)
    size = int(np.prod([len(nodes) for nodes in axes.values()]))
    _limits.refuse_beyond(
        size, _limits.TABLE_ROWS, "pairs of Mach number and altitude", "Round them.", "deck"
    )
    starts = np.searchsorted(node[rows], np.arange(size + 1))
    given = np.diff(starts) >= 2
    if not given.any():
        raise InputError(
            f"{deck} has fewer than two thrust settings{' at each point' if axes else ''}. "
            "Give two or more at each Mach number and altitude.",
            "deck",
        )
    grid = Grid(axes, rows, starts, thrust[rows], thrust[rows], repeats)
    grid = attrs.evolve(grid, keys=grid.key(node[rows], grid.thrust))
    return grid if given.all() else _with_stand_ins(grid, given)


def _with_stand_ins(grid: Grid, given: NDArray[np.bool_]) -> Grid:
    """Bridge gaps along Mach number, or else along height. Other nodes take the nearest."""
    number = np.arange(len(given))
    first, second, weight, done = number.copy(), number.copy(), np.zeros(len(given)), given.copy()
    laid_out = number.reshape([len(nodes) for nodes in grid.axes.values()])
    for axis, nodes in enumerate(grid.axes.values()):
        for line in np.moveaxis(laid_out, axis, -1).reshape(-1, len(nodes)):
            if (have := np.flatnonzero(given[line])).size:
                gaps = have[0] + np.flatnonzero(~done[line[have[0] : have[-1]]])
                after = np.searchsorted(have, gaps)
                low, high, filled = have[after - 1], have[after], line[gaps]
                first[filled], second[filled], done[filled] = line[low], line[high], True
                weight[filled] = (nodes[gaps] - nodes[low]) / (nodes[high] - nodes[low])
    have = np.flatnonzero(given)
    first[~done] = second[~done] = have[np.searchsorted(have[1:], number[~done], side="right")]
    return attrs.evolve(grid, stand_ins=(first, second, weight), outside=~done)


def named_like_axes(deck: Table, lacking: Collection[str]) -> Iterator[tuple[str, int]]:
    """Yield each axis that the deck lacks, with any column that varies and is named like it."""
    for index, name in enumerate(deck.names):
        for axis in lacking:
            if _AXIS_NAMES[axis].fullmatch(folded(name)) and len(set(deck.texts(index))) > 1:
                yield axis, index


def refuse_hidden_axes(deck: Table, thrust: Array, node: Indices, lacking: Collection[str]) -> None:
    """Refuse a column whose values each have a curve of thrust, as only an axis does."""
    rows = np.lexsort((thrust, node))
    same_node, nodes = np.diff(node[rows]) == 0, len(np.unique(node))
    named = {index: axis for axis, index in named_like_axes(deck, lacking)}
    hidden = []
    for index in range(len(deck.names)):
        values, value = np.unique(deck._columns[index], return_inverse=True)
        _, curve = np.unique(node * len(values) + value, return_inverse=True)
        low, high = np.full(curve.max() + 1, np.inf), np.full(curve.max() + 1, -np.inf)
        np.minimum.at(low, curve, thrust)
        np.maximum.at(high, curve, thrust)
        # An output that rises and falls with thrust passes each value twice, but no more.
        changes = (same_node & (np.diff(curve[rows]) != 0)).sum()
        interleaved = changes > 2 * (len(low) - nodes)
        has_curves = len(low) > nodes and (high > low)[curve].mean() >= _MOSTLY
        if has_curves and (index in named or (interleaved and _is_grid(curve))):
            hidden.append(index)
    if not hidden:
        return
    hidden = [index for index in hidden if index in named] or hidden
    listed = " and ".join(repr(deck.names[index]) for index in hidden[:3])
    keys = [f'engine.{named[i]} = "{deck.names[i]}"' for i in hidden if i in named]
    remedy = "Keep the rows of one value."
    if keys:
        remedy = f"Set {' and '.join(keys)}, if that is what they are."
    elif lacking:
        remedy = f"Name it as {' or '.join(f'engine.{a}' for a in lacking)}, or keep one value."
    raise InputError(
        f"{deck} has a curve of thrust for each value of {listed}, and they cannot be merged "
        f"into one. {remedy}",
        "deck",
    )


def _is_grid(curve: Indices) -> bool:
    """Tell an axis from a rounded output, whose values have very unequal numbers of rows."""
    counts = np.bincount(curve)
    return bool(counts.max() <= 2 * np.median(counts))
