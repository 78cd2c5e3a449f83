"""The picture of a flight."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from jnframework import PALETTE, Array, new_figure, plot_text

_PANELS = {
    "z": "Height [m]",
    "airspeed": "True airspeed [m/s]",
    "thrust": "Thrust setting",
    "flap": "Flap [deg]",
}


def plot_columns(columns: Mapping[str, Array], title: str) -> Figure:
    names = [name for name in _PANELS if name in columns]
    x, y = columns["x"], columns["y"]
    turns = bool(np.ptp(y) > 1)
    figure = new_figure(10.5 if turns else 7, 0.9 + 1.6 * len(names))
    figure.suptitle(plot_text(title, 100 if turns else 72), fontsize=11)
    grid = figure.add_gridspec(len(names), 1 + turns, width_ratios=[3, 2][: 1 + turns])
    along, label = _abscissa(columns)
    axes = None
    for row, name in enumerate(names):
        axes = figure.add_subplot(grid[row, 0], sharex=axes)
        axes.plot(along, columns[name], color=PALETTE[0])
        axes.update_datalim([(along[0], 0.0)])
        axes.tick_params(labelbottom=name == names[-1])
        _dress(axes, label if name == names[-1] else "", _PANELS[name])
        if "gear" in columns and (down := columns["gear"] > 0).any():
            axes.fill_between(
                along, 0, 1, where=down | np.append(False, down[:-1]), color="#000000", alpha=0.06,
                linewidth=0, transform=axes.get_xaxis_transform(), label="gear down",
            )  # fmt: skip
            if row == 0:
                axes.legend(frameon=False, fontsize=9)
    if turns:
        axes = figure.add_subplot(grid[:, 1])
        axes.plot(x / 1000, y / 1000, color=PALETTE[0])
        axes.plot(x[0] / 1000, y[0] / 1000, "o", color=PALETTE[1], label="start")
        axes.set_aspect("equal", adjustable="datalim")
        axes.legend(frameon=False, fontsize=9)
        _dress(axes, "x [km]", "y [km]")
    return figure


def _abscissa(columns: Mapping[str, Array]) -> tuple[Array, str]:
    """Return distance along the track, equal to x where the flight is lowest; time if it stays."""
    x = columns["x"]
    flown = np.append(0.0, np.cumsum(np.hypot(np.diff(x), np.diff(columns["y"]))))
    if flown[-1] < 1:
        return columns["time"], "Time [s]"
    lowest = columns["z"].argmin()
    return (flown - flown[lowest] + x[lowest]) / 1000, "Distance along the track [km]"


def _dress(axes: Axes, x: str, y: str) -> None:
    axes.set(xlabel=x, ylabel=y, axisbelow=True)
    axes.ticklabel_format(useOffset=False)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color="#e4e4e4", linewidth=0.6)
