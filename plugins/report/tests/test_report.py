import json
import os
import re
import shutil
import subprocess
from html import unescape

import attrs
import numpy as np
import pytest
from matplotlib.figure import Figure

import jnframework as jn
import jnframework_report as plots
from jnframework.testing import run_jn, temporary_plugins

HOSTILE = '</title><script>document.title="run"</script><img src=x onerror=alert(1)>'
HOSTILE += " $\\frac{$ {{7*7}} 噪声"
# Measures the page from a frame beside it, since the page itself allows no script.
PROBE = """<iframe src="page.html" style="width:%dpx;height:900px;border:0" onload="
const page = this.contentDocument, images = [...page.images];
document.body.textContent = JSON.stringify({
  title: page.title, scripts: page.scripts.length, images: images.length,
  drawn: images.filter(image => image.naturalWidth > 0).length, text: page.body.innerText,
  spill: page.documentElement.scrollWidth - page.documentElement.clientWidth})"></iframe>"""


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


def test_another_flights_plugin_is_allowed_and_its_table_is_kept(tmp_path, monkeypatch):
    monkeypatch.setattr("jnframework_report._page._picture", lambda axes: None)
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
    assert changed["title"]["B"].startswith(f'"{str(private)[:20]}')


def test_minor_warnings_stand_apart(tmp_path):
    whisper = {
        "method": "arp876-mixing",
        "jet": {"velocity": 100, "total_temperature": 300, "area": 0.01},
    }
    case = jn.Case(sources={"a": flat(130), "jet": whisper}, arc={"radius": 10, "angles": [90]})
    warning, *_ = plots.report(case, tmp_path / "page.html")
    assert (warning.code, warning.importance) == ("range", "minor")
    assert warning in unescape((tmp_path / "page.html").read_text("utf-8")).split("Minor warn")[1]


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
    monkeypatch.setattr("jnframework_report._page._picture", lambda axes: None)
    warnings = plots.report(case, tmp_path / "page.html")
    (assessment,) = calls
    page = (tmp_path / "page.html").read_text("utf-8")
    margins, totals = table(page, "Levels, limits"), table(page, "Totals")
    for name, point in assessment.points.items():
        span = "{:.1f} to {:.1f}".format(*point.interval)
        assert margins[name]["EPNL, 90 % interval"] == totals[name]["EPNL, 90 % interval"] == span
        assert margins[name]["Certified"] == f"{point.certified:.1f}"
    own = table(page.split("own flight</h2>")[1], "Totals")["village"]
    assert own["EPNL [EPNdB]"] == totals["flyover"]["EPNL [EPNdB]"] == margins["flyover"]["EPNL"]
    assert assessment.remarks[0] in unescape(page)
    assert "The flight is the procedure reference-flyover." in page
    assert len({(w.code, w.where, w.subject) for w in warnings}) == len(warnings)


@pytest.fixture(scope="module")
def hostile_page(tmp_path_factory):
    folder = tmp_path_factory.mktemp("page")
    plots.report(flyover((HOSTILE, "_hidden"), title=HOSTILE), folder / "page.html")
    return folder


@pytest.mark.parametrize("width", [1300, 360])
def test_in_a_browser_labels_stay_text_and_nothing_spills(hostile_page, width, tmp_path):
    if not (browser := shutil.which("chromium") or shutil.which("google-chrome")):
        pytest.skip("needs Chromium on the PATH")
    (hostile_page / "probe.html").write_text(PROBE % width)
    flags = (
        "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
        "--disable-component-update --disable-sync --allow-file-access-from-files --dump-dom"
    )
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    command = [
        browser,
        *flags.split(),
        *as_root,
        f"--user-data-dir={tmp_path}",
        (hostile_page / "probe.html").as_uri(),
    ]
    shown = subprocess.run(
        command, capture_output=True, encoding="utf-8", timeout=120, check=True
    ).stdout
    seen = json.loads(unescape(re.search(r"<body>(.*)</body>", shown, re.DOTALL)[1]))
    assert (seen["title"], seen["scripts"], seen["spill"]) == (HOSTILE, 0, 0)
    assert seen["images"] == seen["drawn"] == 6
    assert HOSTILE in seen["text"]
