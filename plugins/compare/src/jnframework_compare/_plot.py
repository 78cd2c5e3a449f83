"""Each method's spectrum at each microphone, with any measurements."""

import math
from collections.abc import Mapping
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, NullFormatter

from jnframework import (
    PALETTE,
    Array,
    ObserverSound,
    Result,
    new_figure,
    plot_text,
    to_level,
    to_mean_square,
)
from jnframework_compare._measured import Record

# Dashes tell the lines apart in grey too.
_DASHES = ("-", "--", "-.", ":")
_MEASURED: dict[str, Any] = {"color": "black", "marker": "o", "markersize": 3, "linestyle": ""}
_MOST_PANELS = 12
_DEPTH = 60  # dB shown below the loudest level


def draw(results: Mapping[str, Result], measured: Mapping[str, Record]) -> Figure:
    """Return a panel for each microphone, and in flight a second for its history."""
    first = next(iter(results.values()))
    in_flight = first.observers[0].time is not None
    names = list(measured) or [observer.name for observer in first.observers]
    shown = min(len(names), _MOST_PANELS // (2 if in_flight else 1))
    chosen = [names[round(i)] for i in np.linspace(0, len(names) - 1, shown)]
    rows = shown if in_flight else math.ceil(shown / 4)
    columns = 2 if in_flight else math.ceil(shown / rows)

    size = (max(3.2 * columns, 9 if in_flight else 7), 2.7 * rows + 1.1)
    figure = new_figure(*size)
    panels = (figure.add_subplot(rows, columns, i + 1) for i in range(rows * columns))
    styles: list[dict[str, Any]] = [
        {"label": method, "color": colour, "linestyle": dashes}
        for method, colour, dashes in zip(results, cycle(PALETTE), cycle(_DASHES), strict=False)
    ]
    for name in chosen:
        record, sounds = measured.get(name), [result[name] for result in results.values()]
        # In flight all are drawn at one instant, since spectra change with angle and distance.
        peaking = record or sounds[0]
        instant = None if peaking.time is None else peaking.time[_overall(peaking.spl).argmax()]
        axes = next(panels)
        for sound, style in zip(sounds, styles, strict=True):
            axes.semilogx(first.bands.centres, _nearest(sound, instant), **style)
        if record:
            axes.plot(first.bands.centres, _nearest(record, instant), label="measured", **_MEASURED)
        axes.xaxis.set_major_formatter(EngFormatter(sep=""))
        axes.xaxis.set_minor_formatter(NullFormatter())
        title = name if instant is None else f"{name} at {instant:.1f} s"
        _finish(axes, title, "Frequency [Hz]", "Band level [dB]")
        if in_flight:
            axes = next(panels)
            for sound, style in zip(sounds, styles, strict=True):
                axes.plot(np.asarray(sound.time), _overall(sound.spl), **style)
            if record:
                axes.plot(np.asarray(record.time), _overall(record.spl), **_MEASURED)
            _finish(axes, name, "Reception time [s]", "OASPL [dB]")

    part = f" ({shown} of {len(first.observers)} microphones)" * (shown < len(first.observers))
    title = first.case["title"] or f"Source {next(iter(first.case['sources']))} by each method"
    figure.suptitle(plot_text(title + part), wrap=True)
    lines, labels = figure.axes[0].get_legend_handles_labels()
    figure.legend(
        lines, list(map(plot_text, labels)), loc="outside lower center", ncols=4, frameon=False
    )
    return figure


def _overall(spl: Array) -> Array:
    return to_level(np.nansum(to_mean_square(spl), axis=-1))


def _nearest(heard: ObserverSound | Record, instant: float | None) -> Array:
    if heard.time is None or instant is None:
        return heard.spl.ravel()
    return heard.spl[np.abs(heard.time - instant).argmin()]


def _finish(axes: Axes, title: str, x: str, y: str) -> None:
    axes.set(title=plot_text(title), xlabel=x, ylabel=y)
    axes.title.set_fontsize("medium")
    axes.grid(alpha=0.3)
    if np.isfinite(top := axes.dataLim.y1) and axes.dataLim.y0 < top - _DEPTH:
        axes.set_ylim(top - _DEPTH, top + 3)
