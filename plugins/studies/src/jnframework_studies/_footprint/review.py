"""A flight's warnings, gathered at a few of its microphones."""

from collections.abc import Mapping

import numpy as np

from jnframework import Array, Bands, Cautions, Chain, Spectra, decibels, power_ratio
from jnframework_studies._footprint.cells import CHUNK, Indices, Mask, chunks
from jnframework_studies._footprint.rating import Rated

_WEIGHED_RECORDS = 12  # for each microphone, spread over its window


def sample(grid: Array, rated: Rated) -> Indices:
    """Return microphones spread over the grid, edges included, and those nearest the track."""
    ny, nx = grid.shape[:2]
    rows, columns = (np.linspace(0, n - 1, 5).round().astype(np.intp) for n in (ny, nx))
    loudest = rated.level[0].reshape(ny, nx).argmax(axis=0)[columns]
    lattice = np.vstack([rows[:, None] * nx + columns, loudest * nx + columns])
    return np.unique(np.append(lattice, rated.level[0].argmax()))


def review(cautions: Cautions, chain: Chain, positions: Array, rated: Rated, records: int) -> None:
    heard = rated.level.max(axis=0) > -np.inf
    spread = np.linspace(rated.window[0], rated.window[1], _WEIGHED_RECORDS).T.astype(np.intp)
    instants = np.empty(spread.shape)
    for part in chunks(len(positions), max(8 * CHUNK // records, 1)):
        _, emitted, _ = chain.reception(positions[part])
        at, rays = chain.geometry(emitted[..., None], positions[part].T[..., None, None])
        record, (first, last) = np.arange(emitted.shape[1]), rated.window[:, part, None]
        in_window: Mask = heard[part, None] & (record >= first) & (record <= last)
        cautions.review(at, rays, in_window=in_window[..., None])
        instants[part] = np.take_along_axis(emitted, spread[part].clip(0, record[-1]), axis=1)
    doubted = any(warning.where.startswith("sources.") for warning in cautions.messages)
    if doubted and len(chain.case.sources) > 1 and heard.any():
        cautions.weigh(_below_total(chain, instants[heard], positions[heard]))


def _below_total(chain: Chain, emitted: Array, positions: Array) -> Mapping[str, float]:
    """Return how far each source lies below the total, where and by what measure it is nearest."""
    case = chain.case
    at, rays = chain.geometry(emitted[..., None], positions.T[..., None, None])
    factor = np.broadcast_to(chain.transmission(rays), rays.shape)
    own = np.array([factor * sum(parts.values()) for parts in chain.radiate(at).values()])
    spectra = Spectra(mean_square=np.concatenate([own, own.sum(0)[None]]), bands=case.bands)
    measures = ("la", "pnlt") if case.bands.covers(Bands()) else ("la",)
    exposure = np.array([power_ratio(spectra.rated(name)).sum(axis=-1) for name in measures])
    shares = exposure[:, :-1] / np.maximum(exposure[:, -1:], np.finfo(float).tiny)
    return dict(zip(case.sources, (-decibels(shares.max(axis=(0, 2)))).tolist(), strict=True))
