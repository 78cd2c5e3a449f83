"""A footprint on disk: CSV and netCDF grids, a picture and contours for a map."""

import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from jnframework import Array, atomic_write, to_json, write_table, write_text
from jnframework_studies._footprint.plot import save_plot
from jnframework_studies._footprint.result import Footprint, heading, summary
from jnframework_studies._footprint.section import Runway

FORMAT = 1


def save(footprint: Footprint, folder: Path) -> list[Path]:
    writers: dict[str, Callable[[Footprint, Path], None]] = {
        "footprint.csv": _write_csv,
        "footprint.nc": _write_netcdf,
        "footprint.png": save_plot,
    }
    if runway := footprint._section.runway:
        writers["footprint.geojson"] = partial(_write_geojson, runway)
    # Every file is written before any takes its place, so a failure leaves the old set whole.
    with ExitStack() as stack:
        for name, write in writers.items():
            write(footprint, stack.enter_context(atomic_write(folder / name)))
    return [folder / name for name in writers]


def _unit(metric: str) -> str:
    found = re.search(r"\[(.*)\]$", heading(metric))
    return found[1] if found else "dB"


def _write_csv(footprint: Footprint, path: Path) -> None:
    def rows() -> Iterator[tuple[Any, ...]]:
        for row, y in enumerate(footprint.y):
            columns = [footprint.x, np.full(len(footprint.x), y)]
            for name, level in footprint.levels.items():
                columns += [level[row].round(3), footprint.cut_short[name][row].astype(int)]
            yield from zip(*(column.tolist() for column in columns), strict=True)

    headings = [h for n in footprint.levels for h in (f"{n} [{_unit(n)}]", f"{n}_cut_short")]
    write_table(path, ["x [m]", "y [m]", *headings], rows())


def _write_netcdf(footprint: Footprint, path: Path) -> None:
    import h5netcdf

    with h5netcdf.File(path, "w") as file:
        file.dimensions = {"y": len(footprint.y), "x": len(footprint.x)}
        for axis, values in (("x", footprint.x), ("y", footprint.y)):
            file.create_variable(axis, (axis,), data=values).attrs["units"] = "m"
        for metric, level in footprint.levels.items():
            name, flags = re.sub(r"\W", "_", metric), footprint.cut_short[metric].astype(np.int8)
            file.create_variable(name, ("y", "x"), data=level).attrs["units"] = _unit(metric)
            file.create_variable(f"{name}_cut_short", ("y", "x"), data=flags).attrs["units"] = "1"
        file.attrs.update(
            format=FORMAT,
            title=footprint.case.title.replace("\0", ""),
            comment="Levels are re 20 uPa. -inf is silence.",
            height=footprint._section.height,
            exact=int(footprint.exact),
            case=to_json(footprint.case.to_dict()),
            warnings=to_json(footprint.warnings),
        )


def _write_geojson(runway: Runway, footprint: Footprint, path: Path) -> None:
    from pyproj import Geod

    earth = Geod(ellps="WGS84")

    def on_earth(ring: Array) -> Array:
        x, y = ring.T
        origin = np.full(len(x), runway.longitude), np.full(len(x), runway.latitude)
        bearing = runway.heading - np.degrees(np.arctan2(y, x))  # y is to the left
        east, north, _ = earth.fwd(*origin, bearing, np.hypot(x, y))
        # A ring that crosses 180 degrees runs on past it, and not back round the world.
        east = runway.longitude + (east - runway.longitude + 180) % 360 - 180
        return np.stack([east, north], axis=1).round(7)

    features = [
        {
            "type": "Feature",
            "properties": {"metric": name, "unit": _unit(name), **summary(contour)},
            "geometry": {
                "type": "MultiPolygon",
                "coordinates": [list(map(on_earth, rings)) for rings in contour.polygons],
            },
        }
        for name, contours in footprint.contours.items()
        for contour in contours
        if contour.polygons
    ]
    write_text(path, to_json({"type": "FeatureCollection", "features": features}))
