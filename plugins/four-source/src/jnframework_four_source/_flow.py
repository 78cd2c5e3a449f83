"""The single jets that stand for a coaxial one (ISVR Technical Report 326, section 4.1)."""

import attrs
import numpy as np

from jnframework import GAS_CONSTANT, Array, Jet


def mixed_jet(primary: Jet, secondary: Jet) -> Jet:
    """Return the jet with the mass flow, momentum and enthalpy of both streams (Eq. 4-2 to 4-6)."""
    mass_flow = primary.mass_flow + secondary.mass_flow
    share = secondary.mass_flow / mass_flow

    def mean(of_primary: Array, of_secondary: Array) -> Array:
        return of_primary + share * (of_secondary - of_primary)

    velocity = mean(primary.velocity, secondary.velocity)
    static = mean(primary.static_temperature, secondary.static_temperature)
    density = 1 / mean(1 / primary.density, 1 / secondary.density)
    heat = mean(*(jet.gamma / (jet.gamma - 1) for jet in (primary, secondary)))
    return Jet(
        velocity=velocity,
        total_temperature=static + velocity**2 / (2 * heat * GAS_CONSTANT),
        static_temperature=static,
        density=density,
        area=mass_flow / (density * velocity),
        gamma=heat / (heat - 1),
    )


def secondary_jet(primary: Jet, secondary: Jet, outer_diameter: Array | None = None) -> Jet:
    """Return the secondary stream as if it filled the whole nozzle, thin-lipped by default."""
    if outer_diameter is None:
        return attrs.evolve(secondary, area=primary.area + secondary.area)
    return attrs.evolve(secondary, area=np.pi / 4 * np.square(outer_diameter))


def effective_jet(primary: Jet, secondary: Jet) -> Jet:
    """Return the primary stream, widened to the size of the interaction zone (Eq. 4-1)."""
    widening = (secondary.velocity / primary.velocity) ** 2 * secondary.area
    return attrs.evolve(primary, area=primary.area + widening)
