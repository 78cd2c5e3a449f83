"""The steps of the two noise abatement departures, and of an approach."""

import attrs
import numpy as np

from jnframework import GRAVITY, InputError
from jnframework_procedures._aircraft import FOOT, KNOT, V2_OVER_STALL, VREF_OVER_STALL
from jnframework_procedures._flaps import LANDING, TAKEOFF, UP
from jnframework_procedures._legs import Legs, ground_length
from jnframework_procedures._plan import THRESHOLD_HEIGHT, Plan, Planned, top_speed
from jnframework_procedures._track import Track

_ABATEMENT_ENDS = 3000 * FOOT
_GEAR_SPEED_GAP = 20 * KNOT  # lost between lowering the gear and setting the landing flaps
_BRAKING_USED = 0.8  # of the deceleration that idle thrust would give


def nadp1(legs: Legs) -> Plan:
    """Keep the take-off flaps and speed to 3000 ft, to be high close to the airport."""
    return _departure(legs, legs.options.acceleration_height or _ABATEMENT_ENDS)


def nadp2(legs: Legs) -> Plan:
    """Raise the flaps early, to climb better further out."""
    return _departure(legs, legs.options.acceleration_height or 1000 * FOOT)


def _departure(legs: Legs, acceleration_height: float) -> Plan:
    options, flaps = legs.options, legs.flaps
    assert legs.takeoff is not None
    top = top_speed(options, flaps)
    _check_top_speed(top, V2_OVER_STALL * flaps.stall_speed(TAKEOFF) + legs.takeoff.speed_margin)
    for name in ("cutback_height", "acceleration_height"):
        _check_below(options, name, "end_height")
    position = TAKEOFF
    steps = [
        Planned(type="takeoff", flaps=position),
        Planned(type="climb", flaps=position, height=acceleration_height),
    ]
    for less in (TAKEOFF / 2, UP):
        if (speed := flaps.manoeuvre_speed(less)) <= top:
            steps.append(Planned(type="accelerate", flaps=position, speed=speed))
            position = less
    if acceleration_height < _ABATEMENT_ENDS:
        steps.append(Planned(type="climb", flaps=position, height=_ABATEMENT_ENDS))
    steps += [
        Planned(type="accelerate", flaps=position, speed=top),
        Planned(type="climb", flaps=position, height=options.end_height),
    ]
    return Plan(
        steps=[attrs.evolve(step, thrust="takeoff") for step in steps],
        key="flight.procedure",
        cutback_height=options.cutback_height,
        end_height=options.end_height,
    )


def approach(legs: Legs) -> Plan:
    """Slow down as late as near-idle thrust allows. The steps are found from the runway up."""
    options, flaps = legs.options, legs.flaps
    level = options.level_height if options.level_distance >= 1 else np.inf
    _check_below(options, "stable_height", "start_height")
    if level < np.inf:
        _check_below(options, "level_height", "start_height")
    elif options.level_height != attrs.fields(type(options)).level_height.default:
        raise InputError(
            "missing. Give the length of the segment at level_height, such as 8000.",
            "procedure.level_distance",
        )
    final = Planned(
        type="descend",
        flaps=LANDING,
        gear=True,
        angle=options.glide_slope,
        height=THRESHOLD_HEIGHT,
        speed=VREF_OVER_STALL * float(flaps.stall_speed(LANDING)) + 10 * KNOT,
    )
    steps, start_speed = [], 0.0
    for step, height, start_speed in _descents(legs, final):
        assert step.height is not None
        assert step.speed is not None
        if step.height < level <= height:
            share = (level - step.height) / (height - step.height)
            speed = float(np.sqrt(step.speed**2 + share * (start_speed**2 - step.speed**2)))
            flat = Planned(
                type="level", flaps=step.flaps, gear=step.gear, distance=options.level_distance
            )
            steps += [step, flat]
            if height > level + 0.02:
                steps.append(attrs.evolve(step, height=level, speed=speed))
        else:
            steps.append(step)
    return Plan(
        steps=[*reversed(steps), Planned(type="land", flaps=LANDING, gear=True)],
        key="flight.procedure",
        start_height=options.start_height,
        start_speed=start_speed,
    )


def _descents(legs: Legs, final: Planned) -> list[tuple[Planned, float, float]]:
    """Return each descent, last first, with the height and speed at which it starts."""
    options, flaps = legs.options, legs.flaps
    assert final.speed is not None
    top, ceiling = top_speed(options, flaps), options.start_height
    _check_top_speed(top, final.speed)
    clean = flaps.manoeuvre_speed(UP)
    partial = flaps.manoeuvre_speed(TAKEOFF) + 10 * KNOT
    stages = (
        (LANDING, True, partial),
        (TAKEOFF, True, min(partial + _GEAR_SPEED_GAP, clean)),
        (TAKEOFF, False, clean),
        (UP, False, top),
    )
    found = [(final, options.stable_height, final.speed)]
    for position, gear, fastest in stages:
        later, height, speed = found[-1]
        if (fastest := min(fastest, top)) <= speed + 0.1:
            continue
        step = attrs.evolve(final, flaps=position, gear=gear, height=height, speed=speed)
        if (rate := _slowing(legs, step, fastest)) <= 0:
            # Too little drag for this slope. Flying faster would only serve to reach this stage.
            assert later.speed is not None
            return [*found[:-1], (later, ceiling, later.speed)]
        if (above := height + (fastest**2 - speed**2) / rate) > ceiling - 1:
            reached = float(np.sqrt(speed**2 + rate * (ceiling - height)))
            return [*found, (step, ceiling, min(reached, fastest))]
        found.append((step, above, fastest))
    step, height, speed = found[-1]
    return [*found, (attrs.evolve(step, height=height, speed=speed), ceiling, speed)]


def _slowing(legs: Legs, step: Planned, fastest: float) -> float:
    """Return the square of calibrated airspeed that can be lost for each metre of height."""
    assert step.speed is not None
    assert step.height is not None
    straight = attrs.evolve(legs, track=Track((), arriving=True))
    top, least = legs.options.start_height, np.inf
    for speed in np.linspace(step.speed, fastest, 3):
        start = {"time": 0.0, "x": 0.0, "z": top, "speed": speed}
        rows = straight.on_path(attrs.evolve(step, speed=speed), start, 5)
        spare = (rows["needed"] - rows["idle"]) / legs.aircraft.weight
        over_ground = rows["airspeed"] - legs.options.headwind
        least = min(
            least, (2 * GRAVITY * spare * speed**2 / (rows["airspeed"] * over_ground)).min()
        )
    return _BRAKING_USED * least * ground_length(step, top) / (top - step.height)


def _check_top_speed(top: float, slowest: float) -> None:
    if top < slowest:
        raise InputError(
            f"{top:.0f} m/s is below the {slowest:.0f} m/s flown near the runway. Raise it.",
            "procedure.top_speed",
        )


def _check_below(options: object, name: str, bound: str) -> None:
    height, highest = getattr(options, name), getattr(options, bound)
    if height is not None and height > highest - 1:
        raise InputError(
            f"{height:g} m is not below {bound}, {highest:g} m. Lower it, or raise that.",
            f"procedure.{name}",
        )
