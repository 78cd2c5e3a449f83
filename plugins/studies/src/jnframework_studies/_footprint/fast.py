"""Events from tables, with the records that decide a level computed in full."""

import attrs
import numpy as np

from jnframework import RECORD_INTERVAL, Array, Metric, Spectra, SpectrumMetric, located
from jnframework.builtin.metrics import Epnl, LaMax, Pnltm, Sel
from jnframework_studies._footprint.cells import CHUNK, Indices, Mask, Single, chunks
from jnframework_studies._footprint.doubts import doubtful, needs_every_record
from jnframework_studies._footprint.exact import exact_energy
from jnframework_studies._footprint.hearing import Hearing
from jnframework_studies._footprint.rating import (
    Histories,
    Rated,
    as_metered,
    rate_events,
    slow_levels,
)
from jnframework_studies._footprint.records import Records
from jnframework_studies._footprint.sparse import Guide, histories

# The histories that each built-in event reads; the last is the one that guides the search.
_READS: dict[type, tuple[str, ...]] = {
    Epnl: ("pnl", "pnlt"),
    Pnltm: ("pnl", "pnlt"),
    Sel: ("la",),
    LaMax: ("la",),
}
_SUMMIT: dict[type, float] = {Epnl: 0.1, Pnltm: 0.7, Sel: 0.0, LaMax: 0.2}  # dB; see Guide
_TOLERANCE, _LOOSE_TOLERANCE = 2.5, 5.0  # dB; see Guide
_WINDOW_DEPTH = 14.0  # dB below the peak of an interpolated history, within which the window lies
_PEAK_DEPTH = 7.0  # the same, for the true peak
_AT_ONCE = 32 * CHUNK  # records
_SLOW_MEMORY = 8  # records, in which SLOW weighting forgets all but 2 %


