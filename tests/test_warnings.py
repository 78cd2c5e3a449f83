"""Warnings are sentences with data behind them, and the first screen shows those that matter."""

import os
import pickle
import re
import runpy
from pathlib import Path

import attrs
import numpy as np
import pytest

import jnframework as jn
from jnframework.testing import run_jn
from throwaway import Flat, level_flight, on_arc

ROOT = Path(__file__).parents[1]
MANUAL = runpy.run_path(str(ROOT / "docs/warning_codes.py"))
DECK = {"thrust": [0, 1], "level": [100, 120]}


def by_code(case):
    return {warning.code: warning for warning in jn.run(case).warnings}


def test_a_warning_is_a_string_and_keeps_its_data_in_json_a_pickle_and_a_saved_result(tmp_path):
    result = jn.run(on_arc(Flat(level=160)))
    (warning,) = result.warnings
    assert warning == "sources.a: level reaches 160 dB, outside the method's range (up to 150 dB)."
    assert (warning.code, warning.where, warning.importance) == ("range", "sources.a", "major")
    assert (warning.values["value"], warning.values["high"]) == (160, 150)
    assert result.to_dict()["warnings"] == [str(warning)]
    assert result.to_dict()["warning_details"] == [warning.to_dict()]
    result.save(tmp_path)
    for copy in (pickle.loads(pickle.dumps(warning)), *jn.load_result(tmp_path).warnings):
        assert copy.to_dict() == warning.to_dict()


@pytest.mark.parametrize(("other", "importance"), [(170, "major"), (180, "minor")])
def test_a_warning_about_a_source_far_below_the_total_is_minor(other, importance):
    case = on_arc(Flat(), sources={"a": Flat(level=160), "b": Flat(level=other)})
    assert {w.where: w.importance for w in jn.run(case).warnings}["sources.a"] == importance


def test_one_warning_covers_every_place_and_the_worst_stands_for_all():
    found = {level: jn.run(on_arc(Flat(level=level))).warnings for level in (100, 170, 160)}
    (merged,) = jn.merge_warnings(found)
    assert merged.startswith("170 and 160: sources.a: level reaches 170 dB")
    (merged,) = jn.merge_warnings({level: found[level] for level in (170, 160)})
    assert (merged.places, merged) == ((), found[170][0])


def test_events_cut_short_share_one_warning():
    observers = {f"m{i}": {"position": [3900, i, 1.2]} for i in range(9)}
    (warning,) = (
        w for w in jn.run(level_flight(observers=observers)).warnings if w.code != "range"
    )
    assert (warning.code, warning.values["observers"]) == ("cut-short", list(observers))


def test_the_first_screen_is_short_but_a_likely_mistake_always_shows(
    plugins, tmp_path, monkeypatch
):
    @attrs.frozen(kw_only=True)
    class Talkative(Flat):
        def notes(self, at):
            yield from (f"remark {i} " + "goes on " * 20 for i in range(6))

    monkeypatch.setenv("COLUMNS", "80")
    jn.register("talkative", Talkative)
    jn.save_case(on_arc(Talkative()), tmp_path / "a.toml")
    lines = run_jn("run", tmp_path / "a.toml").stderr.splitlines()
    assert (len(lines), max(map(len, lines)) <= 80) == (4, True)
    assert lines[-1] == "3 more warnings; --all-warnings lists all in full."
    assert run_jn("run", tmp_path / "a.toml", "--all-warnings").stderr.count("[note]") == 6
    jn.save_case(on_arc(Talkative(), atmosphere={"relative_humidity": 0.7}), tmp_path / "a.toml")
    assert "did you mean 70?" in " ".join(run_jn("run", tmp_path / "a.toml").stderr.split())


@pytest.mark.parametrize("name", jn.installed().names("examples"))
def test_certifying_an_example_fits_one_screen(name, monkeypatch):
    if "certification" in jn.load_case(f"example:{name}").sections:
        monkeypatch.setenv("COLUMNS", "80")
        done = run_jn("certify", f"example:{name}")
        lines = (done.stdout + done.stderr).splitlines()
        assert (done.status, len(lines) <= 23, max(map(len, lines)) <= 80) == (0, True, True)
    else:
        assert run_jn("certify", f"example:{name}").status == 2


