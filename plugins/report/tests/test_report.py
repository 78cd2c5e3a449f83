import base64
import io
import json
import os
import re
import shutil
import subprocess
import wave
from html import unescape

import attrs
import numpy as np
import pytest
from matplotlib.figure import Figure

import jnframework as jn
import jnframework_report as plots
from jnframework.testing import run_jn, temporary_plugins
from jnframework_report._parts import Picture

HOSTILE = '</title><script>document.title="run"</script><img src=x onerror=alert(1)>'
HOSTILE += " $\\frac{$ {{7*7}} 噪声"
# Measures the page from a frame beside it, since the page itself allows no script.
PROBE = """<iframe src="page.html" style="width:%dpx;height:800px;border:0" onload="
const page = this.contentDocument, images = [...page.images], root = page.documentElement;
const all = query => [...page.querySelectorAll(query)], box = e => e.getBoundingClientRect();
const seen = {title: page.title, scripts: page.scripts.length, images: images.length,
  drawn: images.filter(image => image.naturalWidth > 0).length,
  open: all('details[open]').length,
  answered: Math.max(...all('header table').map(t => box(t).bottom))};
this.contentWindow.location.hash = all('nav a').at(-1).hash;
seen.opened = all('details[open]').length;
all('details').forEach(fold => fold.open = true);
seen.text = page.body.innerText;
seen.spill = root.scrollWidth - root.clientWidth;
seen.clipped = all('table').filter(t => box(t).right > box(t.parentNode).right + 1)
  .map(t => t.ariaLabel);
seen.rows = all('.row').map(row => new Set([...row.children].map(p => box(p).top)).size);
seen.scale = Math.min(...images.map(image => box(image).width / image.naturalWidth));
seen.broken = [];
const walk = page.createTreeWalker(page.body, NodeFilter.SHOW_TEXT), range = page.createRange();
while (walk.nextNode()) for (const word of walk.currentNode.data.matchAll(/[\\w.]+/g)) {
  range.setStart(walk.currentNode, word.index);
  range.setEnd(walk.currentNode, word.index + word[0].length);
  if (new Set([...range.getClientRects()].map(r => r.top)).size > 1) seen.broken.push(word[0]);
}
document.body.textContent = JSON.stringify(seen)"></iframe>"""


def flat(level):
    table = {"angle": [0, 180]} | {f"{band:g}": [level] * 2 for band in jn.Bands(14, 43).labels}
    return {"method": "tabulated", "table": table, "distance": 1, "convection_exponent": 0}


def flyover(labels=("loud", "quiet"), **more):
    return jn.Case.from_dict(
        {
            "sources": dict(zip(labels, (flat(130), flat(124)), strict=True)),
            "flight": {
                "time": [0, 20, 24, 40],
                "x": [0, 1600, 1920, 3200],
                "z": [100, 200, 220, 250],
                "thrust": [1, 1, 0.7, 0.7],
            },
            "observers": {labels[0]: {"position": [1500, 0, 1.2]}},
            "uncertainty": {"samples": 20},
        }
        | more
    )


def test_what_would_help_is_the_energy_balance_for_sources_of_one_shape():
    case = flyover(metrics={"names": ["sel"]})
    share = 1 / (1 + 10**-0.6)
    expected = [10 * np.log10(1 - part * (1 - 10**-0.1)) for part in (share, 1 - share)]
    assert list(plots.what_would_help(case, jn.run(case)["loud"]).values()) == pytest.approx(
        expected
    )


def test_plots_draw_the_result_on_given_axes_with_units_and_steady_colours():
    result = jn.run(flyover())
    colours = []
    for plot in (plots.plot_history, plots.plot_spectrum, plots.plot_directivity):
        axes = Figure().add_subplot()
        assert plot(result, axes) is axes
        assert axes.get_xlabel().endswith("]")
        assert axes.get_ylabel().endswith("]")
        colours.append({line.get_label(): line.get_color() for line in axes.lines})
    assert colours[0] == colours[1] == colours[2]
    assert np.array_equal(
        plots.plot_history(result).lines[0].get_ydata(), result["loud"].histories["pnlt"]
    )
    assert "cutback, 200 m" in [text.get_text() for text in plots.plot_flight_path(result).texts]


