"""The three mixing regions, each reduced to one jet and the constants of its correlation."""

import attrs
import numpy as np

from jnframework import GAS_CONSTANT, Air, Array, Jet


@attrs.frozen(eq=False)
class Nozzle:
    """The streams and their throats. A single jet is its own ``outer`` stream. Lengths in m."""

    inner: Jet
    outer: Jet
    inner_diameter: Array
    outer_diameter: Array
    plug_diameter: Array
    extension: Array

    @property
    def single(self) -> bool:
        return self.inner is self.outer

    @property
    def velocity_ratio(self) -> Array:
        return np.zeros(()) if self.single else self.outer.velocity / self.inner.velocity


@attrs.frozen(kw_only=True, eq=False)
class Region:
    """One mixing region. Its source lies ``start + drift * angle`` [m, deg] downstream."""

    velocity: Array
    density: Array
    area: Array
    diameter: Array
    temperature_ratio: Array
    constant: Array | float
    convection: Array | float
    velocity_exponent: float = 7.5
    saturation: float = 0.0
    start: Array | float = 0.0
    drift: Array


def large_scale(nozzle: Nozzle, air: Air) -> Region:
    """Return the merged jet, far downstream, which gives the low frequencies."""
    inner, outer = nozzle.inner, nozzle.outer
    share = outer.mass_flow / (inner.mass_flow + outer.mass_flow)

    def mean(of_inner: Array, of_outer: Array) -> Array:
        return of_inner + share * (of_outer - of_inner)

    velocity = mean(inner.velocity, outer.velocity)
    total = mean(inner.total_temperature, outer.total_temperature)
    static = total - velocity**2 / 2 / mean(_specific_heat(inner), _specific_heat(outer))
    # Density times temperature is p/R. Taking it from the streams honours a stated density.
    gas = mean(inner.density * inner.static_temperature, outer.density * outer.static_temperature)
    area = inner.area if nozzle.single else inner.area + outer.area
    diameter = np.sqrt(4 / np.pi * area)
    length = diameter * (inner.pressure_ratio * outer.pressure_ratio) ** -0.25
    return Region(
        velocity=velocity,
        density=gas / static,
        area=area,
        diameter=diameter,
        temperature_ratio=total / air.temperature,
        constant=140.0,
        convection=0.46 if nozzle.single else 0.3 + 0.4 / (1 + 1.5 * nozzle.velocity_ratio**4),
        velocity_exponent=8.0,
        saturation=0.02,
        start=nozzle.extension + 4 * length,
        drift=length / 30,
    )


def small_scale(nozzle: Nozzle, air: Air) -> Region:
    """Return the outer shear layer, near the nozzle, which gives the high frequencies."""
    outer, ratio = nozzle.outer, nozzle.velocity_ratio
    return Region(
        velocity=outer.velocity,
        density=outer.density,
        area=outer.area,
        diameter=nozzle.outer_diameter,
        temperature_ratio=outer.total_temperature / air.temperature,
        constant=130 + 6 / (1 + 1.5 * ratio**3.5),
        convection=0.5 if nozzle.single else 0.35 + 0.3 / (1 + ratio**2),
        drift=nozzle.outer_diameter / 45,
    )


def transitional(nozzle: Nozzle, air: Air) -> Region:
    """Return the region between the two, which the inner stream governs."""
    inner, outer, ratio = nozzle.inner, nozzle.outer, nozzle.velocity_ratio
    velocity = np.maximum(inner.velocity, outer.velocity)
    # A cold inner stream may lack the enthalpy to reach the velocity of a fast outer one.
    static = np.maximum(
        inner.total_temperature - velocity**2 / 2 / _specific_heat(inner),
        np.minimum(inner.static_temperature, 0.1 * inner.total_temperature),
    )
    surrounding = air.temperature if nozzle.single else outer.total_temperature
    return Region(
        velocity=velocity,
        density=inner.density * inner.static_temperature / static,
        area=inner.area,
        diameter=nozzle.inner_diameter,
        temperature_ratio=inner.total_temperature / surrounding,
        constant=127 + 8 / (1 + 0.25 * (ratio * outer.area / inner.area) ** 5),
        convection=0.5 if nozzle.single else 0.3 + 0.3 / (1 + 0.5 * ratio**2),
        start=nozzle.extension,
        drift=(nozzle.inner_diameter - nozzle.plug_diameter) / 45,
    )


def _specific_heat(jet: Jet) -> Array:
    return jet.gamma / (jet.gamma - 1) * GAS_CONSTANT
