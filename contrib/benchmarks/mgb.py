"""A 104-tube nozzle on a 15-angle arc should cost at most 8 million yardstick units and 1 GB."""

import sys
import time
import tracemalloc
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import Any

import numpy as np
import yardstick

import jnframework as jn

MOST_UNITS, MOST_BYTES = 8e6, 1e9
RINGS = {"rings": [8, 16, 24, 24, 32]}
ARC = {"arc": {"radius": 100, "angles": list(range(20, 161, 10))}}


def flight(first_speed: float, last_speed: float, last_height: float) -> dict[str, Any]:
    t = np.linspace(0, 60, 61)
    x = first_speed * t + (last_speed - first_speed) * t**2 / 120
    z = np.interp(t, [0, 30, 60], [4, 4, last_height]) if first_speed == 0 else last_height + 0 * t
    return {
        "flight": {"tables": [{"time": t, "x": x, "z": z}]},
        "observers": {"sideline": {"position": [0.6 * x[-1], 450, 1.2]}},
    }


# Name, tubes, setting, and whether the target applies.
TRIALS = (
    ("arc, rings of 8-fold symmetry", RINGS, ARC, True),
    ("arc, no symmetry", {"elements": 104}, ARC, True),
    ("steady flyover", RINGS, flight(90, 90, 300), False),
    ("take-off from rest to 100 m/s", RINGS, flight(0, 100, 300), False),
)


def measure(tubes: dict[str, Any], setting: dict[str, Any]) -> tuple[float, int]:
    """Return seconds and peak bytes, with the imports that a first run needs."""
    nozzle = {"shape": "tubes", "area_ratio": 2.8, **tubes}
    jet = {"velocity": 730, "total_temperature": 900, "area": 0.218}
    source = {"method": "ge-mgb", "jet": jet, "nozzle": nozzle}
    if sys.platform == "win32":
        tracemalloc.start()
    start = time.perf_counter()
    jn.run(jn.Case.from_dict({"sources": {"jet": source}, **setting}))
    seconds = time.perf_counter() - start
    if sys.platform == "win32":
        return seconds, tracemalloc.get_traced_memory()[1]
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return seconds, peak * (1 if sys.platform == "darwin" else 1024)


def main() -> int:
    unit, missed = yardstick.unit(), False
    print(f"yardstick: {unit * 1e6:.2f} µs")
    print(f"target on the arc: {MOST_UNITS / 1e6:g} million units, {MOST_BYTES / 1e6:g} MB")
    for name, tubes, setting, judged in TRIALS:
        # A new process each time, so that no plume is cached and the peak is this trial's own.
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            seconds, peak = pool.submit(measure, tubes, setting).result()
        over = judged and (seconds / unit > MOST_UNITS or peak > MOST_BYTES)
        verdict = "MISSED" if over else "met" if judged else "no target"
        print(
            f"104 tubes, {name}: {seconds / unit / 1e6:.2f} million units ({seconds:.1f} s), "
            f"{peak / 1e6:.0f} MB: {verdict}"
        )
        missed |= over
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
