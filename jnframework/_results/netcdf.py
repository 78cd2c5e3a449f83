"""Labelled arrays as a netCDF file, as xarray would write them but without its slow import."""

import io
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from jnframework._results.tabular import Grids


def has_netcdf() -> bool:
    return all(map(find_spec, ("h5netcdf", "h5py")))


def write_netcdf(grids: Grids, path: Path) -> None:
    import h5netcdf
    import h5py

    arrays = {n: _spelt_out(n, a) for n, a in {**grids.coordinates, **grids.variables}.items()}
    sizes = {
        d: n for on, values, _ in arrays.values() for d, n in zip(on, values.shape, strict=True)
    }
    labels = [name for name in grids.coordinates if name not in sizes]
    # HDF5 crashes when a disk fills, so it is given memory to write in.
    with h5netcdf.File(memory := io.BytesIO(), "w") as file:
        file.attrs.update(grids.attributes)
        file.dimensions = sizes
        for name, (on, values, about) in arrays.items():
            if values.dtype == bool:
                values, about = values.astype("i1"), about | {"dtype": "bool"}
            elif values.dtype.kind == "U":
                values = values.astype(h5py.string_dtype())
            own = [label for label in labels if set(arrays[label][0]) <= set(on)]
            if own and name in grids.variables:
                about = about | {"coordinates": " ".join(own)}
            missing = np.nan if values.dtype.kind == "f" else None
            file.create_variable(name, on, data=values, fillvalue=missing).attrs.update(about)
    path.write_bytes(memory.getbuffer())


def _spelt_out(name: str, array: Any) -> tuple[tuple[str, ...], Any, dict[str, Any]]:
    on, values, *about = array if isinstance(array, tuple) else (name, array)
    return (on,) if isinstance(on, str) else tuple(on), np.asarray(values), dict(*about)
