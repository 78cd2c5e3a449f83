import csv
import json
import re
import tomllib

import attrs
import pytest

import jnframework as jn
from jnframework import load_case, run
from jnframework.testing import run_jn
from jnframework_aircraft import Aircraft, AircraftEngine, expand
from jnframework_certification import certify


def printed(*arguments):
    return run_jn(*map(str, arguments), "--json").json()


def test_a_new_case_explains_every_key_and_is_never_replaced(tmp_path):
    file = printed("new-case", tmp_path / "mine.toml")["case"]
    text = (tmp_path / "mine.toml").read_text()
    keys = {field.name for cls in (Aircraft, AircraftEngine) for field in attrs.fields(cls)}
    assert keys - {"engine"} <= set(re.findall(r"^(?:# )?(\w+) = ", text, re.MULTILINE))
    assert load_case(file).engine.count == 2
    assert "there already" in run_jn("new-case", file).stderr

    (tmp_path / "all.toml").write_text(re.sub(r"(?m)^# (?=\w+ = |\[)", "", text))
    assert load_case(tmp_path / "all.toml").section("aircraft").year == 1998


@pytest.mark.parametrize(
    "changes",
    [
        {"aircraft.mounting": "fuselage", "aircraft.engine.exhaust": "mixed"},
        pytest.param({}, marks=pytest.mark.heavy),
        pytest.param({"aircraft.engine.gear_ratio": 3}, marks=pytest.mark.heavy),
        pytest.param({"sources.jet.method": "stone"}, marks=pytest.mark.heavy),
        pytest.param({"atmosphere.temperature": 310}, marks=pytest.mark.heavy),
    ],
)
def test_an_expanded_case_gives_the_same_levels(twin, levels, tmp_path, changes):
    case = twin.updated(changes)
    ready = load_case(expand(case, tmp_path)[0])
    assert "aircraft" not in ready.sections
    # The files hold twelve digits.
    assert levels(certify(ready)) == pytest.approx(levels(certify(case)), abs=1e-4)


def test_expand_marks_estimates_and_not_the_users_keys(twin, tmp_path):
    text = expand(twin.updated({"sources.fan.vanes": 41}), tmp_path)[0].read_text()
    assert "\nvanes = 41\n" in text
    assert re.search(r"\nblades = 24 # estimate: no aircraft.engine.fan_blades", text)
    assert tomllib.loads(text)["engine"]["deck"] == "deck.csv"


def test_expand_replaces_no_input_and_needs_an_aircraft(tmp_path):
    file = printed("new-case", tmp_path)["case"]
    before = (tmp_path / "case.toml").read_text()
    assert run_jn("expand", file, "-o", str(tmp_path)).status != 0
    assert (tmp_path / "case.toml").read_text() == before
    assert "nothing to expand" in run_jn("expand", "example:airliner", "-o", str(tmp_path)).stderr


@pytest.mark.heavy
@pytest.mark.parametrize("name", ["a320", "b787", "crj900", "g650"])
def test_an_example_is_near_its_certified_levels_and_fits_a_screen(name):
    for point in printed("certify", f"example:{name}")["points"].values():
        # EASA's levels. The bound is 2.5 times the fleet's rms error.
        assert point["epnl"] == pytest.approx(point["certified"], abs=4.5)
    outcome = run_jn("certify", f"example:{name}")
    lines = (outcome.stdout + outcome.stderr).splitlines()
    assert len(lines) <= 23
    assert max(map(len, lines)) <= 80


def test_npd_tables_run_from_idle_to_full_power(twin):
    from jnframework_anp import npd

    curves = npd(twin).curves
    rated = 120e3 / 4.448
    assert {curve.mode for curve in curves} == {"A", "D"}
    assert min(curve.power for curve in curves) < 0.07 * rated
    assert max(curve.thrust for curve in curves) == 1


@pytest.mark.parametrize("procedure", ["nadp1", "approach"])
def test_a_procedure_is_flown(twin, procedure):
    x = -2000 if procedure == "approach" else 6500
    case = twin.updated({"flight.procedure": procedure, "observers.a.position": [x, 0, 1.2]})
    # Near the certification points, so within 8 dB of the 85 and 95 that this class has there.
    expected = 95 if procedure == "approach" else 85
    assert run(case)["a"].metrics["epnl"] == pytest.approx(expected, abs=8)


@pytest.mark.heavy
def test_a_sweep_of_bypass_ratio_is_a_design_study(tmp_path):
    file, table = printed("new-case", tmp_path)["case"], tmp_path / "sweep.csv"
    vary = "aircraft.engine.bypass_ratio=4,6,9"
    printed("sweep", file, "--vary", vary, "-o", table, "--workers", 1)
    with table.open(encoding="utf-8-sig") as rows:
        lateral = [float(row["epnl"]) for row in csv.DictReader(rows) if "lateral" in row.values()]
    assert lateral[0] > lateral[1] + 1 > lateral[2] + 2


@pytest.mark.heavy
def test_uncertainty_and_report_take_an_aircraft(tmp_path):
    file = printed("new-case", tmp_path)["case"]
    with open(file, "a") as case:
        case.write('[uncertainty]\nsamples = 20\ninputs."aircraft.takeoff_mass".deviation = 900\n')
    assert "aircraft.takeoff_mass" in json.dumps(printed("uncertainty", file, "--workers", 1))
    assert run_jn("report", "example:crj900", "-o", str(tmp_path / "page.html")).status == 0
    assert "Calibration" in (tmp_path / "page.html").read_text("utf-8")


def test_a_fan_that_is_held_while_the_bypass_ratio_moves_is_warned_of():
    case = jn.load_case("example:a320").updated({"aircraft.engine.bypass_ratio": 10})
    assert "fan-held" in [warning.code for warning in case.engine.model.notes()]
    sized = case.updated({"aircraft.engine.fan_diameter": None})
    assert not list(sized.engine.model.notes())


@pytest.mark.parametrize(
    ("key", "value", "warns"),
    [("metrics.sel.window", True, False), ("metrics.lowest_tone_band", 80, True)],
)
def test_only_a_change_behind_epnl_puts_the_intervals_in_doubt(key, value, warns):
    case = jn.load_case("example:a320").updated({key: value})
    case = case.updated({"observers.flyover.position": [6500, 0, 1.2]})
    codes = [warning.code for warning in case.section("aircraft").notes(case)]
    assert ("intervals-changed" in codes) == warns
