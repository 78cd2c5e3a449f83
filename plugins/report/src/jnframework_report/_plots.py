"""Plots of levels. Each draws on the axes it is given, or on a new figure, and returns them."""

import os
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

import jnframework as jn
from jnframework_report._reading import (
    Plotted,
    chosen,
    heading,
    heard_in,
    history_metric,
    is_level,
    peak_record,
    times_of,
)
from jnframework_report._style import (
    PAIR,
    PANEL,
    TOTAL,
    Colours,
    frequency_axis,
    legend_below,
    line_style,
    plain,
    prepared,
    source_colours,
    unshown_figure,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_RANGE = 45  # dB shown below the peak
_SILENCE = -999  # dB; off any scale, where minus infinity would leave a hole
_MOST_PANELS = 6


def plot_history(
    result: Plotted,
    axes: "Axes | None" = None,
    *,
    ax: "Axes | None" = None,
    observer: str | None = None,
    colours: Colours | None = None,
) -> "Axes":
    """Plot PNLT against time by source, with the 10 dB-down window; by default, where loudest."""
    result, heard = chosen(result, observer)
    time = times_of(heard)
    metric = history_metric(heard)
    axes = prepared(
        axes, ax, f"{plain(heard.name)}: history", "Reception time [s]", heading(metric)
    )
    _by_source(axes, time, heard, lambda sound: sound.histories[metric], colours)
    windows = (window for name, window in heard.windows.items() if is_level(name, result))
    if window := heard.windows.get("epnl") or next(windows, None):
        label = "10 dB down" + (" (cut short)" if heard.cut_short else "")
        axes.axvspan(*window, color="#000000", alpha=0.07, linewidth=0, label=label)
        axes.set_xlim(_about(window, time))
    legend_below(axes)
    return axes


def plot_spectrum(
    result: Plotted,
    axes: "Axes | None" = None,
    *,
    ax: "Axes | None" = None,
    observer: str | None = None,
    colours: Colours | None = None,
) -> "Axes":
    """Plot band levels by source: in flight, at the peak of the history."""
    result, heard = chosen(result, observer)
    record = peak_record(heard)
    when = "" if heard.time is None else f" at the peak, {heard.time[record]:g} s"
    axes = prepared(
        axes, ax, f"{plain(heard.name)}: spectrum{when}", "One-third-octave band [Hz]", "SPL [dB]"
    )
    axes.set_xscale("log")
    _by_source(axes, result.bands.centres, heard, lambda sound: sound.spl[record], colours)
    frequency_axis(axes.xaxis)
    legend_below(axes)
    return axes


def plot_spectrogram(
    result: Plotted,
    axes: "Axes | None" = None,
    *,
    ax: "Axes | None" = None,
    observer: str | None = None,
) -> "Axes":
    """Plot the total's band levels against time and frequency."""
    result, heard = chosen(result, observer)
    time = times_of(heard)
    axes = prepared(
        axes,
        ax,
        f"{plain(heard.name)}: spectrogram",
        "Reception time [s]",
        "One-third-octave band [Hz]",
    )
    axes.grid(False)
    top = max(heard.spl.max(), 0)
    edges = 10 ** ((np.append(result.bands.numbers, result.bands.last + 1) - 0.5) / 10)
    mesh = axes.pcolormesh(
        np.append(time, time[-1] + jn.RECORD_INTERVAL) - jn.RECORD_INTERVAL / 2,
        edges,
        np.maximum(heard.spl, _SILENCE).T,
        cmap="viridis",
        vmin=top - _RANGE,
        vmax=top,
        rasterized=True,
    )
    axes.set_yscale("log")
    frequency_axis(axes.yaxis)
    if window := heard.windows.get("epnl"):
        axes.set_xlim(_about(window, time))
    axes.figure.colorbar(mesh, ax=axes, label="SPL [dB]", extend="min")
    return axes


def plot_directivity(
    result: Plotted,
    axes: "Axes | None" = None,
    *,
    ax: "Axes | None" = None,
    observer: str | None = None,
    colours: Colours | None = None,
) -> "Axes":
    """Plot overall level against angle: round an arc, or as heard in flight, at 100 m."""
    x_label = "Angle from the inlet [deg]"
    result, heard = chosen(result, observer)
    if result.track:
        title = f"{plain(heard.name)}: directivity, as heard"
        axes = prepared(axes, ax, title, x_label, "OASPL at 100 m [dB]")
        assert heard.time is not None
        # Far from the peak, the ground roll and grazing rays would say more than the sources.
        start, end = _about(heard.windows.get("epnl", (-np.inf, np.inf)), heard.time, 0.3)
        near = (heard.time >= start) & (heard.time <= end)
        spreading = (heard.distance[near] / 100) ** 2
        _by_source(
            axes,
            heard.angle[near],
            heard,
            lambda s: jn.to_level(s.mean_square[near].sum(-1) * spreading),
            colours,
        )
    else:
        ordered = sorted(result.observers, key=lambda microphone: float(microphone.angle))
        axes = prepared(axes, ax, "Directivity", x_label, "OASPL [dB]")
        curves = {
            label: jn.to_level([o.sources[label].mean_square.sum() for o in ordered])
            for label in ordered[0].sources
        }
        total = jn.to_level([o.mean_square.sum() for o in ordered])
        _lines(axes, [o.angle for o in ordered], total, curves, colours, marker="o", markersize=3)
    axes.set(xlim=(0, 180), xticks=range(0, 181, 30))
    legend_below(axes)
    return axes


def plot_difference(
    results: Sequence[jn.Result], observer: str, names: Sequence[str], *, spectra: bool, ax: "Axes"
) -> "Axes":
    """Overlay two cases' totals at one observer: their histories, or their spectra at the peak."""
    pair = [result[observer] for result in results]
    if spectra:
        axes = prepared(
            ax, None, f"{plain(observer)}: spectra", "One-third-octave band [Hz]", "SPL [dB]"
        )
        axes.set_xscale("log")
        frequency_axis(axes.xaxis)
        curves = [
            (r.bands.centres, o.spl[peak_record(o)]) for r, o in zip(results, pair, strict=True)
        ]
    else:
        metric = "pnlt" if all("pnlt" in o.histories for o in pair) else "la"
        axes = prepared(
            ax, None, f"{plain(observer)}: histories", "Time from the peak [s]", heading(metric)
        )
        clocks = [np.asarray(o.time) for o in pair]
        curves = [
            (t - t[peak_record(o)], o.histories[metric]) for t, o in zip(clocks, pair, strict=True)
        ]
        axes.set_xlim(-30, 30)
    for (x, y), name, dashes, colour in zip(curves, names, ("-", "--"), PAIR, strict=True):
        axes.plot(x, y, dashes, color=colour, label=plain(name))
    _frame(axes, np.concatenate([y for _, y in curves]))
    legend_below(axes)
    return axes


def save_plot(result: Plotted, path: str | os.PathLike[str]) -> None:
    """Save the main plot: up to six histories, or an arc's directivity and spectrum."""
    jn.check_picture_name(path, also=(".jpg", ".jpeg"))
    shown = heard_in(result)[:_MOST_PANELS]
    if shown[0][0].track:
        columns = min(len(shown), 2)
        rows = -(-len(shown) // columns)
        figure = unshown_figure(PANEL[0] * columns, PANEL[1] * rows)
        for index, (run, observer) in enumerate(shown, 1):
            plot_history(run, figure.add_subplot(rows, columns, index), observer=observer.name)
    else:
        figure = unshown_figure(PANEL[0] * 2, PANEL[1])
        plot_directivity(result, figure.add_subplot(1, 2, 1))
        plot_spectrum(result, figure.add_subplot(1, 2, 2))
    with jn.protected(*(file for run, _ in shown for file in run.inputs)):
        jn.save_figure(figure, path)


def _about(window: tuple[float, float], time: jn.Array, share: float = 1) -> tuple[float, float]:
    margin = share * max(window[1] - window[0], 5.0)
    return max(window[0] - margin, time[0] - 0.25), min(window[1] + margin, time[-1] + 0.25)


def _by_source(
    axes: "Axes",
    x: jn.Array,
    heard: jn.ObserverSound,
    read: Callable[[jn.Sound], jn.Array],
    colours: Colours | None,
) -> None:
    _lines(axes, x, read(heard), {label: read(s) for label, s in heard.sources.items()}, colours)


def _lines(
    axes: "Axes",
    x: Any,
    total: jn.Array,
    curves: Mapping[str, jn.Array],
    colours: Colours | None,
    **marks: Any,
) -> None:
    colours = colours or source_colours(curves)
    if len(curves) > 1:
        axes.plot(x, total, color=TOTAL, linewidth=2.2, label="total", **marks)
    for label, levels in curves.items():
        style = line_style(label, colours)
        style["label"] += "" if np.isfinite(levels).any() else " (silent)"
        axes.plot(x, levels, **style, **marks)
    _frame(axes, total)


def _frame(axes: "Axes", levels: jn.Array) -> None:
    if np.isfinite(top := np.max(levels)):
        axes.set_ylim(top - _RANGE, top + 3)
