"""How time and memory grow with the size of a file."""

import tracemalloc
from collections.abc import Callable, Iterable, Sequence


def peak_bytes(job: Callable[..., object], *arguments: object) -> int:
    tracemalloc.start()
    job(*arguments)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def growth(
    labels: Iterable[str], times: Sequence[float], memory: Sequence[int], limit: float
) -> float:
    """Print the costs of a small and a large file, and return the larger of their two ratios."""
    for label, took, peak in zip(labels, times, memory, strict=True):
        print(f"{label}: {took:.2f} s, {peak / 1e6:.0f} MB")
    ratios = times[1] / times[0], memory[1] / memory[0]
    print(f"ratios: time {ratios[0]:.1f}, memory {ratios[1]:.1f} (limit {limit})")
    return max(ratios)