def test_run_saves_the_main_plot_and_refuses_an_unknown_kind(tmp_path):
    assert run_jn("run", "example:test-stand", "--plot", tmp_path / "a.png").status == 0
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    assert run_jn("run", "example:test-stand", "--plot", tmp_path / "a.docx").status == 2


def test_a_silent_case_still_has_a_page(tmp_path):
    subsonic = {
        "method": "arp876-shock",
        "jet": {"velocity": 200, "total_temperature": 400, "area": 1},
    }
    plots.report(flyover(sources={"shock": subsonic}), tmp_path / "page.html")
    assert "silent" in (tmp_path / "page.html").read_text("utf-8")


def test_two_cases_show_their_difference(tmp_path):
    first = jn.Case.from_dict(
        {
            "sources": {"a": flat(130)},
            "arc": {"radius": 10, "angles": [90]},
            "metrics": {"names": ["oaspl"]},
        }
    )
    plots.report(first, tmp_path / "page.html", other=first.updated({"sources.a.count": 2}))
    page = (tmp_path / "page.html").read_text("utf-8")
    assert "<td>+3.0</td>" in page
    assert "sources.a.count" in page


def test_the_airliners_page_has_every_part_and_fetches_nothing(tmp_path):
    brief = {"footprint.shape": [6, 5], "uncertainty.samples": 40, "observers": None}
    jn.save_case(jn.load_case("example:airliner").updated(brief), tmp_path / "case.toml")
    assert run_jn("report", tmp_path / "case.toml", "-o", tmp_path / "page.html").status == 0
    page = (tmp_path / "page.html").read_text("utf-8")
    certified = run_jn("certify", "example:airliner", "--json").json()
    for words in (
        *(f"<td>{point['epnl']:.1f}</td>" for point in certified["points"].values()),
        *(
            "% interval",
            "What would help most",
            "spectrogram",
            "directivity",
            "Flight path",
            "Footprint",
        ),
        *("provisional", "as the case assumes", "jnframework-fan", *certified["warnings"]),
    ):
        assert words in unescape(page)
    assert set(re.findall(r'(?:src|href)="(\w+):', page)) == {"data"}


def table(page, caption):
    """Return the rows of the first table whose caption starts so, by their first cell."""
    body = unescape(page).split(f'aria-label="{caption}')[1].split("</table>")[0]
    headings, *rows = (re.findall(r"<t[hd]\b.*?>(.*?)</t", row) for row in body.split("<tr>")[1:])
    return {row[0]: dict(zip(headings, row, strict=True)) for row in rows}


@attrs.frozen(kw_only=True)
class TimeAbove(jn.EventMetric):
    unit = "s"
    label = "TA50"

    def rate(self, spectra):
        return jn.RECORD_INTERVAL * (spectra.rated("la") > 50).sum(axis=-1)


@pytest.fixture
def time_above():
    with temporary_plugins():
        jn.register("time-above", TimeAbove)
        yield


@pytest.mark.usefixtures("time_above")
def test_shares_pass_over_a_metric_in_seconds_for_a_level():
    case = flyover(metrics={"names": ["time-above", "lamax"]})
    result = jn.run(case)
    axes, share = plots.plot_shares(result), 1 / (1 + 10**-0.6)  # the two are 6 dB apart
    assert [bar.get_width() for bar in axes.patches] == pytest.approx(
        [100 * share, 100 - 100 * share]
    )
    assert plots.what_would_help(case, result["loud"])["loud"] == pytest.approx(
        10 * np.log10(1 - share * (1 - 10**-0.1))
    )


