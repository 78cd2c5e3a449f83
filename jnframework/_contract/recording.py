"""Spectra read from a file, made ready to rate."""

from collections.abc import Sequence

import attrs
import numpy as np

from jnframework._contract.metric import RECORD_INTERVAL, Spectra
from jnframework._errors import InputError

_SHORT = 0.35  # s; records adjusted to a reference flight stray from 0.5 s, but not this far
_SUSPECT = 0.02  # s; a second counted in minutes, hours or days is less


@attrs.frozen(kw_only=True, eq=False)
class Recording:
    """What a reader found in a file."""

    parts: Sequence[tuple[str, Spectra]]
    """Each event or each spectrum, unweighted, with a label: the time of its peak, or its name."""
    understood: str
    """One sentence on how the file was read."""
    warnings: Sequence[str] = ()


def half_second_averages(history: Spectra, *, unit_known: bool = True) -> Spectra:
    """Return one history with short records averaged in energy; any other is returned itself.

    A step too short to be in seconds is an error, unless ``unit_known``.
    """
    time = np.asarray(history.time, dtype=float)
    steps = np.diff(time)
    if not steps.size or (step := float(np.median(steps))) >= _SHORT:
        return history
    if step < _SUSPECT and not unit_known:
        raise InputError(
            f"the time step is {step:.3g} s, so time is hardly in seconds; as days it would be "
            f"{step * 86400:.3g} s. Head the column with its unit, such as time [day] or time [s]."
        )
    starts = time - time[0]
    ends = starts + np.append(np.where(steps > RECORD_INTERVAL, step, steps), step)
    # A record is no longer than half a second, so it is shared between two at most.
    slot = np.floor(starts / RECORD_INTERVAL + 1e-4)
    within = np.minimum(ends, (slot + 1) * RECORD_INTERVAL) - starts
    slots, place = np.unique(np.concatenate([slot, slot + 1]), return_inverse=True)
    seconds = np.concatenate([within, np.maximum(ends - starts - within, 0)])
    covered = np.bincount(place, seconds)
    kept = covered > 0.49 * RECORD_INTERVAL
    if kept.sum() < 2:
        raise InputError(
            f"the time step is {step:.3g} s and the record lasts {ends[-1]:.3g} s, too short for "
            "an event. Check the unit of time, and give it in the heading, such as time [min]."
        )
    energy = [np.bincount(place, seconds * np.tile(band, 2)) for band in history.mean_square.T]
    return attrs.evolve(
        history,
        mean_square=np.stack(energy, axis=-1)[kept] / covered[kept, None],
        time=time[0] + slots[kept] * RECORD_INTERVAL + (RECORD_INTERVAL - step) / 2,
    )
