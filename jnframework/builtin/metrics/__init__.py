"""The built-in metrics, and the array functions under them."""

from jnframework.builtin.metrics.duration import (
    band_sharing,
    effective_perceived_noise_level,
    record_lengths,
    smooth_exposure,
)
from jnframework.builtin.metrics.events import Epnl, LaMax, Pnltm, Sel
from jnframework.builtin.metrics.levels import AWeighted, Oaspl, Pnl, Pnlt
from jnframework.builtin.metrics.noisiness import noys, perceived_noise_level
from jnframework.builtin.metrics.tones import tone_correction, tone_corrections
from jnframework.builtin.metrics.weighting import a_weighting

__all__ = [
    "AWeighted",
    "Epnl",
    "LaMax",
    "Oaspl",
    "Pnl",
    "Pnlt",
    "Pnltm",
    "Sel",
    "a_weighting",
    "band_sharing",
    "effective_perceived_noise_level",
    "noys",
    "perceived_noise_level",
    "record_lengths",
    "smooth_exposure",
    "tone_correction",
    "tone_corrections",
]
