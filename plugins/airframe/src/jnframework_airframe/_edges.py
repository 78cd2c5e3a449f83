"""Trailing-edge noise of the wing, the tails and the slats: FAA-RD-77-29, equations 5 to 10."""

import numpy as np

from jnframework import Array, Emission, Switch, Value, power_ratio
from jnframework_airframe._scaling import Variant, airflow, anopp_scale, fink_scale
from jnframework_airframe._treatments import edge_shape_factor

_FINK_LEVEL = 99.5  # dB; equation 10 brought to free field
_SLAT_CHORD_SCALE = 0.219  # of the boundary layer, on a slat of 15 % chord: 0.15 ** 0.8


def edge_noise(
    at: Emission,
    *,
    area: Value,
    span: Value,
    clean: Switch = True,
    delta: bool = False,
    vertical: bool = False,
    trailing_edge_sweep: Value = 0.0,
    sawtooth_angle: Value = 0.0,
    variant: Variant = "anopp",
) -> Array:
    """Return a wing's or tail's mean-square pressure [Pa²] at 1 m, without amplification.

    ``area`` [m²] is the gross area and ``span`` [m] runs from tip to tip, or root to tip on a
    ``vertical`` surface. The angles of the edge and of its teeth are in degrees.
    """
    thickness = _boundary_layer(at, area, span)
    x = at.frequency / _peak_frequency(at, thickness)
    spectrum = _delta_spectrum(x) if delta else _spectrum(x)
    strength = _strength(at, clean, variant) * edge_shape_factor(
        trailing_edge_sweep, sawtooth_angle
    )
    return strength * thickness * span * _directivity(at, vertical) * spectrum


def slat_noise(
    at: Emission,
    *,
    area: Value,
    span: Value,
    trailing_edge_sweep: Value = 0.0,
    sawtooth_angle: Value = 0.0,
    variant: Variant = "anopp",
) -> Array:
    """Return what slats add [Pa²] at 1 m to a wing of this area and span, without amplification.

    The shape of the wing's trailing edge acts on the part made there, and not on the slat's own.
    """
    thickness = _boundary_layer(at, area, span)
    x = at.frequency / _peak_frequency(at, thickness)
    strength = _strength(at, False, variant) * (power_ratio(3) if variant == "fink" else 1)
    wing_edge = edge_shape_factor(trailing_edge_sweep, sawtooth_angle) * _spectrum(x)
    spectrum = wing_edge + _spectrum(_SLAT_CHORD_SCALE * x)
    return strength * thickness * span * _directivity(at, vertical=False) * spectrum


def _boundary_layer(at: Emission, area: Value, span: Value) -> Array:
    chord = area / span
    return 0.37 * chord * (airflow(at).speed * chord / at.air.kinematic_viscosity) ** -0.2


def _peak_frequency(at: Emission, thickness: Array) -> Array:
    return 0.1 * airflow(at).speed / thickness


def _strength(at: Emission, clean: Switch, variant: Variant) -> Array:
    if variant == "fink":
        return power_ratio(_FINK_LEVEL + np.where(clean, 0, 8)) * fink_scale(at, 100, 5)
    # The 4 makes the directivity average 1 over the sphere.
    return 4 * np.where(clean, 7.075e-6, 4.464e-5) * anopp_scale(at, 5)


def _directivity(at: Emission, vertical: bool) -> Array:
    flow = airflow(at)
    return (flow.sideways if vertical else 1 - flow.sideways) * (0.5 + 0.5 * flow.ahead)


def _spectrum(x: Array) -> Array:
    return 0.613 * np.square(np.square(x / (x * np.sqrt(x) + 0.5)))


def _delta_spectrum(x: Array) -> Array:
    return 0.485 * np.square(np.square(x / (np.exp(1.35 * np.log(x)) + 0.5)))
