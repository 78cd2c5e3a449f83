from types import SimpleNamespace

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
    """A twin with 240 kN times the setting at any speed and height, which allows closed forms."""
    pytest.importorskip("jnframework_certification")
    deck = {"thrust": [0.02, 1], "net_thrust": [2400, 120e3], "power": [0.02, 1]}
    return Case.from_dict(
        {
            "engine": {"deck": deck, "count": 2},
            "sources": {"hum": {"method": Hum, "power": {"deck": "power"}}},
            "propagation": {"steps": ["spreading", "arp866"]},
            "certification": {
                "takeoff_mass": 78000,
                "landing_mass": 66000,
                "wing_area": 125,
                "takeoff": {"zero_lift_drag": 0.04, "induced_drag": 0.045, "v2": 80, "flap": 10},
                "approach": {"zero_lift_drag": 0.08, "induced_drag": 0.045, "vref": 68, "flap": 30},
            },
        }
    )


@pytest.fixture
def fly(twin):
    """Return a function that gives a procedure's columns as attributes."""

    def flown(name, changes=(), **options):
        case = twin.updated({"flight.procedure": name, "procedure": options, **dict(changes)})
        table = case.flight.tables[0]
        columns = {name: table.numbers(name) for name in table.names}
        density = case.atmosphere.at(columns["z"]).density
        knots = columns["airspeed"] * np.sqrt(density / 1.225) * 3600 / 1852
        return SimpleNamespace(**columns, knots=knots, density=density, case=case)

    return flown
