"""Every record of every microphone through the whole chain, as in a single run."""

from typing import Any

import attrs
import numpy as np

from jnframework import Array, Case, Chain, Spectra
from jnframework_studies._footprint.cells import CHUNK, chunks
from jnframework_studies._footprint.rating import Rated, as_metered, rate_events


def exact_energy(chain: Chain, emitted: Array, observer: Any) -> Array:
    """Return the mean-square pressure that arrives, for arrays that end in an axis of length 1."""
    at, rays = chain.geometry(emitted, observer)
    total = np.zeros(at.shape)
    # A source at a time, since hundreds of them over a long flight would fill the memory.
    for label, source in chain.case.sources_at(at.time).items():
        for energy in chain.radiate(at, {label: source})[label].values():
            total += energy
    return total * chain.transmission(rays)


@attrs.frozen(eq=False)
class Exact:
    case: Case
    names: tuple[str, ...]
    records: int
    """About how many a microphone has."""

    @property
    def block(self) -> int:
        """Microphones in one task."""
        return max(8 * CHUNK // self.records, 1)

    def __call__(self, positions: Array) -> Rated:
        case, chain = self.case, Chain(self.case)
        rated = Rated.empty(len(self.names), len(positions))
        for part in chunks(len(positions), max(CHUNK // self.records, 1)):
            time, emitted, records = chain.reception(positions[part])
            energy = exact_energy(chain, emitted[..., None], positions[part].T[..., None, None])
            energy *= (np.arange(time.shape[1]) < records[:, None])[..., None]
            spectra = Spectra(
                mean_square=energy,
                bands=case.bands,
                time=time,
                records=records,
                options=case.metrics,
            )
            rated.put(part, rate_events(as_metered(spectra), self.names))
        return rated
