import attrs
import numpy as np
import pytest

from jnframework import InputError, run
from jnframework_certification import certify

HEIGHT = "certification.takeoff.cutback_height"


def flyover(case, height):
    flown = case.updated({"flight.procedure": "reference-flyover", HEIGHT: height})
    return run(flown.updated({"observers.o.position": [6500, 0, 1.2]}))["o"].metrics["epnl"]


@pytest.fixture
def best(twin):
    return twin.updated({HEIGHT: "best", "propagation.arp866.layered": False})


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"certification.takeoff_mass": 100000, "certification.takeoff.v2": 90},
        {"certification.takeoff.distance": 7000},
        {"engine.deck": {"thrust": [0, 1], "net_thrust": [0, 120e3], "power": [1, 0.2]}},
    ],
    ids=["usual", "heavy", "short", "louder when cut back"],
)
def test_no_height_in_a_scan_is_quieter_than_the_best(best, changes):
    case = best.updated(changes)
    found = certify(case)
    scan = [flyover(case, height) for height in np.geomspace(300, 1900, 22)]
    assert found.points["flyover"].epnl == pytest.approx(flyover(case, found.cutback_height))
    # A record entering or leaving the window is worth some hundredths of a decibel.
    assert found.points["flyover"].epnl < min(scan) + 0.1
    assert found.points["flyover"].epnl < scan[0] - 0.2


@pytest.mark.parametrize("mass", [112000, 116000, 120000])
def test_the_best_is_never_louder_than_the_lowest(best, mass):
    case = best.updated({"certification.takeoff_mass": mass, "certification.takeoff.v2": 98})
    height = case.section("certification").cutback_for(case)
    assert 300 <= height < 400
    assert flyover(case, height) <= flyover(case, 300)


def test_the_best_height_moves_smoothly_with_the_mass(best):
    cases = [best.updated({"certification.takeoff_mass": m}) for m in range(76000, 80001, 500)]
    steps = np.diff([case.section("certification").cutback_for(case) for case in cases])
    assert ((steps > -25) & (steps < 0)).all()


def test_the_search_stays_within_the_deck(best):
    deck = {"thrust": [0, 1] * 2, "net_thrust": [0, 120e3] * 2, "power": [0.01, 1] * 2}
    case = best.updated({"engine.deck": deck | {"altitude": [0, 0, 1200, 1200]}})
    limited, free = certify(case), certify(best)
    assert 300 < limited.cutback_height < free.cutback_height
    assert 1170 < limited.points["flyover"].case.flight.tables[0].numbers("z").max() <= 1200
    assert [warning.code for warning in limited.warnings + free.warnings] == ["cutback-limited"]


def test_other_heights_are_passed_on_and_shown(twin):
    section = twin.section("certification")
    assert section.cutback_for(twin) is None
    stated = attrs.evolve(section, takeoff=attrs.evolve(section.takeoff, cutback_height="1500 ft"))
    assert stated.cutback_for(twin) == pytest.approx(457.2)
    assert certify(twin).to_dict()["cutback_height"] == 300
    with pytest.raises(InputError, match="cutback_height"):
        twin.updated({HEIGHT: "quietest"})
