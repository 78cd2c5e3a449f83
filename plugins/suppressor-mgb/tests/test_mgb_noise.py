"""Scaling laws, the sign of each mechanism, flight, and the reuse of plumes."""

import numpy as np
import pytest

import jnframework as jn
from jnframework_suppressor_mgb import _reuse, mechanism_shares
from jnframework_suppressor_ms import GeMs, shock_spectrum

SLOT = [[0, 0], [0.8, 0], [0.8, 0.2], [0, 0.2]]


def outline(*loops):
    return {"shape": "outline", "polygons": [{"vertices": loop} for loop in loops]}


def warnings_of(source, angles=(90,), **arc):
    case = {"sources": {"jet": source}, "arc": {"radius": 100, "angles": angles, **arc}}
    return " ".join(jn.run(jn.Case.from_dict(case)).warnings)


@pytest.mark.parametrize("component", ["mixing", "shock"])
def test_twice_the_size_is_6_db_louder_an_octave_lower(make, levels, component):
    small = levels(make(), component=component)
    large = levels(
        make(gas={"area": np.pi / 4}), component=component, frequency=jn.Bands().centres / 2
    )
    assert large - small == pytest.approx(20 * np.log10(2), abs=1e-3)


@pytest.mark.parametrize("component", ["mixing", "shock"])
def test_splitting_and_moving_an_outline_change_nothing(make, levels, component):
    halves = [[5, 1], [5, 1.2], [5.3, 1.2], [5.3, 1]], [[5.3, 1], [5.8, 1], [5.8, 1.2], [5.3, 1.2]]
    whole, split = (
        levels(make(nozzle), component=component) for nozzle in (outline(SLOT), outline(*halves))
    )
    assert split == pytest.approx(whole, abs=0.001)


def test_turning_an_outline_changes_only_the_sampling(make, levels):
    turned = np.array(SLOT) @ [[0.8, 0.6], [-0.6, 0.8]]
    found, expected = (levels(make(outline(loop), resolution=1)) for loop in (turned, SLOT))
    assert found == pytest.approx(expected, abs=0.3)


def test_a_frame_is_the_same_drawn_with_a_hole_or_in_pieces(make, levels):
    square, inner = [[0, 0], [3, 0], [3, 3], [0, 3]], [[1, 1], [2, 1], [2, 2], [1, 2]]
    holed = {"polygons": [{"vertices": square}, {"vertices": inner, "hole": True}]}
    pieces = [[square[i - 1], square[i], inner[i], inner[i - 1]] for i in range(4)]
    expected = levels(make({"shape": "outline", **holed}))
    assert levels(make(outline(*pieces))) == pytest.approx(expected, abs=0.001)


def test_a_drawn_annulus_is_the_plug_nozzle(make, levels):
    circles = [{"diameter": 3, "hole": True}, {"diameter": 5}]
    drawn = make({"shape": "outline", "circles": circles})
    ready = make({"shape": "plug", "radius_ratio": 0.6})
    assert levels(drawn) == pytest.approx(levels(ready), abs=0.01)
    assert "scaled to that flow area" in warnings_of(drawn)


def test_an_off_centre_polygon_sounds_like_the_circle(make, levels):
    corners = 3 + np.exp(2j * np.pi * np.arange(48) / 48)
    polygon = make(outline(np.stack([corners.real, corners.imag], axis=1)))
    assert levels(polygon) == pytest.approx(levels(make()), abs=0.3)  # coarse grids


def test_two_equal_streams_are_one_round_jet(make, levels, streams):
    same = {key: {**streams["secondary"], "area": np.pi / 32} for key in streams}
    dual = make({"shape": "coannular"}, **same, resolution=1)
    assert levels(dual) == pytest.approx(levels(make(resolution=1)), abs=0.3)
    assert levels(dual.equivalent_conical()) == pytest.approx(levels(make(resolution=1)), abs=1e-3)


def test_the_equivalent_conical_nozzle_keeps_mass_flow_and_thrust(make, streams):
    dual = make({"shape": "coannular"}, **streams)
    plume = dual.equivalent_conical().plume()
    core, jets = plume.flow(0.05), [s.expand(jn.Air()) for s in (dual.primary, dual.secondary)]
    mass_flow = core.density * core.velocity * np.pi / 4 * plume.diameter**2
    assert mass_flow == pytest.approx(sum(jet.mass_flow for jet in jets))
    assert mass_flow * core.velocity == pytest.approx(sum(j.mass_flow * j.velocity for j in jets))


def test_each_mechanism_has_its_sign_and_they_sum_to_the_total(make):
    at = jn.Emission(angle=[[50], [90], [140]], frequency=[2000.0])
    shares = {name: values[:, 0] for name, values in mechanism_shares(make(), at).items()}
    assert shares["convection"][0] < -5 < 5 < shares["convection"][2]
    assert shares["shielding"][1] == 0  # nothing is trapped at 90°
    assert shares["shielding"][2] < -10
    assert shares["shock"][0] > 3
    total = shares.pop("total")
    assert sum(shares.values()) == pytest.approx(total)
    assert total == pytest.approx(jn.to_level(sum(make().emit(at).values()))[:, 0])


