"""The keys of ``[aircraft]``, and what stands in for those that are left out."""

import math
from typing import Literal, NamedTuple

import attrs

from jnframework import GRAVITY, FillingSection, Parameters, parameter, require
from jnframework_aircraft._merging import Estimate

# Wide bounds round every subsonic jet; beyond them a unit has slipped.
_WING_LOADING = 120, 1300  # kg/m²
_ASPECT_RATIO = 3, 25
_THRUST_TO_WEIGHT = 0.1, 0.7
_LEAST_LANDING_SHARE = 0.4


@attrs.frozen(kw_only=True)
class AircraftEngine(Parameters):
    """One engine, as a row of ICAO's emissions databank gives it."""

    thrust: float = parameter("N", "Rated thrust of one engine, static, at sea level.", gt=0)
    bypass_ratio: float = parameter("", "Bypass over core airflow at that thrust.", gt=0)
    pressure_ratio: float = parameter("", "Overall pressure ratio at that thrust.", gt=0)
    exhaust: Literal["separate", "mixed"] | None = parameter(
        "", "A nozzle each, or one for both; if left out, mixed below a bypass ratio of 4.", None
    )
    fan_diameter: float | None = parameter(
        "m", "At the rotor's tip; sized from the other keys if left out.", None, gt=0
    )
    fan_blades: int | None = parameter("", "24 if left out.", None, ge=8, le=100)
    gear_ratio: float | None = parameter(
        "", "Turbine over fan speed; if left out, 3 above a bypass ratio of 11.", None, ge=1, le=6
    )


@attrs.frozen(kw_only=True)
class CertifiedLevels(Parameters):
    """A real aircraft's levels, which are shown beside the prediction and never used in it."""

    lateral: float = parameter("dB", "EPNL at the lateral point.", ge=50, le=130)
    flyover: float = parameter("dB", "EPNL at the flyover point.", ge=50, le=130)
    approach: float = parameter("dB", "EPNL at the approach point.", ge=50, le=130)


class Particulars(NamedTuple):
    """The optional keys, each as given or by its rule."""

    landing_mass: float
    mounting: str
    year: float
    slats: bool
    flap_slots: int
    main_legs: int
    main_wheels: int
    exhaust: Literal["separate", "mixed"]
    fan_blades: int
    gear_ratio: float


_IF_LEFT_OUT = {
    "landing_mass": "0.86 of the take-off mass up to 70 t, then 0.15 less for each tenfold",
    "year": "2000 + 67 ln(pressure ratio / 30) - 19 ln(thrust / 146 kN)",
    "mounting": "on the fuselage below 30 t, else on the wing",
    "slats": "fitted above 50 t, or a wing loading of 460 kg/m^2",
    "flap_slots": "two before 2010, else one",
    "main_legs": "two below 360 t, else four",
    "main_wheels": "4 below 105 t, 8 below 260 t, 12 below 360 t, else 16",
    "exhaust": "mixed below a bypass ratio of 4, else separate",
    "fan_blades": "24, the median of the fleet",
    "gear_ratio": "3 above a bypass ratio of 11, else 1",
}


