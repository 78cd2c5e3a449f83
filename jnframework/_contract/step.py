"""Propagation steps, and the straight rays they act along."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import attrs
import numpy as np
from numpy.typing import ArrayLike

from jnframework._contract.atmosphere import Atmosphere
from jnframework._contract.emission import Emission
from jnframework._contract.method import Method
from jnframework._physics.arrays import Array, as_array
from jnframework._physics.bands import Bands


def _point(coordinates: Any) -> tuple[Array, Array, Array]:
    x, y, z = map(as_array, coordinates)
    return x, y, z


@attrs.frozen(kw_only=True, eq=False)
class Rays:
    """Straight paths from the aircraft, at emission, to observers. Metres and degrees.

    Arrays broadcast against each other and end in an axis of length 1, for the bands.
    """

    source: tuple[Array, Array, Array] = attrs.field(converter=_point)
    observer: tuple[Array, Array, Array] = attrs.field(converter=_point)
    heading: Array = attrs.field(default=0.0, converter=as_array)
    """Of the ground track, from x towards y."""
    bank: Array = attrs.field(default=0.0, converter=as_array)
    """Positive with the right wing down."""
    bands: Bands = attrs.Factory(Bands)
    atmosphere: Atmosphere = attrs.Factory(Atmosphere)
    roll_start: tuple[float, float, float] | None = None
    """x, y and heading at which a take-off roll begins; None for any other flight."""

    @property
    def source_height(self) -> Array:
        return self.source[2]

    @property
    def observer_height(self) -> Array:
        return self.observer[2]

    @cached_property
    def horizontal_distance(self) -> Array:
        return np.hypot(self.observer[0] - self.source[0], self.observer[1] - self.source[1])

    @cached_property
    def distance(self) -> Array:
        return np.hypot(self.horizontal_distance, self.source_height - self.observer_height)

    @cached_property
    def sideline(self) -> Array:
        """How far the observer stands to the left of the ground track."""
        heading = np.radians(self.heading)
        x, y = (self.observer[axis] - self.source[axis] for axis in (0, 1))
        return y * np.cos(heading) - x * np.sin(heading)

    @cached_property
    def shape(self) -> tuple[int, ...]:
        """The shape that a step's output must broadcast to."""
        return np.broadcast(self.distance, self.heading, self.bank, self.bands.numbers).shape


@attrs.frozen(kw_only=True)
class Step(Method):
    """One effect of the way from source to observer. Implement `transmission`.

    Steps multiply, so their order does not matter. The two properties may be overridden by
    plain class attributes.
    """

    _kind = "propagation"

    @property
    def effects(self) -> tuple[str, ...]:
        """What it accounts for. A chain that counts an effect twice is refused.

        Built-in steps use ``Doppler shift``, ``spreading``, ``impedance``, ``air absorption``,
        ``ground reflection``, ``lateral ground effect`` and ``engine installation``.
        """
        return ()

    @property
    def depends_on_direction(self) -> bool:
        """False if only the two heights and the horizontal distance matter."""
        return True

    def transmission(self, rays: Rays) -> ArrayLike:
        """Return the factor on mean-square pressure in each received band."""
        raise NotImplementedError("a step must define transmission(self, rays)")

    def frequency_ratio(self, at: Emission) -> ArrayLike:
        """Return emitted over received frequency. It is applied before sources are evaluated."""
        return 1.0

    def check_chain(self, steps: Sequence["Step"]) -> None:
        """Raise `InputError` if this step makes no sense among ``steps``."""

    def notes(self, rays: Rays) -> Iterable[str]:
        """Return cautions for the result. Each distinct sentence warns once."""
        return ()
