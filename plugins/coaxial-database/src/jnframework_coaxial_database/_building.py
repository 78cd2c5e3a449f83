"""From measured spectra to a database."""

import os
from collections.abc import Mapping
from typing import Any

import numpy as np

from jnframework import Air, Array, InputError, Jet, Stream, Table, decibels, read_table
from jnframework_coaxial_database._columns import (
    bounded,
    point_names,
    require_distinct,
    synthetic_rows,
)
from jnframework_coaxial_database._database import FORMAT, Database
from jnframework_coaxial_database._model import Model, ThirdVariable
from jnframework_coaxial_database._normalising import BOUNDS, level_scale, log_strouhal, variables
from jnframework_coaxial_database._spectra import Spectrum

_STREAM_UNITS = {
    "velocity": "m/s",
    "pressure_ratio": "",
    "total_temperature": "K",
    "area": "m^2",
    "diameter": "m",
    "gamma": "",
}
_DRIFT = 0.02  # what a rig may wander while the microphones of one point are read


def build_database(
    measured: Table | str | os.PathLike[str], third_variable: ThirdVariable = "auto"
) -> Database:
    """Normalise lossless free-field spectra, and check that they can be regressed.

    ``measured`` has a row for each spectrum, as ``jn build-coaxial-database --help`` describes.
    """
    table = measured if isinstance(measured, Table) else read_table(measured)
    air = Air(
        temperature=bounded(table, "ambient_temperature", "K", 180, 350),
        pressure=bounded(table, "ambient_pressure", "Pa", 5e3, 2e5),
    )
    primary, secondary = (_jet(table, name, air) for name in ("primary", "secondary"))
    by_row = variables(primary, secondary, air)
    for name, (low, high) in BOUNDS.items():
        if (wrong := np.flatnonzero((by_row[name] < low) | (by_row[name] > high))).size:
            raise InputError(
                f"{table.where(int(wrong[0]))}: {name} comes to {by_row[name][wrong[0]]:.4g}, "
                f"outside {low:g} to {high:g}. Check the streams and their units."
            )
    names, point, points = _points(table, by_row)
    angles = bounded(table, "angle", "deg", 0, 180).round(2)
    require_distinct(table, list(zip(point, angles.tolist(), strict=True)), "point and angle")

    bands, levels = table.spectra(empty=np.nan)
    distance = bounded(table, "distance", "m", 1e-3, 1e6)
    levels = levels - decibels(level_scale(primary, air) / distance**2)[:, None]
    x = log_strouhal(bands.centres[:, None], primary).T
    known = _without_gaps(table, levels)
    # Checked here as well as when it is used, so that a fault names the row that was measured.
    spectra = [
        Spectrum.resampled(point[i], angles[i], x[i, own], levels[i, own], table.where(i))
        for i, own in enumerate(known)
    ]
    Model.of(points, spectra, third_variable)

    if (synthetic := synthetic_rows(table)).any():
        points["synthetic"] = np.sign(np.bincount(point, synthetic))
    row = np.nonzero(known)[0]
    return Database(
        points=Table.from_columns({"point": names, **points, "format": [FORMAT] * len(names)}),
        spectra=Table.from_columns(
            {
                "point": np.array(names)[point][row],
                "theta_deg": angles[row],
                "log10_strouhal": x[known].round(6),
                "normalised_db": levels[known].round(4),
            }
        ),
        built_from=(table.path,) if table.path else (),
    )


def _jet(table: Table, stream: str, air: Air) -> Jet:
    for choices in (("velocity", "pressure_ratio"), ("area", "diameter"), ("total_temperature",)):
        columns = [f"{stream}_{key}" for key in choices]
        if sum(column in table for column in columns) != 1:
            raise InputError(
                f"{table}: give one column named {' or '.join(columns)}. "
                f"Its columns begin: {', '.join(name[:40] for name in table.names[:15])}."
            )
    keys: dict[str, Any] = {
        key: table.numbers(f"{stream}_{key}", unit)
        for key, unit in _STREAM_UNITS.items()
        if f"{stream}_{key}" in table
    }
    try:
        return Stream(**keys).expand(air)
    except InputError:
        for row in range(len(table)):
            try:
                Stream(**{key: values[row] for key, values in keys.items()})
            except InputError as error:
                raise InputError(f"{table.where(row)}: {stream}_{error}") from None
        raise


def _points(
    table: Table, by_row: Mapping[str, Array]
) -> tuple[list[str], list[int], dict[str, Array]]:
    """Return the points' names, each row's point, and the points' mean variables."""
    values = np.stack(list(by_row.values()), axis=-1)
    labels: list[Any] = point_names(table) if "point" in table else list(map(tuple, values))
    numbers: dict[Any, int] = {}
    point = [numbers.setdefault(label, len(numbers)) for label in labels]
    first = np.unique(point, return_index=True)[1][point]
    if (drifted := np.argwhere(~np.isclose(values, values[first], rtol=_DRIFT, atol=0))).size:
        row, variable = drifted[0]
        raise InputError(
            f"{table.where(int(row))}: {list(by_row)[variable]} differs by more than "
            f"{_DRIFT:.0%} from {table.where(int(first[row]))}, which has the same point. "
            "Correct it, or give it another name."
        )
    names = list(numbers) if "point" in table else [str(n + 1) for n in numbers.values()]
    return names, point, {n: np.bincount(point, v) / np.bincount(point) for n, v in by_row.items()}


def _without_gaps(table: Table, levels: Array) -> Any:
    """Mark the bands that were measured. Only those at either end of a spectrum may be empty."""
    known = np.isfinite(levels)
    after, before = (np.maximum.accumulate(k, axis=1) for k in (known, known[:, ::-1]))
    if (gaps := np.argwhere(after & before[:, ::-1] & ~known)).size:
        row, band = gaps[0]
        raise InputError(
            f"{table.where(int(row), list(table.band_columns().values())[band])}: there is a gap "
            "in this spectrum. Fill it, or empty the bands to one side of it."
        )
    if (blank := np.flatnonzero(~known.any(axis=1))).size:
        raise InputError(f"{table.where(int(blank[0]))}: there are no levels. Delete the row.")
    return known
