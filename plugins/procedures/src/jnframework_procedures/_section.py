"""The ``[procedure]`` section of a case."""

from collections.abc import Mapping
from pathlib import Path
from typing import Literal

import attrs

from jnframework import InputError, Parameters, parameter
from jnframework_procedures._aircraft import FOOT

Kind = Literal["takeoff", "climb", "accelerate", "level", "descend", "land"]
Rating = Literal["takeoff", "climb", "cutback", "idle"]
FlapName = Literal["up", "takeoff", "landing"]

_MOST_ENTRIES = 100
# For each type of step: the keys that it needs, and the others that it takes.
_STEP_KEYS = {
    "takeoff": ((), ("thrust", "flap")),
    "climb": (("height",), ("thrust", "flap", "gear")),
    "accelerate": (("speed",), ("thrust", "flap", "gear", "climb_rate", "acceleration_share")),
    "level": (("distance",), ("speed", "thrust", "flap", "gear")),
    "descend": (("height", "angle"), ("speed", "thrust", "flap", "gear")),
    "land": ((), ("distance", "speed", "thrust", "flap")),
}


@attrs.frozen(kw_only=True)
class Step(Parameters):
    """One step of a procedure. Its height and speed are those at its end."""

    type: Kind = parameter("", "What the aircraft does.")
    height: float | None = parameter("m", "Above the airfield.", None, gt=0, le=10000)
    speed: float | None = parameter(
        "m/s", "Calibrated airspeed; ground speed after landing.", None, ge=2, le=220
    )
    distance: float | None = parameter("m", "Flown level, or rolled.", None, ge=1, le=1e5)
    angle: float | None = parameter("deg", "Of a descent, over the ground.", None, ge=0.5, le=15)
    climb_rate: float | None = parameter("m/s", "While accelerating.", None, ge=0, le=50)
    acceleration_share: float | None = parameter(
        "",
        "In place of climb_rate: the share of spare thrust that gains speed.",
        None,
        ge=0.1,
        le=1,
    )
    thrust: Rating | float | None = parameter(
        "", "A rating, or a share of full net thrust.", None, gt=0, le=1
    )
    flap: FlapName | float | None = parameter(
        "deg", "A named setting, or an angle; as before if left out.", None, ge=0, le=90
    )
    gear: Literal["up", "down"] | None = parameter("", "As before if left out.", None)

    def check(self) -> None:
        needed, optional = _STEP_KEYS[self.type]
        for name, value in attrs.asdict(self).items():
            if value is None and name in needed:
                raise InputError(f"missing. Add it: a {self.type} step needs it.", name)
            if value is not None and name not in ("type", *needed, *optional):
                raise InputError(
                    f"a {self.type} step has no use for this. Remove it; its keys are: "
                    f"{', '.join((*needed, *optional))}.",
                    name,
                )
        if self.climb_rate is not None and self.acceleration_share is not None:
            raise InputError("give climb_rate or acceleration_share, not both.")
        if self.type in ("level", "descend") and self.thrust not in (None, "idle"):
            raise InputError(
                'this step takes the thrust that holds its path. Remove this, or give "idle".',
                "thrust",
            )
        if self.type in ("takeoff", "land") and self.thrust == "cutback":
            raise InputError("this rating is for a climb. Give another, or a share.", "thrust")


@attrs.frozen(kw_only=True)
class Leg(Parameters):
    """A part of the ground track: a straight, or a turn with its radius."""

    straight: float | None = parameter("m", "Its length.", None, ge=0, le=1e6)
    turn: float | None = parameter("deg", "Positive to the left.", None, ge=-720, le=720)
    radius: float | None = parameter("m", "Of the turn.", None, ge=1, le=1e6)

    def check(self) -> None:
        is_straight = self.straight is not None
        if is_straight == (self.turn is not None) or is_straight == (self.radius is not None):
            raise InputError("write { straight = 5000 } or { turn = 90, radius = 3000 }.")


