"""PNL normalised by thrust and density: section 4.3.1 of FAA-RD-76-79 III-I."""

import attrs
import numpy as np

from jnframework import Case, Chain, Result, decibels
from jnframework_suppressor_ms._round_jet import density_exponent
from jnframework_suppressor_ms._units import POUND

_POUND_FORCE = POUND * 9.80665  # N
_CONDITIONS = "jet velocity [m/s]", "jet mass flow [kg/s]", "jet density [kg/m^3]"


@attrs.frozen(kw_only=True)
class Normalisation:
    """What takes a nozzle's size and density out of its PNL."""

    thrust: float
    """Static, ideal and gross, of all the source's nozzles [N]."""
    velocity: float
    """Mass-averaged [m/s]; GE plot normalised PNL against it."""
    density_exponent: float
    offset: float
    """10 lg[F (T0/Tsm)^(ω - 1)] with F in lbf, to be taken from PNL [dB]."""


def normalisation_of(case: Case, conical: Result, label: str) -> Normalisation | None:
    """Return it from the conical nozzle's flow conditions; None in flight, or with no flow."""
    conditions = conical.observers[0].sources[label].conditions
    if case.arc is None or not all(conditions.get(name) for name in _CONDITIONS):
        return None
    velocity, mass_flow, density = (conditions[name] for name in _CONDITIONS)
    at = Chain(case).emission(0.0, 90.0, 0.0, 1.0)
    thrust = (case.sources_at(at.time)[label].count or 1) * mass_flow * velocity
    exponent = density_exponent(np.log10(velocity / at.air.sound_speed)).item()
    # At ambient pressure, T0/Tsm is the ratio of densities.
    offset = decibels(thrust / _POUND_FORCE * (density / at.air.density) ** (exponent - 1))
    return Normalisation(
        thrust=thrust, velocity=velocity, density_exponent=exponent, offset=offset.item()
    )
