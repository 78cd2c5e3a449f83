"""The methods' own error: each source's as its authors claim it, or each point's from a fleet."""

from collections.abc import Iterator, Mapping, Sequence
from statistics import NormalDist
from typing import Any

import attrs
import numpy as np

import jnframework as jn
from jnframework_studies._evaluation import Heard

_ASSUMED_CONFIDENCE = 0.95  # for authors who give bounds but not how often they hold
_FLEET_CONFIDENCE = 0.9


@attrs.frozen
class SourceErrors:
    """An error for each source, alike at every observer."""

    accuracies: Mapping[str, jn.Accuracy | None]

    @classmethod
    def of(cls, case: jn.Case, own_bounds: Mapping[str, float]) -> "SourceErrors":
        accuracies = {label: source.accuracy for label, source in case.sources.items()}
        for label, bound in own_bounds.items():
            if label not in accuracies:
                raise jn.InputError(
                    f"there is no such source. Use one of: {', '.join(accuracies)}.",
                    f"accuracy.{label}",
                )
            statement = f"±{bound:g} dB, as the case assumes."
            accuracies[label] = jn.Accuracy(above=bound, below=bound, statement=statement)
        return cls(accuracies)

    @property
    def names(self) -> list[str]:
        """Those that are drawn."""
        return [label for label, a in self.accuracies.items() if a and (a.above or a.below)]

    def drawn(self, name: str, probability: jn.Array) -> jn.Array:
        """Return errors [dB] with median zero, and each side as wide as its own bound says."""
        accuracy = self.accuracies[name]
        assert accuracy is not None
        score = _score(probability, accuracy.confidence or _ASSUMED_CONFIDENCE)
        return score * np.where(score > 0, accuracy.above, abs(accuracy.below))

    def rated(self, heard: Heard, errors: Mapping[str, Any]) -> dict[str, jn.Array]:
        """Return each metric with the methods off by ``errors``, which needs no new run."""
        present = {k: v for k, v in errors.items() if k in heard.observer.sources}
        return jn.rate_with_gains(heard.case, heard.observer, present)

    def assumptions(self, certified: bool) -> Iterator[str]:
        yield (
            "Each source is off by one number of decibels in every band, direction and instant, "
            "and at every observer, independently of the other sources."
        )
        yield (
            "That error is normal on each side of zero. The claimed bounds hold 95 % of it, unless "
            "the authors give another share. The claims are for use within each method's range."
        )
        yield "Propagation, adjustments such as liners, and missing sources add no error here."
        if certified:
            yield "The lateral microphone does not move with the methods' errors."

    def warnings(self) -> Iterator[jn.Caution]:
        if unclaimed := [label for label, a in self.accuracies.items() if a is None]:
            whose = "its" if len(unclaimed) == 1 else "their"
            yield jn.Caution(
                f"{whose} authors claim no accuracy, so {whose} error is left out and the "
                "intervals are too narrow. Give your own under uncertainty.accuracy.",
                code="no-accuracy",
                where=f"sources.{', '.join(unclaimed)}",
                values={"sources": unclaimed},
                brief="no accuracy claimed: intervals too narrow",
            )


@attrs.frozen
class FleetErrors:
    """An error for each certification point, which stands for all sources and propagation."""

    bounds: Mapping[str, tuple[float, float]]
    """Of the true level less the predicted one."""

    @classmethod
    def of(cls, heard: Sequence[Heard]) -> "FleetErrors | None":
        bounds = {}
        for one in heard:
            if one.interval is None or (epnl := one.observer.metrics["epnl"]) is None:
                return None
            bounds[one.observer.name] = one.interval[0] - epnl, one.interval[1] - epnl
        return cls(bounds)

    @property
    def accuracies(self) -> dict[str, jn.Accuracy | None]:
        return {
            point: jn.Accuracy(
                above=max(high, 0),
                below=max(-low, 0),
                confidence=_FLEET_CONFIDENCE,
                statement=f"{low:+.1f} to {high:+.1f} dB, 9 times in 10.",
            )
            for point, (low, high) in self.bounds.items()
        }

    @property
    def names(self) -> list[str]:
        return [point for point, (low, high) in self.bounds.items() if low or high]

    def drawn(self, name: str, probability: jn.Array) -> jn.Array:
        low, high = self.bounds[name]
        return (high + low) / 2 + (high - low) / 2 * _score(probability, _FLEET_CONFIDENCE)

    def rated(self, heard: Heard, errors: Mapping[str, Any]) -> dict[str, jn.Array]:
        case, observer = heard.case, heard.observer
        error = errors.get(observer.name, 0.0)
        nominal = jn.rate_with_gains(case, observer, {})
        # Added to a level, since EPNL does not follow a gain decibel for decibel.
        shifted = {n: v + error for n, v in nominal.items() if case.metrics.metric(n).is_level}
        if len(shifted) == len(nominal):
            return shifted
        return jn.rate_with_gains(case, observer, dict.fromkeys(observer.sources, error)) | shifted

    def assumptions(self, certified: bool) -> Iterator[str]:
        yield (
            "The methods' error at each point is that of certification.errors, a 90 % interval "
            "from a fleet. It covers sources, propagation and the flight together."
        )
        yield (
            "That error is normal, independent between the points, and as large in the other "
            "levels as in EPNL, on which alone it was measured."
        )

    def warnings(self) -> Iterator[jn.Caution]:
        yield from ()


MethodErrors = SourceErrors | FleetErrors


def _score(probability: jn.Array, confidence: float) -> jn.Array:
    """Return a normal variable that lies within ±1 with this ``confidence``."""
    from scipy.special import ndtri

    return ndtri(probability) / NormalDist().inv_cdf((1 + confidence) / 2)
