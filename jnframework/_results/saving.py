"""A result on disk: JSON that opens again whole, tidy CSV tables, and netCDF."""

import json
import os
import re
from collections.abc import Callable, Iterator, Mapping
from itertools import chain, groupby
from operator import add
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from jnframework import _limits
from jnframework._case.files import with_relative_paths
from jnframework._contract.source import Accuracy
from jnframework._errors import InputError, located
from jnframework._files.outputs import check_output, protected, write_files
from jnframework._files.text import read_bytes
from jnframework._files.writing import csv_cells, plain, to_json, write_table
from jnframework._physics.arrays import Array
from jnframework._physics.bands import Bands
from jnframework._results.labelled import labelled_arrays
from jnframework._results.netcdf import has_netcdf, write_netcdf
from jnframework._results.provenance import MethodUsed
from jnframework._results.record import RESULT_FORMAT, Record
from jnframework._results.sound import ObserverSound, Rating, Sound, SourceSound
from jnframework._results.summary import metric_unit
from jnframework._warnings import Caution

_MAIN_FILE = "result.json"
_FILES = (_MAIN_FILE, "metrics.csv", "histories.csv", "spectra.csv", "result.nc")
_GEOMETRY = ("time", "emission_time", "angle", "azimuth", "distance")
_LARGEST = 8_000_000_000  # bytes


def check_folder(folder: Path) -> None:
    """Refuse, before a run, a folder in which saving it would replace an input."""
    check_output(*(folder / name for name in _FILES))


def save(result: Record, folder: Path) -> list[Path]:
    _limits.refuse_beyond(
        sum(sound.mean_square.size for *_, sound in _sounds(result)),
        _limits.SAVED_LEVELS,
        "band levels to save",
        "Save fewer observers or sources at a time.",
    )
    names = ["observer", "source", "component"]
    # File names are fixed, so no label has any say in where a file goes.
    writers: dict[str, Callable[[Path], object]] = {
        _MAIN_FILE: lambda path: path.write_text(_text(_document(result, folder)), "utf-8"),
        "metrics.csv": lambda path: write_table(
            path, [*names, "metric", "level", "unit", "cut_short"], _metric_rows(result)
        ),
        "histories.csv": lambda path: _write_lines(
            path, [*names, "time [s]", "metric", "level", "unit"], _history_lines(result)
        ),
        "spectra.csv": lambda path: _write_lines(
            path, [*names, "time [s]", "band [Hz]", "spl [dB]"], _spectrum_lines(result)
        ),
    }
    if has_netcdf():
        writers["result.nc"] = lambda path: write_netcdf(labelled_arrays(result), path)
    with protected(*result.inputs):
        return write_files(
            {folder / name: write for name, write in writers.items()},
            stale=[folder / name for name in _FILES],
        )


def load(path: Path) -> dict[str, Any]:
    """Return the fields of the `Record` saved there."""
    file = path / _MAIN_FILE if path.is_dir() else path
    data = read_bytes(file, _LARGEST)
    with located(file=file):
        try:
            saved = json.loads(data)
            if saved["format"] > RESULT_FORMAT:
                raise InputError(
                    f"this result has format {saved['format']}, and this jnframework reads up to "
                    f"{RESULT_FORMAT}. Upgrade jnframework."
                )
            return _fields(saved, file.absolute().parent)
        except InputError:
            raise
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
            raise InputError(
                f"this is not a whole saved result ({type(error).__name__}: {error}). "
                "Open the result.json that `jn run --out` wrote."
            ) from None


def _sounds(result: Record) -> Iterator[tuple[list[str], ObserverSound, Sound]]:
    """Totals have an empty source, and sources an empty component."""
    for observer in result.observers:
        yield [observer.name, "", ""], observer, observer
        for label, source in observer.sources.items():
            yield [observer.name, label, ""], observer, source
            for name, component in source.components.items():
                yield [observer.name, label, name], observer, component


def _metric_rows(result: Record) -> Iterator[list[Any]]:
    for names, _, sound in _sounds(result):
        for metric, level in sound.metrics.items():
            yield [
                *names,
                metric,
                level,
                metric_unit(metric, result),
                " ".join(sound.cut_short.get(metric, ())),
            ]


def _write_lines(path: Path, headings: list[str], blocks: Iterator[str]) -> None:
    """Write a long table from blocks of ready lines, which is far quicker than by the cell."""
    with path.open("w", encoding="utf-8", newline="") as file:
        file.writelines(chain([f"{csv_cells(headings)}\r\n"], blocks))


def _history_lines(result: Record) -> Iterator[str]:
    for names, observer, sound in _sounds(result):
        times = _times(observer)
        for metric, levels in sound.histories.items():
            name, unit = csv_cells([metric]), csv_cells([metric_unit(metric, result)])
            rows = zip(times, _cells(levels), strict=True)
            yield _lines(names, [f"{time},{name},{level},{unit}" for time, level in rows])


