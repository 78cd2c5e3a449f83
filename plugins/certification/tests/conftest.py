import attrs
import numpy as np
import pytest

from jnframework import Case, Source, Value, parameter


@attrs.frozen(kw_only=True)
class Hum(Source):
    """The same smooth spectrum in every direction, in proportion to a power."""

    power: Value = parameter("", "Scales the sound.", 1.0)

    def emit(self, at):
        return {"hum": 300 * self.power / (1 + (at.frequency / 500) ** 2) * np.ones(at.shape)}


@pytest.fixture
def twin():
    """A twin whose thrust does not change with speed or height, which allows closed forms."""
    deck = {"thrust": [0, 1], "net_thrust": [0, 120e3], "power": [0.01, 1]}
    polar = {"zero_lift_drag": 0.04, "induced_drag": 0.045}
    return Case.from_dict(
        {
            "engine": {"deck": deck, "count": 2},
            "sources": {"hum": {"method": Hum, "power": {"deck": "power"}}},
            "propagation": {"steps": ["spreading", "arp866", "air5662"]},
            "certification": {
                "takeoff_mass": 78000,
                "landing_mass": 66000,
                "wing_area": 125,
                "takeoff": polar | {"v2": 80, "flap": 10},
                "approach": polar | {"vref": 68, "flap": 30, "zero_lift_drag": 0.08},
            },
        }
    )
