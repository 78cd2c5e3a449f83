"""The source ``heidmann-fan``."""

from collections.abc import Iterator
from typing import Any, Literal, Self

import attrs
import numpy as np

from jnframework import (
    Air,
    Array,
    Caution,
    Emission,
    Range,
    Source,
    Switch,
    Tone,
    Value,
    parameter,
    require,
)
from jnframework_fan._broadband import broadband_peak, broadband_shape
from jnframework_fan._combination import combination_noise
from jnframework_fan._state import FanState, Side, Variant
from jnframework_fan._tones import Cleanup, harmonics_of

_MOST_HARMONICS = 50  # the last is some 150 dB under the first
_CHOKED_FLOW = 1.2**-3  # mass flow over area, total density and total speed of sound


@attrs.frozen(kw_only=True)
class HeidmannFan(Source):
    """Noise of a single-stage fan in an unlined duct, by Heidmann's method.

    The variant "original" is Heidmann's own, "ge" is General Electric's revision for large
    turbofans and "small" is AlliedSignal's for small ones. A modern nacelle is lined, so add a
    liner or attenuation-table adjustment, or the result will be too loud.

    Components: inlet_broadband, inlet_tones, inlet_combination_tones, discharge_broadband,
    discharge_tones.
    """

    reference = (
        "Heidmann, NASA TM X-71763 (1979); Kontos, Janardan and Gliebe, NASA CR-195480 (1996); "
        "Hough and Weir, NASA CR-198300 (1996); all through public implementations"
    )
    status = "provisional"
    depends_on_azimuth = False
    depends_on_distance = False

    variant: Variant = parameter("", "Which revision of the method.", "ge")
    tone_variant: Variant | None = parameter(
        "", "The revision for all tones, if other than variant.", None
    )
    part: Literal["both", "inlet", "discharge"] = parameter("", "Which end is heard.", "both")
    diameter: Value = parameter("m", "Rotor tip diameter.", ge=0.01, le=10)
    area: Value = parameter("m^2", "Flow area of the annulus at the rotor.", ge=1e-5, le=80)
    blades: int = parameter("", "Rotor blades.", ge=2, le=500)
    vanes: int = parameter("", "Stator vanes.", ge=1, le=1000)
    rotor_stator_spacing: Value = parameter(
        "%", "Gap between rotor and stator, in percent of rotor chord.", ge=0.1, le=5000
    )
    design_tip_mach: Value = parameter(
        "", "Relative tip Mach number at the design point.", ge=0.05, le=3
    )
    mass_flow: Value = parameter("kg/s", "Through the fan, core flow included.", ge=0, le=1e4)
    temperature_rise: Value = parameter(
        "delta_K", "Rise in total temperature across the fan.", ge=0, le=250
    )
    speed: Value = parameter("rev/s", "Rotational speed.", ge=0, le=1e5)
    guide_vanes: bool = parameter("", "Whether the fan has inlet guide vanes.", False)
    distortion: Switch = parameter(
        "", "Whether the inflow is distorted, as on a test stand or in the ground roll.", False
    )
    flight_cleanup: Cleanup = parameter(
        "", "Lowers the first two inlet tones of ge, except while distortion is on.", "none"
    )
    combination_tones: bool = parameter("", "Include buzz-saw noise at supersonic tip speed.", True)
    ambient_scaling: bool = parameter(
        "", "Scale levels from ISA sea level to the air at the fan, as ANOPP is recalled to.", False
    )

    @classmethod
    def samples(cls) -> list[Self]:
        fan: dict[str, Any] = {
            "diameter": 1.7,
            "area": 2.05,
            "blades": 24,
            "vanes": 56,
            "rotor_stator_spacing": 200,
            "design_tip_mach": 1.45,
        }
        fast: dict[str, Any] = {"mass_flow": 390, "temperature_rise": 45, "speed": 78, **fan}
        return [
            cls(flight_cleanup="takeoff", **fast),
            cls(variant="original", guide_vanes=True, distortion=True, **fast),
            cls(variant="small", mass_flow=250, temperature_rise=20, speed=50, **fan),
        ]

    def emit(self, at: Emission) -> dict[str, Array]:
        fan = self._state(at)
        pitches, tones = self._harmonics(at, fan)
        shape = broadband_shape(fan, at.frequency, self.variant)
        parts = {}
        for side in self._sides:
            parts[f"{side}_broadband"] = shape * broadband_peak(fan, at.angle, side, self.variant)
            parts[f"{side}_tones"] = at.band_sum(pitches, tones[side])
            if side == "inlet":
                # Silent when switched off, so that adjustments which name it still apply.
                parts["inlet_combination_tones"] = (
                    combination_noise(fan, at.frequency, at.angle, variant=self._tone_variant)
                    if self.combination_tones
                    else np.zeros(())
                )
        amplification = self._amplification(at)
        return {name: energy * amplification for name, energy in parts.items()}

    def emit_tones(self, at: Emission) -> Iterator[Tone]:
        """Name the blade-passing harmonics. Combination tones are known only as a spectrum."""
        fan, amplification = self._state(at), self._amplification(at)
        pitches, tones = self._harmonics(at, fan)
        for index, pitch in enumerate(pitches):
            for side, energies in tones.items():
                yield Tone(
                    name=f"{side} BPF {index + 1}",
                    component=f"{side}_tones",
                    frequency=pitch,
                    mean_square=energies[index] * amplification,
                )

    def _amplification(self, at: Emission) -> Array:
        amplification = at.convection**-4
        if self.ambient_scaling:
            amplification = amplification * _loudness(at.air) / _loudness(Air(temperature=288.15))
        return amplification

    @property
    def _sides(self) -> tuple[Side, ...]:
        return ("inlet", "discharge") if self.part == "both" else (self.part,)

    @property
    def _tone_variant(self) -> Variant:
        return self.tone_variant or self.variant

    def _axial_mach(self, at: Emission) -> Array:
        return self.mass_flow / (at.air.impedance * self.area)

    def _state(self, at: Emission) -> FanState:
        tip_mach = np.pi * self.diameter * self.speed / at.air.sound_speed
        require(
            tip_mach < 4,
            "speed",
            "{speed:.5g} rev/s drives the blade tips at Mach {mach:.3g}. Bare numbers are "
            'revolutions a second; did you mean "{speed:.5g} rpm"?',
            speed=self.speed,
            mach=tip_mach,
        )
        return FanState(
            temperature_rise=self.temperature_rise,
            mass_flow=self.mass_flow,
            blade_passing_frequency=self.blades * self.speed,
            tip_mach=tip_mach,
            relative_tip_mach=np.hypot(tip_mach, self._axial_mach(at)),
            design_tip_mach=self.design_tip_mach,
            vanes_per_blade=self.vanes / self.blades,
            rotor_stator_spacing=self.rotor_stator_spacing,
            guide_vanes=self.guide_vanes,
            distortion=self.distortion,
        )

    def _harmonics(self, at: Emission, fan: FanState) -> tuple[Array, dict[Side, Array]]:
        """Return the harmonics that can reach the bands, and their energy from each side."""
        # One band past the top centre clears the top band's edge, even when that is blurred.
        audible = int(fan.order(np.atleast_1d(at.frequency)[..., -1:] * 10**0.1).max())
        numbers = np.arange(1.0, min(audible, _MOST_HARMONICS) + 1)
        return np.multiply.outer(numbers, fan.blade_passing_frequency), {
            side: harmonics_of(
                fan, at.angle, numbers, side, self._tone_variant, self.flight_cleanup
            )
            for side in self._sides
        }

    def ranges(self, at: Emission) -> Iterator[Range]:
        yield Range(
            "relative tip Mach number",
            self._state(at).relative_tip_mach,
            high=1.8,
            beyond="That is faster than single-stage fans run; the curves are continued.",
        )
        yield Range(
            "temperature rise",
            self.temperature_rise,
            high=90,
            unit="K",
            beyond="That suggests more than one stage, which the method does not cover.",
        )
        yield Range(
            "axial Mach number at ambient density",
            self._axial_mach(at),
            high=_CHOKED_FLOW * (1 + 0.2 * at.mach**2) ** 3,
            beyond="The annulus would choke; check mass_flow and area.",
            suggests_mistake=True,
        )
        yield Range(
            "rotor-stator spacing",
            self.rotor_stator_spacing,
            low=10,
            unit="%",
            beyond="It is in percent: a gap of two chords is 200.",
            suggests_mistake=True,
        )

    def notes(self, at: Emission) -> Iterator[str]:
        if self.flight_cleanup != "none" and self._tone_variant != "ge":
            # Manual: A key belongs to another variant, or needs another key. Remove it, or set what
            # it needs.
            yield Caution(
                "flight_cleanup has no effect: it corrects the inlet tones of ge, "
                f"and these are of {self._tone_variant}.",
                code="unused-key",
                subject="flight_cleanup",
                importance="input",
                brief="flight_cleanup has no effect",
            )

    def conditions(self, at: Emission) -> dict[str, float]:
        fan = self._state(at)
        return {
            "blade-passing frequency [Hz]": float(np.mean(fan.blade_passing_frequency)),
            "tip Mach number": float(np.mean(fan.tip_mach)),
            "relative tip Mach number": float(np.mean(fan.relative_tip_mach)),
        }


def _loudness(air: Air) -> Array:
    """What is left of the air in p^2 ~ rho^2 c^4 (flow / rho c) (rise / T)^2."""
    return air.density * air.sound_speed**3 / air.temperature**2
