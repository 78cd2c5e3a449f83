"""Comparisons with published values. Each module of ``checks`` offers ``comparisons()``."""

import importlib
import os
import pkgutil
from collections.abc import Callable, Iterable, Iterator
from functools import wraps
from pathlib import Path
from typing import ParamSpec

import attrs
import numpy as np
from numpy.typing import ArrayLike

DATA = Path(__file__).parent / "data"
_Arguments = ParamSpec("_Arguments")


@attrs.frozen
class Comparison:
    """Our value less a reference. With no ``limit`` it is reported, not judged."""

    subject: str
    difference: float
    limit: float | None
    unit: str = "dB"
    basis: str = attrs.field(kw_only=True)
    """Where the expected values come from, and why the limit is what it is."""
    aim: float | None = attrs.field(default=None, kw_only=True)
    """In place of a limit, where the reference's own inputs are too uncertain to fail a change."""
    measured: bool = attrs.field(default=False, kw_only=True)
    """True if the reference is a measurement or a certified level; else this checks coding."""

    @property
    def short_of_aim(self) -> bool:
        return self.aim is not None and abs(self.difference) > self.aim

    @property
    def missed(self) -> bool:
        return not abs(self.difference) <= (np.inf if self.limit is None else self.limit)


def against_measurement(
    compare: Callable[_Arguments, Iterable[Comparison]],
) -> Callable[_Arguments, Iterator[Comparison]]:
    """Mark all of a function's comparisons as ``measured``."""

    @wraps(compare)
    def marked(*args: _Arguments.args, **keys: _Arguments.kwargs) -> Iterator[Comparison]:
        return (attrs.evolve(found, measured=True) for found in compare(*args, **keys))

    return marked


class NoReferenceData(Exception):
    """Other people's data sets are needed, and were not found."""


def reference_data(*parts: str) -> Path:
    """Return a path in the folder of data sets that the project may not ship."""
    if not (folder := os.environ.get("JN_REFERENCE_DATA")):
        raise NoReferenceData(f"needs {'/'.join(parts)}, but JN_REFERENCE_DATA is not set")
    return Path(folder, *parts).resolve()


def worst(differences: ArrayLike) -> float:
    """Return the difference furthest from zero, with its sign."""
    values = np.ravel(differences)
    return float(values[np.argmax(np.abs(values))])


def rms(differences: ArrayLike) -> float:
    return float(np.sqrt(np.mean(np.square(differences))))


def check_names() -> list[str]:
    """Whole aircraft come first, since they say most about a prediction."""
    names = [
        module.name for module in pkgutil.iter_modules([str(Path(__file__).parent / "checks")])
    ]
    return sorted(names, key=lambda name: (name != "whole_fleet", "whole_" not in name, name))


def comparisons_of(name: str) -> list[Comparison]:
    return list(importlib.import_module(f"validation.checks.{name}").comparisons())
