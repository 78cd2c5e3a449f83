"""From the streams at the exit, the outer first, to the plume's terms and back to SI units."""

import attrs
import numpy as np

from jnframework import Air, Array, Emission, Jet, Stream
from jnframework_suppressor_mgb import _reuse
from jnframework_suppressor_mgb._mixing import Model
from jnframework_suppressor_mgb._nozzle import Nozzle

SLOWEST = 0.01  # of the sound speed; a stream at rest would have no density in the plume


def fully_mixed(jets: list[Jet], air: Air) -> Jet:
    """Return the one stream that has the mass flow, ideal thrust and heat of several."""
    flows = [jet.density * jet.area * np.maximum(jet.velocity, 1e-6) for jet in jets]
    mean = {
        key: sum(flow * getattr(jet, key) for flow, jet in zip(flows, jets, strict=True))
        / sum(flows)
        for key in ("velocity", "total_temperature", "gamma")
    }
    # Rounded, so that a mean of values at a parameter's bound does not pass it.
    mixed = Stream(area=1.0, **{key: np.round(value, 9) for key, value in mean.items()}).expand(air)
    return attrs.evolve(mixed, area=sum(flows) / (mixed.density * np.maximum(mixed.velocity, 1e-6)))


def diameter_of(jets: list[Jet]) -> Array:
    return np.sqrt(4 / np.pi * sum(jet.area for jet in jets))


def fastest_of(jets: list[Jet]) -> Array:
    return np.maximum(jets[0].velocity, jets[-1].velocity)


def area_ratio_of(nozzle: Nozzle, jets: list[Jet]) -> Array:
    # An outline fixes the ratio itself.
    fixed = len(jets) == 1 or nozzle.shape == "outline"
    return np.ones(()) if fixed else jets[1].area / jets[0].area


def points_of(nozzle: Nozzle, jets: list[Jet], at: Emission) -> Array:
    return _reuse.coordinates(
        at.mach,
        [np.maximum(jet.velocity / at.air.sound_speed, SLOWEST) for jet in jets],
        [jet.density / at.air.density for jet in jets],
        area_ratio_of(nozzle, jets),
    )


def mixing_scale(air: Air, diameter: Array | float, convection: Array) -> Array:
    """Return the mean-square pressure [Pa²] at 1 m that a spectrum of 1 stands for."""
    return (air.density * air.sound_speed**2 * diameter) ** 2 / convection


def plume_noise(model: Model, jets: list[Jet], at: Emission, frequency: Array) -> Array:
    """Return the plume's mixing noise [Pa²] at 1 m, in bands at ``frequency`` [Hz]."""
    diameter = diameter_of(jets)
    helmholtz = np.atleast_1d(frequency) * (diameter / at.air.sound_speed)
    spectra = _reuse.mixing_noise(model, points_of(model.nozzle, jets, at), at.angle, helmholtz)
    return spectra * mixing_scale(at.air, diameter, at.convection)
