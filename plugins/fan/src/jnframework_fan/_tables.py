"""The published tables against angle, read on first use."""

from functools import cache
from importlib.resources import files

import numpy as np

from jnframework import Array, Value, interpolate
from jnframework_fan._state import Variant


@cache
def _table(name: str) -> dict[str, Array]:
    text = (files("jnframework_fan") / "data" / f"{name}.csv").read_text(encoding="utf-8")
    _credit, header, *rows = text.splitlines()
    return dict(zip(header.split(","), np.loadtxt(rows, delimiter=",").T.copy(), strict=True))


def directivity(component: str, variant: Variant, angle: Value) -> Array:
    """Return the decibels to add. A revision keeps the original curve unless it has its own."""
    table = _table("directivity")
    column = table.get(f"{variant}_{component}", table[f"original_{component}"])
    return interpolate(angle, table["theta_deg"], column)


def cleanup_loss(condition: str, harmonic: int, angle: Value) -> Array:
    """Return the decibels by which flight lowers inlet harmonic 1 or 2; ends are held."""
    table = _table("flight_cleanup")
    return interpolate(angle, table["theta_deg"], table[f"{condition}_harmonic{harmonic}_db"])
