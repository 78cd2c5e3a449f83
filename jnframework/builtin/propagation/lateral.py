"""Empirical lateral attenuation: the level to the side, relative to that under the track."""

from collections.abc import Iterator, Sequence
from typing import Literal

import attrs
import numpy as np
from numpy.typing import ArrayLike

from jnframework import Array, Caution, InputError, Rays, Step, parameter, power_ratio

Mounting = Literal["wing", "fuselage", "none"]
_FULL_EFFECT = 914.0  # m from the track
_ON_THE_GROUND = 10.0  # m; the tallest usual mast


def air5662_ground(sideline: ArrayLike, elevation: ArrayLike) -> Array:
    """Return the ground's attenuation [dB] at ``sideline`` [m] and ``elevation`` [deg]."""
    beta = np.maximum(elevation, 0.0)
    far_away = np.where(beta <= 50, 1.137 - 0.0229 * beta + 9.72 * np.exp(-0.142 * beta), 0)
    return _growth(sideline, 1.089) * far_away


def air5662_installation(depression: ArrayLike, mounting: Mounting) -> Array:
    """Return the installation gain [dB] at ``depression`` [deg] below the wing plane."""
    phi = np.radians(np.clip(depression, 0.0, 180.0))
    cos_sq, sin_sq = np.cos(phi) ** 2, np.sin(phi) ** 2
    if mounting == "wing":
        lobes = 0.8786 * np.sin(2 * phi) ** 2 + np.cos(2 * phi) ** 2
        return 10 * np.log10((0.0039 * cos_sq + sin_sq) ** 0.062 / lobes)
    return 3.29 * np.log10(0.1225 * cos_sq + sin_sq) if mounting == "fuselage" else 0 * phi


def air1751_attenuation(sideline: ArrayLike, elevation: ArrayLike) -> Array:
    """Return the attenuation [dB] at ``sideline`` [m] and ``elevation`` [deg]."""
    beta = np.maximum(elevation, 0.0)
    far_away = np.where(beta <= 60, 3.96 - 0.066 * beta + 9.9 * np.exp(-0.13 * beta), 0)
    return _growth(sideline, 15.09 / 13.86) * far_away


def _growth(sideline: ArrayLike, scale: float) -> Array:
    distance = np.abs(sideline)
    return np.where(distance <= _FULL_EFFECT, scale * (1 - np.exp(-0.00274 * distance)), 1)


def _aside(rays: Rays) -> Array:
    """Return the distance [m] from the track, or behind a take-off roll, from where that starts."""
    if rays.roll_start is None:
        return np.abs(rays.sideline)
    x, y, heading = rays.roll_start
    along, left = np.cos(np.radians(heading)), np.sin(np.radians(heading))
    behind = np.maximum((x - rays.observer[0]) * along + (y - rays.observer[1]) * left, 0)
    # Once a turn brings the aircraft round, the track itself passes these observers.
    outbound = np.clip(np.cos(np.radians(rays.heading - heading)), 0, 1)
    return np.hypot(rays.sideline, behind * outbound)


def _elevation(rays: Rays, aside: Array) -> Array:
    # In the plane across the track: the angle at closest approach, were the flight level.
    above = rays.source_height - rays.observer_height
    return np.degrees(np.arctan2(np.maximum(above, 1e-3), aside))


def _overlooking(rays: Rays) -> Iterator[Caution]:
    below = rays.observer_height - rays.source_height
    if np.any((below > 0) & (rays.observer_height > _ON_THE_GROUND)):
        yield Caution(
            f"an observer is up to {below.max():.0f} m above the aircraft, but the method is for "
            "microphones near the ground. It takes such rays as grazing, so the level may be far "
            "too low. Use the step ground in its place.",
            code="observer-above-source",
            values={"height_above": float(below.max())},
            importance="input",
        )


@attrs.frozen(kw_only=True)
class Air5662(Step):
    """Lateral attenuation by SAE AIR5662: a ground term and an engine installation term."""

    reference = "SAE AIR5662, second-hand from four open codes that agree"
    status = "verified"

    mounting: Mounting = parameter("", "Where the engines are; none drops that term.", "wing")
    ground: bool = parameter("", "Include the ground term.", True)

    @property
    def effects(self) -> tuple[str, ...]:
        counted = {
            "lateral ground effect": self.ground,
            "engine installation": self.mounting != "none",
        }
        return tuple(effect for effect, included in counted.items() if included)

    def check_chain(self, steps: Sequence[Step]) -> None:
        if not self.effects:
            raise InputError("air5662 has both its terms off and would do nothing. Remove it.")
        for step in steps:
            if self.ground and {"ground reflection", "lateral ground effect"} <= set(step.effects):
                raise InputError(
                    "to use air5662 beside ground reflection, set ground = { under_track = true }, "
                    "or keep only the installation term with air5662 = { ground = false }."
                )

    def transmission(self, rays: Rays) -> Array:
        elevation = _elevation(rays, aside := _aside(rays))
        depression = elevation + np.where(rays.sideline < 0, -rays.bank, rays.bank)
        gain = air5662_installation(depression, self.mounting)
        return power_ratio(gain - air5662_ground(aside, elevation) if self.ground else gain)

    def notes(self, rays: Rays) -> Iterator[str]:
        return _overlooking(rays)


@attrs.frozen(kw_only=True)
class Air1751(Step):
    """Lateral attenuation by SAE AIR1751, which AIR5662 has superseded."""

    reference = "SAE AIR1751, second-hand from two open codes"
    status = "provisional"
    effects = ("lateral ground effect", "engine installation")

    def transmission(self, rays: Rays) -> Array:
        aside = _aside(rays)
        return power_ratio(-air1751_attenuation(aside, _elevation(rays, aside)))

    def notes(self, rays: Rays) -> Iterator[str]:
        return _overlooking(rays)
