"""The database as its two tables: ``points.csv`` and ``spectra.csv``."""

import os
from collections.abc import Mapping
from functools import cached_property, partial
from pathlib import Path

import attrs
import numpy as np

from jnframework import (
    Array,
    Caution,
    InputError,
    Parameters,
    Table,
    parameter,
    protected,
    read_table,
    write_files,
    write_table,
)
from jnframework_coaxial_database._columns import (
    bounded,
    point_names,
    require_distinct,
    synthetic_rows,
)
from jnframework_coaxial_database._model import Model, ThirdVariable
from jnframework_coaxial_database._normalising import BOUNDS
from jnframework_coaxial_database._spectra import Spectrum, read_spectra

FORMAT = 1


@attrs.frozen(kw_only=True)
class LeaveOneOut:
    """Errors [dB] in predicting each point from all the others, over its angles and bands."""

    variables: tuple[str, ...]
    """Those that the regression used."""
    overall: Mapping[str, float]
    """``mean``, ``rms`` and ``count``, as in the two below."""
    by_angle: Mapping[float, Mapping[str, float]]
    by_point: Mapping[str, Mapping[str, float]]


@attrs.frozen(kw_only=True)
class Database(Parameters):
    """Normalised spectra of coaxial jets. Get one from `build_database` or `Database.load`."""

    points: Table = parameter("", f"A row for each test point: point, {', '.join(BOUNDS)}.")
    spectra: Table = parameter(
        "", "A row for each level: point, theta_deg, log10_strouhal, normalised_db."
    )
    _built_from: tuple[Path, ...] = attrs.field(default=(), eq=False, repr=False)

    @classmethod
    def load(cls, folder: str | os.PathLike[str]) -> "Database":
        """Read what `save` wrote."""
        if not Path(folder).is_dir():
            raise InputError(
                f"{folder} is not a folder. Name the one that `jn build-coaxial-database` wrote."
            )
        return cls(
            points=read_table(Path(folder, "points.csv")),
            spectra=read_table(Path(folder, "spectra.csv")),
        )

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Write ``points.csv`` and ``spectra.csv``, but never over the measurements."""
        tables = {"spectra.csv": self.spectra, "points.csv": self.points}
        with protected(*self._built_from):
            write_files({Path(folder, n): partial(_write, table) for n, table in tables.items()})

    def leave_one_out(self, third_variable: ThirdVariable = "auto") -> LeaveOneOut:
        """Predict each point from the others. Points at the edges are then extrapolated to."""
        model = self._model(third_variable)
        errors = list(model.leave_one_out())
        by_point = dict(zip(point_names(self.points), np.hstack(errors), strict=True))
        return LeaveOneOut(
            variables=model.used,
            overall=_summary(np.hstack(errors)),
            by_angle=dict(zip(model.angles.tolist(), map(_summary, errors), strict=True)),
            by_point={name: _summary(e) for name, e in by_point.items() if not np.isnan(e).all()},
        )

    @cached_property
    def _warnings(self) -> tuple[Caution, ...]:
        """What must be said wherever this database is used."""
        if not (count := int(synthetic_rows(self.points).sum())):
            return ()
        total = len(self.points)
        caution = Caution(
            f"{count} of the database's {total} points are synthetic: computed or made up, not "
            "measured. The levels show how the method works, and are no evidence about a real jet. "
            "Build a database of your own measurements with `jn build-coaxial-database`.",
            code="synthetic-database",
            values={"synthetic": count, "points": total},
            brief="the database is synthetic, not measured"
            if count == total
            else "the database is partly synthetic",
        )
        return (caution,)

    def _model(self, third: ThirdVariable) -> Model:
        if third not in self._models:
            self._models[third] = Model.of(*self._contents, third)
        return self._models[third]

    @cached_property
    def _models(self) -> dict[str, Model]:
        return {}

    @cached_property
    def _contents(self) -> tuple[Mapping[str, Array], list[Spectrum]]:
        table = self.points
        if "format" in table and (version := table.numbers("format").max()) > FORMAT:
            raise InputError(
                f"{table} has format {version:g}, and this plugin reads up to {FORMAT}. Upgrade it."
            )
        names = point_names(table)
        require_distinct(table, list(names), "point")
        points = {name: bounded(table, name, None, *bounds) for name, bounds in BOUNDS.items()}
        spectra = list(read_spectra(self.spectra, names))
        if unheard := set(range(len(names))) - {spectrum.point for spectrum in spectra}:
            raise InputError(
                f"{table.where(min(unheard))}: {self.spectra} has no levels for this point. "
                "Add them, or delete the row."
            )
        return points, spectra


def _write(table: Table, path: Path) -> None:
    numeric = {"format", "synthetic", *BOUNDS, "theta_deg", "log10_strouhal", "normalised_db"}
    columns = (table.numbers(n) if n.lower() in numeric else table.texts(n) for n in table.names)
    write_table(path, table.names, zip(*columns, strict=True))


def _summary(errors: Array) -> dict[str, float]:
    known = errors[~np.isnan(errors)]
    return {
        "mean": float(known.mean()),
        "rms": float(np.sqrt(np.mean(known**2))),
        "count": known.size,
    }
