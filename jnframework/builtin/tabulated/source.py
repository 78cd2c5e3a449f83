"""A source given as a table of spectra: measurements, vendor data, or another source's export."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from typing import Any, Literal, Self

import attrs
import numpy as np

import jnframework as jn

_ANGLE = re.compile(r"(?i)(?:(?:angle|theta)[ _=]*)?(\d+(?:[.,]\d+)?)[ _]?(?:°|deg|degrees)?")
_FREQUENCY = re.compile(r"(?i)f|hz|freq.*|band.*")
_SILENT = -300.0  # dB, so that silence can be interpolated
_GENTLEST_FALL = 1.0  # dB a band, beyond the table's bands


@attrs.frozen(eq=False)
class _Grid:
    bands: jn.Bands
    axes: dict[str, jn.Array]
    levels: jn.Array  # at 1 m, over the axes and then the bands


@attrs.frozen(kw_only=True)
class Tabulated(jn.Source):
    """Free-field, lossless spectra from a table, with a row for each direction.

    The columns are angle, optionally azimuth and one operating parameter, and the bands in dB.
    Levels are interpolated linearly in decibels. A Doppler shift moves energy between bands.
    """

    reference = "The user's own table"
    status = "provisional"
    depends_on_distance = False

    table: jn.Table = jn.parameter("", "The spectra.")
    distance: float | None = jn.parameter(
        "m", "At which the levels hold; else the table's column distance.", None, ge=1e-3, le=1e6
    )
    operating_column: str | None = jn.parameter("", "The column of an operating parameter.", None)
    operating_value: jn.Value | None = jn.parameter(
        "SI", "That parameter's value; for a column named time, the flight's own.", None
    )
    frequencies: Literal["emitted", "received"] = jn.parameter(
        "", "Received if the table already holds the Doppler shift.", "emitted"
    )
    convection_exponent: float | None = jn.parameter(
        "", "n in the flight factor (1 - M cos angle)^-n; none if left out.", None, ge=0, le=10
    )

    @classmethod
    def samples(cls) -> list[Self]:
        rows = np.array(list(product([0, 90, 180], [0, 180], [0.5, 1.5])))
        columns = dict(zip(("angle", "azimuth", "thrust"), rows.T, strict=True))
        for index, band in enumerate(jn.Bands().labels):
            columns[f"{band:g}"] = 100 + rows @ [0.05, 0.01, 10] - abs(index - 10)
        keys = {"distance": 10, "operating_column": "thrust", "operating_value": 1}
        return [cls.from_dict({"table": columns, **keys})]

    def check(self) -> None:
        if (self.distance is None) != ("distance" in self.table):
            raise jn.InputError(
                "state the distance at which the levels hold once: here, or as a column.",
                "distance",
            )
        if self.operating_value is not None and self.operating_column is None:
            raise jn.InputError(
                "missing. Name the column that operating_value refers to.", "operating_column"
            )
        if self.operating_value is None and self.operating_column not in (None, "time"):
            raise jn.InputError(
                f"missing. Give the value of {self.operating_column}.", "operating_value"
            )
        with jn.located("table"):
            _ = self._grid

    @property
    def depends_on_azimuth(self) -> bool:
        return "azimuth" in self.table

    @property
    def received_frequencies(self) -> bool:
        return self.frequencies == "received"

    def emit(self, at: jn.Emission) -> dict[str, jn.Array]:
        grid, asked = self._grid, self._asked(at)
        if self.operating_column:
            value, (low, high) = (
                asked[self.operating_column],
                grid.axes[self.operating_column][[0, -1]],
            )
            slack = 1e-9 * (abs(low) + abs(high))
            jn.require(
                (value >= low - slack) & (value <= high + slack),
                "operating_value",
                "{value:.6g} lies outside the table's {low:g} to {high:g}. Extend the table.",
                value=value,
                low=low,
                high=high,
            )
        directions = [(asked[name], nodes) for name, nodes in grid.axes.items()]
        numbers = grid.bands.numbers

        def level_in(band: jn.Array) -> jn.Array:
            inside = np.clip(band, numbers[0], numbers[-1])
            level = jn.interpolate_grid(grid.levels, *directions, (inside, numbers))
            if (inside != band).any():
                inner = inside + np.sign(inside - band)
                fall = jn.interpolate_grid(grid.levels, *directions, (inner, numbers)) - level
                level = level - np.maximum(fall, _GENTLEST_FALL) * np.abs(band - inside)
            return level

        def energy_in(band: jn.Array) -> jn.Array:
            level = level_in(band)
            return jn.to_mean_square(level) * (level > _SILENT + 1)

        below, share = np.divmod(np.round(10 * np.log10(at.frequency), 9), 1)
        energy = energy_in(below) * (1 - share)
        if share.any():
            energy = energy + energy_in(below + 1) * share
        return {"tabulated": energy / at.convection ** (self.convection_exponent or 0)}

    def ranges(self, at: jn.Emission) -> Iterator[jn.Range]:
        asked, held = self._asked(at), "The table's edge is held."
        for name in ("angle", "azimuth"):
            if name in asked:
                low, high = self._grid.axes[name][[0, -1]]
                yield jn.Range(name, asked[name], low, high, "deg", beyond=held, geometric=True)
        low, high = self._grid.bands.centres[[0, -1]] * 10 ** np.array([-0.05, 0.05])
        continued = "The spectrum is continued at its end slope, falling by 1 dB a band or more."
        yield jn.Range("frequency", at.frequency, low, high, "Hz", beyond=continued, geometric=True)

    def notes(self, at: jn.Emission) -> Iterator[str]:
        if self.convection_exponent is None and not self.received_frequencies and at.airspeed.any():
            yield jn.Caution(
                "the table's levels are used in flight as they stand. Set convection_exponent "
                "to add amplification, or to 0 if the table already holds it.",
                code="static-table",
                brief="a static table is used in flight as it stands",
            )

    def _asked(self, at: jn.Emission) -> dict[str, Any]:
        asked = {"angle": at.angle}
        if (nodes := self._grid.axes.get("azimuth")) is not None:
            # A table of one side stands for both; one that runs to 360 is read as it is written.
            one_sided = nodes[0] >= 0 and nodes[-1] <= 180
            asked["azimuth"] = np.abs(at.azimuth) if one_sided else at.azimuth
            if nodes[-1] > 180:
                asked["azimuth"] = at.azimuth % 360
        if self.operating_column:
            asked[self.operating_column] = (
                at.time if self.operating_value is None else self.operating_value
            )
        return asked

    @property
    def _grid(self) -> _Grid:
        return _read_grid(self.table, self.distance, self.operating_column)


def _turned(table: jn.Table) -> jn.Table:
    """Give a row to each angle, if frequency runs down the page and the angles across it."""
    angles = [_ANGLE.fullmatch(name) for name in table.names[1:]]
    if "angle" in table or not angles or not all(angles):
        return table
    try:
        frequencies = table.frequencies(0)
        in_bands = np.abs(np.diff(10 * np.log10(frequencies)))
    except jn.InputError:
        return table
    if not np.allclose(in_bands, 1, atol=0.2):
        if not _FREQUENCY.fullmatch(table.names[0]):
            return table
        raise jn.InputError(
            f"{table.where(None, 0)}: give a row for every one-third-octave band, in order."
        )
    columns = range(1, len(table.names))
    units = {table.unit(column) for column in columns} - {"", "deg", "°"} or {"dB"}
    levels = np.array([table.numbers(column) for column in columns])
    unit = max(units, key=lambda unit: unit != "dB")
    return jn.Table.from_columns(
        {"angle": [float(angle[1].replace(",", ".")) for angle in angles if angle]}
        | {f"{band:g} [{unit}]": row for band, row in zip(frequencies, levels.T, strict=True)}
    )


@lru_cache(maxsize=16)
def _read_grid(table: jn.Table, distance: float | None, operating_column: str | None) -> _Grid:
    if (turned := _turned(table)) is not table:
        try:
            return _read_grid(turned, distance, operating_column)
        except jn.InputError as error:
            raise jn.InputError(f"{table}, turned to a row for each angle: {error}") from None
    bands, levels = table.spectra()
    columns = {"angle": table.numbers("angle", "deg")}
    limits = {"angle": (0.0, 180.0), "azimuth": (-180.0, 360.0), "distance": (1e-3, 1e6)}
    if "azimuth" in table:
        columns["azimuth"] = table.numbers("azimuth", "deg")
    distances = (
        table.numbers("distance", "m") if distance is None else np.full(len(table), distance)
    )
    for name, values in (*columns.items(), ("distance", distances)):
        low, high = limits[name]
        if (wrong := np.flatnonzero((values < low) | (values > high))).size:
            raise jn.InputError(
                f"{table.where(wrong[0], name)}: {values[wrong[0]]:g} lies outside "
                f"{low:g} to {high:g}. Correct it."
            )
    if operating_column:
        columns[operating_column] = table.numbers(operating_column, "SI")

    axes = {name: np.unique(values) for name, values in columns.items()}
    shape = [len(nodes) for nodes in axes.values()]
    cells = np.ravel_multi_index([np.searchsorted(axes[n], columns[n]) for n in axes], shape)
    order = np.argsort(cells, kind="stable")
    if (repeats := np.flatnonzero(np.diff(cells[order]) == 0)).size:
        raise jn.InputError(
            f"{table.where(order[repeats[0] + 1])}: an earlier row has the same "
            f"{' and '.join(axes)}. Delete one, or name the operating_column that tells them apart."
        )
    if len(cells) < np.prod(shape):
        first_gap = np.append(np.flatnonzero(cells[order] != np.arange(len(cells))), len(cells))[0]
        gap = zip(axes.items(), np.unravel_index(first_gap, shape), strict=True)
        raise jn.InputError(
            f"{table} has no row for {', '.join(f'{n} {nodes[i]:g}' for (n, nodes), i in gap)}. "
            "Give every combination."
        )
    at_one_metre = np.maximum(levels + 20 * np.log10(distances)[:, None], _SILENT)
    return _Grid(bands, axes, at_one_metre[order].reshape(*shape, len(bands)))
