"""The ``[uncertainty]`` section, and the distributions of methods' errors and of inputs."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import attrs

import jnframework as jn
from jnframework_studies._evaluation import Through

MOST_SAMPLES = 100_000
_FORMS = "give deviation (and perhaps mean), or low below high (and perhaps mode between)."


@attrs.frozen(kw_only=True)
class Distribution(jn.Parameters):
    """Normal (deviation, and perhaps mean), uniform (low, high) or triangular (and mode).

    Values stay as written until the case says what unit their key has.
    """

    deviation: Any = jn.parameter("", "Standard deviation.", None)
    mean: Any = jn.parameter("", "The case's own value if left out.", None)
    low: Any = jn.parameter("", "Lowest value.", None)
    high: Any = jn.parameter("", "Highest value.", None)
    mode: Any = jn.parameter("", "Likeliest value.", None)

    def check(self) -> None:
        given = self._given().keys()
        if given - {"mean"} != {"deviation"} and given - {"mode"} != {"low", "high"}:
            raise jn.InputError(_FORMS)

    def quantile(self, probability: jn.Array, case: jn.Case, key: str) -> jn.Array:
        """Return values in the unit of ``key``. An error begins with that key."""
        from scipy import stats

        found = {
            name: case.quantity(key, value, difference=name == "deviation")
            for name, value in self._given().items()
        }
        if self.deviation is not None:
            mean = found["mean"] if "mean" in found else case.value(key)
            if isinstance(mean, bool) or not isinstance(mean, int | float):
                raise jn.InputError("the case has no single number here. Give mean as well.", key)
            if found["deviation"] <= 0:
                raise jn.InputError("the deviation must be above 0. Correct it.", key)
            return stats.norm.ppf(probability, mean, found["deviation"])
        low, high = found["low"], found["high"]
        if not (low < high and low <= found.get("mode", low) <= high):
            raise jn.InputError(_FORMS, key)
        if self.mode is None:
            return low + (high - low) * probability
        return stats.triang.ppf(probability, (found["mode"] - low) / (high - low), low, high - low)

    def _given(self) -> dict[str, Any]:
        return attrs.asdict(self, recurse=False, filter=lambda _, value: value is not None)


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
