import attrs
import numpy as np
import pytest

from jnframework import Adjustment, Step, register
from jnframework.testing import temporary_plugins
from jnframework_certification import certify


@attrs.frozen(kw_only=True)
class Wall(Step):
    """Takes 10 dB from observers on one side."""

    side: float = 1.0

    def transmission(self, rays):
        return np.where(self.side * rays.observer[1] > 430, 0.1, 1.0)


@attrs.frozen(kw_only=True)
class LouderToTheRight(Adjustment):
    def gain(self, at):
        return np.where(at.azimuth < 0, 10.0, 1.0)


@pytest.mark.parametrize("side", [1, -1])
def test_the_side_with_no_wall_is_heard_and_the_step_is_named(twin, side):
    with temporary_plugins():
        register("wall", Wall)
        walled = certify(twin.updated({"propagation.steps": [*twin.steps, Wall(side=side)]}))
    lateral = walled.points["lateral"]
    assert lateral.position[1] == -450 * side
    assert lateral.epnl == pytest.approx(certify(twin).points["lateral"].epnl, abs=1e-6)
    assert walled.options["other_steps"] == "wall"


def test_an_aircraft_that_is_louder_to_the_right_is_heard_there(twin):
    lopsided = twin.updated({"sources.hum.adjust": [LouderToTheRight()]})
    louder = twin.updated({"sources.hum.count": 20})
    found, expected = (certify(case).points["lateral"] for case in (lopsided, louder))
    assert (found.position[1], expected.position[1]) == (-450, 450)
    assert found.epnl == pytest.approx(expected.epnl, abs=1e-6)


@pytest.mark.parametrize(
    "runway",
    [lambda x: np.minimum(x, 0.01), lambda x: 0.1 * np.sin(x) ** 2, lambda x: 0.005 * x],
    ids=["a centimetre", "bumps", "a slope"],
)
def test_an_uneven_runway_does_not_count_as_lift_off(twin, runway):
    def lateral(ground):
        time = np.arange(0, 121.0)
        x = np.where(time < 40, time**2, 80 * time - 1600)
        z = ground(np.minimum(x, 1600)) + 0.15 * np.maximum(x - 1600, 0)
        flight = {"time": time, "x": x, "z": z, "thrust": 1, "source_height": 2}
        hard = {"steps": ["spreading", "arp866", "ground"], "ground": {"surface": "hard"}}
        own = twin.updated({"certification.lateral_flight": flight, "propagation": hard})
        return certify(own).points["lateral"]

    uneven, level = lateral(runway), lateral(np.zeros_like)
    assert uneven.position[0] >= 1600
    # The sloping runway ends 8 m higher, which moves the ground's interference pattern.
    assert uneven.epnl == pytest.approx(level.epnl, abs=1 if runway(1600) > 1 else 0.05)
