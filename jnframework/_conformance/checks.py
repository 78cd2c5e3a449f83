"""The checks behind ``jn check-plugin``. Each raises `_Fault` to say what it found."""

import copy
import pickle
import typing
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import attrs
import numpy as np

from jnframework._conformance.trials import TABLE_SHAPE, Scene, Trial, along, emission_of, trial_for
from jnframework._contract.engine_model import EngineModel
from jnframework._contract.method import STATUSES, Method, checked_energy, contained
from jnframework._contract.source import Range, Source
from jnframework._errors import InputError, PluginError
from jnframework._parameters.fields import Parameters, fields_of, varying_values
from jnframework._physics.arrays import Array
from jnframework._physics.levels import decibels, power_ratio
from jnframework._physics.units import is_declarable
from jnframework._plugins.registry import installed

_AGREEMENT = 0.01  # dB; far below any method's accuracy, and room for an iteration's last step
_NEGLIGIBLE = 1e-12  # of the largest value, below which nulls may differ by rounding


class _Fault(Exception):
    pass


@attrs.frozen
class Finding:
    """The outcome of one check; ``fault`` is empty if it passed."""

    check: str
    fault: str = ""


@attrs.frozen
class _Subject:
    method: Any
    trial: Trial
    table: Scene

    def output(self, changes: Scene | None = None, method: Any = None) -> dict[str, Array]:
        scene = copy.deepcopy({**self.table, **(changes or {})})
        return self.trial.output(method or self.method, scene)


def check_method(method: Method | type[Method] | str) -> list[Finding]:
    """Check an instance, or each of the ``samples()`` of a class or an installed name."""
    found: Any = installed()._method(method) if isinstance(method, str) else method
    kind = found if isinstance(found, type) else type(found)
    try:
        with contained(kind):
            samples = [found] if isinstance(found, Method) else list(found.samples())
        if not samples:
            raise InputError("samples() returned none.")
    except (InputError, PluginError) as error:
        if lacks := [*_undeclared(kind, "", set())]:  # which may be why no sample can be built
            return [Finding("declared", "; ".join(lacks) + ".")]
        remedy = "Define a classmethod samples() that returns a list of typical instances."
        return [Finding("samples", f"there is nothing to try. {remedy} ({error})")]
    subjects = [_subject(sample) for sample in samples]
    return [
        Finding(name, next(filter(None, (_fault(check, subject) for subject in subjects)), ""))
        for name, check in _CHECKS.items()
        if _applies(name, kind)
    ]


def _applies(check: str, kind: type[Method]) -> bool:
    if issubclass(kind, EngineModel):
        return check in ("declared", "shapes", "repeatable", "picklable")
    if check == "tones":
        return issubclass(kind, Source) and kind.emit_tones is not Source.emit_tones
    return check != "ranges" or issubclass(kind, Source)


def assert_conforms(method: Method | type[Method] | str) -> None:
    """Fail a test, listing every fault, unless `check_method` finds none."""
    if faults := [f"{found.check}: {found.fault}" for found in check_method(method) if found.fault]:
        raise AssertionError("\n".join(faults))


def _subject(method: Method) -> _Subject:
    trial = trial_for(method)
    flying = _Subject(method, trial, {**trial.table, **trial.in_flight})
    try:
        flying.output()
    except InputError:  # a static method may refuse flight
        return _Subject(method, trial, trial.table)
    except PluginError:  # the checks will say so
        pass
    return flying


def _fault(check: Callable[[_Subject], None], subject: _Subject) -> str:
    try:
        with contained(type(subject.method)):
            try:
                check(subject)
            except _Fault as fault:
                return str(fault)
    except (InputError, PluginError) as error:
        return str(error)
    return ""


def _declared(subject: _Subject) -> None:
    kind = type(subject.method)
    lacks = [*_undeclared(kind, "", set())]
    if not kind.__doc__:
        lacks.append("the class has no docstring")
    if not kind.reference:
        lacks.append("reference is empty")
    if kind.status not in STATUSES:
        lacks.append(f"status is none of {', '.join(STATUSES)}")
    if lacks:
        raise _Fault("; ".join(lacks) + ".")


def _undeclared(hint: Any, key: str, seen: set[type]) -> Iterator[str]:
    for inner in typing.get_args(hint):
        yield from _undeclared(inner, key, seen)
    if isinstance(hint, type) and issubclass(hint, Parameters) and hint not in seen:
        seen.add(hint)
        for name, field in fields_of(hint).items():
            if not field.declared.description:
                yield f"{key}{name} needs parameter(unit, description)"
            elif not is_declarable(field.declared.unit):
                yield f"{key}{name} declares {field.declared.unit!r}, but bare numbers are SI"
            yield from _undeclared(field.hint, f"{key}{name}.", seen)


def _shapes(subject: _Subject) -> None:
    names = list(subject.output())
    for name, changes in subject.trial.variations.items():
        if list(subject.output(changes)) != names:
            raise _Fault(f"it returns other components for {name}.")
    subject.output(method=_with_values(subject.method, lambda value: along(0, value, value)))


def _array_and_single(subject: _Subject) -> None:
    def second(value: Any) -> Any:
        return value if isinstance(value, bool) else value * stretch

    for stretch in (1.01, 0.99, 1.0):  # the first that its bounds allow
        try:
            varying = _with_values(subject.method, lambda value: along(0, value, second(value)))
            singles = subject.method, _with_values(subject.method, second)
            together = subject.output(method=varying)
            break
        except InputError:
            if stretch == 1:
                raise
    for index in ((0, 0, 0), (1, 2, 1), (0, 1, 1)):
        scene = {
            name: np.broadcast_to(value, (*TABLE_SHAPE, *value.shape[3:]))[index].squeeze()
            for name, value in subject.table.items()
            if np.ndim(value) > 3
        }
        _require_same(
            {name: values[index] for name, values in together.items()},
            subject.output(scene, singles[index[0]]),
            "a sample evaluated alone and in an array",
        )


