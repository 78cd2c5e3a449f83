"""The source ``turbine``."""

from collections.abc import Iterator
from typing import Any, Literal, Self

import attrs
import numpy as np

from jnframework import (
    GAS_CONSTANT,
    Array,
    Caution,
    Emission,
    InputError,
    Range,
    Source,
    Tone,
    Value,
    parameter,
    require,
)
from jnframework_turbine._dunn_peart import dunn_peart_noise, dunn_peart_tones
from jnframework_turbine._ge import ge_noise, ge_tones

_GAMMA = 1.333  # of the exhaust gas
_RELATIVE_TO_TIP_SPEED = 0.7
_BURIED_NOZZLE = -10.0  # dB
_NEEDS = {
    "dunn-peart": ("mass_flow", "rotor_stator_spacing"),
    "ge": ("diameter", "inlet_temperature", "area"),
}


@attrs.frozen(kw_only=True)
class Turbine(Source):
    """Noise of a turbine's last stage, by Dunn and Peart's method or by GE's.

    Both are provisional: each comes from one public implementation, neither has been checked
    against a measurement, and their tones differ by 20 dB or more. The variant "ge" grows without
    limit as the rotor slows, so use it near design speed only. A parameter marked with one
    variant is ignored by the other.

    Components: broadband, tones.
    """

    reference = (
        "Dunn and Peart, NASA CR-114649 (1973); Matta, Sandusky and Doyle, FAA-RD-77-4 (1977); "
        "each through one public implementation"
    )
    status = "provisional"
    depends_on_azimuth = False
    depends_on_distance = False

    variant: Literal["dunn-peart", "ge"] = parameter("", "Which method.", "dunn-peart")
    blades: int = parameter("", "Blades of the last rotor.", ge=2, le=1000)
    speed: Value = parameter("rev/s", "Rotational speed.", ge=0, le=1e5)
    diameter: Value | None = parameter("m", "Tip diameter of the last rotor.", None, ge=0.01, le=10)
    exit_temperature: Value = parameter("K", "Total temperature at the exit.", ge=200, le=2500)
    mass_flow: Value | None = parameter("kg/s", "dunn-peart: core flow.", None, ge=0, le=2000)
    rotor_stator_spacing: Value | None = parameter(
        "%",
        "dunn-peart: gap before the last rotor, in percent of stator chord.",
        None,
        ge=0.1,
        le=5000,
    )
    relative_tip_speed: Value | None = parameter(
        "m/s",
        "dunn-peart: of the gas past the last rotor's tip; 0.7 of the tip speed if left out.",
        None,
        ge=0,
        le=1500,
    )
    exit_mach: Value = parameter(
        "", "dunn-peart: at the exit; 0 takes exit_temperature as static.", 0.0, ge=0, le=1
    )
    stages: int = parameter("", "dunn-peart: stages that are heard, all alike.", 1, ge=1, le=20)
    tone_correction: Value = parameter(
        "dB",
        "dunn-peart: -10 for a core nozzle inside the bypass duct, 0 for coplanar nozzles.",
        _BURIED_NOZZLE,
        ge=-100,
        le=100,
    )
    inlet_temperature: Value | None = parameter(
        "K", "ge: total temperature at the (low-pressure) turbine's inlet.", None, ge=200, le=3000
    )
    area: Value | None = parameter("m^2", "ge: flow area at that inlet.", None, ge=1e-5, le=50)

    @classmethod
    def samples(cls) -> list[Self]:
        rotor: dict[str, Any] = {"blades": 60, "speed": 75, "diameter": 1.1}
        return [
            cls(exit_temperature=780, mass_flow=55, rotor_stator_spacing=50, **rotor),
            cls(variant="ge", inlet_temperature=1100, exit_temperature=780, area=0.25, **rotor),
        ]

    def __attrs_post_init__(self) -> None:
        if missing := [key for key in _NEEDS[self.variant] if getattr(self, key) is None]:
            raise InputError(
                f"missing. The variant {self.variant} needs {' and '.join(missing)}.", missing[0]
            )
        if self.diameter is None and self.relative_tip_speed is None:
            raise InputError("missing. Give it, or relative_tip_speed.", "diameter")
        super().__attrs_post_init__()

    def check(self) -> None:
        if self.diameter is not None:
            require(
                self._tip_speed < 1500,
                "speed",
                "{speed:.5g} rev/s drives the blade tips at {tip:.0f} m/s. Bare numbers are "
                'revolutions a second; did you mean "{speed:.5g} rpm"?',
                speed=self.speed,
                tip=self._tip_speed,
            )
        if self.inlet_temperature is not None:
            require(
                self.exit_temperature <= self.inlet_temperature,
                "exit_temperature",
                "{exit:.0f} K is above the inlet's {inlet:.0f} K, but a turbine cools the gas. "
                "Check whether the two are swapped.",
                exit=self.exit_temperature,
                inlet=self.inlet_temperature,
            )

    @property
    def _tip_speed(self) -> Array:
        return np.pi * self.speed * self.diameter

    def emit(self, at: Emission) -> dict[str, Array]:
        noise = ge_noise if self.variant == "ge" else dunn_peart_noise
        factor = self._factor(at)
        return {name: energy * factor for name, energy in noise(at, **self._arguments()).items()}

    def emit_tones(self, at: Emission) -> Iterator[Tone]:
        """Name the last rotor's blade-passing harmonics."""
        tones = ge_tones if self.variant == "ge" else dunn_peart_tones
        factor = self._factor(at)
        for harmonic, (frequency, energy) in enumerate(tones(at, **self._arguments()), 1):
            yield Tone(
                name=f"BPF {harmonic}",
                component="tones",
                frequency=frequency,
                mean_square=energy * factor,
            )

    def _factor(self, at: Emission) -> Array:
        return (self.speed > 0) * at.convection**-4

    def _arguments(self) -> dict[str, Any]:
        """Return what the variant's functions take."""
        passing = {"blade_passing_frequency": self.blades * self.speed}
        if self.variant == "ge":
            return passing | {
                "tip_speed": np.maximum(self._tip_speed, 1e-6),
                "work": 1 - self.exit_temperature / self.inlet_temperature,
                "area": self.area,
            }
        static = self.exit_temperature / (1 + (_GAMMA - 1) / 2 * self.exit_mach**2)
        relative = self.relative_tip_speed
        if relative is None:
            relative = _RELATIVE_TO_TIP_SPEED * self._tip_speed
        return passing | {
            "relative_tip_speed": relative,
            "exit_sound_speed": np.sqrt(_GAMMA * GAS_CONSTANT * static),
            "mass_flow": self.mass_flow,
            "rotor_stator_spacing": self.rotor_stator_spacing,
            "stages": self.stages,
            "tone_correction": self.tone_correction,
        }

    def ranges(self, at: Emission) -> Iterator[Range]:
        if self.variant == "ge":
            yield Range(
                "tip speed over the ambient speed of sound",
                self._tip_speed / at.air.sound_speed,
                low=0.6,
                where=self.speed > 0,
                beyond="The level grows without limit as the rotor slows; use dunn-peart here.",
            )
            return
        yield Range(
            "frequency",
            at.received_frequency,
            high=10_000,
            unit="Hz",
            beyond="The absorption taken out of the correlation is held at its last value.",
        )
        yield Range(
            "rotor-stator spacing",
            self.rotor_stator_spacing,
            low=5,
            unit="%",
            beyond="It is in percent: a gap of half a chord is 50.",
            suggests_mistake=True,
        )
        yield Range(
            "blade-passing frequency",
            self.blades * self.speed,
            high=1e5,
            unit="Hz",
            beyond="Check speed: bare numbers are revolutions a second.",
            suggests_mistake=True,
        )

    def notes(self, at: Emission) -> Iterator[str]:
        changed = self.stages != 1 or np.any(self.tone_correction != _BURIED_NOZZLE)
        if self.variant == "ge" and changed:
            # Manual: A key belongs to another variant, or needs another key. Remove it, or set what
            # it needs.
            yield Caution(
                "stages and tone_correction belong to dunn-peart, and have no effect on ge.",
                code="unused-key",
                subject="stages and tone_correction",
                importance="input",
                brief="stages and tone_correction have no effect",
            )

    def conditions(self, at: Emission) -> dict[str, float]:
        return {"blade-passing frequency [Hz]": float(np.mean(self.blades * self.speed))}
