"""What is added to the spectra: Tables 7.2 and 7.3, and Eq. 31 to 36. Angles are in radians."""

import math

import attrs
import numpy as np

from jnframework import Array, Parameters, Value, parameter, require
from jnframework_jet_coaxial._flow import Flow
from jnframework_jet_coaxial._spectra import aftness


@attrs.frozen(kw_only=True)
class Wing(Parameters):
    """The wing above the engine."""

    chord: Value = parameter("m", "Wing chord at the engine.", ge=1e-3, le=100)
    fan_exit: Value = parameter(
        "m", "Distance of the fan nozzle's exit behind the leading edge.", ge=-100, le=100
    )
    gap: Value = parameter("m", "From the chord line to the nozzle's lip.", ge=0, le=100)

    def check(self) -> None:
        require(
            self.fan_exit < self.chord,
            "fan_exit",
            "{x:g} m is not ahead of the trailing edge of a {c:g} m chord. "
            "Check both, or leave the wing out.",
            x=self.fan_exit,
            c=self.chord,
        )


@attrs.frozen(eq=False)
class Excitation:
    """How the fan's sound excites the jet (Table 7.3). The gains are in decibels."""

    flow: Flow
    shaft_strouhal: Array
    strength: Array

    @classmethod
    def by_fan(cls, flow: Flow, speed: Array, duct_length_ratio: Array) -> "Excitation":
        """``speed`` is in revolutions per second."""
        strouhal = speed * flow.mixed.diameter / flow.mixed.velocity
        detuning = np.maximum((strouhal - 0.25) * (strouhal - 0.5), 0)
        return cls(flow, strouhal, np.exp(0.6 - np.sqrt(duct_length_ratio) - 50 * detuning))

    @property
    def shortening(self) -> Array:
        """ZK, the factor on the sources' distances from the nozzle."""
        return 1 - 0.4 * self.strength

    @property
    def primary_gain(self) -> Array:
        return 5 * self.strength

    @property
    def secondary_gain(self) -> Array:
        return 2 / (self.flow.acoustic_mach(self.flow.secondary) * self.shortening)

    def mixed_gain(self, angle: Array, lg_strouhal: Array) -> Array:
        peak = 5 * self.strength / self.flow.acoustic_mach(self.flow.mixed)
        spectrum = np.exp(-((lg_strouhal - np.log10(2 * self.shaft_strouhal + 1e-5)) ** 2))
        return peak * spectrum * (1 - 1.8 / math.pi * np.maximum(angle - 1.4, 0))


def near_field_factor(diameter: Array, path: Array, wavelength: Array) -> Array:
    """Return the acoustic and geometric near-field terms as a factor on mean-square pressure."""
    extent = 2 * diameter + np.sqrt(diameter * wavelength)
    return (path + 0.13 * wavelength**2 / path) / (path + extent)


def plug_gain(mach: Array, diameter_ratio: Array, neutral_angle: float, angle: Array) -> Array:
    """Return a plug's effect [dB]: louder ahead of ``neutral_angle`` [deg], quieter behind it."""
    return 0.01 * mach * diameter_ratio * (neutral_angle - np.degrees(angle))


def ground_proximity_loss(flow: Flow, angle: Array, height: Array, wavelength: Array) -> Array:
    """Return what a test stand's floor takes from the mixed component [dB]."""
    waves = height / wavelength
    reach = np.exp(-((9 / math.pi * angle - 6.75) ** 2) - (height / flow.mixed.diameter - 2.5) ** 2)
    ripple = (1 + np.cos(math.pi * waves) ** 2) / (2 + np.abs(waves - 1))
    return 5 * flow.acoustic_mach(flow.mixed) * reach * ripple


def installation_gain(flow: Flow, angle: Array, wing: Wing) -> Array:
    """Return what a wing adds to the secondary component [dB]."""
    diameter = flow.mixed.diameter
    overlap = (wing.chord - wing.fan_exit) ** 2 / (wing.chord * diameter)
    return np.minimum(0.5 * overlap * np.exp(-wing.gap / diameter) * aftness(angle) ** 2, 2.5)


def incidence_gain(flow: Flow, angle: Array, angle_of_attack: Array) -> Array:
    """Return what an angle of attack, in degrees, adds to the mixed component [dB]."""
    return 0.5 * angle_of_attack * flow.airspeed / flow.air.sound_speed * aftness(angle) ** 2
