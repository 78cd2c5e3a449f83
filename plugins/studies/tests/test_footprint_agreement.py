"""The fast path against single runs, within the promised 0.1 dB rms and 0.5 dB at worst.

The sources here are made awkward on purpose, and say no more of themselves than they must.
"""

import attrs
import numpy as np
import pytest

import jnframework as jn
from jnframework_studies import footprint
from jnframework_studies._footprint import doubts, flight
from jnframework_studies._footprint.rating import Histories

TIME = np.arange(0.0, 41, 2)
COURSE = np.radians(np.interp(TIME, [20, 40], [0, 70]))
TAKE_OFF = {
    "time": TIME,
    "x": 1.1 * TIME**2 + 30 * TIME,
    "z": np.maximum(12 * (TIME - 14), 0),
    "angle_of_attack": np.interp(TIME, [12, 16], [0, 10]),
    "source_height": 3,
}
STEPS = ["doppler", "spreading", "impedance", "arp866", "ground"]


@attrs.frozen(kw_only=True)
class Whine(jn.Source):
    """Harmonics of a rising note, over a broadband hump that is louder aft."""

    depends_on_azimuth = False
    depends_on_distance = False

    def emit(self, at):
        hump = 200 * np.exp(at.angle / 60) / (at.frequency / 400 + 400 / at.frequency) ** 2
        tones = sum(900 / n * at.band_share(n * (900 + 9 * at.time)) for n in (1, 2, 3))
        return {"hump": hump, "tones": tones / at.convection**4}


@attrs.frozen(kw_only=True)
class Lopsided(jn.Source):
    """Louder to the left and when near, with lobes and a bang that lasts one second."""

    def emit(self, at):
        side = 1 + 0.8 * np.sin(np.radians(at.azimuth))
        lobes = 1 + 0.6 * np.cos(np.radians(7 * at.angle))
        bang = 1 + 30 * (np.abs(at.time - 27) < 0.5)
        return {
            "all": 300 * side * lobes * bang * (1 + 150 / at.distance) / (1 + at.frequency / 500)
        }


@attrs.frozen(kw_only=True)
class ShieldRight(jn.Adjustment):
    def gain(self, at):
        return np.where(at.azimuth < -30, 0.2, 1.0)


@attrs.frozen(kw_only=True)
class Fuselage(jn.Adjustment):
    """Shields the side away from the source."""

    def gain(self, at):
        return np.where(np.sin(np.radians(at.azimuth)) * at.position[1] < -1, 0.2, 1.0)


@attrs.frozen(kw_only=True)
class GapInWall(jn.Step):
    def transmission(self, rays):
        return np.where((rays.observer[1] > 0) & (np.abs(rays.source[0] - 900) > 60), 0.02, 1.0)


@attrs.frozen(kw_only=True)
class SidewaysShift(jn.Step):
    depends_on_direction = False

    def transmission(self, rays):
        return 1.0

    def frequency_ratio(self, at):
        return 1 + 0.5 * np.sin(np.radians(at.azimuth))


@attrs.frozen(kw_only=True)
class LowBandsInTime(jn.EventMetric):
    def rate(self, spectra):
        return jn.to_level(spectra.mean_square[..., :6].sum(axis=(-1, -2)))


@attrs.frozen(kw_only=True)
class FlatLevel(jn.SpectrumMetric):
    def rate(self, spectra):
        return jn.to_level(spectra.mean_square.sum(axis=-1))


VARIANTS = {
    "tones": {},
    "lopsided": {"sources.other": Lopsided()},
    "adjusted": {"sources.whine": Whine(adjust=(ShieldRight(),))},
    "banked turn": {
        "flight.x": np.cumsum(150 * np.cos(COURSE)),
        "flight.y": np.cumsum(150 * np.sin(COURSE)),
        "flight.bank": np.interp(TIME, [18, 24], [0, -20]),
        "propagation": {"steps": [*STEPS, "air5662"], "ground": {"under_track": True}},
    },
    "one engine aside": {"sources.whine": Whine(position=(0, 5, 0), adjust=(Fuselage(),))},
    "behind the roll": {
        "propagation": {"steps": [*STEPS, "air5662"], "ground": {"under_track": True}},
        "footprint.x": [-1500, -30],
        "footprint.shape": [6, 7],
    },
    "wall": {"propagation.steps": [*STEPS, GapInWall()]},
    "own shift": {"propagation.steps": ["spreading", SidewaysShift()], "flight.angle_of_attack": 0},
    "slow": {"metrics.slow": True, "metrics.lowest_tone_band": 2000},
    "replaced": {
        "metrics.la": FlatLevel(),
        "metrics.sel": {"window": True},
        "metrics.smooth": True,
    },
    "own event": {"metrics.lamax": LowBandsInTime(), "bands": [25, 16000]},
    "own spectrum": {"metrics.lamax": FlatLevel()},
    "body axes": {"flight.doppler_axis": "body", "footprint.height": 10},
    "fixed azimuth": {"sources.other": Lopsided(), "flight.fixed_azimuth": 40},
}


