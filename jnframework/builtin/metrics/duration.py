"""From a history to an event: the peak, the 10 dB-down window and the energy within it.

14 CFR 36, A36.4.4 and A36.4.5. Time lies on the last axis; silence is minus infinity.
"""

from typing import Any

import attrs
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from jnframework import Array, Event, decibels, power_ratio
from jnframework._physics.arrays import smooth_step

_SOFT_EDGE = 6.0  # dB over which the threshold is crossed, in the smooth variant
_FAINT = -1000.0  # dB; stands for silence where levels are weighted
_SOFT_TIME = 1.0  # s; the deviation of the average that finds the smooth variant's window
_SOFT_PEAK = 0.2  # dB; records this near the peak share it, in the smooth variant


def record_lengths(time: ArrayLike) -> Array:
    """Return the seconds that each record stands for."""
    time = np.asarray(time, dtype=float)
    if time.shape[-1] < 2:
        return np.full(time.shape, 0.5)
    # As np.gradient, whose set-up costs more than this arithmetic.
    steps = time[..., 1:] - time[..., :-1]
    middle = (steps[..., 1:] + steps[..., :-1]) / 2
    return np.concatenate([steps[..., :1], middle, steps[..., -1:]], axis=-1)


def ten_down_window(level: Array, peak: Array, records: Any = None) -> Event:
    """Return ``peak`` with the window of ``level`` about it; dips between two peaks lie inside."""
    final = level.shape[-1] - 1 if records is None else np.subtract(records, 1)
    heard = peak > -np.inf
    threshold = np.where(heard, np.minimum(peak - 10, level.max(axis=-1)), 0.0)
    inside = level >= threshold[..., None]
    first, last = inside.argmax(axis=-1), level.shape[-1] - 1 - inside[..., ::-1].argmax(axis=-1)
    # Each limit is the record nearer to the threshold, inside or outside.
    ends = np.array([[first, last], [np.maximum(first - 1, 0), np.minimum(last + 1, final)]])
    miss = np.abs(_pick(level, ends) - threshold)
    limits = np.where(miss[1] < miss[0], ends[1], ends[0])
    return Event(
        level=peak,
        first=limits[0, ...],
        last=limits[1, ...],
        cut_at_start=heard & (first == 0),
        cut_at_end=heard & (last >= final),
    )


def exposure(level: Array, seconds: ArrayLike, window: Event | None = None) -> Array:
    """Return the level [dB] that holds the history's energy in 1 s, within any ``window``."""
    energy = power_ratio(level) * np.asarray(seconds)
    if window is not None:
        index = np.arange(level.shape[-1])
        energy = energy * ((index >= window.first[..., None]) & (index <= window.last[..., None]))
    return decibels(energy.sum(axis=-1))


def band_sharing(pnlt: Array, correction: Array, time: ArrayLike, records: Any = None) -> Array:
    """Return what the peak's tone correction lacks of the mean over a second either side."""
    peak, time = pnlt.argmax(axis=-1), np.broadcast_to(time, pnlt.shape)
    near = np.abs(time - _pick(time, peak)[..., None]) <= 1 + 1e-6
    if records is not None:
        near &= np.arange(pnlt.shape[-1]) < np.asarray(records)[..., None]
    mean = (correction * near).sum(axis=-1) / near.sum(axis=-1)
    return np.maximum(mean - _pick(correction, peak), 0)


def effective_perceived_noise_level(
    pnlt: ArrayLike, seconds: ArrayLike = 0.5, sharing: ArrayLike = 0.0, records: Any = None
) -> Event:
    """Return EPNL [EPNdB] for a PNLT history whose records last ``seconds``.

    ``sharing`` is the `band_sharing` adjustment; it raises the threshold and the result.
    """
    history, sharing = np.asarray(pnlt, dtype=float), np.asarray(sharing, dtype=float)
    window = ten_down_window(history, history.max(axis=-1) + sharing, records)
    return attrs.evolve(window, level=exposure(history, seconds, window) - 10 + sharing)


def smooth_peak(
    pnlt: Array, correction: Array, time: ArrayLike, records: Any
) -> tuple[Array, Array]:
    """Return the peak and its band sharing, blended over the records that nearly hold it."""
    finite = np.maximum(pnlt, _FAINT)
    weight = _peak_weights(finite)
    peak = np.where(pnlt.max(axis=-1) > -np.inf, (weight * finite).sum(axis=-1), -np.inf)
    count = pnlt.shape[-1]
    reach = int((1 + 1e-6) / record_lengths(time).mean())
    index = np.arange(count)
    end = np.broadcast_to(count if records is None else np.asarray(records)[..., None], pnlt.shape)
    start = np.minimum(np.maximum(index - reach, 0), end - 1)
    stop = np.minimum(index + reach + 1, end)
    running = np.concatenate([0 * correction[..., :1], np.cumsum(correction, axis=-1)], axis=-1)
    total = np.take_along_axis(running, stop, -1) - np.take_along_axis(running, start, -1)
    sharing = np.maximum(total / (stop - start) - correction, 0)
    return peak, (weight * sharing).sum(axis=-1)


def smooth_exposure(level: Array, seconds: ArrayLike, sharing: ArrayLike = 0.0) -> Array:
    """Return the level [dB] that holds in 1 s the energy of a 10 dB-down window with soft edges.

    The window is found on the history averaged over about a second, so that neither a record
    nor a passing tone can move it at once. ``sharing`` raises its threshold.
    """
    spread = _SOFT_TIME / np.mean(np.asarray(seconds))
    offsets = np.arange(-(reach := int(4 * spread)), reach + 1)
    kernel = np.exp(-0.5 * (offsets / spread) ** 2)
    padded = np.pad(power_ratio(level), [(0, 0)] * (level.ndim - 1) + [(reach, reach)])
    averaged = sliding_window_view(padded, len(kernel), axis=-1) @ (kernel / kernel.sum())
    outline = np.maximum(decibels(averaged), _FAINT)
    threshold = (_peak_weights(outline) * outline).sum(axis=-1) + np.asarray(sharing) - 10
    weight = smooth_step((outline - threshold[..., None]) / _SOFT_EDGE)
    # Dips between peaks count, as they do in the regulation.
    since_first = np.maximum.accumulate(weight, axis=-1)
    until_last = np.maximum.accumulate(weight[..., ::-1], axis=-1)[..., ::-1]
    return exposure(level, since_first * until_last * np.asarray(seconds))


def _peak_weights(level: Array) -> Array:
    weight = np.exp((level - level.max(axis=-1, keepdims=True)) / _SOFT_PEAK)
    return weight / weight.sum(axis=-1, keepdims=True)


def _pick(values: Array, index: Any) -> Array:
    starts = np.arange(0, values.size, values.shape[-1]).reshape(values.shape[:-1])
    return values.take(starts + index)
