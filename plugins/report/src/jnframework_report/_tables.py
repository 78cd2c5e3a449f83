"""The page's tables, as rows of text."""

import hashlib
import json
import os
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import attrs

import jnframework as jn
from jnframework_report._reading import heading, main_metric, shares
from jnframework_report._study import Flown, Study, what_would_help

_MOST_CHANGES = 60


@attrs.frozen
class Grid:
    caption: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int = 1


def _level(sound: jn.Sound | None, metric: str) -> str:
    if sound is None or metric not in sound.metrics:
        return "–"
    level = sound.metrics[metric]
    return (
        "silent"
        if level is None
        else f"{level:.1f}" + (" (cut short)" if metric in sound.cut_short else "")
    )


def _signed(value: float, digits: int = 1) -> str:
    return f"{round(value, digits) + 0:+.{digits}f}" if round(value, digits) else f"{0:.{digits}f}"


def _interval(spread: Any, observer: str, quantity: str) -> str:
    found = spread and spread.interval(observer, quantity)
    return f"{found.low:.1f} to {found.high:.1f}" if found and found.high > found.low else "unknown"


def margins(study: Study) -> Grid:
    assessment, spread = study.assessment, study.spread
    rows = [
        [
            name,
            p.dominant_source,
            f"{p.epnl:.1f}",
            f"{p.limit:.1f}",
            _signed(p.margin),
            _interval(spread, name, "margin"),
        ]
        for name, p in assessment.points.items()
    ]
    total = _signed(assessment.cumulative_margin), _interval(spread, "cumulative", "margin")
    interval = f"{100 * spread.confidence:g} % interval" if spread else "Interval"
    return Grid(
        "Levels, limits and margins [EPNdB]",
        ["Point", "Loudest", "EPNL", "Limit", "Margin", interval],
        [*rows, ["cumulative", "", "", "", *total]],
        2,
    )


def levels(runs: Sequence[Flown], spread: Any) -> Grid:
    observers = [observer for run in runs for observer in run.result.observers]
    metric, metrics = main_metric(observers[0]), list(observers[0].metrics)
    interval = (
        [f"{heading(metric).split(' [')[0]}, {100 * spread.confidence:g} % interval"]
        if spread
        else []
    )
    return Grid(
        "Totals",
        ["Observer", *map(heading, metrics), *interval],
        [
            [
                o.name,
                *(_level(o, m) for m in metrics),
                *(_interval(spread, o.name, metric) for _ in interval),
            ]
            for o in observers
        ],
    )


def by_source(runs: Sequence[Flown]) -> Iterator[Grid]:
    heard = [(run.case, observer) for run in runs for observer in run.result.observers]
    labels = list(dict.fromkeys(label for _, observer in heard for label in observer.sources))
    metric = main_metric(heard[0][1])
    yield Grid(
        f"Each source's {heading(metric)} and share",
        ["Observer", *labels],
        [
            [
                o.name,
                *(
                    f"{_level(o.sources.get(s), metric)} · {100 * share.get(s, 0):.0f} %"
                    for s in labels
                ),
            ]
            for o, share in ((observer, shares(observer)) for _, observer in heard)
        ],
    )
    rows = []
    for case, observer in heard:
        change = what_would_help(case, observer)
        best = min(change, key=change.__getitem__)
        rows.append(
            [
                observer.name,
                best if change[best] < 0 else "–",
                *(_signed(change.get(s, 0), 2) for s in labels),
            ]
        )
    caption = f"What would help most: the change in {heading(metric)} for 1 dB off each source"
    yield Grid(caption, ["Observer", "Best", *labels], rows, 2)


def accuracies(spread: Any) -> Grid:
    rows = [
        [label, claim.statement if claim else "None; left out."]
        for label, claim in spread.accuracies.items()
    ]
    return Grid("The error allowed for each source", ["Source", "Bounds"], rows, 2)


def variance(study: Study, runs: Sequence[Flown]) -> Grid:
    observers = [observer for run in runs for observer in run.result.observers]
    found = [i for o in observers if (i := study.spread.interval(o.name, main_metric(o)))]
    parts = [[*i.sources.items(), *i.inputs.items()] for i in found]
    return Grid(
        "Share of the variance",
        ["Observer", *(name for name, _ in (parts[0] if parts else []))],
        [
            [i.observer, *(f"{100 * share:.0f} %" for _, share in row)]
            for i, row in zip(found, parts, strict=True)
        ],
    )


