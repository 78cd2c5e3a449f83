"""Sampling the methods' errors and the user's inputs, and what they do to each level."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np

import jnframework as jn
from jnframework_studies._evaluation import (
    FEW_CASES,
    Heard,
    Through,
    assessed,
    certified,
    chosen_route,
    evaluate,
    in_one_line,
)
from jnframework_studies._tally import Tally, kind_of
from jnframework_studies._uncertainty.distributions import Uncertainty
from jnframework_studies._uncertainty.method_errors import FleetErrors, MethodErrors, SourceErrors
from jnframework_studies._uncertainty.result import Interval, Spread
from jnframework_studies._uncertainty.shares import Shares
from jnframework_studies._varied import no_effect, require_reach
from jnframework_studies._workers.executors import open_pool

if TYPE_CHECKING:
    from jnframework_certification import Assessment

Quantity = tuple[str, str]  # an observer, and a metric or the margin
Drawn = Mapping[str, Any]  # an array of samples, or one sample, by name

CUMULATIVE = "cumulative", "margin"
MOST_VALUES = 25_000_000  # samples times unknowns, and with inputs, samples times levels
_SAMPLES_A_FACTOR = 5


def uncertainty(
    case: jn.Case,
    *,
    scheduler: str | None = None,
    workers: int | None = None,
    assessment: "Assessment | None" = None,
    **keys: Any,
) -> Spread:
    """Return an interval on each level and margin, as any ``[uncertainty]`` section asks.

    ``assessment`` is ``certify(case)``, if you have it already. ``keys`` replace the section's,
    as in ``samples=2000, inputs={"key": {"deviation": 5}}``.
    """
    if not isinstance(case, jn.Case):
        raise jn.InputError("uncertainty() takes a Case. For a file, pass load_case(path).")
    if keys:
        case = case.updated({f"uncertainty.{key}": value for key, value in keys.items()})
    section: Uncertainty = case.section("uncertainty")
    through = chosen_route(case, section.through)
    with jn.located(file=case.file):
        require_reach(case, section._distributions, through, "uncertainty")
    judged = (assessment or certified(case)) if through == "certify" else None
    heard, warnings = assessed(judged) if judged else evaluate(case, through)
    with jn.located("uncertainty", file=case.file):
        # Both kinds together would count the same error twice, so the user's own bounds win.
        fleet = None if section.accuracy else FleetErrors.of(heard)
        methods = fleet or SourceErrors.of(case, section.accuracy)
        errors, inputs = _draw(case, section, methods)
        nominal = {name: float(values[0]) for name, values in _levels(heard, methods, {})}
        if inputs:
            _require_few_enough(section.samples, len(nominal), "levels")

    found = [*map(jn.Caution.of, warnings)]
    samples: Iterable[tuple[Quantity, jn.Array]] = _levels(heard, methods, errors)
    factors, count = [*errors.values(), *inputs.values()], section.samples
    if inputs:
        sampler = _Sampler(case.updated({"uncertainty": None}), through, methods, tuple(nominal))
        table, ran, more = _rerun(sampler, inputs, errors, scheduler, workers)
        known = set(map(kind_of, found))
        found += [warning for warning in more if kind_of(warning) not in known]
        found += _idle(sampler, inputs, ran)
        samples = ((name, row[ran]) for name, row in zip(nominal, table, strict=True))
        factors, count = [values[ran] for values in factors], int(ran.sum())
    found += methods.warnings()

    intervals, silent, shares = [], [], Shares(factors)
    margins: dict[str, jn.Array] = {}
    for (observer, quantity), values in samples:
        if not np.isfinite(nominal[observer, quantity]):
            continue
        if not np.isfinite(values).all():
            silent.append(f"{quantity} at {observer}")
            continue
        if quantity == "margin":
            margins[observer] = values
        explained = shares.of(values)
        low, high = np.quantile(values, 0.5 + np.array([-0.5, 0.5]) * section.confidence)
        intervals.append(
            Interval(
                observer=observer,
                quantity=quantity,
                unit="dB" if quantity == "margin" else heard[0].case.metrics.metric(quantity).unit,
                nominal=nominal[observer, quantity],
                mean=float(values.mean()),
                deviation=float(values.std()),
                low=float(low),
                high=float(high),
                sources=dict(zip(errors, explained[: len(errors)], strict=True)),
                inputs=dict(zip(inputs, explained[len(errors) :], strict=True)),
            )
        )
    if silent:
        text = "silent in some samples, so given no interval."
        brief = "some levels are silent in some samples"
        found.append(jn.Caution(text, code="silent-samples", places=silent, brief=brief))
    return Spread(
        intervals=tuple(intervals),
        confidence=section.confidence,
        samples=count,
        seed=section.seed,
        accuracies=methods.accuracies,
        from_fleet=fleet is not None,
        chances=judged.chances(margins) if judged and _are_spread(margins) else {},
        assumptions=(
            *methods.assumptions(through == "certify"),
            "The inputs vary independently." if inputs else "The inputs are taken as exact.",
        ),
        warnings=tuple(found),
    )


def _are_spread(margins: Mapping[str, jn.Array]) -> bool:
    """Say whether every point has samples that differ. If not, a chance would claim certainty."""
    return CUMULATIVE[0] in margins and all(np.ptp(values) > 0 for values in margins.values())


def _draw(case: jn.Case, section: Uncertainty, methods: MethodErrors) -> tuple[Drawn, Drawn]:
    """Return the methods' errors and the inputs, from one Latin hypercube."""
    from scipy.stats import qmc

    count = len(methods.names) + len(section._distributions)
    if section.samples < (least := _SAMPLES_A_FACTOR * count):
        raise jn.InputError(f"use {least} or more for {count} unknowns.", "samples")
    _require_few_enough(section.samples, count, "unknowns")
    draws = iter(qmc.LatinHypercube(max(count, 1), seed=section.seed).random(section.samples).T)
    errors = {name: methods.drawn(name, next(draws)) for name in methods.names}
    with jn.located("inputs"):
        return errors, {
            key: distribution.quantile(next(draws), case, key)
            for key, distribution in section._distributions.items()
        }


