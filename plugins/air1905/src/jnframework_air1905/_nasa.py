"""The ``air1905-nasa`` source."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Self

import attrs
import numpy as np

from jnframework import Array, Emission, Range, Stream, parameter
from jnframework_air1905._russell import FITTED, LAST_ETA, Flow
from jnframework_jet_mixing import (
    StaticJetSource,
    flight_factor,
    flight_frequency,
    is_outrun,
    outrun_notes,
)

_RATIOS = (
    "equivalent velocity over the ambient speed of sound",
    "equivalent total temperature over ambient",
    "velocity ratio",
    "total temperature ratio",
    "area ratio",
)


@attrs.frozen(kw_only=True)
class Air1905Nasa(StaticJetSource):
    """Mixing noise of a single or coaxial subsonic jet at rest, by Russell's fit to model tests.

    This is method 3 of SAE AIR1905, complete with its tables. Its one component is ``mixing``.
    The optional flight correction acts on the equivalent jet.
    """

    reference = "J. W. Russell, NASA CR-3786 (1984); SAE AIR1905 method 3, as in ISVR report 326"
    status = "verified"
    depends_on_azimuth = False
    depends_on_distance = False

    primary: Stream = parameter("", "The core stream, or the only one.")
    secondary: Stream | None = parameter("", "The bypass stream; leave out for a single jet.", None)

    @classmethod
    def samples(cls) -> Sequence[Self]:
        core = Stream(velocity=450, total_temperature=800, area=0.3)
        bypass = Stream(pressure_ratio=1.6, total_temperature=340, area=1.2)
        return [
            cls(primary=core),
            cls(primary=core, secondary=bypass),
            cls(primary=core, secondary=bypass, flight_correction="arp876"),
        ]

    def emit(self, at: Emission) -> Mapping[str, Array]:
        self.check_flight(at)
        flow = self._flow(at)
        frequency = flight_frequency(flow.jet.velocity, at, refuse=False)
        factor = flight_factor(flow.jet.velocity, at, refuse=False)
        return {"mixing": flow.spectrum(frequency, at.angle, at.air, at.airspeed > 0) * factor}

    def ranges(self, at: Emission) -> Iterable[Range]:
        flow = self._flow(at)
        for index, quantity in enumerate(_RATIOS):
            yield Range(
                quantity,
                flow.ratios[..., index],
                *FITTED[index],
                beyond="The series is continued to twice or half the limit, and no further.",
                where=flow.running,
            )
        yield Range(
            "velocity ratio, for a credible fit,",
            flow.ratios[..., 2],
            low=0.2,
            beyond="The series can rise 10 dB above the primary jet alone; try without secondary.",
        )
        for name, stream in (("primary", self.primary), ("secondary", self.secondary)):
            if stream is not None:
                beyond = "The method holds no shock noise; add arp876-shock for that."
                yield Range(
                    f"{name} Mach number", stream.expand(at.air).mach, high=1, beyond=beyond
                )
        yield Range(
            "primary pressure ratio",
            self.primary.expand(at.air).pressure_ratio,
            high=6,
            beyond="The level may be several decibels too high, as it is for measured cold jets.",
        )
        frequency = flight_frequency(flow.jet.velocity, at, refuse=False)
        strouhal = frequency * (flow.jet.diameter / flow.jet.velocity)
        yield Range(
            "Strouhal number",
            strouhal,
            10**-LAST_ETA,
            10**LAST_ETA,
            beyond="The spectrum is continued along its end slope; in flight, always downward.",
            where=flow.running,
        )
        yield Range(
            "Strouhal number of a coaxial jet",
            strouhal,
            low=0.1,
            beyond="Few terms were fitted there, and the spectrum may turn falsely upward.",
            where=(flow.ratios[..., 2:] != 1).any(axis=-1),
        )

    def notes(self, at: Emission) -> Iterable[str]:
        yield from super().notes(at)
        yield from outrun_notes(self._flow(at).jet.velocity, at, "equivalent jet")
        if self.secondary:
            yield from outrun_notes(self.primary.expand(at.air).velocity, at, "primary jet")

    def conditions(self, at: Emission) -> Mapping[str, float]:
        flow = self._flow(at)
        return {
            "mass flow [kg/s]": (flow.jet.mass_flow * flow.running).item(),
            "equivalent velocity [m/s]": (flow.jet.velocity * flow.running).item(),
            "equivalent total temperature [K]": flow.jet.total_temperature.item(),
            "equivalent diameter [m]": flow.jet.diameter.item(),
            "normalised power level [dB]": flow.power_level().item(),
        }

    def _flow(self, at: Emission) -> Flow:
        primary = self.primary.expand(at.air)
        if self.secondary is None:
            return Flow.of(primary, None, at.air)
        # For an idling core in a faster bypass stream the series runs away, by up to 100 dB.
        velocity = np.where(is_outrun(primary.velocity, at), 0.0, primary.velocity)
        primary = attrs.evolve(primary, velocity=velocity)
        return Flow.of(primary, self.secondary.expand(at.air), at.air)
