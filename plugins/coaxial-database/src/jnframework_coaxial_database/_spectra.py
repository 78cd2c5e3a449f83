"""Normalised spectra, checked and brought to common Strouhal numbers."""

from collections.abc import Iterator, Sequence

import attrs
import numpy as np

from jnframework import Array, InputError, Table
from jnframework_coaxial_database._columns import bounded, point_names, require_distinct

STEP = 0.1
"""Between the nodes in log Strouhal number: one band."""
_ROUNDING = 1e-3


@attrs.frozen(eq=False)
class Spectrum:
    """One point's levels at one angle, at consecutive nodes counted in steps from zero."""

    point: int
    angle: float
    nodes: range
    levels: Array
    place: str
    """Where it came from, for messages."""

    @classmethod
    def resampled(cls, point: int, angle: float, x: Array, levels: Array, place: str) -> "Spectrum":
        first, last = np.ceil(x[0] / STEP - _ROUNDING), np.floor(x[-1] / STEP + _ROUNDING)
        nodes = range(int(first), int(last) + 1)
        if len(nodes) < 2:
            raise InputError(f"{place}: this spectrum is too short. Give three bands or more.")
        return cls(point, angle, nodes, np.interp(STEP * np.array(nodes), x, levels), place)


def read_spectra(table: Table, names: Sequence[str]) -> Iterator[Spectrum]:
    """Yield the spectra of a table that has a row for each level."""
    points = point_names(table)
    angles = bounded(table, "theta_deg", "deg", 0, 180).round(2).tolist()
    x = bounded(table, "log10_strouhal", None, -8, 8)
    levels = bounded(table, "normalised_db", None, -300, 500)
    keys = list(zip(points, angles, strict=True))
    require_distinct(
        table, list(zip(keys, x.round(6).tolist(), strict=True)), "point, angle and Strouhal number"
    )
    groups: dict[tuple[str, float], list[int]] = {}
    for row in np.argsort(x, kind="stable").tolist():
        groups.setdefault(keys[row], []).append(row)
    numbers = {name: number for number, name in enumerate(names)}
    for (name, angle), rows in groups.items():
        if name not in numbers:
            raise InputError(
                f"{table.where(rows[0], 'point')}: the table of points has no {name!r}. "
                "Add it there, or correct the name."
            )
        steps = np.diff(x[rows])
        if steps.size and steps.max() > 1.7 * np.median(steps):
            before, after = rows[int(steps.argmax()) :][:2]
            raise InputError(
                f"{table.where(after)}: there is a gap in this spectrum, from log10_strouhal "
                f"{x[before]:.4g} to {x[after]:.4g}. Fill it, or drop the rows to one side of it."
            )
        yield Spectrum.resampled(numbers[name], angle, x[rows], levels[rows], table.where(rows[0]))
