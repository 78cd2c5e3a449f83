"""The intervals, as they are handed to the user."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import attrs

import jnframework as jn

_COLUMNS = ("observer", "quantity", "unit", "nominal", "mean", "deviation", "low", "high")
_SHARES_WIDTH = 30  # characters


@attrs.frozen(kw_only=True, eq=False)
class Interval:
    """The spread of one metric or margin, in its ``unit``."""

    observer: str
    quantity: str
    """A metric's name, or ``margin``."""
    nominal: float
    mean: float
    deviation: float
    low: float
    high: float
    sources: Mapping[str, float]
    """The share of the variance that each of `Spread.accuracies` explains."""
    inputs: Mapping[str, float]
    """The same for each input. What both leave of 1 is their interaction."""
    unit: str = "dB"


@attrs.frozen(kw_only=True, eq=False, repr=False)
class Spread(jn.Tabular):
    """What `uncertainty` gives."""

    intervals: tuple[Interval, ...]
    confidence: float
    samples: int
    """How many could be run."""
    seed: int
    accuracies: Mapping[str, jn.Accuracy | None]
    """The bounds for each source, or with ``from_fleet`` each point; None if there are none."""
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]
    from_fleet: bool = False
    """True if the methods' error is that of ``certification.errors``."""
    chances: Mapping[int, float] = attrs.Factory(dict)
    """By chapter, the share of samples that meets all its rules; empty if margins do not vary."""

    def interval(self, observer: str, quantity: str = "epnl") -> Interval | None:
        """Return one interval, or None if that level is silent or was not rated."""
        return next(
            (i for i in self.intervals if (i.observer, i.quantity) == (observer, quantity)), None
        )

    def to_dict(self) -> dict[str, Any]:
        """Return what ``jn uncertainty --json`` prints."""
        chances = {str(chapter): share for chapter, share in self.chances.items()}
        return attrs.asdict(self) | {"chances": chances} | jn.warning_keys(self.warnings)

    def to_columns(self) -> Mapping[str, Sequence[Any]]:
        """Return a row for each interval, with a column ``share.NAME`` for each unknown."""
        shares = [{**i.sources, **i.inputs} for i in self.intervals]
        return {name: [getattr(i, name) for i in self.intervals] for name in _COLUMNS} | {
            f"share.{name}": [row[name] for row in shares] for name in (shares[0] if shares else ())
        }

    def overview(self) -> jn.Overview:
        """Return each observer's main level, its margin, and any metric that is not a level."""
        rated = list(dict.fromkeys(i.quantity for i in self.intervals))
        usual = [name for name in ("epnl", "oaspl", "sel", "la", "lamax") if name in rated]
        main = {*(usual or rated)[:1], "margin"}
        return table_of(self, (i for i in self.intervals if i.quantity in main or not _in_db(i)))


def table_of(spread: Spread, intervals: Iterable[Interval]) -> jn.Overview:
    rows = []
    for i in intervals:
        form = ".1f" if _in_db(i) else ".3g"
        quantity = i.quantity if _in_db(i) or not i.unit else f"{i.quantity} [{i.unit}]"
        span = f"{i.low:{form}} to {i.high:{form}}"
        rows.append([i.observer, quantity, _largest(i), f"{i.nominal:{form}}", span])
    share = f"{100 * spread.confidence:g} % within"
    met = "; ".join(f"Chapter {c}: {100 * part:.0f} %" for c, part in spread.chances.items())
    return jn.Overview(
        title=f"Uncertainty from {spread.samples:,} samples, seed {spread.seed}",
        headings=["Observer", "Quantity", "Share of the variance, %", "Nominal", share],
        rows=rows,
        text_columns=3,
        notes=[f"Samples that meet {met}."] * bool(met),
    )


def _in_db(interval: Interval) -> bool:
    return "db" in interval.unit.lower()


def _largest(interval: Interval) -> str:
    shares = {**interval.sources, **interval.inputs}
    endings = [key.rpartition(".")[2] for key in shares]
    words = [
        f"{ending if endings.count(ending) == 1 else key} {100 * shares[key]:.0f}"
        for key, ending in sorted(zip(shares, endings, strict=True), key=lambda k: -shares[k[0]])
        if shares[key] >= 0.005
    ]
    while len(words) > 1 and len(", ".join(words)) > _SHARES_WIDTH:
        words.pop()
    return ", ".join(words)
