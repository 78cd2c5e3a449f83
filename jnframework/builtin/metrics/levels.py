"""Metrics of one spectrum."""

from functools import cache

import attrs
import numpy as np

from jnframework import Array, Bands, Spectra, SpectrumMetric, power_ratio, to_level
from jnframework.builtin.metrics.noisiness import perceived_noise_level
from jnframework.builtin.metrics.tones import tone_correction
from jnframework.builtin.metrics.weighting import a_weighting


@attrs.frozen(kw_only=True)
class Oaspl(SpectrumMetric):
    """Overall sound pressure level: the energy sum of the case's bands."""

    label = "OASPL"
    reference = "Energy sum, re 20 µPa"
    status = "verified"

    def rate(self, spectra: Spectra) -> Array:
        return to_level(np.einsum("...b->...", spectra.mean_square))


@attrs.frozen(kw_only=True)
class AWeighted(SpectrumMetric):
    """A-weighted sound level."""

    label, unit = "LA", "dBA"
    reference = "IEC 61672-1, Annex E"
    status = "verified"

    def rate(self, spectra: Spectra) -> Array:
        weights = _a_weights(spectra.bands).astype(spectra.mean_square.dtype)
        return to_level(np.einsum("...b,b", spectra.mean_square, weights))


@attrs.frozen(kw_only=True)
class Pnl(SpectrumMetric):
    """Perceived noise level; 0 for a sound too faint to have any noisiness."""

    label, unit = "PNL", "PNdB"
    reference = "14 CFR 36, A36.4.2"
    status = "verified"
    needs_bands = Bands()

    def rate(self, spectra: Spectra) -> Array:
        energy = np.einsum("...b->...", spectra.mean_square[..., spectra.bands.slice_of(Bands())])
        return np.where(energy > 0, perceived_noise_level(_certification_bands(spectra)), -np.inf)


@attrs.frozen(kw_only=True)
class Pnlt(SpectrumMetric):
    """Tone-corrected perceived noise level."""

    label, unit = "PNLT", "TPNdB"
    reference = "14 CFR 36, A36.4.3; checked on ICAO Doc 9501 vol. I, Table 3-7"
    status = "verified"
    needs_bands = Bands()

    def rate(self, spectra: Spectra) -> Array:
        options = spectra.options
        return spectra.rated("pnl") + tone_correction(
            _certification_bands(spectra), options.lowest_tone_band, smooth=options.smooth
        )


@cache
def _a_weights(bands: Bands) -> Array:
    return power_ratio(a_weighting(bands.centres))


def _certification_bands(spectra: Spectra) -> Array:
    return spectra.level[..., spectra.bands.slice_of(Bands())]
