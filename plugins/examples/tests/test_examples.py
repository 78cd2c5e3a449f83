import numpy as np
import pytest

from jnframework import GAS_CONSTANT, Atmosphere, load_case, run
from jnframework.testing import run_jn


@pytest.fixture(autouse=True)
def _needs_the_sources():
    for plugin in (
        "jet_mixing",
        "jet_shock",
        "jet_coaxial",
        "combustor",
        "airframe",
        "fan",
        "turbine",
    ):
        pytest.importorskip(f"jnframework_{plugin}")


@pytest.mark.parametrize("name", ["airliner", "bizjet", "test-stand"])
def test_every_source_is_heard_and_no_event_is_cut_short(name):
    for observer in run(load_case(f"example:{name}")).observers:
        assert not observer.cut_short
        assert all(None not in source.metrics.values() for source in observer.sources.values())


def test_the_airliner_meets_chapter_14_and_runs_the_takeoff_that_it_certifies():
    found = run_jn("certify", "example:airliner", "--json").json()
    assert found["chapters"]["14"]["passes"]
    flown = run(load_case("example:airliner"))["flyover"].metrics["epnl"]
    assert flown == pytest.approx(found["points"]["flyover"]["epnl"], abs=1e-6)


def test_the_airliners_deck_conserves_mass_momentum_and_energy():
    deck = load_case("example:airliner").engine.deck
    column, air = deck.numbers, Atmosphere().at(deck.numbers("altitude"))
    cold, hot = 3.5 * GAS_CONSTANT, 4 * GAS_CONSTANT
    flow, momentum = {}, -column("fan_flow") * column("mach") * air.sound_speed
    for jet, heat in (("core", hot), ("bypass", cold)):
        velocity = column(f"{jet}_velocity")
        static = column(f"{jet}_temperature") - velocity**2 / (2 * heat)
        flow[jet] = air.pressure / (GAS_CONSTANT * static) * velocity * column(f"{jet}_area")
        momentum += flow[jet] * velocity
    inlet = air.temperature * (1 + 0.2 * column("mach") ** 2)
    taken = column("core_flow") * (column("combustor_inlet_temperature") - inlet)
    taken += flow["bypass"] * column("fan_temperature_rise")
    given = flow["core"] * (column("combustor_exit_temperature") - column("core_temperature"))
    # The deck holds six digits, and net thrust is a small difference at low settings.
    np.testing.assert_allclose(flow["bypass"] + column("core_flow"), column("fan_flow"), rtol=1e-4)
    np.testing.assert_allclose(momentum, column("net_thrust"), atol=2)
    np.testing.assert_allclose(hot * given, cold * taken, rtol=1e-4)
