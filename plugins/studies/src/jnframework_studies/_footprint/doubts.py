"""Records at which a table's small error could move an event's level by a large step.

EPNL jumps when the peak passes to a record with other band sharing, and when a record or a second
peak enters the window. A tone correction jumps too, which shows if one record is most of the event,
or all of it, as for the highest value of a metric of one spectrum.
"""

from collections.abc import Sequence

import numpy as np

from jnframework import RECORD_INTERVAL, Array, Spectra, SpectrumMetric, decibels
from jnframework.builtin.metrics import Epnl, Pnltm, Sel, effective_perceived_noise_level
from jnframework_studies._footprint.cells import Mask

_ERROR = 0.25  # dB by which a record may be wrong, against another
_STEP = 0.25  # dB; a smaller step does no harm
_UNSEEN = -0.8, 2.0  # dB by which interpolated records may misplace the threshold
_UNSEEN_STEP = 0.5  # dB; moving it so far changes an ordinary event by less
_SHELF_STEP = 0.8  # dB; that, and enough to matter
_FAINT = 15.0  # dB; beneath it, noisiness comes and goes a band at a time
_DOMINANT = 0.25  # of the event's energy


def doubtful(spectra: Spectra, names: Sequence[str]) -> Mask:
    """Mark them, by microphone and record."""
    marks = np.zeros(spectra.mean_square.shape[:-1], bool)
    for name in names:
        metric = spectra.options.metric(name)
        if type(metric) in (Epnl, Pnltm):
            marks |= _of_perceived_noise(spectra)
        elif type(metric) is Sel and metric.window:
            marks |= _at_a_window_edge(spectra.rated("la"), 0.0, spectra)[0]
        elif isinstance(metric, SpectrumMetric) and metric.is_level:
            history = spectra.rated(name)
            peak = history.max(axis=-1, keepdims=True)
            marks |= (history == peak) & (peak > -np.inf)
    return marks & (np.arange(np.size(marks, -1)) < np.asarray(spectra.records)[:, None])


def needs_every_record(spectra: Spectra, names: Sequence[str]) -> Mask:
    """Mark microphones with a second peak or a shelf near the edge of the window.

    There, a spike that interpolation passed over could decide how much of the event counts.
    """
    marks = np.zeros(len(spectra.mean_square), bool)
    for name in names:
        metric = spectra.options.metric(name)
        if type(metric) is Epnl or (type(metric) is Sel and metric.window):
            history = spectra.rated("pnlt" if type(metric) is Epnl else "la")
            wide, narrow = (_within(history, raised, spectra) for raised in _UNSEEN)
            marks |= wide - narrow > _UNSEEN_STEP
    return marks


def _of_perceived_noise(spectra: Spectra) -> Mask:
    pnl, pnlt = spectra.rated("pnl"), spectra.rated("pnlt")
    peak = pnlt.max(axis=-1)
    row, record = np.nonzero(pnlt > np.maximum(peak - _ERROR, 0)[:, None])
    around = record[:, None] + np.arange(-2, 3)
    recorded = (around >= 0) & (around < np.asarray(spectra.records)[row, None])
    at = row[:, None], np.where(recorded, around, record[:, None])
    correction = np.maximum(pnlt[at], 0) - np.maximum(pnl[at], 0)
    sharing = np.maximum(correction.mean(axis=-1, where=recorded) - correction[:, 2], 0)
    at_peak, holds_peak = np.zeros(len(peak)), pnlt[row, record] == peak[row]
    at_peak[row[holds_peak]] = sharing[holds_peak]
    contested = np.isin(row, row[np.abs(sharing - at_peak[row]) > _STEP])

    marks, level = _at_a_window_edge(pnlt, at_peak, spectra)
    marks[row[contested], record[contested]] = True
    # On a shelf near the threshold, one tone correction that jumps can bring the whole shelf in.
    wide, narrow = (_within(pnlt, at_peak + raised, spectra) for raised in _UNSEEN)
    rows = np.flatnonzero(wide - narrow > _SHELF_STEP)
    above = pnlt[rows] - (peak + at_peak - 10)[rows, None]
    marks[rows] |= (above > _UNSEEN[0]) & (above < _UNSEEN[1])
    # EPNL is the level that would hold the event's energy in 10 s.
    whole = level + decibels(10 / RECORD_INTERVAL)
    return marks | (pnlt > (whole + decibels(_DOMINANT))[:, None])


def _at_a_window_edge(
    history: Array, sharing: Array | float, spectra: Spectra
) -> tuple[Mask, Array]:
    """Mark the whole event if its window is in doubt, and return the level within the window."""
    wide, narrow = (_within(history, sharing + e, spectra) for e in (-_ERROR, _ERROR))
    marks = np.zeros(history.shape, bool)
    peak = history.max(axis=-1)
    rows = np.flatnonzero((wide - narrow > _STEP) | ((peak > 0) & (peak < _FAINT)))
    near = history[rows] > np.maximum(peak[rows, None] - 12, 0)
    marks[rows] = near | np.roll(near, 1, -1) | np.roll(near, -1, -1)
    return marks, wide


def _within(history: Array, raised: Array | float, spectra: Spectra) -> Array:
    """Return the level within a window whose threshold is raised by so much."""
    event = effective_perceived_noise_level(history, RECORD_INTERVAL, raised, spectra.records)
    return np.maximum(event.level - raised, 0)
