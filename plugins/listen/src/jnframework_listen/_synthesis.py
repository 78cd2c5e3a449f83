"""Samples of pressure from histories: overlap-add for the noise, and sines for the tones."""

from collections.abc import Iterator

import attrs
import numpy as np
from numpy.typing import NDArray

from jnframework import Array, Bands, bracket
from jnframework_listen._arrival import Arrival, HeardTone

Samples = NDArray[np.float32]

SAMPLE_RATE = 48_000
AUDIBLE = Bands(10, 43)  # 10 Hz to 20 kHz, whose top edge lies under half the sample rate
# Samples in a frame. Bands up to 125 Hz are too narrow for the short one, which keeps up better.
_FRAMES = {32_768: Bands(AUDIBLE.first, 21), 8_192: Bands(22, AUDIBLE.last)}
_AT_ONCE = 2**19  # samples, which bounds the memory for temporaries
_CELL = 480  # samples, over which a tone's pitch and amplitude run straight
_UNISON = 0.5  # Hz
_FAINT = 1e-14  # of the loudest tone's mean square; a 32-bit sample cannot hold less
_FADE = 960  # samples at each end, against clicks


def synthesise(heard: Arrival, start: float, duration: float, seed: int) -> Samples:
    """Return the pressure [Pa] from the reception time ``start``."""
    pressure = np.zeros(_CELL * round(duration * SAMPLE_RATE / _CELL), np.float32)
    for_tones, *for_noise = np.random.default_rng(seed).spawn(1 + len(_FRAMES))
    for (size, bands), random in zip(_FRAMES.items(), for_noise, strict=True):
        _add_noise(pressure, heard, start, size, bands, random)
    _add_tones(pressure, heard, start, for_tones)
    fade = np.sin(np.linspace(0, np.pi / 2, _FADE)) ** 2
    pressure[:_FADE] *= fade
    pressure[-_FADE:] *= fade[::-1]
    return pressure


def _add_noise(
    pressure: Samples,
    heard: Arrival,
    start: float,
    size: int,
    bands: Bands,
    random: np.random.Generator,
) -> None:
    from scipy.fft import irfft

    numbers = heard.case.bands.numbers
    wanted = np.isin(numbers, bands.numbers)
    if not heard.noise[:, wanted].any():
        return
    bins, shares = _bin_shares(numbers[wanted], size)
    hop = size // 2
    centres = start + np.arange(len(pressure) // hop + 2) * hop / SAMPLE_RATE
    noise, (below, onward) = heard.noise[:, wanted], bracket(centres, heard.time)
    levels = noise[below] * (1 - onward[:, None]) + noise[below + 1] * onward[:, None]
    # Frames are independent, so it is the window's squares that sum to 1.
    window = np.sin(np.pi * (np.arange(size) + 0.5) / size).astype(np.float32)
    for first in range(0, len(centres), _AT_ONCE // hop):
        frames = slice(first, first + _AT_ONCE // hop)
        power = (levels[frames] @ shares) * heard.comb(centres[frames])(bins * SAMPLE_RATE / size)
        phase = np.float32(2 * np.pi) * random.random(power.shape, np.float32)
        spectrum = np.zeros((len(power), hop + 1), np.complex64)
        spectrum[:, bins] = size * np.sqrt(power / 2) * (np.cos(phase) + 1j * np.sin(phase))
        sound = irfft(spectrum) * window
        _add(pressure, sound[:, :hop].ravel(), (first - 1) * hop)
        _add(pressure, sound[:, hop:].ravel(), first * hop)


def _bin_shares(numbers: NDArray[np.int64], size: int) -> tuple[NDArray[np.intp], Array]:
    """Return the FFT's bins that the bands touch, and each band's share of energy in each."""
    low, high = (10 ** ((numbers[:, None] + e) / 10) * size / SAMPLE_RATE for e in (-0.5, 0.5))
    bins = np.arange(round(low.min()), round(high.max()) + 1)
    overlap = np.minimum(high, bins + 0.5) - np.maximum(low, bins - 0.5)
    return bins, np.maximum(overlap, 0) / (high - low)


def _add(pressure: Samples, sound: Samples, first: int) -> None:
    target = pressure[max(first, 0) : max(first + len(sound), 0)]
    target += sound[max(-first, 0) :][: len(target)]


def _add_tones(
    pressure: Samples, heard: Arrival, start: float, random: np.random.Generator
) -> None:
    cells = pressure.reshape(-1, _CELL)
    time = start + np.arange(len(cells) + 1) * _CELL / SAMPLE_RATE
    ramp = np.arange(_CELL, dtype=np.float32) / _CELL
    comb = heard.comb(time)
    for tone in _distinct(heard.tones):
        frequency = np.interp(time, heard.time, tone.frequency)
        mean_square = np.interp(time, heard.time, tone.mean_square)
        mean_square *= comb(np.maximum(frequency, 1)[:, None])[:, 0]
        amplitude = np.sqrt(2 * mean_square).astype(np.float32)[:, None]
        # The phase is the integral of the pitch. It is wrapped at each cell, to fit 32 bits.
        pace = 2 * np.pi * frequency * _CELL / SAMPLE_RATE
        opening = np.cumsum([random.uniform(0, 2 * np.pi), *(pace[:-1] + pace[1:]) / 2])
        phase, speed, bend = (
            values.astype(np.float32)[:, None]
            for values in (opening % (2 * np.pi), pace, np.diff(pace) / 2)
        )
        sounding = np.flatnonzero(amplitude[:-1] + amplitude[1:])
        for first in range(0, len(sounding), _AT_ONCE // _CELL):
            i = sounding[first : first + _AT_ONCE // _CELL]
            wave = np.sin(phase[i] + (speed[i] + bend[i] * ramp) * ramp)
            cells[i] += wave * (amplitude[i] + (amplitude[i + 1] - amplitude[i]) * ramp)


def _distinct(tones: tuple[HeardTone, ...]) -> Iterator[HeardTone]:
    """Yield the audible tones, those in unison as one: sines would add by phase, not by energy."""
    if not tones:
        return
    frequency = np.array([tone.frequency for tone in tones])
    energy = np.array([tone.mean_square for tone in tones])
    low, high = AUDIBLE.centres[[0, -1]] * 10 ** np.array([-0.05, 0.05])
    energy *= (low <= frequency) & (frequency <= high) & (energy > _FAINT * energy.max())
    for index, tone in enumerate(tones):
        later = energy[index + 1 :]
        joining = later * (np.abs(frequency[index + 1 :] - tone.frequency) < _UNISON)
        later -= joining
        if (together := energy[index] + joining.sum(axis=0)).any():
            yield attrs.evolve(tone, mean_square=together)
