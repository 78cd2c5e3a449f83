"""Plots that sum up a case: shares and margins."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

import jnframework as jn
from jnframework_report._reading import (
    Plotted,
    certified_margins,
    heading,
    heard_in,
    interval_name,
    is_assessment,
    margin_interval,
    required_level,
    shares,
)
from jnframework_report._style import (
    TOTAL,
    Colours,
    legend_below,
    plain,
    prepared,
    source_colours,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_BARS = 20
_BARS = "#c5ced8", "#8795a3"
_NEEDED = jn.PALETTE[5]


def plot_shares(
    result: "Plotted | Iterable[jn.ObserverSound]",
    axes: "Axes | None" = None,
    *,
    ax: "Axes | None" = None,
    colours: Colours | None = None,
    within: jn.Result | None = None,
) -> "Axes":
    """Plot each source's share at each observer, from its own value of the main level.

    With loose observers, ``within`` is a result that says what their metrics' aliases mean.
    """
    if isinstance(result, Iterable) and not isinstance(result, jn.Tabular | str):
        observers = list(result)
    else:
        heard = heard_in(result)  # type: ignore[arg-type]
        within, observers = heard[0][0], [observer for _, observer in heard]
    observers = observers[:: -(-len(observers) // _MOST_BARS)]
    level = required_level(observers[0], within)
    metric = heading(level, within).split(" [")[0]
    axes = prepared(
        axes, ax, "Who makes the noise", f"Share of the sources' {metric} energy [%]", ""
    )
    by_observer = [shares(observer, level) for observer in observers]
    labels = list(dict.fromkeys(label for each in by_observer for label in each))
    colours, left = colours or source_colours(labels), np.zeros(len(observers))
    for label in labels:
        widths = 100 * np.array([each.get(label, 0) for each in by_observer])
        axes.barh(
            range(len(observers)),
            widths,
            0.65,
            left,
            color=colours[label],
            edgecolor="white",
            label=plain(label),
        )
        left += widths
    axes.set_yticks(range(len(observers)), [plain(observer.name) for observer in observers])
    axes.set(xlim=(0, 100), ylim=(len(observers) - 0.4, -0.6))
    axes.grid(False)
    legend_below(axes)
    return axes


def plot_margins(
    assessment: Any, axes: "Axes | None" = None, *, ax: "Axes | None" = None, spread: Any = None
) -> "Axes":
    """Plot the margins from ``certify`` against those that its chapter needs.

    The intervals are its own, or with ``spread`` those from ``uncertainty``.
    """
    if not is_assessment(assessment):
        raise jn.InputError(f"a {type(assessment).__name__} has no margins. Pass certify(case).")
    return draw_margins({"predicted": (assessment, spread)}, axes, ax)


def draw_margins(
    cases: Mapping[str, tuple[Any, Any]], axes: "Axes | None", ax: "Axes | None" = None
) -> "Axes":
    """Draw a bar a margin for one or two assessments of one chapter, each with any spread."""
    first = next(iter(cases.values()))[0]
    title = f"Margins to the limits of Chapter {first.chapter}"
    axes = prepared(axes, ax, title, "Limit minus level [EPNdB]; more is quieter", "")
    names, thickness = [*first.points, "cumulative"], 0.62 / len(cases)
    key: dict[str, Any] = {}
    for index, (label, (assessment, spread)) in enumerate(cases.items()):
        places = np.arange(len(names)) + thickness * (index - (len(cases) - 1) / 2)
        rows, points = dict(zip(names, places, strict=True)), assessment.points.items()
        margins = [*(point.margin for _, point in points), assessment.cumulative_margin]
        axes.barh(places, margins, thickness, color=_BARS[index], label=plain(label))
        for name, row in rows.items():
            if ends := margin_interval(assessment, spread, name):
                (key[interval_name(spread)],) = axes.plot(ends, [row, row], "|-", color=TOTAL)
        for name, known in certified_margins(assessment).items():
            (key["certified"],) = axes.plot(known, rows[name], "D", color=jn.PALETTE[0], ms=5)
    each, in_all = first.chapters[first.chapter].needed
    needed, middle = [*[each] * len(first.points), in_all], np.arange(len(names))
    key["needed"] = axes.vlines(needed, middle - 0.45, middle + 0.45, _NEEDED, linewidth=2)
    axes.annotate(
        f"{in_all:g} needed",
        (in_all, middle[-1] + 0.5),
        color=_NEEDED,
        ha="center" if in_all else "left",
        va="top",
        fontsize=9,
    )
    for label, artist in key.items():
        artist.set_label(label)
    axes.axvline(0, color=TOTAL, linewidth=0.8)
    axes.set_yticks(middle, names)
    axes.set_ylim(len(names) - 0.05, -0.6)
    axes.margins(x=0.12)
    axes.grid(False, axis="y")
    legend_below(axes)
    return axes
