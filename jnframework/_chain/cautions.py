"""Warnings: one for each source and quantity that leaves its range, and each distinct note."""

from collections.abc import Mapping
from functools import cached_property
from itertools import product
from typing import Any

import attrs
import numpy as np

from jnframework._case.case import Case
from jnframework._chain.doubts import doubts_about, placed
from jnframework._contract.emission import Emission
from jnframework._contract.filling import FillingSection
from jnframework._contract.method import contained
from jnframework._contract.source import Range, Source, as_seen_by, copies_of
from jnframework._contract.step import Rays
from jnframework._errors import located
from jnframework._physics.arrays import extremes
from jnframework._warnings import Caution

_NUMBER = float, int
_ROUNDING = 1e-9
_QUIET = 15.0  # dB below the total; such a source adds 0.14 dB


@attrs.frozen
class _Excursion:
    limits: Range
    excess: float
    numbers: tuple[float, float, float]
    """The worst value, and the limits there."""
    start: float
    end: float


class Cautions:
    """Gathers a case's warnings over any number of blocks of samples."""

    def __init__(self, case: Case) -> None:
        self._case = case
        self._notes: dict[str, Caution] = {}
        self._excursions: dict[tuple[str, str], _Excursion] = {}
        self._below_total: dict[str, float] = {}
        for warning in doubts_about(case):
            self.add(warning)

    def add(self, message: str) -> None:
        """Add a warning, unless it is there already."""
        self._notes.setdefault(str(message), Caution.of(message))

    def weigh(self, below_total: Mapping[str, float]) -> None:
        """Say how far [dB] each source lies below the total, where it comes nearest.

        The warnings of a source that is never within 15 dB of the total are minor.
        """
        for label, gap in below_total.items():
            key = f"sources.{label}"
            self._below_total[key] = min(gap, self._below_total.get(key, np.inf))

    def review(
        self,
        at: Emission,
        rays: Rays | None = None,
        *,
        in_window: Any = True,
        sources: Mapping[str, Source] | None = None,
    ) -> None:
        """Ask sources, adjustments and steps for their cautions at these samples.

        ``in_window`` marks the samples within 10 dB of a peak, where geometric ranges count.
        """
        case = self._case
        for label, source in (case.sources_at(at.time) if sources is None else sources).items():
            key, seen = f"sources.{label}", as_seen_by(source, at)
            with located(key, file=case.file), contained(type(source)):
                for limits in source.ranges(seen):
                    self._compare(key, limits, at, in_window if limits.geometric else True)
                for note in source.notes(seen):
                    self.add(placed(note, key))
            for adjustment, (_, there) in product(source.adjust, copies_of(source, at)):
                with contained(type(adjustment)):
                    for note in adjustment.notes(there):
                        self.add(placed(note, key))
        for name, step in case.steps.items():
            with contained(type(step)):
                for note in step.notes(rays) if rays else ():
                    self.add(placed(note, f"propagation.{name}"))

    @property
    def messages(self) -> tuple[Caution, ...]:
        """The warnings so far."""
        ranges = (self._worded(key, found) for (key, _), found in self._excursions.items())
        return tuple(map(self._weighed, (*ranges, *self._notes.values())))

    def _weighed(self, warning: Caution) -> Caution:
        if warning.importance == "major" and self._below_total.get(warning.where, 0) > _QUIET:
            return warning.replaced(importance="minor")
        if (warning.importance, warning.code) == ("major", "range") and (
            warning.where in self._vouched_for
        ):
            return warning.replaced(importance="minor")
        return warning

    @cached_property
    def _vouched_for(self) -> set[str]:
        sections = (s for s in self._case.sections.values() if isinstance(s, FillingSection))
        return {place for section in sections for place in section.vouched_for(self._case)}

    def _worded(self, key: str, found: _Excursion) -> Caution:
        limits, (value, low, high) = found.limits, found.numbers
        unit = f" {limits.unit}".rstrip()
        allowed = f"{low:.4g} to {high:.4g}{unit}"
        if np.isinf(low) or np.isinf(high):
            allowed = f"up to {high:.4g}{unit}" if np.isinf(low) else f"from {low:.4g}{unit} up"
        digits = 8 if f"{value:.4g}" in (f"{low:.4g}", f"{high:.4g}") else 4
        reached = f"{limits.quantity} reaches {value:.{digits}g}{unit}"
        times = {"start": found.start, "end": found.end} if self._case.flight else {}
        numbers = {"value": value, "low": low, "high": high, "excess": found.excess}
        # Manual: A quantity leaves the range of its method. The message gives the worst value, the
        # range and the times. Check the value and its unit. If they are right, expect a larger
        # error, and try other methods with jn compare.
        return Caution(
            f"{reached}, outside the method's range ({allowed}){self._when(found)}. "
            f"{limits.beyond}".rstrip(),
            code="range",
            where=key,
            subject=limits.quantity,
            importance="input" if limits.suggests_mistake else "major",
            brief=f"out of range: {reached}",
            values={"quantity": limits.quantity, "unit": limits.unit, **times}
            | {name: number if np.isfinite(number) else None for name, number in numbers.items()},
        )

    def _when(self, found: _Excursion) -> str:
        if self._case.flight is None:
            return ""
        start, end = f"{found.start:.1f}", f"{found.end:.1f}"
        return f", at {start} s" if start == end else f", between {start} and {end} s"

    def _compare(self, key: str, limits: Range, at: Emission, counted: Any) -> None:
        if _plainly_inside(limits):
            return
        excess = np.maximum(
            np.subtract(limits.low, limits.value), np.subtract(limits.value, limits.high)
        )
        outside = (excess > _ROUNDING * np.abs(limits.value)) & limits.where & counted
        if not np.count_nonzero(outside):
            return
        outside, excess, time, *numbers = np.broadcast_arrays(
            outside, excess, at.time, limits.value, limits.low, limits.high
        )
        worst = int(np.where(outside, excess, -1).argmax())
        value, low, high = (float(array.flat[worst]) for array in numbers)
        start, end = float(time[outside].min()), float(time[outside].max())
        found = _Excursion(limits, float(excess.flat[worst]), (value, low, high), start, end)
        before = self._excursions.get((key, limits.quantity), found)
        self._excursions[key, limits.quantity] = attrs.evolve(
            max(before, found, key=lambda excursion: excursion.excess),
            start=min(before.start, found.start),
            end=max(before.end, found.end),
        )


def _plainly_inside(limits: Range) -> bool:
    """A quick test, since most limits are two numbers and most values keep within them."""
    low, high, values = limits.low, limits.high, np.asarray(limits.value)
    if not (isinstance(low, _NUMBER) and isinstance(high, _NUMBER) and values.size):
        return False
    least, most = extremes(values)
    return low <= least and most <= high
