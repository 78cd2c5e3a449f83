import numpy as np
import pytest

from jnframework import Cautions, InputError, run

FOOT = 0.3048


def codes(flight):
    return [warning.code for warning in Cautions(flight.case).messages]


def deck_to(mach, altitude):
    grids = np.meshgrid([0.02, 1], [0, mach], [0, altitude])
    setting, machs, heights = (grid.ravel() for grid in grids)
    columns = {"thrust": setting, "net_thrust": 120e3 * setting, "power": setting}
    return {"engine.deck": columns | {"mach": machs, "altitude": heights}}


@pytest.mark.parametrize(("name", "feet"), [("nadp1", 3000), ("nadp2", 1000)])
def test_a_departure_cuts_back_accelerates_and_ends_clean_at_10000_ft(fly, name, feet):
    flight = fly(name)
    assert (flight.x[0], flight.z[-1]) == pytest.approx((0, 10000 * FOOT))
    assert flight.z[flight.thrust == 1][-1] == pytest.approx(1000 * FOOT)
    climb_speed = flight.knots[flight.gear == 0][0]
    assert flight.z[flight.knots < climb_speed + 1e-6][-1] == pytest.approx(feet * FOOT)
    assert (flight.knots[-1], flight.thrust[-1], flight.flap[-1]) == pytest.approx((250, 0.85, 0))
    assert (flight.slat == (flight.flap > 0)).all()
    assert (flight.gear == (flight.z < 50)).all()
    assert not codes(flight)


def test_nadp1_is_higher_close_in_and_nadp2_further_out(fly):
    one, two = (np.interp([7000, 18000], f.x, f.z) for f in map(fly, ("nadp1", "nadp2")))
    assert one[0] > two[0] + 100
    assert one[1] < two[1]


def test_cutback_may_come_during_the_acceleration(fly):
    flight = fly("nadp2", cutback_height=450, acceleration_height=250, takeoff_thrust=0.9)
    cutback = np.flatnonzero(flight.thrust > 0.9 - 1e-9)[-1]
    assert flight.z[cutback] == pytest.approx(450, abs=0.1)
    assert flight.knots[cutback + 1] > flight.knots[cutback] > flight.knots[flight.gear == 0][0] + 5


@pytest.mark.parametrize("slope", [2.5, 3, 4.5, 5.5])
def test_an_approach_holds_its_slope_from_6000_ft_and_lands(fly, slope):
    flight = fly("approach", glide_slope=slope, headwind=5)
    airborne = flight.z > 0
    height = 50 * FOOT - flight.x[airborne] * np.tan(np.radians(slope))
    assert flight.z[airborne] == pytest.approx(height)
    assert (flight.z[0], flight.z[-1]) == pytest.approx((6000 * FOOT, 0))
    stable = airborne & (flight.z < 1000 * FOOT - 1)
    final_speed = 68 * np.sqrt(flight.density[-1] / 1.225) * 3600 / 1852 + 10
    assert flight.knots[stable] == pytest.approx(final_speed)
    assert (flight.flap[stable] == 30).all()
    assert flight.gear[stable].all()
    assert (np.diff(flight.knots) < 1e-6).all()


def test_a_level_segment_has_its_height_and_length(fly):
    flight = fly("approach", level_height=600, level_distance=7000)
    assert np.ptp(flight.x[np.isclose(flight.z, 600)]) == pytest.approx(7000)


@pytest.mark.parametrize("name", ["nadp1", "approach"])
@pytest.mark.parametrize(("mach", "altitude"), [(0.6, 1500), (0.27, 4000)])
def test_a_small_deck_shortens_the_flight_with_a_warning(fly, name, mach, altitude):
    flight = fly(name, deck_to(mach, altitude))
    reached = (flight.airspeed / flight.case.atmosphere.at(flight.z).sound_speed).max()
    assert max(reached / mach, flight.z.max() / altitude) == pytest.approx(1, abs=0.005)
    assert codes(flight) == ["deck-ends-flight"]


@pytest.mark.parametrize("name", ["nadp1", "approach"])
def test_a_deck_too_small_for_the_runway_is_refused(fly, name):
    with pytest.raises(InputError, match=r"the deck reaches only to Mach 0\.1 "):
        fly(name, deck_to(0.1, 4000))


def test_a_turn_beyond_the_flight_warns(fly):
    flight = fly("nadp1", track=[{"straight": 9e4}, {"turn": 30, "radius": 5000}])
    assert codes(flight) == ["turn-not-flown"]


def test_the_mass_that_is_certified_moves_a_run(twin):
    case = twin.updated({"flight.procedure": "nadp1", "observers.a.position": [6500, 0, 1.2]})
    heavy, light = (
        run(case.updated({"certification.takeoff_mass": mass}))["a"].metrics["lamax"]
        for mass in (78000, 68000)
    )
    assert light < heavy - 1


def test_each_phase_takes_its_own_changes(fly):
    changes = {
        "certification.takeoff_changes": {"engine.count": 3},
        "certification.approach_changes": {"sources": {"hum": {"count": 5}}},
    }
    departure, arrival = fly("nadp1", changes), fly("approach", changes)
    assert (departure.case.engine.count, departure.case.sources["hum"].count) == (3, None)
    assert (arrival.case.engine.count, arrival.case.sources["hum"].count) == (2, 5)
    assert departure.x[-1] < 0.7 * fly("nadp1").x[-1]


def test_an_option_left_at_its_default_is_no_mistake(fly):
    assert fly("nadp1", glide_slope=3).x == pytest.approx(fly("nadp1").x)
