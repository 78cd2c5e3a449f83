"""The page's tables, as rows of text."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import jnframework as jn
from jnframework_report._parts import Grid
from jnframework_report._reading import (
    heading,
    interval_name,
    is_level,
    main_level,
    main_metric,
    shares,
)
from jnframework_report._study import Flown, Study, what_would_help


def level_text(sound: jn.Sound | None, metric: str, result: jn.Result) -> str:
    if sound is None or metric not in sound.metrics:
        return "–"
    if (value := sound.metrics[metric]) is None:
        return "silent"
    return f"{value:{_form(metric, result)}}" + " (cut short)" * (metric in sound.cut_short)


def _form(metric: str, result: jn.Result) -> str:
    return ".1f" if is_level(metric, result) else ".4g"


def signed(value: float, digits: int = 1) -> str:
    return f"{round(value, digits) + 0:+.{digits}f}" if round(value, digits) else f"{0:.{digits}f}"


def span(ends: tuple[float, float] | None, form: str = ".1f") -> str:
    return f"{ends[0]:{form}} to {ends[1]:{form}}" if ends and ends[1] > ends[0] else "unknown"


def levels(runs: Sequence[Flown], spread: Any) -> Grid:
    heard = [(run.result, observer) for run in runs for observer in run.result.observers]
    first, metrics = runs[0].result, list(heard[0][1].metrics)
    metric = main_metric(heard[0][1], first)
    headings = ["Observer", *(heading(name, first) for name in metrics)]
    rows = [[o.name, *(level_text(o, name, result) for name in metrics)] for result, o in heard]
    if spread:
        headings.append(f"{heading(metric, first).split(' [')[0]}, {interval_name(spread)}")
        for row, (_, observer) in zip(rows, heard, strict=True):
            found = spread.interval(observer.name, metric)
            row.append(span(found and (found.low, found.high), _form(metric, first)))
    return Grid("Totals", headings, rows)


def by_source(runs: Sequence[Flown]) -> Iterator[Grid]:
    """Yield each source's value and, if that is a level, its share and what 1 dB off it gives."""
    heard = [(run.case, observer) for run in runs for observer in run.result.observers]
    labels = list(dict.fromkeys(label for _, observer in heard for label in observer.sources))
    first = runs[0].result
    metric, weighed = main_metric(heard[0][1], first), bool(main_level(heard[0][1], first))
    title = heading(metric, first)
    rows = [
        [o.name, *(level_text(o.sources.get(label), metric, first) for label in labels)]
        for _, o in heard
    ]
    yield Grid(f"Each source's {title}", ["Observer", *labels], rows)
    if not weighed or len(labels) == 1:
        return
    parts = [(o.name, shares(o, metric)) for _, o in heard]
    rows = [[name, *(f"{100 * part.get(s, 0):.0f}" for s in labels)] for name, part in parts]
    yield Grid("Each source's share [%]", ["Observer", *labels], rows)
    rows = []
    for case, observer in heard:
        change = what_would_help(case, observer)
        best = min(change, key=change.__getitem__)
        rows.append(
            [
                observer.name,
                best if change[best] < 0 else "–",
                *(signed(change.get(s, 0), 2) for s in labels),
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
