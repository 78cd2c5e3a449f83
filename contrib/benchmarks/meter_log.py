"""A day's log at one record a second should cost at most eleven times a tenth of one."""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from scaling import growth, peak_bytes

import jnframework as jn
from jnframework.testing import run_jn

SIZES = 8_640, 86_400
LIMIT = 11
HEADWAY = 240  # s between flyovers


def write_log(path: Path, records: int) -> Path:
    """Write 36 bands under prefixed headings, from noon and so across midnight."""
    bands, seconds = jn.Bands(8, 43), np.arange(records)
    flyovers = jn.power_ratio(75) / (1 + ((seconds % HEADWAY - HEADWAY / 2) / 4) ** 2) ** 2
    scatter = np.random.default_rng(0).normal(0, 1, (records, len(bands)))
    levels = jn.decibels(flyovers + jn.power_ratio(40))[:, None] - abs(bands.numbers - 25) + scatter
    stamps = (np.datetime64("2031-05-06T12:00:00") + seconds).astype(str)
    lines = ["Date,Time," + ",".join(f"1/3 LZeq {band:g}" for band in bands.labels)]
    lines += [
        stamp.replace("T", ",") + "".join(f",{level:.1f}" for level in row)
        for stamp, row in zip(stamps, levels.tolist(), strict=True)
    ]
    jn.write_text(path, "\n".join(lines))
    return path


def rate(log: Path, records: int) -> None:
    events = run_jn("metrics", log, "--json").json()["events"]
    if len(events) != records // HEADWAY:
        sys.exit(f"{len(events)} events were found, not {records // HEADWAY}")


def seconds(log: Path, records: int) -> float:
    """Repeat the short log, so that both are timed for as long and meet the same noise."""
    repeats, start = max(SIZES) // records, time.process_time()
    for _ in range(repeats):
        rate(log, records)
    return (time.process_time() - start) / repeats


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        logs = [(write_log(Path(folder, f"{size}.csv"), size), size) for size in SIZES]
        times = np.min([[seconds(*log) for log in logs] for _ in range(3)], axis=0)
        memory = [peak_bytes(rate, *log) for log in logs]
    labels = (f"{records:>7,} records, read and rated" for records in SIZES)
    return int(growth(labels, times, memory, LIMIT) > LIMIT)


if __name__ == "__main__":
    sys.exit(main())
