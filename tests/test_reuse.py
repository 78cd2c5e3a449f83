"""Work that is done once and used again gives what doing it afresh gives."""

import attrs
import numpy as np
import pytest

import jnframework as jn
from jnframework.builtin.propagation import Arp866, arp866_absorption
from throwaway import Flat, level_flight


@pytest.fixture(scope="module")
def airliner():
    return jn.load_case("example:airliner")


@pytest.mark.parametrize(
    "changes",
    [
        {"certification.takeoff_mass": 70000},
        {"sources.fan.blades": 22, "sources.fan.adjust[0].width": 4, "sources.turbine": None},
        {"atmosphere.temperature": 290, "engine.count": 3, "propagation.ground.surface": "snow"},
        {"flight.procedure": "reference-approach", "observers.flyover.position": [-2000, 0, 1.2]},
    ],
)
def test_an_update_equals_the_case_built_from_its_keys_and_leaves_the_old_one(airliner, changes):
    before = airliner.written, airliner.to_dict()
    updated = airliner.updated(changes)
    afresh = jn.Case.from_dict(updated.written)
    assert updated.to_dict() == afresh.to_dict() != before[1]
    assert updated.flight.tables[0].to_columns() == afresh.flight.tables[0].to_columns()
    assert (airliner.written, airliner.to_dict()) == before


def test_an_update_builds_only_what_it_reaches(airliner):
    lighter = airliner.updated({"certification.takeoff_mass": 70000})
    assert lighter.sources["fan"] is airliner.sources["fan"]
    assert lighter.flight.times[-1] != airliner.flight.times[-1]
    plain = airliner.updated({"flight": None})
    changed = plain.updated({"sources.fan.blades": 22})
    assert changed.sources["jet"] is plain.sources["jet"]
    assert (changed.sources["fan"].blades, plain.sources["fan"].blades) == (22, 24)


def test_a_procedures_changes_are_not_kept_for_the_next_flight(airliner):
    arriving = airliner.updated({"flight.procedure": "reference-approach"})
    departing = arriving.updated({"flight.procedure": "reference-flyover"})
    settings = [case.sources["fan"].flight_cleanup for case in (arriving, departing)]
    assert settings == ["approach", "takeoff"]


def test_a_method_that_is_registered_again_replaces_the_old_one(plugins, airliner):
    @attrs.frozen(kw_only=True)
    class Mended(Flat):
        pass

    with pytest.raises(jn.InputError, match="no installed plugin"):
        plugins.find("sources", "mine")
    assert plugins.origin(Mended)[0] != "mine"
    jn.register("mine", Flat)
    case = airliner.updated({"sources.own": {"method": "mine"}})
    jn.register("mine", Mended)
    assert plugins.origin(Mended)[0] == "mine"
    assert type(case.updated({"title": "again"}).sources["own"]) is Mended


def test_a_flight_that_passed_with_one_aircraft_is_checked_again_with_another():
    flight = {"time": [0, 50], "x": [0, 16500], "z": 300, "columns": {"level": 500}}
    case = level_flight(flight=flight)
    with pytest.raises(jn.InputError, match="subsonic"):
        case.updated({"atmosphere.temperature": 230})
    for _ in range(2):
        with pytest.raises(jn.InputError, match=r"sources\.a\.level"):
            case.updated({"sources.a.level": {"column": "level"}})


def test_one_absorption_step_follows_the_air_and_the_bands_that_it_is_given():
    step, bands = Arp866(layered=False), jn.Bands()
    for humidity, band in [(70, bands), (20, bands), (20, jn.Bands(20, 30)), (70, bands)]:
        air = jn.Atmosphere(relative_humidity=humidity)
        rays = jn.Rays(source=(0, 0, 100), observer=(0, 0, 0), atmosphere=air, bands=band)
        np.testing.assert_allclose(step.loss(rays), 100 * arp866_absorption(air.at(0), band))
