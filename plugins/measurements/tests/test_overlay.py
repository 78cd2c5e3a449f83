"""A log made from a prediction, with a known shift and gain, must give both back."""

import numpy as np
import pytest

import jnframework as jn
from jnframework.testing import run_jn
from jnframework_measurements import overlay, read_log

SHIFT, GAIN = 41.3, 3.0
KEYS = {
    "sources": {"s": {"method": "tabulated", "table": "source.csv", "distance": 100}},
    "flight": {"straight": {"start": [-2400, 0, 200], "speed": 80, "duration": 60}},
    "observers": {"meter": {"position": [0, 0, 1.2]}, "far": {"position": [0, 1500, 1.2]}},
}
HZ = [f"{band:g}" for band in jn.Bands().labels]


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("overlay")
    rows = [[angle, *(80 + angle / 30 - np.arange(24) / 2)] for angle in (0, 90, 180)]
    jn.write_table(folder / "source.csv", ["angle", *HZ], rows)
    jn.save_case(KEYS, folder / "case.toml")
    sound = jn.run(jn.load_case(folder / "case.toml"))["meter"]
    time = np.arange(0, 260, 0.5)

    def heard(shift, gain):
        bands = [np.interp(time - shift, sound.time, b, 0, 0) for b in sound.mean_square.T]
        return np.stack(bands, axis=-1) * jn.power_ratio(gain)

    def write(name, energy, headings=HZ):
        rows = np.column_stack([time, jn.to_level(energy)]).round(2)
        jn.write_table(folder / name, ["time", *headings], rows.tolist())

    one = heard(SHIFT, GAIN) + jn.to_mean_square(10)
    write("one.csv", one)
    write("two.csv", one + heard(170, -2) + jn.to_mean_square(58) * (np.arange(24) == 0) * 100)
    write("octaves.csv", one.reshape(-1, 8, 3).sum(axis=-1), HZ[1::3])
    return folder


def command(files, log, *flags):
    return run_jn("overlay", files / "case.toml", files / log, *flags)


def test_the_shift_and_gain_come_back(files):
    found = command(files, "one.csv", "--observer", "meter", "--json").json()
    assert found["offset"] == pytest.approx(SHIFT, abs=0.05)
    # Records fall between the prediction's, which moves peaks and window limits a little.
    assert list(found["differences"].values()) == pytest.approx([-GAIN] * 4, abs=0.15)
    bands = np.subtract(found["predicted"]["spl"], found["measured"]["spl"])
    assert bands == pytest.approx([-GAIN] * 24, abs=0.05)


def test_an_event_is_chosen_and_a_masked_band_marked(files):
    assert "--event" in command(files, "two.csv", "--observer", "meter").stderr
    assert "--observer" in command(files, "two.csv", "--event", 2).stderr
    found = command(files, "two.csv", "--observer", "meter", "--event", 2, "--json").json()
    assert found["offset"] == pytest.approx(170, abs=0.1)
    assert found["masked"] == [True] + [False] * 23


def test_octaves_are_compared_as_octaves(files):
    found = overlay(jn.load_case(files / "case.toml"), files / "octaves.csv", observer="meter")
    assert list(found.differences) == ["lamax", "sel"]
    assert found.predicted_spl - found.measured_spl == pytest.approx([-GAIN] * 8, abs=0.1)


def test_a_wrong_offset_is_kept_and_doubted(files):
    case, log = jn.load_case(files / "case.toml"), read_log(files / "one.csv")
    found = overlay(case, log, observer="meter", offset=SHIFT + 5)
    assert found.offset == SHIFT + 5
    assert "poor-alignment" in [warning.code for warning in found.warnings]
    with pytest.raises(jn.InputError, match="not heard during the measured event"):
        overlay(case, log, observer="meter", offset=500)


def test_it_fits_a_terminal(files):
    lines = command(files, "one.csv", "--observer", "meter").stdout.splitlines()
    assert len(lines) <= 20
    assert max(map(len, lines[:-1])) <= 80


@pytest.mark.heavy
def test_the_plot_shows_both_aligned(files):
    found = overlay(jn.load_case(files / "case.toml"), files / "one.csv", observer="meter")
    axes = found.plot(files / "plot.png").axes[0]
    peaks = {line.get_label(): line.get_xydata()[line.get_ydata().argmax()] for line in axes.lines}
    assert peaks["measured"] - peaks["predicted"] == pytest.approx([0, GAIN], abs=0.5)
    assert (files / "plot.png").stat().st_size
