"""A day's metrics, which are computed at few points and interpolated between them."""

import attrs
import numpy as np
import pytest

import jnframework as jn
from jnframework_studies import footprint
from jnframework_studies._footprint import flight, refining
from jnframework_studies._footprint.plan import plan
from jnframework_studies._footprint.rating import Rated

X, Y = np.linspace(-2000, 5000, 141), np.linspace(-2500, 3000, 100)
HIGH = {"straight": {"start": [0, 0, 500], "speed": 80, "duration": 10}}
TIME = np.arange(0.0, 61, 2)
TAKE_OFF = {"time": TIME, "x": TIME**2, "z": np.maximum(12 * (TIME - 30), 0), "source_height": 3}


def refined(field, keys=HIGH, steps=()):
    """Return the error against a field in closed form, and which points were computed."""
    truth, computed = field(X, Y[:, None]).ravel(), np.zeros(X.size * Y.size, bool)

    def rate(points):
        computed[points] = True
        whole = np.zeros((1, len(points)), bool)
        return Rated(truth[None, points], whole, whole, np.zeros((2, len(points)), int))

    path = jn.Flight.from_dict(keys).path
    return refining.refined(X, Y, path, rate, [steps]).level[0], truth, computed


def oblique_line(x, y):
    return 110 - 10 * np.log10((0.6 * x - 0.8 * y) ** 2 + 150**2)


def test_a_ridge_across_the_grid_is_followed_with_few_points():
    level, truth, computed = refined(oblique_line)
    assert level == pytest.approx(truth, abs=0.1)  # the bend that is let pass
    assert computed.mean() < 0.2


def test_every_point_lies_on_the_right_side_of_a_count_s_level():
    level, truth, _ = refined(oblique_line, steps=[45, 60])
    assert np.array_equal(np.digitize(level, [45, 60]), np.digitize(truth, [45, 60]))


def test_the_narrow_ridge_abeam_brake_release_is_found():
    level, truth, _ = refined(lambda x, y: 60 + np.exp(-((x / 60) ** 2)) + 0 * y, TAKE_OFF)
    assert level == pytest.approx(truth, abs=0.1)


def test_nothing_is_interpolated_from_silence():
    level, truth, _ = refined(lambda x, y: np.where(x + y > 900, 50.0, -np.inf))
    assert np.array_equal(level, truth)


@pytest.fixture
def day(monkeypatch):
    @attrs.frozen(kw_only=True)
    class Engine(jn.Source):  # defined here, so that it travels to a cluster as code
        depends_on_azimuth = False
        depends_on_distance = False

        def emit(self, at):
            hump = 200 * np.exp(at.angle / 60) / (at.frequency / 400 + 400 / at.frequency) ** 2
            return {"hump": hump, "tone": 300 * at.band_share(1500 + 9 * at.time)}

    monkeypatch.setattr(flight, "_WORTH_TABLES", 0)
    steps = ["doppler", "spreading", "arp866", "ground", "air5662"]
    grid = {"x": [-900, 2900], "y": [-150, 1350], "shape": [39, 16], "metrics": ["lden", "n70"]}
    return jn.Case.from_dict(
        {
            "sources": {"engine": Engine()},
            "flight": TAKE_OFF,
            "propagation": {"steps": steps, "ground": {"under_track": True}},
            "footprint": grid | {"flights": [{"day": 864}]},
        }
    )


def test_a_day_agrees_with_single_runs(day):
    result = footprint(day)
    assert not result.exact
    places = [[x, y, 1.2] for y in result.y for x in result.x][::5]
    observers = {str(index): {"position": place} for index, place in enumerate(places)}
    heard = jn.run(day.updated({"observers": observers, "metrics.names": ["sel", "lamax"]}))
    sel, lamax = (np.array([o.metrics[name] for o in heard.observers]) for name in ("sel", "lamax"))
    # The promises: 0.3 dB for a day's level, and 0.5 dB for the level of an event.
    assert result.levels["lden"].ravel()[::5] == pytest.approx(sel - 20, abs=0.3)
    counts, clear = result.levels["n70"].ravel()[::5], np.abs(lamax - 70) > 0.5
    assert np.array_equal(counts[clear], 864 * (lamax[clear] > 70))
    assert 0 < counts.mean() < 864


@pytest.mark.heavy
def test_whole_flights_give_the_same_numbers_on_any_workers(day, cluster):
    flights = [{"day": n, "runway_end": {"heading": 5 * n}} for n in range(1, 6)]
    day = day.updated({"footprint.flights": flights})
    alone = footprint(day, workers=1)
    for other in (footprint(day, workers=3), footprint(day, scheduler=cluster.scheduler_address)):
        assert other.warnings == alone.warnings
        for name, level in alone.levels.items():
            assert np.array_equal(other.levels[name], level)


def test_a_large_day_is_refused_only_if_every_point_must_be_computed(day):
    line = {"straight": {"start": [0, 0, 500], "speed": 80, "duration": 4000}}
    day = day.updated({"flight": line, "footprint.shape": [1000, 1000]})
    assert len(plan(day, False).jobs) == 1
    with pytest.raises(jn.InputError, match="8,000,000,000 records"):
        plan(day.updated({"footprint.exact": True}), False)
