"""The ``arp876-mixing`` source."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Self

import attrs
import numpy as np

from jnframework import (
    Accuracy,
    Air,
    Array,
    Emission,
    InputError,
    Jet,
    Range,
    Source,
    Stream,
    Value,
    parameter,
)
from jnframework_jet_mixing._flight import (
    LAST_COMMON_ANGLE,
    FlightExponent,
    flight_factor,
    flight_frequency,
    outrun_notes,
)
from jnframework_jet_mixing._static import static_spectrum, strouhal_number


@attrs.frozen(kw_only=True)
class Arp876Mixing(Source):
    """Mixing noise of a single round jet, hot or cold, at rest or in flight.

    Its one component is ``mixing``. For a choked nozzle, add ``arp876-shock`` as a second source.
    The method gives frequencies as heard on the ground, so no Doppler shift is applied to it.
    """

    reference = "SAE ARP876D (1994), Gas Turbine Jet Exhaust Noise Prediction, section 5"
    status = "verified"
    accuracy = Accuracy(above=3, below=3, statement="The standard claims about ±3 dB.")
    depends_on_azimuth = False
    depends_on_distance = False
    received_frequencies = True

    jet: Stream = parameter("", "The jet, fully expanded.")
    velocity_coefficient: Value | None = parameter(
        "",
        "Actual over ideal velocity, for a jet given by its pressure ratio; 1 if left out.",
        None,
        ge=0.5,
        le=1,
    )
    flight_exponent: FlightExponent = parameter(
        "",
        "Relative-velocity exponent from 140 degrees aft: arp876d takes Table 5.12B, and nasa "
        "the 8.5 of NASA's ANOPP.",
        "arp876d",
    )

    @classmethod
    def samples(cls) -> Sequence[Self]:
        choked = Stream(pressure_ratio=3.2, total_temperature=850, diameter=0.5)
        return [
            cls(jet=Stream(velocity=420, total_temperature=520, area=0.58)),
            cls(jet=choked, velocity_coefficient=0.98, flight_exponent="nasa"),
        ]

    def check(self) -> None:
        if self.velocity_coefficient is not None and self.jet.velocity is not None:
            raise InputError(
                "it scales the velocity found from a pressure ratio, but the jet's velocity is "
                "given. Remove it, or give jet.pressure_ratio in place of jet.velocity.",
                "velocity_coefficient",
            )

    def emit(self, at: Emission) -> Mapping[str, Array]:
        jet = self._expanded(at.air)
        frequency = flight_frequency(jet.velocity, at, refuse=False)
        factor = flight_factor(jet.velocity, at, exponent=self.flight_exponent, refuse=False)
        return {"mixing": static_spectrum(frequency, at.angle, jet, at.air) * factor}

    def ranges(self, at: Emission) -> Iterable[Range]:
        jet = self._expanded(at.air)
        speed, running = jet.velocity / at.air.sound_speed, jet.velocity > at.airspeed
        yield Range(
            "jet velocity over the ambient speed of sound",
            speed,
            10**-0.4,
            10**0.4,
            beyond="The overall level is continued along the table's last slope.",
            where=running,
        )
        yield Range(
            "jet total temperature over ambient",
            jet.total_temperature / at.air.temperature,
            1,
            3.5,
            beyond="The spectrum keeps the shape of the nearest tabulated ratio.",
            where=running,
        )
        yield Range(
            "jet pressure ratio",
            jet.pressure_ratio,
            high=4.7,
            beyond="The level may be several decibels too high, as it is for measured cold jets.",
        )
        yield Range(
            "angle from the inlet",
            at.angle,
            20,
            160,
            "deg",
            beyond="The tables are held at their last angle.",
            geometric=True,
        )
        if self.flight_exponent == "arp876d":
            yield Range(
                "jet velocity over the ambient speed of sound, for the flight effect aft,",
                speed,
                1.1,
                1.95,
                beyond="The exponent is held; for a slow jet the aft levels may be too low.",
                geometric=True,
                where=running & (at.airspeed > 0) & (at.angle > LAST_COMMON_ANGLE),
            )
        # The end bands of most spectra leave the tables, 20 dB below the peak. That is ordinary.
        frequency = np.atleast_1d(flight_frequency(jet.velocity, at, refuse=False))
        ends = strouhal_number(frequency[..., [0, -1]], at.angle, jet, at.air)
        yield Range(
            "the Strouhal number of the band nearest the peak",
            np.clip(1, ends[..., :1], ends[..., -1:]),
            10**-1.6,
            10**1.6,
            beyond="Every band is extrapolated; choose bands that suit the size of the nozzle.",
            where=running,
        )

    def notes(self, at: Emission) -> Iterable[str]:
        return outrun_notes(self._expanded(at.air).velocity, at)

    def conditions(self, at: Emission) -> Mapping[str, float]:
        jet = self._expanded(at.air)
        return {
            "jet velocity [m/s]": jet.velocity.item(),
            "jet density [kg/m^3]": jet.density.item(),
            "jet Mach number": jet.mach.item(),
        }

    def _expanded(self, air: Air) -> Jet:
        ideal = self.jet.expand(air)
        if self.velocity_coefficient is None:
            return ideal
        # The kinetic energy that is lost stays in the gas as heat, so the density falls too.
        actual = self.velocity_coefficient * ideal.velocity
        return attrs.evolve(self.jet, velocity=actual, pressure_ratio=None).expand(air)
