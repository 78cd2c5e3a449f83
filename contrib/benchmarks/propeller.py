"""A flyover with a propeller should cost at most twice one with a jet.

Each case has one source, so that nothing else hides its cost. Times are of the CPU, and the cases
take turns. The exit status is 1 if the target is missed.
"""

import statistics
import sys
import time
from typing import Any

import jnframework as jn

MOST_RATIO = 2.0
REPEATS = 40
JET = {"method": "arp876-mixing", "jet": {"velocity": 400, "total_temperature": 600, "area": 0.5}}
SWEPT = {
    "radius": [0.2, 0.7, 1],
    "chord": [0.12, 0.16, 0.08],
    "thickness": [0.3, 0.07, 0.04],
    "sweep": [0, 0, 0.1],
}
REGIONAL = {"diameter": 3.9, "blades": 6, "speed": 20, "power": 1.8e6}
# Few blades and a fast tip give the most harmonics: over a hundred here.
LIGHT = {"diameter": 2.03, "blades": 2, "speed": 45, "power": 185e3}
PROPELLERS: dict[str, dict[str, Any]] = {
    "6 blades, tip Mach 0.75": REGIONAL | {"activity_factor": 110},
    "6 swept blades from a table": REGIONAL | {"blade": SWEPT},
    "2 blades, tip Mach 0.86": LIGHT | {"activity_factor": 110},
    "2 swept blades from a table": LIGHT | {"blade": SWEPT},
}


def flyover(source: dict[str, Any]) -> jn.Case:
    return jn.Case.from_dict(
        {
            "sources": {"source": source},
            "flight": {"straight": {"start": [-2400, 0, 300], "speed": 80, "duration": 60}},
            "observers": {"below": {"position": [0, 0, 1.2]}},
        }
    )


def seconds_for(case: jn.Case) -> float:
    start = time.process_time()
    jn.run(case)
    return time.process_time() - start


def main() -> int:
    sources = [JET, *({"method": "hanson-propeller", **keys} for keys in PROPELLERS.values())]
    cases = [*map(flyover, sources), *map(jn.load_case, ("example:airliner", "example:turboprop"))]
    first, *later = ([seconds_for(case) for case in cases] for _ in range(1 + REPEATS))
    jet, *propellers, airliner, turboprop = map(statistics.median, zip(*later, strict=True))
    ratios = {name: seconds / jet for name, seconds in zip(PROPELLERS, propellers, strict=True)}
    ratios["the example turboprop, against the airliner"] = turboprop / airliner
    print(f"a jet's flyover: {jet * 1e3:.1f} ms")
    for name, ratio in ratios.items():
        print(f"{name}: {ratio:.2f} times: {'MISSED' if ratio > MOST_RATIO else 'met'}")
    setting_up = sum(first[1 : 1 + len(propellers)]) - sum(propellers)
    print(f"once in a process, for SciPy and the Bessel tables: {setting_up:.2f} s")
    return int(max(ratios.values()) > MOST_RATIO)


if __name__ == "__main__":
    sys.exit(main())