@attrs.frozen(kw_only=True)
class Description(FillingSection):
    takeoff_mass: float = parameter("kg", "Maximum take-off mass.", gt=0, le=2e6)
    landing_mass: float | None = parameter(
        "kg", "Maximum landing mass; about 0.85 of the take-off mass if left out.", None, gt=0
    )
    wing_area: float = parameter("m^2", "Reference area.", ge=1, le=5000)
    wing_span: float = parameter("m", "Tip to tip.", ge=2, le=200)
    engines: int = parameter("", "Number of engines.", ge=1, le=8)
    mounting: Literal["wing", "fuselage"] | None = parameter(
        "", "Where most engines are; if left out, on the wing from 30 t.", None
    )
    year: int | None = parameter(
        "",
        "Entry into service, which sets the level of technology; judged by the engine if left out.",
        None,
        ge=1950,
        le=2100,
    )
    slats: bool | None = parameter(
        "", "Whether it has any; if left out, above 50 t or 460 kg/m^2 of wing.", None
    )
    flap_slots: int | None = parameter(
        "", "If left out, two before 2010 and one since.", None, ge=1, le=3
    )
    main_legs: int | None = parameter(
        "", "Legs of the main gear; by mass if left out.", None, ge=1, le=14
    )
    main_wheels: int | None = parameter(
        "", "Wheels on all those legs together; by mass if left out.", None, ge=2, le=40
    )
    calibration: Literal["fleet", "none"] = parameter(
        "",
        "Add the offsets fitted to certified aircraft, or use the methods as published.",
        "fleet",
    )
    certified: CertifiedLevels | None = parameter(
        "", "Shown beside the prediction, and never used in it.", None
    )
    engine: AircraftEngine = parameter("", "One engine: thrust, bypass_ratio and pressure_ratio.")

    @property
    def particulars(self) -> Particulars:
        """The optional keys, each as given or by its rule."""
        engine, tonnes = self.engine, self.takeoff_mass / 1000
        year = self.year or (
            2000 + 67 * math.log(engine.pressure_ratio / 30) - 19 * math.log(engine.thrust / 146e3)
        )
        landing_share = 0.86 - 0.15 * math.log10(max(tonnes / 70, 1))
        wheels = 4 if tonnes < 105 else 8 if tonnes < 260 else 12 if tonnes < 360 else 16
        legs = self.main_legs or min(2 if tonnes < 360 else 4, self.main_wheels or wheels)
        needs_slats = tonnes > 50 or self.takeoff_mass / self.wing_area > 460
        return Particulars(
            landing_mass=self.landing_mass or landing_share * self.takeoff_mass,
            year=year,
            mounting=self.mounting or ("fuselage" if tonnes < 30 else "wing"),
            slats=needs_slats if self.slats is None else self.slats,
            flap_slots=self.flap_slots or (2 if year < 2010 else 1),
            main_legs=legs,
            main_wheels=self.main_wheels or max(wheels, legs),
            exhaust=engine.exhaust or ("mixed" if engine.bypass_ratio < 4 else "separate"),
            fan_blades=engine.fan_blades or 24,
            gear_ratio=engine.gear_ratio or (3.0 if engine.bypass_ratio > 11 else 1.0),
        )

    @property
    def thrust_to_weight(self) -> float:
        """The rated thrust of all engines over the take-off weight."""
        return self.engines * self.engine.thrust / (self.takeoff_mass * GRAVITY)

    def check(self) -> None:
        self._check_masses()
        self._check_wing()
        self._check_thrust()
        known = self.particulars
        require(
            1 <= known.main_wheels / known.main_legs <= 20,
            "main_wheels",
            f"{known.main_wheels} wheels do not suit {known.main_legs} main_legs. "
            "Count the wheels of all the main legs together.",
        )

    def _check_masses(self) -> None:
        for key, mass in (("takeoff_mass", self.takeoff_mass), ("landing_mass", self.landing_mass)):
            if mass is not None:
                require(
                    mass >= 1000,
                    key,
                    f"{mass:g} kg is too light for a jet. A bare number is in kilograms. "
                    f"Did you mean {1000 * mass:.0f}?",
                )
        landing, takeoff = self.particulars.landing_mass, self.takeoff_mass
        require(
            landing <= takeoff,
            "landing_mass",
            f"{landing:g} kg is above the takeoff_mass, {takeoff:g} kg. Lower it, or leave it out.",
        )
        require(
            landing >= _LEAST_LANDING_SHARE * takeoff,
            "landing_mass",
            f"{landing:g} kg is only {landing / takeoff:.0%} of the takeoff_mass, {takeoff:g} kg; "
            "real jets have 65 to 95 %. Check that both are in kilograms.",
        )

    def _check_wing(self) -> None:
        loading = self.takeoff_mass / self.wing_area
        require(
            _WING_LOADING[0] <= loading <= _WING_LOADING[1],
            "wing_area",
            f"{self.wing_area:g} m^2 under a takeoff_mass of {self.takeoff_mass:g} kg carries "
            f"{loading:.0f} kg/m^2; real jets have 200 to 850. Check both. For other units, "
            f'write "{self.wing_area:g} ft^2" or "{self.takeoff_mass:g} lb".',
        )
        aspect_ratio = self.wing_span**2 / self.wing_area
        require(
            _ASPECT_RATIO[0] <= aspect_ratio <= _ASPECT_RATIO[1],
            "wing_span",
            f"{self.wing_span:g} m with a wing_area of {self.wing_area:g} m^2 is an aspect ratio "
            f"of {aspect_ratio:.3g}; real jets have 6 to 12. Give the span from tip to tip. "
            f'For feet, write "{self.wing_span:g} ft".',
        )

    def _check_thrust(self) -> None:
        thrust, (low, high) = self.engine.thrust, _THRUST_TO_WEIGHT
        ratio = self.thrust_to_weight
        require(
            not low <= 1000 * ratio <= 2 * high,
            "engine.thrust",
            f"{thrust:g} N is far too little for this aircraft. A bare number is in newtons. "
            f'Did you mean "{thrust:g} kN"?',
        )
        require(
            ratio >= low,
            "engine.thrust",
            f"the aircraft cannot climb. {self.thrust_in_words()} For pounds of force, write "
            f'"{thrust:g} lbf"; else check engines and takeoff_mass.',
        )
        require(
            ratio <= high,
            "engine.thrust",
            f"this is too much. {self.thrust_in_words()} Give the thrust of one engine, and check "
            "engines and takeoff_mass.",
        )

    def thrust_in_words(self) -> str:
        """Return a sentence that sets the thrust against the weight."""
        return (
            f"{self.engines} x {self.engine.thrust:g} N is {self.thrust_to_weight:.2g} of the "
            f"weight of {self.takeoff_mass:g} kg; real jets have 0.22 to 0.45."
        )


def given_or_rule(aircraft: Description, key: str) -> Estimate:
    """Return an optional key of the aircraft or its engine, and where its value comes from."""
    of_engine = hasattr(aircraft.engine, key)
    given = getattr(aircraft.engine if of_engine else aircraft, key) is not None
    name = f"aircraft.{'engine.' * of_engine}{key}"
    rule = name if given else f"no {name}, so {_IF_LEFT_OUT[key]}"
    return Estimate(getattr(aircraft.particulars, key), rule)
