"""Ten times the rows of a flight table should cost at most eleven times the time and memory."""

import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np

import jnframework as jn

SIZES = 20_000, 200_000
LIMIT = 11
CASE = """
[sources.jet]
method = "arp876-mixing"
jet = { velocity = { column = "velocity" }, total_temperature = 600, area = 0.5 }
[flight]
tables = ["flight.csv"]
[observers.flyover]
position = [6500, 0, 1.2]
"""


def write_case(folder: Path, rows: int) -> Path:
    t = np.linspace(0, 130, rows)
    columns = np.stack([t, 90 * t, 10 + 8 * t, 430 - 0.3 * t], axis=1)
    jn.write_table(folder / "flight.csv", ["time", "x", "z", "velocity"], columns.tolist())
    jn.write_text(folder / "case.toml", CASE)
    return folder / "case.toml"


def seconds(case: Path) -> float:
    start = time.perf_counter()
    jn.run(jn.load_case(case))
    return time.perf_counter() - start


def peak_bytes(case: Path) -> int:
    tracemalloc.start()
    jn.run(jn.load_case(case))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        cases = [write_case(Path(folder, str(rows)), rows) for rows in SIZES]
        times = np.min([[seconds(case) for case in cases] for _ in range(5)], axis=0)
        memory = [peak_bytes(case) for case in cases]
    for rows, took, peak in zip(SIZES, times, memory, strict=True):
        print(f"{rows:>9,} rows, read and run: {took:.2f} s, {peak / 1e6:.0f} MB")
    ratios = times[1] / times[0], memory[1] / memory[0]
    print(f"ratios: time {ratios[0]:.1f}, memory {ratios[1]:.1f} (limit {LIMIT})")
    return int(max(ratios) > LIMIT)


if __name__ == "__main__":
    sys.exit(main())
