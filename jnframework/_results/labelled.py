"""A result as labelled arrays."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

import attrs
import numpy as np

from jnframework._files.writing import to_json
from jnframework._results.record import RESULT_FORMAT, Record
from jnframework._results.sound import ObserverSound, Sound
from jnframework._results.summary import metric_unit
from jnframework._results.tabular import Grids
from jnframework._warnings import warning_keys


def labelled_arrays(result: Record) -> Grids:
    observers, first = result.observers, result.observers[0]
    parts = [(label, name) for label, source in first.sources.items() for name in source.components]
    coordinates: dict[str, Any] = {
        "observer": [observer.name for observer in observers],
        "source": list(first.sources),
        "component": [f"{label}.{name}" for label, name in parts],
        "source_of_component": ("component", [label for label, _ in parts]),
        "band": ("band", result.bands.labels, {"units": "Hz"}),
    }
    records = [observer.time for observer in observers if observer.time is not None]
    clock = ["time"] if records else []
    times = np.unique(np.concatenate(records)) if records else None
    if clock:
        coordinates["time"] = ("time", times, {"units": "s", "long_name": "reception time"})
        for axis, values in zip("xyz", np.array([o.position for o in observers]).T, strict=True):
            coordinates[axis] = ("observer", values, {"units": "m"})

    def on_common_time(observer: ObserverSound, values: Any) -> Any:
        if times is None or observer.time is None:
            return values
        filled = np.full((len(times), *np.shape(values)[1:]), np.nan)
        filled[np.searchsorted(times, observer.time)] = values
        return filled

    variables: dict[str, Any] = {}
    geometry = {"angle": "degree", "azimuth": "degree", "distance": "m"}
    for name, unit in (geometry | ({"emission_time": "s"} if clock else {})).items():
        values = [on_common_time(o, getattr(o, name)) for o in observers]
        variables[name] = (["observer", *clock], np.array(values), {"units": unit})

    groups: dict[str, Callable[[ObserverSound], list[Sound]]] = {
        "": lambda observer: [observer],
        "source": lambda observer: list(observer.sources.values()),
        "component": lambda observer: [observer.sources[s].components[c] for s, c in parts],
    }

    def add(name: str, dimensions: list[str], unit: str, read: Callable[[Sound], Any]) -> None:
        for group, members in groups.items():
            values = np.array(
                [
                    [on_common_time(o, read(s)) if dimensions else read(s) for s in members(o)]
                    for o in observers
                ]
            )
            variables[re.sub(r"\W", "_", f"{group}_{name}".lstrip("_"))] = (
                ["observer", *([group] if group else []), *dimensions],
                values if group else values[:, 0],
                {"units": unit},
            )

    add("spl", [*clock, "band"], "dB", lambda sound: sound.spl)
    for metric in first.histories:
        add(f"{metric}_history", clock, metric_unit(metric, result), partial(_history, metric))
    for metric in first.metrics:
        add(metric, [], metric_unit(metric, result), partial(_level, metric))
    if clock:
        add("cut_short", [], "1", lambda sound: bool(sound.cut_short))

    record = {
        "case": result.case,
        "inputs": result.inputs,
        "versions": result.versions,
        "methods": {key: attrs.asdict(method) for key, method in result.methods.items()},
        **warning_keys(result.warnings),
    }
    about = {
        "title": result.case["title"],
        "format": RESULT_FORMAT,
        "comment": "Levels are re 20 uPa. -inf is silence; missing values are off the record.",
    }
    return Grids(
        variables=variables,
        coordinates=coordinates,
        attributes=about | {k: to_json(v) for k, v in record.items()},
    )


def _history(metric: str, sound: Sound) -> Any:
    return sound.histories[metric]


def _level(metric: str, sound: Sound) -> float:
    return -np.inf if (level := sound.metrics[metric]) is None else level
