"""The cost of one flyover in process: four sources, and every metric for each and for their sum.

The cost is in the yardstick's unit. The exit status is 1 if the limit is passed.
"""

import statistics
import sys
import timeit
import tracemalloc
from pathlib import Path

import yardstick

import jnframework as jn

CASE = Path(__file__).parent / "cases" / "takeoff.toml"
TARGET = 4_500
LIMIT = 8_000  # the target is not met; this catches a slide from what is
REPEATS = 40


def main() -> int:
    case = jn.load_case(CASE)
    jn.run(case)  # the first run reads the methods' tables
    unit = yardstick.unit()
    seconds = statistics.median(timeit.repeat(lambda: jn.run(case), number=1, repeat=REPEATS))
    tracemalloc.start()
    jn.run(case)
    peak = tracemalloc.get_traced_memory()[1]
    print(
        f"one flyover: {seconds * 1e3:.1f} ms, {peak / 1e6:.1f} MB; the unit is {unit * 1e6:.2f} µs"
    )
    print(f"  units: {seconds / unit:,.0f} (target {TARGET:,}; at most {LIMIT:,})")
    return int(seconds / unit > LIMIT)


if __name__ == "__main__":
    sys.exit(main())
