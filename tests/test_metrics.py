"""Closed forms and known traps. The standards' own examples are in contrib/validation."""

import numpy as np
import pytest

import jnframework as jn
from jnframework.builtin import metrics
from jnframework.testing import run_jn
from throwaway import Flat, level_flight, on_arc, spectrum


def history(levels, **options):
    time = 0.5 * np.arange(len(levels))
    return jn.Spectra(
        mean_square=jn.to_mean_square(levels), time=time, options=jn.Metrics(**options)
    )


def energy_sum(levels):
    return 10 * np.log10(np.sum(10 ** (np.asarray(levels) / 10)))


def test_40_db_at_1_khz_is_40_pndb_by_definition():
    assert metrics.perceived_noise_level(spectrum(0, f1000=40)) == pytest.approx(40)


def test_noy_branches_meet():
    # A mistyped constant shows as a step; the table's rounding leaves 0.1 %, the slope 0.02 %.
    each = metrics.noys(np.arange(0, 150, 0.001)[:, None] + np.zeros(24))
    audible = each[:-1] > 0
    assert np.abs(each[1:][audible] / each[:-1][audible] - 1).max() < 0.0013


@pytest.mark.parametrize(
    ("raised", "expected"),
    [
        ({"f10000": 10}, 10 / 6),
        ({"f1000": 10, "f8000": 10}, 10 / 3),
        ({"f5000": 10}, 10 / 3),
        ({"f400": 10}, 10 / 6),
        ({"f1000": 30}, 20 / 3),
        ({}, 0),
    ],
)
def test_the_largest_tone_counts_at_its_bands_rate(raised, expected):
    assert metrics.tone_correction(spectrum(**raised)) == pytest.approx(expected)


def test_tones_below_the_lowest_band_do_not_count():
    tone = spectrum(f800=12)
    assert [metrics.tone_correction(tone, band) for band in (800, 1000)] == pytest.approx([4, 0])


def test_band_sharing_raises_pnltm_and_epnl_alike():
    # Tones of 18 dB give C = 6, 6, 0, 6, 6 about a peak that has none: the mean is 4.8.
    quiet, toned = spectrum(30), spectrum(70, f1000=18)
    spectra = history([quiet, toned, toned, spectrum(80), toned, toned, quiet])
    pnlt = spectra.rated("pnlt")
    assert pnlt.argmax() == 3
    assert spectra.event("pnltm").level == pytest.approx(pnlt.max() + 4.8)
    assert spectra.event("epnl").level == pytest.approx(
        energy_sum(pnlt[1:6]) - 13.0103 + 4.8, abs=1e-4
    )


def test_both_peaks_count_across_a_dip():
    pnlt = [60, 90, 95, 83, 83, 94, 90, 60]
    event = metrics.effective_perceived_noise_level(pnlt)
    assert event.level == pytest.approx(energy_sum(pnlt[1:-1]) - 13.0103, abs=1e-4)


def test_a_limit_moves_out_to_the_nearer_record_and_stays_on_a_tie():
    event = metrics.effective_perceived_noise_level([60, 84, 90, 95, 87, 83, 60])
    assert (event.first, event.last) == (1, 4)


@pytest.mark.parametrize("backwards", [False, True])
def test_a_record_that_ends_early_is_flagged_at_that_end(backwards):
    event = metrics.effective_perceived_noise_level([80, 90, 95, 94, 93][:: -1 if backwards else 1])
    assert np.isfinite(event.level)
    assert (event.cut_at_start, event.cut_at_end) == (backwards, not backwards)


@pytest.mark.parametrize(("x", "end"), [(3900, "end"), (-3900, "start")])
def test_a_cut_event_names_the_observer_and_the_end(x, end):
    observers = {"edge": {"position": [x, 0, 1.2]}, "middle": {"position": [0, 0, 1.2]}}
    result = jn.run(level_flight(observers=observers))
    assert result["edge"].cut_short["epnl"] == (end,)
    assert not result["middle"].cut_short
    (warning,) = [w for w in result.warnings if "cut short" in w]
    assert "observers.edge" in warning
    assert f"at its {end}" in warning


def test_silence_is_none_not_zero():
    for case in (level_flight(sources={"a": Flat(on=False)}), on_arc(Flat(on=False))):
        result = jn.run(case)
        assert set(result.observers[0].metrics.values()) == {None}
        assert not result.warnings


def test_a_sound_with_no_noisiness_has_no_epnl():
    heard = jn.run(level_flight(sources={"a": Flat(level=40)}))["below"].metrics
    assert heard["epnl"] is None
    assert heard["lamax"] is not None


