"""The ambient air and the state of a jet, in ft, s, lb, °R and psi."""

from typing import Any, Self

import attrs
import numpy as np

from jnframework import Air, Array, Jet, Stream, require
from jnframework_suppressor_ms._units import (
    FOOT,
    POUND_PER_CUBIC_FOOT,
    PSI,
    RANKINE,
    STANDARD_PRESSURE,
    STANDARD_TEMPERATURE,
)

_TWO_G_J = 223.79**2  # ft²/s² in twice a Btu/lb
_ITERATIONS = 8  # each gains a digit
# A jet that is shut off keeps a trace of flow, so that no ratio is 0/0.
_LEAST_VELOCITY, _LEAST_PRESSURE_RATIO = 1.0, 1 + 1e-6


@attrs.frozen(eq=False)
class Ambient:
    temperature: Array
    pressure: Array

    @classmethod
    def of(cls, air: Air) -> Self:
        return cls(np.asarray(air.temperature / RANKINE), np.asarray(air.pressure / PSI))

    @property
    def sound_speed(self) -> Array:
        return 49.01 * np.sqrt(self.temperature)

    @property
    def relative_pressure(self) -> Array:
        return self.pressure / STANDARD_PRESSURE

    @property
    def relative_temperature(self) -> Array:
        return self.temperature / STANDARD_TEMPERATURE

    @property
    def density(self) -> Array:
        return 0.076475 * self.relative_pressure / self.relative_temperature


@attrs.frozen(kw_only=True, eq=False)
class RoundJet:
    """All that mixing noise depends on."""

    velocity: Array
    density: Array
    area: Array
    total_temperature: Array
    running: Any
    """False where the jet is shut off."""

    @property
    def diameter(self) -> Array:
        return np.sqrt(4 / np.pi * self.area)

    @property
    def mass_flow(self) -> Array:
        return self.density * self.velocity * self.area

    def in_si(self, ambient: Ambient) -> Jet:
        static = 2.7 * ambient.pressure / self.density
        return Jet(
            velocity=self.velocity * FOOT,
            total_temperature=self.total_temperature * RANKINE,
            static_temperature=static * RANKINE,
            density=self.density * POUND_PER_CUBIC_FOOT,
            area=self.area * FOOT**2,
            gamma=gamma_at(static),
        )


@attrs.frozen(kw_only=True, eq=False)
class Exhaust(RoundJet):
    """A stream that has left its nozzle and expanded to ambient pressure."""

    pressure_ratio: Array
    temperature: Array
    gamma: Array

    @classmethod
    def of(cls, jet: Jet) -> Self:
        return cls(
            velocity=np.maximum(jet.velocity / FOOT, _LEAST_VELOCITY),
            density=jet.density / POUND_PER_CUBIC_FOOT,
            area=jet.area / FOOT**2,
            total_temperature=jet.total_temperature / RANKINE,
            running=jet.velocity > 0,
            pressure_ratio=jet.pressure_ratio,
            temperature=jet.static_temperature / RANKINE,
            gamma=jet.gamma,
        )

    @property
    def mach(self) -> Array:
        return self.velocity / (41.43 * np.sqrt(self.gamma * self.temperature))


def gamma_at(temperature: Array) -> Array:
    """Return GE's ratio of specific heats at a static temperature."""
    return np.where(temperature < 788.302, 1.4, 2.23708 * temperature**-0.070271)


def specific_heat(gamma: Array) -> Array:
    """Return the specific heat at constant pressure [Btu/(lb °R)]."""
    return 0.06855 * gamma / (gamma - 1)


def flow_area(stream: Stream) -> Array:
    area = stream.area if stream.diameter is None else np.pi / 4 * stream.diameter**2
    return np.asarray(area) / FOOT**2


def expand(stream: Stream, ambient: Ambient, *, own_gamma: bool = False) -> Exhaust:
    """Expand a stream with GE's gamma, which follows static temperature, or with its own."""
    total = np.asarray(stream.total_temperature / RANKINE)
    by_velocity = stream.velocity is not None
    if stream.velocity is None:
        running = np.asarray(stream.pressure_ratio) > 1
        given = np.maximum(np.asarray(stream.pressure_ratio), _LEAST_PRESSURE_RATIO)
    else:
        running = np.asarray(stream.velocity) > 0
        given = np.maximum(stream.velocity / FOOT, _LEAST_VELOCITY)

    def static_at(gamma: Array) -> Array:
        if by_velocity:
            return total - given**2 / (_TWO_G_J * specific_heat(gamma))
        return total * given ** (1 / gamma - 1)

    gamma = np.asarray(stream.gamma if own_gamma else 1.35)
    for _ in range(0 if own_gamma else _ITERATIONS):
        gamma = gamma_at(np.maximum(static_at(gamma), 1))
    static = static_at(gamma)
    require(
        static > 0.05 * total,
        "velocity",
        "gas at a total temperature of {total:.0f} K cannot expand so far with GE's gamma. Check "
        'both values, or set gas = "stream".',
        total=stream.total_temperature,
    )
    density = 2.7 * ambient.pressure / static
    return Exhaust(
        velocity=np.sqrt(_TWO_G_J * specific_heat(gamma) * (total - static)),
        density=density if stream.density is None else stream.density / POUND_PER_CUBIC_FOOT,
        area=flow_area(stream),
        total_temperature=total,
        running=running,
        pressure_ratio=(total / static) ** (gamma / (gamma - 1)) if by_velocity else given,
        temperature=static,
        gamma=gamma,
    )


def mixed(one: RoundJet, other: RoundJet) -> RoundJet:
    """Return the jet with the area, mass flow, momentum and total temperature of two."""
    mass_flow, area = one.mass_flow + other.mass_flow, one.area + other.area
    share = one.mass_flow / mass_flow
    velocity = share * one.velocity + (1 - share) * other.velocity
    return RoundJet(
        velocity=velocity,
        density=mass_flow / (velocity * area),
        area=area,
        total_temperature=share * one.total_temperature + (1 - share) * other.total_temperature,
        running=np.logical_or(one.running, other.running),
    )


def fully_mixed(inner: Exhaust, outer: Exhaust, ambient: Ambient, *, own_gamma: bool) -> Exhaust:
    """Return the single stream that has the mass flow, ideal thrust and heat of two."""
    mean = mixed(inner, outer)
    stream = Stream(
        velocity=mean.velocity * FOOT,
        total_temperature=np.clip(mean.total_temperature * RANKINE, 150, 4000),  # for rounding
        area=1.0,
        gamma=outer.gamma + (inner.gamma - outer.gamma) * inner.mass_flow / mean.mass_flow,
    )
    exhaust = expand(stream, ambient, own_gamma=own_gamma)
    area = mean.mass_flow / (exhaust.density * exhaust.velocity)
    return attrs.evolve(exhaust, area=area, running=mean.running)
