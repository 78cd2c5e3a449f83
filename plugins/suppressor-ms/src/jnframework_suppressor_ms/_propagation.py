"""GE's curve fits of air absorption and extra ground attenuation, from its subroutine EXTP."""

from collections.abc import Iterator, Sequence
from typing import Self

import attrs
import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike

from jnframework import Air, Array, Bands, Caution, InputError, Rays, Step, parameter, power_ratio
from jnframework.builtin.propagation import Absorption
from jnframework_suppressor_ms._source import REPORT
from jnframework_suppressor_ms._units import FOOT, RANKINE, STANDARD_HUMIDITY, STANDARD_TEMPERATURE

# Decibels in 1000 ft, in rising powers of frequency.
_ABSORPTION = (1.7604677e-2, 1.3498887e-3, 3.2351924e-8, 3.6618630e-11, -1.9973807e-15)
_LAST_FITTED = 8900.0  # Hz, which stands for the 10 kHz band
# Decibels from 2 kHz up and at 63 Hz, in rising powers of feet.
_GROUND_HIGH = (
    0.59387702, 4.466377e-3, 4.9614255e-6, -3.2650913e-9,
    7.2854603e-13, -6.6703095e-17, 2.0411435e-21,
)  # fmt: skip
_GROUND_LOW = (
    0.59506112, -5.4370996e-4, 2.9126338e-6, -1.0464995e-9,
    3.9118972e-14, 3.2361609e-17, -4.6152934e-21, 1.6573369e-25,
)  # fmt: skip
_LONGEST_FITTED = 4000.0  # ft
_LAYER = 100 * FOOT


def ge_absorption(bands: Bands) -> Array:
    """Return absorption [dB/m] at 59 °F and 70 % humidity; above 10 kHz it grows as f²."""
    frequency = np.where(bands.labels > 4000, 0.89, 1) * bands.labels
    fitted = np.minimum(frequency, _LAST_FITTED)
    return polyval(fitted, _ABSORPTION) * (frequency / fitted) ** 2 / (1000 * FOOT)


def air923_attenuation(distance: ArrayLike, bands: Bands) -> Array:
    """Return extra ground attenuation [dB] over ``distance`` [m]; held below the 50 Hz band."""
    feet = np.asarray(distance) / FOOT
    fitted = np.minimum(feet, _LONGEST_FITTED)
    low, high = polyval(fitted, _GROUND_LOW), polyval(fitted, _GROUND_HIGH) + 1e-4 * (feet - fitted)
    share = np.minimum(0.2 * np.log2(np.maximum(bands.labels, 50) / 62.5), 1)
    return low + np.where(bands.labels == 63, 0, share) * (high - low)


@attrs.frozen(kw_only=True)
class GeAbsorption(Absorption):
    """GE's fit to SAE ARP866 at 59 °F and 70 % humidity, for repeating old predictions."""

    reference = f"{REPORT}, subroutine EXTP"
    status = "verified"

    layered: bool = attrs.field(default=False, init=False)  # no option: the air is fixed

    def coefficient(self, air: Air, bands: Bands) -> Array:
        return ge_absorption(bands)

    def loss(self, rays: Rays) -> Array:
        # GE's source levels stand at 1 ft, and absorption counts from there.
        return super().loss(rays) * np.maximum(1 - FOOT / rays.distance, 0)

    def notes(self, rays: Rays) -> Iterator[str]:
        air = rays.atmosphere
        warmer = air.temperature - STANDARD_TEMPERATURE * RANKINE
        if abs(warmer) > 1 or abs(air.relative_humidity - STANDARD_HUMIDITY) > 2:
            yield Caution(
                "GE's absorption is for 15 °C and 70 % humidity, whatever the case's air. "
                "The step arp866 follows the atmosphere.",
                code="fixed-atmosphere",
                brief="it is for 15 °C and 70 %, not this air",
            )
        if not Bands().covers(rays.bands):
            yield Caution(
                "GE's absorption covers 50 Hz to 10 kHz, and is continued beyond. The step "
                "iso9613 has no such limit.",
                code="bands-beyond-method",
                importance="minor",
                brief="it is continued beyond 50 Hz to 10 kHz",
            )


@attrs.frozen(kw_only=True)
class Air923(Step):
    """Extra ground attenuation by SAE AIR923, for repeating old predictions.

    It stands for all that the ground does, so it cannot be used beside ground reflection.
    """

    reference = f"SAE AIR923, second-hand: the curve fit in {REPORT}, subroutine EXTP"
    status = "verified"
    effects = ("lateral ground effect",)
    depends_on_direction = False

    layer: bool = parameter(
        "", "Count only the part of a steep path that lies within 100 ft of the ground.", False
    )
    source_height: float | None = parameter(
        "m",
        "For the layer, in place of the true height: lets a test stand pose as a flyover.",
        None,
        ge=0,
        le=20000,
    )

    @classmethod
    def samples(cls) -> Sequence[Self]:
        return [cls(), cls(layer=True)]

    def check(self) -> None:
        if self.source_height is not None and not self.layer:
            raise InputError("this would do nothing. Set layer = true too.", "source_height")

    def check_chain(self, steps: Sequence[Step]) -> None:
        if any("ground reflection" in step.effects for step in steps):
            raise InputError(
                "air923 stands for all that the ground does, which ground reflection would count "
                "twice. Remove one."
            )

    def transmission(self, rays: Rays) -> Array:
        path = rays.distance
        if self.layer:
            height = rays.source_height if self.source_height is None else self.source_height
            steep = (height >= _LAYER * (1 - 1e-9)) & (height >= 0.035 * path)
            path = np.where(steep, path * _LAYER / np.maximum(height, _LAYER), path)
        return power_ratio(-air923_attenuation(path, rays.bands))

    def notes(self, rays: Rays) -> Iterator[str]:
        if not Bands().covers(rays.bands):
            yield Caution(
                "the fit to AIR923 covers 50 Hz to 10 kHz, and is held beyond. Do not rely on "
                "those bands.",
                code="bands-beyond-method",
                importance="minor",
                brief="it is held beyond 50 Hz to 10 kHz",
            )
