"""A result's metrics as rows, shared by the terminal and the notebook."""

from collections.abc import Iterable, Mapping

from jnframework._case.case import Case
from jnframework._results.record import Record, find_metric
from jnframework._results.sound import Rating, Sound
from jnframework._results.tabular import Overview

CUT_SHORT_NOTE = "* cut short: the record ends less than 10 dB below the peak"


def metric_unit(name: str, result: Record) -> str:
    return metric.unit if (metric := result.metric(name)) else "dB"


def metric_heading(name: str, within: Record | Case | None = None) -> str:
    """Return a metric's label and unit, such as ``EPNL [EPNdB]``.

    ``within`` is the result or the case in which the name may be an alias.
    """
    metric = find_metric(name, {})
    if isinstance(within, Case) and name in within.metrics.options:
        own = type(within.metrics.options[name])
    else:
        own = within.metric(name) if isinstance(within, Record) else metric
    if own is None:
        return name
    # Two aliases of one method must not share a heading.
    return f"{(metric and own.label) or name} [{own.unit}]"


def level_cells(rating: Rating) -> list[str]:
    return [
        "silent " if level is None else f"{level:.1f}{'*' if name in rating.cut_short else ' '}"
        for name, level in rating.metrics.items()
    ]


def summarise(result: Record, *, components: bool = False) -> Overview:
    """An observer's name stands only on its first row."""
    rows = []
    for observer in result.observers:
        sounds: list[tuple[str, Sound]] = []
        for label, source in observer.sources.items():
            sounds.append((label, source))
            if components and len(source.components) > 1:
                sounds += [(f"  {name}", part) for name, part in source.components.items()]
        if len(observer.sources) > 1:
            sounds.append(("total", observer))
        rows += [
            ["" if index else observer.name, label, *level_cells(sound.rating)]
            for index, (label, sound) in enumerate(sounds)
        ]
    names = result.observers[0].metrics
    return Overview(
        title=result.case["title"],
        headings=["Observer", "Source", *(metric_heading(name, result) for name in names)],
        rows=rows,
        text_columns=2,
        notes=footnotes(result.case["metrics"], names, rows),
    )


def footnotes(
    metrics: Mapping[str, object], names: Iterable[str], rows: list[list[str]]
) -> list[str]:
    """Return what a reader of these rows must know: the options that move them, and any flag."""
    notes = []
    if any("pnlt" in name or "epnl" in name for name in names):
        notes.append(f"Tones are counted from {metrics['lowest_tone_band']:g} Hz.")
    if metrics["slow"]:
        notes.append("SLOW time weighting is applied.")
    if metrics["smooth"]:
        notes.append("Smooth metrics for optimisers, not the regulation's.")
    if any(cell.endswith("*") for row in rows for cell in row[1:] if cell[:1] in "-0123456789"):
        notes.append(CUT_SHORT_NOTE)
    return notes
