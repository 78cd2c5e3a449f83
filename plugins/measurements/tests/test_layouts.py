"""The same levels in many layouts. Each must give what the arrays themselves give."""

import numpy as np
import pytest

import jnframework as jn
from jnframework.testing import run_jn
from jnframework_measurements import read_log

HZ = [f"{band:g}" for band in jn.Bands().labels]
KHZ = [f"{f:g}Hz" if f < 1000 else f"{f / 1000:g}kHz" for f in jn.Bands().labels]
SPECTRUM = 70.0 - abs(np.arange(24) - 8) / 2 + 6 * (np.arange(24) == 15)
LEVELS = SPECTRUM - 2.5 * abs(np.arange(-6, 7))[:, None]
# IEC 61672-1, table 3, which is rounded to 0.1 dB.
A = [-30.2, -26.2, -22.5, -19.1, -16.1, -13.4, -10.9, -8.6, -6.6, -4.8, -3.2, -1.9, -0.8, 0]
A += [0.6, 1.0, 1.2, 1.3, 1.2, 1.0, 0.5, -0.1, -1.1, -2.5]
C = [-1.3, -0.8, -0.5, -0.3, -0.2, -0.1, 0, 0, 0, 0, 0, 0, 0, 0]
C += [0, -0.1, -0.2, -0.3, -0.5, -0.8, -1.3, -2.0, -3.0, -4.4]
CLOCK = [f"10:00:{second:02}" for second in range(13)]
MIDNIGHT = [f"23:59:{s}" for s in range(55, 60)] + [f"00:00:0{s}" for s in range(8)]


def line(*pieces, between=","):
    cells = [np.atleast_1d(piece).tolist() for piece in pieces]
    return between.join(f"{c:.1f}" if isinstance(c, float) else str(c) for p in cells for c in p)


def log(*header, times=CLOCK, levels=LEVELS, footer=(), between=","):
    records = [line(t, row, between=between) for t, row in zip(times, levels, strict=True)]
    return "\n".join([*(header or [line("Time", HZ)]), *records, *footer]) + "\n"


def named(form, bands=HZ):
    return [form.format(band) for band in bands]


def dated(before, after, joint=" "):
    return [f"{before if time > '1' else after}{joint}{time}" for time in MIDNIGHT]


@pytest.fixture
def read(tmp_path):
    def one(text, **settings):
        (tmp_path / "log.csv").write_text(text, encoding="utf-8")
        return read_log(tmp_path / "log.csv", **settings)

    return one


