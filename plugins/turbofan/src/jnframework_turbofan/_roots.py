"""Bracketed roots of many equations at once."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from jnframework import Array

_TOLERANCE = 1e-9
_MOST_STEPS = 60


def rising_root(residual: Callable[[Array], Array], low: ArrayLike, high: ArrayLike) -> Array:
    """Return where ``residual`` rises through zero, or NaN where the bounds do not hold that.

    This is the method of Anderson and Björck. SciPy's array solver takes longer to import than
    a hundred engines take to solve.
    """
    far, near = np.asarray(low, float), np.asarray(high, float)
    at_far, at_near = residual(far), residual(near)
    near = np.where((at_far < 0) & (at_near > 0), near, np.nan)
    for _ in range(_MOST_STEPS):
        step = at_near * (near - far) / (at_near - at_far)
        trial = near - step
        if not (np.abs(step) > _TOLERANCE * np.abs(near)).any():
            break
        at_trial = residual(trial)
        crossed = at_trial * at_near < 0
        shrink = 1 - at_trial / np.where(at_near == 0, 1, at_near)
        at_far = np.where(crossed, at_near, at_far * np.where(shrink > 0, shrink, 0.5))
        far, near, at_near = np.where(crossed, near, far), trial, at_trial
    return trial
