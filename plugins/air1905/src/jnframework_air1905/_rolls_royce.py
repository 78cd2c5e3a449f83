"""The ``air1905-rolls-royce`` source: the primary jet alone, plus a charted correction."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Self

import attrs
import numpy as np
from numpy.typing import ArrayLike

from jnframework import Air, Array, Emission, Range, power_ratio
from jnframework_air1905._chart import Chart, Point
from jnframework_air1905._charted import ChartedSource
from jnframework_air1905._equivalent import CREEPING, StreamPair
from jnframework_air1905._layouts import ANGLE, AREA_RATIO, ROLLS_ROYCE, STROUHAL, VELOCITY_RATIO
from jnframework_air1905._synthetic import synthetic_keys
from jnframework_jet_mixing import flight_factor, flight_frequency, outrun_notes, static_spectrum

_MEAN_VELOCITY, _VELOCITY_STEP = 274.0, 30.5  # m/s: 900 and 100 ft/s


def rolls_royce_spectrum(
    frequency: ArrayLike, angle: ArrayLike, pair: StreamPair, air: Air, charts: Mapping[str, Chart]
) -> Array:
    """Return the mean-square pressure [Pa²] at 1 m, at rest: ISVR report 326, eq. 3-21 and 3-23."""
    point = _point(frequency, angle, pair)
    steps = (pair.primary.velocity - _MEAN_VELOCITY) / _VELOCITY_STEP
    correction = charts["delta_mean"].at(point) + charts["delta_slope"].at(point) * steps
    return static_spectrum(frequency, angle, pair.primary, air) * power_ratio(correction)


def _point(frequency: ArrayLike, angle: ArrayLike, pair: StreamPair) -> Point:
    period = pair.primary.diameter / np.maximum(pair.primary.velocity, CREEPING)
    return {
        ANGLE: angle,
        AREA_RATIO: pair.area_ratio,
        VELOCITY_RATIO: pair.velocity_ratio,
        STROUHAL: np.log10(frequency) + np.log10(period),
    }


@attrs.frozen(kw_only=True)
class Air1905RollsRoyce(ChartedSource):
    """Coaxial jet noise at rest, as the ARP876 noise of the primary jet plus a correction.

    This is method 1 of SAE AIR1905. It needs figures 1 to 19 of the standard, which you supply as
    ``tables``. Its one component is ``mixing``. The optional flight correction uses the two
    streams' mean velocity by mass.
    """

    _layouts = ROLLS_ROYCE
    reference = "SAE AIR1905 method 1 (Rolls-Royce), as in ISVR report 326, section 3.4"

    @classmethod
    def samples(cls) -> Sequence[Self]:
        keys = synthetic_keys(ROLLS_ROYCE)
        return [cls(**keys), cls(**keys, flight_correction="arp876")]

    def emit(self, at: Emission) -> Mapping[str, Array]:
        self.check_flight(at)
        pair = self._pair(at.air)
        velocity = pair.mixed(at.air).velocity
        frequency = flight_frequency(velocity, at, refuse=False)
        static = rolls_royce_spectrum(frequency, at.angle, pair, at.air, self._charts)
        return {"mixing": static * flight_factor(velocity, at, refuse=False)}

    def ranges(self, at: Emission) -> Iterable[Range]:
        pair = self._pair(at.air)
        beyond = "The correction is continued linearly in velocity."
        yield Range("primary velocity", pair.primary.velocity, 198, 381, "m/s", beyond=beyond)
        beyond = "The charts were measured with a hot core and a cold bypass stream."
        yield Range(
            "primary total temperature",
            pair.primary.total_temperature,
            600,
            900,
            "K",
            beyond=beyond,
        )
        # The standard says only "cold"; this leaves room for the heat of a fan's compression.
        heating = pair.secondary.total_temperature / at.air.temperature
        yield Range("secondary total temperature over ambient", heating, high=1.4, beyond=beyond)
        frequency = flight_frequency(pair.mixed(at.air).velocity, at, refuse=False)
        point = _point(frequency, at.angle, pair)
        for name in ROLLS_ROYCE:
            yield from self._charts[name].ranges(point, pair.running)

    def notes(self, at: Emission) -> Iterable[str]:
        yield from super().notes(at)
        yield from outrun_notes(self._pair(at.air).mixed(at.air).velocity, at, "mixed jet")

    def conditions(self, at: Emission) -> Mapping[str, float]:
        pair = self._pair(at.air)
        return {"velocity ratio": pair.velocity_ratio.item(), "area ratio": pair.area_ratio.item()}
