"""The spectral directivity tables, read on first use.

The figures are those of Stone, Krejsa, Clark and Berton, as C. Ilario transcribed them for SUAVE.
The README lists the cells that were repaired.
"""

from functools import cache
from importlib.resources import files

import numpy as np

from jnframework import Array, bracket


def spectral_directivity(component: str, lg_strouhal: Array, angle: Array) -> Array:
    """Return a band's level less the component's uncorrected overall level [dB].

    ``angle`` [deg] is the effective one. The end intervals in Strouhal number are continued.
    """
    strouhals, angles, levels = _table(component)
    column, across = bracket(angle, angles)
    row, down = bracket(lg_strouhal, strouhals, extend=True)
    corner = row * len(angles) + column
    lower, upper = (
        levels.take(cell) * (1 - across) + levels.take(cell + 1) * across
        for cell in (corner, corner + len(angles))
    )
    return lower + down * (upper - lower)


@cache
def _table(component: str) -> tuple[Array, Array, Array]:
    text = files(__package__).joinpath("data", f"{component}.csv").read_text(encoding="utf-8")
    header, *rows = (line.split(",") for line in text.splitlines())
    body = np.array(rows, dtype=float)
    return body[:, 0], np.array(header[1:], dtype=float), body[:, 1:].ravel()
