"""What sources, adjustments, steps and metrics share: a name, a reference and a status."""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, Self

import attrs
import numpy as np

from jnframework._errors import InputError, PluginError, did_you_mean, located
from jnframework._parameters.fields import Parameters
from jnframework._parameters.numbers import described
from jnframework._physics.arrays import Array, extremes
from jnframework._plugins.registry import NOUNS, installed

STATUSES = ("verified", "provisional", "reconstruction")


@attrs.frozen(kw_only=True)
class Method(Parameters):
    _kind: ClassVar[str]

    reference: ClassVar[str] = ""
    """The publication that the method follows."""

    status: ClassVar[str] = "provisional"
    """``verified``, ``provisional`` or ``reconstruction``."""

    @classmethod
    def samples(cls) -> Sequence[Self]:
        """Return typical instances, with plain numbers, for ``jn check-plugin`` to try."""
        return [cls.from_dict({})]

    @classmethod
    def _from_value(cls, value: Any) -> Self:
        if isinstance(value, cls):
            return value
        keys = {"method": value} if isinstance(value, str) else value
        if not isinstance(keys, Mapping):
            raise InputError(f"expected a table of keys with a method, not {described(value)}.")
        chosen = keys.get("method")
        if chosen is None and "_kind" not in vars(cls):
            chosen = cls  # a field annotated with one concrete method need not name it
        with located("method"):
            if isinstance(chosen, str):
                chosen = installed().find(cls._kind, chosen)
            if not (isinstance(chosen, type) and issubclass(chosen, cls)):
                misspelt = [key for key in keys if did_you_mean(str(key), ["method"])]
                raise InputError(
                    (
                        f"missing; is {misspelt[0]!r} a misspelling? "
                        if misspelt and not chosen
                        else ""
                    )
                    + f"give the name of a {NOUNS[cls._kind]}: "
                    + f"{', '.join(installed().names(cls._kind)) or 'none is installed'}."
                )
        with contained(chosen):
            return chosen.from_dict({key: keys[key] for key in keys if key != "method"})


def credited(method: type[Method]) -> str:
    name, plugin = installed().origin(method)
    return f"the {NOUNS[method._kind]} {name!r} of {plugin}"


class contained:
    """Name the plugin if its code fails. NumPy stays quiet, since the output is checked."""

    def __init__(self, method: type[Method]) -> None:
        self._method, self._quiet = method, np.errstate(all="ignore")

    def __enter__(self) -> None:
        self._quiet.__enter__()

    def __exit__(self, kind: Any, error: BaseException | None, trace: Any) -> None:
        self._quiet.__exit__(kind, error, trace)
        if error is None or isinstance(error, InputError | PluginError | MemoryError):
            return
        if isinstance(error, Exception | SystemExit):
            raise PluginError(
                f"{credited(self._method)} raised {type(error).__name__}: {error}. Report it to "
                "the plugin's authors; set JN_DEBUG=1 to see the traceback."
            ) from error


def checked_energy(values: Any, shape: tuple[int, ...], method: type[Method], what: str) -> Array:
    """Return a plugin's output if it is real, finite, not negative and broadcasts to ``shape``."""
    array = np.asarray(values)
    fault = ""
    if array.dtype.kind not in "fiub":
        fault = f"values of type {array.dtype}, not real numbers"
    elif array.shape != shape and not _broadcasts(array.shape, shape):
        fault = f"the wrong shape, {array.shape}, where {shape} was wanted"
    elif not (span := extremes(array))[1] < np.inf:
        fault = "NaN" if np.isnan(array).any() else "infinite values"
    elif span[0] < 0:
        fault = "negative values (it must return energy, not decibels)"
    if fault:
        raise PluginError(
            f"{credited(method)} returned {fault} for {what}. If its inputs are sound, "
            "report it to the plugin's authors; `jn check-plugin` helps to find such faults."
        )
    return array.astype(np.float64, copy=False)


def _broadcasts(shape: tuple[int, ...], to: tuple[int, ...]) -> bool:
    pairs = zip(shape[::-1], to[::-1], strict=False)
    return len(shape) <= len(to) and all(got in (1, wanted) for got, wanted in pairs)