def test_help_is_grouped_and_cuts_no_summary_short():
    text = run_jn("--help").stdout
    assert text.index("certify") < text.index("sweep") < text.index("air1905-tables")
    assert "..." not in text.partition("\n")[2]
    assert all(f"  {name} " in text for name in jn.installed().names("commands"))
    assert max(map(len, text.splitlines())) <= 80


@pytest.mark.parametrize("name", ["heidmann-fan", "fink-airframe", "footprint", "certification"])
@pytest.mark.parametrize("width", [64, 80])
def test_describe_wraps_to_the_terminal(name, width, monkeypatch):
    monkeypatch.setitem(os.environ, "COLUMNS", str(width))
    text = run_jn("describe", name).stdout
    assert max(map(len, text.splitlines())) <= width
    assert "case.sources" not in text


@pytest.mark.parametrize(
    ("reach", "airspeed", "warns"), [(9843, 80, True), (3000, 155.5, True), (3000, 100, False)]
)
def test_an_airspeed_that_no_wind_explains(reach, airspeed, warns):
    """Feet taken for metres, knots for metres a second, and a headwind of 39 kt."""
    flight = {"time": [0, 75], "x": [-reach, reach], "z": 300, "airspeed": airspeed}
    assert (
        any("flight.airspeed" in w for w in jn.run(level_flight(flight=flight)).warnings) == warns
    )


@pytest.mark.parametrize("air", [{"pressure": 83e3}, {"temperature": 243}])
def test_a_deck_on_another_day_warns_unless_it_says_that_it_is_for_that_day(air):
    keys = {"engine": {"deck": DECK}, "arc": {"radius": 10, "angles": [90], "thrust": 0.5}}
    case = on_arc(Flat(level=jn.Deck("level")), **keys)
    assert not jn.run(case).warnings
    case = case.updated({"atmosphere": air})
    assert any(warning.startswith("engine.deck") for warning in jn.run(case).warnings)
    case = case.updated({f"engine.{key}": value for key, value in air.items()})
    assert not jn.run(case).warnings
    assert "deck-day" in by_code(case.updated({"atmosphere": None}))


def test_the_manual_lists_every_code():
    sources = [*ROOT.glob("jnframework/**/*.py"), *ROOT.glob("plugins/*/src/**/*.py")]
    codes = {c for file in sources for c in re.findall(r'code="([\w-]+)"', file.read_text("utf-8"))}
    rows = re.findall(r"^\|.*?`([\w-]+)` \| (.*) \|$", MANUAL["table"](), re.MULTILINE)
    assert len(codes) > 20
    assert sorted(code for code, _ in rows) == sorted(codes)
    messages = [(code, text) for code, cell in rows for text in cell.split("<br>")]
    assert not [code for code, text in messages if len(re.findall("[a-z]+", text)) < 3]
    assert "<!-- codes -->" in (ROOT / "docs/warnings.md").read_text("utf-8")


def test_the_manual_takes_a_warnings_text_from_its_message_or_a_comment():
    source = """
text = "old"
text = f"it is {x} m. " + "Lower it."
Caution(text, code="a", where="key")
# An aside.
# Manual: Two lines
# of advice.
Caution(str(error), code="b")
"""
    assert dict(MANUAL["in_source"](source)) == {
        "a": "key: it is … m. Lower it.",
        "b": "Two lines of advice.",
    }


def test_rate_explains_spectra_that_it_cannot_take():
    with pytest.raises(jn.InputError, match="Give time"):
        jn.rate(jn.Spectra(mean_square=np.ones((5, 24))))
    with pytest.raises(jn.InputError, match="24 bands"):
        jn.rate(jn.Spectra(mean_square=np.ones((24, 5)), time=np.arange(5.0)))
