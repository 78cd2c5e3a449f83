"""What the plots and tables read from a result."""

from typing import Any

import numpy as np

import jnframework as jn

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


def loudest(result: jn.Result) -> jn.ObserverSound:
    if (metric := main_level(result.observers[0], result)) is None:
        return max(result.observers, key=lambda observer: observer.mean_square.sum())
    return max(
        result.observers,
        key=lambda o: -np.inf if o.metrics[metric] is None else o.metrics[metric] or 0,
    )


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


def interval_name(spread: Any) -> str:
    return f"{100 * spread.confidence if spread else 90:g} % interval"


def in_flight(result: jn.Result, observer: str | None) -> tuple[jn.ObserverSound, jn.Array]:
    heard = result[observer] if observer else loudest(result)
    if heard.time is None:
        raise jn.InputError(
            "this plot needs a flight. For an arc, plot the directivity or a spectrum."
        )
    return heard, heard.time
