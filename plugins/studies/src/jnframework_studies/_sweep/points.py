"""The ``[sweep]`` section, and the points that it stands for."""

import math
from collections.abc import Mapping
from functools import cached_property
from itertools import product
from typing import Any

import attrs
import numpy as np

import jnframework as jn
from jnframework_studies._evaluation import Through

MOST_POINTS = 200_000


@attrs.frozen(kw_only=True)
class _Steps(jn.Parameters):
    low: float = jn.parameter("SI", "First value.")
    high: float = jn.parameter("SI", "Last value.")
    count: int = jn.parameter("", "How many, evenly spaced.", ge=2, le=MOST_POINTS)


@attrs.frozen(kw_only=True)
class _Span(jn.Parameters):
    range: tuple[float, float] = jn.parameter("SI", "Lowest and highest value.")


@attrs.frozen(kw_only=True)
class Sweep(jn.Parameters):
    """What ``jn sweep`` varies. Give one of grid, table and hypercube, over dotted case keys."""

    through: Through | None = jn.parameter(
        "", "certify if the case has that section, else run.", None
    )
    grid: Mapping[str, Any] = jn.parameter(
        "",
        "For each key a list, or { low, high, count }; every combination is run.",
        attrs.Factory(dict),
    )
    table: jn.Table | None = jn.parameter("", "A column a key, and a row a point.", None)
    hypercube: Mapping[str, Any] = jn.parameter(
        "", "For each key [low, high], sampled by Latin hypercube.", attrs.Factory(dict)
    )
    points: int = jn.parameter("", "Size of the hypercube.", 50, ge=1, le=MOST_POINTS)
    seed: int = jn.parameter("", "Of the hypercube.", 0, ge=0)
    by_source: bool = jn.parameter("", "Add a row for each source.", False)

    def check(self) -> None:
        if sum(map(bool, (self.grid, self.table, self.hypercube))) > 1:
            raise jn.InputError("give only one of grid, table and hypercube.")
        size = len(self.table) if self.table else math.prod(map(len, self._axes.values()))
        if size > MOST_POINTS:
            raise jn.InputError(
                f"{size:,} points is past the limit of {MOST_POINTS:,}. Use fewer, or a hypercube."
            )
        _ = self._ranges

    def _design(self) -> tuple[list[str], list[tuple[Any, ...]]]:
        """Return the keys, and their values at each point."""
        if self.table:
            columns = [_column(self.table, name) for name in self.table.names]
            return list(self.table.names), list(zip(*columns, strict=True))
        if self.hypercube:
            from scipy.stats import qmc

            low, high = np.array(list(self._ranges.values())).T
            unit = qmc.LatinHypercube(len(low), seed=self.seed).random(self.points)
            return list(self._ranges), list(map(tuple, (low + unit * (high - low)).tolist()))
        if not self.grid:
            raise jn.InputError(
                'nothing is varied. Add [sweep] with grid = { "sources.jet.count" = [1, 2] }, '
                "or use --vary.",
                "sweep",
            )
        return list(self._axes), list(product(*self._axes.values()))

    @cached_property
    def _axes(self) -> dict[str, list[Any]]:
        axes = {}
        for key, values in jn.dotted_keys(self.grid, {"low", "high"}):
            with jn.located(f"grid.{key}"):
                if isinstance(values, Mapping):
                    steps = _Steps.from_dict(values)
                    values = np.linspace(steps.low, steps.high, steps.count)
                if not isinstance(values, list | tuple | range | np.ndarray) or not len(values):
                    raise jn.InputError(
                        "give a list of values, or { low = 1, high = 2, count = 5 }."
                    )
                axes[key] = values.tolist() if isinstance(values, np.ndarray) else list(values)
        return axes

    @cached_property
    def _ranges(self) -> dict[str, tuple[float, float]]:
        ranges = {}
        for key, ends in jn.dotted_keys(self.hypercube):
            with jn.located(f"hypercube.{key}"):
                low, high = ranges[key] = _Span(range=ends).range
                if low >= high:
                    raise jn.InputError("give [low, high], with the lower value first.")
        return ranges


def _column(table: jn.Table, name: str) -> list[Any]:
    """Return numbers, with the header's unit for the case to convert; or words and switches."""
    texts = table.texts(name)
    if all(text[:1].isalpha() for text in texts):
        return [{"true": True, "false": False}.get(text.lower(), text) for text in texts]
    numbers, unit = table.numbers(name).tolist(), table.unit(name)
    return [f"{number!r} {unit}" for number in numbers] if unit else numbers
