"""When sound leaves the aircraft, and in which direction."""

import numpy as np
from numpy.typing import NDArray

from jnframework import _limits
from jnframework._case.path import FlightPath
from jnframework._contract.atmosphere import Atmosphere
from jnframework._contract.metric import RECORD_INTERVAL
from jnframework._errors import located, require
from jnframework._physics.arrays import Array

Point = tuple[Array, Array, Array]
_NEAREST = 0.1  # m


def arrival_time(
    path: FlightPath, atmosphere: Atmosphere, emitted: Array, observer: Point
) -> Array:
    x, y, z = path.position_at(emitted)
    distance = np.sqrt((x - observer[0]) ** 2 + (y - observer[1]) ** 2 + (z - observer[2]) ** 2)
    # Sound speed is all but linear in height, so its mean is that of the middle.
    return emitted + distance / atmosphere._sound_speed_at((z + observer[2]) / 2)


def reception(
    path: FlightPath, atmosphere: Atmosphere, positions: Array
) -> tuple[Array, Array, NDArray[np.intp]]:
    observer = positions[:, :1], positions[:, 1:2], positions[:, 2:]
    duration = path.times[-1] - path.times[0]
    knots = np.linspace(path.times[0], path.times[-1], int(duration / RECORD_INTERVAL) + 2)
    arrivals = arrival_time(path, atmosphere, knots, observer)
    with located(time=knots[:-1]):
        require(
            np.diff(arrivals) > 0,
            "flight",
            "the aircraft overtakes its own sound, but only subsonic flight is covered. "
            "Check the units of position and time.",
        )
    first = np.ceil(arrivals[:, :1] / RECORD_INTERVAL)
    records = (np.floor(arrivals[:, -1:] / RECORD_INTERVAL) - first).astype(np.intp) + 1
    require(records > 0, "flight", "it is heard for less than half a second. Lengthen it.")
    heard = RECORD_INTERVAL * (first + np.arange(records.max()))
    wanted = np.minimum(heard, RECORD_INTERVAL * (first + records - 1))

    # Rows are laid end to end, so that one interpolation inverts them all.
    shift = (2 * duration + 2) * np.arange(len(positions))[:, None] - arrivals[:, :1]
    laid_out = (arrivals + shift).ravel(), np.tile(knots, len(positions))
    emitted = guess = np.interp(wanted + shift, *laid_out)
    ends = arrivals[:, :1], arrivals[:, -1:]
    for _ in range(3):
        arrived = arrival_time(path, atmosphere, emitted, observer).clip(*ends)
        emitted = (emitted + guess - np.interp(arrived + shift, *laid_out)).clip(*knots[[0, -1]])
    return heard, emitted, records[:, 0]


def require_clear_of_path(path: FlightPath, names: list[str], positions: Array) -> None:
    if positions[:, 2].max() < path.position[2].min() - _NEAREST:
        return
    start, step = path.position.T[:-1], np.diff(path.position).T
    offset = positions[:, None] - start
    along = np.clip((offset * step).sum(-1) / np.maximum((step**2).sum(-1), 1e-30), 0, 1)
    gap = np.linalg.norm(offset - along[..., None] * step, axis=-1)
    if gap.min() < _NEAREST:
        row = int(gap.min(axis=1).argmin())
        with located(time=path.times[:-1] + along[row] * np.diff(path.times)):
            require(
                gap[row] >= _NEAREST,
                f"observers.{names[row]}.position",
                "the aircraft passes through this observer. Move it, or set flight.source_height.",
            )


def require_few_enough(observers: int, path: FlightPath) -> None:
    records = observers * (path.times[-1] - path.times[0]) / RECORD_INTERVAL
    what = "records (observers times half seconds)"
    _limits.refuse_beyond(records, _limits.RECORDS, what, "Use jn footprint.", "observers")
