import numpy as np
import pytest

import jnframework as jn
from jnframework_suppressor_mgb import MgbJet


@pytest.fixture
def make():
    """Build a hot supersonic jet by the plain model on a coarse grid, with these keys changed."""

    def build(nozzle=None, gas=None, **keys):
        jet = {"velocity": 700, "total_temperature": 900, "area": np.pi / 16, **(gas or {})}
        streams = {} if "primary" in keys else {"jet": jet}
        keys = {"nozzle": nozzle or {}, "resolution": 0.5, "model": "plain", **keys}
        return MgbJet.from_dict({**streams, **keys})

    return build


@pytest.fixture
def levels():
    """Return a component's band levels at 1 m, a row for each angle."""

    def heard(source, angles=(50, 90, 140), component="mixing", **keys):
        at = jn.Emission(angle=np.array(angles)[:, None], **keys)
        return jn.to_level(np.broadcast_to(jn.radiate(source, at)[component], at.shape))

    return heard


@pytest.fixture
def streams():
    return {
        "primary": {"velocity": 400, "total_temperature": 550, "area": 0.08},
        "secondary": {"velocity": 700, "total_temperature": 900, "area": 0.12},
    }
