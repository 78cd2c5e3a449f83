"""How two cases differ: in their levels, their sound, their footprints and their keys."""

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import jnframework as jn
from jnframework_report._parts import Grid, Section
from jnframework_report._pictures import MOST_OBSERVERS, Gallery
from jnframework_report._reading import heading, is_level, main_metric
from jnframework_report._study import Study
from jnframework_report._tables import level_text, signed

_MOST_CHANGES = 60


def differences(first: Study, second: Study, gallery: Gallery) -> Section:
    shared = list(shared_observers(first, second))
    drawn = [(name, results) for group, name, *results in shared if group == shared[0][0]]
    step = -(-len(drawn) // MOST_OBSERVERS) or 1
    return Section(
        "Differences",
        "Levels by source, spectra, and the keys that differ",
        [
            f"Each change is {second.name} less {first.name}."
            if shared
            else "The two have no observer in common, so no levels are compared."
        ],
        list(_grids(first, second)),
        gallery.map_difference(first.footprint, second.footprint),
        rows=gallery.overlays(drawn[::step], (first.name, second.name)),
    )


def shared_observers(
    first: Study, second: Study
) -> Iterator[tuple[str, str, jn.Result, jn.Result]]:
    """Yield the group, name and two results of each observer that both cases have."""
    for group, runs in first.groups.items():
        others = {
            o.name: run.result for run in second.groups.get(group, ()) for o in run.result.observers
        }
        for run in runs:
            yield from (
                (group, o.name, run.result, others[o.name])
                for o in run.result.observers
                if o.name in others
            )


def _grids(first: Study, second: Study) -> Iterator[Grid]:
    names = first.name, second.name
    labels = list(dict.fromkeys([*first.case.sources, *second.case.sources]))
    groups: dict[str, list[list[str]]] = {}
    for group, name, *results in shared_observers(first, second):
        a, b = (result[name] for result in results)
        metric = main_metric(a, results[0])
        values = [level_text(sound, metric, results[0]) for sound in (a, b)]
        compared = [(a, b), *((a.sources.get(label), b.sources.get(label)) for label in labels)]
        row = [name, *values, *(change(pair, names, metric, results[0]) for pair in compared)]
        title = f"{group}: {heading(metric, results[0])}, and the change in each source"
        groups.setdefault(title, []).append(row)
    for caption, rows in groups.items():
        yield Grid(caption, ["Observer", *names, "Change", *labels], rows)

    cases = first.case, second.case
    one, other = (dict(_flat(case.to_dict(), case.files)) for case in cases)
    # An estimate, a deck or a flight that follows from a written key is no change of the user's.
    written = {key for case in cases for key, _ in _flat(case.written, ())}
    changed = [
        [key, one.get(key, "–"), other.get(key, "–")]
        for key in one | other
        if one.get(key) != other.get(key) and any(_overlap(key, own) for own in written)
    ]
    more = f" (the first {_MOST_CHANGES} of {len(changed)})" if len(changed) > _MOST_CHANGES else ""
    shown = [
        [cell if len(cell) <= 80 else f"{cell[:79]}…" for cell in row]
        for row in changed[:_MOST_CHANGES]
    ]
    yield Grid(f"Keys that differ{more}", ["Key", *names], shown or [["none", "", ""]], 3)


def change(
    pair: Sequence[jn.Sound | None], names: Sequence[str], metric: str, result: jn.Result
) -> str:
    a, b = (sound.metrics.get(metric) if sound else None for sound in pair)
    if a is None or b is None:
        return "–" if a is b else f"only in {names[a is None]}"
    return signed(b - a) if is_level(metric, result) else f"{b - a:+.4g}"


def _overlap(key: str, other: str) -> bool:
    """Say whether two dotted keys are the same, or one lies within the other."""
    short, long = sorted((key, other), key=len)
    return long == short or long.startswith((f"{short}.", f"{short}["))


def _flat(keys: Any, files: Sequence[Path], path: str = "") -> Iterator[tuple[str, str]]:
    if isinstance(keys, Mapping):
        for key, value in keys.items():
            yield from _flat(value, files, f"{path}.{key}".lstrip("."))
    elif isinstance(keys, list) and any(isinstance(item, Mapping | str) for item in keys):
        for index, item in enumerate(keys):
            yield from _flat(item, files, f"{path}[{index}]")
    elif isinstance(keys, str) and keys in map(str, files):
        # A table differs by what it holds, not by where it lies.
        yield path, f"{Path(keys).name} ({hashlib.sha256(Path(keys).read_bytes()).hexdigest()[:8]})"
    else:
        yield path, json.dumps(keys, ensure_ascii=False)