BOTH = np.hstack([LEVELS + 5, LEVELS])
HISTORIES = {
    "suffixes": log(line("Time", named("{} Hz LZeq"))),
    "underscores": log(line("Time", named("Ch1_LZeq_{}", KHZ))),
    "bracketed": log(line("Time", named("Leq ({} Hz)"))),
    "falling bands": log(line("Time", HZ[::-1]), levels=LEVELS[:, ::-1]),
    "dB(A)": log(line("Time", named("{} Hz dB(A)")), levels=LEVELS + A),
    "dB-A": log(line("Time", named("Leq {}Hz dB-A")), levels=LEVELS + A),
    "lower case": log(line("time", named("laeq_{}")), levels=LEVELS + A),
    "Leq A": log(line("Time", named("1/3 Leq A {}")), levels=LEVELS + A),
    "dBC": log(line("Time", named("{} [dBC]")), levels=LEVELS + C),
    "units row": log(line("Time", HZ), line("hh:mm:ss", ["dB(A)"] * 24), levels=LEVELS + A),
    "title": log("# RTA LOG Results LAeq_dt", line("Time", HZ), levels=LEVELS + A),
    "setting": log("OBA Frequency Weighting,A", "Site,4", line("Time", HZ), levels=LEVELS + A),
    "idle words": log("LD 831 at LA airport, max thrust, 101325 Pa", line("Time", HZ)),
    "broadband result": log("LAeq: 75.2 dB", line("Time", HZ)),
    "broadband setting": log("Weighting,A", "", line("Time", named("LZeq {}"))),
    "max first": log(line("Time", named("LZFmax {}"), named("LZeq {}")), levels=BOTH),
    "A first": log(line("Time", named("LAeq {}"), named("LZeq {}")), levels=BOTH),
    "merged labels": log(line("", "LZFmax", [""] * 23, "LZeq"), line("Time", HZ, HZ), levels=BOTH),
    "interleaved": log(
        line("", ["Lmax", "Leq"] * 24),
        line("Time", np.repeat(HZ, 2)),
        levels=np.stack([LEVELS + 5, LEVELS], -1).reshape(13, 48),
    ),
    "octaves first": log(
        line("Time", named("1/1 LZeq {}", HZ[1::3]), named("1/3 LZeq {}")),
        levels=np.hstack([LEVELS[:, 1::3] + 5, LEVELS]),
    ),
    "percentiles": log(line("Time,L5,L10,L50,L90", named("L_{}Hz")), levels=BOTH[:, 20:]),
    "labelled rows": log(
        line("Time,Type", HZ),
        times=[f"{time},{kind}" for time in CLOCK for kind in ("LZFmax", "LZeq")],
        levels=BOTH.reshape(26, 24),
    ),
    "sections": log("# LZFmax", line("Time", HZ), levels=LEVELS + 5)
    + log("# LZeq", line("Time", HZ)),
    "pages": log("# LAeq", line("Time", HZ), times=CLOCK[:6], levels=LEVELS[:6] + A)
    + log(times=CLOCK[6:], levels=LEVELS[6:] + A),
    "markers": log(line("Time", HZ), "10:00:00" + "," * 24, footer=["10:00:13" + "," * 24]),
    "total": log(footer=[line("Total", SPECTRUM + 9), "Checksum,1234"]),
    "whole period": log(footer=["", "# Over the whole log period", line(CLOCK[-1], SPECTRUM)]),
    "summary table": log(footer=["", "# Results", line("Band", HZ), line("LZeq", SPECTRUM)]),
    "midnight": log(times=MIDNIGHT),
    "new year": log(times=dated("2030-12-31", "2031-01-01", "T")),
    "day first": log(times=dated("05/06/2031", "06/06/2031")),
    "month first": log(times=dated("5/6/31", "5/7/31")),
    "month named": log(times=dated("31-May-2031", "01-Jun-2031")),
    "date apart": log(line("Date,Time", HZ), times=dated("31.05.2031", "01.06.2031", ",")),
    "date twice": log(
        line("Date,Time", HZ), times=dated("2031-05-06 00:00:00", "2031-05-07 00:00:00", ",")
    ),
    "noon": log(times=[t.replace("23", "11") + " AM" for t in MIDNIGHT[:5]] + [
        f"12{t[2:]} PM" for t in MIDNIGHT[5:]
    ]),
    "summer time": log(times=[f"2031-03-30T01{t[2:]}+01:00" for t in MIDNIGHT[:5]] + [
        f"2031-03-30T03{t[2:]}+02:00" for t in MIDNIGHT[5:]
    ]),
    "minutes": log(times=[f"{time[3:]}.0" for time in MIDNIGHT]),
    "duration first": log(line("Duration,Start", HZ), times=[f"00:00:01,{t}" for t in CLOCK]),
    "milliseconds": log(line("Time [ms]", HZ), times=range(0, 13000, 1000)),
    "unit below": log(line("time", HZ), line("ms", ["dB"] * 24), times=range(0, 13000, 1000)),
    "comment header": log("# " + line("time", HZ, between=" "), times=range(13), between=" "),
    "decimal commas": log(line("Zeit", HZ, between=";"), between=";").replace(".", ","),
    "down": log(line("Frequency", CLOCK), times=HZ, levels=LEVELS.T),
    "down in seconds": log(line("Hz", named("{} s", range(13))), times=KHZ, levels=LEVELS.T),
}  # fmt: skip


@pytest.mark.parametrize("name", HISTORIES)
def test_a_history(read, name):
    ((_, history),) = read(HISTORIES[name]).parts
    assert history.level == pytest.approx(LEVELS, abs=0.051)
    assert history.time == pytest.approx(np.arange(13))


def down(*header, bands=HZ, levels=SPECTRUM, **more):
    return log(*header, times=bands, levels=levels, **more)


