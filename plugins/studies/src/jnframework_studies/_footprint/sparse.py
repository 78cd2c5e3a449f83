"""Histories of level from as few records as give them.

Records are taken far apart at first, and a gap is halved for as long as it might both reach the
10 dB-down window and hide a change of level. The rest are interpolated. How much a gap might hide
comes from the survey: the sum of every change that the sources make across it.
"""

from collections.abc import Callable, Sequence

import attrs
import numpy as np

from jnframework import Array
from jnframework_studies._footprint.cells import Indices, Mask
from jnframework_studies._footprint.records import Records

Listen = Callable[[Indices, Array], tuple[Array, Array]]
"""From microphones and emission times to rows of levels, and rows of summed changes."""

_FIRST_GAP = 32  # records
_SILENT = -1000.0  # dB, so that silence can be interpolated
_PER_RECORD = 0.15  # dB that the ground's dips may bring unseen
_PER_BEND = 4.0  # a bend counts this many times, since it shows what the survey missed
_SLACK = 2.0  # dB that the ground or a tone correction may add within a gap
_ANYTHING = 20.0  # dB of change, past which the ends of a gap say nothing of its middle


@attrs.frozen
class Guide:
    """A history that decides where records are needed."""

    row: int
    summit: float
    """No gap is left that comes within this [dB] of the peak."""
    tails: bool
    """True if what lies outside the window counts too."""
    tolerance: float
    """The change of level [dB] that a gap in the window may span."""

    def wanted(self, low: Array, high: Array, change: Array, bend: Array, peak: Array) -> Mask:
        """Mark the gaps to be halved, given the levels at their ends.

        ``bend`` is how far the record that made the gap lay from the line between its neighbours.
        """
        louder, step = np.maximum(low, high), np.abs(high - low)
        highest = louder + np.maximum(change - step, 0) / 2 + bend / 2
        beneath = peak - 10 - highest - _SLACK
        unknown = np.maximum(change, step) + _PER_BEND * bend
        if self.tails:
            matters = unknown > self.tolerance * np.exp(np.clip(beneath, 0, 100) / 4)
        else:
            matters = (beneath < 0) & (unknown > self.tolerance)
        at_summit = (highest > peak - self.summit) & (peak > 0)
        return matters | at_summit | (change > _ANYTHING)


def histories(records: Records, listen: Listen, guides: Sequence[Guide]) -> Array:
    """Return levels by history, microphone and record, padded with silence."""
    count, width = records.count, int(records.count.max())
    taken = np.arange(0, width + _FIRST_GAP - 1, _FIRST_GAP)
    row, column = np.nonzero(taken < count[:, None] + _FIRST_GAP - 1)
    record = np.minimum(taken[column], count[row] - 1)
    emitted = records.emitted(row, record)
    peaks = np.zeros((len(guides), len(count)))
    places, found = [], []

    def sample(row: Indices, record: Indices, emitted: Array) -> Array:
        """Return rows of: record, emission time, each guide's level and the summed changes."""
        levels, passed = listen(row, emitted)
        levels = np.maximum(levels, _SILENT)
        places.append(row * width + record)
        found.append(levels)
        guiding = np.maximum(levels[[guide.row for guide in guides]], 0)
        for peak, level in zip(peaks, guiding, strict=True):
            np.maximum.at(peak, row, level)
        return np.concatenate([[record, emitted], guiding, passed])

    samples = sample(row, record, emitted)
    starts = np.flatnonzero(row[:-1] == row[1:])
    row, low, high = row[starts], samples[:, starts], samples[:, starts + 1]
    guiding, passed = slice(2, 2 + len(guides)), slice(2 + len(guides), None)
    bends = np.zeros((len(guides), len(row)))
    while True:
        gap = (high[0] - low[0]).astype(np.intp)
        change = np.abs(high[passed] - low[passed]).sum(axis=0) + _PER_RECORD * gap
        wanted = np.zeros(len(row), bool)
        for guide, first, last, bend, peak in zip(
            guides, low[guiding], high[guiding], bends, peaks, strict=True
        ):
            wanted |= guide.wanted(first, last, change, bend, peak[row])
        if not (halved := np.flatnonzero(wanted & (gap > 1))).size:
            break
        row, gap, low, high = row[halved], gap[halved], low.take(halved, 1), high.take(halved, 1)
        record, pace = low[0].astype(np.intp) + gap // 2, (high[1] - low[1]) / gap
        emitted = records.emitted_near(row, record, low[1] + pace * (gap // 2), pace)
        middle = sample(row, record, emitted)
        bends = np.repeat(np.abs(middle[guiding] - (low + high)[guiding] / 2), 2, axis=1)
        # The halves stay in order of time, which keeps look-ups near each other in memory.
        row = np.repeat(row, 2)
        low, high = (
            np.stack(pair, -1).reshape(len(low), -1) for pair in ((low, middle), (middle, high))
        )

    place = np.concatenate(places)
    order = np.argsort(place, kind="stable")
    everywhere = np.arange(len(count) * width, dtype=float)
    filled = np.array(
        [np.interp(everywhere, place[order], level[order]) for level in np.hstack(found)]
    )
    filled = filled.reshape(-1, len(count), width)
    np.copyto(filled, -np.inf, where=(filled <= _SILENT) | (np.arange(width) >= count[:, None]))
    return filled
