"""The flights against Newton's laws, worked out here from their rows alone."""

import numpy as np
import pytest

from jnframework import GRAVITY, Atmosphere

TURN = [{"straight": 5000}, {"turn": 90, "radius": 3000}]


def energy_error(flight, mass, headwind=0.0):
    """Return the work of thrust less drag, less the energy gained, over weight times path."""
    f, weight = flight, mass * GRAVITY
    seconds, climb = np.diff(f.time), np.diff(f.z)
    path = np.hypot(np.hypot(np.diff(f.x), np.diff(f.y)) + headwind * seconds, climb)

    def mean(values):
        return (values[1:] + values[:-1]) / 2

    assert (path / seconds)[mean(f.z) > 1] == pytest.approx(mean(f.airspeed)[mean(f.z) > 1], 1e-3)
    scale = mean(0.5 * f.density * np.maximum(f.airspeed, 1) ** 2 * 125)
    lift = weight * np.sqrt(1 - (climb / path) ** 2) / mean(np.cos(np.radians(f.bank)))
    zero_lift = np.interp(f.flap[1:], [0, 10, 30], [0.024, 0.04, 0.08]) + 0.015 * f.gear[:-1]
    drag = scale * zero_lift + 0.045 * lift**2 / scale
    gained = weight * climb + 0.5 * mass * np.diff(f.airspeed**2)
    return (((240e3 * mean(f.thrust) - drag) * path - gained) / (weight * path))[f.z[1:] > 0]


@pytest.mark.parametrize("headwind", [0, 10, -5])
@pytest.mark.parametrize("name", ["nadp1", "nadp2"])
def test_a_departure_keeps_its_energy_through_climbs_accelerations_and_turns(fly, name, headwind):
    flight = fly(
        name, track=[{"straight": 3000}, {"turn": -120, "radius": 4000}], headwind=headwind
    )
    # Rows a second apart cut the corners of the cutback and of rolling into the turn.
    assert np.abs(energy_error(flight, 78000, headwind)).max() < 1e-3


@pytest.mark.parametrize("options", [{}, {"glide_slope": 4.5, "headwind": 8, "track": TURN}])
def test_an_approach_keeps_its_energy(fly, options):
    flight = fly("approach", level_distance=6000, **options)
    errors = np.abs(energy_error(flight, 66000, options.get("headwind", 0)))
    # Thrust takes one row to change between steps, of which there are at most eight.
    assert np.sort(errors)[-8] < 1e-4


@pytest.mark.parametrize("headwind", [0, 10])
def test_the_ground_roll_matches_the_closed_form(fly, headwind):
    flight = fly("nadp1", takeoff_thrust="85 %", headwind=headwind)
    # With acceleration a - b V², the time is atanh(V sqrt(b/a)) / sqrt(ab), and the path through
    # the air -ln(a - b V²) / 2b.
    a = 0.85 * 240e3 / 78000 - 0.02 * GRAVITY
    b = 0.5 * Atmosphere().at(0).density * 125 * (0.055 + 0.045 * 0.5**2 - 0.02 * 0.5) / 78000
    speeds = np.array([headwind, 80])
    seconds = np.ptp(np.arctanh(speeds * np.sqrt(b / a))) / np.sqrt(a * b)
    distance = np.ptp(np.log(a - b * speeds**2)) / (2 * b) - headwind * seconds
    assert flight.x[flight.z == 0][-1] == pytest.approx(distance, rel=2e-4)
    assert flight.airspeed[0] == headwind


def test_thin_air_raises_the_true_speed_of_lift_off(fly):
    flight = fly("nadp1", {"atmosphere": {"temperature": 310, "pressure": 83000}})
    thinning = 101325 / 83000 * 310 / 298.15
    assert flight.airspeed[flight.z == 0][-1] == pytest.approx(80 * np.sqrt(thinning))


def test_speeds_follow_the_mass_flown(fly):
    flight = fly("nadp1", mass=60000)
    assert flight.airspeed[flight.z == 0][-1] == pytest.approx(80 * np.sqrt(60 / 78))


@pytest.mark.parametrize(("name", "outward"), [("nadp1", 1), ("approach", -1)])
@pytest.mark.parametrize("left", [1, -1])
def test_a_turn_is_a_circle_flown_at_the_bank_for_its_speed(fly, name, outward, left):
    flight = fly(name, track=[{"straight": 5000}, {"turn": 90 * left, "radius": 3000}])
    x, y = outward * flight.x, left * flight.y
    inside = (x > 5200) & (y < 2800)
    assert np.hypot(x - 5000, y - 3000)[inside] == pytest.approx(3000)
    assert x[y > 3000] == pytest.approx(8000)
    assert not y[x < 5000].any()
    cosine = np.sqrt(1 - (np.gradient(flight.z, flight.time) / np.maximum(flight.airspeed, 1)) ** 2)
    bank = np.degrees(np.arctan(flight.airspeed**2 * cosine / (GRAVITY * 3000)))
    errors = np.sort(np.abs(flight.bank + left * bank)[inside])
    assert errors[-2] < 0.02
    assert errors[-1] < 0.15  # between two steps, the rate of climb has no one value
    assert not flight.bank[(x < 4800) | (y > 3200)].any()


def test_a_turn_costs_climb(fly):
    turning, straight = fly("nadp1", track=TURN), fly("nadp1")
    assert np.interp(110, turning.time, turning.z) < np.interp(110, straight.time, straight.z) - 3
