"""The source ``hanson-propeller``."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, Literal, Self

import attrs
import numpy as np

from jnframework import (
    Array,
    Caution,
    Emission,
    InputError,
    Range,
    Source,
    Table,
    Tone,
    Value,
    located,
    parameter,
    require,
)
from jnframework_propeller._blade import Blade
from jnframework_propeller._broadband import broadband_noise, effective_tip_speed, mean_lift
from jnframework_propeller._momentum import EFFICIENCY, ideal_power, ideal_thrust
from jnframework_propeller._tones import harmonics_that_matter, in_bands, tone_pressures

_USUAL_THICKNESS = 0.065
_STOPPED = 1e-3  # rev/s


@attrs.frozen(kw_only=True)
class HansonPropeller(Source):
    """Tones and broadband noise of one propeller in axial flight, with a subsonic tip.

    Give thrust, power or both, and either an activity factor or a table of the blade. The loads
    are steady, so the result errs on the quiet side, most of all at rest and near the axis.

    Components: tones, broadband.
    """

    reference = (
        "Hanson, AIAA Journal 18(10) (1980), derived again; Schlegel, King and Mull (1966), "
        "through public implementations"
    )
    status = "provisional"
    depends_on_azimuth = False
    depends_on_distance = False

    diameter: Value = parameter("m", "Tip diameter.", ge=0.01, le=30)
    blades: int = parameter("", "Number of blades.", ge=2, le=50)
    speed: Value = parameter("rev/s", "Rotational speed; zero is silence.", ge=0, le=1e5)
    thrust: Value | None = parameter(
        "N", "Of one propeller; else it follows from the power.", None, ge=0, le=1e7
    )
    power: Value | None = parameter(
        "W", "Shaft power of one propeller; else it follows from the thrust.", None, ge=0, le=1e9
    )
    activity_factor: Value | None = parameter(
        "", "Of one blade, usually 80 to 200; in place of blade.", None, ge=10, le=400
    )
    thickness_ratio: Value | None = parameter(
        "",
        "Thickness over chord at 0.75 of the radius, with activity_factor; else 0.065.",
        None,
        ge=0,
        le=0.25,
    )
    blade: Table | None = parameter(
        "",
        "Columns radius and chord (over tip radius), thickness (over chord), and sweep (over tip "
        "radius) if there is any.",
        None,
    )
    part: Literal["both", "tones", "broadband"] = parameter("", "Which noise is heard.", "both")

    @classmethod
    def samples(cls) -> list[Self]:
        regional: dict[str, Any] = {"diameter": 3.9, "blades": 6, "speed": 20}
        swept = {
            "radius": [0.2, 0.7, 1],
            "chord": [0.12, 0.16, 0.08],
            "thickness": [0.3, 0.07, 0.04],
            "sweep": [0, 0, 0.1],
        }
        return [
            cls(thrust=18e3, power=1.8e6, activity_factor=110, **regional),
            cls(power=1.8e6, activity_factor=110, thickness_ratio=0.05, **regional),
            cls(diameter=2, blades=2, speed=40, thrust=1500, blade=Table.from_columns(swept)),
        ]

    def check(self) -> None:
        if self.thrust is None and self.power is None:
            raise InputError("missing. Give thrust, power or both, for one propeller.", "thrust")
        if (self.activity_factor is None) == (self.blade is None):
            raise InputError("give one of activity_factor and blade.")
        if self.blade is not None:
            if self.thickness_ratio is not None:
                raise InputError(
                    "the table blade gives the thickness. Remove this.", "thickness_ratio"
                )
            with located("blade"):
                _ = self._shape

    def emit(self, at: Emission) -> dict[str, Array]:
        self._require_subsonic(at)
        thrust, power = self._loads(at)
        parts = {}
        if self.part != "broadband":
            parts["tones"] = in_bands(at, self._fundamental, self._harmonics(at, thrust, power))
        if self.part != "tones":
            parts["broadband"] = broadband_noise(
                at.frequency,
                thrust=thrust,
                tip_speed=effective_tip_speed(self._tip_speed, at.airspeed),
                blade_area=self._blade_area,
                chord=self._shape.mean_chord * self.diameter / 2,
                thickness_ratio=self._shape.mean_thickness,
                density=at.air.density,
            )
        return parts

    def emit_tones(self, at: Emission) -> Iterator[Tone]:
        """Name the harmonics of the blade-passing frequency: ``BPF 1``, ``BPF 2`` and so on."""
        if self.part == "broadband":
            return
        self._require_subsonic(at)
        harmonics = self._harmonics(at, *self._loads(at))
        for index in range(harmonics.shape[-1]):
            yield Tone(
                name=f"BPF {index + 1}",
                component="tones",
                frequency=(index + 1) * self._fundamental,
                mean_square=harmonics[..., index, None],
            )

    def ranges(self, at: Emission) -> Iterator[Range]:
        thrust, _ = self._loads(at)
        yield Range(
            "helical tip Mach number",
            self._helical_mach(at),
            high=0.9,
            beyond="Shocks are not modelled, so the higher harmonics are too quiet.",
            where=self._turning,
        )
        yield Range(
            "advance ratio",
            self._advance_ratio(at),
            low=0.2,
            beyond="Near rest a propeller draws in turbulence, and is louder than predicted.",
            geometric=True,
            where=self._turning,
        )
        yield Range(
            "angle of attack",
            at.angle_of_attack,
            low=-5,
            high=5,
            unit="deg",
            beyond="The unsteady loads that it causes are not modelled.",
            where=self._turning,
        )
        yield Range(
            "distance in diameters",
            at.distance / self.diameter,
            low=5,
            beyond="The far-field formulae are used all the same.",
            where=self._turning,
        )
        tip_speed = effective_tip_speed(self._tip_speed, at.airspeed)
        yield Range(
            "blades' mean lift coefficient",
            mean_lift(thrust, tip_speed, self._blade_area, at.air.density),
            high=2,
            beyond="They would stall. Check the speed, and that the load is one propeller's.",
            suggests_mistake=True,
        )

    def notes(self, at: Emission) -> Iterator[str]:
        lowest_edge = np.atleast_1d(at.frequency)[..., :1] * 10**-0.05
        if self.part != "broadband" and np.any(self._turning & (self._fundamental < lowest_edge)):
            yield Caution(
                "the blade-passing tone falls below the lowest band, and is left out there. It may "
                "be the strongest sound; to keep it, start lower, as with bands = [20, 10000].",
                code="tone-below-bands",
                brief="the first tone is below the lowest band",
            )
        given: Value = self.power if self.thrust is None else self.thrust
        if np.any(~self._turning & (given > 0)):
            yield Caution(
                "the speed is zero where thrust or power is not, and the propeller is silent "
                "there. Check the speed.",
                code="stopped-propeller",
                importance="input",
            )
        if self.blade is not None:
            first, last = self.blade.numbers("radius", "")[[0, -1]]
            if first > 0.35 or last < 0.95:
                yield Caution(
                    f"blade covers only {first:g} to {last:g} of the tip radius, and its end "
                    "values are held from 0.2 to 1. Add rows, and check that radius is a fraction.",
                    code="short-blade-table",
                    values={"first": float(first), "last": float(last)},
                    importance="input",
                )

    def conditions(self, at: Emission) -> dict[str, float]:
        thrust, power = self._loads(at)
        found = {
            "blade-passing frequency [Hz]": self.blades * self.speed,
            "helical tip Mach number": self._helical_mach(at),
            "advance ratio": self._advance_ratio(at) * self._turning,
            "thrust [N]": thrust,
            "power [W]": power,
        }
        return {name: float(np.mean(values)) for name, values in found.items()}

    @cached_property
    def _shape(self) -> Blade:
        if self.blade is not None:
            return Blade.from_table(self.blade)
        thickness = _USUAL_THICKNESS if self.thickness_ratio is None else self.thickness_ratio
        return Blade.typical(self.activity_factor, thickness)

    @property
    def _blade_area(self) -> Array:
        return self.blades * self._shape.mean_chord * self.diameter**2 / 4

    @property
    def _turning(self) -> Any:
        return np.greater(self.speed, _STOPPED)

    @property
    def _speed(self) -> Array:
        """Kept above zero, so that it can divide."""
        return np.maximum(self.speed, _STOPPED)

    @property
    def _fundamental(self) -> Array:
        return self.blades * self._speed

    @property
    def _tip_speed(self) -> Array:
        return np.pi * self.diameter * self._speed

    def _helical_mach(self, at: Emission) -> Array:
        return np.hypot(self._tip_speed, at.airspeed) / at.air.sound_speed

    def _advance_ratio(self, at: Emission) -> Array:
        return at.airspeed / (self._speed * self.diameter)

    def _require_subsonic(self, at: Emission) -> None:
        mach = self._helical_mach(at)
        facts = {"speed": self.speed, "mach": mach}
        driven = "{speed:.5g} rev/s gives a helical tip Mach number of {mach:.3g}"
        require(
            mach < 4,
            "speed",
            driven + '. Bare numbers are revolutions a second; did you mean "{speed:.5g} rpm"?',
            **facts,
        )
        require(
            mach < 1,
            "speed",
            driven + ", but the method needs less than 1. Lower the speed, diameter or airspeed.",
            **facts,
        )

    def _loads(self, at: Emission) -> tuple[Array, Array]:
        """Return thrust [N] and shaft power [W], both zero while the propeller stands still."""
        disc = at.airspeed, at.air.density, np.pi * self.diameter**2 / 4
        thrust, power = self.thrust, self.power
        if thrust is None:
            thrust = ideal_thrust(EFFICIENCY * np.asarray(power), *disc)
        elif power is None:
            power = ideal_power(thrust, *disc) / EFFICIENCY
        else:
            least = ideal_power(thrust, *disc)
            require(
                (least <= power) | ~self._turning,
                "power",
                "{power:,.0f} W cannot give {thrust:,.0f} N at {airspeed:.0f} m/s: even an ideal "
                "propeller needs {least:,.0f} W. Give both for one propeller, with their units, "
                "or give only one of them.",
                power=power,
                thrust=thrust,
                airspeed=at.airspeed,
                least=least,
            )
        return thrust * self._turning, power * self._turning

    def _harmonics(self, at: Emission, thrust: Array, power: Array) -> Array:
        """Return mean-square pressures [Pa²] at 1 m, with the harmonics along the last axis."""
        speed, tip_mach = self._speed, self._tip_speed / at.air.sound_speed
        torque = power / (2 * np.pi * speed)
        thickness, loading = tone_pressures(
            self._shape.loaded(self.diameter / 2, thrust / self.blades, torque / self.blades),
            blades=self.blades,
            speed=speed,
            angle=at.flight_angle,
            airspeed=at.airspeed,
            air=at.air,
            harmonics=harmonics_that_matter(at, self.blades, speed, tip_mach) * self._turning,
        )
        total = thickness + loading
        return total.real**2 + total.imag**2
