"""A lined inlet and discharge should take at most 10 s, and nothing more while they stay alike."""

import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import yardstick

import jnframework as jn

MOST_SECONDS = 10.0
MOST_RATIO = 2.0  # of a sweep with solved liners to the same sweep with the built-in liner
SHEET = {"porosity": 0.08, "hole_diameter": 0.001, "thickness": 0.001}
# Name, outer radius [m], and the duct's Mach number at the start and the end of the flight.
TRIALS = (
    ("1.8 m fan, Mach 0.4", 0.9, 0.4, 0.4),
    ("1.9 m fan, Mach 0.25 to 0.55", 0.95, 0.25, 0.55),
    ("3.2 m fan, Mach 0.25 to 0.55", 1.6, 0.25, 0.55),
)


def lined(case: jn.Case, radius: float, first: float, last: float) -> jn.Case:
    assert case.flight
    ends = case.flight.path.times[[0, -1]]
    shared = {"method": "duct-liner", "depth": 0.03, "perforate": SHEET, "outer_radius": radius}
    ducts: list[dict[str, Any]] = [
        {"side": "inlet", "length": 0.65 * radius},
        {"side": "discharge", "length": radius, "inner_radius": 0.6 * radius},
    ]
    for duct in ducts:
        duct |= {**shared, "components": [f"{duct['side']}*"], "mach": {"column": "duct_mach"}}
    tables = [*case.flight.tables, {"time": ends, "duct_mach": [first, last]}]
    return case.updated({"sources.fan.adjust": ducts, "flight.tables": tables})


def sweep(case: jn.Case) -> None:
    cases = [case.updated({"sources.fan.vanes": vanes}) for vanes in range(50, 70)]
    with ThreadPoolExecutor(2) as threads:
        list(threads.map(jn.run, cases))


def seconds_for(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def main() -> int:
    unit, plain, missed = yardstick.unit(), jn.load_case("example:airliner"), False
    print(f"yardstick: {unit * 1e6:.2f} µs")
    jn.run(plain)
    for name, *duct in TRIALS:
        case = lined(plain, *duct)
        seconds = seconds_for(partial(jn.run, case))
        over = seconds > MOST_SECONDS
        verdict = "MISSED" if over else "met"
        print(f"{name}: {seconds / unit / 1e6:.2f} million units ({seconds:.1f} s): {verdict}")
        missed |= over
    ratio = seconds_for(partial(sweep, case)) / seconds_for(partial(sweep, plain))
    verdict = "MISSED" if ratio > MOST_RATIO else "met"
    print(f"20 runs that leave the ducts alone: {ratio:.2f} times the built-in liner's: {verdict}")
    return int(missed or ratio > MOST_RATIO)


if __name__ == "__main__":
    sys.exit(main())
