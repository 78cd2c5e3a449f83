"""A picture of liners' losses."""

from collections.abc import Iterable

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, NullFormatter

from jnframework import PALETTE, Array, Bands, new_figure, plot_text


def plot_losses(
    bands: Bands, angles: Array, liners: Iterable[tuple[str, Array, Array, tuple[int, ...]]]
) -> Figure:
    """Draw a row for each liner's title, power loss, loss by angle and angles to pick out."""
    liners = list(liners)
    figure = new_figure(10, 3.5 * len(liners))
    rows = figure.subfigures(len(liners), squeeze=False)[:, 0]
    for row, (title, power, loss, picked) in zip(rows, liners, strict=True):
        row.suptitle(plot_text(title))
        whole, spectra = row.subplots(1, 2)
        mesh = whole.pcolormesh(*_edges(bands, angles), loss, vmin=0, rasterized=True)
        row.colorbar(mesh, ax=whole).ax.set_title("dB")
        whole.set(ylabel="Angle from the inlet [deg]", ylim=(0, 180), yticks=range(0, 181, 30))
        spectra.plot(bands.centres, power, color="black", linewidth=2, label="power")
        for angle, colour, dashes in zip(picked, PALETTE, ("--", "-.", ":"), strict=False):
            levels = loss[angles == angle][0]
            spectra.plot(bands.centres, levels, dashes, color=colour, label=f"{angle}°")
        spectra.set(ylabel="Loss [dB]")
        spectra.grid(alpha=0.3)
        spectra.legend(frameon=False)
        for axes in (whole, spectra):
            axes.set(xscale="log", xlabel="Emitted frequency [Hz]")
            axes.xaxis.set(major_formatter=EngFormatter(sep=""), minor_formatter=NullFormatter())
    return figure


def _edges(bands: Bands, angles: Array) -> tuple[Array, Array]:
    numbers, step = np.arange(bands.first, bands.last + 2), angles[1] - angles[0]
    return 10 ** ((numbers - 0.5) / 10), np.append(angles, angles[-1] + step) - step / 2
