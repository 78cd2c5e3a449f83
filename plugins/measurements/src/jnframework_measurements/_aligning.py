"""Aligning two histories by their shape, whatever their levels and clocks."""

from typing import Any

import attrs
import numpy as np

from jnframework import Array, InputError, Spectra, interpolate_grid

_DOWN = 10.0  # dB
_TRIALS = 201
_DEPTH = 60.0  # dB below the predicted peak, which stands for times when it is not heard


@attrs.frozen
class Alignment:
    offset: float
    misfit: float
    records: slice
    """Those of the measurement that lie in its 10 dB-down window and that the prediction spans."""


def align(predicted: Spectra, measured: Spectra, offset: float | None) -> Alignment:
    """Find the offset with the least variance of the difference in A-weighted level."""
    own_time, time = np.asarray(predicted.time), np.asarray(measured.time)
    own, level = predicted.rated("la"), measured.rated("la")
    if not np.isfinite(own.max() + level.max()):
        raise InputError("the prediction or the measurement is silent. Check the case and the log.")
    own = np.maximum(own, own.max() - _DEPTH)
    loud = np.flatnonzero(level >= level.max() - _DOWN)
    if len(loud) < 3:
        raise InputError("the event has fewer than three records near its peak. Log more often.")

    def misfits(offsets: Array, records: Any) -> Array:
        floor = own.max() - _DEPTH
        shifted = np.interp(time[records] - offsets[:, None], own_time, own, floor, floor)
        return (shifted - level[records]).std(axis=-1)

    if offset is None:
        offset = float(time[level.argmax()] - own_time[own.argmax()])
        reach = (time[loud[-1]] - time[loud[0]]) / 2
        for _ in range(2):  # coarse, then fine
            trials = offset + np.linspace(-reach, reach, _TRIALS)
            offset, reach = float(trials[misfits(trials, loud).argmin()]), 2 * reach / (_TRIALS - 1)
    spanned = loud[(time[loud] - offset >= own_time[0]) & (time[loud] - offset <= own_time[-1])]
    if len(spanned) < max(3, len(loud) / 2):
        raise InputError(
            f"with an offset of {offset:g} s the flight is not heard during the measured event. "
            "Lengthen the flight, or correct --offset."
        )
    misfit = float(misfits(np.array([offset]), spanned)[0])
    return Alignment(offset, misfit, slice(spanned[0], spanned[-1] + 1))


def at_times(history: Spectra, time: Array) -> Array:
    """Return mean-square pressure by time and band."""
    bands = np.arange(len(history.bands))
    return interpolate_grid(
        history.mean_square, (time[:, None], np.asarray(history.time)), (bands, bands)
    )
