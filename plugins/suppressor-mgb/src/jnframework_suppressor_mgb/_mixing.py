"""Mixing noise: the strength of each eddy, its convection, and its shielding by the mean flow.

Equations 4-6 to 4-10 of FAA-RD-76-79 III-I, in the units of `_flow`. Frequency is a Helmholtz
number, f D / c0, and mean-square pressure is over (ρ0 c0² D / R)². The revised model adds
two sources and strengthens the shielding; those changes are ours, not GE's.
"""

from collections.abc import Iterator
from typing import NamedTuple

import attrs
import numpy as np

from jnframework import Array
from jnframework_suppressor_mgb._constants import Constants
from jnframework_suppressor_mgb._flow import OperatingPoint, flow_of, spreading_of
from jnframework_suppressor_mgb._grid import stations_of
from jnframework_suppressor_mgb._nozzle import Nozzle, outline_of

_BANDWIDTH = 0.2316  # of a one-third-octave band, over its centre
# Where layers merge, shear vanishes on a ridge of velocity though stress does not. The eddy size
# u'/ω0 is then unbounded, and a point on the ridge can add 20 dB. Elsewhere the size is near half
# the kernel's width, so this limit, in widths, leaves a round jet as it is.
_LARGEST_EDDY = 2.0
_LARGEST_REVISED_EDDY = 1.15  # which binds at the same points, with its higher eddy frequency
_DIPOLE_WIDTH = 0.5  # frequency of the density dipole over that of self noise
_WEAKEST = 1e-6  # of a station's strongest eddy; weaker ones are dropped
_LOWEST_EXPONENT = -80.0  # single precision is slow below this
_EDDIES_AT_ONCE = 2048  # which keeps the work in the processor's cache


@attrs.frozen(kw_only=True)
class Model:
    """What stays fixed through a flight. Equal models share their cached plumes."""

    nozzle: Nozzle
    constants: Constants
    resolution: float
    convection: bool
    shielding: bool
    revised: bool


@attrs.frozen(kw_only=True, eq=False)
class Eddies:
    """The sources of one plume, and the ring averages of the flow that shields them."""

    model: Model
    x: Array
    length: Array
    """These two have an item for each station."""
    ring_width: Array
    ring_mach: Array
    ring_sound_speed_squared: Array
    """These three have a row for each station, padded with rings of no width."""
    ring: Array
    """Flat index of each eddy's ring. What follows has an item for each eddy too."""
    strength: Array
    mach: Array
    density: Array
    density_gradient: Array
    turbulence: Array
    frequency: Array
    convection_mach: Array


