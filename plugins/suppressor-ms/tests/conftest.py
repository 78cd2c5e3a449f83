import numpy as np
import pytest

import jnframework as jn
from jnframework_suppressor_ms import GeMs


@pytest.fixture
def levels():
    """Return a function that gives a nozzle's band levels at 1 m, by component."""

    def of(keys, angle=90.0, **emission):
        at = jn.Emission(angle=angle, **{"air": jn.Air(temperature=288.15), **emission})
        parts = jn.radiate(GeMs.from_dict(keys), at)
        return {name: jn.to_level(np.broadcast_to(part, at.shape)) for name, part in parts.items()}

    return of


@pytest.fixture
def stand():
    """Return a function that puts a nozzle on a test stand."""

    def of(keys, **sections):
        arc = {"sideline": 500, "angles": list(range(20, 161, 10))}
        sources = {"nozzle": {"method": "ge-ms", **keys}}
        return jn.Case.from_dict({"sources": sources, "arc": arc, **sections})

    return of
