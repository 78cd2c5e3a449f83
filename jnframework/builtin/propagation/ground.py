"""Reflection from flat ground, after Chien and Soroka, in the form that NASA's ANOPP uses."""

import math
from collections.abc import Sequence
from typing import Any, Literal

import attrs
import numpy as np
from numpy.typing import ArrayLike

from jnframework import Air, Array, InputError, Rays, Step, parameter
from jnframework.builtin.propagation._faddeeva import faddeeva
from jnframework.builtin.propagation.lateral import Air5662

# Flow resistivity [Pa s/m²]. Grass is ANOPP's airfield; the rest are CNOSSOS-EU's classes.
_SURFACES = {
    "grass": 150e3,
    "snow": 12.5e3,
    "forest-floor": 31.5e3,
    "loose-turf": 80e3,
    "pasture": 200e3,
    "gravel": 500e3,
    "concrete": 20e6,
    "hard": math.inf,
}
_TINY = 1e-30  # stands for 0 in sin(x) / x
_SERIES_BEYOND = 55.0  # |w|², past which five terms give the boundary loss factor to 1e-8


def ground_reflection(
    frequency: ArrayLike,
    source_height: ArrayLike,
    observer_height: ArrayLike,
    horizontal_distance: ArrayLike,
    air: Air,
    *,
    flow_resistivity: float = 150e3,
    incoherence: float = 0.01,
    sub_bands: int = 5,
) -> Array:
    """Return the factor on mean-square pressure in bands centred on ``frequency`` [Hz].

    Lengths are in metres and ``air`` is that at the ground. Sub-bands have equal weights.
    """
    hs, hr, d = (
        np.asarray(length, dtype=float)[..., None]
        for length in (source_height, observer_height, horizontal_distance)
    )
    offsets = np.arange(sub_bands) - (sub_bands - 1) / 2
    f = np.asarray(frequency, dtype=float)[..., None] * 10 ** (offsets / (10 * sub_bands))
    spread = 2 ** (1 / (6 * sub_bands)) - 1
    factor = _interference(f, hs, hr, d, air, flow_resistivity, incoherence, spread)
    return np.maximum(factor @ np.full(sub_bands, 1 / sub_bands), 0)


def _interference(
    f: Array,
    hs: Array,
    hr: Array,
    d: Array,
    air: Air,
    flow_resistivity: float,
    incoherence: float,
    spread: float,
) -> Array:
    """Return the factor over frequencies within a share ``spread`` of ``f``; 0 is a pure tone."""
    k = 2 * np.pi * f / air.sound_speed
    direct, reflected = np.hypot(d, hs - hr), np.hypot(d, hs + hr)
    half_lag = k * np.maximum(2 * hs * hr / (direct + reflected), _TINY)

    q: Any = direct / reflected  # the reflected wave over the direct one, but for its lag
    if math.isfinite(flow_resistivity):
        # Delany and Bazley's impedance, for the time convention exp(-iωt).
        eta = 2 * np.pi * air.density * f / flow_resistivity
        admittance = 1 / (1 + (6.86 * eta) ** -0.75 + 1j * (4.36 * eta) ** -0.73)
        q = _spherical_reflection(admittance, (hs + hr) / reflected, k * reflected) * (q + 0j)
    real, imaginary = q.real.copy(), q.imag.copy()

    # Sines and cosines come from tangents of half angles, which cost a sixth as much in NumPy.
    turn, half_width = np.tan(half_lag), max(spread, _TINY) * half_lag
    smear, turn_squared = np.tan(half_width), turn * turn
    in_phase = real * (0.5 - 0.5 * turn_squared) - imaginary * turn
    coherence = np.exp(half_lag * half_lag * (-4 * incoherence**2) + math.log(4)) * smear
    coherence /= (1 + smear * smear) * half_width * (1 + turn_squared)
    return coherence * in_phase + real * real + imaginary * imaginary + 1


def _spherical_reflection(admittance: Any, cosine: Array, k_r: Array) -> Any:
    total = (cosine + 0j) + admittance
    inverse = np.reciprocal(total)
    # The boundary loss factor is a series in 1 / (2 w²), where w² = i k r total² / 2.
    # It is summed in place, since fresh arrays of this size cost as much as the arithmetic.
    small = inverse * inverse
    small *= 1 / k_r
    near = np.abs(small) > 1 / (2 * _SERIES_BEYOND)
    boundary_loss = small * 945j
    for coefficient in (-105, -15j, 3, 1j):
        boundary_loss += coefficient
        boundary_loss *= small
    if near.any():
        w = (0.5 + 0.5j) * np.sqrt(np.broadcast_to(k_r, near.shape)[near]) * total[near]
        boundary_loss[near] = 1 + 1j * np.sqrt(np.pi) * w * faddeeva(w)
    boundary_loss -= 1
    boundary_loss *= inverse
    boundary_loss *= 2 * admittance
    boundary_loss += 1
    return boundary_loss


@attrs.frozen(kw_only=True)
class Ground(Step):
    """Reflection from flat ground. For a flush microphone, put the observer at z = 0."""

    reference = "Chien and Soroka with Delany-Bazley impedance, as in NASA TM-83199 (second-hand)"
    status = "verified"

    surface: (
        Literal[
            "grass", "hard", "concrete", "gravel", "pasture", "loose-turf", "forest-floor", "snow"
        ]
        | None
    ) = parameter("", "Kind of ground; grass if neither this nor a resistivity is given.", None)
    flow_resistivity: float | None = parameter(
        "Pa s/m^2", "In place of surface; inf is rigid.", None, ge=1e3, le=math.inf
    )
    incoherence: float = parameter("", "Loss of coherence by turbulence.", 0.01, ge=0, le=1)
    sub_bands: Literal[1, 3, 5, 7, 9, 11] = parameter("", "Frequencies averaged in a band.", 5)
    under_track: bool = parameter(
        "", "Reflect as if the observer stood under the track, leaving the side to air5662.", False
    )

    def check(self) -> None:
        if self.surface is not None and self.flow_resistivity is not None:
            raise InputError("give one of surface and flow_resistivity, not both.")

    @property
    def effects(self) -> tuple[str, ...]:
        return ("ground reflection", *(() if self.under_track else ("lateral ground effect",)))

    @property
    def depends_on_direction(self) -> bool:
        return self.under_track

    def check_chain(self, steps: Sequence[Step]) -> None:
        if self.under_track and not any(isinstance(s, Air5662) and s.ground for s in steps):
            raise InputError(
                "ground.under_track leaves the ground's lateral effect to air5662. "
                "Add that step, or turn the option off."
            )

    def transmission(self, rays: Rays) -> Array:
        return ground_reflection(
            rays.bands.centres,
            *self._setting(rays),
            flow_resistivity=self._resistivity,
            incoherence=self.incoherence,
            sub_bands=self.sub_bands,
        )

    def tone_transmission(self, rays: Rays, frequency: Array) -> Array:
        """Return the factor for pure tones heard at ``frequency`` [Hz], in the bands' place."""
        setting = self._setting(rays)
        return np.maximum(
            _interference(frequency, *setting, self._resistivity, self.incoherence, 0.0), 0
        )

    @property
    def _resistivity(self) -> float:
        return self.flow_resistivity or _SURFACES[self.surface or "grass"]

    def _setting(self, rays: Rays) -> tuple[Array, Array, Array, Air]:
        distance = rays.horizontal_distance
        if self.under_track:
            distance = np.sqrt(np.maximum(distance**2 - rays.sideline**2, 1e-6))
        return rays.source_height, rays.observer_height, distance, rays.atmosphere.at(0.0)