def _require_few_enough(samples: int, count: int, what: str) -> None:
    if samples * count > MOST_VALUES:
        raise jn.InputError(
            f"{samples:,} samples of {count:,} {what} is past the limit of {MOST_VALUES:,} values. "
            f"Use at most {MOST_VALUES // count:,}.",
            "samples",
        )


def _levels(
    heard: Sequence[Heard], methods: MethodErrors, errors: Drawn
) -> Iterator[tuple[Quantity, jn.Array]]:
    """Yield each level and margin, an observer at a time, so that they need not all be kept."""
    margins = []
    for one in heard:
        rated = methods.rated(one, errors)
        if one.limit is not None:
            rated["margin"] = one.limit - rated["epnl"]
            margins.append(rated["margin"])
        yield from (((one.observer.name, name), values) for name, values in rated.items())
    if margins:
        yield CUMULATIVE, np.sum(np.broadcast_arrays(*margins), axis=0)


@attrs.frozen
class _Sampler:
    case: jn.Case
    through: Through
    methods: MethodErrors
    quantities: tuple[Quantity, ...]

    def __call__(self, inputs: Drawn, errors: Drawn) -> tuple[list[float], tuple[str, ...]] | str:
        """Return the quantities and the warnings of one sample, or why it failed."""
        try:
            heard, warnings = evaluate(self.case.updated(inputs), self.through)
        except (jn.InputError, jn.PluginError) as error:
            return in_one_line(error)
        # By position, since a microphone of an arc is named for an angle that may be uncertain.
        levels = [float(values[0]) for _, values in _levels(heard, self.methods, errors)]
        if len(levels) != len(self.quantities):
            return "it has other observers or metrics than the case itself."
        return levels, warnings


def _one_sample(sampler: _Sampler, task: tuple[int, Drawn, Drawn]) -> Any:
    return sampler(*task[1:])


def _rerun(
    sampler: _Sampler, inputs: Drawn, errors: Drawn, scheduler: str | None, workers: int | None
) -> tuple[jn.Array, Any, list[jn.Caution]]:
    """Run the case once a sample. Return a row a quantity, which samples ran, and the warnings."""
    from jnframework.cli import progress

    count, tally, first = len(next(iter(inputs.values()))), Tally(), (np.inf, "")
    table, ran = np.empty((len(sampler.quantities), count)), np.zeros(count, bool)
    tasks = ((i, _sample(inputs, i), _sample(errors, i)) for i in range(count))
    with (
        open_pool(
            partial(_one_sample, sampler),
            cases=[sampler.case],
            also_needs=[sampler.through],
            scheduler=scheduler,
            workers=workers,
            processes=count > FEW_CASES,
        ) as pool,
        progress(count, "Sampling") as advance,
    ):
        for (index, _, _), outcome in pool.finished(tasks):
            if isinstance(outcome, str):
                first = min(first, (index, outcome))
            else:
                table[:, index], ran[index] = outcome[0], True
                tally.add(index, outcome[1])
            advance(1)
    failed = count - int(ran.sum())
    problem = f"{failed} of {count} samples could not be run"
    if failed > count / 2:
        raise jn.InputError(f"{problem}. Check uncertainty.inputs. The first: {first[1]}")
    biased = jn.Caution(
        f"{problem} and are left out, which biases the intervals. The first: {first[1]}",
        code="failed-samples",
        values={"failed": failed, "samples": count},
        importance="input",
    )
    return table, ran, [*([biased] if failed else []), *tally.merged(count - failed, "sample")]


def _sample(drawn: Drawn, index: int) -> dict[str, float]:
    return {name: float(values[index]) for name, values in drawn.items()}


def _idle(sampler: _Sampler, inputs: Drawn, ran: Any) -> Iterator[jn.Caution]:
    """Warn of an input whose lowest and highest samples give the very same results."""
    for key, values in inputs.items():
        low, high = (sampler({key: float(end(values[ran]))}, {}) for end in (np.min, np.max))
        if not isinstance(low, str) and not isinstance(high, str) and low[0] == high[0]:
            yield no_effect(key)
