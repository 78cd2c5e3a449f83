"""Smooth EPNL against the regulation's, and the steadiness of its slopes.

These compare the project with itself, on its own examples. Slopes are forward differences at
relative steps of 1e-3, 1e-4 and 1e-5; the figure is their spread over their mean.
"""

from collections.abc import Callable, Iterator

import numpy as np

import jnframework as jn
from jnframework_certification import certify
from validation import Comparison, worst

_STEPS = 1e-3, 1e-4, 1e-5
Levels = Callable[[jn.Case], dict[str, float]]


def _heard(case: jn.Case) -> dict[str, float]:
    return {observer.name: observer.metrics["epnl"] or 0.0 for observer in jn.run(case).observers}


def _certified(case: jn.Case) -> dict[str, float]:
    return {name: point.epnl for name, point in certify(case).points.items()}


def comparisons() -> Iterator[Comparison]:
    yield from _example(
        "bizjet",
        _heard,
        {
            "observers.lateral.position[1]": ["lateral"],
            "atmosphere.temperature": ["flyover", "lateral"],
        },
    )
    yield from _example(
        "airliner",
        _certified,
        {
            "certification.takeoff.cutback_height": ["flyover"],
            "certification.takeoff_mass": ["flyover", "lateral"],
            "certification.landing_mass": ["approach"],
            "sources.fan.diameter": ["flyover", "lateral"],
        },
    )


def _example(name: str, levels: Levels, keys: dict[str, list[str]]) -> Iterator[Comparison]:
    strict = jn.load_case(f"example:{name}")
    case = strict.updated({"metrics.smooth": True})
    nominal, regulation = levels(case), levels(strict)
    gap = worst([nominal[point] - regulation[point] for point in nominal])
    yield Comparison(f"{name}: smooth minus strict EPNL", gap, 0.3, basis="The project's own aim.")
    for key, points in keys.items():
        moved = {step: levels(case.updated({key: case.value(key) * (1 + step)})) for step in _STEPS}
        slopes = np.array([[(moved[h][p] - nominal[p]) / h for h in _STEPS] for p in points])
        spread = worst(100 * np.ptp(slopes, axis=1) / np.abs(slopes.mean(axis=1)))
        yield Comparison(
            f"{name}: slopes with {key}", spread, 5, "%", basis="The project's own aim."
        )
