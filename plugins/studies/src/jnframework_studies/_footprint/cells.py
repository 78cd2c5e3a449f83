"""Tables of spectra that know where they cannot be trusted.

Each cell of a grid holds a plane: a mean and a slope along each axis. The plane is fitted to the
cell's corners and tried at its centre, so a jump or a kink inside the cell shows as a misfit.
"""

from collections.abc import Sequence
from typing import Any, TypeAlias

import attrs
import numpy as np
from numpy.typing import NDArray

from jnframework import Array

Single: TypeAlias = NDArray[np.float32]
Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]

CHUNK = 2048  # spectra worked on at once, so that temporaries stay in the cache


@attrs.frozen(eq=False)
class Cells:
    """One more cell than the grid has comes last, and stands for all that lies outside it."""

    nodes: tuple[Array, ...]
    planes: Single
    """By cell: the mean, then the slope along each axis; by band."""
    rough: Mask
    """By part and cell: True where that part is left out of the plane, to be computed in full."""

    @classmethod
    def joined(cls, nodes: Sequence[Array], slabs: Sequence[tuple[Single, Mask]]) -> "Cells":
        """Join the planes and rough marks of consecutive slabs along the first axis."""
        planes = [plane.reshape(-1, *plane.shape[-2:]) for plane, _ in slabs]
        rough = [marks.reshape(len(marks), -1) for _, marks in slabs]
        return cls(
            tuple(nodes),
            np.concatenate([*planes, np.zeros_like(planes[0][:1])]),
            np.concatenate([*rough, np.ones_like(rough[0][:, :1])], axis=1),
        )

    def look_up(self, coordinates: Sequence[Array]) -> tuple[Single, Mask]:
        """Return the spectrum at each point, and by part the points at which it is left out."""
        count = len(coordinates[0])
        cell, outside = np.zeros(count, np.intp), np.zeros(count, bool)
        weights = np.ones((count, 1 + len(self.nodes)), np.float32)
        for axis, (values, nodes) in enumerate(zip(coordinates, self.nodes, strict=True), 1):
            position = np.interp(values, nodes, np.arange(len(nodes)), left=-1, right=-1)
            outside |= position < 0
            index = np.minimum(position.astype(np.intp), len(nodes) - 2)
            weights[:, axis] = 2 * (position - index) - 1
            cell = cell * (len(nodes) - 1) + index
        cell[outside] = len(self.planes) - 1
        spectra = np.empty((count, self.planes.shape[-1]), np.float32)
        for part in chunks(count):
            np.einsum(
                "nk,nkb->nb", weights[part], self.planes.take(cell[part], 0), out=spectra[part]
            )
        return spectra, self.rough.take(cell, 1)


def chunks(count: int, size: int = CHUNK) -> list[slice]:
    return [slice(start, start + size) for start in range(0, count, size)]


def slabs(nodes: Sequence[Array], cells: int) -> list[list[Array]]:
    """Cut a grid along its first axis into pieces of about that many cells."""
    first, *others = nodes
    layers = max(cells // int(np.prod([len(axis) - 1 for axis in others])), 2)
    return [[first[i : i + layers + 1], *others] for i in range(0, len(first) - 1, layers)]


def corners_and_centres(nodes: Sequence[Array]) -> tuple[list[Array], list[Array]]:
    """Return both as open grids, with a last axis for the bands."""
    middles = [(axis[:-1] + axis[1:]) / 2 for axis in nodes]
    return [g[..., None] for g in np.ix_(*nodes)], [g[..., None] for g in np.ix_(*middles)]


def fit(corners: Single, centres: Single) -> tuple[list[Single], Single]:
    """Return each cell's mean and slopes, and its misfit. An axis of length 1 has no slope."""
    terms: list[Any] = [corners]
    twists: list[Any] = []
    for axis in range(corners.ndim - 1):
        if corners.shape[axis] == 1:
            terms.append(None)
            continue
        low, high = ((slice(None),) * axis + (side,) for side in (slice(-1), slice(1, None)))
        twists = [(twist[low] + twist[high]) / 2 for twist in twists]
        mean, *changes = (None if t is None else (t[high] - t[low]) / 2 for t in terms)
        if found := [np.abs(change) for change in changes if change is not None]:
            twists = [sum(twists + found)]
        terms = [*(None if t is None else (t[low] + t[high]) / 2 for t in terms), mean]
    bulge = centres - terms[0]
    # Two thirds of the bulge is the mean of a parabola, which leaves the plane without bias.
    terms[0] = terms[0] + bulge * (2 / 3)
    flat = np.zeros((), np.float32)
    return [flat if t is None else t for t in terms], np.abs(bulge) + sum(twists) / 2
