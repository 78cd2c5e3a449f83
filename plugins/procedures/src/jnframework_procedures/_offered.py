"""The procedures that ``flight.procedure`` can name, each a function from a case to a flight."""

from collections.abc import Callable, Collection
from functools import partial
from typing import Any

import attrs

from jnframework import Case, Flown, InputError, Table, dotted_keys, located
from jnframework_procedures import _anp, _named, _reference
from jnframework_procedures._aircraft import Aircraft
from jnframework_procedures._described import Certification
from jnframework_procedures._engines import Engines
from jnframework_procedures._flaps import LANDING, Flaps
from jnframework_procedures._flying import fly
from jnframework_procedures._legs import Legs
from jnframework_procedures._plan import Plan, own_plan
from jnframework_procedures._section import Procedure
from jnframework_procedures._track import Track

_ANY_FLIGHT = ("mass", "headwind", "track", "clean")
_RATINGS = ("takeoff_thrust", "climb_thrust")
_NADP = (
    *_RATINGS, "cutback_height", "acceleration_height", "acceleration_share", "end_height",
    "top_speed",
)  # fmt: skip
_APPROACH = (
    "glide_slope", "start_height", "stable_height", "level_distance", "level_height", "top_speed",
    "idle_setting",
)  # fmt: skip


def nadp1(case: Case) -> Flown:
    """Depart with the flaps out to 3000 ft: quieter close in."""
    return _stepped(case, "nadp1", _NADP, _named.nadp1, arriving=False)


def nadp2(case: Case) -> Flown:
    """Depart, raising the flaps early: quieter further out."""
    return _stepped(case, "nadp2", _NADP, _named.nadp2, arriving=False)


def approach(case: Case) -> Flown:
    """Descend on any glide slope, slow down and land."""
    return _stepped(case, "approach", _APPROACH, _named.approach, arriving=True)


def steps(case: Case) -> Flown:
    """Fly the steps in procedure.steps."""
    if not (given := case.section("procedure").steps):
        raise InputError(
            'missing. List them, as in [{ type = "takeoff" }, { type = "climb", height = 900 }].',
            "procedure.steps",
        )
    arriving = given[0].type != "takeoff"
    ratings = {step.thrust for step in given}
    used = {
        "steps": True,
        "start_height": arriving,
        "start_speed": arriving,
        "idle_setting": arriving or "idle" in ratings,
        "takeoff_thrust": (not arriving and given[0].thrust is None)
        or bool(ratings & {"takeoff", "climb"}),
        "climb_thrust": "climb" in ratings,
        "acceleration_share": any(
            step.type == "accelerate" and step.climb_rate is None and not step.acceleration_share
            for step in given
        ),
    }
    takes = [name for name, is_used in used.items() if is_used]
    return _stepped(
        case, "steps", takes, lambda legs: own_plan(legs.options, legs.flaps), arriving=arriving
    )


def anp_departure(case: Case) -> Flown:
    """Fly a departure from ANP's procedural steps."""
    return _stepped(case, "anp-departure", ("anp", *_RATINGS), _anp.departure, arriving=False)


def anp_approach(case: Case) -> Flown:
    """Fly an approach from ANP's procedural steps."""
    return _stepped(case, "anp-approach", ("anp", "idle_setting"), _anp.approach, arriving=True)


def reference_lateral(case: Case) -> Flown:
    """Fly the certification take-off at full power."""
    return _reference_flight(case, "lateral")


def reference_flyover(case: Case) -> Flown:
    """Fly the certification take-off with cutback."""
    return _reference_flight(case, "flyover")


def reference_approach(case: Case) -> Flown:
    """Fly the last 4 km of the certification approach."""
    return _reference_flight(case, "approach")


PROCEDURES: dict[str, Callable[[Case], Flown]] = {
    function.__name__.replace("_", "-"): function
    for function in (
        nadp1, nadp2, approach, steps, anp_departure, anp_approach,
        reference_lateral, reference_flyover, reference_approach,
    )
}  # fmt: skip


