"""Sampling the methods' errors and the user's inputs, and what they do to each level."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import attrs
import numpy as np

import jnframework as jn
from jnframework_studies._evaluation import FEW_CASES, Heard, Through, chosen_route, evaluate
from jnframework_studies._executors import open_pool
from jnframework_studies._uncertainty.distributions import Uncertainty, method_error

Samples = dict[tuple[str, str], jn.Array]  # by observer and quantity
CUMULATIVE = "cumulative", "margin"
_SAMPLES_A_FACTOR = 5


@attrs.frozen(kw_only=True, eq=False)
class Interval:
    """The spread of one level or margin [dB]."""

    observer: str
    quantity: str
    """A metric's name, or ``margin``."""
    nominal: float
    mean: float
    deviation: float
    low: float
    high: float
    sources: Mapping[str, float]
    """The share of the variance that each source's method error explains."""
    inputs: Mapping[str, float]
    """The same for each input. What both leave of 1 is their interaction."""


@attrs.frozen(kw_only=True, eq=False)
class Spread:
    """What `uncertainty` gives."""

    intervals: tuple[Interval, ...]
    confidence: float
    samples: int
    """How many could be run."""
    seed: int
    accuracies: Mapping[str, jn.Accuracy | None]
    """The bounds used for each source; None if nobody states any."""
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]

    def interval(self, observer: str, quantity: str = "epnl") -> Interval | None:
        """Return one interval, or None if that level is silent or was not rated."""
        return next(
            (i for i in self.intervals if (i.observer, i.quantity) == (observer, quantity)), None
        )

    def to_dict(self) -> dict[str, Any]:
        """Return what ``jn uncertainty --json`` prints."""
        return attrs.asdict(self)


def uncertainty(
    case: jn.Case, *, scheduler: str | None = None, workers: int | None = None
) -> Spread:
    """Return an interval on each level and margin, as any ``[uncertainty]`` section asks."""
    from scipy.stats import qmc

    section: Uncertainty = case.section("uncertainty")
    through = chosen_route(case, section.through)
    with jn.located("uncertainty", file=case.file):
        accuracies = _accuracies(case, section)
        claimed = {label: a for label, a in accuracies.items() if a and (a.above or a.below)}
        factors = len(claimed) + len(section._distributions)
        if section.samples < _SAMPLES_A_FACTOR * factors:
            raise jn.InputError(
                f"use {_SAMPLES_A_FACTOR * factors} or more for {factors} unknowns.", "samples"
            )
        draws = iter(
            qmc.LatinHypercube(max(factors, 1), seed=section.seed).random(section.samples).T
        )
        errors = {label: method_error(accuracy, next(draws)) for label, accuracy in claimed.items()}
        inputs = {}
        for key, distribution in section._distributions.items():
            with jn.located(f"inputs.{key}"):
                inputs[key] = distribution._quantile(next(draws), case, key)

    heard, warnings = evaluate(case, through)
    nominal, kept = _levels(heard, {}), np.arange(section.samples)
    if inputs:
        samples, kept, failures = _rerun(case, through, inputs, errors, scheduler, workers)
        warnings += failures
    else:
        samples = _levels(heard, errors)
    warnings += tuple(
        f"sources.{label}: its authors claim no accuracy, so its error is left out and the "
        "intervals are too narrow. Give your own under uncertainty.accuracy."
        for label, accuracy in accuracies.items()
        if accuracy is None
    )

    intervals = []
    drawn = [values[kept] for values in (*errors.values(), *inputs.values())]
    for (observer, quantity), value in nominal.items():
        values = samples[observer, quantity]
        if not np.isfinite(values).all():
            if np.isfinite(value[0]):
                warnings += (
                    f"{observer}: {quantity} is silent in some samples, so has no interval.",
                )
            continue
        if np.isfinite(value[0]):
            shares = _variance_shares(values, drawn)
            low, high = np.quantile(
                values, [(1 - section.confidence) / 2, (1 + section.confidence) / 2]
            )
            intervals.append(
                Interval(
                    observer=observer,
                    quantity=quantity,
                    nominal=float(value[0]),
                    mean=float(values.mean()),
                    deviation=float(values.std()),
                    low=float(low),
                    high=float(high),
                    sources=dict(zip(errors, shares[: len(errors)], strict=True)),
                    inputs=dict(zip(inputs, shares[len(errors) :], strict=True)),
                )
            )
    return Spread(
        intervals=tuple(intervals),
        confidence=section.confidence,
        samples=len(kept),
        seed=section.seed,
        accuracies=accuracies,
        assumptions=tuple(_assumptions(through, bool(inputs))),
        warnings=warnings,
    )


