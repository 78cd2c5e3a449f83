"""The ``[certification]`` section of a case."""

from collections.abc import Mapping
from typing import Any, Literal

import attrs

from jnframework import Case, Column, Flight, InputError, Parameters, parameter
from jnframework_certification._changes import prepared
from jnframework_certification._cutback import Departure
from jnframework_certification._phases import Approach, Takeoff
from jnframework_procedures import Aircraft, Engines


@attrs.frozen(kw_only=True)
class Levels(Parameters):
    """An EPNL for any of the three points."""

    lateral: float | None = parameter("dB", "In EPNdB.", None, ge=40, le=150)
    flyover: float | None = parameter("dB", "In EPNdB.", None, ge=40, le=150)
    approach: float | None = parameter("dB", "In EPNdB.", None, ge=40, le=150)


@attrs.frozen(kw_only=True)
class Errors(Parameters):
    """Bounds on the true level less the predicted one, which hold nine times in ten."""

    lateral: tuple[float, float] | None = parameter("dB", "Low, high.", None, ge=-30, le=30)
    flyover: tuple[float, float] | None = parameter("dB", "Low, high.", None, ge=-30, le=30)
    approach: tuple[float, float] | None = parameter("dB", "Low, high.", None, ge=-30, le=30)

    def check(self) -> None:
        for point, bounds in attrs.asdict(self).items():
            if bounds and bounds[0] > bounds[1]:
                raise InputError("give the lower bound first, as in [-3, 3].", point)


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
        "SI", "Take-off thrust setting; the deck's highest if left out.", None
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
    lateral_point: Literal["sideline", "under-path"] | None = parameter(
        "", "The jets' point or the propeller aircraft's; by the sources if left out.", None
    )
    approach_flight: Flight | None = parameter("", "Your own approach, towards rising x.", None)
    threshold: float = parameter("m", "x of the threshold on approach.", 0.0, ge=-1e6, le=1e6)
    takeoff_changes: Mapping[str, Any] = parameter(
        "", "Dotted keys of the case to change for the take-off only.", attrs.Factory(dict)
    )
    approach_changes: Mapping[str, Any] = parameter("", "And for approach.", attrs.Factory(dict))
    certified: Levels | None = parameter(
        "", "Certified levels, shown beside the prediction and never used in it.", None
    )
    errors: Errors | None = parameter("", "Added to each level, for its 90 % interval.", None)
    derivative_errors: Errors | None = parameter("", "The same, with a baseline.", None)
    remarks: tuple[str, ...] = parameter("", "Lines to show under the result.", ())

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

    def cutback_for(self, case: Case) -> float | None:
        """Return the cutback height [m] for a case with no flight; None is the lowest allowed.

        ``"best"`` is searched for on the case's sound, with ``takeoff_changes`` applied.
        """
        if self.takeoff is None:
            return None
        if self.takeoff.cutback_height != "best":
            return self.takeoff.cutback_height
        departing = prepared(case, self.takeoff_changes, "takeoff_changes")
        return self._departure(departing).cutback_height()

    def _departure(self, case: Case) -> Departure:
        assert self.takeoff is not None
        aircraft = self._aircraft(case, self.takeoff_mass)
        return Departure(case, aircraft, self.takeoff, self.source_height)

    def _aircraft(self, case: Case, mass: float) -> Aircraft:
        assert self.wing_area is not None
        return Aircraft(
            mass=mass,
            wing_area=self.wing_area,
            engines=Engines(case, self, case.engine.count if case.engine else 1),
            atmosphere=case.atmosphere,
        )
