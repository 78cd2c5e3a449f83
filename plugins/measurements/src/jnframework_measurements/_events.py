"""Finding the events in a history of A-weighted level. The rules are our own."""

from itertools import pairwise

import attrs
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from jnframework import Array, decibels, power_ratio

_DOWN = 10.0  # dB that the level must fall on each side of a peak
_SHORTEST = 3.0  # s within 10 dB of the peak; a door or a shout is over sooner
_APART = 5.0  # s between two peaks' windows, below which they are one event
_APART_IF_SHALLOW, _SHALLOW = 15.0, 20.0  # the same, where the dip is less than these decibels
_PAUSE = 5.0  # a step this many times the usual, and at least this many seconds, breaks the log
_TAIL = 35.0  # dB below the peak at which an event ends, if it has not met the background
_AUDIBLE, _MINOR = 55.0, 20.0  # dBA, and dB below the loudest: a peak under both is passed over
_BACKGROUND_ADDS = 0.3  # dB of SEL
_FLOOR = -300.0  # dB; stands for silence


@attrs.frozen
class Events:
    spans: list[slice]
    quiet: int
    """How many more lie below ``threshold``."""
    threshold: float


def find_events(time: Array, level: Array, threshold: float | None) -> Events:
    """Return the records of each event. With no peak that stands out, each stretch is one."""
    level = np.maximum(level, _FLOOR)
    steps = np.diff(time)
    step = float(np.median(steps))
    breaks = np.flatnonzero(steps > _PAUSE * max(step, 1.0)) + 1
    stretches = [slice(*ends) for ends in pairwise([0, *breaks.tolist(), len(time)])]
    found = [
        slice(stretch.start + span.start, stretch.start + span.stop)
        for stretch in stretches
        for span in _spans(level[stretch], step)
    ] or stretches
    peaks = np.array([level[span].max() for span in found])
    least = min(_AUDIBLE, peaks.max() - _MINOR) if threshold is None else threshold
    spans = [span for span, peak in zip(found, peaks, strict=True) if peak >= least]
    quiet = len(found) - len(spans)
    if len(spans) == len(stretches) == 1 and (threshold is None or not quiet):
        # A record of one flyover is rated whole, unless it is mostly background that would count.
        energy, span = power_ratio(level), spans[0]
        adds = decibels(energy.sum() / energy[span].sum())
        if adds < _BACKGROUND_ADDS or 2 * (span.stop - span.start) > len(level):
            return Events(stretches, 0, float(least))
    return Events(spans, quiet, float(least))


def _spans(level: Array, step: float) -> list[slice]:
    side = int(_SHORTEST / 2 / step)
    smooth = np.median(sliding_window_view(np.pad(level, side, "edge"), 2 * side + 1), axis=-1)
    windows: list[list[int]] = []  # the first record, the peak and the last record
    for first, peak, last in _windows(smooth):
        if windows and _are_one(smooth, windows[-1], [first, peak, last], step):
            start, other, end = windows.pop()
            first, last = min(start, first), max(end, last)
            peak = max(other, peak, key=smooth.__getitem__)
        windows.append([first, peak, last])
    windows = [w for w in windows if (w[2] - w[0] + 1) * step >= _SHORTEST]
    valleys = [a[2] + int(smooth[a[2] : b[0] + 1].argmin()) for a, b in pairwise(windows)]
    reach = [0, *(window[1] for window in windows), len(level) - 1]
    spans = []
    for place, (first, peak, last) in enumerate(windows):
        low = valleys[place - 1] + 1 if place else 0
        high = valleys[place] if place < len(valleys) else len(level) - 1
        margin = (last - first) // 2 + 1
        before = _tail(smooth[reach[place] : peak + 1][::-1])
        after = _tail(smooth[peak : reach[place + 2] + 1])
        start, end = min(peak - before, first - margin), max(peak + after, last + margin)
        spans.append(slice(max(start, low), min(end, high) + 1))
    return spans


def _are_one(level: Array, one: list[int], other: list[int], step: float) -> bool:
    """A cutback, or fan noise followed by jet noise, gives one flyover two peaks."""
    gap = (other[0] - one[2] - 1) * step
    if not _APART <= gap < _APART_IF_SHALLOW:
        return gap < _APART
    return bool(min(level[one[1]], level[other[1]]) - level[one[2] : other[0]].min() < _SHALLOW)


def _windows(level: Array) -> list[tuple[int, int, int]]:
    """Return each peak from which the level falls 10 dB, with the records that lie within that.

    One pass, so a day takes no longer per record than a minute. An end of the log counts as a
    fall, if there is one on the other side.
    """
    values = level.tolist()
    peaks: list[int] = []
    top, bottom, rising = 0, values[0], True
    for index, value in enumerate(values):
        if rising and value > values[top]:
            top = index
        elif rising and value <= values[top] - _DOWN:
            peaks.append(top)
            bottom, rising = value, False
        elif not rising and value >= bottom + _DOWN:
            top, rising = index, True
        bottom = min(bottom, value)
    if rising and values[top] >= bottom + _DOWN:
        peaks.append(top)
    windows = []
    for peak in peaks:
        first = last = peak
        while first and values[first - 1] > values[peak] - _DOWN:
            first -= 1
        while last + 1 < len(values) and values[last + 1] > values[peak] - _DOWN:
            last += 1
        windows.append((first, peak, last))
    return windows


def _tail(falling: Array) -> int:
    """Return how many records from the peak the level meets the background."""
    end = max(np.percentile(falling, 25) + 1, falling[0] - _TAIL)
    return int((falling <= end).argmax())
