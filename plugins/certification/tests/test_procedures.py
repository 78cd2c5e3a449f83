"""The built flights against Newton's laws, worked out here from the rows alone."""

import numpy as np
import pytest

from jnframework import GRAVITY, Atmosphere, InputError, run
from jnframework_certification import certify, reference_cases

KNOT = 1852 / 3600
WEIGHT = 78000 * GRAVITY
TAKEOFF = "certification.takeoff."


def rows(case, point):
    table = reference_cases(case)[point].flight.tables[0]
    return {name: table.numbers(name) for name in table.names}


def drag(flight, lift, zero_lift_drag=0.04):
    """Return the drag at the last two rows."""
    scale = 0.5 * Atmosphere().at(flight["z"][-2:]).density * flight["airspeed"][-2:] ** 2 * 125
    return scale * zero_lift_drag + 0.045 * lift**2 / scale


def test_ground_roll_matches_the_closed_form(twin):
    flight = rows(twin, "flyover")
    # With acceleration a - b V², the distance to V is -ln(1 - b V²/a) / 2b.
    a = (240e3 - 0.02 * WEIGHT) / 78000
    b = 0.5 * Atmosphere().at(0).density * 125 * (0.055 + 0.045 * 0.5**2 - 0.02 * 0.5) / 78000
    distance = flight["x"][flight["z"] == 0][-1]
    assert distance == pytest.approx(-np.log(1 - b * 80**2 / a) / (2 * b), rel=1e-4)


def test_lateral_flight_climbs_at_full_power_in_balance(twin):
    flight = rows(twin, "lateral")
    angle = np.arctan2(*(np.diff(flight[axis])[-1] for axis in "zx"))
    needed = drag(flight, WEIGHT * np.cos(angle)).mean() + WEIGHT * np.sin(angle)
    assert needed == pytest.approx(240e3, rel=1e-4)
    assert (flight["thrust"] == 1).all()
    assert flight["airspeed"][-1] == pytest.approx(80 + 10 * KNOT)
    assert (flight["gear"] == (flight["z"] < 50)).all()
    assert (flight["flap"] == 10).all()


@pytest.mark.parametrize(("engines", "height"), [(1, 300), (2, 300), (3, 260), (4, 210)])
def test_cutback_starts_at_the_height_for_the_engine_count(twin, engines, height):
    changes = {"engine.count": engines, "engine.deck": twin.value("engine.deck")}
    changes["engine.deck"]["net_thrust"] = [0, 240e3 / engines]
    flight = rows(twin.updated(changes), "flyover")
    assert flight["z"][flight["thrust"] == 1][-1] == height


def test_a_twin_keeps_the_thrust_for_level_flight_on_one_engine(twin):
    flight = rows(twin.updated({TAKEOFF + "engine_out_drag": 0.01}), "flyover")
    assert flight["thrust"][-1] * 120e3 == pytest.approx(drag(flight, WEIGHT, 0.05)[-1], rel=1e-4)


def test_four_engines_keep_a_four_percent_climb(twin):
    flight = rows(twin.updated({"engine.count": 4, "certification.full_thrust": 0.5}), "flyover")
    assert np.diff(flight["z"])[-1] / np.diff(flight["x"])[-1] == pytest.approx(0.04)


def test_cutback_takes_the_time_and_depth_asked_for(twin):
    deepest = rows(twin, "flyover")["thrust"].min()
    flight = rows(
        twin.updated({TAKEOFF + "spool_down": 9, TAKEOFF + "cutback_depth": 0.5}), "flyover"
    )
    assert flight["thrust"].min() == pytest.approx((1 + deepest) / 2, rel=0.01)
    start = flight["time"][flight["thrust"] == 1][-1]
    assert flight["time"][flight["thrust"].argmin()] - start == pytest.approx(9, rel=0.01)


def test_approach_is_steady_at_landing_mass_and_120_m(twin):
    flight, weight, slope = rows(twin, "approach"), 66000 * GRAVITY, np.radians(3)
    needed = drag(flight, weight * np.cos(slope), 0.095) - weight * np.sin(slope)
    assert flight["thrust"][-2:] * 240e3 == pytest.approx(needed)
    assert np.interp(-2000, flight["x"], flight["z"]) == pytest.approx(120, abs=0.6)
    assert flight["airspeed"] == pytest.approx(68 + 10 * KNOT)
    assert flight["gear"].all()


