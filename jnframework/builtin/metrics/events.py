"""Metrics of a history."""

from typing import Any
from weakref import WeakKeyDictionary

import attrs
import numpy as np

from jnframework import Array, Bands, Event, EventMetric, Spectra, parameter
from jnframework.builtin.metrics import duration

_PEAKS: WeakKeyDictionary[Spectra, tuple[Array, Array, Array]] = WeakKeyDictionary()


@attrs.frozen(kw_only=True)
class LaMax(EventMetric):
    """The highest A-weighted level."""

    label, unit = "LAmax", "dBA"
    reference = "The usual definition"
    status = "verified"

    def rate(self, spectra: Spectra) -> Array:
        return spectra.rated("la").max(axis=-1)


@attrs.frozen(kw_only=True)
class Sel(EventMetric):
    """Sound exposure level: the event's A-weighted energy, as if it came in one second."""

    label, unit = "SEL", "dBA"
    reference = "The usual definition"
    status = "verified"

    window: bool = parameter("", "Sum only the 10 dB-down window, not the whole record.", False)

    def rate(self, spectra: Spectra) -> Event:
        level, seconds = spectra.rated("la"), duration.record_lengths(_time(spectra))
        limits = duration.ten_down_window(level, level.max(axis=-1), spectra.records)
        if self.window and spectra.options.smooth:
            return attrs.evolve(limits, level=duration.smooth_exposure(level, seconds))
        return attrs.evolve(
            limits, level=duration.exposure(level, seconds, limits if self.window else None)
        )


@attrs.frozen(kw_only=True)
class Pnltm(EventMetric):
    """The highest tone-corrected perceived noise level, with the band-sharing adjustment."""

    label, unit = "PNLTM", "TPNdB"
    reference = "14 CFR 36, A36.4.4"
    status = "verified"
    needs_bands = Bands()

    def rate(self, spectra: Spectra) -> Array:
        _, peak, sharing = _peak_and_sharing(spectra)
        return peak + sharing


@attrs.frozen(kw_only=True)
class Epnl(EventMetric):
    """Effective perceived noise level, the measure of noise certification."""

    label, unit = "EPNL", "EPNdB"
    reference = "14 CFR 36, A36.4.5; checked on ICAO Doc 9501 vol. I, Table 4-4"
    status = "verified"
    needs_bands = Bands()

    def rate(self, spectra: Spectra) -> Event:
        pnlt, _, sharing = _peak_and_sharing(spectra)
        seconds = duration.record_lengths(_time(spectra))
        event = duration.effective_perceived_noise_level(pnlt, seconds, sharing, spectra.records)
        if spectra.options.smooth:
            energy = duration.smooth_exposure(pnlt, seconds, sharing)
            return attrs.evolve(event, level=energy - 10 + sharing)
        return event


def _time(spectra: Spectra) -> Array:
    return np.asarray(spectra.time, dtype=float)


def _peak_and_sharing(spectra: Spectra) -> tuple[Array, Array, Array]:
    """PNLTM and EPNL both need these."""
    if spectra not in _PEAKS:
        _PEAKS[spectra] = _find_peak(spectra)
    return _PEAKS[spectra]


def _find_peak(spectra: Spectra) -> tuple[Array, Array, Array]:
    pnl, pnlt = spectra.rated("pnl"), spectra.rated("pnlt")
    correction = np.subtract(pnlt, pnl, out=np.zeros_like(pnl), where=pnl > -np.inf)
    # A sound that never has any noisiness is silent, not an event at 0 PNdB.
    pnlt = np.where((pnl > 0).any(axis=-1, keepdims=True), pnlt, -np.inf)
    history: tuple[Any, ...] = pnlt, correction, _time(spectra), spectra.records
    if spectra.options.smooth:
        return pnlt, *duration.smooth_peak(*history)
    return pnlt, pnlt.max(axis=-1), duration.band_sharing(*history)