SPECTRA = {
    "report": "\n".join(
        [line("Band", HZ), line("LZFmax", SPECTRUM + 5), line("LZeq", SPECTRUM), ""]
    ),
    "weighting column": line("Weighting", HZ) + "\n" + line("A", SPECTRUM + A),
    "down weighted": down("Band (Hz),Level (dBA)", levels=SPECTRUM + A, footer=["Overall,80.1"]),
    "down units row": down("Frequency,Level", "Hz,dB(A)", levels=SPECTRUM + A),
    "down titled": down("A-weighted spectrum", "Frequency,Level", levels=SPECTRUM + A),
    "down kHz": down("f [kHz],SPL", bands=[f"{float(f) / 1000:g}" for f in HZ]),
    "down decimals": down("f,SPL", bands=named("{}.000")),
    "down grouped": down("f,SPL", bands=[f"{int(f):,}".replace(",", ".") for f in HZ]),
    "down numbered": down("Band no,Hz,SPL", bands=[f"{n},{f}" for n, f in enumerate(HZ, 17)]),
    "down blocks": down("Hz,LZFmax,LZeq", levels=np.stack([SPECTRUM + 5, SPECTRUM], -1)),
    "down bare": down(""),
}


@pytest.mark.parametrize("name", SPECTRA)
def test_a_spectrum(read, name):
    ((_, spectrum),) = read(SPECTRA[name]).parts
    assert spectrum.level == pytest.approx(SPECTRUM, abs=0.051)


def holed(mark):
    levels = np.char.mod("%.1f", LEVELS).astype(object)
    levels[3, 13] = mark
    return log(levels=[list(row) for row in levels])


TOTALS = jn.decibels(jn.power_ratio(LEVELS + A).sum(axis=-1))[:, None]
RUMBLE = LEVELS + np.r_[[20] * 8, [0] * 16]
RUMBLE_TOTALS = jn.decibels(jn.power_ratio(RUMBLE + A).sum(axis=-1))[:, None]
UNSAID = log(line("Time,LAeq", HZ), levels=np.hstack([RUMBLE_TOTALS, RUMBLE + A]))
CHANNELS = log(line("Time", named("Ch1 LZeq {}"), named("Ch2 LZeq {}")), levels=BOTH)
DOUBTFUL = log("Frequency weighting: A", line("Time", HZ))
REFUSED = [
    *((holed(m), "row 5, column '1000'.*--skip") for m in ("-999", "-99.9", "", "NaN", "-.-", "0")),
    (holed("9999"), "row 5, column '1000'"),
    (log(line("Time", named("{} [dB/Hz]"))), "dB/Hz"),
    (log(line("Time", named("{} [V]"))), "'V'"),
    (log(line("Time", named("{} [dB re 1 µPa]"))), "re 1"),
    (log(line("Time", named("Lw {}"))), "'Lw'"),
    (log("Band pressures in Pa", line("Time", HZ)), "'Pa'"),
    (down("Hz,p [Pa]"), "'Pa'"),
    (log(line("Time", named("LBeq {}"))), "only A, C and Z"),
    (log(line("Time", HZ[:-1], "10000 [dBA]")), "weighting is not that of the other"),
    (log(line("Time", HZ[:-1], "1O000")), "stands among the bands"),
    (log(line("Time", HZ[:-1], "8000")), "twice"),
    (log(line("Time", HZ[:5], "x", HZ[6:])), "no band at 160 Hz"),
    (log(times=[*CLOCK[:6], *CLOCK[5:12]]), "row 8, column 'Time'.*--interval"),
    (log(times=[time[3:] for time in CLOCK]), "hours and minutes, or minutes and seconds"),
    (log(times=[*CLOCK[:5], "soon", *CLOCK[6:]]), "row 7, column 'Time': 'soon'"),
    (log(times=[f"{n / 60:.4f}" for n in range(13)]), "the time step is 0.0167 s"),
    (log(times=["NaN", *range(12)]), "row 2, column 'Time'"),
    (log()[:-40], "row 14.*--skip-missing"),
    (log(footer=[line("10:00:13", SPECTRUM, 3.0)]), "row 15 has 26 cells"),
    (down("Hz,SPL", bands=HZ[:12] * 2), "twice"),
    (UNSAID, "--weighting A or --weighting Z"),
    (DOUBTFUL, "row 1 says.*--weighting"),
    (CHANNELS, "'Ch1 LZeq', 'Ch2 LZeq'. Choose one with --block"),
]