def test_speeds_follow_from_maximum_lift(twin):
    changes = {TAKEOFF + "v2": None, TAKEOFF + "max_lift": 2, TAKEOFF + "speed_margin": "20 kt"}
    stall = np.sqrt(WEIGHT / (0.5 * Atmosphere().at(0).density * 125 * 2))
    speed = rows(twin.updated(changes), "lateral")["airspeed"][-1]
    assert speed == pytest.approx(1.13 * stall + 20 * KNOT)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"certification.full_thrust": 0.1}, r"at [\d.]+ s, the aircraft barely accelerates"),
        ({TAKEOFF + "induced_drag": 0.2}, r"at [\d.]+ s, the aircraft cannot climb"),
        ({TAKEOFF + "engine_out_drag": 0.15}, r"at [\d.]+ s, .* one engine out"),
        ({TAKEOFF + "cutback_height": 299}, "cutback_height: 299 m is below 300 m"),
        ({"certification.approach.zero_lift_drag": 0.9}, "at 0 s, the glide path needs"),
        ({"certification.full_thrust": 1.1}, "full_thrust: the take-off setting is 1.1"),
        ({"certification.net_thrust": "fn"}, "net_thrust: .* no column 'fn'"),
        ({"engine.count": 12}, "steeper than 44 degrees"),
        ({"certification.engines": 3}, "engine.count is 2"),
        ({"certification.landing_mass": 8e4}, "above the take-off mass"),
        ({"certification.wing_area": None}, "wing_area: missing"),
        ({"certification.approach": None}, "approach_flight"),
        ({TAKEOFF + "max_lift": 2}, "one of v2 and max_lift"),
        ({"certification": None}, "certification: missing"),
        ({"bands": [100, 10000]}, "EPNL needs every band"),
    ],
)
def test_impossible_input_is_named(twin, changes, message):
    with pytest.raises(InputError, match=message):
        reference_cases(twin.updated(changes))


def test_leaving_the_deck_names_quantity_time_and_flight(twin):
    deck = {name: values * 2 for name, values in twin.value("engine.deck").items()}
    low = twin.updated({"engine.deck": deck | {"altitude": [0, 0, 600, 600]}})
    with pytest.raises(InputError, match=r"at [\d.]+ s, altitude is .* lateral point"):
        reference_cases(low)


def levels(case):
    return [point.epnl for point in certify(case).points.values()]


@pytest.mark.parametrize(
    ("unit", "top", "si"),
    [("N", 12e4, 12e4), ("lbf", 27e3, 120102), ("kN", 120, 12e4), ("%", 100, 1), ("rpm", 4800, 80)],
)
def test_the_settings_unit_does_not_change_the_levels(twin, unit, top, si):
    deck = twin.value("engine.deck")
    deck[f"thrust [{unit}]"] = [top * setting for setting in deck.pop("thrust")]
    other = twin.updated({"engine.deck": deck, "certification.full_thrust": f"{0.9 * top} {unit}"})
    assert levels(other) == pytest.approx(levels(twin.updated({"certification.full_thrust": 0.9})))
    whole = other.updated({"certification.full_thrust": None})
    assert rows(whole, "lateral")["thrust"] == pytest.approx(si, rel=1e-6)


def test_full_power_follows_speed_and_height_when_the_setting_is_net_thrust(twin):
    setting, mach, altitude = np.meshgrid([0.05, 0.5, 1], [0, 0.2, 0.5], [0, 3000])
    thrust = setting * 120e3 * (1 - 0.8 * mach + mach**2) * (1 - altitude / 12000)
    deck = {"thrust": setting, "mach": mach, "altitude": altitude, "net_thrust": thrust}
    deck = {name: values.ravel() for name, values in (deck | {"power": thrust / 120e3}).items()}
    by_lever = twin.updated({"engine.deck": deck, TAKEOFF + "zero_lift_drag": 0.03})
    by_thrust = by_lever.updated({"engine.thrust": "net_thrust"})
    # The sound follows net thrust alone. The flight keeps 0.1 % clear of the deck's moving edge.
    assert levels(by_thrust) == pytest.approx(levels(by_lever), abs=0.02)
    full = rows(by_thrust, "lateral")
    assert full["thrust"][0] == pytest.approx(120e3, rel=1e-3)
    assert full["x"] == pytest.approx(rows(by_lever, "lateral")["x"])


@pytest.mark.parametrize("point", ["lateral", "flyover", "approach"])
def test_a_run_of_a_reference_procedure_gives_the_certified_level(twin, point):
    case = twin.updated({"certification.approach_changes": {"sources.hum.count": 4}})
    case = case.updated({"propagation.arp866.layered": False})  # as on the reference day
    certified = certify(case).points[point]
    observer = {"position": certified.position}
    flown = case.updated({"flight.procedure": f"reference-{point}", "observers.here": observer})
    assert run(flown)["here"].metrics["epnl"] == pytest.approx(certified.epnl)
