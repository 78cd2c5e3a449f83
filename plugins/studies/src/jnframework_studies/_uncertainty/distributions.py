"""The ``[uncertainty]`` section, and the distributions of methods' errors and of inputs."""

from collections.abc import Mapping
from functools import cached_property
from statistics import NormalDist
from typing import Any

import attrs
import numpy as np

import jnframework as jn
from jnframework_studies._evaluation import Through

MOST_SAMPLES = 100_000
ASSUMED_CONFIDENCE = 0.95  # for authors who give bounds but not how often they hold


@attrs.frozen(kw_only=True)
class Distribution(jn.Parameters):
    """Normal (deviation, and perhaps mean), uniform (low, high) or triangular (and mode)."""

    deviation: float | None = jn.parameter("", "Standard deviation, as a bare number.", None, gt=0)
    mean: float | None = jn.parameter("SI", "The case's own value if left out.", None)
    low: float | None = jn.parameter("SI", "Lowest value.", None)
    high: float | None = jn.parameter("SI", "Highest value.", None)
    mode: float | None = jn.parameter("SI", "Likeliest value.", None)

    def check(self) -> None:
        ends = [value for value in (self.low, self.mode, self.high) if value is not None]
        if self.deviation is None:
            valid = self.mean is None and self.low is not None and self.high is not None
            valid = valid and ends == sorted(ends) and ends[0] < ends[-1]
        else:
            valid = not ends
        if not valid:
            raise jn.InputError(
                "give deviation (and perhaps mean), or low below high (and perhaps mode between)."
            )

    def _quantile(self, probability: jn.Array, case: jn.Case, key: str) -> jn.Array:
        from scipy import stats

        if self.deviation is not None:
            mean = case.value(key) if self.mean is None else self.mean
            if isinstance(mean, bool) or not isinstance(mean, int | float):
                raise jn.InputError("the case has no single number here. Give mean as well.")
            return stats.norm.ppf(probability, mean, self.deviation)
        assert self.low is not None and self.high is not None  # noqa: PT018
        width = self.high - self.low
        if self.mode is None:
            return self.low + width * probability
        return stats.triang.ppf(probability, (self.mode - self.low) / width, self.low, width)


@attrs.frozen(kw_only=True)
class Uncertainty(jn.Parameters):
    """The Monte Carlo study of ``jn uncertainty``."""

    through: Through | None = jn.parameter(
        "", "certify if the case has that section, else run.", None
    )
    samples: int = jn.parameter("", "How many.", 500, ge=20, le=MOST_SAMPLES)
    seed: int = jn.parameter("", "The same seed gives the same numbers.", 0, ge=0)
    confidence: float = jn.parameter(
        "", "Share of the samples in each interval.", 0.9, ge=0.5, lt=1
    )
    accuracy: Mapping[str, float] = jn.parameter(
        "dB",
        "By source label, your own 95 % bound, in place of the authors'.",
        attrs.Factory(dict),
        ge=0,
        le=30,
    )
    inputs: Mapping[str, Any] = jn.parameter(
        "",
        "By dotted case key: { deviation } and any mean, or { low, high } and any mode.",
        attrs.Factory(dict),
    )

    def check(self) -> None:
        _ = self._distributions

    @cached_property
    def _distributions(self) -> dict[str, Distribution]:
        found = {}
        for key, keys in jn.dotted_keys(
            self.inputs, {field.name for field in attrs.fields(Distribution)}
        ):
            with jn.located(f"inputs.{key}"):
                if not isinstance(keys, Mapping):
                    raise jn.InputError("give a distribution, such as { deviation = 5 }.")
                found[key] = Distribution.from_dict(keys)
        return found


def method_error(accuracy: jn.Accuracy, probability: jn.Array) -> jn.Array:
    """Return errors [dB] with median zero, and each side as wide as its own bound says."""
    from scipy.special import ndtri

    bound = NormalDist().inv_cdf((1 + (accuracy.confidence or ASSUMED_CONFIDENCE)) / 2)
    score = ndtri(probability) / bound
    return score * np.where(score > 0, accuracy.above, abs(accuracy.below))
