"""From a case, and perhaps a certified baseline, to its assessment."""

from collections.abc import Mapping

import attrs
import numpy as np

from jnframework import Case, Caution, Column, InputError, located, merge_warnings, run
from jnframework_certification._assessment import Assessment, Point
from jnframework_certification._cases import cases_and_cutback, during, section_of
from jnframework_certification._cautions import cautions_at
from jnframework_certification._limits import CHAPTERS, judge, noise_limits
from jnframework_certification._options import options_of
from jnframework_certification._propellers import REMARK, is_under_path
from jnframework_certification._section import Errors, Levels


def certify(case: Case, *, baseline: Case | None = None) -> Assessment:
    """Predict the lateral, flyover and approach levels of a case with ``[certification]``.

    With a ``baseline``, they are its certified levels plus the predicted difference from it.
    """
    section, engines = section_of(case)
    known, errors = None, section.errors
    if baseline is not None:
        _require_certified(baseline)
        known = certify(baseline)
        errors = section.derivative_errors or section_of(baseline)[0].derivative_errors

    limits = noise_limits(section.takeoff_mass, engines, section.chapter)
    cases, cutback_height = cases_and_cutback(case)
    points = {}
    for name, flown in cases.items():
        with during(name, case):
            point = _point(name, flown, limits[name])
        points[name] = _completed(point, name, known, errors, section.certified)
    levels = {name: point.epnl for name, point in points.items()}
    return Assessment(
        title=case.title,
        takeoff_mass=section.takeoff_mass,
        engines=engines,
        chapter=section.chapter,
        cutback_height=cutback_height,
        points=points,
        chapters={c: judge(levels, section.takeoff_mass, engines, c) for c in CHAPTERS},
        options=options_of(cases),
        remarks=(REMARK,) * is_under_path(cases["lateral"]) + section.remarks,
        baseline=known,
        warnings=_warnings(points, known),
    )


def _require_certified(baseline: Case) -> None:
    stated = attrs.asdict(section_of(baseline)[0].certified or Levels())
    if missing := [name for name, level in stated.items() if level is None]:
        holder = "aircraft" if "aircraft" in baseline.sections else "certification"
        with located(f"{holder}.certified", file=baseline.file):
            raise InputError(
                f"a baseline needs all three certified levels, and lacks {', '.join(missing)}. "
                "Add certified = { lateral = ..., flyover = ..., approach = ... }, in EPNdB."
            )


def _point(name: str, case: Case, limit: float) -> Point:
    assert case.flight is not None
    path = case.flight.path
    position, (x, _, z) = case.observers[name].position, path.position
    if not x[0] <= position[0] <= x[-1]:
        raise InputError(
            f"it runs from x = {x[0]:.0f} to {x[-1]:.0f} m, and so does not pass the microphone at "
            f"{position[0]:.0f} m. Fly towards rising x, measured from brake release on take-off; "
            "on approach, set certification.threshold.",
            "flight",
        )
    result = run(case)
    heard = result[name]
    if (epnl := heard.metrics["epnl"]) is None:
        raise InputError("nothing is loud enough to rate. Add the aircraft's sources.", "sources")
    x, asked = np.maximum.accumulate(x), case.metrics.names or case.metrics.options
    return Point(
        epnl=epnl,
        limit=limit,
        sources={label: source.metrics["epnl"] for label, source in heard.sources.items()},
        metrics={key: value for key, value in heard.metrics.items() if key in {*asked} - {"epnl"}},
        position=position,
        height=float(np.interp(position[0], x, z)),
        thrust=_setting(case, float(np.interp(position[0], x, path.times))),
        case=case,
        result=result,
    )


def _setting(case: Case, time: float) -> float | None:
    assert case.flight is not None
    flight, given = case.flight, case.flight.thrust
    if given is None and ("thrust" in flight.columns or any("thrust" in t for t in flight.tables)):
        given = Column("thrust")
    if case.engine is None or given is None:
        return None
    return float(flight.values(given, "SI", np.asarray(time)))


def _completed(
    point: Point, name: str, known: Assessment | None, errors: Errors | None, stated: Levels | None
) -> Point:
    correction = 0.0
    if known and (certified := known.points[name].certified) is not None:
        correction = certified - known.points[name].epnl
    epnl, bounds = point.epnl + correction, getattr(errors, name, None)
    return attrs.evolve(
        point,
        epnl=epnl,
        correction=correction,
        interval=bounds and (epnl + bounds[0], epnl + bounds[1]),
        certified=getattr(stated, name, None),
    )


def _warnings(points: Mapping[str, Point], known: Assessment | None) -> tuple[Caution, ...]:
    own = merge_warnings({name: cautions_at(name, point) for name, point in points.items()})
    seen = {(warning.code, warning.where, warning.subject) for warning in own}
    return own + tuple(
        warning.replaced(where=f"baseline {warning.where}".rstrip())
        for warning in map(Caution.of, known.warnings if known else ())
        if (warning.code, warning.where, warning.subject) not in seen
    )
