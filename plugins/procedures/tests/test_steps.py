"""Steps of one's own, and those that cannot be flown."""

import re

import numpy as np
import pytest

from jnframework import Case, InputError

TAKEOFF, LAND = {"type": "takeoff"}, {"type": "land"}
CLIMB = {"type": "climb", "height": 500}
FINAL = {"type": "descend", "angle": 3, "height": 15, "flap": "landing", "gear": "down"}


def test_own_departure_meets_each_steps_end(fly):
    flight = fly(
        "steps",
        steps=[
            TAKEOFF,
            CLIMB,
            {"type": "accelerate", "speed": "210 kt", "climb_rate": 4, "flap": 6, "thrust": 0.9},
            {"type": "level", "distance": 3000, "flap": "up"},
            {"type": "climb", "height": 1500, "thrust": "cutback"},
        ],
    )
    climb_rate = np.diff(flight.z) / np.diff(flight.time)
    assert climb_rate[np.isclose(flight.flap[1:], 6)] == pytest.approx(4, rel=1e-3)
    assert np.diff(flight.x)[(climb_rate == 0) & (flight.z[1:] > 0)].sum() == pytest.approx(3000)
    assert (flight.z[-1], flight.knots[-1]) == pytest.approx((1500, 210))
    # Level flight on one engine takes twice the thrust of level flight on two.
    level = flight.thrust[1:][(climb_rate == 0) & (flight.z[1:] > 0)]
    assert flight.thrust[-1] == pytest.approx(2 * level[-1])


def test_own_arrival_crosses_the_threshold_at_50_ft_and_rolls_out(fly):
    level = {"type": "level", "distance": 6000, "speed": 75, "flap": "landing"}
    steps = [level, FINAL, LAND | {"distance": 900, "speed": 10}]
    flight = fly("steps", steps=steps, start_height=900, start_speed=90)
    assert np.interp(0, flight.x, flight.z) == pytest.approx(15.24)
    assert flight.x[0] == pytest.approx(-6000 - (900 - 15.24) / np.tan(np.radians(3)))
    assert np.ptp(flight.x[flight.z == 0]) == pytest.approx(900)
    assert flight.airspeed[-1] == pytest.approx(10)


def test_a_case_with_steps_survives_saving(fly):
    flight = fly("steps", steps=[TAKEOFF, CLIMB | {"thrust": "90 %"}], track=[{"straight": 1}])
    keys = flight.case.to_dict()
    keys["sources"] = flight.case.sources
    assert Case.from_dict(keys).flight.times == pytest.approx(flight.time)


def tight(radius):
    return {"track": [{"straight": 4000}, {"turn": 180, "radius": radius}]}


def slowing(distance):
    level = {"type": "level", "distance": distance, "speed": 75, "flap": "landing"}
    return {"steps": [level, FINAL, LAND], "start_speed": 100}


def early(straight):
    return {"track": [{"straight": straight}, {"turn": 15, "radius": 5000}]}


@pytest.mark.parametrize(
    ("name", "options", "wrong", "message"),
    [
        ("approach", lambda v: {"glide_slope": v}, 9, r"1 \(descend.*idle.* at (\S+) degrees or"),
        ("nadp2", tight, 800, r"track\[1\]: in step \d \(.* limit is 30\. Widen it to (\d+) m"),
        ("nadp1", early, 500, r"step 1 \(take off\).* on the runway.* straight of (\d+) m"),
        ("nadp1", lambda v: {"climb_thrust": v}, 0.2, r"step 2 \(climb to 914 m\).* to (\S+) or"),
        ("steps", slowing, 500, r"step 1 \(level for 500 m\).* too short.* Allow (\d+) m"),
    ],
)  # fmt: skip
def test_a_refusal_names_the_step_and_a_value_that_works(fly, name, options, wrong, message):
    with pytest.raises(InputError, match=message) as refusal:
        fly(name, **options(wrong))
    advised = float(re.search(message, str(refusal.value))[1])
    assert fly(name, **options(advised)).time[-1] > 100


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("nadp1", {"glide_slope": 4}, "procedure.glide_slope: the procedure 'nadp1' has no use"),
        ("approach", {"takeoff_thrust": 0.9}, "procedure.takeoff_thrust: .* no use"),
        ("reference-flyover", {"headwind": 4}, "procedure.headwind: .* reference flight"),
        ("nadp2", {"steps": [TAKEOFF]}, 'Set flight.procedure = "steps"'),
        ("steps", {"steps": [TAKEOFF, CLIMB], "climb_thrust": 0.7}, "climb_thrust: .* no use"),
        ("approach", {"level_height": 600}, "procedure.level_distance: missing"),
        ("approach", {"level_height": 3000, "level_distance": 50}, "not below start_height"),
        ("nadp1", {"cutback_height": 4000}, "not below end_height"),
        ("nadp1", {"top_speed": 50}, "procedure.top_speed: 50 m/s is below"),
        ("nadp1", {"takeoff_thrust": 0.1}, r"step 1 \(take off\): .* barely accelerates"),
        ("nadp1", {"top_speed": 220, "climb_thrust": 0.36}, "cannot accelerate"),
        ("nadp1", {"track": [{"turn": 90}]}, r"track\[0\]: write"),
        ("approach", {"idle_setting": 30}, "idle_setting: the idle setting is 30"),
        ("steps", {}, "procedure.steps: missing"),
        ("steps", {"steps": [CLIMB], "start_speed": 90}, "start with a takeoff step"),
        ("steps", {"steps": [TAKEOFF, LAND]}, r"step 2 \(land\) cannot stand here"),
        ("steps", {"steps": [FINAL, LAND]}, "procedure.start_speed: missing"),
        ("steps", {"steps": [FINAL, FINAL, LAND], "start_speed": 75}, "step 2 .* already down"),
        ("steps", {"steps": [FINAL, LAND], "start_speed": 50}, "step 1 .* below its stall speed"),
        ("steps", {"steps": [TAKEOFF, CLIMB | {"flap": 45}]}, r"steps\[1\].flap: 45 degrees"),
        ("steps", {"steps": [TAKEOFF, CLIMB | {"angle": 3}]}, "angle: a climb step has no use"),
        ("steps", {"steps": [TAKEOFF, {"type": "climb"}]}, r"steps\[1\].height: missing"),
    ],
)
def test_impossible_input_is_named(fly, name, options, message):
    with pytest.raises(InputError, match=message):
        fly(name, **options)


def test_a_case_without_an_aircraft_is_told_what_to_add(fly):
    with pytest.raises(InputError, match=r"certification: missing.* \[aircraft\]"):
        fly("nadp1", {"certification": None})
