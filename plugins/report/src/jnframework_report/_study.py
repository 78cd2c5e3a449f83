"""Everything that a case has to show: points, observers, uncertainty and footprint."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import attrs
import numpy as np

import jnframework as jn
from jnframework_report._reading import required_level

_LONGEST_NAME = 24


@attrs.frozen(eq=False)
class Flown:
    """One run, and its name among a case's runs."""

    name: str
    case: jn.Case
    result: jn.Result


@attrs.frozen(kw_only=True, eq=False)
class Study:
    name: str
    """What tells it from the other of two cases."""
    case: jn.Case
    points: tuple[Flown, ...]
    """The certification points, if the case has them."""
    own: Flown | None
    """The case's own flight or arc."""
    assessment: Any
    spread: Any
    footprint: Any
    warnings: tuple[jn.Caution, ...]

    @property
    def title(self) -> str:
        return self.case.title or file_name(self.case) or "Noise prediction"

    @property
    def runs(self) -> tuple[Flown, ...]:
        return (*self.points, *([self.own] if self.own else []))

    @property
    def heard(self) -> list[tuple[Flown, jn.ObserverSound]]:
        """The observers that answer the question: the points, or else the case's own."""
        return [(run, o) for run in self.points or self.runs for o in run.result.observers]

    @property
    def groups(self) -> dict[str, tuple[Flown, ...]]:
        """Runs whose observers belong in one table, by heading."""
        own = "The case's own flight" if self.case.flight else "The arc"
        groups = {"Certification points": self.points, own: (self.own,) if self.own else ()}
        return {name: runs for name, runs in groups.items() if runs}


def file_name(case: jn.Case) -> str:
    """Return the file's name, with its folder if that is the name that every example has."""
    if case.file is None:
        return ""
    return "/".join(case.file.absolute().parts[-2 if case.file.stem == "case" else -1 :])


def names_of(cases: Sequence[jn.Case]) -> list[str]:
    """Return the first of these that tells the cases apart: file, folder, short title, order."""
    files = [case.file.absolute() if case.file else Path() for case in cases]
    for names in (
        [file.parent.name if file.stem == "case" else file.stem for file in files],
        [file.parent.name for file in files],
        [case.title if len(case.title) <= _LONGEST_NAME else "" for case in cases],
    ):
        if all(names) and len(set(names)) == len(names):
            return names
    return ["first", "second"][: len(cases)]


def study(case: jn.Case, name: str, allow_local_plugins: bool, like: Study | None) -> Study:
    """Work out all that the page shows. Contours left to choice follow those of ``like``."""
    commands = jn.installed().names("commands")
    assessment = spread = footprint = own = None
    points: tuple[Flown, ...] = ()
    by_part: dict[str, Iterable[str]] = {}
    others: Iterable[str] = ()
    if "certification" in case.sections:
        jn.installed().find("commands", "certify")  # or say what to install
        from jnframework_certification import certify

        assessment = certify(case)
        points = tuple(Flown(name, p.case, p.result) for name, p in assessment.points.items())
    if case.arc or case.observers or not (points or "footprint" in case.sections):
        own = Flown("flight", case, jn.run(case))
        by_part["the case's own flight" if case.flight else "the arc"] = own.result.warnings
    if "uncertainty" in commands:
        import jnframework_studies as studies

        if points or own:
            spread = _agreeing(studies.uncertainty(case, assessment=assessment), assessment)
            others = spread.warnings
        if "footprint" in case.sections:
            footprint = studies.footprint(
                case, allow_local_plugins=allow_local_plugins, **_same_contours(case, like)
            )
            by_part["the footprint"] = footprint.warnings
    else:
        text = "uncertainty and footprints are not shown. Install the plugin folder studies."
        others = [
            jn.Caution(
                text, code="not-installed", brief="no uncertainty or footprint: install studies"
            )
        ]
    return Study(
        name=name,
        case=case,
        points=points,
        own=own,
        assessment=assessment,
        spread=spread,
        footprint=footprint,
        warnings=_merged(assessment.warnings if assessment else None, by_part, others),
    )


def _same_contours(case: jn.Case, like: Study | None) -> dict[str, Any]:
    """Return the keys by which one colour means one level in both cases' maps."""
    section = case.section("footprint")
    if not (like and like.footprint) or section.contours:
        return {}
    shared = {m: found for m, found in like.footprint.contours.items() if m in section.names}
    levels = {m: [c.level for c in found] for m, found in shared.items() if found}
    return {"contours": levels} if levels else {}


def _agreeing(spread: Any, assessment: Any) -> Any:
    """Give the points' own intervals in place of a sampled estimate of the very same thing."""
    if not (spread.from_fleet and spread.confidence == 0.9):
        return spread

    def exact(found: Any) -> Any:
        point = assessment.points.get(found.observer)
        if found.inputs or not (point and point.interval and found.quantity in ("epnl", "margin")):
            return found
        ends = np.array(point.interval)
        ends = ends if found.quantity == "epnl" else point.limit - ends
        return attrs.evolve(found, low=float(min(ends)), high=float(max(ends)))

    return attrs.evolve(spread, intervals=tuple(map(exact, spread.intervals)))


def _merged(
    certified: Iterable[str] | None, by_part: Mapping[str, Iterable[str]], others: Iterable[str]
) -> tuple[jn.Caution, ...]:
    """Return each warning once. Those of the points read as ``jn certify`` gives them."""
    found = {_kind(warning): warning for warning in map(jn.Caution.of, certified or ())}
    for warning in jn.merge_warnings(by_part):
        parts = [part for part in by_part if _kind(warning) in map(_kind, by_part[part])]
        if known := found.get(_kind(warning)):
            found[_kind(warning)] = known.replaced(
                text=f"{known.text} Also in {' and '.join(parts)}.",
                importance=warning.importance if known.importance == "minor" else known.importance,
            )
        elif warning.where.startswith("footprint"):
            found[_kind(warning)] = warning.replaced(places=())
        else:
            found[_kind(warning)] = warning if certified is None else warning.replaced(places=parts)
    for warning in map(jn.Caution.of, others):
        found.setdefault(_kind(warning), warning)
    return tuple(found.values())


def _kind(warning: str) -> tuple[str, str, str]:
    found = jn.Caution.of(warning)
    return found.code, found.where, found.subject


def what_would_help(case: jn.Case, observer: jn.ObserverSound) -> Mapping[str, float]:
    """Return the change [dB] in EPNL, or else the main level, for 1 dB off each source in turn."""
    labels, metric = list(observer.sources), required_level(observer, case)
    if (nominal := observer.metrics[metric]) is None:
        return dict.fromkeys(labels, 0.0)
    lowered = jn.rate_with_gains(
        case, observer, dict(zip(labels, -np.eye(len(labels)), strict=True))
    )
    return dict(zip(labels, (lowered[metric] - nominal).tolist(), strict=True))
