"""The adjustment ``wing-shielding``."""

from collections.abc import Iterator
from functools import cached_property
from typing import Self

import attrs
import numpy as np

from jnframework import Adjustment, Array, Caution, Emission, InputError, parameter, power_ratio
from jnframework_shielding._screen import MAX_EDGE_LOSS, Screen, edge_loss

_MIRROR = np.array([1.0, -1.0, 1.0])
_FAR_ACROSS = 0.25  # of the span from root to tip
_IN_PLANE = 1e-3  # m


@attrs.frozen(kw_only=True)
class WingShielding(Adjustment):
    """Shielding of a source above a wing or tail, by Maekawa's screen on three edges.

    Give either half of the wing: a source on the other side gets its mirror image. It suits fan,
    core and turbine noise, but not a jet's, which is made well behind the nozzle.
    """

    reference = (
        "Maekawa's screen in Kurze and Anderson's fit (1971), second-hand; the treatment of a wing "
        "is worked back from NASA's tables for the STCA (Berton et al., 2019)"
    )
    status = "reconstruction"
    depends_on_distance = False

    corners: tuple[tuple[float, float, float], ...] = parameter(
        "m",
        "Root leading, tip leading, tip trailing and root trailing, each [forward, left, up].",
        ge=-1000,
        le=1000,
    )
    smooth: bool = parameter("", "Fade out beyond the shadow, in place of NASA's step.", False)
    far_wing: bool = parameter("", "Rays that cross the centreline meet the other half.", False)
    max_edge_loss: float = parameter(
        "dB", "Limit on each edge; the three give 4.8 dB less.", MAX_EDGE_LOSS, ge=5, le=60
    )

    @classmethod
    def samples(cls) -> list[Self]:
        corners = ((4, 0, -1.5), (-2, 10, -1.5), (-4, 10, -1.5), (-3, 0, -1.5))
        return [cls(corners=corners), cls(corners=corners, smooth=True, far_wing=True)]

    def check(self) -> None:
        if len(self.corners) != 4:
            raise InputError(
                f"there are {len(self.corners)}. Give four: root leading, tip leading, "
                "tip trailing and root trailing.",
                "corners",
            )
        _ = self._screen

    def gain(self, at: Emission) -> Array:
        source, rays = self._on_the_given_side(at)
        if self.far_wing:
            across = self._distance_across(source, rays) > 0
            near = self._detours(source, rays)
            detours = np.where(across, self._detours(source * _MIRROR, rays * _MIRROR), near)
        else:
            detours = self._detours(source, rays)
        per_metre = 2 * at.received_frequency / at.air.sound_speed
        passed = sum(power_ratio(-edge_loss(d * per_metre, self.max_edge_loss)) for d in detours)
        return np.asarray(np.minimum(passed, 1.0))

    def notes(self, at: Emission) -> Iterator[str]:
        source, rays = self._on_the_given_side(at)
        if abs(self._screen.depth_from(source)) < _IN_PLANE:
            yield Caution(
                "the source lies in the plane of the wing, which then shields nothing. "
                "Give the source a position above it, or lower the corners.",
                code="source-in-wing-plane",
                importance="input",
            )
        shaded = (self._detours(source, rays) >= 0).all(axis=0)
        far = self._distance_across(source, rays) > _FAR_ACROSS * abs(self._span)
        if not self.far_wing and (shaded & far).any():
            yield Caution(
                "some shielded rays pass far across the centreline, where the edges of the near "
                "half wing are continued in place of the other half. Set far_wing = true.",
                code="shielding-across-centreline",
                brief="shielded rays pass far across the centreline",
            )

    @cached_property
    def _screen(self) -> Screen:
        return Screen.through(self.corners)

    @property
    def _span(self) -> float:
        """From root to tip [m]; negative for a right half."""
        return self.corners[1][1] - self.corners[0][1]

    def _inboard(self, y: Array | float) -> Array:
        """Return how far [m] ``y`` lies across the centreline, or a root that is beyond it."""
        side = np.sign(self._span)
        return np.asarray(min(0.0, side * self.corners[0][1]) - side * y)

    def _on_the_given_side(self, at: Emission) -> tuple[Array, Array]:
        """Return the source and its unit rays, mirrored if it lies over the other half."""
        polar, azimuth = np.broadcast_arrays(np.radians(at.angle), np.radians(at.azimuth))
        sine = np.sin(polar)
        rays = np.stack([np.cos(polar), sine * np.sin(azimuth), -sine * np.cos(azimuth)], axis=-1)
        source = np.array(at.position, dtype=float)
        if self._inboard(source[1]) > 0:
            return source * _MIRROR, rays * _MIRROR
        return source, rays

    def _distance_across(self, source: Array, rays: Array) -> Array:
        return self._inboard(source[1] + self._screen.reach(source, rays) * rays[..., 1])

    def _detours(self, source: Array, rays: Array) -> Array:
        """Return each edge's path difference [m], or minus infinity where it takes nothing off."""
        detours = self._screen.path_differences(source, rays)
        counts = (self._screen.reach(source, rays) > 0) & (self.smooth | (detours >= 0))
        return np.where(counts, detours, -np.inf)
