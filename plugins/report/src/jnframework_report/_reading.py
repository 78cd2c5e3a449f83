"""What the plots and tables read from a result."""

from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

import jnframework as jn

if TYPE_CHECKING:
    from jnframework_certification import Assessment

Plotted: TypeAlias = "jn.Result | Assessment"
Within = jn.Result | jn.Case | None
_USUAL = ("epnl", "pnlt", "sel", "oaspl")


def heading(metric: str, within: Within = None) -> str:
    from jnframework.cli import metric_heading

    return metric_heading(metric, within)


def is_level(metric: str, within: Within) -> bool:
    """Say whether a metric is known to be in decibels. ``within`` resolves any alias."""
    if isinstance(within, jn.Result):
        found = within.metric(metric)
    elif within:
        found = within.metrics.metric(metric)
    else:
        registry = jn.installed()
        found = registry.find("metrics", metric) if metric in registry.names("metrics") else None
    return bool(found and found.is_level)


def main_level(observer: jn.ObserverSound, within: Within) -> str | None:
    """Return the metric by which sources are weighed; None if the case asks for no level."""
    rated = (name for name in (*_USUAL, *observer.metrics) if name in observer.metrics)
    return next((name for name in rated if is_level(name, within)), None)


def required_level(observer: jn.ObserverSound, within: Within) -> str:
    if (metric := main_level(observer, within)) is None:
        raise jn.InputError(
            f"this needs a level in decibels, and none of {', '.join(observer.metrics)} is one. "
            "Add one, such as sel or oaspl.",
            "metrics.names",
        )
    return metric


def main_metric(observer: jn.ObserverSound, within: Within) -> str:
    return main_level(observer, within) or next(iter(observer.metrics))


def history_metric(observer: jn.ObserverSound) -> str:
    return "pnlt" if "pnlt" in observer.histories else "la"


def results_of(given: Plotted) -> dict[str, jn.Result]:
    """Return the one run of a result, or that of each point of an assessment, by name."""
    if isinstance(given, jn.Result):
        return {"flight": given}
    if not is_assessment(given):
        raise jn.InputError(
            f"this cannot draw a {type(given).__name__}. Pass run(case) or certify(case)."
        )
    return {name: point.result for name, point in given.points.items()}


def is_assessment(given: object) -> bool:
    # By its parts, since the certification plugin may not be installed.
    return hasattr(given, "points") and hasattr(given, "chapters")


def heard_in(given: Plotted) -> list[tuple[jn.Result, jn.ObserverSound]]:
    return [(result, o) for result in results_of(given).values() for o in result.observers]


def chosen(given: Plotted, observer: str | None) -> tuple[jn.Result, jn.ObserverSound]:
    """Return the observer of that name, or else the loudest, with its run."""
    runs = results_of(given)
    if not observer:
        return max(heard_in(given), key=lambda pair: loudness(*pair))
    if isinstance(given, jn.Result):
        return given, given[observer]
    if observer not in runs:
        raise jn.InputError(f"there is no point {observer!r}. Use one of: {', '.join(runs)}.")
    return runs[observer], runs[observer][observer]


def loudness(result: jn.Result, observer: jn.ObserverSound) -> float:
    if (metric := main_level(observer, result)) is None:
        return float(observer.mean_square.sum())
    return -np.inf if (level := observer.metrics[metric]) is None else level


def peak_record(observer: jn.ObserverSound) -> Any:
    """Return the index of the loudest record; on an arc, one that takes the whole spectrum."""
    return ... if observer.time is None else observer.histories[history_metric(observer)].argmax()


def shares(observer: jn.ObserverSound, metric: str) -> dict[str, float]:
    """Return each source's own level in ``metric``, as a share of their energy sum."""
    levels = {label: s.metrics[metric] for label, s in observer.sources.items()}
    energy = {
        label: 0.0 if level is None else 10 ** (level / 10) for label, level in levels.items()
    }
    return {label: part / (sum(energy.values()) or 1) for label, part in energy.items()}


def margin_interval(assessment: Any, spread: Any, name: str) -> tuple[float, float] | None:
    """Return the study's interval on a margin, or without a study the point's own."""
    if spread:
        found = spread.interval(name, "margin")
        return (found.low, found.high) if found and found.high > found.low else None
    point = assessment.points.get(name)
    if point is None or point.interval is None:
        return None
    return point.limit - point.interval[1], point.limit - point.interval[0]


def certified_margins(assessment: Any) -> dict[str, float]:
    """Return the margins of any certified levels, and their sum if all three are known."""
    points = assessment.points.items()
    known = {name: p.limit - p.certified for name, p in points if p.certified is not None}
    return known | ({"cumulative": sum(known.values())} if len(known) == len(points) else {})


def interval_name(spread: Any) -> str:
    return f"{100 * spread.confidence if spread else 90:g} % interval"


def times_of(heard: jn.ObserverSound) -> jn.Array:
    if heard.time is None:
        raise jn.InputError(
            "this plot needs a flight. For an arc, plot the directivity or a spectrum."
        )
    return heard.time
