"""Everything that a case has to show: points, observers, uncertainty and footprint."""

from collections.abc import Mapping
from typing import Any

import attrs
import numpy as np

import jnframework as jn
from jnframework_report._reading import main_metric


@attrs.frozen(eq=False)
class Flown:
    """One run, and its name among a case's runs."""

    name: str
    case: jn.Case
    result: jn.Result


@attrs.frozen(kw_only=True, eq=False)
class Study:
    case: jn.Case
    points: tuple[Flown, ...]
    """The certification points, if the case has them."""
    own: Flown | None
    """The case's own flight or arc."""
    assessment: Any
    spread: Any
    footprint: Any
    warnings: tuple[str, ...]

    @property
    def title(self) -> str:
        return self.case.title or (self.case.file.name if self.case.file else "Noise prediction")

    @property
    def runs(self) -> tuple[Flown, ...]:
        return (*self.points, *([self.own] if self.own else []))

    @property
    def groups(self) -> dict[str, tuple[Flown, ...]]:
        """Runs whose observers belong in one table, by heading."""
        own = "The case's own flight" if self.case.flight else "The arc"
        groups = {"Certification points": self.points, own: (self.own,) if self.own else ()}
        return {name: runs for name, runs in groups.items() if runs}


def study(case: jn.Case) -> Study:
    commands = jn.installed().names("commands")
    assessment = spread = footprint = own = None
    points: tuple[Flown, ...] = ()
    warnings: list[str] = []
    if "certification" in case.sections:
        jn.installed().find("commands", "certify")  # or say what to install
        from jnframework_certification import certify

        assessment = certify(case)
        points = tuple(Flown(name, p.case, p.result) for name, p in assessment.points.items())
        warnings += assessment.warnings
    if case.arc or case.observers or not (points or "footprint" in case.sections):
        own = Flown("flight", case, jn.run(case))
        warnings += own.result.warnings
    if "uncertainty" in commands:
        import jnframework_studies as studies

        if points or own:
            spread = studies.uncertainty(case)
            warnings += spread.warnings
        if "footprint" in case.sections:
            footprint = studies.footprint(case)
            warnings += footprint.warnings
    else:
        warnings.append(
            "uncertainty and footprints are not shown. Install the plugin folder studies."
        )
    return Study(
        case=case,
        points=points,
        own=own,
        assessment=assessment,
        spread=spread,
        footprint=footprint,
        warnings=tuple(dict.fromkeys(warnings)),
    )


def what_would_help(case: jn.Case, observer: jn.ObserverSound) -> Mapping[str, float]:
    """Return the change [dB] in EPNL, or else the main metric, for 1 dB off each source in turn."""
    labels, metric = list(observer.sources), main_metric(observer)
    if (nominal := observer.metrics[metric]) is None:
        return dict.fromkeys(labels, 0.0)
    lowered = jn.rate_with_gains(
        case, observer, dict(zip(labels, -np.eye(len(labels)), strict=True))
    )
    return dict(zip(labels, (lowered[metric] - nominal).tolist(), strict=True))
