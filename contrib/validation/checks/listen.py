"""Synthesised flyovers, analysed again and set against the prediction.

Each WAV file is read back, passed through sixth-order Butterworth band filters and rated in
half-second blocks. This shows that the sound is calibrated, and says nothing of its realism.
"""

import io
from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np

import jnframework as jn
from jnframework_listen import Audio, listen
from validation import Comparison, worst

HEAVY = True

_FLYOVERS = (("airliner", "flyover"), ("airliner", "lateral"), ("a320", "approach"))
_LIMITS = {"epnl": 0.5, "sel": 0.3, "lamax": 1.0}
_BAND_LIMIT = 1.2
_JUDGED = jn.Bands.between(50, 5000)  # above, the filters leak more than a steep spectrum holds
_PITCH, _SPEED, _HEIGHT, _HALF_LENGTH = 1000.0, 80.0, 120.0, 10.0  # Hz, m/s, m, s


def samples_of(audio: Audio) -> jn.Array:
    """Return the pascals in the file."""
    from scipy.io import wavfile

    return wavfile.read(io.BytesIO(audio.to_wav()))[1].astype(float) * audio.full_scale


def analysed(audio: Audio) -> jn.Spectra:
    """Return the file's band history, in blocks centred on all but the first and last records."""
    from scipy.signal import butter, sosfilt

    block = round(jn.RECORD_INTERVAL * audio.sample_rate)
    pressure, bands = samples_of(audio), []
    for centre in jn.Bands().centres:
        edges = centre * 10 ** np.array([-0.05, 0.05])
        filtered = sosfilt(butter(6, edges, "band", output="sos", fs=audio.sample_rate), pressure)
        bands.append(np.mean(filtered[block // 2 : -block // 2].reshape(-1, block) ** 2, axis=1))
    time = audio.start + jn.RECORD_INTERVAL * np.arange(1, len(bands[0]) + 1)
    return jn.Spectra(mean_square=np.transpose(bands), time=time)


def differences(case: jn.Case, observer: str, seed: int) -> tuple[dict[str, float], jn.Array]:
    """Return the file's metrics and band exposures less the run's."""
    heard = analysed(listen(case, observer, seed=seed))
    if observer not in case.observers:
        from jnframework_certification import reference_cases

        case = reference_cases(case)[observer]
    predicted = jn.run(case)[observer]
    rated: Any = jn.rate(attrs.evolve(heard, options=case.metrics)).metrics
    exposure = heard.mean_square.sum(axis=0) / predicted.mean_square[1:-1].sum(axis=0)
    metrics = {name: rated[name] - predicted.metrics[name] for name in _LIMITS}
    return metrics, jn.decibels(exposure)[jn.Bands().slice_of(_JUDGED)]


@attrs.frozen(kw_only=True)
class _Whistle(jn.Source):
    """One steady tone."""

    def emit(self, at: jn.Emission) -> dict[str, jn.Array]:
        return {"tone": at.band_share(_PITCH)}

    def emit_tones(self, at: jn.Emission) -> Iterator[jn.Tone]:
        yield jn.Tone(name="whistle", component="tone", frequency=_PITCH, mean_square=1.0)


def pitch_error() -> float:
    """Return the worst error [%] in a passing tone's pitch, read from its zero crossings."""
    time, reach = [-_HALF_LENGTH, _HALF_LENGTH], _SPEED * _HALF_LENGTH
    case = jn.Case.from_dict(
        {
            "sources": {"whistle": _Whistle()},
            "flight": {"time": time, "x": [-reach, reach], "z": _HEIGHT},
            "observers": {"below": {"position": [0, 0, 0]}},
            "propagation": {"steps": ["doppler", "spreading"]},
        }
    )
    audio = listen(case)
    p = samples_of(audio)
    rising = np.flatnonzero((p[:-1] < 0) & (p[1:] >= 0))
    crossings = audio.start + (rising + p[rising] / (p[rising] - p[rising + 1])) / audio.sample_rate
    marks = crossings[50:-50:50]

    c = case.atmosphere.at(_HEIGHT).sound_speed
    emitted = np.linspace(*time, 20_001)
    distance = np.hypot(_SPEED * emitted, _HEIGHT)
    doppler = _PITCH / (1 + _SPEED / c * _SPEED * emitted / distance)
    arrives = emitted + distance / case.atmosphere.at(_HEIGHT / 2).sound_speed
    expected = np.interp((marks[1:] + marks[:-1]) / 2, arrives, doppler)
    return 100 * worst(50 / np.diff(marks) / expected - 1)


def comparisons() -> Iterator[Comparison]:
    for seed, (example, observer) in enumerate(_FLYOVERS):
        metrics, bands = differences(jn.load_case(f"example:{example}"), observer, seed)
        basis = "The run. The limit allows for random noise and for the filters' overlap."
        for name, label in (("epnl", "EPNL"), ("sel", "SEL"), ("lamax", "LAmax")):
            subject = f"{example}, {observer}: {label}"
            yield Comparison(subject, metrics[name], _LIMITS[name], basis=basis)
        subject = f"{example}, {observer}: each band's exposure, 50 Hz to 5 kHz"
        yield Comparison(subject, worst(bands), _BAND_LIMIT, basis=basis)
    yield Comparison(
        "Pitch of a 1 kHz tone that passes at 80 m/s and 120 m",
        pitch_error(),
        0.05,
        "%",
        basis="Doppler's formula. The limit is under a hundredth of a semitone.",
    )
