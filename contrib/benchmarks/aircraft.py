"""Building and certifying a new aircraft should take at most 1.5 times certifying a ready case."""

import sys
import tempfile
import time

import numpy as np

import jnframework as jn
from jnframework_aircraft import expand
from jnframework_certification import certify

LIMIT = 1.5
ROUNDS = 9


def seconds(ready: jn.Case, aircraft: jn.Case, bypass_ratio: float) -> tuple[float, float, float]:
    """Return the time to certify the ready case, to build a new aircraft, and to certify that."""
    start = time.process_time()
    certify(ready)
    certified = time.process_time()
    new = aircraft.updated({"aircraft.engine.bypass_ratio": bypass_ratio})
    built = time.process_time()
    certify(new)
    return certified - start, built - certified, time.process_time() - built


def main() -> int:
    aircraft = jn.load_case("example:a320")
    with tempfile.TemporaryDirectory() as folder:
        ready = jn.load_case(expand(aircraft, folder)[0])
    # Each engine is new, so that no cache serves it.
    rounds = [seconds(ready, aircraft, ratio) for ratio in np.linspace(5.5, 5.8, ROUNDS)]
    plain, building, certifying = np.min(rounds, axis=0)
    ratio = (building + certifying) / plain
    print(f"ready case, certified: {1000 * plain:.0f} ms")
    print(f"new aircraft: built in {1000 * building:.0f} ms, certified in {1000 * certifying:.0f}")
    print(f"ratio: {ratio:.2f} (limit {LIMIT})")
    return int(ratio > LIMIT)


if __name__ == "__main__":
    sys.exit(main())
