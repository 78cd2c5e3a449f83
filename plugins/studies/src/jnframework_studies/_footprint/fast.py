"""Events from tables, with the records that decide a level computed in full."""

from functools import partial

import attrs
import numpy as np

from jnframework import RECORD_INTERVAL, Array, Spectra, located
from jnframework.builtin.metrics import Epnl, LaMax, Pnltm, Sel
from jnframework_studies._footprint.cells import CHUNK, Indices, Mask, Single, chunks
from jnframework_studies._footprint.doubts import doubtful, needs_every_record
from jnframework_studies._footprint.exact import exact_energy
from jnframework_studies._footprint.hearing import Hearing
from jnframework_studies._footprint.rating import Histories, Rated, as_metered, rate_events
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
_TOLERANCE, _BROAD = 2.5, 5.0  # dB; see Guide. The second is for a day's A-weighted sums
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
        hearing, options = self.hearing, self.hearing.chain.case.metrics
        known = all(type(options.metric(name)) in _READS for name in self.names)
        records = partial(Records.of, hearing.chain, hearing.flight.path)
        if known and hearing.foreseeable and not options.slow:
            rated, left = self._from_few_records(records(positions))
        else:
            rated, left = Rated.empty(len(self.names), len(positions)), np.arange(len(positions))
        for part in chunks(len(left), max(32 * CHUNK // self.records, 1)):
            rated.put(left[part], self._from_every_record(records(positions[left[part]])))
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

    def _from_few_records(self, records: Records) -> tuple[Rated, Indices]:
        """Also return the microphones for which that is not enough."""
        case = self.hearing.chain.case
        metrics = [case.metrics.metric(name) for name in self.names]
        read = list(dict.fromkeys(name for metric in metrics for name in _READS[type(metric)]))
        guides = [
            Guide(
                row=read.index(_READS[type(metric)][-1]),
                summit=_SUMMIT[type(metric)],
                tails=isinstance(metric, Sel) and not metric.window,
                tolerance=_TOLERANCE if self.hearing.sources.survey.weightings is None else _BROAD,
            )
            for metric in metrics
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
        spectra = Histories(
            levels=dict(zip(read, levels, strict=True)),
            mean_square=np.empty((*levels.shape[1:], 0)),
            bands=case.bands,
            time=np.arange(0, levels.shape[-1] * RECORD_INTERVAL, RECORD_INTERVAL, dtype=float),
            records=records.count,
            options=case.metrics,
        )
        again = needs_every_record(spectra, self.names)
        if (marks := doubtful(spectra, self.names) & ~again[:, None]).any():
            levels[:, marks] = levels_of(_in_full(records, marks))
        return rate_events(spectra, self.names), np.flatnonzero(again)


def _in_full(records: Records, marks: Mask) -> Single:
    row, record = np.nonzero(marks)
    emitted, x, y = (
        a[:, None] for a in (records.emitted(row, record), records.x[row], records.y[row])
    )
    parts = [
        exact_energy(records.chain, emitted[p], (x[p], y[p], records.z)) for p in chunks(len(row))
    ]
    return np.concatenate(parts, dtype=np.float32)
