"""Plots that sum up a case: shares, the flight path and margins."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

import jnframework as jn
from jnframework_report._reading import (
    heading,
    in_flight,
    interval_name,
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

_MOST_NAMED = 6
_MOST_BARS = 20
_CUTBACK = 0.03  # fall in thrust setting, as a share of the highest, that counts as one


def plot_shares(
    result: jn.Result | Iterable[jn.ObserverSound],
    axes: "Axes | None" = None,
    *,
    colours: Colours | None = None,
    within: jn.Result | None = None,
) -> "Axes":
    """Plot each source's share at each observer, from its own value of the main level.

    With loose observers, ``within`` is a result that says what their metrics' aliases mean.
    """
    within = result if isinstance(result, jn.Result) else within
    observers = list(result.observers if isinstance(result, jn.Result) else result)
    observers = observers[:: -(-len(observers) // _MOST_BARS)]
    level = required_level(observers[0], within)
    metric = heading(level, within).split(" [")[0]
    axes = prepared(axes, "Who makes the noise", f"Share of the sources' {metric} energy [%]", "")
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


def plot_flight_path(
    result: jn.Result | Mapping[str, jn.Result], axes: "Axes | None" = None
) -> "Axes":
    """Plot height against x, with any cutback and the microphones. Give several flights by name."""
    flights = {"flight": result} if isinstance(result, jn.Result) else result
    axes = prepared(axes, "Flight path and microphones", "x along the runway [km]", "Height [m]")
    for index, (name, flown) in enumerate(flights.items()):
        in_flight(flown, None)
        x, z = flown.track["x"] / 1000, flown.track["z"]
        axes.plot(
            x, z, color="#333333", linestyle=("-", "--", ":", "-.")[index % 4], label=plain(name)
        )
        if (row := _cutback(flown.track)) is not None:
            axes.plot(x[row], z[row], "o", color="#333333", markerfacecolor="white")
            low = z[row] < z.max() / 4  # where the microphones' names are
            axes.annotate(
                f"cutback, {z[row]:.0f} m",
                (x[row], z[row]),
                (0, 70) if low else (8, -10),
                textcoords="offset points",
                arrowprops={"arrowstyle": "-", "color": "#999999"} if low else None,
                fontsize=9,
            )
    microphones = [o for flown in flights.values() for o in flown.observers if o.position]
    for microphone in microphones:
        along, side, height = microphone.position or (0, 0, 0)
        axes.plot(along / 1000, height, "^", color=TOTAL, clip_on=False, zorder=3)
        if len(microphones) <= _MOST_NAMED:
            text = plain(microphone.name) + (f"\ny = {side:.0f} m" if side else "")
            axes.annotate(
                text,
                (along / 1000, height),
                (0, 8),
                textcoords="offset points",
                ha="center",
                bbox={"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 1},
                fontsize=8,
            )
    axes.set_ylim(bottom=0)
    legend_below(axes)
    return axes


def plot_margins(assessment: Any, axes: "Axes | None" = None, *, spread: Any = None) -> "Axes":
    """Plot the margins from ``certify``, with their intervals or those from ``uncertainty``."""
    title = f"Margins to the limits of Chapter {assessment.chapter}"
    axes = prepared(axes, title, "Limit minus level [EPNdB]; above 0 is quieter", "")
    margins = {name: point.margin for name, point in assessment.points.items()}
    margins["cumulative"] = assessment.cumulative_margin
    axes.barh(list(margins), list(margins.values()), 0.55, color="#b9c4cf", label="predicted")
    found = {name: margin_interval(assessment, spread, name) for name in margins}
    if intervals := {name: ends for name, ends in found.items() if ends}:
        lows, highs = zip(*intervals.values(), strict=True)
        axes.hlines(list(intervals), lows, highs, color=TOTAL, label=interval_name(spread))
    points = assessment.points.items()
    if known := {name: p.limit - p.certified for name, p in points if p.certified is not None}:
        axes.plot(list(known.values()), list(known), "D", color=jn.PALETTE[5], label="certified")
    axes.axvline(0, color=TOTAL, linewidth=0.8)
    axes.invert_yaxis()
    axes.grid(False, axis="y")
    legend_below(axes)
    return axes


def _cutback(track: Mapping[str, jn.Array]) -> int | None:
    """Return the row at which thrust begins a lasting fall, in a climb."""
    if "thrust" not in track:
        return None
    thrust, highest = track["thrust"], np.maximum.accumulate(track["thrust"])
    fallen = np.flatnonzero(highest - thrust > _CUTBACK * np.abs(highest))
    if not fallen.size or track["z"][-1] <= track["z"][fallen[0]]:
        return None
    return int(np.flatnonzero(thrust[: fallen[0]] == highest[: fallen[0]])[-1])