@attrs.frozen(eq=False)
class Fast:
    hearing: Hearing
    names: tuple[str, ...]
    records: int
    """About how many a microphone has."""

    @property
    def block(self) -> int:
        """Microphones in one task."""
        return max(128 * CHUNK // self.records, 1)

    def __call__(self, positions: Array) -> Rated:
        hearing = self.hearing
        records = Records.of(hearing.chain, hearing.flight.path, positions)
        metrics = [hearing.chain.case.metrics.metric(name) for name in self.names]
        if hearing.foreseeable and all(map(_reads, self.names, metrics)):
            rated, start, stop = self._from_few_records(records, metrics)
            settled = [index for index, metric in enumerate(metrics) if _has_tails(metric)]
        else:
            rated, settled = Rated.empty(len(metrics), len(positions)), []
            start, stop = 0 * records.count, records.count
        sums = rated.level[settled]
        # In order of length, so that short histories are not padded to long ones.
        left = np.argsort(start - stop, kind="stable")[: np.count_nonzero(stop - start)]
        while left.size:
            rows, left = np.split(left, [max(_AT_ONCE // (stop - start)[left[0]], 1)])
            rated.put(rows, self._from_every_record(records.part(rows, start[rows], stop[rows])))
            rated.window[:, rows] += start[rows]
        rated.level[settled] = sums
        return rated

    def _from_every_record(self, records: Records) -> Rated:
        case, steps = self.hearing.chain.case, np.arange(records.count.max())
        row, record = np.nonzero(steps < records.count[:, None])
        energy = np.zeros((len(records.count), len(steps), len(case.bands)), np.float32)
        emitted = records.emitted(row, record)
        energy[row, record] = self.hearing(emitted, records.x[row], records.y[row], records.z)[0]

        def spectra(rows: Indices | slice) -> Spectra:
            heard = Spectra(
                mean_square=energy[rows],
                bands=case.bands,
                time=records.first[rows, None] + RECORD_INTERVAL * steps,
                records=records.count[rows],
                options=case.metrics,
            )
            return as_metered(heard)

        from_tables = spectra(slice(None))
        rated, marks = rate_events(from_tables, self.names), doubtful(from_tables, self.names)
        for _ in range(_SLOW_MEMORY if case.metrics.slow else 0):
            marks[:, :-1] |= marks[:, 1:]
        if (rows := np.flatnonzero(marks.any(axis=-1))).size:
            energy[marks] = _in_full(records, marks)
            rated.put(rows, rate_events(spectra(rows), self.names))
        return rated

    def _from_few_records(
        self, records: Records, metrics: list[Metric]
    ) -> tuple[Rated, Indices, Indices]:
        """Also return, by microphone, the start and stop of any records that are all needed."""
        case = self.hearing.chain.case
        # SLOW weighting mixes neighbouring spectra, and of other metrics nothing is known, so for
        # those the few records only find the part of the history in which all are needed.
        scouting = case.metrics.slow and not all(map(_has_tails, metrics))
        scouting |= any(type(metric) not in _READS for metric in metrics)
        loose = scouting or self.hearing.sources.survey.weightings is not None
        reads = list(map(_reads, self.names, metrics))
        read = list(dict.fromkeys(name for names in reads for name in names))
        guides = [
            Guide(
                row=read.index(names[-1]),
                summit=0.0 if scouting else _SUMMIT[type(metric)],
                tails=_has_tails(metric),
                tolerance=_LOOSE_TOLERANCE if loose else _TOLERANCE,
            )
            for metric, names in zip(metrics, reads, strict=True)
        ]

        def levels_of(energy: Single) -> Array:
            levels = np.empty((len(read), len(energy)))
            for part in chunks(len(energy)):
                spectra = Spectra(mean_square=energy[part], bands=case.bands, options=case.metrics)
                with located("metrics"):
                    levels[:, part] = [spectra.rated(name) for name in read]
            return levels

        def listen(row: Indices, emitted: Array) -> tuple[Array, Array]:
            energy, passed = self.hearing(emitted, records.x[row], records.y[row], records.z)
            return levels_of(energy), passed

        levels = histories(records, listen, guides)
        levels = slow_levels(levels, records.count) if case.metrics.slow else levels
        spectra = Histories(
            levels=dict(zip(read, levels, strict=True)),
            mean_square=np.empty((*levels.shape[1:], 0)),
            bands=case.bands,
            time=np.arange(0, levels.shape[-1] * RECORD_INTERVAL, RECORD_INTERVAL, dtype=float),
            records=records.count,
            options=case.metrics,
        )
        again = (
            np.full(len(records.count), True)
            if scouting
            else needs_every_record(spectra, self.names)
        )
        if not again.all() and (marks := doubtful(spectra, self.names) & ~again[:, None]).any():
            levels[:, marks] = levels_of(_in_full(records, marks))
        start, stop = np.zeros((2, len(again)), np.intp)
        guiding = levels[:, again][[guide.row for guide in guides]]
        depth = [[[_WINDOW_DEPTH if isinstance(m, Epnl | Sel) else _PEAK_DEPTH]] for m in metrics]
        near = (guiding >= guiding.max(axis=-1, keepdims=True) - depth).any(axis=0)
        start[again] = near.argmax(axis=-1) - _SLOW_MEMORY
        stop[again] = near.shape[-1] - near[:, ::-1].argmax(axis=-1) + _SLOW_MEMORY // 2
        return rate_events(spectra, self.names), start.clip(0), stop.clip(0, records.count)


def _reads(name: str, metric: Metric) -> tuple[str, ...]:
    """Return the histories of level from which a metric is made, or none if they are unknown."""
    if isinstance(metric, SpectrumMetric) and metric.is_level:
        return (name,)
    return _READS.get(type(metric), ())


def _has_tails(metric: Metric) -> bool:
    return isinstance(metric, Sel) and not metric.window


def _in_full(records: Records, marks: Mask) -> Single:
    row, record = np.nonzero(marks)
    emitted, x, y = (
        a[:, None] for a in (records.emitted(row, record), records.x[row], records.y[row])
    )
    parts = [
        exact_energy(records.chain, emitted[p], (x[p], y[p], records.z)) for p in chunks(len(row))
    ]
    return np.concatenate(parts, dtype=np.float32)
