"""The plume against closed forms, quadrature and conservation."""

import numpy as np
import pytest

import jnframework as jn
from jnframework_suppressor_mgb import circle_spread, polygon_spread

ELL = np.array([0, 2, 2 + 1j, 1 + 1j, 1 + 2j, 2j])
# Inside, outside, on an edge, on a corner, and in line with an edge.
POINTS = np.array([0.4 + 0.3j, 1.3 + 1.2j, 0.5, 1 + 1j, 2.3, -0.2 + 1j])
CP = 3.5 * jn.GAS_CONSTANT


def test_on_the_axis_of_a_circle():
    fraction, gradient = circle_spread(np.zeros(1, complex), 0.5, 0.4)
    assert fraction == pytest.approx(1 - np.exp(-((0.5 / 0.4) ** 2)))
    assert gradient == 0


@pytest.mark.parametrize("width", [0.05, 0.6])
def test_a_polygon_matches_the_error_functions_of_its_rectangles(width):
    from scipy.special import erf

    def exact(points):
        def strip(position, low, high):
            return (erf((high - position) / width) - erf((low - position) / width)) / 2

        y, z = points.real, points.imag
        return strip(y, 0, 2) * strip(z, 0, 1) + strip(y, 0, 1) * strip(z, 1, 2)

    fraction, gradient = polygon_spread(POINTS, ELL, width)
    slope = sum(way * (exact(POINTS + 1e-6 * way) - exact(POINTS - 1e-6 * way)) for way in (1, 1j))
    assert fraction == pytest.approx(exact(POINTS), abs=1e-7)
    assert gradient == pytest.approx(slope / 2e-6, abs=1e-5)


@pytest.mark.parametrize("count", [20, 2000], ids=["direct", "tabulated"])
def test_a_fine_polygon_matches_the_circle(count):
    points = np.linspace(0.5, 1.5, count) * np.exp(0.3j)
    corners = np.exp(2j * np.pi * np.arange(360) / 360)
    round_, straight = circle_spread(points, 1, 0.2), polygon_spread(points[::5], corners, 0.2)
    # The sides lie up to 4e-5 inside the circle.
    assert straight[0] == pytest.approx(round_[0][::5], abs=2e-4)
    assert straight[1] == pytest.approx(round_[1][::5], abs=1e-3)


@pytest.mark.parametrize("airspeed", [0, 90])
@pytest.mark.parametrize(
    "nozzle",
    [
        {},
        {"shape": "plug", "radius_ratio": 0.7},
        {"shape": "lobes", "elements": 4, "area_ratio": 2},
        {"shape": "tubes", "elements": 7, "area_ratio": 3},
    ],
    ids=lambda nozzle: nozzle.get("shape", "conical"),
)
def test_momentum_and_heat_are_conserved(make, nozzle, airspeed):
    source, air = make(nozzle), jn.Air()
    jet, across = source.jet.expand(air), np.linspace(-1, 1, 61)
    flow = source.plume(jn.Emission(airspeed=airspeed)).flow(1.2, across, across[:, None])

    def fluxes(velocity, density):
        static = air.pressure / (jn.GAS_CONSTANT * density)
        excess = CP * (static - air.temperature) + (velocity**2 - airspeed**2) / 2
        momentum = density * velocity**2 - air.density * airspeed**2
        return np.array([np.sum(momentum), np.sum(density * velocity * excess)])

    found = fluxes(flow.velocity, flow.density) * (across[1] - across[0]) ** 2
    assert found == pytest.approx(fluxes(jet.velocity, jet.density) * jet.area, rel=0.01)


@pytest.mark.parametrize("gas", [{}, {"gamma": 1.3}, {"density": 0.4}])
def test_the_potential_core_holds_the_exit_state_of_any_gas(make, gas):
    source = make(gas=gas)
    core, jet = source.plume().flow(0.1), source.jet.expand(jn.Air())
    assert core.velocity == pytest.approx(jet.velocity)
    assert core.density == pytest.approx(jet.density)


def test_shear_is_the_gradient_of_velocity(make):
    plume = make({"shape": "tubes", "elements": 7, "area_ratio": 3}).plume()
    flow = plume.flow(0.8, 0.1 + 1e-6 * np.array([0, 1, 0]), 0.07 + 1e-6 * np.array([0, 0, 1]))
    assert flow.shear[0] == pytest.approx(
        np.hypot(*(flow.velocity[1:] - flow.velocity[0])) / 1e-6, rel=1e-3
    )


def test_a_staggered_stream_starts_at_its_own_exit(make, streams):
    plume = make({"shape": "coannular", "stagger_ratio": 0.4}, **streams).plume()
    exit_plane = 0.4 * plume.diameter
    assert plume.flow(0.9 * exit_plane).velocity == pytest.approx(0, abs=1e-6)
    assert plume.flow(1.1 * exit_plane).velocity == pytest.approx(400)


def test_stations_add_up_to_the_source_and_high_bands_come_from_near_the_exit(make, levels):
    source = make()
    plume = source.plume(jn.Emission(airspeed=60))
    noise = plume.noise_by_station(jn.Bands().centres, 70)
    assert jn.to_level(noise.sum(axis=0)) == pytest.approx(levels(source, [70], airspeed=60)[0])
    assert np.all(np.diff(plume.stations @ noise / noise.sum(axis=0)) < 0)


def test_a_plume_is_for_one_instant(make):
    with pytest.raises(jn.InputError, match="one instant"):
        make().plume(jn.Emission(airspeed=[[0], [50]]))
