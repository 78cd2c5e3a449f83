"""The mean flow and turbulence, by superposing the fluxes of momentum and heat.

Lengths are in equivalent diameters; velocity and density are over the ambient sound speed and
density. How a flux spreads depends on the outline alone, so one `Spread` serves every
operating point.
"""

from typing import NamedTuple

import attrs
import numpy as np
from numpy.typing import NDArray

from jnframework import Array
from jnframework_suppressor_mgb._constants import Constants
from jnframework_suppressor_mgb._outline import Exit, Outline
from jnframework_suppressor_mgb._spreading import REACH, Points, circle_spread, polygon_spread

_ENTHALPY = 2.5  # cp T over the sound speed squared, for air
_EDGE = 1e-7  # fraction of the exit flux below which the flow is the free stream


class OperatingPoint(NamedTuple):
    """All that the plume of a nozzle depends on. The tuples have an item for each stream."""

    flight: float
    velocities: tuple[float, ...]
    densities: tuple[float, ...]
    inner_share: float


@attrs.frozen(eq=False)
class Spread:
    """The fraction of each exit's fluxes at some points: a row for each exit."""

    momentum: Array
    momentum_gradient: Points
    heat: Array
    heat_gradient: Points
    diffusivity: Array


@attrs.frozen(eq=False)
class Flow:
    """The mean flow and turbulence at some points."""

    velocity: Array
    density: Array
    turbulence: Array
    """The fluctuating velocity, from the shear stress."""
    shear: Array
    """Magnitude of the transverse gradient of velocity."""
    density_gradient: Array
    """Magnitude of the transverse gradient of density, over density."""


def spread_at(outline: Outline, x: float, points: Points, spreading: tuple[float, float]) -> Spread:
    """Return the spread at 1-D ``points`` of the plane ``x``, for the rates Cm and Ch."""
    shape = (2, len(outline.exits), len(points))
    fraction, gradient = np.zeros(shape), np.zeros(shape, complex)
    run = np.array([max(x - part.x, 0.0) for part in outline.exits])
    for row in np.flatnonzero(run):
        for flux, rate in enumerate(spreading):
            fraction[flux, row], gradient[flux, row] = _spread(
                outline.exits[row], points, rate * run[row]
            )
    outside = fraction[0] < _EDGE
    fraction[:, outside] = gradient[:, outside] = 0
    return Spread(fraction[0], gradient[0], fraction[1], gradient[1], spreading[0] ** 2 * run / 2)


def _spread(part: Exit, points: Points, width: float) -> tuple[Array, Points]:
    fraction, gradient = np.zeros(len(points)), np.zeros(len(points), complex)

    middle = points.mean()
    extent = np.abs(points - middle).max()

    def within(centre: complex, radius: float) -> NDArray[np.intp]:
        reach = radius + REACH * width
        offset = points - centre if abs(centre - middle) < extent + reach else points[:0]
        return np.flatnonzero(offset.real**2 + offset.imag**2 < reach**2)

    for radius, sign in sorted(set(zip(part.radii, part.circle_signs, strict=True))):
        centres = part.centres[(part.radii == radius) & (part.circle_signs == sign)]
        near = [within(centre, radius) for centre in centres]
        index = np.concatenate(near)
        offset = points[index] - np.repeat(centres, [len(each) for each in near])
        own, slope = circle_spread(offset, radius, width)
        np.add.at(fraction, index, sign * own)
        np.add.at(gradient, index, sign * slope)
    for (corners, sign), centre, radius in zip(part.polygons, *part.bounds, strict=True):
        if len(index := within(centre, radius)):
            own, slope = polygon_spread(points[index], corners, width)
            fraction[index] += sign * own
            gradient[index] += sign * slope
    return fraction, gradient


def spreading_of(constants: Constants) -> tuple[float, float]:
    return constants.spreading, constants.spreading * constants.heat_spreading_ratio


def flow_of(outline: Outline, spread: Spread, point: OperatingPoint) -> Flow:
    """Return the flow, at ambient pressure, that carries the superposed fluxes."""
    streams = [part.stream for part in outline.exits]
    speed, density = (np.take(v, streams)[:, None] for v in (point.velocities, point.densities))
    ambient = _ENTHALPY + point.flight**2 / 2
    exit_momentum = density * speed**2 - point.flight**2
    # Enthalpy from the density, so that any gas leaves the nozzle at its stated velocity.
    exit_heat = density * speed * (_ENTHALPY / density + speed**2 / 2 - ambient)

    momentum = np.maximum((exit_momentum * spread.momentum).sum(0) + point.flight**2, 1e-30)
    heat = (exit_heat * spread.heat).sum(0)
    leading = _ENTHALPY + momentum / 2
    root = np.sqrt(heat**2 + 4 * leading * ambient * momentum)
    velocity = np.maximum((heat + root) / (2 * leading), 1e-30)
    local_density = momentum / velocity**2

    slopes = exit_momentum * spread.momentum_gradient
    heat_slope = (exit_heat * spread.heat_gradient).sum(0)
    momentum_slope = slopes.sum(0)
    rise = velocity * heat_slope + (ambient - velocity**2 / 2) * momentum_slope
    density_gradient = np.abs(momentum_slope / momentum - 2 * rise / (root * velocity))
    stress = np.abs((spread.diffusivity[:, None] * slopes).sum(0))
    turbulence = np.sqrt(stress / local_density)
    return Flow(velocity, local_density, turbulence, np.abs(rise) / root, density_gradient)
