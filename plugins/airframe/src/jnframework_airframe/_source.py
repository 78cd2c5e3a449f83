"""The source ``fink-airframe``."""

from collections.abc import Iterator
from typing import Any, Self

import attrs
import numpy as np

from jnframework import Array, Caution, Emission, InputError, Range, Source, parameter
from jnframework_airframe._edges import edge_noise, slat_noise
from jnframework_airframe._flaps import flap_noise
from jnframework_airframe._gear import gear_noise
from jnframework_airframe._parts import Flap, Gear, Tail, Wing
from jnframework_airframe._scaling import Variant

_FASTEST_FLYOVER = 185.0  # m/s; the JetStar at 358 kt
_LARGEST_DEFLECTION = 50.0  # degrees; the JetStar again
_LARGEST_SWEEP = 45.0  # degrees; the most that Fink considers
_TESTED_SAWTOOTH = 60.0  # degrees
_FASTEST_POROUS_TEST = 125.0  # m/s


@attrs.frozen(kw_only=True)
class FinkAirframe(Source):
    """Airframe noise by Fink's component method: wing, tails, slats, flaps and landing gear.

    Give the parts that you want heard. The variant "fink" follows the report. The variant "anopp"
    is NASA's restatement, which adds convective amplification, has quieter slats and lies closer
    to the measured flyovers. Wheel-well tones and interactions between parts are not modelled.

    Components: wing, slat, horizontal_tail, vertical_tail, flap, main_gear, nose_gear.
    """

    reference = "Fink, FAA-RD-77-29 (1977); as restated by Zorumski, NASA TM-83199 (1982)"
    status = "verified"
    depends_on_azimuth = True
    depends_on_distance = False

    variant: Variant = parameter("", "NASA's form of the method, or the report's.", "anopp")
    wing: Wing | None = parameter("", "The wing and its leading-edge device.", None)
    horizontal_tail: Tail | None = parameter("", "The tailplane.", None)
    vertical_tail: Tail | None = parameter("", "The fin; silent straight below.", None)
    flap: Flap | None = parameter("", "The trailing-edge flaps.", None)
    main_gear: Gear | None = parameter("", "The main landing gear.", None)
    nose_gear: Gear | None = parameter("", "The nose landing gear.", None)
    convective_amplification: bool | None = parameter(
        "", "Divide by (1 - M cos angle)^4; if left out, on for anopp and off for fink.", None
    )

    @classmethod
    def samples(cls) -> list[Self]:
        twin: dict[str, Any] = {
            "wing": Wing(area=125, span=35, leading_edge="slat"),
            "horizontal_tail": Tail(area=31, span=12.5),
            "vertical_tail": Tail(area=22, span=6),
            "flap": Flap(area=21, span=24, slots=2, deflection=30),
            "main_gear": Gear(legs=2, wheels=4, diameter=1.15),
            "nose_gear": Gear(legs=1, wheels=2, diameter=0.75, strut_length=1.5),
        }
        delta = Wing(area=150, span=20, delta=True, leading_edge="flap")
        quietened = cls(
            wing=attrs.evolve(twin["wing"], trailing_edge_sweep=30, sawtooth_angle=60),
            flap=attrs.evolve(twin["flap"], porous_leading_edge=True),
        )
        return [cls(**twin), cls(variant="fink", **twin), cls(wing=delta), quietened]

    def check(self) -> None:
        if not (self.wing or self.flap or self._tails or self._gears):
            raise InputError(
                "the airframe has no part. Give one or more of wing, horizontal_tail, "
                "vertical_tail, flap, main_gear and nose_gear."
            )

    @property
    def _tails(self) -> dict[str, Tail]:
        tails = {"horizontal_tail": self.horizontal_tail, "vertical_tail": self.vertical_tail}
        return {name: tail for name, tail in tails.items() if tail}

    @property
    def _surfaces(self) -> dict[str, Tail]:
        return {"wing": self.wing, **self._tails} if self.wing else self._tails

    @property
    def _gears(self) -> dict[str, Gear]:
        gears = {"main_gear": self.main_gear, "nose_gear": self.nose_gear}
        return {name: gear for name, gear in gears.items() if gear}

    def emit(self, at: Emission) -> dict[str, Array]:
        parts = self._wing_components(at, self.wing) if self.wing else {}
        for name, tail in self._tails.items():
            parts[name] = edge_noise(
                at,
                clean=tail.clean,
                vertical=name == "vertical_tail",
                variant=self.variant,
                **_outline(tail),
            )
        if self.flap:
            parts["flap"] = flap_noise(
                at, variant=self.variant, **attrs.asdict(self.flap, recurse=False)
            )
        for name, gear in self._gears.items():
            parts[name] = (gear.legs * gear.down) * gear_noise(
                at,
                wheels=gear.wheels,
                diameter=gear.diameter,
                strut_length=gear.strut_length,
                variant=self.variant,
            )
        chosen = self.convective_amplification
        if not (self.variant == "anopp" if chosen is None else chosen):
            return parts
        amplification = at.convection**-4
        return {name: energy * amplification for name, energy in parts.items()}

    def _wing_components(self, at: Emission, wing: Wing) -> dict[str, Array]:
        slat = wing.leading_edge == "slat"
        # ANOPP's slat term holds the wing's own rise in level, where Fink's does not.
        spoiled = wing.leading_edge == "flap" or (slat and self.variant == "fink")
        clean = np.logical_and(wing.clean, np.logical_not(spoiled & wing.leading_edge_deployed))
        shared = {"variant": self.variant, **_outline(wing)}
        parts = {"wing": edge_noise(at, clean=clean, delta=wing.delta, **shared)}
        if slat:
            parts["slat"] = wing.leading_edge_deployed * slat_noise(at, **shared)
        return parts

    def ranges(self, at: Emission) -> Iterator[Range]:
        beyond = "That is beyond Fink's flyovers; his scaling is continued."
        yield Range("airspeed", at.airspeed, high=_FASTEST_FLYOVER, unit="m/s", beyond=beyond)
        if self.flap:
            deflection = self.flap.deflection
            yield Range("flap deflection", deflection, 0, _LARGEST_DEFLECTION, "deg", beyond=beyond)
        if self.flap and self.flap.porous_leading_edge:
            yield Range(
                "airspeed with porous flaps",
                at.airspeed,
                high=_FASTEST_POROUS_TEST,
                unit="m/s",
                beyond="The frequency where they start to work goes on rising.",
                where=np.greater(self.flap.deflection, 0),
            )
        beyond = "The cosine law is continued."
        for name, surface in self._surfaces.items():
            sweep, teeth = surface.trailing_edge_sweep, surface.sawtooth_angle
            yield Range(f"{name} edge sweep", sweep, 0, _LARGEST_SWEEP, "deg", beyond=beyond)
            yield Range(f"{name} sawtooth angle", teeth, 0, _TESTED_SAWTOOTH, "deg", beyond=beyond)

    def notes(self, at: Emission) -> Iterator[str]:
        if any(np.count_nonzero(surface.sawtooth_angle) for surface in self._surfaces.values()):
            yield Caution(
                "the benefit of sawtooth edges rests on model tests, not on flight. The least of "
                "Fink's estimates is used, and it may be twice as many decibels. Run the case "
                "without sawtooth_angle to see how much depends on it.",
                code="sawtooth-edge",
                brief="sawtooth edges are estimated from model tests",
            )
        if self.flap and self.flap.porous_leading_edge:
            yield Caution(
                "the 6 dB for porous flaps rests on tunnel tests of one aerofoil, not on flight. "
                "Run the case without porous_leading_edge to see how much depends on it.",
                code="porous-flap",
                brief="porous flaps are estimated from a tunnel test",
            )
        for name, gear in self._gears.items():
            if gear.wheels not in (1, 2, 4):
                # Manual: The method covers 1, 2 or 4 wheels a leg, and scales the four-wheel
                # spectrum for other counts. Check that wheels is the number on one leg.
                yield Caution(
                    f"{name} has {gear.wheels} wheels a leg, outside the method's range "
                    "(1, 2 or 4). The four-wheel spectrum is scaled by the number of wheels.",
                    code="range",
                    subject=f"wheels of {name}",
                    values={
                        "quantity": f"wheels of {name}",
                        "value": gear.wheels,
                        "low": 1,
                        "high": 4,
                        "unit": "",
                    },
                    brief=f"out of range: {gear.wheels} wheels a leg",
                )


def _outline(surface: Tail) -> dict[str, Any]:
    return {
        "area": surface.area,
        "span": surface.span,
        "trailing_edge_sweep": surface.trailing_edge_sweep,
        "sawtooth_angle": surface.sawtooth_angle,
    }
