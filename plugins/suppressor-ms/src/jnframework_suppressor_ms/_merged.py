"""The slow, wide jet into which the elements coalesce: equations 3-9 to 3-12, 3-18 and 3-19."""

import attrs
import numpy as np

from jnframework import Array, decibels, require
from jnframework_suppressor_ms._gas import (
    Ambient,
    Exhaust,
    RoundJet,
    gamma_at,
    mixed,
    specific_heat,
)
from jnframework_suppressor_ms._nozzle import Layout

_AIR_SPECIFIC_HEAT = 0.24
_GAS_CONSTANT = 10.73 / 28.966  # psi ft³/(lb °R)
_NEWTON_STEPS = 6


def merged_area(layout: Layout, total_temperature: Array) -> Array:
    """Return the area [ft²] of the jet where the elements have just met."""
    envelope, ratio = layout.envelope, layout.radius_ratio
    if envelope.inner_area is None:
        large = np.maximum(ratio, 0.6)
        plug_factor = -1.947 * np.log10(large / 1.954) * np.sqrt(large / 0.716)
        plug_factor = plug_factor * (1 - 0.2525 * np.log10(total_temperature / 1750))
        radius = layout.radius * np.where(ratio >= 0.6, plug_factor, 1)
    else:
        # The quarter looks like a slip of GE's, but both printed merged areas need it.
        radius = np.sqrt(
            layout.radius**2 - envelope.inner_area / np.pi - envelope.plug_radius**2 / 4
        )
    spread = radius * (1 - np.tan(layout.exit_cant)) - layout.element_radius
    require(
        spread > 0,
        "",
        "the merged jet would be narrower than one element. Use more elements, a larger "
        "area_ratio or less cant.",
    )
    return np.pi * layout.number * (spread / (np.sqrt(layout.number) - 1)) ** 2


def merged_jet(jet: Exhaust, layout: Layout, ambient: Ambient) -> RoundJet:
    """Conserve mass, momentum and energy with the air drawn in, after Potter and Crocker."""
    area = merged_area(layout, jet.total_temperature)
    growth, heat = area / jet.area, specific_heat(jet.gamma)
    pressure_force = 4633.06 * (jet.pressure_ratio - 1) * ambient.pressure
    momentum = 1 + pressure_force / (jet.density * jet.velocity**2)
    kinetic, air_enthalpy = jet.velocity**2 / 50082, _AIR_SPECIFIC_HEAT * ambient.temperature
    scale = growth * ambient.pressure / (_GAS_CONSTANT * jet.density * momentum**2)

    cubic = scale * (heat - _AIR_SPECIFIC_HEAT)
    square = scale * _AIR_SPECIFIC_HEAT * momentum + kinetic
    linear = (heat * jet.temperature + kinetic - air_enthalpy) / momentum
    # The cubic term is small, and nil in a cold jet, so the quadratic's root is a safe start.
    t = (linear + np.sqrt(linear**2 + 4 * square * air_enthalpy)) / (2 * square)
    for _ in range(_NEWTON_STEPS):
        residual = ((cubic * t + square) * t - linear) * t - air_enthalpy
        t = t - residual / ((3 * cubic * t + 2 * square) * t - linear)

    velocity, density = t * jet.velocity, jet.density * momentum / (growth * t**2)
    static = ambient.pressure / (_GAS_CONSTANT * density)
    gamma = gamma_at(static)
    return RoundJet(
        velocity=velocity,
        density=density,
        area=area,
        total_temperature=static + (gamma - 1) * velocity**2 / (2 * gamma * 1716.49),
        running=jet.running,
    )


def with_inner_stream(merged: RoundJet, inner: RoundJet) -> tuple[RoundJet, Array]:
    """Return the one jet that stands for both, and the decibels to take off its noise."""
    both, faster = mixed(inner, merged), inner.velocity >= merged.velocity
    reduction = decibels(merged.area / inner.area) + 5.8
    reduction = reduction * (1 - 4 * (merged.velocity / inner.velocity - 0.5) ** 2)
    return attrs.evolve(
        both,
        velocity=np.where(faster, inner.velocity, both.velocity),
        density=np.where(faster, inner.density, both.density),
        total_temperature=np.where(faster, inner.total_temperature, both.total_temperature),
    ), np.where(faster, reduction, 0.0)
