"""A footprint as a map of contours, with the ground track."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from jnframework import InputError, save_figure
from jnframework_studies._footprint.contours import without_silence
from jnframework_studies._footprint.result import Footprint, heading

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_CUT_SHORT = "Event cut short"
_WIDTH = 10.0  # in


def plot_footprint(
    footprint: Footprint, metric: str | None = None, axes: "Axes | None" = None
) -> "Axes":
    """Draw one metric, the first by default, on ``axes`` or on a new figure. Return the axes."""
    from matplotlib.figure import Figure

    metric = metric or next(iter(footprint.levels))
    if metric not in footprint.levels:
        raise InputError(
            f"the footprint has {', '.join(footprint.levels)}, not {metric!r}.", "metric"
        )
    if axes is None:
        axes = Figure(figsize=(_WIDTH, _height(footprint)), layout="constrained").add_subplot()
    handles = (_draw_map if _is_map(footprint) else _draw_line)(footprint, metric, axes)
    if handles:
        axes.legend(
            handles=handles,
            loc="upper left",
            bbox_to_anchor=(1.01, 1),
            frameon=False,
            borderaxespad=0,
            fontsize="small",
        )
    axes.set_title(heading(metric), loc="left", parse_math=False)
    return axes


def save_plot(footprint: Footprint, path: Path) -> None:
    """Write a panel for each metric."""
    from matplotlib.figure import Figure

    count = len(footprint.levels)
    figure = Figure(figsize=(_WIDTH, count * _height(footprint)), layout="constrained")
    for index, metric in enumerate(footprint.levels, 1):
        plot_footprint(footprint, metric, figure.add_subplot(count, 1, index))
    if title := footprint.case.title:
        figure.suptitle(title[:120], parse_math=False)
    save_figure(figure, path, dpi=150, bbox_inches="tight")


def _is_map(footprint: Footprint) -> bool:
    return min(len(footprint.x), len(footprint.y)) > 1


def _height(footprint: Footprint) -> float:
    aspect = np.ptp(footprint.y) / np.ptp(footprint.x) if _is_map(footprint) else 0.4
    return float(np.clip(0.72 * _WIDTH * aspect + 1.2, 3, 8))


def _draw_map(footprint: Footprint, metric: str, axes: "Axes") -> list[Any]:
    from matplotlib import colormaps
    from matplotlib.patches import Patch

    x, y, contours = footprint.x / 1000, footprint.y / 1000, footprint.contours[metric]
    level, flags = without_silence(footprint.levels[metric]), footprint.cut_short[metric]
    handles: list[Any] = []
    if contours:
        colours = colormaps["viridis_r"](np.linspace(0.03, 0.85, len(contours)))
        bounds = [contour.level for contour in contours]
        axes.contourf(x, y, level, [*bounds, max(level.max(), bounds[-1]) + 1], colors=colours)
        for contour, colour in zip(contours[::-1], colours[::-1], strict=True):
            area = f"{'' if contour.closed else 'over '}{contour.area:.3g} km²"
            handles.append(Patch(color=colour, label=f"≥ {contour.level:g}: {area}"))
    if flags.any():
        axes.contourf(x, y, flags.astype(float), [0.5, 2], colors="none", hatches=["//"])
        handles.append(Patch(fill=False, hatch="//", label=_CUT_SHORT))
    lines = [
        axes.plot(*track / 1000, color="#D55E00", lw=1.2, label="Ground track")[0]
        for track in footprint.tracks
    ]
    axes.set(xlim=x[[0, -1]], ylim=y[[0, -1]], xlabel="x [km]", ylabel="y [km]")
    # A long thin strip would be unreadable at true scale.
    axes.set_aspect("equal" if 0.1 < np.ptp(y) / np.ptp(x) < 10 else "auto")
    return [*handles, lines[0]]


def _draw_line(footprint: Footprint, metric: str, axes: "Axes") -> list[Any]:
    name, along = ("x", footprint.x) if len(footprint.x) > 1 else ("y", footprint.y)
    level, flags = footprint.levels[metric].ravel(), footprint.cut_short[metric].ravel()
    axes.plot(along / 1000, level, ".-", color="#0072B2")
    axes.set_xlabel(f"{name} [km]")
    axes.set_ylabel(heading(metric), parse_math=False)
    if not flags.any():
        return []
    return axes.plot(along[flags] / 1000, level[flags], "x", color="#D55E00", label=_CUT_SHORT)
