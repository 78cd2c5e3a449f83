"""Hanson's far-field tones of a propeller with steady loads, in axial flight."""

from itertools import repeat
from typing import Any

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray

from jnframework import Air, Array, Emission, Value, require
from jnframework_propeller._bessel import bessel_series, decay, powers

_DEPTH = np.log(1e4)  # 80 dB, in amplitude
_COMPACT = 1e-4  # a phase across the half chord [rad] below which rounding would spoil its factor
_CACHED, _LONGEST_BLOCK = 60_000, 8  # numbers, and harmonics, worked on at once

Pressures = NDArray[np.complex128]


@attrs.frozen(kw_only=True, eq=False)
class Strips:
    """One blade, cut into strips that lie along the last axis of each array. SI units."""

    radius: Value
    width: Value
    chord: Value
    """Zero treats the strip as compact."""
    area: Value
    """Of the aerofoil section."""
    thrust: Value
    """For each metre of radius."""
    torque: Value
    """For each metre of radius."""
    sweep: Value = 0.0
    """How far the mid-chord lies behind the pitch axis, along the helix."""


def tone_pressures(
    strips: Strips,
    *,
    blades: int,
    speed: Value,
    angle: Value,
    airspeed: Value,
    air: Air,
    harmonics: ArrayLike,
) -> tuple[Pressures, Pressures]:
    """Return the complex rms pressures [Pa] of thickness and of loading noise, at 1 m.

    A tone's mean square is ``abs(thickness + loading) ** 2``. ``speed`` is in rev/s, ``angle`` in
    degrees from the direction of flight at emission, and ``airspeed`` in m/s. Arrays among them,
    and in ``air``, end in an axis of length 1. In the result that axis holds the first
    ``harmonics`` multiples of the blade-passing frequency; that count may differ between samples,
    and zeros then fill the shorter rows. Every strip must move slower than sound.

    Hanson, AIAA Journal 18(10), 1980, with thickness and load parabolic along the chord.
    """
    rotation, radius = 2 * np.pi * np.asarray(speed, float), np.asarray(strips.radius, float)
    helical = np.sqrt(airspeed**2 + (rotation * radius) ** 2)
    require(
        (rotation > 0) & (radius > 0) & (helical < air.sound_speed),
        "speed",
        "each strip must turn, and move slower than sound. Check speed, airspeed and radius.",
    )
    cosine, sine = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    convection = 1 - airspeed / air.sound_speed * cosine
    heard = blades * rotation / convection  # the first harmonic's angular frequency
    half_chord = np.maximum(heard * (strips.chord / (2 * helical)), _COMPACT)
    # The chord's factor is 3 (sin u - u cos u) / u³. Its divisor goes here, once for all harmonics.
    common = (3 * np.sqrt(2) * blades / (4 * np.pi) * heard / convection * strips.width) / (
        half_chord * half_chord * half_chord
    )
    terms = np.broadcast_arrays(
        harmonics,
        rotation * np.abs(sine) / (air.sound_speed * convection) * radius,
        half_chord,
        heard * (strips.sweep / helical),
        common * (-air.density * heard * strips.area),
        common
        * (
            cosine / air.sound_speed * strips.thrust
            - convection * (strips.torque / (rotation * radius**2))
        ),
    )
    *shape, across = np.atleast_1d(terms[0]).shape
    counts = terms[0].reshape(-1, across)[:, 0].astype(np.intp)
    # With the longest series first, the samples that still need a harmonic are a leading slice.
    order = np.argsort(-counts)
    numbers = np.arange(1, counts.max() + 1)
    block = int(np.clip(_CACHED // terms[0].size, 1, _LONGEST_BLOCK))
    rows = np.searchsorted(-counts[order], 1 - numbers[::block]).tolist()
    ordered = [term.reshape(-1, across)[order] for term in terms[1:]]
    sums = np.empty((2, len(counts), len(numbers)), complex)
    sums[:, order] = _series(blades, block, rows, *ordered)[..., : len(numbers)]
    sums *= numbers <= counts[:, None]
    thickness, loading = sums.reshape(2, *shape, len(numbers))
    return thickness / numbers, loading * (1j / numbers**2)


def _series(
    blades: int,
    block: int,
    rows: list[int],
    ratio: Array,
    half_chord: Array,
    lag: Array,
    *strengths: Array,
) -> NDArray[Any]:
    """Sum the strips for each ``block`` of harmonics, turning phases on by multiplication."""
    swept = lag.any()
    chord_phases = powers(np.exp(1j * half_chord), block, rows)
    sweep_phases: Any = powers(np.exp(1j * lag), block, rows) if swept else repeat(1.0)
    columns = np.stack(strengths, axis=-1).astype(complex if swept else float)
    sums = np.zeros((len(ratio), block * len(rows), len(strengths)), columns.dtype)
    blocks = zip(
        bessel_series(ratio, blades, block, rows), chord_phases, sweep_phases, strict=False
    )
    for index, (weight, phase, sweep_phase) in enumerate(blocks):
        end, first = weight.shape[1], index * block
        numbers = np.arange(first + 1.0, first + block + 1)[:, None, None]
        weight *= phase.imag - numbers * half_chord[:end] * phase.real
        sums[:end, first : first + block] = (weight * sweep_phase).swapaxes(0, 1) @ columns[:end]
    return np.moveaxis(sums, -1, 0)


def harmonics_that_matter(at: Emission, blades: int, speed: Value, tip_mach: Array) -> Array:
    """Return how many harmonics each sample needs, to pass the top band or fall by 80 dB."""
    ratio = tip_mach * np.sin(np.radians(at.flight_angle)) / at.convection
    fall = -blades * np.log(np.clip(decay(ratio), 1e-30, 1 - 1e-12))
    # The tip's thickness noise dies away last, as m^1.5 exp(-m fall).
    last = 1 + _DEPTH / fall
    for _ in range(2):
        last = 1 + (_DEPTH + 1.5 * np.log(last)) / fall
    # One band past the top centre clears the top band's edge, even when that is blurred.
    top = np.atleast_1d(at.frequency)[..., -1:] * 10**0.1
    return np.minimum(np.ceil(last), np.floor(top / (blades * speed)))


def in_bands(at: Emission, fundamental: Value, mean_squares: Array) -> Array:
    """Put harmonics, which lie along the last axis, into the bands of ``at``."""
    tones = np.multiply.outer(np.arange(1.0, mean_squares.shape[-1] + 1), fundamental)
    return at.band_sum(tones, np.moveaxis(mean_squares, -1, 0)[..., None])