def _spectrum_lines(result: Record) -> Iterator[str]:
    for observer, sounds in groupby(_sounds(result), key=lambda entry: entry[1]):
        places = [f"{t},{band:.12g}," for t in _times(observer) for band in result.bands.labels]
        for names, _, sound in sounds:
            yield _lines(names, list(map(add, places, _cells(sound.spl))))


def _lines(names: list[str], rests: list[str]) -> str:
    start = f"{csv_cells(names)},"
    return start + f"\r\n{start}".join(rests) + "\r\n"


def _times(observer: ObserverSound) -> list[str]:
    return [""] if observer.time is None else [f"{time:.12g}" for time in observer.time.tolist()]


def _cells(levels: Array) -> list[str]:
    """Silence is an empty cell."""
    text = ("%.12g " * levels.size) % tuple(levels.round(4).ravel().tolist())
    return text.replace("-inf", "").split(" ")[:-1]


def _text(document: dict[str, Any]) -> str:
    """The observers hold nearly all the numbers, which orjson writes ten times as fast."""
    import orjson

    observers = plain(document.pop("observers"))
    numbers = orjson.dumps(observers, default=float, option=orjson.OPT_NON_STR_KEYS).decode()
    if not numbers.isascii():  # so that it opens in any encoding, as the rest does
        numbers = re.sub(r"[^\0-\x7f]+", lambda found: to_json(found[0])[1:-1], numbers)
    return f'{to_json(document)[:-1]}, "observers": {numbers}}}'


def _document(result: Record, folder: Path) -> dict[str, Any]:
    """What ``--json`` prints, and beside it all that is needed to rebuild the result."""
    document = result.to_dict()
    for saved, observer in zip(document["observers"], result.observers, strict=True):
        saved |= {name: getattr(observer, name) for name in _GEOMETRY}
        saved["histories"] = observer.histories
        for label, source in observer.sources.items():
            saved["sources"][label]["histories"] = source.histories
            for name, part in source.components.items():
                arrays = {"histories": part.histories, "mean_square": part.mean_square}
                saved["sources"][label]["components"][name] |= arrays
    return {
        "format": RESULT_FORMAT,
        "case": with_relative_paths(result.case, folder.absolute(), result.inputs),
        "inputs": {
            with_relative_paths(p, folder.absolute(), [p]): h for p, h in result.inputs.items()
        },
        "versions": result.versions,
        "methods": {key: attrs.asdict(method) for key, method in result.methods.items()},
        **document,
        "track": result.track,
    }


def _fields(saved: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    paths = {path: os.path.normpath(folder / path) for path in saved["inputs"]}

    def with_full_paths(keys: Any) -> Any:
        if isinstance(keys, dict):
            return {key: with_full_paths(value) for key, value in keys.items()}
        if isinstance(keys, list):
            return list(map(with_full_paths, keys))
        return paths.get(keys, keys)

    details = saved.get("warning_details")
    return {
        "bands": Bands.between(saved["bands"][0], saved["bands"][-1]),
        "observers": tuple(map(_observer, saved["observers"])),
        "warnings": tuple(
            map(Caution.from_dict, details) if details else map(Caution.of, saved["warnings"])
        ),
        "case": with_full_paths(saved["case"]),
        "methods": {
            key: MethodUsed(
                **method | {"accuracy": method["accuracy"] and Accuracy(**method["accuracy"])}
            )
            for key, method in saved["methods"].items()
        },
        "versions": saved["versions"],
        "inputs": {paths[path]: digest for path, digest in saved["inputs"].items()},
        "track": {name: _array(values) for name, values in saved["track"].items()},
    }


def _observer(saved: Mapping[str, Any]) -> ObserverSound:
    sources = {}
    for label, source in saved["sources"].items():
        components = {
            name: Sound(mean_square=_array(part["mean_square"]), rating=_rating(part))
            for name, part in source["components"].items()
        }
        sources[label] = SourceSound(
            mean_square=_total(components),
            rating=_rating(source),
            components=components,
            conditions=source.get("conditions", {}),
        )
    geometry: dict[str, Any] = {
        n: None if saved[n] is None else _array(saved[n]) for n in _GEOMETRY
    }
    return ObserverSound(
        name=saved["name"],
        position=tuple(saved["position"]) if "position" in saved else None,
        mean_square=_total(sources),
        rating=_rating(saved),
        sources=sources,
        **geometry,
    )


def _rating(saved: Mapping[str, Any]) -> Rating:
    return Rating(
        metrics=saved["metrics"],
        histories={name: _array(levels) for name, levels in saved["histories"].items()},
        windows={name: tuple(ends) for name, ends in saved.get("windows", {}).items()},
        cut_short={name: tuple(ends) for name, ends in saved.get("cut_short", {}).items()},
    )


def _total(parts: Mapping[str, Sound]) -> Array:
    return np.asarray(sum(part.mean_square for part in parts.values()))


def _array(values: Any) -> Array:
    array = np.array(values, dtype=float)
    return np.where(np.isnan(array), -np.inf, array)  # null is silence
