"""The half-second records of a block of microphones, and when the sound of each was emitted."""

import attrs
import numpy as np

from jnframework import RECORD_INTERVAL, Array, Chain, FlightPath
from jnframework_studies._footprint.cells import Indices

_CLOSE_ENOUGH = 2e-3  # s; one more correction follows
_MOST_STEPS = 60


@attrs.frozen(eq=False)
class Records:
    """Records are counted from the first that each microphone hears."""

    chain: Chain
    span: tuple[float, float]
    """Of the flight."""
    x: Array
    y: Array
    z: float
    first: Array
    """The time of each microphone's first record."""
    count: Indices
    pace: Array
    """The mean step of emission time from record to record."""
    skipped: Indices
    """Records left out before the first."""

    @classmethod
    def of(cls, chain: Chain, path: FlightPath, positions: Array) -> "Records":
        x, y, z = positions.T.copy()
        ends = path.times[[0, -1]]
        start, end = chain.arrival_time(ends[:, None], (x, y, z)) / RECORD_INTERVAL
        count = (np.floor(end) - np.ceil(start)).astype(np.intp) + 1
        first, pace = RECORD_INTERVAL * np.ceil(start), np.ptp(ends) / count
        return cls(chain, (ends[0], ends[1]), x, y, z[0], first, count, pace, 0 * count)

    def part(self, rows: Indices, start: Indices, stop: Indices) -> "Records":
        """Return some records of some microphones."""
        return attrs.evolve(
            self,
            x=self.x[rows],
            y=self.y[rows],
            first=self.first[rows] + RECORD_INTERVAL * start,
            count=stop - start,
            pace=self.pace[rows],
            skipped=self.skipped[rows] + start,
        )

    def emitted(self, row: Indices, record: Indices) -> Array:
        """Return the emission times of these records of these microphones."""
        guess = self.span[0] + self.pace[row] * (self.skipped[row] + record + 0.5)
        return self.emitted_near(row, record, guess, self.pace[row])

    def emitted_near(self, row: Indices, record: Indices, guess: Array, pace: Array) -> Array:
        """As `emitted`, by the secant method from guesses at them and at their step a record."""
        heard = self.first[row] + RECORD_INTERVAL * record
        x, y, rate = self.x[row], self.y[row], pace / RECORD_INTERVAL
        emitted, unsettled = np.empty(len(row)), np.arange(len(row))
        arrival = self.chain.arrival_time(guess, (x, y, self.z))
        for _ in range(_MOST_STEPS):
            better = np.clip(guess + rate * (heard - arrival), *self.span)
            emitted[unsettled] = better
            going = np.flatnonzero(np.abs(better - guess) > _CLOSE_ENOUGH)
            if not going.size:
                break
            unsettled, x, y, heard = unsettled[going], x[going], y[going], heard[going]
            step, earlier, guess = (better - guess)[going], arrival[going], better[going]
            arrival = self.chain.arrival_time(guess, (x, y, self.z))
            rate = 1 / np.clip((arrival - earlier) / step, 0.01, 2)
        return emitted
