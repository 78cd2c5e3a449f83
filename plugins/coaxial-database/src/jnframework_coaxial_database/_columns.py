"""Checks that both kinds of input table share."""

import numpy as np

from jnframework import Array, InputError, Table


def bounded(table: Table, column: str, unit: str | None, low: float, high: float) -> Array:
    """Return a column in ``unit``, refusing what lies outside the bounds."""
    values = table.numbers(column, unit)
    if (wrong := np.flatnonzero((values < low) | (values > high))).size:
        shown = f" {unit}" if unit else ""
        raise InputError(
            f"{table.where(int(wrong[0]), column)}: {values[wrong[0]]:g}{shown} is not possible. "
            f"Give a value from {low:g} to {high:g}{shown}."
        )
    return values


def point_names(table: Table) -> list[str]:
    """Return the column ``point``, refusing empty cells."""
    # A name that looks like a formula is written with a leading apostrophe.
    names = [text.removeprefix("'") for text in table.texts("point")]
    if "" in names:
        raise InputError(f"{table.where(names.index(''), 'point')}: empty. Name the point.")
    return names


def require_distinct(table: Table, keys: list[object], what: str) -> None:
    """Refuse a row whose key an earlier row has."""
    first: dict[object, int] = {}
    for row, key in enumerate(keys):
        if first.setdefault(key, row) != row:
            raise InputError(
                f"{table.where(row)}: a duplicate of {table.where(first[key])}, with the same "
                f"{what}. Keep one of them."
            )


def synthetic_rows(table: Table) -> Array:
    """Return 1 for each row that the optional column ``synthetic`` marks, and 0 for the others."""
    if "synthetic" not in table:
        return np.zeros(len(table))
    marks = table.numbers("synthetic", empty=0)
    if (wrong := np.flatnonzero((marks != 0) & (marks != 1))).size:
        raise InputError(
            f"{table.where(int(wrong[0]), 'synthetic')}: write 1 if the levels were computed or "
            "made up, and 0 or nothing if they were measured."
        )
    return marks