@attrs.frozen(kw_only=True)
class Clean(Parameters):
    """The aircraft with flaps and slats in. What is left out is estimated from the take-off's."""

    zero_lift_drag: float | None = parameter("", "CD0 of the polar.", None, gt=0, le=1)
    induced_drag: float | None = parameter("", "Its factor k.", None, ge=0, le=2)
    max_lift: float | None = parameter("", "Maximum lift coefficient.", None, ge=0.3, le=8)


@attrs.frozen(kw_only=True)
class AnpSteps(Parameters):
    """A profile in the ANP database's tables of procedural steps."""

    folder: Path = parameter("", "Holds the database's CSV files.")
    aircraft: str | None = parameter("", "Its ACFT_ID, if the tables hold several.", None)
    profile: str = parameter("", "Its Profile_ID.", "DEFAULT")
    stage_length: str | int | None = parameter(
        "", "Of a departure; the one nearest in weight if left out.", None
    )
    flaps: Mapping[str, FlapName | float] = parameter(
        "deg", "The setting for a Flap_ID, in place of the guess.", attrs.Factory(dict), ge=0, le=90
    )
    ratings: Mapping[str, Rating | float] = parameter(
        "",
        "The rating or share of full thrust for a Thrust Rating.",
        attrs.Factory(dict),
        gt=0,
        le=1,
    )


@attrs.frozen(kw_only=True)
class Procedure(Parameters):
    """Options of the procedure that flight.procedure names, or steps of your own."""

    mass: float | None = parameter(
        "kg", "As flown; the maximum for take-off or landing if left out.", None, ge=500, le=2e6
    )
    headwind: float = parameter("m/s", "Steady, and always from ahead.", 0.0, ge=-10, le=24)
    track: tuple[Leg, ...] = parameter("", "Outward from the runway; then straight on.", ())
    clean: Clean = parameter("", "The polar with the flaps up.", Clean())
    top_speed: float | None = parameter(
        "m/s", "Highest calibrated airspeed; about 250 kt if left out.", None, ge=20, le=220
    )
    idle_setting: float | None = parameter(
        "SI", "Thrust setting at idle; the deck's lowest if left out.", None
    )
    takeoff_thrust: float = parameter(
        "", "Share of full net thrust; below 1 for a reduced-thrust take-off.", 1.0, gt=0, le=1
    )
    climb_thrust: float = parameter(
        "", "Share of full net thrust after cutback; at most takeoff_thrust.", 0.85, gt=0, le=1
    )
    cutback_height: float = parameter(
        "m", "Where climb thrust is set.", 1000 * FOOT, ge=240, le=10000
    )
    acceleration_height: float | None = parameter(
        "m", "If left out, 3000 ft in nadp1 and 1000 ft in nadp2.", None, ge=240, le=10000
    )
    acceleration_share: float = parameter(
        "", "Share of spare thrust that gains speed; the rest climbs.", 0.55, ge=0.1, le=1
    )
    end_height: float = parameter("m", "Where a departure ends.", 10000 * FOOT, ge=240, le=10000)
    glide_slope: float = parameter("deg", "Of the approach.", 3.0, ge=1, le=15)
    start_height: float = parameter("m", "Where an arrival starts.", 6000 * FOOT, ge=50, le=10000)
    stable_height: float = parameter(
        "m", "Below it, speed and flaps are those for landing.", 1000 * FOOT, ge=50, le=10000
    )
    level_distance: float = parameter(
        "m", "Of a level segment; 0 for a continuous descent.", 0.0, ge=0, le=1e5
    )
    level_height: float = parameter("m", "Of that segment.", 3000 * FOOT, ge=50, le=10000)
    steps: tuple[Step, ...] = parameter("", 'Your own, for flight.procedure = "steps".', ())
    start_speed: float | None = parameter(
        "m/s", "Calibrated airspeed at which your own arrival starts.", None, ge=20, le=220
    )
    anp: AnpSteps | None = parameter("", "For anp-departure and anp-approach.", None)

    def check(self) -> None:
        for name in ("track", "steps"):
            if len(getattr(self, name)) > _MOST_ENTRIES:
                raise InputError(f"the limit is {_MOST_ENTRIES} entries. Join some.", name)
