"""Tones at the harmonics of the blade-passing frequency."""

import itertools
import math
from collections.abc import Iterator
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from jnframework import Array, Value, power_ratio
from jnframework_fan._state import FanState, Side, Variant
from jnframework_fan._tables import cleanup_loss, directivity

Cleanup: TypeAlias = Literal["none", "takeoff", "approach"]

# Level at low speed; level of the falling branch at Mach 1; rise a decade of closeness. In dB.
_INLET_LEVELS = {"original": (60.5, 59.5, 10), "ge": (60.5, 64.5, 0), "small": (54.5, 53.5, 10)}
_DISCHARGE_LEVELS = {"original": 63, "ge": 63, "small": 59}


def tone_harmonics(
    fan: FanState,
    angle: Value,
    *,
    side: Side,
    variant: Variant = "ge",
    flight_cleanup: Cleanup = "none",
) -> Iterator[Array]:
    """Yield the mean-square pressure [Pa²] at 1 m of harmonics 1, 2 and on, without end.

    The fan is at rest, and ``angle`` [deg] runs from the inlet axis. The inlet's tones include
    those of distortion. Flight clean-up acts on the inlet tones of ``ge`` alone.
    """
    for harmonic in itertools.count(1):
        yield harmonics_of(fan, angle, [harmonic], side, variant, flight_cleanup)[0]


def harmonics_of(
    fan: FanState, angle: Value, numbers: ArrayLike, side: Side, variant: Variant, cleanup: Cleanup
) -> Array:
    """Return the `tone_harmonics` of these numbers, along a new first axis."""
    inlet = side == "inlet"
    level = _inlet_level(fan, variant) if inlet else _discharge_level(fan, variant)
    peak = fan.datum * power_ratio(level + directivity(f"{side}_tone", variant, angle))
    harmonic = np.asarray(numbers)[:, *[None] * np.broadcast(peak, fan.distortion).ndim]
    loss = np.where(harmonic == 1, 8.0 * fan.cut_off, _overtone_loss(fan, harmonic, side, variant))
    if inlet and variant == "ge" and cleanup != "none":
        cleaned = sum((harmonic == n) * cleanup_loss(cleanup, n, angle) for n in (1, 2))
        loss = loss + np.where(fan.distortion, 0, cleaned)
    share = power_ratio(-loss)
    if inlet and np.count_nonzero(fan.distortion):
        share = share + fan.distortion * 0.1 ** (harmonic - 1)
    return peak * share


def _inlet_level(fan: FanState, variant: Variant) -> Array:
    slow, fast, rise = _INLET_LEVELS[variant]
    past_the_knee = fan.log_mach - math.log10(0.72)
    flat = slow + 20 * fan.log_design_mach
    falling = fast + 80 * (fan.log_design_mach - fan.log_mach)
    level = np.where(past_the_knee <= 0, flat, np.minimum(flat + 50 * past_the_knee, falling))
    return level + rise * fan.closeness(variant)


def _discharge_level(fan: FanState, variant: Variant) -> Array:
    return (
        _DISCHARGE_LEVELS[variant]
        + 20 * (fan.log_design_mach - np.maximum(fan.log_mach, 0))
        + 10 * fan.closeness(variant)
        + (6 if fan.guide_vanes else 0)
    )


def _overtone_loss(fan: FanState, harmonic: Array, side: Side, variant: Variant) -> Array:
    if fan.guide_vanes:
        return 3.0 * (harmonic + 1)
    if variant == "small":
        return np.where(harmonic == 2, 9.2, 3 * harmonic + 1.8)
    if variant == "ge" and side == "inlet":
        return np.where(fan.relative_tip_mach < 1.15, 6.0, 9.0) * (harmonic - 1)
    return 3.0 * (harmonic - 1)