@pytest.fixture
def case(monkeypatch):
    monkeypatch.setattr(flight, "_WORTH_TABLES", 0)  # so that a small grid takes the fast path
    grid = {
        "x": [-150, 3100],
        "y": [-320, 320],
        "shape": [9, 6],
        "metrics": ["epnl", "sel", "lamax"],
    }
    return jn.Case.from_dict({"sources": {"whine": Whine()}, "flight": TAKE_OFF, "footprint": grid})


def single_runs(case, result):
    height = case.section("footprint").height
    observers = {f"{x} {y}": {"position": [x, y, height]} for y in result.y for x in result.x}
    return jn.run(case.updated({"observers": observers})).observers


def differences(result, observers, name):
    return result.levels[name].ravel() - [observer.metrics[name] for observer in observers]


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_fast_path_agrees_with_single_runs(case, variant):
    case = case.updated(VARIANTS[variant])
    result = footprint(case)
    observers = single_runs(case, result)
    assert not result.exact
    for name in result.levels:
        errors = differences(result, observers, name)
        assert np.sqrt(np.mean(errors**2)) < 0.1, name
        assert np.abs(errors).max() < 0.5, name


def test_epnl_agrees_within_metres_of_the_runway(case):
    case = case.updated({"footprint": {"x": [-40, 1500], "y": [0, 45], "shape": [25, 4]}})
    result = footprint(case)
    errors = differences(result, single_runs(case, result), "epnl")
    assert np.sqrt(np.mean(errors**2)) < 0.1
    assert np.abs(errors).max() < 0.5


def test_events_that_a_small_error_would_make_jump_are_doubted():
    record = np.arange(120)
    pnlt = np.tile(90 - 10 * ((record - 30) / 12) ** 2, (4, 1))
    for row, below in ((1, 10.1), (2, 10.5)):  # a second peak, just outside the window
        pnlt[row] = np.maximum(pnlt[row], 90 - below - ((record - 80) / 25) ** 2)
    correction = np.full(pnlt.shape, 3.0)
    correction[3, 31] = 0  # were this record the peak, band sharing would add 2.4 dB
    spectra = Histories(
        levels={"pnlt": pnlt, "pnl": pnlt - correction},
        mean_square=np.empty((*pnlt.shape, 0)),
        time=record / 2,
        records=np.full(4, 120),
    )
    marks = doubts.doubtful(spectra, ["epnl"])
    assert not marks[0].any()
    assert marks[1, [30, 80]].all()
    assert marks[3, [30, 31]].all()
    assert doubts.needs_every_record(spectra, ["epnl"]).tolist() == [False, True, True, False]


def test_a_tone_that_may_bring_a_shelf_into_the_window_is_doubted():
    record = np.arange(120)
    pnlt = np.maximum(90 - 10 * ((record - 15) / 12) ** 2, 79.5 - ((record - 80) / 25) ** 2)
    pnlt[100] = 80.6  # further above the threshold than any error but a jump
    spectra = Histories(
        levels={"pnlt": pnlt[None], "pnl": pnlt[None] - 1},
        mean_square=np.empty((1, 120, 0)),
        time=record / 2,
        records=np.array([120]),
    )
    assert doubts.doubtful(spectra, ["epnl"])[0, 100]


def test_the_exact_mode_gives_the_levels_and_flags_of_single_runs(case):
    case = case.updated({"footprint.exact": True, "footprint.shape": [6, 2], "metrics.slow": True})
    result = footprint(case)
    observers = single_runs(case, result)
    assert result.exact
    for name in result.levels:
        assert differences(result, observers, name) == pytest.approx(0, abs=1e-6)
        assert result.cut_short[name].ravel().tolist() == [name in o.cut_short for o in observers]


def test_a_source_that_cannot_be_tabulated_is_computed_in_full(case):
    @attrs.frozen(kw_only=True)
    class NeverAhead(Whine):
        def emit(self, at):
            jn.require(at.angle > 0, "", "not straight ahead.")
            return super().emit(at)

    case = case.updated({"sources.whine": NeverAhead(), "footprint.shape": [2, 2]})
    result = footprint(case)
    assert result.exact
    assert "not straight ahead" in result.warnings[0]
    assert differences(result, single_runs(case, result), "epnl") == pytest.approx(0, abs=1e-6)


def test_silence_stays_silence(case):
    @attrs.frozen(kw_only=True)
    class Off(jn.Source):
        def emit(self, at):
            return {"nothing": 0.0}

    result = footprint(case.updated({"sources.whine": Off()}))
    assert not result.exact
    assert all((level == -np.inf).all() for level in result.levels.values())
    assert (result.contours["epnl"], result.warnings) == ((), ())


def test_the_numbers_do_not_depend_on_who_does_the_work(case, cluster):
    @attrs.frozen(kw_only=True)
    class Hum(jn.Source):  # defined here, so that it travels as code: no worker imports a test
        def emit(self, at):
            return {"tone": 900 * at.band_share(900 + 9 * at.time)}

    case = case.updated({"sources.whine": Hum()})
    alone = footprint(case, workers=1)
    for other in (footprint(case, workers=3), footprint(case, scheduler=cluster.scheduler_address)):
        for name, level in alone.levels.items():
            assert np.array_equal(other.levels[name], level)
