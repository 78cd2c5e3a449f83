"""A synthesised flyover, and its forms: a file, a player and a summary."""

import base64
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Literal

import attrs
import numpy as np
from numpy.typing import NDArray

from jnframework import InputError, Overview, Tabular, atomic_write, protected, warning_keys
from jnframework_listen._wav import wav_bytes

STATEMENT = "The sound is calibrated; its realism has not been judged by ear."
_SHOWN_METRICS = {"lamax": "LAmax {:.1f} dB", "epnl": "EPNL {:.1f} EPNdB"}


@attrs.frozen(kw_only=True, eq=False, repr=False)
class Audio(Tabular):
    """The sound at one microphone. A notebook shows it as a player."""

    title: str
    observer: str
    pressure: NDArray[np.float32]
    """In pascals."""
    sample_rate: int
    full_scale: float
    """The pascals of a sample of 1.0 in the file."""
    peak: float
    """The largest pressure of either sign [Pa]."""
    start: float
    """The reception time [s] of the first sample, on the flight's clock."""
    loudest: float
    """Seconds from the first sample to the highest predicted A-weighted level."""
    seed: int
    tonal_sources: tuple[str, ...]
    """The labels of the sources that sound true tones."""
    metrics: Mapping[str, float | None]
    """As `jnframework.run` predicts them, for the whole flyover."""
    warnings: tuple[str, ...]
    _inputs: tuple[Path, ...] = ()

    @property
    def duration(self) -> float:
        """In seconds."""
        return len(self.pressure) / self.sample_rate

    def to_wav(self, bits: Literal[16, 32] = 32) -> bytes:
        """Return a WAV file of 32-bit floats, or one of 16-bit integers at half the size."""
        if bits not in (16, 32):
            raise InputError(f"{bits!r} cannot be used. Give 16 or 32.", "bits")
        samples: Any = self.pressure / np.float32(self.full_scale)
        if bits == 16:
            samples = np.minimum(np.rint(samples * 2**15), 2**15 - 1).astype(np.int16)
        comment = f"Synthesised by jnframework. full_scale = {self.full_scale} Pa. {STATEMENT}"
        return wav_bytes(samples, self.sample_rate, comment)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write `to_wav` to a file."""
        check_wav_name(path)
        with protected(*self._inputs), atomic_write(path) as scratch:
            scratch.write_bytes(self.to_wav())

    def to_dict(self) -> dict[str, Any]:
        """Return all but the samples, as ``jn listen --json`` prints it."""
        return {
            "title": self.title,
            "observer": self.observer,
            "full_scale": self.full_scale,
            "peak": self.peak,
            "sample_rate": self.sample_rate,
            "start": self.start,
            "duration": self.duration,
            "loudest": self.loudest,
            "seed": self.seed,
            "tonal_sources": list(self.tonal_sources),
            "metrics": dict(self.metrics),
        } | warning_keys(self.warnings)

    def to_columns(self) -> dict[str, Sequence[Any]]:
        """Return a row for each sample: its reception time [s] and pressure [Pa]."""
        time = self.start + np.arange(len(self.pressure)) / self.sample_rate
        columns: dict[str, Any] = {"time": time, "pressure": self.pressure}
        return columns

    def overview(self) -> Overview:
        levels = [
            form.format(level)
            for name, form in _SHOWN_METRICS.items()
            if (level := self.metrics.get(name)) is not None
        ]
        rows = {
            "Length": f"{self.duration:g} s, loudest after {self.loudest:g} s",
            "Full scale": f"{self.full_scale:g} Pa for a sample of 1.0; the peak is "
            f"{self.peak:.3g} Pa",
            "Predicted": ", ".join(levels),
            "True tones": ", ".join(self.tonal_sources) or "none, as no source names any",
            "Seed": str(self.seed),
        }
        return Overview(
            title=self.title,
            headings=["Observer", self.observer],
            rows=[row for row in rows.items() if row[1]],
            text_columns=2,
            notes=[STATEMENT],
        )

    def _repr_html_(self) -> str:
        data = base64.b64encode(self.to_wav(16)).decode("ascii")
        player = f'<audio controls src="data:audio/wav;base64,{data}"></audio>'
        return player + Tabular._repr_html_(self)


def check_wav_name(path: str | os.PathLike[str]) -> None:
    if Path(path).suffix.lower() not in (".wav", ""):
        raise InputError(f"{path} cannot be written: the sound is a WAV file. End it in .wav.")