@pytest.mark.parametrize(("text", "message"), REFUSED, ids=[message for _, message in REFUSED])
def test_a_doubtful_file_is_refused(read, text, message):
    with pytest.raises(jn.InputError, match=f"log.csv.*{message}"):
        read(text)


@pytest.mark.parametrize(
    ("text", "settings"),
    [
        (UNSAID, {"weighting": "a"}),
        (DOUBTFUL, {"weighting": "Z"}),
        (CHANNELS, {"block": "ch2"}),
        (log(times=["10:00"] * 13), {"interval": 1}),
        (log(line("No", HZ), times=range(13)), {"interval": 1}),
    ],
    ids=["unsaid", "doubtful", "channels", "coarse", "untimed"],
)
def test_a_setting_settles_it(read, text, settings):
    found = read(text, **settings)
    assert found.parts[0][1].level == pytest.approx(RUMBLE if text is UNSAID else LEVELS, abs=0.051)
    assert not found.warnings


@pytest.mark.parametrize(
    ("text", "settings", "code"),
    [
        (
            log(line("Time,LAeq", HZ), levels=np.hstack([TOTALS + 4, LEVELS])),
            {},
            "broadband-disagrees",
        ),
        (HISTORIES["title"], {"weighting": "Z"}, "weighting-overruled"),
        (log(line("Time,OVLD", HZ), times=named("{},Yes", CLOCK)), {}, "overload"),
        (log(footer=[line("10:00:13", ["---"] * 24)]), {}, "records-left-out"),
        (log(line("Time", named("LZS {}"))), {"metrics": jn.Metrics(slow=True)}, "slow-twice"),
        (log(times=dated("01/02/2031", "04/02/2031")), {}, "ambiguous-date"),
    ],
    ids=range(6),
)
def test_a_doubt_is_told(read, text, settings, code):
    assert [warning.code for warning in read(text, **settings).warnings] == [code]


def test_stamps_coarser_than_the_records_are_spaced_out(read):
    history = read(log(times=[CLOCK[(n + 1) // 2] for n in range(13)])).parts[0][1]
    assert history.time == pytest.approx(0.5 * np.arange(13))


@pytest.mark.parametrize("step", [0.01, 0.125, 0.2, 0.3])
def test_averaging_keeps_the_energy(step):
    energy = np.random.default_rng(1).uniform(1, 9, (round(6 / step), 24))
    short = jn.Spectra(mean_square=energy, time=7 + step * np.arange(len(energy)))
    averaged = jn.half_second_averages(short)
    assert np.diff(averaged.time) == pytest.approx([0.5] * 11)
    assert 0.5 * averaged.mean_square.sum(axis=0) == pytest.approx(step * energy.sum(axis=0))


def test_spectra_without_times_get_a_row_each(tmp_path):
    header = line("Spectral Class ID;Op Type", named("L_{}Hz"), between=";")
    names = ["901;Max climb", "902;Approach"]
    (tmp_path / "a.csv").write_text(log(header, times=names, levels=LEVELS[5:7], between=";"))
    first, second = run_jn("metrics", tmp_path / "a.csv", "--json").json()["spectra"]
    assert (first["label"], second["label"]) == ("901 Max climb", "902 Approach")
    assert second["metrics"]["la"] - first["metrics"]["la"] == pytest.approx(2.5)


def test_octaves_that_span_the_thirds_still_get_no_pnl(tmp_path):
    (tmp_path / "a.csv").write_text(line("31.5", HZ[1::3], "16000") + "\n" + line([70] * 10))
    metrics = run_jn("metrics", tmp_path / "a.csv", "--json").json()["metrics"]
    assert (list(metrics), metrics["oaspl"]) == (["oaspl", "la"], pytest.approx(80))
    assert "needs thirds" in run_jn("metrics", tmp_path / "a.csv", "--metric", "pnl").stderr
