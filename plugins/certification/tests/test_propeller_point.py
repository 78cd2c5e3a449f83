import numpy as np
import pytest

from jnframework import InputError, register
from jnframework.testing import temporary_plugins
from jnframework_certification import certify


@pytest.fixture
def turboprop(twin):
    with temporary_plugins():
        register("my-propeller", type(twin.sources["hum"]))
        yield twin


def codes(assessment):
    return {warning.code for warning in assessment.warnings}


def climbing_to(top):
    """A take-off of one's own, which leaves the runway at 1000 m and climbs one in ten."""
    x = np.array([0, 1000, 1000 + 10 * top])
    flight = {"time": x / 80, "x": x, "z": [0, 0, top], "thrust": 1, "source_height": 2}
    return {
        "certification.lateral_point": "under-path",
        "certification.takeoff": None,
        "certification.takeoff_flight": flight,
    }


def test_a_propeller_is_heard_at_full_power_under_the_path(turboprop):
    found = certify(turboprop)
    point = found.points["lateral"]
    assert (point.position[1], point.height, point.thrust) == pytest.approx((0, 650, 1))
    assert "under the path at 650 m" in found.remarks[0]
    assert not codes(found)


def test_the_jets_point_and_a_light_aircraft_draw_warnings(turboprop):
    changes = {
        "lateral_point": "sideline",
        "takeoff_mass": 8000,
        "landing_mass": None,
        "full_thrust": 0.15,
        "wing_area": 20,
    }
    found = certify(turboprop.updated({f"certification.{k}": v for k, v in changes.items()}))
    assert found.points["lateral"].position[1] == 450
    assert {"propeller-at-sideline", "light-propeller"} <= codes(found)
    assert not found.remarks


def test_any_source_and_your_own_flight_can_be_heard_under_the_path(twin):
    found = certify(twin.updated(climbing_to(1000)))
    assert found.points["lateral"].position == pytest.approx((1000 + 10 * 648, 0, 1.2))
    assert "full-power-unchecked" in codes(found)
    with pytest.raises(InputError, match=r"reaches 602 m.*lateral_flight"):
        certify(twin.updated(climbing_to(600)))
