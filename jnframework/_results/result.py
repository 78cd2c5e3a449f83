"""The result of a run."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import attrs

from jnframework._results import saving
from jnframework._results.labelled import labelled_arrays
from jnframework._results.record import Record
from jnframework._results.summary import summarise
from jnframework._results.tabular import Gridded, Grids, Overview


@attrs.frozen(kw_only=True, eq=False, repr=False)
class Result(Record, Gridded):
    """Spectra, histories and metrics at each observer, and the record of how they were made."""

    def overview(self) -> Overview:
        return summarise(self)

    def to_columns(self) -> dict[str, Sequence[Any]]:
        """Return a row for each observer's total, whose ``source`` is empty, and each source."""
        rows = [
            (observer.name, label, *sound.metrics.values(), bool(sound.cut_short))
            for observer in self.observers
            for label, sound in [("", observer), *observer.sources.items()]
        ]
        names = ["observer", "source", *self.observers[0].metrics, "cut_short"]
        return dict(zip(names, map(list, zip(*rows, strict=True)), strict=True))

    def to_grids(self) -> Grids:
        return labelled_arrays(self)

    def save(self, folder: str | os.PathLike[str]) -> list[Path]:
        """Write JSON, tidy CSV and netCDF files into ``folder``; `load_result` opens them again."""
        return saving.save(self, Path(folder))


def load_result(path: str | os.PathLike[str]) -> Result:
    """Open a saved result: its folder, or the ``result.json`` in it. No plugin is needed."""
    return Result(**saving.load(Path(path)))
