"""GE's propagation, tone rule and totals."""

import numpy as np
import pytest

import jnframework as jn
from jnframework.testing import run_jn
from jnframework_suppressor_ms import Air923, GeAbsorption, ge_totals
from jnframework_suppressor_ms._totals import sound_power, static_epnl

FOOT = 0.3048
CONICAL = {"jet": {"pressure_ratio": 3.0, "total_temperature": 900, "area": 0.22}}


def loss(step, height, along, **keys):
    rays = jn.Rays(source=(0, 0, [height * FOOT]), observer=(along * FOOT, 0, 0), **keys)
    return -jn.decibels(step.transmission(rays))


def test_air923_meets_the_values_that_ge_gives_it_at_4000_ft():
    for distance, high in ((3999.9, 15.44041), (14000, 16.44041)):
        found = loss(Air923(), 0, distance)[[1, 20]]
        assert found == pytest.approx([5.010264, high], abs=0.002)


def test_the_layer_shortens_only_steep_paths_from_above_it():
    assert loss(Air923(layer=True), 600, 800) == pytest.approx(loss(Air923(), 0, 1000 / 6))
    for height, along in ((90, 100), (150, 5000)):
        assert loss(Air923(layer=True), height, along) == pytest.approx(
            loss(Air923(), height, along)
        )


def test_air923_is_refused_beside_ground_reflection(stand):
    with pytest.raises(jn.InputError, match="twice"):
        stand(CONICAL, propagation={"steps": ["air923", "ground"]})


def test_absorption_keeps_rising_beyond_its_fit():
    assert (np.diff(loss(GeAbsorption(), 0, 10, bands=jn.Bands(10, 50))) > 0).all()


def test_absorption_warns_of_air_that_it_does_not_follow(stand):
    (warning,) = jn.run(stand(CONICAL, propagation={"steps": ["ge-absorption"]})).warnings
    assert "15 °C" in warning


@pytest.mark.parametrize(
    ("band", "tone", "lowest", "expected"),
    [(13, 2.9, 80, 0), (13, 6, 80, 2), (23, 12, 80, 2), (13, 30, 80, 20 / 3), (5, 12, 800, 0)],
)
def test_the_1969_rule_on_one_tone_in_a_flat_spectrum(band, tone, lowest, expected):
    level = 70 + tone * (np.arange(24) == band)
    options = jn.Metrics.from_dict({"pnlt": {"method": "pnlt-1969"}, "lowest_tone_band": lowest})
    spectra = jn.Spectra(mean_square=jn.to_mean_square(level), options=options)
    assert spectra.rated("pnlt") - spectra.rated("pnl") == pytest.approx(expected)


def test_a_monopoles_power_is_its_level_over_the_sphere():
    power = sound_power(np.arange(0.0, 181, 30), jn.to_mean_square(np.full((7, 1), 100.0)))
    assert power == pytest.approx(100 + jn.decibels(4 * np.pi / FOOT**2) - 0.501)


def test_static_epnl_continues_a_history_that_ends_above_10_db_down():
    angles = np.array([60.0, 90, 120])
    times = -100 / np.tan(np.radians(angles)) / 50
    expected = jn.decibels(jn.power_ratio(100 - 1.5 * abs(np.arange(-6, 7))).sum()) - 13
    assert static_epnl(angles, 100 - 3 * abs(times), 100, 50, np.inf) == pytest.approx(expected)


def test_a_history_that_does_not_fall_has_no_epnl(stand):
    arc = {"sideline": 500, "angles": [100, 110, 120]}
    found = ge_totals(stand(CONICAL, arc=arc, static_flyover={"speed": 100}))
    assert found.sources["nozzle"]["mixing"].epnl is None
    assert any("is not falling" in warning for warning in found.warnings)


def test_halving_the_speed_adds_3_db(stand, tmp_path):
    found = []
    for speed in (20, 10):
        jn.save_case(stand(CONICAL, static_flyover={"speed": speed}), path := tmp_path / "a.toml")
        found.append(
            run_jn("ge-totals", path, "--json").json()["sources"]["nozzle"]["total"]["epnl"]
        )
    # The sound's own travel time, which does not scale, is a few percent of the event.
    assert found[1] - found[0] == pytest.approx(3.01, abs=0.15)
    assert f"{found[1]:.1f}" in run_jn("ge-totals", path).stdout


def test_a_flyover_needs_a_sideline(stand):
    arc = {"radius": 50, "angles": [60, 90, 120]}
    with pytest.raises(jn.InputError, match=r"needs arc\.sideline"):
        ge_totals(stand(CONICAL, arc=arc, static_flyover={"speed": 100}))
