"""Planes in place of charts, for ``jn check-plugin``. They predict nothing."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from jnframework import Stream, Table
from jnframework_air1905._charted import Tables
from jnframework_air1905._layouts import ANGLE, SPEED, STROUHAL, Layout

_ENDS = {ANGLE: (0, 180), SPEED: (-1, 1), STROUHAL: (-2, 2)}


def synthetic_keys(layouts: Mapping[str, Layout]) -> dict[str, Any]:
    """Return two streams, and tables that all rise evenly from 1 to 2."""
    tables: dict[str, Any] = {}
    for name, layout in layouts.items():
        corners = np.meshgrid(*(_ENDS.get(axis, (0, 10)) for axis in layout.axes))
        columns = {axis: x.ravel() for axis, x in zip(layout.axes, corners, strict=True)}
        plane = 1 + np.indices(corners[0].shape).mean(axis=0).ravel()
        tables[name] = Table.from_columns(columns | dict.fromkeys(layout.values, plane))
    return {
        "primary": Stream(velocity=360, total_temperature=800, area=0.3),
        "secondary": Stream(velocity=260, total_temperature=330, area=1.2),
        "tables": Tables(**tables),
    }
