"""Where along the jet each band comes from, and the ray from there (Eq. 24 to 29).

Angles are in radians from the inlet axis; positions run downstream from the primary nozzle.
"""

import math
from collections.abc import Sequence

import attrs
import numpy as np

from jnframework import Array
from jnframework_jet_coaxial._flow import Flow

_TOLERANCE = 1e-4  # rad; under 0.01 dB, and the last Newton step leaves far less
_ON_AXIS = 1e-9  # m
_GUARDED_STEPS = 6
_HALVINGS = 30


@attrs.frozen(eq=False)
class Position:
    """A source at ``middle + swing * atan(rate * angle - phase)`` [m], with ``swing`` >= 0."""

    middle: Array
    swing: Array
    rate: float
    phase: float


AT_NOZZLE = Position(np.zeros(()), np.zeros(()), 0, 0)


def primary_position(flow: Flow, shortening: Array) -> Position:
    length = flow.primary.diameter * shortening
    return Position(length * (4 + flow.area_ratio), 4 * length, 18 / math.pi, 9)


def secondary_position(flow: Flow, shortening: Array, strouhal: Array) -> Position:
    jet = flow.secondary
    stretch = np.sqrt(1 + 0.7 * flow.acoustic_mach(jet)) / (1 - flow.airspeed / jet.velocity)
    length = flow.mixed.diameter * shortening * stretch * (1 + 0.5 / np.sqrt(strouhal))
    return Position(2 * length, 1.6 * length, 4.5 / math.pi, 2.25)


def mixed_position(flow: Flow, shortening: Array, strouhal: Array) -> Position:
    jet = flow.mixed
    stretch = np.sqrt(0.5 + 0.5 * flow.acoustic_mach(jet)) / (1 - flow.airspeed / jet.velocity)
    length = jet.diameter * shortening * stretch
    middle = length * (6 + np.exp(-strouhal) + 0.5 / np.sqrt(strouhal))
    return Position(middle, 1.1 * length, 18 / math.pi, 13)


def locate(
    position: Position, ahead: Array, aside: Array, tunnel_mach: Array | None = None
) -> tuple[Array, Array]:
    """Return the emission angle and the path length [m] from a source to a microphone.

    The microphone is ``ahead`` of the nozzle and ``aside`` of the axis. With ``tunnel_mach`` these
    are geometric coordinates in a stream of that Mach number, which carries the sound downstream.

    The position depends on the angle and the angle on the position. The miss, a trial angle less
    the angle that it leads to, rises with a slope of 1 or more. So there is one root, and no trial
    is further from it than its own miss, which makes the test of convergence a proof.
    """
    aside = np.maximum(aside, _ON_AXIS)
    given = [position.middle + ahead, position.swing, aside]
    if tunnel_mach is not None:
        given.append(tunnel_mach)
    angle = np.arctan2(aside, ahead)
    miss, slope, _ = _trial(angle, position, given)
    angle = angle - miss / slope
    miss, slope, squared = _trial(angle, position, given)
    # This last step heads for the root and is no longer than the miss, so the bound still holds.
    angle = angle - miss / slope
    path, unsettled = np.sqrt(squared), np.abs(miss) > _TOLERANCE
    if unsettled.any():
        angle, path = np.array(angle), np.array(path)
        near = [np.broadcast_to(values, angle.shape)[unsettled] for values in given]
        angle[unsettled], path[unsettled] = _bracketed(angle[unsettled], position, near)
    return angle, path


def _bracketed(angle: Array, position: Position, given: Sequence[Array]) -> tuple[Array, Array]:
    """Settle microphones so near the jet that Newton's method may cycle; at worst, bisect."""
    low, high = np.zeros_like(angle), np.full_like(angle, math.pi)
    angle = np.clip(angle, low, high)
    miss, slope, squared = _trial(angle, position, given)
    for step in range(_GUARDED_STEPS + _HALVINGS):
        settled = np.abs(miss) <= _TOLERANCE
        if settled.all():
            break
        low, high = np.where(miss < 0, angle, low), np.where(miss > 0, angle, high)
        newton = angle - miss / slope
        trusted = (low < newton) & (newton < high) & (step < _GUARDED_STEPS)
        angle = np.where(settled, angle, np.where(trusted, newton, (low + high) / 2))
        miss, slope, squared = _trial(angle, position, given)
    return np.where(np.abs(miss) <= _TOLERANCE, angle - miss / slope, angle), np.sqrt(squared)


def _trial(angle: Array, position: Position, given: Sequence[Array]) -> tuple[Array, Array, Array]:
    """Return a trial angle's miss, the slope of the miss, and the square of the path length."""
    middle, swing, aside, *tunnel = given
    turn = position.rate * angle - position.phase
    ahead = middle + swing * np.arctan(turn)
    if tunnel:
        (mach,) = tunnel
        squeeze = 1 - mach**2
        path = (mach * ahead + np.sqrt(ahead**2 + squeeze * aside**2)) / squeeze
        ahead = ahead + mach * path
        squared, leverage = path**2, path * (path - mach * ahead)
    else:
        squared = leverage = ahead**2 + aside**2
    slope = 1 + position.rate * aside * swing / ((1 + turn**2) * leverage)
    # arctan costs half as much as arctan2, and `aside` is positive.
    return angle - math.pi / 2 + np.arctan(ahead / aside), slope, squared
