"""The ``[certification]`` section of a case."""

from collections.abc import Mapping
from typing import Any, Literal

import attrs

from jnframework import Column, Flight, InputError, Parameters, parameter

TEN_KNOTS = 18520 / 3600  # m/s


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
    cutback_height: float | None = parameter(
        "m", "Where thrust starts to fall; the lowest allowed if left out.", None, gt=0, le=5000
    )
    cutback_depth: float = parameter(
        "", "Share of the allowed cutback that is taken; 0 keeps full thrust.", 1.0, ge=0, le=1
    )
    spool_down: float = parameter("s", "How long the cutback takes.", 4.0, ge=0.5, le=30)
    engine_out_drag: float = parameter(
        "", "Added to CD0 in the cutback rule's flight with one engine out.", 0.0, ge=0, le=1
    )
    distance: float = parameter(
        "m", "From brake release to the end of the flyover flight.", 11000.0, ge=7000, le=25000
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


@attrs.frozen(kw_only=True)
class Certification(Parameters):
    """The aircraft's masses, and its take-off and approach: built here, or your own flights."""

    takeoff_mass: float = parameter(
        "kg", "Maximum take-off mass, which sets all three limits.", ge=500, le=2e6
    )
    landing_mass: float | None = parameter(
        "kg", "Maximum landing mass; the take-off mass if left out.", None, ge=500, le=2e6
    )
    engines: int | None = parameter("", "Engine count; engine.count if left out.", None, ge=1)
    chapter: Literal[3, 4, 14] = parameter(
        "", "Whose limits are shown; they differ only below 8618 kg.", 14
    )
    wing_area: float | None = parameter("m^2", "For the drag polars.", None, ge=1, le=5000)
    net_thrust: Column = parameter(
        "N", "The deck's column of one engine's net thrust.", Column("net_thrust")
    )
    full_thrust: float | None = parameter(
        "", "Take-off thrust setting, as the deck writes it; its highest if left out.", None
    )
    source_height: float = parameter(
        "m", "Of the engines above the runway, in a built take-off.", 2.0, ge=0, le=20
    )
    takeoff: Takeoff | None = parameter("", "Build the reference take-off.", None)
    approach: Approach | None = parameter("", "Build the reference approach.", None)
    takeoff_flight: Flight | None = parameter(
        "", "Your own take-off, with x from brake release.", None
    )
    lateral_flight: Flight | None = parameter(
        "", "Your own full-power take-off, if the lateral point is to hear another flight.", None
    )
    approach_flight: Flight | None = parameter("", "Your own approach, towards rising x.", None)
    threshold: float = parameter("m", "x of the threshold on approach.", 0.0, ge=-1e6, le=1e6)
    takeoff_changes: Mapping[str, Any] = parameter(
        "", "Dotted keys of the case to change for the take-off only.", attrs.Factory(dict)
    )
    approach_changes: Mapping[str, Any] = parameter("", "And for approach.", attrs.Factory(dict))

    def __attrs_post_init__(self) -> None:
        # Its columns are only names, so nothing need wait for them to become numbers.
        self.check()

    def check(self) -> None:
        for phase in ("takeoff", "approach"):
            if (getattr(self, phase) is None) == (getattr(self, f"{phase}_flight") is None):
                raise InputError(
                    f"give one of [certification.{phase}], to have the reference procedure built, "
                    f"and [certification.{phase}_flight], with your own tables."
                )
        if self.wing_area is None and (self.takeoff or self.approach):
            raise InputError("missing. Add it: a built procedure needs it for drag.", "wing_area")
        if (self.landing_mass or 0) > self.takeoff_mass:
            raise InputError(
                f"{self.landing_mass:g} kg is above the take-off mass, {self.takeoff_mass:g} kg. "
                "Lower it.",
                "landing_mass",
            )
