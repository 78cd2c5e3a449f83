"""A chart typed in as a table: checked, put on its grid and interpolated."""

import math
from collections.abc import Iterator, Mapping
from itertools import product
from typing import Any

import attrs
import numpy as np

from jnframework import Array, InputError, Range, Table, interpolate_grid
from jnframework_air1905._layouts import (
    ANGLE,
    BOUNDS,
    LAYOUTS,
    VELOCITY_RATIO,
    Layout,
    slope_is_charted,
)

Point = Mapping[str, Any]
"""Values of a chart's axes, by column name. Those it does not have are ignored."""

_LARGEST_GRID = 2_000_000


@attrs.frozen(eq=False)
class Chart:
    """Value columns on a full grid of the axes."""

    name: str
    nodes: Mapping[str, Array]
    grids: Mapping[str, Array]

    def at(self, point: Point, column: str = "") -> Array:
        """Interpolate a column, by default the only one, linearly."""
        layout = LAYOUTS[self.name]
        grid = self.grids[column or layout.values[0]]
        axes = [(point[axis], nodes) for axis, nodes in self.nodes.items()]
        value = interpolate_grid(grid, *axes)
        if not layout.continued:
            return value
        *others, (x, nodes) = axes
        for end, inner, beyond in ((0, 1, np.minimum), (-1, -2, np.maximum)):
            if np.any(excess := beyond(x - nodes[end], 0)):
                slopes = (grid[..., end] - grid[..., inner]) / (nodes[end] - nodes[inner])
                value = value + excess * interpolate_grid(slopes, *others)
        return value

    def ranges(self, point: Point, where: Any = True) -> Iterator[Range]:
        """Yield the extent of each axis. Charts that share an axis share its warning."""
        layout = LAYOUTS[self.name]
        for axis, nodes in self.nodes.items():
            continued = layout.continued and axis == layout.axes[-1]
            yield Range(
                axis,
                point[axis],
                nodes[0],
                nodes[-1],
                beyond=f"The table {self.name} is "
                + ("continued along its end slope." if continued else "held at its edge."),
                geometric=axis == ANGLE,
                where=where,
            )


def read_chart(name: str, table: Table) -> Chart:
    """Check a table against its layout, refusing repeated rows, missing ones and text."""
    layout = LAYOUTS[name]
    axes = _axes_of(table, layout)
    points = np.array([_bounded(table, axis) for axis in axes]).reshape(len(axes), len(table)).T
    columns = np.array([_bounded(table, column) for column in layout.values]).T
    rows: dict[tuple[float, ...], int] = {}
    for row, point in enumerate(map(tuple, points.tolist())):
        if rows.setdefault(point, row) != row:
            raise InputError(
                f"{table.where(row)}: {_worded(axes, point)} is a duplicate of "
                f"{table.where(rows[point])}. Keep one of them."
            )
    nodes = {axis: np.unique(values) for axis, values in zip(axes, points.T, strict=True)}
    if name == "delta_slope" and nodes[VELOCITY_RATIO][0] == 0.6:
        # The slope falls to zero at the mean correction's next velocity ratio, and stays so.
        nodes[VELOCITY_RATIO] = np.array([0.0, 0.4, *nodes[VELOCITY_RATIO]])
    if layout.continued and len(nodes[axes[-1]]) < 2:
        raise InputError(f"{table.where(0, axes[-1])}: one value makes no curve. Give two or more.")
    shape = [len(values) for values in nodes.values()]
    if math.prod(shape) > _LARGEST_GRID:
        raise InputError(
            f"{table}: the rows do not lie on a grid. Read every curve at the same {axes[-1]}."
        )

    grid = np.zeros((math.prod(shape), len(layout.values)))
    curves = {point[:-1] for point in rows}
    for cell, point in enumerate(product(*(values.tolist() for values in nodes.values()))):
        if point in rows:
            grid[cell] = columns[rows[point]]
        elif name != "delta_slope" or point[:-1] in curves or slope_is_charted(point[0], point[2]):
            nearest = np.lexsort(np.abs(points - point).T[::-1])[0]
            raise InputError(
                f"{table.where(int(nearest))}: there is a gap beside this row, for none has "
                f"{_worded(axes, point)}. Give a row for every combination of {', '.join(axes)}."
            )
    grids = {column: grid[:, i].reshape(shape) for i, column in enumerate(layout.values)}
    return Chart(name, nodes, grids)


def _axes_of(table: Table, layout: Layout) -> list[str]:
    if not layout.any_axes:
        return list(layout.axes)
    axes = [axis for axis in layout.axes if axis in table]
    known = [table.where(None, name) for name in (*axes, *layout.values)]
    for index in range(len(table.names)):
        # With every axis optional, a misspelt one would otherwise pass unnoticed.
        if (place := table.where(None, index)) not in known:
            raise InputError(f"{place}: unknown. Rename or delete it; use {layout.columns}.")
    return axes


def _bounded(table: Table, column: str) -> Array:
    values = table.numbers(column, "deg" if column == ANGLE else None)
    low, high = BOUNDS[column]
    if (wrong := np.flatnonzero((values < low) | (values > high))).size:
        raise InputError(
            f"{table.where(int(wrong[0]), column)}: {values[wrong[0]]:g} is not possible. "
            f"Give a value from {low:g} to {high:g}."
        )
    return values.round(9)  # a spreadsheet's fill-down leaves 0.6000000000000001


def _worded(axes: list[str], point: tuple[float, ...]) -> str:
    named = (f"{axis} = {value:g}" for axis, value in zip(axes, point, strict=True))
    return ", ".join(named) or "this row"