@pytest.mark.parametrize(
    ("name", "value"),
    {
        "spreading": 0.09,
        "heat_spreading_ratio": 1.3,
        "eddy_decay": 1,
        "local_convection": 0.4,
        "exit_convection": 0.3,
        "eddy_frequency": 0.7,
        "strength": 0.06,
    }.items(),
)
def test_each_constant_counts(make, levels, name, value):
    assert np.abs(levels(make(constants={name: value})) - levels(make())).max() > 0.5


@pytest.mark.parametrize("key", ["stagger_ratio", "inner_radius_ratio", "radius_ratio"])
def test_each_dimension_of_a_dual_nozzle_counts(make, levels, streams, key):
    plain, changed = (make({"shape": "coannular", **keys}, **streams) for keys in ({}, {key: 0.8}))
    assert np.abs(levels(changed) - levels(plain)).max() > 0.5


def test_conical_shock_noise_is_that_of_the_correlation(make, levels):
    source = make()
    expected = levels(GeMs(jet=source.jet, gas="stream"), component="shock")
    # GE's program works at nominal band centres, up to 1 % from the exact ones.
    found = levels(source, component="shock", frequency=jn.Bands().labels)
    assert found == pytest.approx(expected, abs=0.01)


def test_shock_cells_scale_with_the_hydraulic_diameter(make, levels):
    source, air = make({"shape": "plug", "radius_ratio": 0.6}), jn.Air()
    # For this annulus it is 0.8 outer radii, and the equivalent diameter 1.6.
    expected = shock_spectrum(jn.Bands().centres, 90, source.jet.expand(air), air, 0.25)
    assert levels(source, [90], "shock")[0] == pytest.approx(jn.to_level(expected), abs=0.01)


def test_tubes_have_shock_noise_only_on_request(make):
    tubes, at = {"shape": "tubes", "elements": 7, "area_ratio": 3}, jn.Emission()
    assert not make(tubes).emit(at)["shock"].any()
    assert "shock noise is left out" in warnings_of(make(tubes))
    assert make(tubes, shock=True).emit(at)["shock"].all()
    assert not make(gas={"velocity": 400}).emit(at)["shock"].any()


def test_flight_lowers_mixing_noise_and_amplifies_shock_noise_ahead(make, levels):
    flying = {"airspeed": 100, "wind_tunnel": True}
    assert levels(make(), [90], **flying).max() < levels(make(), [90]).max() - 0.5
    convection = 1 - 100 / jn.Air().sound_speed / 2
    expected = levels(make(), [60], "shock") - 40 * np.log10(convection)
    assert levels(make(), [60], "shock", **flying) == pytest.approx(expected)
    # From the ground, the same spectrum is heard at higher frequencies.
    shifted = levels(make(), [60], "shock", airspeed=100, frequency=jn.Bands().centres / convection)
    assert shifted == pytest.approx(expected)


@pytest.mark.parametrize(("velocity", "airspeed"), [(0, 0), (0, 80), (80, 80), (60, 80)])
def test_a_jet_no_faster_than_the_aircraft_is_silent(make, levels, velocity, airspeed):
    source = make(gas={"velocity": velocity, "total_temperature": 298.15})
    assert np.all(np.isneginf(levels(source, (0, 90, 180), airspeed=airspeed)))


def test_only_aft_angles_are_warned_of(make):
    assert not warnings_of(make(), [30, 110])
    assert "Aft spectra are weak" in warnings_of(make(), [90, 120])


def test_a_steady_flyover_computes_one_plume(make):
    path = {"time": [0, 60], "x": [0, 4800], "z": [300, 300]}
    observers = {"under": {"position": [2400, 0, 1.2]}, "beside": {"position": [2400, 450, 1.2]}}
    keys = {"sources": {"jet": make(gas={"velocity": 612})}, "observers": observers}
    before = _reuse.cached_eddies.cache_info().misses
    result = jn.run(jn.Case.from_dict({**keys, "flight": {"tables": [path]}}))
    assert _reuse.cached_eddies.cache_info().misses - before == 1
    assert "Aft spectra are weak" in " ".join(result.warnings)


def test_a_drifting_flight_interpolates_a_few_plumes_closely(make):
    def emit(progress):
        gas = {"velocity": 700 - 120 * progress, "total_temperature": 900 - 90 * progress}
        at = jn.Emission(
            angle=20 + 150 * progress,
            airspeed=100 * progress,
            air=jn.Air(temperature=298 - 4 * progress),
        )
        return jn.to_level(make(gas=gas).emit(at)["mixing"])

    progress = np.linspace(0, 1, 300)[:, None]
    before = _reuse.cached_eddies.cache_info().misses
    together = emit(progress)
    assert _reuse.cached_eddies.cache_info().misses - before < 40
    for row in range(7, 300, 23):
        assert together[row] == pytest.approx(
            emit(progress[row]), abs=0.3
        )  # far below the method's error
