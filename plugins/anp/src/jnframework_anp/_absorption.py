"""The average absorption to which the ANP database's tables are normalised."""

from collections.abc import Iterator

import attrs
import numpy as np

from jnframework import Array, Bands, Caution, Rays, Step, power_ratio

# dB per 100 m, 50 Hz to 10 kHz: ECAC Doc 29 vol. 2, Table D-1, as transcribed in phonometry.
_RATES = (
    0.033, 0.033, 0.033, 0.066, 0.066, 0.098, 0.131, 0.131, 0.197, 0.230, 0.295, 0.361,
    0.459, 0.590, 0.754, 0.983, 1.311, 1.705, 2.295, 3.115, 3.607, 5.246, 7.213, 9.836,
)  # fmt: skip


@attrs.frozen(kw_only=True)
class Air1845(Step):
    """The absorption of SAE AIR1845: an average of test days, the same in any air."""

    reference = "SAE AIR1845, by way of one transcription of ECAC Doc 29 vol. 2, Table D-1"
    status = "provisional"
    effects = ("air absorption",)
    depends_on_direction = False

    def transmission(self, rays: Rays) -> Array:
        rates = np.interp(rays.bands.numbers, Bands().numbers, _RATES)
        return power_ratio(-rates * rays.distance / 100)

    def notes(self, rays: Rays) -> Iterator[str]:
        if not Bands().covers(rays.bands):
            yield Caution(
                "AIR1845 covers 50 Hz to 10 kHz; its end rates are held beyond. Do not rely "
                "on those bands.",
                code="bands-beyond-method",
                brief="the end rates are held beyond 50 Hz to 10 kHz",
            )
