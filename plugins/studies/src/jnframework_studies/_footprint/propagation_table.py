"""The way from source to microphone, tabulated over elevation and distance."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import attrs
import numpy as np

from jnframework import Array, Chain, FlightPath, Rays, Step, power_ratio
from jnframework.builtin.metrics import a_weighting
from jnframework.builtin.propagation import Ground
from jnframework_studies._footprint import cells
from jnframework_studies._footprint.cells import Cells, Mask, Single

_NEAREST = 10.0  # m; nearer rays are computed in full
_GROWTH = 1.35  # of distance, from node to node
# Ground dips move with the sine of the elevation, and fastest near grazing.
_SINES = np.concatenate([[0], np.geomspace(2e-4, 0.01, 20)[:-1], np.geomspace(0.01, 1, 90)])
_MISFIT = 0.08  # in the logarithm of energy
_BROAD_ALLOWANCE = 3.0
_LOST = -36.0  # logarithm of a loss that leaves nothing to hear, 156 dB before spreading
_HIGHEST = 20_000.0  # m, the top of the atmosphere
_SLAB = 300  # cells
_TYPICAL_RAYS = (100, 100), (600, 1000), (1500, 5000), (10, 700)  # m: height, and over the ground


@attrs.frozen(eq=False)
class PropagationTable:
    """Holds the logarithm of transmission times distance squared, which is nearly straight."""

    chain: Chain
    tabled: Mapping[str, Step]
    """Steps that depend on heights and distance alone."""
    under_track: bool
    """True if they are read at the distance along the track."""
    cells: Cells

    @classmethod
    def build(
        cls,
        chain: Chain,
        path: FlightPath,
        microphones: Array,
        each: Callable[..., Any],
        broad: bool,
        tabled: Mapping[str, Step],
        under_track: bool = False,
    ) -> "PropagationTable":
        """``microphones`` has a row for each corner of the grid."""
        farthest = max(
            np.linalg.norm(path.position.T - p * [1, 1, 0], axis=1).max() for p in microphones
        )
        count = max(int(np.log(max(farthest, 1) / _NEAREST) / np.log(_GROWTH)), 0) + 2
        nodes = [_SINES, _NEAREST * _GROWTH ** np.arange(count)]
        top = min(2 * path.position[2].max() + 25, _HIGHEST)
        fitted = partial(_fitted, chain, tabled, microphones[0, 2], top, broad)
        joined = Cells.joined(nodes, list(each(fitted, cells.slabs(nodes, _SLAB))))
        return cls(chain, tabled, under_track, joined)

    def transmission(self, rays: Rays) -> Single:
        """``rays`` has a row for each ray."""
        height, level = rays.source_height[:, 0], rays.horizontal_distance[:, 0]
        if self.under_track:
            level = np.sqrt(np.maximum(level**2 - rays.sideline[:, 0] ** 2, 1e-6))
        reach = np.maximum(np.sqrt(height**2 + level**2), 1e-6)
        factor, (rough,) = self.cells.look_up([height / reach, reach])
        np.exp(factor, out=factor)
        factor *= (reach**-2).astype(np.float32)[:, None]
        left_out = np.flatnonzero(rough)
        for part in cells.chunks(len(left_out)):
            rows = left_out[part]
            few = _rays(self.chain, height[rows, None], level[rows, None], rays.observer_height)
            factor[rows] = self.chain.transmission(few, self.tabled)
        return factor


def sorted_steps(steps: Mapping[str, Step]) -> tuple[dict[str, Step], ...]:
    """Return the steps to tabulate, those to tabulate as under the track, and the rest."""
    plain = {name: step for name, step in steps.items() if not step.depends_on_direction}
    under_track: dict[str, Step] = {
        name: attrs.evolve(step, under_track=False)
        for name, step in steps.items()
        if type(step) is Ground and step.under_track
    }
    return plain, under_track, {n: s for n, s in steps.items() if n not in plain | under_track}


def a_weightings(chain: Chain, steps: Mapping[str, Step], microphone: float) -> Single:
    """Return what each band at 1 m adds to the A-weighted level, with a column for each of a few
    typical rays. A table that gets those levels right may smear a tone over two bands.
    """
    height, level = np.array(_TYPICAL_RAYS, float).T[..., None]
    rays = _rays(chain, microphone + height, level, microphone)
    weights = power_ratio(a_weighting(chain.case.bands.centres)) * chain.transmission(rays, steps)
    weights = np.broadcast_to(weights, rays.shape).T
    return (weights / np.maximum(weights.max(axis=0), np.finfo(float).tiny)).astype(np.float32)


def _rays(chain: Chain, height: Array, level: Array, microphone: Any) -> Rays:
    return Rays(
        source=(0, 0, height),
        observer=(level, 0, microphone),
        bands=chain.case.bands,
        atmosphere=chain.case.atmosphere,
    )


def _fitted(
    chain: Chain,
    steps: Mapping[str, Step],
    microphone: float,
    top: float,
    broad: bool,
    nodes: list[Array],
) -> tuple[Single, Mask]:
    def logarithm(sine: Array, reach: Array) -> Single:
        height = np.minimum(sine * reach, top)
        level = np.maximum(np.sqrt(reach**2 - height**2), 1e-3)  # never on the microphone itself
        rays = _rays(chain, height, level, microphone)
        factor = np.broadcast_to(chain.transmission(rays, steps) * reach**2, rays.shape)
        return np.log(np.maximum(factor, np.exp(1.3 * _LOST))).astype(np.float32)

    corners, centres = (logarithm(*grid) for grid in cells.corners_and_centres(nodes))
    terms, misfit = cells.fit(corners, centres)
    heard = centres > _LOST
    if broad:
        # Ripple from the ground is narrow, so its errors in neighbouring bands offset each other.
        misfit /= _BROAD_ALLOWANCE
    # A band that has lost much more than the best counts for less.
    allowed = _MISFIT * (1 + (centres.max(axis=-1, keepdims=True) - centres) / 4)
    rough = (heard & (misfit > allowed)).any(axis=-1) | ~heard.any(axis=-1)
    return np.stack(terms, axis=-2), rough[None]
