"""An engine deck: parameters over thrust setting, and perhaps Mach number and height."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any
from weakref import WeakKeyDictionary

import attrs
import numpy as np
from numpy.typing import ArrayLike

from jnframework._case.deck_grid import Grid, nodes_of, refuse_hidden_axes, sorted_grid
from jnframework._case.flight import Flight
from jnframework._case.observers import Arc
from jnframework._case.settings import Settings, match
from jnframework._contract.engine_model import EngineModel
from jnframework._errors import located, require
from jnframework._files.table import Table
from jnframework._parameters.fields import Parameters, fields_of, parameter
from jnframework._parameters.varying import Column, Deck
from jnframework._physics.arrays import Array, as_array, bracket, extremes
from jnframework._physics.units import ANY_UNIT
from jnframework._warnings import Caution

_ROUNDING = 1e-9
_BY_DECK: WeakKeyDictionary[Table, dict[object, Any]] = WeakKeyDictionary()
_AXES = {"mach": ("mach", "mach number"), "altitude": ("altitude",)}
_OUTSIDE = "Extend the deck, or change the flight; a deck is never extrapolated."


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
        point = {"mach": as_array(mach), "altitude": as_array(altitude), "thrust": as_array(thrust)}
        if (settings := self._grid.common_settings) is None:
            places, weights = self._between_own_settings(*np.broadcast_arrays(*point.values()))
        else:  # thrust is then one more axis
            places, weights = self._cell(point, self._grid.axes | {"thrust": settings})
        rows = self._grid.rows[places]

        def values(column: Deck, unit: str) -> Array:
            return _blend(self._column(column, unit).take(rows), weights)

        return values

    @cached_property
    def nodes(self) -> Mapping[str, Array]:
        """The deck's distinct values of ``thrust``, and of any ``mach`` and ``altitude``, in SI."""
        return {"thrust": np.unique(self._grid.thrust), **self._grid.axes}

    def settings(self, mach: ArrayLike = 0.0, altitude: ArrayLike = 0.0) -> tuple[Array, Array]:
        """Return the lowest and the highest thrust setting that `at` accepts at these points.

        Beyond a flight envelope, where `at` accepts none, they are those of a node near by.
        """
        _, first, last, shares = self._corners(as_array(mach), as_array(altitude))
        return _blend(self._grid.thrust[first], shares), _blend(self._grid.thrust[last], shares)

    def _matched(self, thrust: Any, operation: Flight | Arc | None) -> Any:
        """Return a flight's or an arc's thrust in the deck's measure, or refuse it."""
        factor = self._match(operation)[0]
        return thrust if factor == 1 else thrust * factor

    def _match(self, operation: Flight | Arc | None) -> tuple[float, Caution | None]:
        flown = operation._settings if operation else None
        if flown is None or not (flown.unit or self._settings.unit):
            return 1.0, None
        key = "arc.thrust" if isinstance(operation, Arc) else "flight.thrust"
        return match(flown, self._settings, str(self.deck), key)

    @property
    def _derived_fields(self) -> tuple[str, ...]:
        return ("deck", "temperature", "pressure") if self.model else ()

    def _between_own_settings(
        self, mach: Array, altitude: Array, setting: Array
    ) -> tuple[Any, Array]:
        """Return places among the sorted rows, and their weights, where nodes' settings differ."""
        grid = self._grid
        node, first, last, shares = self._corners(mach, altitude)
        self._require_in_envelope(mach, altitude)
        lows, highs = grid.thrust[first], grid.thrust[last]
        self._require_inside("thrust", setting, _blend(lows, shares), _blend(highs, shares))
        at_nodes = _shared_out(setting, lows, highs, shares)
        below = np.searchsorted(grid.keys, grid.key(node, at_nodes)) - 1
        below = np.minimum(np.maximum(below, first), last - 1)
        weight = (at_nodes - grid.thrust[below]) / (grid.thrust[below + 1] - grid.thrust[below])
        return _split(below, shares, weight)

    def _corners(self, mach: Array, altitude: Array) -> tuple[Any, Any, Any, Array]:
        """Return the number, first and last row, and weight of the nodes round these points.

        Each has a leading axis for the nodes.
        """
        node, share = self._cell({"mach": mach, "altitude": altitude}, self._grid.axes)
        if stand_ins := self._grid.stand_ins:
            first, second, weight = (each[node] for each in stand_ins)
            node = np.concatenate([first, second])
            share = np.concatenate([share * (1 - weight), share * weight])
        return node, self._grid.starts[node], self._grid.starts[node + 1] - 1, share

    def _cell(self, point: dict[str, Array], axes: dict[str, Array]) -> tuple[Any, Array]:
        shape = np.broadcast(*point.values()).shape
        node, share = np.zeros((1,) * (1 + len(shape)), np.intp), np.ones((1,) * (1 + len(shape)))
        for name, nodes in axes.items():
            asked = point[name]
            least, most = extremes(asked) if asked.size else nodes[[0, -1]]
            if not (least >= nodes[0] and most <= nodes[-1]):
                self._require_inside(name, asked, nodes[0], nodes[-1])
            if len(nodes) > 1:
                index, weight = bracket(asked, nodes)
                node, share = _split(node * len(nodes) + index, share, weight)
        if node.shape[1:] != shape:  # the deck lacks an axis
            shape = (len(node), *shape)
            return np.broadcast_to(node, shape), np.broadcast_to(share, shape)
        return node, share

    def _require_inside(self, name: str, asked: Array, low: Array, high: Array) -> None:
        slack = _ROUNDING * (1 + np.abs(asked))
        require(
            (asked + slack >= low) & (asked - slack <= high),
            "engine.deck",
            "{name} is {asked:.6g}, outside the range of {deck}, {low:g} to {high:g}. " + _OUTSIDE,
            name=name,
            deck=str(self.deck),
            asked=asked,
            low=low,
            high=high,
        )

    def _require_in_envelope(self, mach: Array, altitude: Array) -> None:
        if (outside := self._grid.outside) is not None:
            node, share = self._cell({"mach": mach, "altitude": altitude}, self._grid.axes)
            require(
                ~(outside[node] & (share > _ROUNDING)).any(axis=0),
                "engine.deck",
                "mach {mach:.3g} at altitude {altitude:.6g} m lies outside the envelope in which "
                "{deck} has two or more thrust settings. " + _OUTSIDE,
                mach=mach,
                altitude=altitude,
                deck=str(self.deck),
            )

    def _column(self, column: Deck, unit: str) -> Array:
        if (key := (column.deck, column.unit, unit)) not in self._worked_out:
            self._worked_out[key] = self._checked_column(column, unit)
        return self._worked_out[key]

    @cached_property
    def _worked_out(self) -> dict[object, Any]:
        """The grid and the columns, shared by the engines that read one table in one way."""
        return _BY_DECK.setdefault(self.deck, {}).setdefault(
            (self.thrust, self.mach, self.altitude), {}
        )

    def _checked_column(self, column: Deck, unit: str) -> Array:
        values = self.deck.numbers(column.deck, unit, given=column.unit)
        if self._grid.repeats.size:
            self.deck._require_repeats_agree(
                column.deck,
                values,
                self._grid.repeats,
                "operating point",
                "Delete one row, or name the columns that tell them apart as engine.mach and "
                "engine.altitude.",
            )
        return values

    @cached_property
    def _settings(self) -> Settings:
        with located("thrust"):
            return Settings.in_column(self.deck, self.thrust)

    @cached_property
    def _axes(self) -> dict[str, Array]:
        axes = {}
        for name, spellings in _AXES.items():
            # Under its longer name, a column of one value only says where the deck was made.
            found = (
                Column(spelt)
                for spelt in spellings
                if spelt in self.deck
                and (spelt in self.deck._exact or len(set(self.deck.texts(spelt))) > 1)
            )
            if column := getattr(self, name) or next(found, None):
                with located(name):
                    unit = fields_of(Engine)[name].declared.unit
                    axes[name] = self.deck.numbers(column.column, unit, given=column.unit)
        return axes

    @property
    def _lacking(self) -> list[str]:
        return [name for name in _AXES if name not in self._axes]

    @cached_property
    def _grid(self) -> Grid:
        if Grid not in self._worked_out:
            self._worked_out[Grid] = self._sorted_grid()
        return self._worked_out[Grid]

    def _sorted_grid(self) -> Grid:
        thrust = self._settings.values
        axes, node = nodes_of(self._axes, len(thrust))
        if not self.model:
            refuse_hidden_axes(self.deck, thrust, node, self._lacking)
        return sorted_grid(self.deck, thrust, axes, node)


def _split(index: Any, share: Array, weight: Array) -> tuple[Any, Array]:
    """Pass a ``weight`` of each corner's share to the next index, which doubles the corners."""
    shares = share * (1 - weight), share * weight
    return np.concatenate([index, index + 1]), np.concatenate(shares)


def _blend(values: Array, shares: Array) -> Array:
    # About the first corner, so that a constant column comes back exactly.
    return values[0] + ((values - values[0]) * shares).sum(axis=0)


def _shared_out(setting: Array, lows: Array, highs: Array, shares: Array) -> Array:
    """Return a setting within each corner's own range, whose weighted mean is ``setting``.

    Corners' ranges differ where the setting is net thrust. One that has reached its end stays
    there, and the others make up the difference.
    """
    if ((setting >= lows) & (setting <= highs)).all():
        return np.broadcast_to(setting, lows.shape)
    ends = np.sort(np.concatenate([lows, highs]), axis=0)
    means = (np.clip(ends[:, None], lows, highs) * shares).sum(axis=1)
    passed = np.clip((setting - means[:-1]) / np.maximum(np.diff(means, axis=0), 1e-30), 0, 1)
    return np.clip(ends[0] + (passed * np.diff(ends, axis=0)).sum(axis=0), lows, highs)
