"""The bytes of a WAV file that carries a comment."""

import io
import struct

import numpy as np
from numpy.typing import NDArray


def wav_bytes(samples: NDArray[np.float32 | np.int16], sample_rate: int, comment: str) -> bytes:
    from scipy.io import wavfile

    wavfile.write(file := io.BytesIO(), sample_rate, samples)
    # SciPy writes no tags. Players and editors show this one as the comment.
    file.seek(0, io.SEEK_END)
    file.write(_chunk(b"LIST", b"INFO" + _chunk(b"ICMT", comment.encode("ascii") + b"\0")))
    size = file.tell()
    file.seek(4)
    file.write(struct.pack("<I", size - 8))
    return file.getvalue()


def _chunk(name: bytes, content: bytes) -> bytes:
    return name + struct.pack("<I", len(content)) + content + b"\0" * (len(content) % 2)