def methods(study: Study) -> Grid:
    rows = {
        (key, m.name): [
            key,
            m.name,
            m.status,
            m.reference,
            m.accuracy.statement
            if m.accuracy
            else "None claimed."
            if key.startswith("sources") and ".adjust[" not in key
            else "",
        ]
        for record in _records(study)
        for key, m in record.methods.items()
    }
    return Grid(
        "Methods", ["Key", "Method", "Status", "Reference", "Accuracy"], list(rows.values()), 5
    )


def versions(study: Study) -> Grid:
    used = {
        name: version for record in _records(study) for name, version in record.versions.items()
    }
    tools = {
        "jnframework-report": True,
        "jnframework-certification": study.assessment,
        "jnframework-studies": study.spread or study.footprint,
    }
    used |= {
        p.distribution: p.version for p in jn.installed().plugins() if tools.get(p.distribution)
    }
    hashes = {
        Path(p).name: f"SHA-256 {h[:16]}"
        for record in _records(study)
        for p, h in record.inputs.items()
    }
    return Grid(
        "Versions and input files", ["Name", "Version"], [*sorted(used.items()), *hashes.items()], 2
    )


def _records(study: Study) -> list[jn.Result]:
    if study.runs:
        return [run.result for run in study.runs]
    # A footprint alone keeps no record of its methods, so ask a run of the same flight for it.
    flown = (
        [study.case.updated({"observers.any.position": [0, 1e4, 1.2]})] if study.case.flight else []
    )
    return [jn.run(case) for case in flown]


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


def differences(first: Study, second: Study) -> Iterator[Grid]:
    if first.assessment and second.assessment:
        pairs = {
            name: [s.assessment.points[name].margin for s in (first, second)]
            for name in first.assessment.points
        }
        pairs["cumulative"] = [s.assessment.cumulative_margin for s in (first, second)]
        rows = [[name, _signed(a), _signed(b), _signed(b - a)] for name, (a, b) in pairs.items()]
        yield Grid("Margins [EPNdB]", ["Point", "A", "B", "B − A"], rows)

    labels = list(dict.fromkeys([*first.case.sources, *second.case.sources]))
    groups: dict[str, list[list[str]]] = {}
    for group, name, *results in shared_observers(first, second):
        a, b = (result[name] for result in results)
        metric = main_metric(a)
        changes = [_change(a.sources.get(label), b.sources.get(label), metric) for label in labels]
        row = [name, _level(a, metric), _level(b, metric), _change(a, b, metric), *changes]
        groups.setdefault(f"{group}: {heading(metric)}, and B − A by source", []).append(row)
    for caption, rows in groups.items():
        yield Grid(caption, ["Observer", "A", "B", "B − A", *labels], rows)

    one, other = (dict(_flat(study.case.to_dict())) for study in (first, second))
    changed = [
        [key, one.get(key, "–"), other.get(key, "–")]
        for key in one | other
        if one.get(key) != other.get(key)
    ]
    more = f" (the first {_MOST_CHANGES} of {len(changed)})" if len(changed) > _MOST_CHANGES else ""
    shown = [
        [cell if len(cell) <= 80 else f"{cell[:79]}…" for cell in row]
        for row in changed[:_MOST_CHANGES]
    ]
    yield Grid(f"Keys that differ{more}", ["Key", "A", "B"], shown or [["none", "", ""]], 3)


def _change(before: jn.Sound | None, after: jn.Sound | None, metric: str) -> str:
    a, b = (sound.metrics.get(metric) if sound else None for sound in (before, after))
    if a is None or b is None:
        return "–" if a is b else "only in A" if b is None else "only in B"
    return _signed(b - a)


def _flat(keys: Any, path: str = "") -> Iterator[tuple[str, str]]:
    if isinstance(keys, Mapping):
        for key, value in keys.items():
            yield from _flat(value, f"{path}.{key}".lstrip("."))
    elif isinstance(keys, list) and any(isinstance(item, Mapping | str) for item in keys):
        for index, item in enumerate(keys):
            yield from _flat(item, f"{path}[{index}]")
    elif isinstance(keys, str) and os.path.isabs(keys) and os.path.isfile(keys):
        # A table differs by what it holds, not by where it lies.
        yield path, f"{Path(keys).name} ({hashlib.sha256(Path(keys).read_bytes()).hexdigest()[:8]})"
    else:
        yield path, json.dumps(keys, ensure_ascii=False)
