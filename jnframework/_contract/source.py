"""Sources, and the adjustments that a case applies to them."""

from collections.abc import Iterable, Mapping
from fnmatch import fnmatchcase
from functools import reduce
from operator import add
from typing import Any, ClassVar

import attrs
import numpy as np
from numpy.typing import ArrayLike

from jnframework._contract.emission import Emission
from jnframework._contract.method import Method, checked_energy, contained, credited
from jnframework._errors import InputError, PluginError, did_you_mean, located
from jnframework._parameters.fields import is_inherited, parameter
from jnframework._physics.arrays import Array


@attrs.frozen(eq=False)
class Range:
    """A quantity's values, and the limits within which the method was fitted or tested."""

    quantity: str
    value: Any
    low: Any = -np.inf
    high: Any = np.inf
    unit: str = ""
    beyond: str = attrs.field(default="", kw_only=True)
    """What the method does outside the range, as a sentence."""
    geometric: bool = attrs.field(default=False, kw_only=True)
    """True if every flyover leaves it: it then warns only inside the 10 dB-down window."""
    where: Any = attrs.field(default=True, kw_only=True)
    """Marks the samples to which the range applies."""
    suggests_mistake: bool = attrs.field(default=False, kw_only=True)
    """True if leaving it points to a slip, such as a wrong unit; the warning then always shows."""


@attrs.frozen(kw_only=True, eq=False)
class Tone:
    """A pure tone within one of a source's components. Its arrays broadcast as `Emission`'s."""

    name: str
    component: str
    frequency: Any
    """As emitted [Hz]."""
    mean_square: Any
    """As `Source.emit` gives it [Pa²]: at 1 m, for one source."""


@attrs.frozen(kw_only=True)
class Accuracy:
    """The error [dB] that a method's authors claim: the truth lies this far above or below."""

    above: float
    below: float
    statement: str
    confidence: float | None = None
    """The share of cases said to lie within the bounds, if the authors give one."""


@attrs.frozen(kw_only=True)
class Adjustment(Method):
    """Scales a source's sound before it propagates. Implement `gain`."""

    _kind = "adjustments"

    components: tuple[str, ...] = parameter(
        "", "Which to adjust, such as inlet*; all if empty.", ()
    )

    @property
    def depends_on_azimuth(self) -> bool:
        return True

    @property
    def depends_on_distance(self) -> bool:
        return True

    def gain(self, at: Emission) -> ArrayLike:
        """Return the factor on mean-square pressure."""
        raise NotImplementedError("an adjustment must define gain(self, at)")

    def notes(self, at: Emission) -> Iterable[str]:
        """Return what every result that uses this should say."""
        return ()


@attrs.frozen(kw_only=True)
class Source(Method):
    """A noise source. Declare its parameters as fields and implement `emit`.

    The three properties may be overridden by plain class attributes. The two ``depends_on`` ones
    default to the answer that is always right; False lets a footprint take short cuts.
    """

    _kind = "sources"

    accuracy: ClassVar[Accuracy | None] = None
    """What the authors claim; None if they claim nothing."""

    count: int | None = parameter(
        "",
        "Identical sources; 1, or the engine count if it draws on the deck.",
        None,
        ge=1,
        le=1000,
    )
    adjust: tuple[Adjustment, ...] = parameter("", "Adjustments to its sound.", ())
    position: tuple[float, float, float] | None = parameter(
        "m",
        "Forward, left and up on the aircraft, for adjustments; count mirrors it.",
        None,
        ge=-1000,
        le=1000,
    )

    _later_fields = ("position",)

    @property
    def depends_on_azimuth(self) -> bool:
        """False if `emit` reads neither ``azimuth`` nor ``flight_azimuth``."""
        return True

    @property
    def depends_on_distance(self) -> bool:
        """False if `emit` does not read ``distance``."""
        return True

    @property
    def received_frequencies(self) -> bool:
        """True if the method already holds the Doppler shift, so that none is applied."""
        return False

    def emit(self, at: Emission) -> Mapping[str, ArrayLike]:
        """Return each component's mean-square pressure [Pa²] in each band, for one source.

        It is free-field, lossless and referred to 1 m, with convective amplification included.
        Silence is zero. Return the same components for every ``at``.
        """
        raise NotImplementedError("a source must define emit(self, at)")

    def emit_tones(self, at: Emission) -> Iterable[Tone]:
        """Name the pure tones that `emit` has put into its bands, if there are any."""
        return ()

    def ranges(self, at: Emission) -> Iterable[Range]:
        """Return the method's limits with the values in ``at``; leaving one warns once."""
        return ()

    def notes(self, at: Emission) -> Iterable[str]:
        """Return cautions that are not ranges. Each distinct sentence warns once."""
        return ()

    def conditions(self, at: Emission) -> Mapping[str, float]:
        """Return derived quantities to show with a result on an arc, keyed ``"name [unit]"``."""
        return {}


def as_seen_by(source: Source, at: Emission) -> Emission:
    if source.received_frequencies and at.frequency is not at.received_frequency:
        return at._at_frequency(at.received_frequency)
    return at


def radiate(source: Source, at: Emission) -> dict[str, Array]:
    """Return `Source.emit`, checked, with the source's count and adjustments applied.

    Use this to build on another source. Each component broadcasts to ``at.shape``.
    """
    with contained(type(source)):
        emitted = source.emit(as_seen_by(source, at))
        if not isinstance(emitted, Mapping) or not emitted:
            raise PluginError(
                f"{credited(type(source))} returned {type(emitted).__name__}, "
                "where a dict of one or more named components was wanted."
            )
        components = {
            str(name): checked_energy(values, at.shape, type(source), f"its component {name!r}")
            for name, values in emitted.items()
        }
    if not source.adjust and source.count in (None, 1):
        return components
    gains = [_gains(source, place, n, list(components)) for n, place in copies_of(source, at)]
    return {
        name: values * reduce(add, [gain[name] for gain in gains])
        for name, values in components.items()
    }


def copies_of(source: Source, at: Emission) -> list[tuple[int, Emission]]:
    """Return how many copies lie at each place: in mirrored pairs, and an odd one between."""
    count = source.count or 1
    if not (source.adjust and is_inherited(type(source), "position") and source.position):
        return [(count, at)]
    x, y, z = source.position
    sides = {y: count} if count == 1 or not y else {y: count // 2, -y: count // 2, 0.0: count % 2}
    return [(n, attrs.evolve(at, position=(x, side, z))) for side, n in sides.items() if n]


def _gains(source: Source, at: Emission, count: int, components: list[str]) -> dict[str, Any]:
    gains: dict[str, Any] = dict.fromkeys(components, float(count))
    for index, adjustment in enumerate(source.adjust):
        with located(f"adjust[{index}]"), contained(type(adjustment)):
            gain = checked_energy(adjustment.gain(at), at.shape, type(adjustment), "its gain")
            for name in _picked(adjustment.components, components):
                gains[name] = gains[name] * gain
    return gains


def _picked(patterns: tuple[str, ...], names: list[str]) -> set[str]:
    picked = set() if patterns else set(names)
    for pattern in patterns:
        if not (
            matches := [name for name in names if name == pattern or fnmatchcase(name, pattern)]
        ):
            raise InputError(
                f"the source has no component {pattern!r}.{did_you_mean(pattern, names)} "
                f"It has: {', '.join(names)}.",
                "components",
            )
        picked.update(matches)
    return picked
