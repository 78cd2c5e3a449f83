"""The ``arp876-shock`` source."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Self

import attrs
import numpy as np

from jnframework import Array, Emission, Range, Source, Stream, parameter
from jnframework_jet_shock._spectrum import (
    frequency_parameter,
    is_heated,
    shock_strength,
    static_spectrum,
)

_PEAK_SIGMA = 4.0


@attrs.frozen(kw_only=True)
class Arp876Shock(Source):
    """Broadband shock-associated noise of a choked, convergent, round nozzle, without screech.

    Its one component is ``shock``, which is silent while the jet is subsonic. Add ``arp876-mixing``
    as a second source for the whole noise of the jet.
    """

    reference = "SAE ARP876D (1994), Gas Turbine Jet Exhaust Noise Prediction, section 6"
    status = "verified"
    depends_on_azimuth = False
    depends_on_distance = False

    jet: Stream = parameter("", "The jet, fully expanded.")

    @classmethod
    def samples(cls) -> Sequence[Self]:
        return [
            cls(jet=Stream(pressure_ratio=3.0, total_temperature=850, diameter=0.5)),
            cls(jet=Stream(pressure_ratio=4.0, total_temperature=300, area=0.01)),
            cls(jet=Stream(velocity=300, total_temperature=500, area=0.5)),
        ]

    def emit(self, at: Emission) -> Mapping[str, Array]:
        static = static_spectrum(at.frequency, at.angle, self.jet.expand(at.air), at.air)
        return {"shock": static * at.convection**-4}

    def ranges(self, at: Emission) -> Iterable[Range]:
        jet = self.jet.expand(at.air)
        choked = jet.mach > 1
        yield Range(
            "angle from the inlet",
            at.angle,
            0,
            np.where(is_heated(jet, at.air), 150, 130),
            "deg",
            beyond="The method runs high there, where mixing noise usually covers it.",
            geometric=True,
            where=choked,
        )
        # The top bands of any full-size engine leave the table. That is ordinary.
        ends = frequency_parameter(np.atleast_1d(at.frequency)[..., [0, -1]], jet, at.air)
        yield Range(
            "the frequency parameter of the band nearest the peak",
            np.clip(_PEAK_SIGMA, ends[..., :1], ends[..., -1:]),
            0.2,
            70,
            beyond="Every band is extrapolated; choose bands that suit the size of the nozzle.",
            where=choked,
        )

    def conditions(self, at: Emission) -> Mapping[str, float]:
        jet = self.jet.expand(at.air)
        return {
            "jet Mach number": jet.mach.item(),
            "shock strength beta": shock_strength(jet).item(),
        }
