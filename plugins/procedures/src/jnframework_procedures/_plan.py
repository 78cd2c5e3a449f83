"""A procedure as it is flown: steps with nothing left to their defaults."""

from collections.abc import Sequence

import attrs

from jnframework import InputError, located
from jnframework_procedures._aircraft import FOOT, KNOT
from jnframework_procedures._flaps import LANDING, TAKEOFF, UP, Flaps
from jnframework_procedures._section import Kind, Procedure, Rating

THRESHOLD_HEIGHT = 50 * FOOT


@attrs.frozen(kw_only=True)
class Planned:
    """A step. ``flaps`` is a position, and a ``thrust`` of None is what holds the path."""

    type: Kind
    flaps: float
    gear: bool = False
    thrust: Rating | float | None = None
    height: float | None = None
    speed: float | None = None
    distance: float | None = None
    angle: float | None = None
    climb_rate: float | None = None
    acceleration_share: float | None = None

    def __str__(self) -> str:
        match self.type:
            case "climb":
                return f"climb to {self.height:.0f} m"
            case "accelerate":
                return f"accelerate to {self.speed:.0f} m/s"
            case "level":
                return f"level for {self.distance:.0f} m"
            case "descend":
                return f"descend at {self.angle:g} degrees to {self.height:.0f} m"
        return {"takeoff": "take off", "land": "land"}[self.type]


@attrs.frozen(kw_only=True)
class Plan:
    steps: Sequence[Planned]
    key: str
    """Where a step that cannot be flown is reported."""
    start_height: float = 0.0
    start_speed: float = 0.0
    cutback_height: float = float("inf")
    """Above it, the take-off rating gives way to the climb rating, in whichever step."""
    end_height: float = float("inf")

    def __attrs_post_init__(self) -> None:
        kinds = [step.type for step in self.steps]
        if kinds[0] == "takeoff":
            wrong = [i for i, kind in enumerate(kinds) if i and kind in ("takeoff", "land")]
            rule = "A departure takes off once, and does not land."
        elif "land" in kinds:
            down = kinds.index("land")
            wrong = [i for i in range(down) if kinds[i] not in ("descend", "level")]
            wrong += [i for i in range(down, len(kinds)) if kinds[i] != "land"]
            wrong += [down] * (down == 0 or kinds[down - 1] != "descend")
            rule = "An arrival has descend and level steps, then a descend step, then land steps."
        else:
            raise InputError("start with a takeoff step, or end with a land step.", self.key)
        if wrong:
            raise InputError(f"{self.name(wrong[0])} cannot stand here. {rule}", self.key)

    def name(self, index: int) -> str:
        return f"step {index + 1} ({self.steps[index]})"


def own_plan(options: Procedure, flaps: Flaps) -> Plan:
    """Return the user's steps, each keeping the flaps, gear and rating of the one before."""
    departing = options.steps[0].type == "takeoff"
    position, gear, rating = TAKEOFF if departing else UP, False, None
    planned = []
    for index, step in enumerate(options.steps):
        if step.flap is not None:
            with located(f"procedure.steps[{index}].flap"):
                position = flaps.position(step.flap)
        elif index == 0 and not departing:
            position = enough_flaps(flaps, _start_speed(options))
        gear = step.type == "land" or (gear if step.gear is None else step.gear == "down")
        thrust = step.thrust
        if step.type in ("takeoff", "climb", "accelerate"):
            thrust = rating = thrust or rating or "takeoff"
        given = attrs.asdict(step, filter=lambda field, _: field.name != "flap")
        planned.append(Planned(**given | {"flaps": position, "gear": gear, "thrust": thrust}))
    plan = Plan(steps=planned, key="procedure.steps")
    if departing:
        return plan
    return attrs.evolve(plan, start_height=options.start_height, start_speed=_start_speed(options))


def enough_flaps(flaps: Flaps, speed: float) -> float:
    """Return the least position, in halves, that a calibrated airspeed allows."""
    positions = UP, TAKEOFF / 2, TAKEOFF, (TAKEOFF + LANDING) / 2
    return next((p for p in positions if flaps.manoeuvre_speed(p) <= speed), LANDING)


def top_speed(options: Procedure, flaps: Flaps) -> float:
    """Return 250 kt, unless that is too slow for the flaps to be up or too fast for the type."""
    clean = flaps.manoeuvre_speed(UP)
    return options.top_speed or min(max(250 * KNOT, clean), 1.7 * clean)


def _start_speed(options: Procedure) -> float:
    if (speed := options.start_speed or options.steps[0].speed) is None:
        raise InputError(
            "missing. Give the speed at which the arrival starts, or begin with a takeoff step.",
            "procedure.start_speed",
        )
    return speed
