"""A flat half wing as a screen: where rays meet it, and what each edge takes off."""

from typing import Self

import attrs
import numpy as np
from numpy.typing import ArrayLike

from jnframework import Array, InputError

MAX_EDGE_LOSS = 24.5  # dB
_LIT = -0.1916  # the Fresnel number at which an edge's loss reaches 0
_WARP = 0.05  # of the shorter diagonal; room for twist
_TINY = 1e-6
_ORDER = "Give root leading, tip leading, tip trailing and root trailing, in that order."


def edge_loss(fresnel_number: ArrayLike, limit: float = MAX_EDGE_LOSS) -> Array:
    """Return one edge's loss [dB] by Kurze and Anderson's fit to Maekawa's chart.

    The Fresnel number is twice the path difference over the wavelength, negative out of the shadow.
    """
    number = np.asarray(fresnel_number, dtype=float)
    x = np.maximum(np.sqrt(2 * np.pi * np.abs(np.maximum(number, _LIT))), _TINY)
    ratio = x / np.where(number >= 0, np.tanh(x), np.tan(np.minimum(x, 1.5)))
    return np.clip(5 + 20 * np.log10(ratio), 0, limit)


@attrs.frozen(eq=False)
class Screen:
    """The leading, tip and trailing edges as endless lines in one plane, a row for each."""

    normal: Array
    starts: Array
    along: Array
    inward: Array

    @classmethod
    def through(cls, corners: ArrayLike) -> Self:
        """Lay the nearest plane through four corners, refusing what is no half wing."""
        points = np.asarray(corners, dtype=float)
        diagonals = points[2:] - points[:2]
        normal, size = np.cross(*diagonals), np.linalg.norm(diagonals, axis=1).min()
        if np.linalg.norm(normal) <= _TINY * size**2:
            raise InputError(f"they enclose no area. {_ORDER}", "corners")
        normal = normal / np.linalg.norm(normal)
        warp = (points - points.mean(axis=0)) @ normal
        points = points - warp[:, None] * normal
        edges = np.roll(points, -1, axis=0) - points
        if np.linalg.norm(edges[1]) < _TINY * size:  # a pointed tip runs parallel to the root
            edges[1] = -edges[3]
        if (np.cross(edges, np.roll(edges, -1, axis=0)) @ normal <= 0).any():
            raise InputError(f"their outline crosses itself or is not convex. {_ORDER}", "corners")
        if np.abs(warp).max() > _WARP * size:
            raise InputError(
                f"they lie {np.abs(warp).max():.2g} m off any one plane. "
                "The screen is flat: check their heights.",
                "corners",
            )
        along = edges[:3] / np.linalg.norm(edges[:3], axis=1, keepdims=True)
        # The root and tip run fore and aft, and the other two edges outward.
        if np.abs(along[[0, 2], 0]).min() > abs(along[1, 0]):
            raise InputError(f"the second and third do not make a tip. {_ORDER}", "corners")
        return cls(normal, points[:3], along, np.cross(normal, along))

    def depth_from(self, source: Array) -> float:
        """Return the signed distance [m] from ``source`` to the plane."""
        return float((self.starts[0] - source) @ self.normal)

    def reach(self, source: Array, rays: Array) -> Array:
        """Return how far [m] each unit ray runs to the plane; 0 if it never meets it."""
        depth, closing = self.depth_from(source), rays @ self.normal
        meets = (closing * depth > 0) & (np.abs(closing) > _TINY) & (abs(depth) > _TINY)
        return np.where(meets, depth / np.where(meets, closing, 1), 0.0)

    def path_differences(self, source: Array, rays: Array) -> Array:
        """Return the detour [m] by each edge, on the first axis; negative outside that edge.

        It goes by the edge's point nearest to where the ray meets the plane, as NASA's does.
        """
        rays, starts = rays[..., None, :], self.starts - source
        offset = self.reach(source, rays)[..., None] * rays - starts
        nearest = starts + (offset * self.along).sum(axis=-1, keepdims=True) * self.along
        detour = np.linalg.norm(nearest, axis=-1) - (nearest * rays).sum(axis=-1)
        return np.moveaxis(np.copysign(detour, (offset * self.inward).sum(axis=-1)), -1, 0)
