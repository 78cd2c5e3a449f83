"""What each mechanism adds, found as GE did, by taking them away one after another."""

import attrs
import numpy as np

from jnframework import Array, Emission, radiate, to_level
from jnframework_suppressor_mgb._source import MgbJet


def modes_of(source: MgbJet) -> dict[str, MgbJet]:
    """Return the source as it is after each mechanism is added, under that mechanism's name."""
    shielded = attrs.evolve(source, shock=False)
    convected = attrs.evolve(shielded, shielding=False)
    bare = attrs.evolve(convected, convection=False)
    return {"turbulence": bare, "convection": convected, "shielding": shielded, "shock": source}


def shares_of(levels: dict[str, Array]) -> dict[str, Array]:
    """Return the first of the levels of `modes_of`, the step to each later one, and the total."""
    values = np.array(list(levels.values()), float)
    with np.errstate(invalid="ignore"):
        steps = np.where(values[1:] == values[:-1], 0.0, np.diff(values, axis=0))
    return dict(zip([*levels, "total"], [values[0], *steps, values[-1]], strict=True))


def mechanism_shares(source: MgbJet, at: Emission) -> dict[str, Array]:
    """Return band levels at 1 m [dB] taken apart by mechanism, each of the shape of ``at``.

    ``turbulence`` is the level of eddies at rest and unshielded. ``convection``, ``shielding``
    and ``shock`` are what each then adds, so that the four sum to ``total``. They are a model's
    own bookkeeping, not measurements; the plain model's are the nearest to GE's program's.
    """
    return shares_of(
        {
            name: to_level(sum(radiate(mode, at).values(), np.zeros(at.shape)))
            for name, mode in modes_of(source).items()
        }
    )
