"""Metrics, and the spectra they rate."""

from collections.abc import Mapping
from functools import cached_property, lru_cache
from typing import Any, ClassVar

import attrs
import numpy as np
from numpy.typing import ArrayLike

from jnframework._contract.method import Method, contained, credited
from jnframework._errors import InputError, PluginError, Problems
from jnframework._parameters.fields import Parameters, parameter
from jnframework._physics.arrays import Array, as_array, floats
from jnframework._physics.bands import Bands, band_number
from jnframework._physics.levels import to_level
from jnframework._plugins.registry import installed

RECORD_INTERVAL = 0.5  # s


@attrs.frozen(kw_only=True, eq=False)
class Event:
    """An event's level and its 10 dB-down window, as arrays over any leading axes."""

    level: Any
    first: Any = None
    """Index of the window's first record; None if the metric has no window."""
    last: Any = None
    cut_at_start: Any = False
    """True where the record begins less than 10 dB below the peak."""
    cut_at_end: Any = False


class _InDecibels:
    def __get__(self, instance: object, metric: "type[Metric]") -> bool:
        return "db" in (instance or metric).unit.lower()  # type: ignore[attr-defined]


@attrs.frozen(kw_only=True)
class Metric(Method):
    """Base of `SpectrumMetric` and `EventMetric`. Silence is minus infinity."""

    _kind = "metrics"

    unit: ClassVar[str] = "dB"
    label: ClassVar[str] = ""
    """A heading for tables and plots; the metric's name if empty."""
    needs_bands: ClassVar[Bands | None] = None
    """Bands without which it cannot be computed."""

    is_level: ClassVar[Any] = _InDecibels()
    """Whether it may be shared out as energy; unless you say, whether its unit holds "dB"."""


@attrs.frozen(kw_only=True)
class SpectrumMetric(Metric):
    """Rates each spectrum on its own."""

    def rate(self, spectra: "Spectra") -> ArrayLike:
        """Return one level a spectrum: ``spectra.mean_square`` without its last axis."""
        raise NotImplementedError("a metric must define rate(self, spectra)")


@attrs.frozen(kw_only=True)
class EventMetric(Metric):
    """Rates a history of spectra."""

    def rate(self, spectra: "Spectra") -> "Event | ArrayLike":
        """Return one level a history: ``spectra.mean_square`` without its last two axes."""
        raise NotImplementedError("a metric must define rate(self, spectra)")


@attrs.frozen(kw_only=True)
class Metrics(Parameters):
    """Which metrics to give, and the options they share. Any other key is a metric's options."""

    _open_field = "options"

    names: tuple[str, ...] | None = parameter(
        "", "The metrics to give; all built-in ones that apply if left out.", None
    )
    lowest_tone_band: float = parameter(
        "Hz", "Lowest band in which a tone counts.", 80.0, ge=79, le=10000
    )
    slow: bool = parameter("", "Apply SLOW time weighting to histories.", False)
    smooth: bool = parameter(
        "", "Round off the jumps in tones and windows, for optimisers. Not to regulation.", False
    )
    options: Mapping[str, Metric] = parameter(
        "", "Metrics by name, with options or replaced by another method.", attrs.Factory(dict)
    )

    @classmethod
    def _open_key(cls, key: str, value: Any) -> Any:
        return named_method(Metric, key, value)

    def check(self) -> None:
        problems = Problems()
        with problems.at("lowest_tone_band"):
            band_number(self.lowest_tone_band)
        if self.names == ():
            problems.add("names", "the list is empty. Name a metric, or leave the key out.")
        for name in self.names or ():
            with problems.at("names"):
                self.metric(name)
        problems.raise_any()

    def metric(self, name: str) -> Metric:
        """Return the metric that goes by ``name`` here."""
        return self.options.get(name) or _with_defaults(installed().find("metrics", name))


@lru_cache(maxsize=64)
def _with_defaults(method: Any) -> Any:
    with contained(method):
        return method.from_dict({})


def named_method(base: type[Method], key: str, value: Any) -> Any:
    """Read ``key = { ... }`` as options of the method of that name, unless it names another."""
    if isinstance(value, base):
        return value
    if not isinstance(value, Mapping):
        return None
    if "method" not in value:
        method = installed().find(base._kind, key)
        if not value and issubclass(method, base):
            return _with_defaults(method)
    return base._from_value({"method": key, **value})


@attrs.frozen(kw_only=True, eq=False)
class Spectra:
    """Mean-square pressure [Pa²] with bands on the last axis; in a history, time before it."""

    mean_square: Array = attrs.field(converter=floats)
    bands: Bands = attrs.Factory(Bands)
    time: Array | None = None
    """Of each record [s]; it broadcasts against ``mean_square`` without its last axis."""
    records: Any = None
    """How many records each history has, where shorter ones are padded with silence."""
    options: Metrics = attrs.Factory(Metrics)

    def __attrs_post_init__(self) -> None:
        shape = self.mean_square.shape
        # A study may pass histories of level alone, with no bands.
        if not shape or shape[-1] not in (0, len(self.bands)):
            raise InputError(
                f"its shape is {shape}, but its last axis must hold the {len(self.bands)} bands. "
                "Transpose it, or give bands.",
                "mean_square",
            )
        if self.time is not None and np.shape(self.time)[-1:] not in (shape[-2:-1], (1,)):
            raise InputError(
                f"its shape is {np.shape(self.time)}, and that of mean_square {shape}. "
                "Give one time for each spectrum.",
                "time",
            )

    @cached_property
    def level(self) -> Array:
        """Band levels [dB]."""
        return to_level(self.mean_square)

    def rated(self, name: str) -> Array:
        """Return a spectrum metric by name, computed once, honouring the case's replacements."""
        if name not in self._rated:
            self._rated[name] = self._checked(name, SpectrumMetric, 1).level
        return self._rated[name]

    def event(self, name: str) -> Event:
        """Return an event metric by name, computed once."""
        if self.time is None:
            raise InputError(
                f"{name} rates an event, so it needs a history in time. "
                "Use a flight, or a metric of one spectrum such as oaspl or pnlt."
            )
        if name not in self._rated:
            self._rated[name] = self._checked(name, EventMetric, 2)
        return self._rated[name]

    @cached_property
    def _rated(self) -> dict[str, Any]:
        return {}

    def _checked(self, name: str, kind: type[SpectrumMetric | EventMetric], axes: int) -> Event:
        metric = self.options.metric(name)
        if not isinstance(metric, kind):
            raise InputError(f"{name} must be a {kind.__name__} here. Choose another.", name)
        if (needed := metric.needs_bands) and not self.bands.covers(needed):
            raise InputError(
                f"{name} needs every band from {needed.labels[0]:g} to {needed.labels[-1]:g} Hz. "
                "Widen the bands, or leave the metric out."
            )
        with contained(type(metric)):
            rated = metric.rate(self)
            event = rated if isinstance(rated, Event) else Event(level=rated)
            level, shape = as_array(event.level), self.mean_square.shape[:-axes]
        if level.shape != shape:
            raise PluginError(
                f"{credited(type(metric))} returned the wrong shape, {level.shape}, "
                f"where {shape} was wanted."
            )
        if not (level < np.inf).all():
            raise PluginError(f"{credited(type(metric))} returned NaN or infinite levels.")
        return event if level is event.level else attrs.evolve(event, level=level)