def _finite(subject: _Subject) -> None:
    refusals = []
    for name, changes in subject.trial.edges.items():
        try:
            subject.output(changes)
        except InputError as refusal:
            refusals.append(f"{name}: {refusal}")
        except PluginError as error:
            raise _Fault(f"{name}: {error}") from error
    # One refusal is a static method's right; more is a method that cannot finish a flyover.
    if len(refusals) > 1:
        raise _Fault(f"it refuses {' and '.join(refusals)}")


def _inputs_untouched(subject: _Subject) -> None:
    method = _with_values(subject.method, lambda value: along(0, value, value))
    scene = copy.deepcopy(dict(subject.table))
    inputs = {**scene, **{f"parameter {i}": v for i, v in enumerate(varying_values(method), 1)}}
    before = copy.deepcopy(inputs)
    subject.trial.output(method, scene)
    if changed := [name for name in inputs if not np.array_equal(inputs[name], before[name])]:
        raise _Fault(f"it changes its input in place: {', '.join(changed)}. Avoid *= and the like.")


def _repeatable(subject: _Subject) -> None:
    first = copy.deepcopy(subject.output())
    _require_same(first, subject.output(), "two calls with the same input", limit=0)


def _picklable(subject: _Subject) -> None:
    try:
        restored = pickle.loads(pickle.dumps(subject.method))
    except Exception as error:
        raise _Fault(
            f"it cannot be pickled, so cannot go to another process ({error}). "
            "Define the class at the top level of its module."
        ) from error
    _require_same(subject.output(), subject.output(method=restored), "it and its pickled copy")


def _declarations_true(subject: _Subject) -> None:
    for claim, changes in subject.trial.claims.items():
        if not getattr(subject.method, claim):
            what = f"{claim} is False, but results for other {', '.join(changes)}"
            _require_same(subject.output(), subject.output(changes), what)


def _ranges(subject: _Subject) -> None:
    at = emission_of(subject.table)
    ranges = list(subject.method.ranges(at))
    if not ranges:
        raise _Fault("it reports no range. Define ranges(self, at), yielding a Range for each.")
    for limits in ranges:
        if not isinstance(limits, Range):
            raise _Fault(f"ranges() gave {type(limits).__name__}, not a Range.")
        parts = np.broadcast_arrays(limits.value, limits.low, limits.high, limits.where)
        np.broadcast_to(parts[0], at.shape)
        value, low, high = (part[parts[3].astype(bool)] for part in parts[:3])
        if np.isnan(value).any() or not np.all(
            (low <= high) & (np.isfinite(low) | np.isfinite(high))
        ):
            raise _Fault(f"the range of {limits.quantity} is NaN, reversed or has no limit.")
    if not all(isinstance(note, str) and len(note) > 1 for note in subject.method.notes(at)):
        raise _Fault("notes() must give a list of sentences.")


def _tones(subject: _Subject) -> None:
    at = emission_of(subject.table)
    components, named = subject.method.emit(at), {}  # type: ignore[var-annotated]
    for tone in subject.method.emit_tones(at):
        if tone.component not in components:
            raise _Fault(f"the tone {tone.name!r} is of {tone.component!r}, which is no component.")
        for values in (tone.frequency, tone.mean_square):
            checked_energy(values, at.shape, type(subject.method), f"the tone {tone.name!r}")
        energy = tone.mean_square * at.band_share(tone.frequency)
        named[tone.component] = named.get(tone.component, 0) + energy
    for name, energy in named.items():
        if np.any(energy > components[name] * power_ratio(_AGREEMENT) + _NEGLIGIBLE * energy.max()):
            raise _Fault(f"its named tones hold more energy than its component {name!r}.")


def _require_same(
    one: Mapping[str, Array], other: Mapping[str, Array], what: str, limit: float = _AGREEMENT
) -> None:
    if list(one) != list(other):
        raise _Fault(f"{what} differ in their components.")
    for name in one:
        floor = _NEGLIGIBLE * max(one[name].max(), other[name].max()) + 1e-300
        if (gap := np.abs(decibels((one[name] + floor) / (other[name] + floor))).max()) > limit:
            raise _Fault(f"{what} differ by {gap:.3g} dB in {name!r}.")


def _with_values(holder: Any, change: Callable[[Any], Any], varies: bool = False) -> Any:
    """Return ``holder`` with ``change`` applied to each parameter that may vary in time."""
    if isinstance(holder, Parameters):
        fields = fields_of(type(holder))
        parts = {n: _with_values(getattr(holder, n), change, f.varies) for n, f in fields.items()}
        return attrs.evolve(holder, **parts)
    if isinstance(holder, tuple):
        return tuple(_with_values(item, change, varies) for item in holder)
    if varies and isinstance(holder, bool):
        return np.asarray(change(holder), dtype=bool)[()]
    return change(holder) if varies and isinstance(holder, float) else holder


_CHECKS: dict[str, Callable[[_Subject], None]] = {
    "declared": _declared,
    "shapes": _shapes,
    "array and single": _array_and_single,
    "finite": _finite,
    "inputs untouched": _inputs_untouched,
    "repeatable": _repeatable,
    "picklable": _picklable,
    "declarations true": _declarations_true,
    "ranges": _ranges,
    "tones": _tones,
}
