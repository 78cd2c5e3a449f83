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
    time = audio.start + jn.RECORD_INTERVAL * np.arange(1, len(bands[0]) + 1, dtype=float)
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
    emitted = np.linspace(-_HALF_LENGTH, _HALF_LENGTH, 20_001)
    distance = np.hypot(_SPEED * emitted, _HEIGHT)
    doppler = _PITCH / (1 + _SPEED / c * _SPEED * emitted / distance)
    arrives = emitted + distance / case.atmosphere.at(_HEIGHT / 2).sound_speed
    expected = np.interp((marks[1:] + marks[:-1]) / 2, arrives, doppler)
    return 100 * worst(50 / np.diff(marks) / expected - 1)


def _propeller(microphone_height: float) -> jn.Case:
    """Return an invented turboprop twin that passes 300 m over grass."""
    size = {"diameter": 3.9, "blades": 6, "activity_factor": 110, "count": 2}
    return jn.Case.from_dict(
        {
            "sources": {"p": {"method": "hanson-propeller", "speed": 20, "power": 1.8e6, **size}},
            "flight": {"time": [0, 60], "x": [-1800, 1800], "z": 300},
            "observers": {"below": {"position": [0, 0, microphone_height]}},
        }
    )


def sharp_band_differences(case: jn.Case) -> jn.Array:
    """Return the file's band exposures less the run's, by a transform of the whole file."""
    audio = listen(case)
    p = samples_of(audio)
    frequency = np.fft.rfftfreq(len(p), 1 / audio.sample_rate)
    energy = 2 * np.abs(np.fft.rfft(p)) ** 2 / (len(p) * audio.sample_rate)
    edges = 10 ** ((np.arange(case.bands.first, case.bands.last + 2) - 0.5) / 10)
    predicted = jn.RECORD_INTERVAL * jn.run(case).observers[0].mean_square.sum(axis=0)
    return jn.decibels(np.histogram(frequency, edges, weights=energy)[0] / predicted)


def _propeller_comparisons() -> Iterator[Comparison]:
    yield Comparison(
        "Propeller, flush microphone: each band's exposure, with sharp edges",
        worst(sharp_band_differences(_propeller(0))),
        _BAND_LIMIT,
        basis="The run. Sharp edges leak no tone, and a flush microphone has no comb.",
    )
    metrics, bands = differences(_propeller(1.2), "below", 0)
    basis = "The run, which averages the ground over a tone's band, as the sound does not."
    subject = "Propeller, microphone at 1.2 m"
    yield Comparison(f"{subject}: EPNL", metrics["epnl"], _LIMITS["epnl"], basis=basis)
    yield Comparison(
        f"{subject}: each band's exposure (misses the {_BAND_LIMIT} dB of the others)",
        worst(bands),
        7.0,
        basis=f"{basis} The filters also leak tones. The limit only guards what was reached.",
    )


def comparisons() -> Iterator[Comparison]:
    for seed, (example, observer) in enumerate(_FLYOVERS):
        metrics, bands = differences(jn.load_case(f"example:{example}"), observer, seed)
        basis = "The run. The limit allows for random noise and for the filters' overlap."
        for name, label in (("epnl", "EPNL"), ("sel", "SEL"), ("lamax", "LAmax")):
            subject = f"{example}, {observer}: {label}"
            yield Comparison(subject, metrics[name], _LIMITS[name], basis=basis)
        subject = f"{example}, {observer}: each band's exposure, 50 Hz to 5 kHz"
        yield Comparison(subject, worst(bands), _BAND_LIMIT, basis=basis)
    yield from _propeller_comparisons()
    yield Comparison(
        "Pitch of a 1 kHz tone that passes at 80 m/s and 120 m",
        pitch_error(),
        0.05,
        "%",
        basis="Doppler's formula. The limit is under a hundredth of a semitone.",
    )
