"""A nozzle's gas stream, stated the same way for every jet method."""

from functools import cached_property

import attrs
import numpy as np

from jnframework._errors import InputError, require
from jnframework._parameters.fields import Parameters, parameter
from jnframework._parameters.varying import Value
from jnframework._physics.air import GAS_CONSTANT, Air
from jnframework._physics.arrays import Array, as_array


@attrs.frozen(kw_only=True, eq=False)
class Jet:
    """A stream fully expanded to ambient pressure, in SI units."""

    velocity: Array
    total_temperature: Array
    static_temperature: Array
    density: Array
    area: Array
    gamma: Array

    @cached_property
    def diameter(self) -> Array:
        return np.sqrt(4 / np.pi * self.area)

    @property
    def mass_flow(self) -> Array:
        return self.density * self.area * self.velocity

    @property
    def mach(self) -> Array:
        """Velocity over the jet's own speed of sound."""
        return self.velocity / np.sqrt(self.gamma * GAS_CONSTANT * self.static_temperature)

    @property
    def pressure_ratio(self) -> Array:
        heating = self.total_temperature / self.static_temperature
        return heating ** (self.gamma / (self.gamma - 1))


@attrs.frozen(kw_only=True)
class Stream(Parameters):
    """A jet: velocity or pressure ratio, total temperature, and area or diameter."""

    velocity: Value | None = parameter("m/s", "Fully expanded velocity.", None, ge=0, le=3000)
    pressure_ratio: Value | None = parameter(
        "", "Nozzle total pressure over ambient, in place of velocity.", None, ge=1, le=100
    )
    total_temperature: Value = parameter("K", "Total temperature.", ge=150, le=4000)
    area: Value | None = parameter("m^2", "Flow area.", None, ge=1e-8, le=100)
    diameter: Value | None = parameter(
        "m", "Diameter of a circle of the flow area, in place of area.", None, ge=1e-4, le=12
    )
    density: Value | None = parameter(
        "kg/m^3", "Fully expanded density; from the gas law if left out.", None, ge=1e-3, le=100
    )
    gamma: Value = parameter("", "Ratio of specific heats.", 1.4, ge=1.05, le=1.67)

    def __attrs_post_init__(self) -> None:
        for one, other in (("velocity", "pressure_ratio"), ("area", "diameter")):
            given = [getattr(self, name) is not None for name in (one, other)]
            if sum(given) != 1:
                state = "both are given" if all(given) else "neither is given"
                raise InputError(f"give one of {one} and {other}; {state}.")
        super().__attrs_post_init__()

    def check(self) -> None:
        if self.velocity is not None:
            require(
                self._static_temperature() > 0.1 * self.total_temperature,
                "velocity",
                "gas at a total temperature of {t:.0f} K cannot expand to {v:.0f} m/s. "
                "Check both values and their units.",
                t=self.total_temperature,
                v=self.velocity,
            )

    def expand(self, air: Air) -> Jet:
        """Return the stream expanded isentropically to the pressure of ``air``."""
        static = self._static_temperature()
        velocity = self.velocity
        if velocity is None:
            velocity = np.sqrt(2 * self._specific_heat * (self.total_temperature - static))
        density = air.pressure / (GAS_CONSTANT * static) if self.density is None else self.density
        area = self.area if self.diameter is None else np.pi / 4 * self.diameter**2
        return Jet(
            velocity=as_array(velocity),
            total_temperature=as_array(self.total_temperature),
            static_temperature=static,
            density=as_array(density),
            area=np.asarray(area, dtype=float),
            gamma=as_array(self.gamma),
        )

    @property
    def _specific_heat(self) -> Array:
        return self.gamma / (self.gamma - 1) * GAS_CONSTANT

    def _static_temperature(self) -> Array:
        if self.velocity is None:
            cooling = self.pressure_ratio ** ((1 - self.gamma) / self.gamma)
            return as_array(self.total_temperature * cooling)
        return as_array(self.total_temperature - self.velocity**2 / (2 * self._specific_heat))
