"""How much quieter a nozzle is than the conical one of the same flow."""

from collections.abc import Mapping
from typing import Any

import attrs
import numpy as np

from jnframework import Array, Case, Caution, InputError, Result, Sound, located, run
from jnframework_suppressor_ms._normalisation import Normalisation, normalisation_of


@attrs.frozen
class Reduction:
    """One metric, with a suppressor and with the conical nozzle. Silence is None."""

    level: float | None
    conical: float | None

    @property
    def suppression(self) -> float | None:
        """Positive if the suppressor is the quieter."""
        return None if self.level is None or self.conical is None else self.conical - self.level


@attrs.frozen(kw_only=True, eq=False)
class Suppression:
    """A case's result, and that with each nozzle replaced by its conical equivalent.

    The methods take the label of a source, or None for all the case's sources together.
    """

    nozzles: tuple[str, ...]
    """Labels of the sources that have a conical equivalent."""
    result: Result
    conical: Result
    normalisations: Mapping[str, Normalisation] = attrs.field(factory=dict)
    """On a test stand, by nozzle: its ``thrust``, and the ``offset`` that normalises its PNL."""

    @property
    def warnings(self) -> tuple[str, ...]:
        own = self.result.warnings
        others = (Caution.of(warning) for warning in self.conical.warnings if warning not in own)
        return (*own, *(warning.replaced(places=["as conical"]) for warning in others))

    def by_observer(self, source: str | None = None) -> dict[str, dict[str, Reduction]]:
        """Return each observer's metrics."""
        return {
            name: {
                metric: Reduction(level, conical.metrics[metric])
                for metric, level in sound.metrics.items()
            }
            for name, (sound, conical) in self._pairs(source).items()
        }

    def peak(self, source: str | None = None) -> dict[str, Reduction]:
        """Compare each metric's highest values, wherever each falls: the usual figure of merit."""
        rows = list(self.by_observer(source).values())
        return {
            metric: Reduction(
                _highest([row[metric].level for row in rows]),
                _highest([row[metric].conical for row in rows]),
            )
            for metric in rows[0]
        }

    def by_band(self, source: str | None = None) -> dict[str, Array]:
        """Return each observer's suppression [dB] in every band; NaN where either is silent."""
        with np.errstate(invalid="ignore"):
            found = {name: b.spl - a.spl for name, (a, b) in self._pairs(source).items()}
        return {name: np.where(np.isfinite(gap), gap, np.nan) for name, gap in found.items()}

    def _pairs(self, source: str | None) -> dict[str, tuple[Sound, Sound]]:
        if source is not None and source not in (labels := self.result.observers[0].sources):
            raise InputError(f"there is no source {source!r}. The case has: {', '.join(labels)}.")
        return {
            a.name: (a, b) if source is None else (a.sources[source], b.sources[source])
            for a, b in zip(self.result.observers, self.conical.observers, strict=True)
        }


def suppression(case: Case) -> Suppression:
    """Run a case as it is, and again with conical nozzles of the same mass flow and ideal thrust.

    It takes a test stand or a flight, and any source that defines ``equivalent_conical()``.
    """
    if not isinstance(case, Case):
        raise InputError("suppression() takes a Case. For a file, use load_case(path) first.")
    sources: Mapping[str, Any] = case.sources
    with located(file=case.file):
        conical = {
            label: source.equivalent_conical()
            for label, source in sources.items()
            if hasattr(source, "equivalent_conical")
        }
        if not conical:
            raise InputError("none is a suppressor nozzle. Add one, such as ge-ms.", "sources")
    result, baseline = run(case), run(attrs.evolve(case, sources={**sources, **conical}))
    found = {label: normalisation_of(case, baseline, label) for label in conical}
    return Suppression(
        nozzles=tuple(conical),
        result=result,
        conical=baseline,
        normalisations={label: each for label, each in found.items() if each},
    )


def _highest(levels: list[float | None]) -> float | None:
    return max((level for level in levels if level is not None), default=None)
