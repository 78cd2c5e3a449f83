"""The cost of one step of a design loop: change one key of the airliner, and certify it.

The cost is in the yardstick's unit. The exit status is 1 if the limit is passed.
"""

import itertools
import statistics
import sys
import timeit

import yardstick

import jnframework as jn
from jnframework_certification import certify

TARGET = 25_000
LIMIT = 70_000  # the target is not met; this catches a slide from what is
REPEATS = 20


def main() -> int:
    case, masses = jn.load_case("example:airliner"), itertools.count(72_000, 100)

    def step() -> None:
        certify(case.updated({"certification.takeoff_mass": next(masses)}))

    step()  # the first one reads the methods' tables
    unit = yardstick.unit()
    seconds = statistics.median(timeit.repeat(step, number=1, repeat=REPEATS))
    print(f"change a key and certify: {seconds * 1e3:.0f} ms; the unit is {unit * 1e6:.2f} µs")
    print(f"  units: {seconds / unit:,.0f} (target {TARGET:,}; at most {LIMIT:,})")
    return int(seconds / unit > LIMIT)


if __name__ == "__main__":
    sys.exit(main())
