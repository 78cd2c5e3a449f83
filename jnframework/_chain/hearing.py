"""A block of observers: the sources' sound carried to them, summed and rated."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np

from jnframework import _limits
from jnframework._case.case import Case
from jnframework._chain.chain import Chain
from jnframework._chain.rating import rate, rate_all
from jnframework._contract.emission import Emission
from jnframework._contract.metric import Spectra
from jnframework._contract.source import Source
from jnframework._contract.step import Rays
from jnframework._physics.arrays import Array
from jnframework._physics.bands import Bands
from jnframework._results.sound import ObserverSound, Rating, Sound, SourceSound

_RATED_AT_ONCE = 2_000_000  # band levels, which bounds the memory for temporaries
_SHORTEST = 25  # records; a sound's own objects take as much memory as these


def require_room(case: Case, observers: int, records: float, at_first: Emission) -> None:
    """Refuse, before the work, a result too large to hold. ``at_first`` is any one sample."""
    each = observers * max(records, _SHORTEST) * max(len(case.bands), len(Bands()))
    sounds = 1 + sum(1 + len(parts) for parts in Chain(case).radiate(at_first).values())
    _limits.refuse_beyond(
        each * sounds,
        _limits.KEPT_LEVELS,
        "band levels (observers x half seconds x bands x sources and components)",
        "Use fewer observers, count for like sources, or jn footprint.",
        "arc.angles" if case.arc else "observers",
    )


class Heard:
    """Sound and metrics for a block of observers, who lie along the first axis."""

    def __init__(
        self,
        case: Case,
        at: Emission,
        rays: Rays,
        sources: Mapping[str, Source],
        time: Array | None = None,
        records: Any = None,
    ) -> None:
        self.at, self.time, self.records = at, time, records
        self.spectra = partial(Spectra, bands=case.bands, options=case.metrics)
        chain = Chain(case)

        factor = np.broadcast_to(chain.transmission(rays), at.shape)
        if time is not None and records.min() < time.shape[1]:
            factor = factor * (np.arange(time.shape[1]) < records[:, None])[..., None]
        self.components = {
            label: {name: values * factor for name, values in components.items()}
            for key, source in sources.items()
            for label, components in chain.radiate(at, {key: source}).items()
        }
        # The total comes first and each source after it, so that all are rated in one pass.
        self.sums = np.zeros((1 + len(sources), *at.shape))
        for of_source, components in zip(self.sums[1:], self.components.values(), strict=True):
            for values in components.values():
                of_source += values
            self.sums[0] += of_source
        self.together = max(_RATED_AT_ONCE // self.sums[0].size, 1)
        self.ratings = [
            rate_all(
                self.spectra(
                    mean_square=self.sums[first : first + self.together], time=time, records=records
                )
            )
            for first in range(0, len(self.sums), self.together)
        ]

    def by(
        self, row: int, name: str, position: Any, conditions: Mapping[str, Mapping[str, float]]
    ) -> ObserverSound:
        own: Any = row if self.time is None else (row, slice(self.records[row]))
        time = None if self.time is None else self.time[own]

        def component(values: Array) -> Sound:
            later = partial(_rated, self.spectra, mean_square=values[own], time=time)
            return Sound(mean_square=values[own], rating=later)

        def sampled(values: Array) -> Array:
            return np.broadcast_to(values, (*self.at.shape[:-1], 1))[own][..., 0]

        sources = {
            label: SourceSound(
                mean_square=self.sums[index][own],
                rating=self.ratings[index // self.together].at(index % self.together, row),
                components={part: component(values) for part, values in components.items()},
                conditions=conditions.get(label, {}),
            )
            for index, (label, components) in enumerate(self.components.items(), 1)
        }
        return ObserverSound(
            name=name,
            position=position,
            mean_square=self.sums[0][own],
            rating=self.ratings[0].at(0, row),
            sources=sources,
            time=time,
            emission_time=None if time is None else sampled(self.at.time),
            angle=sampled(self.at.angle),
            azimuth=sampled(self.at.azimuth),
            distance=sampled(self.at.distance),
        )


def _rated(spectra: Callable[..., Spectra], **sound: Any) -> Rating:
    return rate(spectra(**sound))
