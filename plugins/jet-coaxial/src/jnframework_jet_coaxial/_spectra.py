"""The three components' spectra, each a parabola in lg(Strouhal number) (Table 7.1).

Angles are in radians from the inlet axis, already held within `ANGLE_LIMITS`. The names ``z1`` to
``z6`` are the table's.
"""

import math
from collections.abc import Callable

import attrs
import numpy as np

from jnframework import Array, Jet
from jnframework_jet_coaxial._flow import Flow

ANGLE_LIMITS = (60.0, 160.0)


@attrs.frozen(eq=False)
class Parabola:
    """The range check needs only the curvature, so the peak is worked out when it is asked for."""

    curvature: Array
    peak: Callable[[], tuple[Array, Array]]
    """Returns its lg(Strouhal number) and its level."""

    def level(self, lg_strouhal: Array) -> Array:
        """Return the normalised level [dB]."""
        peak_lg_strouhal, peak_level = self.peak()
        # Far below the fitted velocities the curvature changes sign, and the fit would then
        # rise without bound on both sides of its peak.
        return np.minimum(self.curvature, 0) * (lg_strouhal - peak_lg_strouhal) ** 2 + peak_level


def aftness(angle: Array) -> Array:
    """Return the table's angle variable: 0 at 60 degrees and 1 at 160."""
    return 1.8 / math.pi * angle - 0.6


def primary_spectrum(flow: Flow, angle: Array) -> Parabola:
    core, fan, a0 = flow.primary.velocity, flow.secondary.velocity, flow.air.sound_speed
    u = aftness(angle)
    u2 = u * u
    exponent = 1.5 * _bell(np.maximum(angle, 2.2), 2.2, 10)
    # The standard leaves Mp undefined. It is read as the Mach number in the jet's own gas.
    lg_fv = (
        np.log10(flow.primary.mach)
        + 0.6 * np.log10(flow.primary_shear / a0)
        + 0.4 * np.log10((core + fan) / a0)
        + exponent * np.log10(1 - flow.airspeed / core)
    )
    z1, z2 = -18 * u2, -18 - 18 * u2

    def peak() -> tuple[Array, Array]:
        z4 = 0.8 * flow.area_term - 0.1 - 0.75 * (core - fan - flow.airspeed) / a0 * u2 * u
        z5 = 50 + 20 * _bell(angle, 2.6, 1)
        z6 = 94 + 46 * _bell(angle, 2.5, 1) - 26 * flow.area_term * _bell(angle, 2.3, 5)
        return z4, z5 * lg_fv + z6

    return Parabola(z1 * lg_fv + z2, peak)


def secondary_spectrum(flow: Flow, angle: Array) -> Parabola:
    u = aftness(angle)
    u2 = u * u
    u3 = u2 * u
    lg_fv = _lg_velocity_factor(flow, flow.secondary, 0.5 + 0.1 * angle)
    z1, z2 = -18 * u2, -14 - 8 * u3

    def peak() -> tuple[Array, Array]:
        core, fan = flow.acoustic_mach(flow.primary), flow.acoustic_mach(flow.secondary)
        z3, z4 = -0.7, 0.6 + 0.5 * flow.area_term - 0.5 * u2
        z5 = 51 + 54 / math.pi * angle - 9 * u3
        z6 = 99 + 5 * fan * (core - fan) + 36 / math.pi * angle - 15 * u2 * u2
        return z3 * lg_fv + z4, z5 * lg_fv + z6

    return Parabola(z1 * lg_fv + z2, peak)


def mixed_spectrum(flow: Flow, angle: Array, strouhal: Array) -> Parabola:
    core, fan, mixed = map(flow.acoustic_mach, (flow.primary, flow.secondary, flow.mixed))
    u = aftness(angle)
    u2 = u * u
    u3 = u2 * u
    low_frequency = 0.2 / (0.2 + strouhal) * _bell(angle + strouhal / (1 + strouhal), 2.7, 0.3)
    lg_fv = _lg_velocity_factor(flow, flow.mixed, np.sqrt(mixed) * (0.6 + low_frequency))
    z1 = -30 * u2
    z2 = -9 - 4 * (core - fan) - 38 * u3 + 30 * flow.area_term * u

    def peak() -> tuple[Array, Array]:
        high_bypass = (flow.bypass_ratio - 5.5).clip(0, 4)
        z3 = 1 - 0.4 * u2
        z4 = (
            (0.44 + 0.2 * core - 0.7 * mixed - 0.2 * np.log10(1 + flow.area_ratio))
            - 0.5 * _bell(4.5 / math.pi * angle, 4, 1)
            + 0.05 * high_bypass * _bell(angle, 2.4, 5)
        )
        z5 = 34 + 81 / math.pi * angle - 20 * u3
        tuned = np.exp(-0.7 * abs(strouhal - 0.8))
        z6 = (
            (108 + 5 * mixed * (core - fan))
            + 37.8 / math.pi * angle
            - _bell(angle, 1.8, 5)
            + 7 * mixed * (1 - 0.4 * core * tuned) * _bell(angle, 2.4, 8)
            + 0.8 * high_bypass * np.exp(-2.3 - mixed) * np.exp(angle)
        )
        return z3 * lg_fv + z4, z5 * lg_fv + z6

    return Parabola(z1 * lg_fv + z2, peak)


def _lg_velocity_factor(flow: Flow, jet: Jet, exponent: Array) -> Array:
    relative, summed = jet.velocity - flow.airspeed, jet.velocity + flow.airspeed
    return np.log10(summed / flow.air.sound_speed) + exponent * np.log10(relative / summed)


def _bell(x: Array, centre: float, sharpness: float) -> Array:
    return np.exp(-sharpness * (x - centre) ** 2)
