"""The cost of a short job in the yardstick's unit, on a machine whose speed wanders."""

import statistics
import timeit
from collections.abc import Callable

import yardstick

ROUNDS = 40


def cost(name: str, job: Callable[[], object], repeats: int, target: int, limit: int) -> int:
    """Print the cost, and return 1 if it passes the limit.

    The job and the yardstick take turns, so that a slow spell falls on both.
    """
    job()  # the first run reads the methods' tables
    yardstick.unit()  # which settles the allocator for its blocks
    times, units = [], []
    for _ in range(ROUNDS):
        units.append(_median(yardstick.block, 10) / yardstick.BLOCK)
        times.append(_median(job, repeats))
    ratios = [time / unit for time, unit in zip(times, units, strict=True)]
    low, middle, high = statistics.quantiles(ratios)
    seconds, unit = map(statistics.median, (times, units))
    print(f"{name}: {seconds * 1e3:.1f} ms; the unit is {unit * 1e6:.2f} µs")
    print(f"  units: {middle:,.0f}, with quartiles {low:,.0f} and {high:,.0f}")
    print(f"  target {target:,}; at most {limit:,}")
    return int(middle > limit)


def _median(job: Callable[[], object], repeats: int) -> float:
    return statistics.median(timeit.repeat(job, "import gc; gc.enable()", number=1, repeat=repeats))
