"""The ``air1905-boeing`` source: a mixed jet and a secondary jet, each from charts."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Self

import attrs
import numpy as np
from numpy.typing import ArrayLike

from jnframework import Air, Array, Emission, Jet, Range, decibels, to_mean_square
from jnframework_air1905._chart import Chart, Point
from jnframework_air1905._charted import ChartedSource
from jnframework_air1905._equivalent import CREEPING, StreamPair
from jnframework_air1905._layouts import (
    ANGLE,
    AREA_RATIO,
    BOEING,
    SPEED,
    STROUHAL,
    TEMPERATURE_RATIO,
    VELOCITY_RATIO,
)
from jnframework_air1905._synthetic import synthetic_keys
from jnframework_jet_mixing import flight_factor, flight_frequency, outrun_notes, static_spectrum

_POWERS_HELD = (0.04, 25.0)  # velocity ratios ten times beyond the range, where powers run away
_CHARTS_OF = {
    "mixed": ("mixed_level", "exponents", "mixed_shape", "xi_df", "xi_my", "density_exponent"),
    "secondary": ("secondary_level", "secondary_peak", "secondary_shape", "density_exponent"),
}


@attrs.frozen(eq=False)
class TwoJets:
    """The method's equations, 3-30 to 3-47 of ISVR report 326, at angles [deg] from the inlet."""

    pair: StreamPair
    air: Air
    angle: ArrayLike
    charts: Mapping[str, Chart]

    @cached_property
    def jets(self) -> Mapping[str, Jet]:
        secondary = self.pair.secondary
        moving = attrs.evolve(secondary, velocity=np.maximum(secondary.velocity, CREEPING))
        return {"mixed": self.pair.mixed(self.air), "secondary": moving}

    def spectrum(self, name: str, frequency: ArrayLike) -> Array:
        """Return one jet's mean-square pressure [Pa²] at 1 m in each band, at rest."""
        jet, point = self.jets[name], self.point(name, frequency)
        level = self.charts[f"{name}_level"].at(point) + decibels(jet.area)
        level = level + self._density_term(jet, point)
        if name == "mixed":
            ambient, sounding = self.air.temperature, self.pair.running
            level = level + self._exponent("m1") * decibels(jet.total_temperature / ambient)
            cooling = ambient / self.pair.secondary.total_temperature
            level = level + self._exponent("m2") * decibels(cooling)
        else:
            sounding = self.pair.secondary.velocity > 0
            level = level - self._exponent("m4") * decibels(self._velocity_ratio)
        shape = self.charts[f"{name}_shape"].at(point)
        return to_mean_square(np.where(sounding, level, -np.inf) + shape)

    def point(self, name: str, frequency: ArrayLike) -> Point:
        """Return where one jet's charts are read."""
        pair, jet = self.pair, self.jets[name]
        point = {
            ANGLE: self.angle,
            SPEED: np.log10(jet.velocity / self.air.sound_speed),
            VELOCITY_RATIO: pair.velocity_ratio,
            AREA_RATIO: pair.area_ratio,
            TEMPERATURE_RATIO: pair.temperature_ratio,
        }
        if name == "mixed":
            diameter = jet.diameter
            divisor = self.charts["xi_df"].at(point) * self.charts["xi_my"].at(point)
        else:
            diameter = np.hypot(pair.primary.diameter, jet.diameter)
            peak = self.charts["secondary_peak"].at(point)
            divisor = peak * self._velocity_ratio ** self._exponent("m3")
        return point | {STROUHAL: np.log10(frequency) + np.log10(diameter / jet.velocity / divisor)}

    @property
    def _velocity_ratio(self) -> Array:
        return np.clip(self.pair.velocity_ratio, *_POWERS_HELD)

    def _exponent(self, column: str) -> Array:
        return self.charts["exponents"].at({ANGLE: self.angle}, column)

    def _density_term(self, jet: Jet, point: Point) -> Array:
        if chart := self.charts.get("density_exponent"):
            return chart.at(point) * decibels(jet.density / self.air.density)
        # ARP876's term is what density does to its own single jet, in any band.
        neutral, peak = attrs.evolve(jet, density=self.air.density), jet.velocity / jet.diameter
        actual, reference = (static_spectrum(peak, 90, j, self.air) for j in (jet, neutral))
        return decibels(actual / reference)


@attrs.frozen(kw_only=True)
class Air1905Boeing(ChartedSource):
    """Noise of a coplanar coaxial jet at rest, as the sum of a ``mixed`` and a ``secondary`` jet.

    This is method 2 of SAE AIR1905. It needs figures B.1 to B.8 of the standard, which you supply
    as ``tables``. The optional flight correction acts on each of the two jets.
    """

    _layouts = BOEING
    reference = "SAE AIR1905 method 2 (Boeing), as in ISVR report 326, section 3.5"

    @classmethod
    def samples(cls) -> Sequence[Self]:
        needed = {name: layout for name, layout in BOEING.items() if not layout.optional}
        return [
            cls(**synthetic_keys(BOEING)),
            cls(**synthetic_keys(needed), flight_correction="arp876"),
        ]

    def emit(self, at: Emission) -> Mapping[str, Array]:
        self.check_flight(at)
        model = TwoJets(self._pair(at.air), at.air, at.angle, self._charts)
        return {
            name: model.spectrum(name, flight_frequency(velocity, at, refuse=False))
            * flight_factor(velocity, at, refuse=False)
            for name, velocity in _flying(model)
        }

    def ranges(self, at: Emission) -> Iterable[Range]:
        pair = self._pair(at.air)
        model = TwoJets(pair, at.air, at.angle, self._charts)
        for limits in (
            Range("area ratio", pair.area_ratio, 1, 6),
            Range("velocity ratio", pair.velocity_ratio, 0.4, 2.5),
            Range("total temperature ratio", pair.temperature_ratio, 0.33, 3),
            Range("primary velocity", pair.primary.velocity, 152, 610, "m/s"),
            Range("secondary velocity", pair.secondary.velocity, 122, 762, "m/s"),
            Range("mixed velocity", model.jets["mixed"].velocity, 122, 610, "m/s"),
        ):
            yield attrs.evolve(limits, beyond="The equations are extrapolated.", where=pair.running)
        for name, velocity in _flying(model):
            point = model.point(name, flight_frequency(velocity, at, refuse=False))
            for chart in _CHARTS_OF[name]:
                if chart in self._charts:
                    sounding = model.jets[name].velocity > np.maximum(at.airspeed, 2 * CREEPING)
                    yield from self._charts[chart].ranges(point, sounding)

    def notes(self, at: Emission) -> Iterable[str]:
        yield from super().notes(at)
        for name, velocity in _flying(TwoJets(self._pair(at.air), at.air, at.angle, self._charts)):
            yield from outrun_notes(velocity, at, f"{name} jet")

    def conditions(self, at: Emission) -> Mapping[str, float]:
        mixed = self._pair(at.air).mixed(at.air)
        return {
            "mixed velocity [m/s]": mixed.velocity.item(),
            "mixed total temperature [K]": mixed.total_temperature.item(),
            "mixed diameter [m]": mixed.diameter.item(),
        }


def _flying(model: TwoJets) -> Iterator[tuple[str, Array]]:
    """Yield each jet's name, and its velocity for the flight correction."""
    mixed, secondary = model.jets["mixed"].velocity, model.pair.secondary.velocity
    yield "mixed", mixed
    # A stream that is shut off is silent, so need not outrun the aircraft.
    yield "secondary", np.where(secondary > 0, secondary, mixed)