def _accuracies(case: jn.Case, section: Uncertainty) -> dict[str, jn.Accuracy | None]:
    accuracies = {label: source.accuracy for label, source in case.sources.items()}
    for label, bound in section.accuracy.items():
        if label not in accuracies:
            raise jn.InputError(
                f"there is no such source. Use one of: {', '.join(accuracies)}.",
                f"accuracy.{label}",
            )
        statement = f"±{bound:g} dB, as the case assumes."
        accuracies[label] = jn.Accuracy(above=bound, below=bound, statement=statement)
    return accuracies


def _levels(heard: list[Heard], errors: Mapping[str, Any]) -> Samples:
    """Return each level and margin with the sources off by ``errors``, which needs no new run."""
    levels: Samples = {}
    for one in heard:
        name, present = (
            one.observer.name,
            {k: v for k, v in errors.items() if k in one.observer.sources},
        )
        rated = jn.rate_with_gains(one.case, one.observer, present)
        levels |= {(name, metric): values for metric, values in rated.items()}
        if one.limit is not None:
            levels[name, "margin"] = one.limit - rated["epnl"]
    if margins := [values for (_, quantity), values in levels.items() if quantity == "margin"]:
        levels[CUMULATIVE] = np.sum(np.broadcast_arrays(*margins), axis=0)
    return levels


def _rerun(
    case: jn.Case,
    through: Through,
    inputs: Mapping[str, jn.Array],
    errors: Mapping[str, jn.Array],
    scheduler: str | None,
    workers: int | None,
) -> tuple[Samples, Any, tuple[str, ...]]:
    """Run the case once a sample. Return the levels, the samples that ran, and any warning."""
    from jnframework.cli import progress

    count, outcomes = len(next(iter(inputs.values()))), {}
    with (
        open_pool(
            partial(_one_sample, case, through, inputs, errors),
            cases=[case],
            also_needs=[through],
            scheduler=scheduler,
            workers=workers,
            processes=count > FEW_CASES,
        ) as pool,
        progress(count, "Sampling") as advance,
    ):
        for index, outcome in pool.finished(range(count)):
            outcomes[index] = outcome
            advance(1)
    ran = {i: levels for i in range(count) if not isinstance(levels := outcomes[i], str)}
    warnings: tuple[str, ...] = ()
    if len(ran) < count:
        first = outcomes[min(outcomes.keys() - ran.keys())]
        problem = f"{count - len(ran)} of {count} samples could not be run"
        if len(ran) < count / 2:
            raise jn.InputError(f"{problem}. Check uncertainty.inputs. The first: {first}")
        warnings = (f"{problem} and are left out, which biases the intervals. The first: {first}",)
    names = next(iter(ran.values()))
    return {n: np.concatenate([one[n] for one in ran.values()]) for n in names}, list(ran), warnings


def _one_sample(
    case: jn.Case,
    through: Through,
    inputs: Mapping[str, jn.Array],
    errors: Mapping[str, jn.Array],
    index: int,
) -> Samples | str:
    try:
        heard, _ = evaluate(
            case.updated({key: values[index] for key, values in inputs.items()}), through
        )
    except (jn.InputError, jn.PluginError) as error:
        return " ".join(str(error).split())
    return _levels(heard, {label: values[index] for label, values in errors.items()})


def _variance_shares(values: jn.Array, factors: list[jn.Array]) -> list[float]:
    """First-order shares, from a fit that is quadratic in each factor and has no cross terms."""
    if not factors or values.std() < 1e-9:
        return [0.0] * len(factors)
    scores = np.array([(x - x.mean()) / x.std() for x in factors])
    terms = np.stack([scores, scores**2 - 1], axis=1)
    centred = values - values.mean()
    weights = np.linalg.lstsq(terms.reshape(-1, len(values)).T, centred, rcond=None)[0]
    effects = (terms * weights.reshape(-1, 2, 1)).sum(axis=1)
    explained = effects.sum(axis=0).var() / centred.var()
    return (explained * effects.var(axis=1) / effects.var(axis=1).sum()).tolist()


def _assumptions(through: Through, has_inputs: bool) -> Iterator[str]:
    yield (
        "Each source is off by one number of decibels in every band, direction and instant, and at "
        "every observer, independently of the other sources."
    )
    yield (
        "That error is normal on each side of zero. The claimed bounds hold 95 % of it, unless the "
        "authors give another share. The claims are for use within each method's range."
    )
    yield "Propagation, adjustments such as liners, and missing sources add no error here."
    yield "The inputs vary independently." if has_inputs else "The inputs are taken as exact."
    if through == "certify":
        yield "The lateral microphone does not move with the methods' errors."
