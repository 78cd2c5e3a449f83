import json
import os
import re
import shutil
import subprocess
from html import unescape

import numpy as np
import pytest
from matplotlib.figure import Figure

import jnframework as jn
import jnframework_report as plots
from jnframework.testing import run_jn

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