@pytest.mark.usefixtures("time_above")
def test_a_metric_in_seconds_alone_gets_no_shares_even_under_an_alias(tmp_path):
    case = flyover(metrics={"names": ["long"], "long": {"method": "time-above"}})
    result = jn.run(case)
    with pytest.raises(jn.InputError, match="needs a level"):
        plots.plot_shares(result)
    with pytest.raises(jn.InputError, match="needs a level"):
        plots.what_would_help(case, result["loud"])
    plots.report(case, tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text("utf-8")
    assert float(table(page, "Totals")["loud"]["long [s]"]) == result["loud"].metrics["long"]
    assert "1 dB off" not in page
    assert "Who makes the noise" not in page


def test_neither_a_page_nor_a_plot_replaces_an_input(tmp_path):
    (levels := tmp_path / "levels.csv").write_text("angle,1000\n0,90\n180,90\n")
    source = {"method": "tabulated", "table": "levels.csv", "distance": 1}
    keys = {"sources": {"a": source}, "arc": {"radius": 9, "angles": [90]}}
    jn.save_case(keys, file := tmp_path / "case.toml")
    (link := tmp_path / "plot.png").symlink_to(levels)
    before, case = (file.read_bytes(), levels.read_bytes()), jn.load_case(file)
    assert run_jn("report", file, "-o", file).status == 2
    for write in (
        lambda: plots.report(case, file),
        lambda: plots.report(flyover(), levels, other=case),
        lambda: plots.save_plot(jn.run(case), link),
    ):
        with pytest.raises(jn.InputError, match="is an input"):
            write()
    assert (file.read_bytes(), link.read_bytes()) == before


@pytest.mark.usefixtures("drawn")
def test_another_flights_plugin_is_allowed_and_its_table_is_kept(tmp_path):
    (table := tmp_path / "path.csv").write_text("time,x,z\n0,0,300\n9,500,300\n")
    (tmp_path / "own.py").write_text("")
    keys = {"sources": {"a": flat(130)}}
    other = keys | {"plugins": ["own.py"], "flight": {"tables": ["path.csv"]}}
    jn.save_case(other, tmp_path / "other.toml")
    day = {"shape": [2, 2], "flights": [{"case": "other.toml", "day": 1}]}
    jn.save_case(keys | {"footprint": day}, file := tmp_path / "day.toml")
    with temporary_plugins():
        assert (
            run_jn("report", file, "-o", tmp_path / "p.html", "--allow-local-plugins").status == 0
        )
        with pytest.raises(jn.InputError, match="is an input"):
            plots.report(jn.load_case(file), table, allow_local_plugins=True)
    assert table.read_text().startswith("time")


def test_a_title_that_names_a_file_is_not_taken_for_an_input(tmp_path):
    (private := tmp_path / "notes.txt").write_text("not an input")
    first = jn.Case(sources={"a": flat(130)}, arc={"radius": 10, "angles": [90]})
    plots.report(first, tmp_path / "page.html", other=first.updated({"title": str(private)}))
    changed = table((tmp_path / "page.html").read_text("utf-8"), "Keys that differ")
    assert changed["title"]["second"].startswith(f'"{str(private)[:20]}')


def test_minor_warnings_stand_apart(tmp_path):
    whisper = {
        "method": "arp876-mixing",
        "jet": {"velocity": 100, "total_temperature": 300, "area": 0.01},
    }
    case = jn.Case(sources={"a": flat(130), "jet": whisper}, arc={"radius": 10, "angles": [90]})
    warning, *_ = plots.report(case, tmp_path / "page.html")
    assert (warning.code, warning.importance) == ("range", "minor")
    assert warning in unescape((tmp_path / "page.html").read_text("utf-8")).split("Minor warn")[-1]


@pytest.mark.usefixtures("drawn")
def test_an_aircrafts_tables_agree_and_it_is_certified_once(tmp_path, monkeypatch):
    pytest.importorskip("jnframework_aircraft")
    import jnframework_certification as certification

    case = jn.load_case("example:a320").updated(
        {
            "aircraft.takeoff_mass": 70000,
            "flight": {"procedure": "reference-flyover"},
            "observers": {"village": {"position": [6500, 0, 1.2]}},
            "footprint": None,
            "uncertainty.samples": 40,
        }
    )
    calls, certify = [], certification.certify
    monkeypatch.setattr(certification, "certify", lambda c: calls.append(certify(c)) or calls[-1])
    warnings = plots.report(case, tmp_path / "page.html")
    (assessment,) = calls
    page = (tmp_path / "page.html").read_text("utf-8")
    margins, totals = table(page, "Levels and limits"), table(page, "Totals")
    for name, point in assessment.points.items():
        span = "{:.1f} to {:.1f}".format(*point.interval)
        assert margins["Level, 90 % interval"][name] == totals[name]["EPNL, 90 % interval"] == span
        assert margins["Certified level"][name] == f"{point.certified:.1f}"
    own = table(page.split("own flight</h3>")[1], "Totals")["village"]
    assert own["EPNL [EPNdB]"] == totals["flyover"]["EPNL [EPNdB]"]
    assert own["EPNL [EPNdB]"] == margins["Predicted level"]["flyover"]
    assert f"margin is {assessment.cumulative_margin:.1f} EPNdB, and 17 is needed" in page
    assert "%" in table(page, "Each chapter")["Chapter 14"]["Chance that it is met"]
    assert assessment.remarks[0] in unescape(page)
    assert "The flight is the procedure reference-flyover." in page
    assert len({(w.code, w.where, w.subject) for w in warnings}) == len(warnings)


def test_a_turning_flight_is_drawn_against_distance_flown():
    corner = {"time": [0, 30, 70], "x": [0, 3000, 3000], "y": [0, 0, 4000], "z": [10, 300, 700]}
    case = flyover(flight=corner, observers={"home": {"position": [3200, 1000, 1.2]}})
    axes = plots.plot_flight_path(jn.run(case))
    path, microphone = axes.lines
    assert list(path.get_xdata()) == pytest.approx([0, 3, 7])
    assert list(microphone.get_xdata()) == pytest.approx([4])
    assert [text.get_text() for text in axes.texts] == ["home\n200 m aside"]


def test_every_plot_takes_an_assessment_and_ax(tmp_path):
    from jnframework_certification import certify

    assessment = certify(jn.load_case("example:airliner"))
    for name in (name for name in plots.__all__ if name.startswith("plot_")):
        ax = Figure().add_subplot()
        assert getattr(plots, name)(assessment, ax=ax) is ax
        assert ax.has_data()
        with pytest.raises(jn.InputError, match=r"certify\(case\)"):
            getattr(plots, name)(flyover())
    drawn = plots.plot_history(assessment, observer="flyover").lines[0].get_ydata()
    assert np.array_equal(drawn, assessment.points["flyover"].result["flyover"].histories["pnlt"])
    (needed,) = plots.plot_margins(assessment).collections
    assert [line[0, 0] for line in needed.get_segments()] == [1, 1, 1, 17]  # Chapter 14's
    with pytest.raises(jn.InputError, match="lateral, flyover, approach"):
        plots.plot_spectrum(assessment, observer="sideline")


@pytest.fixture
def drawn(monkeypatch):
    """The axes of each picture on a page, which are then not rendered."""
    found = []

    def kept(axes, **options):
        found.append(axes)
        return Picture(axes.get_title("left"), str(len(found)))

    monkeypatch.setattr("jnframework_report._pictures._picture", kept)
    return found


NEAR_AND_FAR = {"near": {"position": [1500, 0, 1.2]}, "far": {"position": [2000, 900, 1.2]}}


def test_observers_share_their_axes_and_a_repeat_is_not_drawn(tmp_path, drawn):
    for name, title in (("before", "One"), ("after", "Two")):
        jn.save_case(flyover(observers=NEAR_AND_FAR, title=title), tmp_path / f"{name}.toml")
    first, second = (jn.load_case(tmp_path / f"{name}.toml") for name in ("before", "after"))
    plots.report(first, tmp_path / "page.html", other=second)
    for near, far in zip(drawn[:4], drawn[4:8], strict=True):
        assert near.get_ylim() == far.get_ylim()
        assert np.ptp(near.get_xlim()) == pytest.approx(np.ptp(far.get_xlim()))
    assert drawn[1].collections[0].get_clim() == drawn[5].collections[0].get_clim()
    assert sum(axes.get_title("left") == "Spectrogram" for axes in drawn) == 2
    page = (tmp_path / "page.html").read_text("utf-8")
    assert page.count("Not drawn again") == 2
    assert "after: Two, from after.toml." in page
    assert table(page, "EPNL")["near"].keys() >= {"before", "after"}


@pytest.mark.usefixtures("drawn")
def test_the_embedded_sounds_keep_their_difference_in_level(tmp_path):
    pytest.importorskip("jnframework_listen")
    flight = {"time": [0, 4], "x": [-160, 160], "z": [50, 50]}
    one = flyover(flight=flight, observers={"home": {"position": [0, 0, 1.2]}})
    tenfold = one.updated({"sources.loud.count": 10, "sources.quiet.count": 10})
    plots.report(one, tmp_path / "page.html", other=tenfold, sound=True)
    powers = []
    for data in re.findall(
        r"audio/wav;base64,([^\"]+)", (tmp_path / "page.html").read_text("utf-8")
    ):
        with wave.open(io.BytesIO(base64.b64decode(data))) as file:
            powers.append(np.frombuffer(file.readframes(file.getnframes()), "<i2").var())
    assert powers[1] / powers[0] == pytest.approx(10, rel=0.01)  # one seed, so only rounding
    refused = run_jn("report", "example:test-stand", "--sound", "-o", tmp_path / "arc.html")
    assert refused.status == 2
    assert not (tmp_path / "arc.html").exists()


def in_a_browser(folder, width):
    if not (browser := shutil.which("chromium") or shutil.which("google-chrome")):
        pytest.skip("needs Chromium on the PATH")
    (probe := folder / "probe.html").write_text(PROBE % width)
    flags = (
        "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
        "--disable-component-update --disable-sync --allow-file-access-from-files --dump-dom "
        "--hide-scrollbars"
    )
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    profile = f"--user-data-dir={folder / 'profile'}"
    command = [browser, *flags.split(), *as_root, profile, probe.as_uri()]
    shown = subprocess.run(
        command, capture_output=True, encoding="utf-8", timeout=120, check=True
    ).stdout
    return json.loads(unescape(re.search(r"<body>(.*)</body>", shown, re.DOTALL)[1]))


def test_in_a_browser_labels_stay_text_and_nothing_spills(tmp_path):
    plots.report(flyover((HOSTILE, "_hidden"), title=HOSTILE), tmp_path / "page.html")
    seen = in_a_browser(tmp_path, 360)
    assert (seen["title"], seen["scripts"], seen["spill"]) == (HOSTILE, 0, 0)
    assert seen["images"] == seen["drawn"] == 6
    assert HOSTILE in seen["text"]


@pytest.mark.heavy
@pytest.mark.parametrize("names", ["airliner", "test-stand", "a320", "a320 b787"])
def test_in_a_browser_the_answer_comes_first_and_nothing_is_clipped_or_broken(names, tmp_path):
    cases = [f"example:{name}" for name in names.split()]
    assert run_jn("report", *cases, "-o", tmp_path / "page.html").status == 0
    pictures = re.findall(r'<img .*src="(.*)"', (tmp_path / "page.html").read_text("utf-8"))
    assert len(set(pictures)) == len(pictures) > 0
    for width in (1280, 390):
        seen = in_a_browser(tmp_path, width)
        assert (seen["spill"], seen["clipped"], seen["broken"]) == (0, [], [])
        assert (seen["open"], seen["opened"]) == (0, 1)
        assert seen["answered"] < 800
        assert seen["scale"] > 0.8  # so that a picture's smallest text is over 8 px
        assert seen["images"] == seen["drawn"]
        assert width < 1280 or max(seen["rows"]) == 1
