"""The cost of one flyover in process: four sources, and every metric for each and for their sum.

The cost is in the yardstick's unit. The exit status is 1 if the limit is passed.
"""

import sys
from pathlib import Path

from in_units import cost
from scaling import peak_bytes

import jnframework as jn

CASE = Path(__file__).parent / "cases" / "takeoff.toml"
TARGET = 4_500
LIMIT = 5_000  # runs fall on both sides of the target; this catches a slide


def main() -> int:
    case = jn.load_case(CASE)
    status = cost("one flyover", lambda: jn.run(case), 7, TARGET, LIMIT)
    print(f"  peak memory: {peak_bytes(jn.run, case) / 1e6:.1f} MB")
    return status


if __name__ == "__main__":
    sys.exit(main())
