"""Warnings: one for each source and quantity that leaves its range, and each distinct note."""

from collections.abc import Mapping
from typing import Any

import attrs
import numpy as np

from jnframework._case.case import Case
from jnframework._contract.emission import Emission
from jnframework._contract.method import contained
from jnframework._contract.source import Range, Source, as_seen_by
from jnframework._contract.step import Rays
from jnframework._errors import located

_ROUNDING = 1e-9


@attrs.frozen
class _Excursion:
    excess: float
    wording: str
    beyond: str
    start: float
    end: float


class Cautions:
    """Gathers a case's warnings over any number of blocks of samples."""

    def __init__(self, case: Case) -> None:
        self._case = case
        self._notes: dict[str, None] = {}
        self._excursions: dict[tuple[str, str], _Excursion] = {}
        if case._guessed_encoding:
            self.add(
                f"the case file is not valid UTF-8, and was read as {case._guessed_encoding}. "
                "If a title or label looks wrong, save the file as UTF-8."
            )
        if 0 < (humidity := case.atmosphere.relative_humidity) <= 1:
            self.add(
                f"atmosphere.relative_humidity: {humidity:g} % is drier than any desert. "
                f"It is in percent; did you mean {100 * humidity:g}?"
            )

    def add(self, message: str) -> None:
        """Add a warning, unless it is there already."""
        self._notes[message] = None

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
                    self.add(f"{key}: {note}")
            for adjustment in source.adjust:
                with contained(type(adjustment)):
                    for note in adjustment.notes(at):
                        self.add(f"{key}: {note}")
        for name, step in case.steps.items():
            with contained(type(step)):
                for note in step.notes(rays) if rays else ():
                    self.add(f"propagation.{name}: {note}")

    @property
    def messages(self) -> tuple[str, ...]:
        """The warnings so far."""
        excursions = (
            f"{key}: {found.wording}{self._when(found)}. {found.beyond}".rstrip()
            for (key, _), found in self._excursions.items()
        )
        return (*excursions, *self._notes)

    def _when(self, found: _Excursion) -> str:
        if self._case.flight is None:
            return ""
        start, end = f"{found.start:.1f}", f"{found.end:.1f}"
        return f", at {start} s" if start == end else f", between {start} and {end} s"

    def _compare(self, key: str, limits: Range, at: Emission, counted: Any) -> None:
        excess = np.maximum(
            np.subtract(limits.low, limits.value), np.subtract(limits.value, limits.high)
        )
        outside = (excess > _ROUNDING * np.abs(limits.value)) & limits.where & counted
        if not np.any(outside):
            return
        outside, excess, time, *numbers = np.broadcast_arrays(
            outside, excess, at.time, limits.value, limits.low, limits.high
        )
        worst = int(np.where(outside, excess, -1).argmax())
        value, low, high = (float(array.flat[worst]) for array in numbers)
        unit = f" {limits.unit}".rstrip()
        allowed = f"{low:.4g} to {high:.4g}{unit}"
        if np.isinf(low) or np.isinf(high):
            allowed = f"up to {high:.4g}{unit}" if np.isinf(low) else f"from {low:.4g}{unit} up"
        shown = (
            f"{value:.4g}"
            if f"{value:.4g}" not in (f"{low:.4g}", f"{high:.4g}")
            else f"{value:.8g}"
        )
        wording = f"{limits.quantity} reaches {shown}{unit}, outside the method's range ({allowed})"
        found = _Excursion(
            excess.flat[worst], wording, limits.beyond, time[outside].min(), time[outside].max()
        )
        before = self._excursions.get((key, limits.quantity), found)
        self._excursions[key, limits.quantity] = attrs.evolve(
            max(before, found, key=lambda excursion: excursion.excess),
            start=min(before.start, found.start),
            end=max(before.end, found.end),
        )
