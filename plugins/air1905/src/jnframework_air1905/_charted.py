"""What the two methods that need the standard's charts have in common."""

from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar

import attrs

from jnframework import (
    Air,
    InputError,
    Parameters,
    Stream,
    Table,
    located,
    parameter,
    read_table,
)
from jnframework_air1905._chart import Chart, read_chart
from jnframework_air1905._equivalent import StreamPair
from jnframework_air1905._layouts import LAYOUTS, Layout
from jnframework_jet_mixing import StaticJetSource


def _file(name: str) -> Any:
    return parameter("", f"{LAYOUTS[name].content}. Columns: {LAYOUTS[name].columns}.", None)


@attrs.frozen(kw_only=True)
class Tables(Parameters):
    """The charts of SAE AIR1905. A method reads those it needs, and ignores the rest."""

    folder: Path | None = parameter("", "Where NAME.csv is, for each table not given below.", None)
    delta_mean: Table | None = _file("delta_mean")
    delta_slope: Table | None = _file("delta_slope")
    mixed_level: Table | None = _file("mixed_level")
    exponents: Table | None = _file("exponents")
    mixed_shape: Table | None = _file("mixed_shape")
    xi_df: Table | None = _file("xi_df")
    xi_my: Table | None = _file("xi_my")
    secondary_level: Table | None = _file("secondary_level")
    secondary_peak: Table | None = _file("secondary_peak")
    secondary_shape: Table | None = _file("secondary_shape")
    density_exponent: Table | None = _file("density_exponent")

    @cached_property
    def charts(self) -> Mapping[str, Chart]:
        given = {name: getattr(self, name) for name in LAYOUTS}
        return {name: read_chart(name, table) for name, table in given.items() if table}

    def completed(self, layouts: Mapping[str, Layout]) -> "Tables":
        """Return these with the wanted files of the folder read."""
        if self.folder is None:
            return self
        files = {n: self.folder / f"{n}.csv" for n in layouts if getattr(self, n) is None}
        found: dict[str, Any] = {n: read_table(file) for n, file in files.items() if file.exists()}
        return attrs.evolve(self, **found) if found else self


@attrs.frozen(kw_only=True)
class ChartedSource(StaticJetSource):
    """A coaxial method that runs on charts which the user supplies."""

    _layouts: ClassVar[Mapping[str, Layout]]

    status = "provisional"
    depends_on_azimuth = False
    depends_on_distance = False

    primary: Stream = parameter("", "The core stream.")
    secondary: Stream = parameter("", "The bypass stream.")
    tables: Path | Tables | None = parameter(
        "", "Needed: the folder of the standard's charts, which `jn air1905-tables` starts.", None
    )

    def __attrs_post_init__(self) -> None:
        # The folder becomes tables here, so that a result records each file and its hash.
        with located("tables"):
            given = self.tables if isinstance(self.tables, Tables) else Tables(folder=self.tables)
            tables = given.completed(self._layouts)
            self._require_all(tables)
            _ = tables.charts
        object.__setattr__(self, "tables", tables)
        super().__attrs_post_init__()

    def _require_all(self, tables: Tables) -> None:
        lacking = [
            f"\n    {name}.csv ({layout.columns}). {layout.content}."
            for name, layout in self._layouts.items()
            if not layout.optional and getattr(tables, name) is None
        ]
        if not lacking:
            return
        state = "missing"
        if tables.folder:
            fault = "lacks files" if tables.folder.is_dir() else "is not a folder"
            state = f"{tables.folder} {fault}"
        raise InputError(
            f"{state}. This method needs charts of SAE AIR1905 that we do not have and cannot "
            "ship. Run `jn air1905-tables FOLDER`, fill in the files from your copy of the "
            'standard and set tables = "FOLDER"; or use air1905-nasa, which is complete. Needed:'
            + "".join(lacking)
        )

    @property
    def _charts(self) -> Mapping[str, Chart]:
        assert isinstance(self.tables, Tables)
        return self.tables.charts

    def _pair(self, air: Air) -> StreamPair:
        return StreamPair(self.primary.expand(air), self.secondary.expand(air))
