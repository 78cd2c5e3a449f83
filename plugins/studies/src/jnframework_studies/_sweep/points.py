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
    # The ends stay as written until the case says what unit their key has.
    low: Any = jn.parameter("", "First value.")
    high: Any = jn.parameter("", "Last value.")
    count: int = jn.parameter("", "How many, evenly spaced.", ge=2, le=MOST_POINTS)

    def __len__(self) -> int:
        return self.count


@attrs.frozen(kw_only=True)
class _Span(jn.Parameters):
    range: tuple[Any, Any] = jn.parameter("", "Lowest and highest value.")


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
        if self._size > MOST_POINTS:
            raise jn.InputError(
                f"{self._size:,} points is past the limit of {MOST_POINTS:,}. "
                "Use fewer, or a hypercube."
            )
        _ = self._ranges

    @property
    def _size(self) -> int:
        if self.table:
            return len(self.table)
        return self.points if self.hypercube else math.prod(map(len, self._axes.values()))

    @property
    def _keys(self) -> list[str]:
        if keys := list(self.table.names if self.table else self._ranges or self._axes):
            return keys
        raise jn.InputError(
            'nothing is varied. Add [sweep] with grid = { "sources.jet.count" = [1, 2] }, '
            "or use --vary.",
            "sweep",
        )

    def _design(self, case: jn.Case) -> list[tuple[Any, ...]]:
        """Return the values of the keys at each point. Ranges come in their key's own unit."""
        if self.table:
            return list(zip(*(_column(self.table, key) for key in self._keys), strict=True))
        if self.hypercube:
            from scipy.stats import qmc

            ends = [self._converted(case, "hypercube", *item) for item in self._ranges.items()]
            for key, (first, last) in zip(self._ranges, ends, strict=True):
                if first >= last:
                    raise jn.InputError(
                        "give [low, high], with the lower value first.", f"sweep.hypercube.{key}"
                    )
            low, high = np.array(ends).T
            unit = qmc.LatinHypercube(len(low), seed=self.seed).random(self.points)
            return list(map(tuple, (low + unit * (high - low)).tolist()))
        axes = []
        for key, axis in self._axes.items():
            if isinstance(axis, _Steps):
                span = self._converted(case, "grid", key, (axis.low, axis.high))
                axis = np.linspace(*span, axis.count).tolist()
            axes.append(axis)
        return list(product(*axes))

    def _converted(
        self, case: jn.Case, kind: str, key: str, ends: tuple[Any, Any]
    ) -> tuple[float, float]:
        try:
            case.unit_of(key)
        except jn.InputError:
            # It may be the key of a method that the sweep itself brings in.
            first = {k: a.low if isinstance(a, _Steps) else a[0] for k, a in self._axes.items()}
            case = case.updated(first | {key: ends[0]})
        with jn.located(f"sweep.{kind}"):
            return case.quantity(key, ends[0]), case.quantity(key, ends[1])

    @cached_property
    def _axes(self) -> dict[str, list[Any] | _Steps]:
        axes: dict[str, list[Any] | _Steps] = {}
        for key, values in jn.dotted_keys(self.grid, {"low", "high"}):
            with jn.located(f"grid.{key}"):
                if isinstance(values, Mapping):
                    axes[key] = _Steps.from_dict(values)
                elif isinstance(values, list | tuple | range | np.ndarray) and len(values):
                    axes[key] = values.tolist() if isinstance(values, np.ndarray) else list(values)
                else:
                    raise jn.InputError(
                        "give a list of values, or { low = 1, high = 2, count = 5 }."
                    )
        return axes

    @cached_property
    def _ranges(self) -> dict[str, tuple[Any, Any]]:
        ranges = {}
        for key, ends in jn.dotted_keys(self.hypercube):
            with jn.located(f"hypercube.{key}"):
                ranges[key] = _Span(range=ends).range
        return ranges


def _column(table: jn.Table, name: str) -> list[Any]:
    """Return numbers, with the header's unit for the case to convert; or words and switches."""
    texts = table.texts(name)
    if all(text[:1].isalpha() for text in texts):
        return [{"true": True, "false": False}.get(text.lower(), text) for text in texts]
    numbers, unit = table.numbers(name).tolist(), table.unit(name)
    return [f"{number!r} {unit}" for number in numbers] if unit else numbers