def test_sel_sums_the_record_or_its_window():
    levels = [spectrum(-100, f1000=100 + level) for level in (65, 79, 80, 79, 65)]
    assert history(levels).event("sel").level == pytest.approx(
        energy_sum([65, 79, 80, 79, 65]) - 3.0103
    )
    windowed = history(
        [spectrum(-100, f1000=100 + x) for x in (55, 79, 80, 79, 55)],
        options={"sel": metrics.Sel(window=True)},
    )
    assert windowed.event("sel").level == pytest.approx(energy_sum([79, 80, 79]) - 3.0103)


def test_slow_weighting_follows_the_regulations_recursion():
    step = jn.rate(history([spectrum(-100, f1000=180)] * 3, slow=True)).histories["la"]
    assert step == pytest.approx(80 + 10 * np.log10(1 - 0.60653 ** np.arange(1, 4)), abs=1e-4)


def test_smooth_epnl_stays_near_the_strict_one_and_has_steady_slopes():
    def epnl(height, smooth):
        case = level_flight(sources={"a": Flat(tone=1500)}, metrics={"smooth": smooth})
        return jn.run(case.updated({"flight.straight.start[2]": height}))["below"].metrics["epnl"]

    assert epnl(300, True) == pytest.approx(epnl(300, False), abs=0.3)
    slopes = [(epnl(300 * (1 + h), True) - epnl(300 * (1 - h), True)) / h for h in (1e-3, 1e-5)]
    assert slopes[0] == pytest.approx(slopes[1], rel=0.05)


def test_narrow_bands_leave_pnl_out_or_refuse_it():
    assert list(jn.run(on_arc(Flat(), bands=[500, 800])).observers[0].metrics) == ["oaspl", "la"]
    assert "left out" in jn.run(level_flight(bands=[500, 800])).warnings[-1]
    with pytest.raises(jn.InputError, match="needs every band"):
        jn.run(on_arc(Flat(), bands=[500, 800], metrics={"names": ["pnl"]}))
    with pytest.raises(jn.InputError, match="needs a history"):
        jn.run(on_arc(Flat(), metrics={"names": ["epnl"]}))


def test_bands_beyond_the_24_do_not_move_pnl():
    narrow, wide = (jn.run(on_arc(Flat(), bands=b)).observers[0] for b in ([50, 1e4], [10, 4e4]))
    assert wide.metrics["pnlt"] == pytest.approx(narrow.metrics["pnlt"])


def test_jn_metrics_rates_a_spectrum_and_a_history(tmp_path):
    file, bands = tmp_path / "spectra.csv", jn.Bands().labels
    jn.write_table(file, [f"{band:g}" for band in bands], [spectrum(f1000=10)])
    rated = run_jn("metrics", file, "--json").json()["metrics"]
    assert rated["pnlt"] - rated["pnl"] == pytest.approx(10 / 3)

    rows = [[0.5 * k, *spectrum(level)] for k, level in enumerate([50, 69, 70, 70])]
    jn.write_table(file, ["time", *(f"{band:g}" for band in bands)], rows)
    rated = run_jn("metrics", file, "--json").json()
    assert rated["metrics"]["lamax"] == pytest.approx(81.725, abs=1e-3)
    assert "cut short at its end" in rated["warnings"][0]
    assert "81.7" in run_jn("metrics", file).stdout


def tone_correction_step_by_step(levels):
    """14 CFR 36, A36.4.3, written out with the regulation's own band indices."""
    spl = dict(enumerate(levels, 1))
    s = {i: spl[i] - spl[i - 1] for i in range(4, 25)}
    marked = set()
    for i in range(5, 25):
        if abs(s[i] - s[i - 1]) > 5:
            if s[i] > 0 and s[i] > s[i - 1]:
                marked.add(i)
            elif s[i] <= 0 < s[i - 1]:
                marked.add(i - 1)
    adjusted = dict(spl)
    for i in marked:
        adjusted[i] = spl[23] + s[23] if i == 24 else (spl[i - 1] + spl[i + 1]) / 2
    s1 = {i: adjusted[i] - adjusted[i - 1] for i in range(4, 25)}
    s1[3], s1[25] = s1[4], s1[24]
    background, largest = spl[3], 0
    for i in range(4, 25):
        background += (s1[i - 1] + s1[i] + s1[i + 1]) / 3
        f = spl[i] - background
        c = 0 if f < 1.5 else f / 3 - 0.5 if f < 3 else f / 6 if f < 20 else 10 / 3
        largest = max(largest, 2 * c if 11 <= i <= 21 else c)
    return largest


@pytest.mark.parametrize("roughness", [4, 9, 40])
def test_the_array_tone_correction_is_the_regulations_procedure(roughness):
    # Whole decibels, so that many slopes land exactly on the thresholds.
    levels = 50.0 + np.random.default_rng(roughness).integers(0, roughness, (300, 24))
    expected = [tone_correction_step_by_step(row) for row in levels]
    assert metrics.tone_correction(levels) == pytest.approx(expected, abs=1e-9)
    assert metrics.tone_correction(levels.astype(np.float32)) == pytest.approx(expected, abs=1e-4)
