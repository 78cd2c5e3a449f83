"""What the plots and tables read from a result."""

from typing import Any

import numpy as np

import jnframework as jn


def heading(metric: str) -> str:
    from jnframework.cli import metric_heading

    return metric_heading(metric)


def main_metric(observer: jn.ObserverSound) -> str:
    return next(
        (m for m in ("epnl", "pnlt", "sel", "oaspl") if m in observer.metrics),
        next(iter(observer.metrics)),
    )


def history_metric(observer: jn.ObserverSound) -> str:
    return "pnlt" if "pnlt" in observer.histories else "la"


def loudest(result: jn.Result) -> jn.ObserverSound:
    metric = main_metric(result.observers[0])
    return max(
        result.observers,
        key=lambda o: -np.inf if o.metrics[metric] is None else o.metrics[metric] or 0,
    )


def peak_record(observer: jn.ObserverSound) -> Any:
    """Return the index of the loudest record; on an arc, one that takes the whole spectrum."""
    return ... if observer.time is None else observer.histories[history_metric(observer)].argmax()


def shares(observer: jn.ObserverSound) -> dict[str, float]:
    """Return each source's own level in the main metric, as a share of their energy sum."""
    levels = {label: s.metrics[main_metric(observer)] for label, s in observer.sources.items()}
    energy = {
        label: 0.0 if level is None else 10 ** (level / 10) for label, level in levels.items()
    }
    return {label: part / (sum(energy.values()) or 1) for label, part in energy.items()}


def in_flight(result: jn.Result, observer: str | None) -> tuple[jn.ObserverSound, jn.Array]:
    heard = result[observer] if observer else loudest(result)
    if heard.time is None:
        raise jn.InputError(
            "this plot needs a flight. For an arc, plot the directivity or a spectrum."
        )
    return heard, heard.time
