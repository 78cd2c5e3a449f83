"""The two errors a user can meet: bad input, and a faulty plugin."""

import difflib
from collections.abc import Iterable
from contextlib import ContextDecorator
from typing import Any

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray


@attrs.frozen(eq=False)
class Problem:
    """One mistake. ``failed`` marks the samples at fault, so that the chain can say when."""

    key: str
    text: str
    failed: NDArray[np.bool_] | None = None

    def __str__(self) -> str:
        return f"{self.key}: {self.text}" if self.key else self.text


class InputError(ValueError):
    """The user's input is wrong. Say what is wrong and what to do; ``key`` says where."""

    def __init__(self, message: str = "", key: str = "") -> None:
        super().__init__(message, key)
        self._problems = [Problem(key, message)]
        self._file = ""

    def __str__(self) -> str:
        if len(self._problems) == 1:
            return f"{self._file}: {self._problems[0]}" if self._file else str(self._problems[0])
        heading = f"{len(self._problems)} problems" + (f" in {self._file}" if self._file else "")
        return "\n  - ".join([f"{heading}:", *map(str, self._problems)])


class PluginError(RuntimeError):
    """A plugin broke its contract. The message names it, its distribution and its version."""


def combined(problems: Iterable[Problem]) -> InputError:
    error = InputError()
    error._problems = list({str(problem): problem for problem in problems}.values())
    return error


def _joined(outer: str, inner: str) -> str:
    return outer + ("." if outer and inner and not inner.startswith("[") else "") + inner


def located(key: str = "", *, file: object = None, time: ArrayLike | None = None) -> "_Place":
    """Add where (a key, a file) and when to any `InputError` raised inside the block."""
    return _Place(key, file, time)


class _Place(ContextDecorator):
    # A class, since a generator costs several times as much and every key enters one.
    def __init__(self, key: str, file: object = None, time: ArrayLike | None = None) -> None:
        self._key, self._file, self._time = key, file, time

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        if isinstance(error, InputError):
            error._problems = [_placed(each, self._key, self._time) for each in error._problems]
            if self._file is not None and not error._file:
                error._file = str(self._file)


def _placed(problem: Problem, key: str, time: ArrayLike | None) -> Problem:
    problem = attrs.evolve(problem, key=_joined(key, problem.key))
    if time is None or problem.failed is None or problem.failed.ndim == 0:
        return problem
    try:
        failed, times = np.broadcast_arrays(problem.failed, time)
    except ValueError:
        return problem
    return Problem(problem.key, f"at {times[failed].flat[0]:.6g} s, {problem.text}")


class Problems:
    """Gathers mistakes, so that the user hears of them all at once."""

    def __init__(self) -> None:
        self.found: list[Problem] = []

    def at(self, key: str = "") -> "_Gathering":
        return _Gathering(key, self)

    def take(self, key: str, error: InputError) -> None:
        self.found.extend(_placed(each, key, None) for each in error._problems)

    def add(self, key: str, text: str) -> None:
        self.found.append(Problem(key, text))

    def raise_any(self) -> None:
        if self.found:
            raise combined(self.found)


class _Gathering:
    def __init__(self, key: str, problems: Problems) -> None:
        self._key, self._problems = key, problems

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> bool:
        if isinstance(error, InputError):
            self._problems.take(self._key, error)
        return isinstance(error, InputError)


def require(holds: ArrayLike, key: str, message: str, **values: ArrayLike) -> None:
    """Raise `InputError` unless ``holds`` is true everywhere.

    ``message`` is formatted with ``values`` at the first sample that fails, and in a flight the
    chain adds the time::

        require(jet > flight, "jet.velocity", "{v:.0f} m/s is too slow. ...", v=jet)
    """
    if holds is True or np.count_nonzero(holds := np.asarray(holds)) == holds.size:
        return
    failed, *arrays = np.broadcast_arrays(np.logical_not(holds), *values.values())
    first: dict[str, Any] = {n: a[failed].flat[0] for n, a in zip(values, arrays, strict=True)}
    raise combined([Problem(key, message.format(**first) if first else message, failed)])


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """Return a sentence naming the nearest of ``known``, with a leading space, or nothing."""
    by_lower_case = {other.lower(): other for other in known}
    nearest = difflib.get_close_matches(name.lower()[:100], by_lower_case, n=1)
    return f" Did you mean {by_lower_case[nearest[0]]!r}?" if nearest else ""
