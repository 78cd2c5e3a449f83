"""Ten times the rows of a flight table should cost at most eleven times the time and memory."""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from scaling import growth, peak_bytes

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


def read_and_run(case: Path) -> None:
    jn.run(jn.load_case(case))


def seconds(case: Path) -> float:
    start = time.perf_counter()
    read_and_run(case)
    return time.perf_counter() - start


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        cases = [write_case(Path(folder, str(rows)), rows) for rows in SIZES]
        times = np.min([[seconds(case) for case in cases] for _ in range(5)], axis=0)
        memory = [peak_bytes(read_and_run, case) for case in cases]
    labels = (f"{rows:>9,} rows, read and run" for rows in SIZES)
    return int(growth(labels, times, memory, LIMIT) > LIMIT)


if __name__ == "__main__":
    sys.exit(main())