def eddies_of(model: Model, point: OperatingPoint) -> Eddies:
    constants, outline = model.constants, outline_of(model.nozzle, point.inner_share)
    stations = stations_of(outline, spreading_of(constants), model.resolution)
    shape = (len(stations), max(len(station.ring_edges) for station in stations) - 1)
    width, mach, sound_speed_squared = np.zeros(shape), np.zeros(shape), np.ones(shape)
    fitted = constants.revised if model.revised else constants
    largest_eddy = _LARGEST_REVISED_EDDY if model.revised else _LARGEST_EDDY
    found, peak_mach = [], np.zeros(len(stations))
    for row, station in enumerate(stations):
        flow, rings = flow_of(outline, station.spread, point), len(station.ring_edges) - 1
        count = len(flow.velocity) // rings
        width[row, :rings] = np.diff(station.ring_edges)
        mach[row, :rings] = flow.velocity.reshape(rings, count).mean(axis=1) - point.flight
        sound_speed_squared[row, :rings] = (1 / flow.density).reshape(rings, count).mean(axis=1)
        peak_mach[row] = flow.velocity.max() - point.flight
        volume = np.pi * np.diff(station.ring_edges**2) * station.length / count
        intensity = flow.turbulence**7
        kept = np.flatnonzero(intensity > max(_WEAKEST * intensity.max(), 1e-80))
        largest = largest_eddy * constants.spreading * station.x
        frequency = np.maximum(fitted.eddy_frequency * flow.shear, flow.turbulence / largest)
        mean = (flow.velocity, flow.density, flow.density_gradient)
        local = (intensity, *mean, flow.turbulence, frequency)
        found.append(
            [row * shape[1] + kept // count, volume[kept // count], *(v[kept] for v in local)]
        )
    ring, volume, intensity, velocity, density, density_gradient, turbulence, frequency = (
        np.concatenate(column) for column in zip(*found, strict=True)
    )
    if model.revised:
        carried = constants.revised.peak_convection * peak_mach[ring // shape[1]]
    else:
        shares = [outline.area_share(stream) for stream in range(len(point.velocities))]
        mass_flows = np.multiply(shares, point.densities) * point.velocities
        exit_mach = np.average(point.velocities, weights=mass_flows) - point.flight
        carried = constants.exit_convection * exit_mach
    return Eddies(
        model=model,
        x=np.array([station.x for station in stations]),
        length=np.array([station.length for station in stations]),
        ring_width=width,
        ring_mach=mach,
        ring_sound_speed_squared=sound_speed_squared,
        ring=ring,
        strength=fitted.strength * _BANDWIDTH * intensity * volume,
        mach=velocity - point.flight,
        density=density,
        density_gradient=density_gradient,
        turbulence=turbulence,
        frequency=frequency,
        convection_mach=constants.local_convection * (velocity - point.flight) + carried,
    )


def shielding_function(mach: Array, sound_speed_squared: Array, cosine: float) -> Array:
    """Return g², which is negative where sound is trapped; ``cosine`` is to the jet's axis."""
    return (1 - mach * cosine) ** 2 / sound_speed_squared - cosine**2


def shielding_depth(eddies: Eddies, cosine: float) -> Array:
    """Return δ for each eddy: the integral of |g| over all trapped flow outside it."""
    squared = shielding_function(eddies.ring_mach, eddies.ring_sound_speed_squared, cosine)
    own = np.sqrt(np.maximum(-squared, 0)) * eddies.ring_width
    return (np.cumsum(own[:, ::-1], axis=1)[:, ::-1] - own / 2).ravel()[eddies.ring]


class _Term(NamedTuple):
    """One kind of source. Unshielded, each eddy gives amplitude f^power exp(-gaussian f²)."""

    amplitude: Array
    power: int
    gaussian: Array


def spectra_by_station(eddies: Eddies, angle: float, helmholtz: Array) -> Array:
    """Return each station's band spectrum at ``angle`` [deg] from the inlet."""
    spectra = np.zeros((len(eddies.x), len(helmholtz)))
    if not len(eddies.ring):
        return spectra
    model, cosine = eddies.model, -np.cos(np.radians(angle))
    depth = shielding_depth(eddies, cosine) if model.shielding else np.zeros(len(eddies.ring))
    if model.revised:
        depth *= model.constants.revised.shielding
    for term in _terms(eddies, cosine):
        spectra += _summed(eddies, term, depth, helmholtz)
    return spectra


def _terms(eddies: Eddies, cosine: float) -> Iterator[_Term]:
    """Yield self noise, and for the revised model the density dipole and shear noise."""
    model = eddies.model
    doppler_squared: Array | float = 1.0
    if model.convection:
        decay = model.constants.eddy_decay * eddies.turbulence
        doppler_squared = (1 - eddies.convection_mach * cosine) ** 2 + decay**2
    quadrupoles = cosine**2 + np.abs(shielding_function(eddies.mach, 1 / eddies.density, cosine))
    period_squared = (2 * np.pi / eddies.frequency) ** 2
    gaussian = period_squared * doppler_squared / 8
    if not model.revised:
        weighted = eddies.strength * (period_squared * quadrupoles) ** 2
        yield _Term(weighted * eddies.density / doppler_squared, 5, gaussian)
        return
    fitted = model.constants.revised
    shared = eddies.strength * period_squared**2 * quadrupoles / (eddies.density * doppler_squared)
    yield _Term(shared * quadrupoles, 5, gaussian)
    dipole = fitted.dipole * (eddies.density_gradient / (2 * np.pi)) ** 2
    yield _Term(shared * dipole, 3, gaussian / _DIPOLE_WIDTH**2)
    yield _Term(shared * (fitted.shear * cosine**2), 5, gaussian / fitted.shear_width**2)


def _summed(eddies: Eddies, term: _Term, depth: Array, helmholtz: Array) -> Array:
    """Return one term's spectrum at each station, shielded by exp(-4π depth f)."""
    # The exponent of every eddy at every frequency is one matrix product. Scaling by the highest
    # peak keeps it within single precision.
    level = np.log(term.amplitude + 1e-300)
    peak = np.max(level - term.power / 2 * np.log(term.gaussian))
    factors = np.stack([level - peak, np.ones(len(level)), term.gaussian, depth], axis=1)
    powers = [
        np.ones(len(helmholtz)),
        term.power * np.log(helmholtz),
        -(helmholtz**2),
        -4 * np.pi * helmholtz,
    ]
    factors, basis = factors.astype(np.float32), np.array(powers, np.float32)
    spectra = np.zeros((len(eddies.x), len(helmholtz)))
    bounds = np.searchsorted(eddies.ring, np.arange(len(spectra) + 1) * eddies.ring_width.shape[1])
    for spectrum, start, end in zip(spectra, bounds, bounds[1:], strict=False):
        for first in range(start, end, _EDDIES_AT_ONCE):
            exponent = factors[first : min(first + _EDDIES_AT_ONCE, end)] @ basis
            np.maximum(exponent, _LOWEST_EXPONENT, out=exponent)
            spectrum += np.exp(exponent, out=exponent).sum(axis=0)
    return spectra * np.exp(peak)
