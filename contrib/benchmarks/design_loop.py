"""The cost of one step of a design loop: change one key of the airliner, and certify it.

The cost is in the yardstick's unit. The exit status is 1 if the limit is passed.
"""

import itertools
import sys

from in_units import cost

import jnframework as jn
from jnframework_certification import certify

TARGET = 25_000
LIMIT = 40_000  # the target is not met; this catches a slide from what is


def main() -> int:
    case, masses = jn.load_case("example:airliner"), itertools.count(72_000, 25)

    def step() -> None:
        certify(case.updated({"certification.takeoff_mass": next(masses)}))

    return cost("change a key and certify", step, 3, TARGET, LIMIT)


if __name__ == "__main__":
    sys.exit(main())
