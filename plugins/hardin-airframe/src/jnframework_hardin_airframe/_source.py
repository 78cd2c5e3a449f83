"""The source ``hardin-airframe``."""

from collections.abc import Iterator
from typing import Self

import attrs

from jnframework import Array, Caution, Emission, Range, Source, Value, parameter
from jnframework_hardin_airframe._regression import band_fraction, lift_dipole, overhead_mean_square

# The regression's own limits are not known, so these are ours.
_LEAST_ASPECT_RATIO = 6.5
_FASTEST = 100.0  # m/s


@attrs.frozen(kw_only=True)
class HardinAirframe(Source):
    """Noise of a whole clean airframe, by a reconstruction of Hardin's regression of 1975.

    It is for repeating old studies. It has no flaps, slats or gear, and is 8 to 12 dB above
    measured jets; predict with ``fink-airframe``. Its one component is ``airframe``.
    """

    reference = (
        "After Hardin et al., NASA TN D-7821 (1975), which we have not seen; "
        "its level is fitted to Table 2 of Fink, FAA-RD-77-29 (1977)"
    )
    status = "reconstruction"
    depends_on_azimuth = True
    depends_on_distance = False

    mass: Value = parameter("kg", "Of the whole aircraft, as it flies.", ge=1e-2, le=2e6)
    wing_area: Value = parameter("m^2", "Gross area.", ge=1e-4, le=1e4)
    wing_span: Value = parameter("m", "Tip to tip.", ge=1e-2, le=500)
    thickness_ratio: Value = parameter(
        "", "The wing's greatest thickness over its chord, such as 0.12.", ge=0.005, le=0.5
    )

    @classmethod
    def samples(cls) -> list[Self]:
        return [
            cls(mass=227e3, wing_area=511, wing_span=59.6, thickness_ratio=0.094),
            cls(mass=600, wing_area=21, wing_span=20, thickness_ratio=0.18),
        ]

    def emit(self, at: Emission) -> dict[str, Array]:
        area, span = self.wing_area, self.wing_span
        overhead = overhead_mean_square(at.airspeed, mass=self.mass, area=area, span=span)
        overall = overhead * lift_dipole(at.flight_angle, at.flight_azimuth) * at.convection**-4
        thickness = self.thickness_ratio * area / span
        return {"airframe": overall * band_fraction(at.frequency, at.airspeed, thickness)}

    def ranges(self, at: Emission) -> Iterator[Range]:
        yield Range(
            "aspect ratio",
            self.wing_span**2 / self.wing_area,
            low=_LEAST_ASPECT_RATIO,
            beyond="The power law is continued, and ran 24 dB high for a delta wing.",
        )
        yield Range(
            "airspeed",
            at.airspeed,
            high=_FASTEST,
            unit="m/s",
            beyond="The power law is continued, though its data held only one jet.",
        )

    def notes(self, at: Emission) -> Iterator[str]:
        yield Caution(
            "this is a reconstruction of Hardin's method, with recalled exponents and a fitted "
            "level, for repeating old studies. It has no flaps, slats or gear, and is 8 to 12 dB "
            "above measured clean jets. To predict, use fink-airframe.",
            code="hardin-reconstruction",
            brief="a reconstruction; to predict, use fink-airframe",
        )
