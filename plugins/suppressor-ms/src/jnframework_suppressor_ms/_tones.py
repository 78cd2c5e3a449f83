"""The tone correction as it stood in 1969."""

import attrs
import numpy as np

from jnframework import Array, Bands, Spectra, SpectrumMetric, band_number
from jnframework.builtin.metrics import tone_corrections
from jnframework_suppressor_ms._source import REPORT

_LEAST_TONE = 3.0  # dB above the background


def tone_correction_1969(level: Array, lowest_band: float = 80.0, *, smooth: bool = False) -> Array:
    """Return the correction [dB] for the 24 band levels on the last axis."""
    bands = Bands.between(80, 10000)
    corrections = tone_corrections(np.where(level > 0, level, 1), smooth=smooth)
    # From 3 dB up the two rules agree, and today's correction is the excess at the band's rate.
    excess = corrections * np.where((bands.labels >= 500) & (bands.labels <= 5000), 3, 6)
    counted = np.clip(excess - _LEAST_TONE + 0.5, 0, 1) if smooth else excess > _LEAST_TONE - 1e-9
    return (corrections * counted)[..., bands.numbers >= band_number(lowest_band)].max(axis=-1)


@attrs.frozen(kw_only=True)
class Pnlt1969(SpectrumMetric):
    """PNLT by the 1969 rule, as GE programmed it, for repeating old predictions.

    A tone of less than 3 dB earns nothing, and bands at or below 0 dB count as 1 dB. To base
    EPNL on it, write ``pnlt = { method = "pnlt-1969" }`` under ``[metrics]``.
    """

    label, unit = "PNLT (1969)", "TPNdB"
    reference = f"14 CFR 36 (1969), B36.3, second-hand: {REPORT}, subroutine TPNLC"
    status = "verified"
    needs_bands = Bands()

    def rate(self, spectra: Spectra) -> Array:
        level, options = spectra.level[..., spectra.bands.slice_of(Bands())], spectra.options
        correction = tone_correction_1969(level, options.lowest_tone_band, smooth=options.smooth)
        return spectra.rated("pnl") + correction
