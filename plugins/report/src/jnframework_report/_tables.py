"""The page's tables, as rows of text."""

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import attrs

import jnframework as jn
from jnframework_report._reading import (
    heading,
    interval_name,
    is_level,
    main_level,
    main_metric,
    margin_interval,
    shares,
)
from jnframework_report._study import Flown, Study, what_would_help

_MOST_CHANGES = 60


@attrs.frozen
class Grid:
    caption: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int = 1


def _level(sound: jn.Sound | None, metric: str, result: jn.Result) -> str:
    if sound is None or metric not in sound.metrics:
        return "–"
    if (value := sound.metrics[metric]) is None:
        return "silent"
    return f"{value:{_form(metric, result)}}" + " (cut short)" * (metric in sound.cut_short)


def _form(metric: str, result: jn.Result) -> str:
    return ".1f" if is_level(metric, result) else ".4g"


def _signed(value: float, digits: int = 1) -> str:
    return f"{round(value, digits) + 0:+.{digits}f}" if round(value, digits) else f"{0:.{digits}f}"


def _span(ends: tuple[float, float] | None, form: str = ".1f") -> str:
    return f"{ends[0]:{form}} to {ends[1]:{form}}" if ends and ends[1] > ends[0] else "unknown"


def margins(study: Study) -> Grid:
    assessment, spread = study.assessment, study.spread
    points, names = assessment.points.values(), [*assessment.points, "cumulative"]
    columns = {
        "Point": names,
        "Loudest": [p.dominant_source for p in points],
        "EPNL": [f"{p.epnl:.1f}" for p in points],
        "EPNL, 90 % interval": [_span(p.interval) if p.interval else "" for p in points],
        "Certified": ["" if p.certified is None else f"{p.certified:.1f}" for p in points],
        "Limit": [f"{p.limit:.1f}" for p in points],
        "Margin": [*(_signed(p.margin) for p in points), _signed(assessment.cumulative_margin)],
        f"Margin, {interval_name(spread)}": [
            _span(margin_interval(assessment, spread, name)) for name in names
        ],
    }
    shown = {name: [*cells, ""][: len(names)] for name, cells in columns.items() if any(cells)}
    rows = list(zip(*shown.values(), strict=True))
    return Grid("Levels, limits and margins [EPNdB]", list(shown), rows, 2)


def levels(runs: Sequence[Flown], spread: Any) -> Grid:
    heard = [(run.result, observer) for run in runs for observer in run.result.observers]
    first, metrics = runs[0].result, list(heard[0][1].metrics)
    metric = main_metric(heard[0][1], first)
    headings = ["Observer", *(heading(name, first) for name in metrics)]
    rows = [[o.name, *(_level(o, name, result) for name in metrics)] for result, o in heard]
    if spread:
        headings.append(f"{heading(metric, first).split(' [')[0]}, {interval_name(spread)}")
        for row, (_, observer) in zip(rows, heard, strict=True):
            found = spread.interval(observer.name, metric)
            row.append(_span(found and (found.low, found.high), _form(metric, first)))
    return Grid("Totals", headings, rows)


def by_source(runs: Sequence[Flown]) -> Iterator[Grid]:
    """Yield each source's value and, if that is a level, its share and what 1 dB off it gives."""
    heard = [(run.case, observer) for run in runs for observer in run.result.observers]
    labels = list(dict.fromkeys(label for _, observer in heard for label in observer.sources))
    first = runs[0].result
    metric, weighed = main_metric(heard[0][1], first), bool(main_level(heard[0][1], first))
    title, rows = heading(metric, first), []
    for _, observer in heard:
        cells = {label: _level(observer.sources.get(label), metric, first) for label in labels}
        for label, share in shares(observer, metric).items() if weighed else ():
            cells[label] += f" ({100 * share:.0f} %)"
        rows.append([observer.name, *cells.values()])
    yield Grid(f"Each source's {title}{' and share' * weighed}", ["Observer", *labels], rows)
    if not weighed:
        return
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
    caption = f"What would help most: the change in {title} for 1 dB off each source"
    yield Grid(caption, ["Observer", "Best", *labels], rows, 2)


def accuracies(spread: Any) -> Grid:
    rows = [
        [label, claim.statement if claim else "None; left out."]
        for label, claim in spread.accuracies.items()
    ]
    of = "point" if spread.from_fleet else "source"
    return Grid(f"The error allowed for each {of}", [of.capitalize(), "Bounds"], rows, 2)


def variance(study: Study, runs: Sequence[Flown]) -> Iterator[Grid]:
    observers = [observer for run in runs for observer in run.result.observers]
    metric = main_metric(observers[0], runs[0].result)
    found = [i for o in observers if (i := study.spread.interval(o.name, metric))]
    parts = [[*i.sources.items(), *i.inputs.items()] for i in found]
    if study.spread.from_fleet and not any(i.inputs for i in found):
        return  # each point's own error is the whole of it
    yield Grid(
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
        metric = main_metric(a, results[0])
        values = [_level(sound, metric, results[0]) for sound in (a, b)]
        compared = [(a, b), *((a.sources.get(label), b.sources.get(label)) for label in labels)]
        row = [name, *values, *(_change(*pair, metric, results[0]) for pair in compared)]
        title = f"{group}: {heading(metric, results[0])}, and B − A by source"
        groups.setdefault(title, []).append(row)
    for caption, rows in groups.items():
        yield Grid(caption, ["Observer", "A", "B", "B − A", *labels], rows)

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
    yield Grid(f"Keys that differ{more}", ["Key", "A", "B"], shown or [["none", "", ""]], 3)


def _change(before: jn.Sound | None, after: jn.Sound | None, metric: str, result: jn.Result) -> str:
    a, b = (sound.metrics.get(metric) if sound else None for sound in (before, after))
    if a is None or b is None:
        return "–" if a is b else "only in A" if b is None else "only in B"
    return _signed(b - a) if is_level(metric, result) else f"{b - a:+.4g}"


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
