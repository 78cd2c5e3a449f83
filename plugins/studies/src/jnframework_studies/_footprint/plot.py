"""A footprint as a map of contours with the ground tracks, and the difference between two."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from jnframework import PALETTE, Array, InputError, new_figure, plot_text, save_figure
from jnframework_studies._footprint.cells import Mask
from jnframework_studies._footprint.contours import just_below, without_silence
from jnframework_studies._footprint.maps import Maps

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_CUT_SHORT = "Event cut short"
_WIDTH = 10.0  # in
_NARROW = 4.5  # in
_BLUE, _VERMILION = PALETTE[0], PALETTE[5]
_MOST_LABELLED = 12  # contours
_MOST_DRAWN = 1_500_000  # points over all metrics; about the pixels, and Matplotlib keeps copies


def plot_footprint(
    footprint: Maps,
    metric: str | None = None,
    axes: "Axes | None" = None,
    *,
    ax: "Axes | None" = None,
) -> "Axes":
    """Draw one metric, the first by default, on ``axes`` (or ``ax``) or a new figure.

    Return the axes.
    """
    metric, axes = _chosen(footprint, metric), axes or ax or _new_axes(footprint)
    _legend(axes, (_draw_map if _is_map(footprint) else _draw_line)(footprint, metric, axes))
    axes.set_title(plot_text(footprint._quantities[metric].heading), loc="left")
    return axes


def plot_difference(
    footprint: Maps, baseline: Maps, metric: str | None = None, *, ax: "Axes | None" = None
) -> "Axes":
    """Map one footprint less another on the same grid: blue where it is quieter. Return the axes.

    Ground outside the lowest contour of both is left blank.
    """
    from matplotlib.ticker import MaxNLocator

    metric = _chosen(baseline, _chosen(footprint, metric))
    same = np.array_equal(footprint.x, baseline.x) and np.array_equal(footprint.y, baseline.y)
    if not (same and _is_map(footprint)):
        raise InputError("a difference needs two maps on one grid. Give both x, y and shape.")
    quantity, axes = footprint._quantities[metric], ax or _new_axes(footprint)
    x, y, drawn = _thinned(footprint)
    one, other = (without_silence(f.levels[metric][drawn], quantity) for f in (footprint, baseline))
    floor = min((c.level for c in footprint.contours[metric]), default=0.0)
    change, louder, edge = one - other, np.maximum(one, other), just_below(floor)
    sizes = np.abs(change[louder >= edge])
    # Bands are centred on zero, so that no change has no colour.
    reach = max(np.percentile(sizes, 99) if sizes.size else 0, 0.5 * quantity.is_level, 1e-12)
    ticks = np.asarray(MaxNLocator(10, steps=[1, 2, 5, 10]).tick_values(-reach, reach))
    half = (ticks[1] - ticks[0]) / 2
    bounds = np.append(ticks - half, ticks[-1] + half)
    filled = axes.contourf(x, y, change, bounds, cmap="RdBu_r", extend="both")
    axes.figure.colorbar(filled, cax=axes.inset_axes((1.02, 0, 0.02, 1)), ticks=ticks[::2])
    if louder.min() < edge:  # covered, since masking whole cells would leave a ragged edge
        axes.contourf(x, y, louder, [louder.min() - 1, edge], colors="white")
        axes.contour(x, y, louder, [edge], colors="grey", linewidths=0.6)
    flags = (footprint.cut_short[metric] | baseline.cut_short[metric])[drawn] & (louder >= edge)
    _draw_ground(footprint, flags, (*footprint.tracks, *baseline.tracks), axes, "black")
    within = f", where either reaches {floor:g}" if floor else ""
    within = within.replace(", ", ",\n") if _is_narrow(axes) else within
    axes.set_title(plot_text(f"Change in {quantity.heading}") + within, loc="left")
    return axes


def save_plot(footprint: Maps, path: Path) -> None:
    """Write a panel for each metric."""
    from matplotlib.figure import Figure

    count = len(footprint.levels)
    height = min(count * _height(footprint), 200)
    figure = Figure(figsize=(_WIDTH, height), layout="constrained")
    for index, metric in enumerate(footprint.levels, 1):
        plot_footprint(footprint, metric, figure.add_subplot(count, 1, index))
    if title := footprint.case.title:
        figure.suptitle(plot_text(title, 120))
    save_figure(figure, path, dpi=150, bbox_inches="tight")


def _chosen(footprint: Maps, metric: str | None) -> str:
    if not isinstance(footprint, Maps):
        raise InputError("this draws a Footprint. Pass footprint(case).")
    metric = metric or next(iter(footprint.levels))
    if metric not in footprint.levels:
        raise InputError(
            f"the footprint has {', '.join(footprint.levels)}, not {metric!r}.", "metric"
        )
    return metric


def _new_axes(footprint: Maps) -> "Axes":
    return new_figure(_WIDTH, _height(footprint)).add_subplot()


def _is_narrow(axes: "Axes") -> bool:
    """Say whether there is no room for a key beside the map."""
    return axes.bbox.width / axes.figure.dpi < _NARROW


def _legend(axes: "Axes", handles: list[Any]) -> None:
    from matplotlib.transforms import offset_copy

    place: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (1.01, 1)}
    if _is_narrow(axes):
        below = offset_copy(axes.transAxes, axes.figure, y=-36, units="points")  # type: ignore[arg-type]
        place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "bbox_transform": below}
        place |= {"ncols": 2, "columnspacing": 1, "handlelength": 1.2}
    if handles:
        axes.legend(handles=handles, frameon=False, borderaxespad=0, fontsize="small", **place)


def _is_map(footprint: Maps) -> bool:
    return min(len(footprint.x), len(footprint.y)) > 1


def _thinned(footprint: Maps) -> tuple[Array, Array, Any]:
    """Return x and y [km] of the points to draw, and their index. Areas come from all points."""
    most = _MOST_DRAWN // len(footprint.levels)
    ny, nx = len(footprint.y), len(footprint.x)
    side = max(int(most**0.5), most // min(nx, ny), 2)
    rows, columns = (np.linspace(0, n - 1, min(n, side)).round().astype(np.intp) for n in (ny, nx))
    return footprint.x[columns] / 1000, footprint.y[rows] / 1000, np.ix_(rows, columns)


def _height(footprint: Maps) -> float:
    aspect = np.ptp(footprint.y) / np.ptp(footprint.x) if _is_map(footprint) else 0.4
    return float(np.clip(0.72 * _WIDTH * aspect + 1.2, 3, 8))


def _draw_map(footprint: Maps, metric: str, axes: "Axes") -> list[Any]:
    from matplotlib import colormaps
    from matplotlib.patches import Patch
    from matplotlib.patheffects import withStroke

    x, y, drawn = _thinned(footprint)
    level = without_silence(footprint.levels[metric][drawn], footprint._quantities[metric])
    contours = footprint.contours[metric]
    colours = colormaps["viridis"](np.linspace(0.25, 1, len(contours)))
    handles: list[Any] = []
    if reached := [contour for contour in contours if contour.polygons]:
        bounds = [just_below(contour.level) for contour in reached]
        top = 2 * max(level.max(), bounds[-1])
        axes.contourf(x, y, level, [*bounds, top], colors=colours[: len(reached)])
        if len(reached) <= _MOST_LABELLED:
            lines = axes.contour(x, y, level, bounds, colors="white", linewidths=0.4)
            for label in axes.clabel(lines, fmt="%g", colors="black", fontsize=8, inline=False):
                label.set_path_effects([withStroke(linewidth=2, foreground="white")])
        for contour, colour in zip(reached, colours, strict=False):
            area = f"{'' if contour.closed else 'over '}{contour.area:.3g} km²"
            handles.insert(0, Patch(color=colour, label=f"≥ {contour.level:g}: {area}"))
    flags = footprint.cut_short[metric][drawn]
    return handles + _draw_ground(footprint, flags, footprint.tracks, axes, _VERMILION)


def _draw_ground(
    footprint: Maps, flags: Mask, tracks: tuple[Array, ...], axes: "Axes", colour: str
) -> list[Any]:
    """Draw the hatching, the tracks and the axes. Return what a legend needs."""
    from matplotlib.patches import Patch

    x, y, _ = _thinned(footprint)
    handles: list[Any] = []
    if flags.any():
        hatched = axes.contourf(x, y, flags.astype(float), [0.5, 2], colors="none", hatches=["//"])
        hatched.set(edgecolor="0.45", linewidth=0)
        handles.append(Patch(fill=False, hatch="//", edgecolor="0.45", label=_CUT_SHORT))
    lines = [
        axes.plot(*track / 1000, color=colour, lw=0.9, label="Ground track")[0] for track in tracks
    ]
    axes.set(xlim=x[[0, -1]], ylim=y[[0, -1]], xlabel="x [km]", ylabel="y [km]")
    # A long thin strip would be unreadable at true scale.
    axes.set_aspect("equal" if 0.1 < np.ptp(y) / np.ptp(x) < 10 else "auto")
    return handles + lines[:1]


def _draw_line(footprint: Maps, metric: str, axes: "Axes") -> list[Any]:
    name, along = ("x", footprint.x) if len(footprint.x) > 1 else ("y", footprint.y)
    level, flags = footprint.levels[metric].ravel(), footprint.cut_short[metric].ravel()
    axes.plot(along / 1000, level, ".-", color=_BLUE)
    axes.set_xlabel(f"{name} [km]")
    axes.set_ylabel(plot_text(footprint._quantities[metric].heading))
    if not flags.any():
        return []
    return axes.plot(along[flags] / 1000, level[flags], "x", color=_VERMILION, label=_CUT_SHORT)