@attrs.frozen(kw_only=True)
class Performance:
    """A case's aircraft in one phase of flight, for a procedure of another plugin."""

    aircraft: Aircraft
    flaps: Flaps
    changes: dict[str, Any]
    """The case's changes for that phase, for `Flown`."""

    @classmethod
    def of(cls, case: Case, procedure: str, *, arriving: bool) -> "Performance":
        """Of ``[procedure]``, take mass, clean and idle_setting; refuse the rest by this name."""
        options = _options(case, procedure, ("mass", "clean", "idle_setting"))
        section, aircraft, changes = _prepared(case, options, arriving=arriving)
        flaps = Flaps(section, options.clean, aircraft.mass)
        return cls(aircraft=aircraft, flaps=flaps, changes=changes)


def _stepped(
    case: Case, name: str, takes: Collection[str], plan: Callable[[Legs], Plan], *, arriving: bool
) -> Flown:
    options = _options(case, name, (*_ANY_FLIGHT, *takes))
    section, aircraft, changes = _prepared(case, options, arriving=arriving)
    flaps = Flaps(section, options.clean, aircraft.mass)
    if options.headwind > (most := 0.75 * flaps.stall_speed(LANDING)):
        raise InputError(
            f"{options.headwind:g} m/s is too near this aircraft's own speed. "
            f"Keep it below {most:.0f} m/s.",
            "procedure.headwind",
        )
    legs = Legs(
        aircraft=aircraft,
        flaps=flaps,
        track=Track(options.track, arriving=arriving),
        options=options,
        takeoff=section.takeoff,
    )
    table, warnings = fly(legs, plan(legs))
    return Flown(
        table=table, source_height=section.source_height, changes=changes, warnings=warnings
    )


def _reference_flight(case: Case, point: str) -> Flown:
    options = _options(case, f"reference-{point}", ())
    section, aircraft, changes = _prepared(case, options, arriving=point == "approach")
    if point == "approach":
        assert section.approach is not None
        with located("certification.approach"):
            table = _reference.approach_table(aircraft, section.approach, 0.0)
        return Flown(table=table, changes=changes)
    assert section.takeoff is not None
    build: Callable[..., Table] = _reference.lateral_table
    if point == "flyover":
        build = partial(_reference.flyover_table, cutback=section.cutback_for(case))
    with located("certification.takeoff"):
        table = build(_reference.Climb(aircraft, section.takeoff))
    return Flown(table=table, source_height=section.source_height, changes=changes)


def _options(case: Case, name: str, takes: Collection[str]) -> Procedure:
    """Return ``[procedure]``, refusing a changed option that this procedure would ignore."""
    options: Procedure = case.section("procedure")
    for field in attrs.fields(Procedure):
        if field.name in takes or getattr(options, field.name) == field.default:
            continue
        if field.name == "steps":
            remedy = 'Set flight.procedure = "steps" to fly them.'
        elif takes:
            remedy = f"Remove it, or name another procedure. This one takes: {', '.join(takes)}."
        else:
            remedy = (
                "A reference flight is set by [certification] alone. Remove it, or name a "
                "procedure such as nadp1 or approach."
            )
        raise InputError(
            f"the procedure {name!r} has no use for this. {remedy}", f"procedure.{field.name}"
        )
    return options


def _prepared(
    case: Case, options: Procedure, *, arriving: bool
) -> tuple[Certification, Aircraft, dict[str, Any]]:
    """Return the section, the aircraft and the case's changes for one phase of flight."""
    if "certification" not in case.sections:
        raise InputError(
            "missing. A procedure flies the mass, wing and drag in [certification]. Add it, as in "
            "the example airliner, or describe the whole aircraft in [aircraft].",
            "certification",
        )
    section: Certification = case.section("certification")
    phase = "approach" if arriving else "takeoff"
    if getattr(section, phase) is None:
        raise InputError(
            f"missing. A procedure needs its drag polar. Give it in place of {phase}_flight, or "
            "fly that flight's tables as flight.tables.",
            f"certification.{phase}",
        )
    given = section.approach_changes if arriving else section.takeoff_changes
    if changes := dict(dotted_keys(given, {"column", "deck"})):
        with located(f"certification.{phase}_changes"):
            case = case.updated(changes)
    assert section.wing_area is not None
    count = case.engine.count if case.engine else 0
    heaviest = (arriving and section.landing_mass) or section.takeoff_mass
    aircraft = Aircraft(
        mass=options.mass or heaviest,
        wing_area=section.wing_area,
        engines=Engines(case, section, count, idle=options.idle_setting),
        atmosphere=case.atmosphere,
    )
    return section, aircraft, changes
