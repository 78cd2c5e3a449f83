"""A result's metrics as rows, shared by the terminal and the notebook."""

import html
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from jnframework._plugins.registry import installed
from jnframework._results.sound import Rating, Sound

if TYPE_CHECKING:
    from jnframework._results.result import Result

CUT_SHORT_NOTE = "* cut short: the record ends less than 10 dB below the peak"


def metric_unit(name: str) -> str:
    return installed().find("metrics", name).unit if name in installed().names("metrics") else "dB"


def metric_heading(name: str) -> str:
    """Return a metric's label and unit, such as ``EPNL [EPNdB]``."""
    if name not in installed().names("metrics"):
        return name
    metric = installed().find("metrics", name)
    return f"{metric.label or name} [{metric.unit}]"


def level_cells(rating: Rating) -> list[str]:
    return [
        "silent " if level is None else f"{level:.1f}{'*' if name in rating.cut_short else ' '}"
        for name, level in rating.metrics.items()
    ]


def summary_rows(
    result: "Result", *, components: bool = False
) -> tuple[list[str], list[list[str]]]:
    """Return headings and rows; an observer's name stands only on its first row."""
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
    return ["Observer", "Source", *map(metric_heading, result.observers[0].metrics)], rows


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


def _notes(result: "Result", rows: list[list[str]]) -> list[str]:
    warnings = [f"warning: {warning}" for warning in result.warnings]
    return footnotes(result.case["metrics"], result.observers[0].metrics, rows) + warnings


def summary_text(result: "Result") -> str:
    headings, rows = summary_rows(result)
    widths = [max(map(len, column)) for column in zip(headings, *rows, strict=True)]
    lines = [
        "  ".join(
            cell.ljust(width) if index < 2 else cell.rjust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        for row in (headings, *rows)
    ]
    return "\n".join([*lines, *_notes(result, rows)])


def summary_html(result: "Result") -> str:
    headings, rows = summary_rows(result)

    def line(tag: str, cells: list[str]) -> str:
        return f"<tr>{''.join(f'<{tag}>{html.escape(cell)}</{tag}>' for cell in cells)}</tr>"

    return (
        # The class keeps MathJax from reading a label's dollar signs.
        '<div class="tex2jax_ignore mathjax_ignore"><table>'
        f"<caption>{html.escape(result.case['title'])}</caption>"
        f"<thead>{line('th', headings)}</thead>"
        f"<tbody>{''.join(line('td', row) for row in rows)}</tbody>"
        f"</table>{''.join(f'<p>{html.escape(note)}</p>' for note in _notes(result, rows))}</div>"
    )
