"""A fan's operating point, in the terms that Heidmann's correlations use."""

from functools import cached_property
from typing import Literal, TypeAlias

import attrs
import numpy as np

from jnframework import REFERENCE_PRESSURE, Array, Switch, Value

Variant: TypeAlias = Literal["ge", "original", "small"]
Side: TypeAlias = Literal["inlet", "discharge"]

_RANKINE = 0.5556  # K
_POUND = 0.4536  # kg


@attrs.frozen(kw_only=True, eq=False)
class FanState:
    """Numbers or arrays that broadcast together, in SI units."""

    temperature_rise: Value
    mass_flow: Value
    blade_passing_frequency: Value
    tip_mach: Value
    """Of the blade's rotation alone."""
    relative_tip_mach: Value
    design_tip_mach: Value
    """The relative tip Mach number at the design point."""
    vanes_per_blade: Value
    rotor_stator_spacing: Value
    """In percent of the rotor's chord."""
    guide_vanes: bool = False
    distortion: Switch = False

    @cached_property
    def datum(self) -> Array:
        """The mean-square pressure [Pa²] at 1 m to which levels refer; zero if the fan stands."""
        work = (self.temperature_rise / _RANKINE) ** 2 * self.mass_flow / _POUND
        return REFERENCE_PRESSURE**2 * work * (self.blade_passing_frequency > 0)

    @cached_property
    def log_mach(self) -> Array:
        return np.log10(np.maximum(self.relative_tip_mach, 1e-6))

    @cached_property
    def log_design_mach(self) -> Array:
        """Zero for a subsonic design."""
        return np.log10(np.maximum(self.design_tip_mach, 1))

    @property
    def cut_off(self) -> Switch:
        """True where the fundamental of the rotor-stator tone decays in the duct."""
        return self.tip_mach < np.minimum(1.05 * np.abs(1 - self.vanes_per_blade), 1)

    def closeness(self, variant: Variant) -> Array:
        """Return the logarithm of how much closer the stator is than three chords."""
        spacing = self.rotor_stator_spacing
        if variant != "ge":  # distortion masks whatever more than one chord would gain
            spacing = np.where(self.distortion, np.minimum(spacing, 100), spacing)
        return np.log10(300 / spacing)

    def order(self, frequency: Value) -> Array:
        """Return ``frequency`` [Hz] over the blade-passing frequency."""
        return frequency / np.maximum(self.blade_passing_frequency, 1e-6)
