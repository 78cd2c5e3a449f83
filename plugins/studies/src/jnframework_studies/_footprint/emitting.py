"""A case's sources, each on its own, as functions of time, direction and distance."""

from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np

from jnframework import Array, Case, Chain, Emission, Flight, FlightState, Step
from jnframework.builtin.propagation import Doppler

TIME, ANGLE, AZIMUTH, NEARNESS = range(4)
"""The axes of a table. Nearness is one over the distance."""

_ANY_DISTANCE = 1000.0  # m, for sources that declare that it makes no difference


@attrs.frozen(eq=False)
class Emitters:
    """Angles here run from the axis of the Doppler shift.

    A tone then changes band at one angle whatever the azimuth, even with the nose raised.
    """

    flight: Flight
    chains: tuple[Chain, ...]
    """One for each source."""
    pitched: bool
    """True if that axis is not always the aircraft's own."""

    @classmethod
    def of(cls, case: Case, flight: Flight, times: Array) -> "Emitters":
        pitched = (
            flight.doppler_axis == "velocity"
            and flight.fixed_azimuth is None
            and bool(flight.path.at(times).angle_of_attack.any())
        )
        alone = (attrs.evolve(case, sources={label: s}) for label, s in case.sources.items())
        return cls(flight, tuple(map(Chain, alone)), pitched)

    def declare(self, dependence: str, time: Array) -> list[bool]:
        """Return what each source, with its adjustments, says of ``depends_on_...``."""
        sources = [s for chain in self.chains for s in chain.case.sources_at(time).values()]
        # A step that shifts frequencies in its own way may read anything, and so move any source.
        shifted = any(
            type(step).frequency_ratio not in (Step.frequency_ratio, Doppler.frequency_ratio)
            for step in self.chains[0].case.steps.values()
        )
        return [
            shifted or any(np.any(getattr(p, f"depends_on_{dependence}")) for p in (s, *s.adjust))
            for s in sources
        ]

    def direction(self, state: FlightState, observer: Any) -> tuple[Array, Array]:
        if self.pitched:
            state = attrs.evolve(state, angle_of_attack=np.zeros(()))
        return state.direction(observer)

    def emission(self, time: Array, angle: Array, azimuth: Any, nearness: Any) -> Emission:
        if self.pitched:
            attack = self.flight.path.at(time).angle_of_attack
            # Turning back through the angle of attack gives the aircraft's own axes.
            turned = Emission(angle=angle, azimuth=azimuth, angle_of_attack=-attack)
            angle, azimuth = turned.flight_angle, turned.flight_azimuth
        distance = _ANY_DISTANCE if nearness is None else 1 / nearness
        return self.chains[0].emission(time, angle, azimuth, distance)

    def energy(self, source: int, at: Emission) -> Array:
        """Return one source's mean-square pressure at 1 m, its components summed."""
        (components,) = self.chains[source].radiate(at).values()
        first, *others = components.values()
        return sum(others, first)

    def total(self, point: Sequence[Any]) -> Array:
        at = self.emission(*point)
        energy = sum(self.energy(source, at) for source in range(len(self.chains)))
        return np.broadcast_to(energy, np.broadcast_shapes(at.shape, *map(np.shape, point)))
