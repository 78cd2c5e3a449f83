"""A footprint on disk: CSV and netCDF grids, a picture and contours for a map."""

import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import jnframework as jn
from jnframework import Array
from jnframework_studies._footprint.cells import chunks
from jnframework_studies._footprint.contours import summary
from jnframework_studies._footprint.maps import Maps
from jnframework_studies._footprint.plot import save_plot
from jnframework_studies._footprint.section import FootprintSection, Runway

FORMAT = 1
_GEOJSON = "footprint.geojson"
_OUR_GEOJSON = re.compile(rb'\{"type": "FeatureCollection", "features": \[(\]|.*"area_km2": )')


def check_folder(folder: Path, section: FootprintSection) -> None:
    """Refuse now what `save` would refuse after the work."""
    if folder.exists() and not folder.is_dir():
        raise jn.InputError(f"{folder} is a file, but a footprint needs a folder. Name one.")
    jn.check_output(*(folder / name for name in _writers(section)))


def save(footprint: Maps, folder: Path) -> list[Path]:
    check_folder(folder, footprint._section)
    writers = _writers(footprint._section).items()
    return jn.write_files(
        {folder / name: partial(write, footprint) for name, write in writers},
        stale=list(filter(_is_our_geojson, [folder / _GEOJSON])),
    )


def _writers(section: FootprintSection) -> dict[str, Callable[[Maps, Path], None]]:
    writers: dict[str, Callable[[Maps, Path], None]] = {
        "footprint.csv": _write_csv,
        "footprint.nc": _write_netcdf,
        "footprint.png": save_plot,
    }
    return writers | ({_GEOJSON: partial(_write_geojson, section.runway)} if section.runway else {})


def _is_our_geojson(path: Path) -> bool:
    if path.is_file():
        with suppress(OSError), path.open("rb") as file:
            return bool(_OUR_GEOJSON.match(file.read(1000)))
    return False


def grids(footprint: Maps) -> jn.Grids:
    variables: dict[str, Any] = {}
    for metric, level in footprint.levels.items():
        name, flags = re.sub(r"\W", "_", metric), footprint.cut_short[metric].astype(np.int8)
        variables[name] = ("y", "x"), level, {"units": footprint._quantities[metric].unit}
        variables[f"{name}_cut_short"] = ("y", "x"), flags, {"units": "1"}
    return jn.Grids(
        variables=variables,
        coordinates={axis: ((axis,), getattr(footprint, axis), {"units": "m"}) for axis in "xy"},
        attributes={
            "format": FORMAT,
            "title": footprint.case.title.replace("\0", ""),
            "comment": "Levels are re 20 uPa. -inf is silence.",
            "height": footprint._section.height,
            "exact": int(footprint.exact),
            "case": jn.to_json(footprint.case.to_dict()),
            **{key: jn.to_json(v) for key, v in jn.warning_keys(footprint.warnings).items()},
        },
    )


def _write_csv(footprint: Maps, path: Path) -> None:
    quantities = footprint._quantities

    def rows() -> Iterator[tuple[Any, ...]]:
        for row, y in enumerate(footprint.y):
            columns = [footprint.x, np.broadcast_to(y, len(footprint.x))]
            for name, level in footprint.levels.items():
                values = level[row].round(3) if quantities[name].is_level else level[row]
                columns += [values, footprint.cut_short[name][row].astype(int)]
            for part in chunks(len(footprint.x)):
                yield from zip(*(column[part].tolist() for column in columns), strict=True)

    headings = [h for n, q in quantities.items() for h in (f"{n} [{q.unit}]", f"{n}_cut_short")]
    jn.write_table(path, ["x [m]", "y [m]", *headings], rows())


def _write_netcdf(footprint: Maps, path: Path) -> None:
    import h5netcdf

    # In memory first, since HDF5 crashes on a full disk.
    content, buffer = grids(footprint), io.BytesIO()
    with h5netcdf.File(buffer, "w") as file:
        file.dimensions = {"y": len(footprint.y), "x": len(footprint.x)}
        for name, (axes, values, about) in {**content.coordinates, **content.variables}.items():
            file.create_variable(name, axes, data=values).attrs.update(about)
        file.attrs.update(content.attributes)
    path.write_bytes(buffer.getbuffer())


def _write_geojson(runway: Runway, footprint: Maps, path: Path) -> None:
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
            "properties": {
                "metric": name,
                "unit": footprint._quantities[name].unit,
                **summary(contour),
            },
            "geometry": {
                "type": "MultiPolygon",
                "coordinates": [list(map(on_earth, rings)) for rings in contour.polygons],
            },
        }
        for name, contours in footprint.contours.items()
        for contour in contours
        if contour.polygons
    ]
    jn.write_text(path, jn.to_json({"type": "FeatureCollection", "features": features}))
