"""Both histories, both spectra and their difference."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, NullFormatter

from jnframework import PALETTE, Spectra, new_figure, plot_text

_MEASURED: dict[str, Any] = {"color": "black", "marker": "o", "markersize": 3, "linewidth": 0.6}
_HOLLOW: dict[str, Any] = _MEASURED | {"markerfacecolor": "white", "markersize": 5, "linewidth": 0}
_DEPTH = 40  # dB shown below the loudest level


def draw(overlay: Any, heard: Spectra) -> Figure:
    """``overlay`` is an `Overlay`, which imports this module."""
    figure = new_figure(10, 6.4)
    sound, time = overlay.result[overlay.observer], np.asarray(heard.time)
    with_tones = "pnlt" in sound.histories and not overlay.log.octaves
    histories = {"la": "LA [dBA]"}
    if with_tones and "pnlt" in overlay.measured.histories:
        histories["pnlt"] = "PNLT [TPNdB]"
    panels = figure.subplot_mosaic([["la", "spl"], [list(histories)[-1], "difference"]])
    origin = time[0] if overlay.log.clock is None and time[0] > 1e6 else 0.0
    for name, label in histories.items():
        axes, ours, theirs = panels[name], sound.histories[name], overlay.measured.histories[name]
        shifted = np.asarray(sound.time) + overlay.offset - origin
        axes.axvspan(*np.subtract(overlay.window, origin), color="0.92", label="10 dB-down window")
        axes.plot(shifted, ours, color=PALETTE[0], label="predicted")
        axes.plot(time - origin, theirs, label="measured", **_MEASURED)
        margin, top = 0.1 * np.ptp(time), max(ours.max(), theirs.max())
        axes.set_xlim(time[0] - origin - margin, time[-1] - origin + margin)
        axes.set_ylim(min(top - _DEPTH, theirs.max() - 15), top + 3)
        axes.set(xlabel="Time in the log [s]", ylabel=label)

    bands, masked = overlay.bands, overlay.masked
    panels["spl"].plot(bands, overlay.predicted_spl, color=PALETTE[0])
    panels["spl"].set_ylabel("Mean level in the window [dB]")
    top = max(overlay.predicted_spl.max(), overlay.measured_spl.max())
    if overlay.predicted_spl.min() < top - 1.5 * _DEPTH:
        panels["spl"].set_ylim(top - 1.5 * _DEPTH, top + 3)
    panels["difference"].axhline(0, color=PALETTE[0])
    panels["difference"].set_ylabel("Predicted minus measured [dB]")
    with np.errstate(invalid="ignore"):
        difference = overlay.predicted_spl - overlay.measured_spl
    for name, values in (("spl", overlay.measured_spl), ("difference", difference)):
        axes = panels[name]
        axes.semilogx(bands, values, **_MEASURED)
        axes.plot(bands[masked], values[masked], **_HOLLOW)
        axes.xaxis.set_major_formatter(EngFormatter(sep=""))
        axes.xaxis.set_minor_formatter(NullFormatter())
        axes.set_xlabel("Frequency [Hz]")
    if (clear := difference[~masked & np.isfinite(difference)]).size:
        panels["difference"].set_ylim(min(clear.min(), 0) - 3, max(clear.max(), 0) + 3)
    if masked.any():
        panels["la"].plot([], [], label="near the background", **_HOLLOW)
    for axes in panels.values():
        axes.grid(alpha=0.3)
    figure.suptitle(plot_text(overlay.overview().title, 100))
    figure.legend(
        *panels["la"].get_legend_handles_labels(),
        loc="outside lower center",
        ncols=4,
        frameon=False,
    )
    return figure
