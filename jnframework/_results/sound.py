"""Sound at one observer: in total, by source and by component."""

from collections.abc import Callable, Mapping
from functools import cached_property

import attrs

from jnframework._physics.arrays import Array
from jnframework._physics.levels import to_level


@attrs.frozen(kw_only=True, eq=False)
class Rating:
    """The metrics of one spectrum or history."""

    metrics: Mapping[str, float | None]
    """Levels by name; None is silence."""
    histories: Mapping[str, Array]
    """Each spectrum metric at each record; minus infinity is silence."""
    windows: Mapping[str, tuple[float, float]]
    """Reception times [s] of each event metric's 10 dB-down limits."""
    cut_short: Mapping[str, tuple[str, ...]]
    """For each metric whose window meets an end of the record: ``start``, ``end`` or both."""


@attrs.frozen(kw_only=True, eq=False, repr=False)
class Sound:
    """Spectra and their metrics. Arrays are over bands on an arc, and time and bands in flight."""

    mean_square: Array
    _rating: Rating | Callable[[], Rating]

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {dict(self.metrics)}>"

    @property
    def spl(self) -> Array:
        """Band levels [dB re 20 µPa]; minus infinity is silence."""
        return to_level(self.mean_square)

    @cached_property
    def rating(self) -> Rating:
        # Components are many and seldom read, so they are rated on demand.
        return self._rating if isinstance(self._rating, Rating) else self._rating()

    @property
    def metrics(self) -> Mapping[str, float | None]:
        return self.rating.metrics

    @property
    def histories(self) -> Mapping[str, Array]:
        return self.rating.histories

    @property
    def windows(self) -> Mapping[str, tuple[float, float]]:
        return self.rating.windows

    @property
    def cut_short(self) -> Mapping[str, tuple[str, ...]]:
        return self.rating.cut_short


@attrs.frozen(kw_only=True, eq=False, repr=False)
class SourceSound(Sound):
    """One source's sound, the energy sum of its components."""

    components: Mapping[str, Sound]
    conditions: Mapping[str, float]
    """Derived quantities that the method reports on an arc, keyed ``"name [unit]"``."""


@attrs.frozen(kw_only=True, eq=False, repr=False)
class ObserverSound(Sound):
    """The sound at one microphone, the energy sum of its sources. Geometry is at emission."""

    name: str
    sources: Mapping[str, SourceSound]
    position: tuple[float, float, float] | None
    """None on an arc, as are the two times."""
    time: Array | None
    emission_time: Array | None
    angle: Array
    azimuth: Array
    distance: Array
