"""A nozzle at its operating point, and the flow conditions that GE's program prints."""

import attrs
import numpy as np

from jnframework import Array
from jnframework_suppressor_ms._ejector import Shroud, reference_reduction
from jnframework_suppressor_ms._elements import critical_angle, merging_distance
from jnframework_suppressor_ms._gas import Ambient, Exhaust, RoundJet
from jnframework_suppressor_ms._merged import merged_jet, with_inner_stream
from jnframework_suppressor_ms._nozzle import Layout
from jnframework_suppressor_ms._units import FOOT, POUND, POUND_PER_CUBIC_FOOT, RANKINE


@attrs.frozen(kw_only=True, eq=False)
class Suppressed:
    """The flow behind a suppressor."""

    layout: Layout
    shroud: Shroud | None
    inner: Exhaust | None
    merged: RoundJet
    mixed: RoundJet
    """The merged jet together with any inner stream."""
    reduction: Array
    """Decibels to take off the noise of ``mixed``."""


@attrs.frozen(eq=False)
class Flow:
    ambient: Ambient
    jet: Exhaust
    """The only stream, or the outer one."""
    suppressed: Suppressed | None = None
    """None for a conical nozzle."""


def suppressed_flow(
    ambient: Ambient, jet: Exhaust, inner: Exhaust | None, layout: Layout, shroud: Shroud | None
) -> Flow:
    merged = merged_jet(jet, layout, ambient)
    mixed, reduction = (merged, np.zeros(())) if inner is None else with_inner_stream(merged, inner)
    behind = Suppressed(
        layout=layout, shroud=shroud, inner=inner, merged=merged, mixed=mixed, reduction=reduction
    )
    return Flow(ambient, jet, behind)


def flow_conditions(flow: Flow) -> dict[str, Array]:
    """Return the state of each jet and the nozzle's derived dimensions, in SI units."""
    jet, behind = flow.jet, flow.suppressed
    if behind is None:
        return _state("jet", jet)
    layout = behind.layout
    if behind.inner is None:
        found = _state("jet", jet) | _state("merged", behind.merged)
    else:
        found = _state("secondary", jet) | _state("primary", behind.inner)
        found |= _state("merged", behind.merged) | _state("mixed", behind.mixed)
        found["coannular reduction [dB]"] = behind.reduction
    found |= {
        "outer diameter [m]": 2 * layout.radius * FOOT,
        "duct height [m]": layout.duct_height * FOOT,
        "radius ratio": layout.radius_ratio,
        "element diameter [m]": 2 * layout.element_radius * FOOT,
        "element area [m^2]": jet.area / layout.number * FOOT**2,
        "elements heard at high frequency": layout.heard,
        "critical angle [deg]": critical_angle(jet, flow.ambient),
    }
    if np.isfinite(distance := merging_distance(jet, layout)).all():
        found["merging distance [m]"] = distance * FOOT
    if behind.shroud:
        reduction = reference_reduction(behind.shroud, jet, layout, flow.ambient)
        found["ejector diameter [m]"] = 2 * behind.shroud.radius * FOOT
        found["ejector length [m]"] = behind.shroud.length * FOOT
        found["hard-wall reduction [dB]"] = np.maximum(reduction, 0)
    return found


def _state(name: str, jet: RoundJet) -> dict[str, Array]:
    state = {
        f"{name} velocity [m/s]": jet.velocity * jet.running * FOOT,
        f"{name} density [kg/m^3]": jet.density * POUND_PER_CUBIC_FOOT,
        f"{name} total temperature [K]": jet.total_temperature * RANKINE,
        f"{name} area [m^2]": jet.area * FOOT**2,
        f"{name} diameter [m]": jet.diameter * FOOT,
        f"{name} mass flow [kg/s]": jet.mass_flow * jet.running * POUND,
    }
    if isinstance(jet, Exhaust):
        state[f"{name} pressure ratio"] = jet.pressure_ratio
    return state
