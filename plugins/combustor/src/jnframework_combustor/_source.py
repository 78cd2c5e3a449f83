"""The ``arp876-combustor`` source."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Self

import attrs

from jnframework import (
    Accuracy,
    Air,
    Array,
    Emission,
    Range,
    Source,
    Value,
    decibels,
    parameter,
    require,
)
from jnframework_combustor._spectrum import (
    CORRELATION_CONSTANT,
    peak_band,
    sound_power,
    static_spectrum,
)

_PICOWATT = 1e-12


@attrs.frozen(kw_only=True)
class Arp876Combustor(Source):
    """Direct and indirect noise of a conventional combustor, heard through the exhaust.

    Its one component is ``combustor``. ESDU 05001 describes the same method.
    """

    reference = "SAE ARP876D (1994), section 8; ESDU 05001 (2005)"
    status = "verified"
    accuracy = Accuracy(
        above=5, below=3, statement="The standard claims +5 to -3 dB on overall sound power."
    )
    depends_on_azimuth = False
    depends_on_distance = False

    mass_flow: Value = parameter("kg/s", "Mass flow through the core.", ge=0, le=5000)
    inlet_pressure: Value = parameter("Pa", "Total pressure at the combustor inlet.", gt=0, le=3e7)
    inlet_temperature: Value = parameter(
        "K", "Total temperature at the combustor inlet.", ge=150, le=2000
    )
    exit_temperature: Value = parameter(
        "K", "Total temperature at the combustor exit.", ge=150, le=4000
    )
    design_turbine_temperature_drop: Value = parameter(
        "delta_K",
        "Drop in total temperature over all turbines at maximum take-off, not at this setting.",
        ge=10,
        le=3000,
    )
    peak_frequency: float = parameter(
        "Hz", "Peak of the spectrum, if known to lie at 315 or 500.", 400.0, ge=50, le=5000
    )

    @classmethod
    def samples(cls) -> Sequence[Self]:
        engine = cls(
            mass_flow=40,
            inlet_pressure=3.88e6,
            inlet_temperature=916,
            exit_temperature=1790,
            design_turbine_temperature_drop=1000,
        )
        return [engine, attrs.evolve(engine, peak_frequency=315)]

    def check(self) -> None:
        require(
            self.exit_temperature >= self.inlet_temperature,
            "exit_temperature",
            "{exit:.5g} K is below the inlet_temperature, {inlet:.5g} K, but a combustor heats "
            "the gas. Check that the two are not swapped.",
            exit=self.exit_temperature,
            inlet=self.inlet_temperature,
        )

    def emit(self, at: Emission) -> Mapping[str, Array]:
        # A stopped engine sits at about ambient pressure, so leave room below it.
        require(
            self.inlet_pressure > 0.5 * at.air.pressure,
            "inlet_pressure",
            "{inlet:g} Pa is far below the ambient {ambient:.0f} Pa. Give the pressure itself, "
            'not a ratio; a bare number is in Pa. Did you mean "{inlet:g} kPa"?',
            inlet=self.inlet_pressure,
            ambient=at.air.pressure,
        )
        amplified = self._power(at.air) * at.convection**-4
        return {
            "combustor": static_spectrum(
                at.frequency, at.angle, amplified, at.air, self.peak_frequency
            )
        }

    def ranges(self, at: Emission) -> Iterable[Range]:
        power = self._power(at.air)
        yield Range(
            "sound power level",
            decibels(power / _PICOWATT + (power == 0)),
            186 + CORRELATION_CONSTANT,
            222 + CORRELATION_CONSTANT,
            "dB",
            beyond="The correlation is continued, but its stated accuracy does not apply.",
            where=power > 0,
        )
        yield Range(
            "peak_frequency",
            self.peak_frequency,
            315,
            10**2.7,
            "Hz",
            beyond="The spectrum is moved with its shape unchanged.",
        )
        yield Range(
            "angle from the inlet",
            at.angle,
            10,
            160,
            "deg",
            beyond="The directivity is continued linearly.",
            geometric=True,
        )
        # Judged on the bands asked for: the Doppler shift of every flyover passes 10 kHz.
        shift = peak_band(self.peak_frequency) - peak_band(400)
        yield Range(
            "frequency",
            at.received_frequency,
            10 ** (1.5 + min(shift, 0) / 10),
            10 ** (4.0 + max(shift, 0) / 10),
            "Hz",
            beyond="The spectrum is continued at its end slope.",
        )

    def conditions(self, at: Emission) -> Mapping[str, float]:
        return {"sound power level [dB]": decibels(self._power(at.air) / _PICOWATT).item()}

    def _power(self, air: Air) -> Array:
        return sound_power(
            mass_flow=self.mass_flow,
            inlet_pressure=self.inlet_pressure,
            inlet_temperature=self.inlet_temperature,
            exit_temperature=self.exit_temperature,
            design_turbine_temperature_drop=self.design_turbine_temperature_drop,
            air=air,
        )
