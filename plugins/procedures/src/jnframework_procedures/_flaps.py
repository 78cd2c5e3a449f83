"""Drag and lift at any flap setting, between those that the case describes."""

from typing import Any

import attrs
import numpy as np

from jnframework import GRAVITY, Atmosphere, InputError
from jnframework_procedures._aircraft import V2_OVER_STALL, VREF_OVER_STALL
from jnframework_procedures._described import Certification, Configuration
from jnframework_procedures._section import Clean, FlapName

UP, TAKEOFF, LANDING = 0.0, 1.0, 2.0  # positions of the flaps; any between them will do
SEA_LEVEL_DENSITY = 1.225  # kg/m³, at which calibrated airspeed is true
MANOEUVRE_OVER_STALL = 1.3

# Typical of jet transports, as ratios to the values with take-off flaps.
_CLEAN_DRAG, _CLEAN_LIFT = 0.6, 0.7
_LANDING_DRAG, _LANDING_LIFT = 2.0, 1.3


@attrs.frozen(kw_only=True)
class Setting:
    """The aircraft at one position of the flaps, or at an array of them."""

    zero_lift_drag: Any
    induced_drag: Any
    gear_drag: Any
    max_lift: Any
    flap: Any
    angle_of_attack: Any

    def scaled(self, drag: float, lift: float) -> "Setting":
        return attrs.evolve(
            self, zero_lift_drag=drag * self.zero_lift_drag, max_lift=lift * self.max_lift
        )


class Flaps:
    """Drag and lift by the flaps' position: 0 is up, 1 take-off and 2 landing."""

    def __init__(self, section: Certification, clean: Clean, mass: float) -> None:
        assert section.wing_area is not None
        self._area, self._mass = section.wing_area, mass
        takeoff = landing = None
        if given := section.takeoff:
            takeoff = self._described(given, given.v2, V2_OVER_STALL, section.takeoff_mass)
        if final := section.approach:
            heaviest = section.landing_mass or section.takeoff_mass
            landing = self._described(final, final.vref, VREF_OVER_STALL, heaviest)
            takeoff = takeoff or attrs.evolve(
                landing.scaled(1 / _LANDING_DRAG, 1 / _LANDING_LIFT), flap=landing.flap / 3
            )
        assert takeoff is not None
        landing = landing or takeoff.scaled(_LANDING_DRAG, _LANDING_LIFT)
        own = {name: value for name, value in attrs.asdict(clean).items() if value is not None}
        up = attrs.evolve(takeoff.scaled(_CLEAN_DRAG, _CLEAN_LIFT), flap=0.0, **own)
        self._columns = {
            field.name: [getattr(setting, field.name) for setting in (up, takeoff, landing)]
            for field in attrs.fields(Setting)
        }

    def at(self, position: Any) -> Setting:
        known = UP, TAKEOFF, LANDING
        return Setting(**{n: np.interp(position, known, v) for n, v in self._columns.items()})

    def stall_speed(self, position: Any) -> Any:
        """Return the calibrated airspeed [m/s] of the stall in straight flight."""
        lift = self.at(position).max_lift * 0.5 * SEA_LEVEL_DENSITY * self._area
        return np.sqrt(self._mass * GRAVITY / lift)

    def manoeuvre_speed(self, position: float) -> float:
        """Return the calibrated airspeed [m/s] from which this setting is enough."""
        return MANOEUVRE_OVER_STALL * float(self.stall_speed(position))

    def angle_of_attack(self, position: Any, speed: Any, airborne: Any) -> Any:
        """Return the stated angle [deg] up to the manoeuvre speed; it then falls with the lift."""
        stall = self.stall_speed(position)
        share = np.minimum(MANOEUVRE_OVER_STALL * stall / np.maximum(speed, 1), 1) ** 2
        rotated = np.clip(10 * speed / (V2_OVER_STALL * stall) - 9, 0, 1)
        return self.at(position).angle_of_attack * np.where(airborne, share, rotated)

    def position(self, flap: FlapName | float) -> float:
        """Return the position for a setting's name, or for an angle [deg]."""
        if isinstance(flap, str):
            return {"up": UP, "takeoff": TAKEOFF, "landing": LANDING}[flap]
        _, takeoff, landing = self._columns["flap"]
        if flap > max(takeoff, landing):
            raise InputError(
                f"{flap:g} degrees is beyond the flap angles in [certification], {takeoff:g} for "
                f"take-off and {landing:g} for approach, so its drag is unknown. Lower it, or "
                'give "takeoff" or "landing".'
            )
        if flap <= takeoff:
            return TAKEOFF * flap / takeoff if flap else UP
        return float(np.interp(flap, [takeoff, landing], [TAKEOFF, LANDING]))

    def _described(
        self, given: Configuration, speed: float | None, over_stall: float, mass: float
    ) -> Setting:
        values = {field.name: getattr(given, field.name) for field in attrs.fields(Setting)}
        if speed is not None:
            # A stated speed is true on the reference day, so that thinner air raises it.
            pressure = 0.5 * Atmosphere().at(0.0).density * (speed / over_stall) ** 2
            values["max_lift"] = float(mass * GRAVITY / (pressure * self._area))
        return Setting(**values)
