"""The page's pictures: each shown once, at a size that can be read, on axes shared by observers."""

import base64
import io
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np

import jnframework as jn
from jnframework_report import _plots as plots
from jnframework_report._parts import Picture, Row
from jnframework_report._reading import loudness, main_metric, peak_record, times_of
from jnframework_report._study import Flown, Study
from jnframework_report._style import (
    TOTAL,
    any_script,
    line_style,
    source_colours,
    unshown_figure,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_OBSERVERS = 6  # in a group, that get pictures of their own
_SMALL, _MEDIUM, _PHONE, _WIDE = (3.4, 2.6), (4.4, 3.1), 4.0, 10.0  # in
_ALIKE = 0.5  # dB, in the total and in every source that matters
_FAINT = 15  # dB below the total, where a source does not
_LEAST_DEPTH = 30  # dB shown below the quietest observer's peak
Draw = Callable[..., "Axes"]
Heard = tuple[Flown, jn.ObserverSound]


def pictured(runs: Sequence[Flown]) -> list[Heard]:
    """Return the observers of a group that get a row: the loudest, and the first or a spread."""
    heard = [(run, observer) for run in runs for observer in run.result.observers]
    loudest = max(heard, key=lambda one: loudness(one[0].result, one[1]))
    step = 1 if runs[0].result.track else -(-len(heard) // MOST_OBSERVERS)
    others = [one for one in heard[::step] if one != loudest][: MOST_OBSERVERS - 1]
    return [one for one in heard if one == loudest or one in others]


class Gallery:
    """Draws for one page, and so knows what that already shows."""

    def __init__(self, studies: Sequence[Study]) -> None:
        cases = [*(one.case for one in studies), *(r.case for one in studies for r in one.runs)]
        self.colours = source_colours(label for case in cases for label in case.sources)
        self._shown: set[str] = set()
        self._rows: dict[jn.ObserverSound, Row] = {}
        drawn: dict[jn.ObserverSound, list[Axes]] = {}
        places: dict[jn.ObserverSound, str] = {}
        for one in studies:
            for group, runs in one.groups.items():
                for run, heard in pictured(runs):
                    if twin := next((o for o in drawn if _alike(run, heard, o)), None):
                        note = (
                            f"Not drawn again: the total and the main sources are within "
                            f"{_ALIKE:g} dB of those at {twin.name} under “{places[twin]}”."
                        )
                        self._rows[heard] = Row(heard.name, note=note)
                    else:
                        drawn[heard] = self._panels(run.result, heard)
                        places[heard] = f"{one.name}: " * (len(studies) > 1) + group
        _share_time({o: row for o, row in drawn.items() if o.time is not None})
        _share_levels(axes for row in drawn.values() for axes in row)
        for heard, row in drawn.items():
            self._rows[heard] = Row(heard.name, [_untitled(axes, heard.name) for axes in row])

    def row(self, observer: jn.ObserverSound) -> Row:
        return self._rows[observer]

    def key(self, labels: Iterable[str]) -> dict[str, tuple[str, str]]:
        styles = {label: line_style(label, self.colours) for label in labels}
        return (
            {"total": (TOTAL, "solid")}
            | {
                label: (style["color"], "solid" if style["linestyle"] == "-" else "dashed")
                for label, style in styles.items()
            }
            if len(styles) > 1
            else {}
        )

    def once(self, draw: Draw, taller: float = 0) -> list[Picture]:
        """Return the picture that ``draw(ax=...)`` makes, unless the page has it already."""
        return self._new(_picture(draw(ax=_axes(_MEDIUM[0], _MEDIUM[1] + taller))))

    def maps(self, footprint: Any, metrics: Iterable[str]) -> list[Picture]:
        from jnframework_studies import plot_footprint

        drawings = (partial(plot_footprint, footprint, metric) for metric in metrics)
        return [picture for draw in drawings for picture in self._map(draw, footprint)]

    def map_difference(self, first: Any, second: Any) -> list[Picture]:
        if not (first and second and min(len(first.x), len(first.y)) > 1):
            return []
        from jnframework_studies import plot_difference

        same = np.array_equal(first.x, second.x) and np.array_equal(first.y, second.y)
        metrics = [metric for metric in first.levels if same and metric in second.levels]
        drawings = (partial(plot_difference, second, first, metric) for metric in metrics)
        return [picture for draw in drawings for picture in self._map(draw, first, keyed=False)]

    def overlays(
        self, shared: Sequence[tuple[str, Sequence[jn.Result]]], names: Sequence[str]
    ) -> list[Row]:
        """Return a row for each observer, with the totals of two cases on the same axes."""
        drawn = {
            name: [
                plots.plot_difference(results, name, names, spectra=spectra, ax=_axes(*_MEDIUM))
                for spectra in ((False, True) if results[0].track else (True,))
            ]
            for name, results in shared
        }
        _share_levels(axes for row in drawn.values() for axes in row)
        return [Row(name, [_untitled(axes, name) for axes in row]) for name, row in drawn.items()]

    def _panels(self, result: jn.Result, heard: jn.ObserverSound) -> list["Axes"]:
        from matplotlib.ticker import LogLocator

        lines: list[Draw] = [plots.plot_history, plots.plot_spectrum, plots.plot_directivity]
        size = _SMALL if result.track else _MEDIUM
        panels = [
            plot(result, _axes(*size), observer=heard.name, colours=self.colours)
            for plot in (lines if result.track else lines[1:2])
        ]
        for axes in panels:
            axes.get_legend().remove()  # type: ignore[union-attr]  # the section has one key
            if axes.get_xscale() == "log":
                axes.xaxis.set_major_locator(LogLocator())  # decades alone, for want of room
        if result.track:
            panels[0].set_title(f"history{', cut short' * bool(heard.cut_short)}", loc="left")
            panels.insert(1, plots.plot_spectrogram(result, _axes(*_SMALL), observer=heard.name))
        return panels

    def _map(self, draw: Draw, footprint: Any, *, keyed: bool = True) -> list[Picture]:
        flat = min(len(footprint.x), len(footprint.y)) == 1
        aspect = 0.4 if flat else float(np.clip(np.ptp(footprint.y) / np.ptp(footprint.x), 0.25, 1))
        wide = _picture(draw(ax=_axes(_WIDE, min(7.2 * aspect + 1, 6.5))), trimmed=True)
        narrow = _picture(draw(ax=_axes(_PHONE, 3.4 * aspect + 1.2 + 1.6 * keyed)), trimmed=True)
        return self._new(attrs.evolve(wide, narrow=narrow.data))

    def _new(self, picture: Picture) -> list[Picture]:
        seen = picture.data in self._shown
        self._shown.add(picture.data)
        return [] if seen else [picture]


def _alike(run: Flown, one: jn.ObserverSound, other: jn.ObserverSound) -> bool:
    metric = main_metric(one, run.result)
    kinds = [(o.name, o.time is None, set(o.sources), metric in o.metrics) for o in (one, other)]
    if kinds[0] != kinds[1]:
        return False
    pairs = [(one, other), *((sound, other.sources[s]) for s, sound in one.sources.items())]
    levels = np.array([[s.metrics[metric] for s in pair] for pair in pairs], dtype=float)
    floor = np.nan_to_num(levels[0, 0]) - _FAINT  # silence, which is NaN here, lies on it too
    return bool(np.ptp(np.fmax(levels, floor), axis=1).max() < _ALIKE)


def _share_time(rows: dict[jn.ObserverSound, list["Axes"]]) -> None:
    """Give each history and spectrogram the same span of time about its own peak."""
    from matplotlib.ticker import MaxNLocator

    peaks = {heard: times_of(heard)[peak_record(heard)] for heard in rows}
    ends = [np.subtract(row[0].get_xlim(), peaks[heard]) for heard, row in rows.items()]
    if not ends:
        return
    span = np.array([np.min(ends), np.max(ends)])
    ticks = np.asarray(MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(*span))
    for heard, row in rows.items():
        for axes in row[:2]:
            axes.set_xticks(peaks[heard] + ticks, [f"{t + 0:g}".replace("-", "−") for t in ticks])
            axes.set(xlim=peaks[heard] + span, xlabel="Time from the peak [s]")


def _share_levels(panels: Iterable["Axes"]) -> None:
    """Give the panels that show the same quantity one range of levels, or of colours."""
    kinds: dict[tuple[str, str], list[Axes]] = {}
    for axes in panels:
        kinds.setdefault((axes.get_xlabel(), axes.get_ylabel()), []).append(axes)
    for alike in kinds.values():
        meshes = [mesh for axes in alike for mesh in axes.collections]
        heard = [axes for axes in alike if not axes.get_autoscaley_on()]  # the rest are silent
        ranges = [mesh.get_clim() for mesh in meshes] or [axes.get_ylim() for axes in heard]
        if not ranges:
            continue
        bottom, top = max(ranges, key=lambda ends: ends[1])
        bottom = min(bottom, min(high for _, high in ranges) - _LEAST_DEPTH)
        for mesh in meshes:
            mesh.set_clim(bottom, top)
        for axes in () if meshes else alike:
            axes.set_ylim(bottom, top)


def _axes(width: float, height: float) -> "Axes":
    return unshown_figure(width, height).add_subplot()


def _untitled(axes: "Axes", observer: str) -> Picture:
    """Leave the observer's name to the heading of its row."""
    title = axes.get_title("left").rpartition(": ")[2]
    axes.set_title(title.capitalize(), loc="left", fontsize=11)
    return attrs.evolve(_picture(axes), description=f"{observer}: {title}")


def _picture(axes: "Axes", *, trimmed: bool = False) -> Picture:
    import matplotlib

    drawing, figure = io.BytesIO(), axes.figure
    # Text stays text, so the browser supplies its fonts; as an image, nothing in it can run.
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "jn"}), any_script():
        options: dict[str, Any] = {
            "metadata": {"Date": None},
            "bbox_inches": "tight" if trimmed else None,
        }
        figure.savefig(drawing, format="svg", dpi=130, **options)  # type: ignore[union-attr]
    title = (axes.get_title("left") or axes.get_title()).replace(r"\$", "$")
    return Picture(title, base64.b64encode(drawing.getvalue()).decode())
