"""The keys of the reference take-off and approach."""

from typing import Literal

import attrs

from jnframework import InputError, Parameters, parameter

TEN_KNOTS = 18520 / 3600  # m/s
LONGEST_TAKEOFF = 25000.0  # m


@attrs.frozen(kw_only=True)
class Configuration(Parameters):
    """The aircraft with its flaps set for one phase of flight."""

    zero_lift_drag: float = parameter("", "CD0 of the polar CD0 + k CL², gear up.", gt=0, le=1)
    induced_drag: float = parameter("", "Its factor k.", ge=0, le=2)
    gear_drag: float = parameter("", "Added to CD0 while the gear is down.", 0.015, ge=0, le=1)
    max_lift: float | None = parameter(
        "", "Maximum lift coefficient, so that the speed follows the mass.", None, ge=0.3, le=8
    )
    flap: float = parameter("deg", "Becomes the flight's column flap.", 0.0, ge=0, le=90)
    angle_of_attack: float = parameter("deg", "Of the inlet axis in flight.", 0.0, ge=-10, le=30)

    def _require_one_speed(self, name: str) -> None:
        if (getattr(self, name) is None) == (self.max_lift is None):
            raise InputError(f"give one of {name} and max_lift.")


@attrs.frozen(kw_only=True)
class Takeoff(Configuration):
    """The reference take-off: ground roll, climb at V2 plus a margin, and cutback."""

    v2: float | None = parameter(
        "m/s", "True take-off safety speed; else 1.13 times the stall speed.", None, ge=15, le=200
    )
    speed_margin: float = parameter(
        "m/s", "Climb speed above V2: 10 to 20 kt.", TEN_KNOTS, ge=5.1, le=10.3
    )
    rolling_friction: float = parameter("", "Of the wheels.", 0.02, ge=0, le=0.5)
    ground_lift: float = parameter("", "Lift coefficient in the ground roll.", 0.5, ge=0, le=3)
    gear_height: float = parameter(
        "m", "Where the gear is up and the climb speed is reached.", 50.0, ge=5, le=200
    )
    cutback_height: float | Literal["best"] | None = parameter(
        "m",
        "Where thrust starts to fall; best for the quietest flyover; else the lowest allowed.",
        None,
        gt=0,
        le=5000,
    )
    cutback_depth: float = parameter(
        "", "Share of the allowed cutback that is taken; 0 keeps full thrust.", 1.0, ge=0, le=1
    )
    spool_down: float = parameter("s", "How long the cutback takes.", 4.0, ge=0.5, le=30)
    engine_out_drag: float = parameter(
        "", "Added to CD0 in the cutback rule's flight with one engine out.", 0.0, ge=0, le=1
    )
    distance: float = parameter(
        "m",
        "From brake release to the end of the flyover flight.",
        11000.0,
        ge=7000,
        le=LONGEST_TAKEOFF,
    )

    def check(self) -> None:
        self._require_one_speed("v2")


@attrs.frozen(kw_only=True)
class Approach(Configuration):
    """The reference approach: 3 degrees at VREF + 10 kt, gear down."""

    vref: float | None = parameter(
        "m/s", "True landing speed; else 1.23 times the stall speed.", None, ge=15, le=200
    )

    def check(self) -> None:
        self._require_one_speed("vref")
