"""Ten times the rows of a track should cost at most twelve times the time and memory.

The files are in OpenSky's layout: one aircraft logged very often, and a sky full of aircraft.
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from scaling import growth, peak_bytes

import jnframework as jn

SIZES = 10_000, 100_000
LIMIT = 12
SECONDS = 500
CASE = """
[track]
file = "track.csv"
origin = { latitude = 50, longitude = 8 }
icao24 = "a00000"
[sources.jet]
method = "arp876-mixing"
jet = { velocity = 420, total_temperature = 600, area = 0.5 }
"""


def write_case(folder: Path, rows: int, *, crowded: bool) -> Path:
    aircraft = np.arange(rows) % (rows // SECONDS if crowded else 1)
    since = np.linspace(0, SECONDS, rows)
    columns = {
        "time": 1935000000 + since,
        "icao24": [f"a{number:05x}" for number in aircraft],
        "lat": 50 + 0.001 * aircraft,
        "lon": 7.8 + 80 * since / 71696,
        "velocity": np.where(np.arange(rows) % 97 == 50, "", "80.0"),
        "onground": ["False"] * rows,
        "baroaltitude": 7.62 * np.round(40 + since / 2),
    }
    jn.write_table(folder / "track.csv", list(columns), zip(*columns.values(), strict=True))
    jn.write_text(folder / "case.toml", CASE)
    return folder / "case.toml"


def seconds(case: Path) -> float:
    start = time.process_time()
    jn.load_case(case)
    return time.process_time() - start


def main() -> int:
    worst = 0.0
    for name, crowded in (("one aircraft", False), ("many aircraft", True)):
        with tempfile.TemporaryDirectory() as folder:
            cases = [write_case(Path(folder, str(rows)), rows, crowded=crowded) for rows in SIZES]
            times = [min(seconds(case) for _ in range(3)) for case in cases]
            memory = [peak_bytes(jn.load_case, case) for case in cases]
        labels = (f"{name}, {rows:>7,} rows, read and flown" for rows in SIZES)
        worst = max(worst, growth(labels, times, memory, LIMIT))
    return int(worst > LIMIT)


if __name__ == "__main__":
    sys.exit(main())
