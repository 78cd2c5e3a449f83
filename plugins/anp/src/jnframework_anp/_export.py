"""The tables as the database's files, written without harm to other aircraft's."""

import csv
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import jnframework as jn
from jnframework_anp._curve import Curve
from jnframework_anp._layout import DISTANCES_FT, METRICS, MODES

AIRCRAFT_HEADINGS = (
    "ACFT_ID", "Description", "Engine Type", "Number Of Engines", "Weight Class", "Owner Category",
    "Max Gross Takeoff Weight (lb)", "Max Gross Landing Weight (lb)", "Max Landing Distance (ft)",
    "Max Sea Level Static Thrust (lb)", "Noise Chapter", "NPD_ID", "Power Parameter",
    "Approach Spectral Class ID", "Departure Spectral Class ID", "Lateral Directivity Identifier",
)  # fmt: skip
_NOT_WRITTEN = (
    "Jet_engine_coefficients.csv", "Propeller_engine_coefficients.csv",
    "Aerodynamic_coefficients.csv", "Default_weights.csv", "Default_fixed_point_profiles.csv",
    "Default_departure_procedural_steps.csv", "Default_approach_procedural_steps.csv",
)  # fmt: skip
_FIRST_HEADINGS = ("acft_id", "aircraft identifier", "npd_id", "npd identifier", "spectral class")
_FOLLOWS = {"EPNL": "SEL", "PNLTM": "LAmax"}
_LONGEST_READ = 1_000_000  # characters; far more than one aircraft's table


def write(
    folder: Path,
    identifier: str,
    curves: Sequence[Curve],
    classes: Mapping[int, Curve],
    aircraft: Mapping[str, Any],
    conditions: Sequence[str],
) -> list[Path]:
    """Write all the files or none, and return their paths."""
    levels, spectra, note, types = (
        folder / name
        for name in ("NPD_data.csv", "Spectral_classes.csv", "conditions.txt", "Aircraft.csv")
    )
    jn.check_output(levels, spectra, note, types)
    for path, column in ((levels, 0), (spectra, 2)):
        if others := _others(_rows_in(path), column, identifier):
            raise jn.InputError(
                f"{path} holds other aircraft ({others[0][:40]!r}), and writing would lose them. "
                "Choose another folder, and merge the rows yourself."
            )
    writers: dict[Path, Callable[[Path], object]] = {
        levels: _table(
            ["NPD_ID", "Noise Metric", "Op Mode", "Power Setting"]
            + [f"L_{feet}ft" for feet in DISTANCES_FT],
            [
                [
                    identifier,
                    name,
                    curve.mode,
                    round(curve.power, 1),
                    *_filled(curve, name).round(1),
                ]
                for name in METRICS
                for curve in curves
                if name in curve.levels
            ],
        ),
        spectra: _table(
            ["Spectral Class ID", "Op Type", "Description"]
            + [f"L_{f:g}Hz" for f in jn.Bands().labels],
            [
                [number, MODES[curve.mode].capitalize(), identifier, *curve.spectrum.round(1)]
                for number, curve in classes.items()
            ],
        ),
    }
    row = _aircraft_row(_rows_in(types), identifier, classes, aircraft)
    lines = ["A prediction by jnframework, not flight-test data.", *conditions, *_lacking(row), ""]
    writers[note] = partial(jn.write_text, text="\n".join(lines))
    if row:
        writers[types] = _table(AIRCRAFT_HEADINGS, [list(row.values())])
    return jn.write_files(writers)


def is_database_table(path: Path) -> bool:
    rows = _rows_in(path)
    return bool(rows) and rows[0][0].strip().lower().startswith(_FIRST_HEADINGS)


def _table(headings: Sequence[str], rows: Sequence[Sequence[Any]]) -> Callable[[Path], None]:
    return partial(jn.write_table, headings=headings, rows=rows, delimiter=";")


def _rows_in(path: Path) -> list[list[str]]:
    """Read an earlier output, which `jn.read_table` would protect as an input."""
    if not path.is_file():
        return []
    try:
        with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
            lines = file.read(_LONGEST_READ).splitlines(keepends=True)
        delimiter = max(";,\t", key="".join(lines[:1]).count)
        return [row for row in csv.reader(lines, delimiter=delimiter) if "".join(row).strip()]
    except (OSError, csv.Error) as error:
        raise jn.InputError(
            f"{path} cannot be read to see what it holds: {error}. Choose another place."
        ) from None


def _others(rows: list[list[str]], column: int, identifier: str) -> list[str]:
    names = ("".join(row[column : column + 1]) for row in rows[1:])
    return [name for name in names if name not in (identifier, f"'{identifier}")]


def _filled(curve: Curve, name: str) -> jn.Array:
    """Airport models need every cell, so one too quiet to rate follows the A-weighted level."""
    levels = curve.levels[name]
    if name not in _FOLLOWS or (rated := np.isfinite(levels)).all():
        return levels
    guide = curve.levels[_FOLLOWS[name]]
    last = np.maximum.accumulate(np.where(rated, np.arange(len(levels)), 0))
    return levels[last] + guide - guide[last]


def _aircraft_row(
    earlier: list[list[str]],
    identifier: str,
    classes: Mapping[int, Curve],
    known: Mapping[str, Any],
) -> dict[str, Any] | None:
    """Return the row of ``Aircraft.csv``, or None if the file there is another's."""
    if earlier and (tuple(earlier[0]) != AIRCRAFT_HEADINGS or _others(earlier, 0, identifier)):
        return None
    own = {"ACFT_ID": identifier, "NPD_ID": identifier, "Power Parameter": "CNT (lb)"}
    for number, curve in classes.items():
        own[f"{MODES[curve.mode].capitalize()} Spectral Class ID"] = str(number)
    # Cells that the user has filled in since are kept.
    kept = dict(zip(AIRCRAFT_HEADINGS, earlier[1] if earlier[1:] else (), strict=False))
    kept = {name: cell for name, cell in kept.items() if "Spectral" not in name}
    whole = {**kept, **known, **own}
    return {heading: whole.get(heading, "") for heading in AIRCRAFT_HEADINGS}


def _lacking(row: Mapping[str, Any] | None) -> list[str]:
    lines = [f"Not written, though an importer may ask for them: {', '.join(_NOT_WRITTEN)}."]
    if row is None:
        return ["Aircraft.csv holds other aircraft, and was left as it was.", *lines]
    blank = [heading for heading, cell in row.items() if cell == ""]
    return [f"Left blank in Aircraft.csv: {', '.join(blank)}."] * bool(blank) + lines
