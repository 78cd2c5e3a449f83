"""The commands, the README's cases and the calibration script."""

import re
import runpy
from pathlib import Path

import pytest

import jnframework as jn
from jnframework.testing import run_jn
from jnframework_suppressor_mgb import Constants, plot_plume

PLUGIN = Path(__file__).parents[1]
SOURCE = """
[sources.{label}]
method = "ge-mgb"
jet = {{ velocity = {velocity}, total_temperature = 900, area = 0.2 }}
nozzle = {{ shape = "plug", radius_ratio = 0.6 }}
resolution = 0.5
"""
STAND = SOURCE.format(label="plug", velocity=700) + "[arc]\nradius = 100\nangles = [50, 140]\n"
FLIGHT = SOURCE.format(label="plug", velocity='{ column = "v" }') + (
    "[flight]\ntables = [{ time = [0, 40], x = [0, 3200], z = [200, 200], v = [700, 690] }]\n"
    "[observers.under]\nposition = [1600, 0, 1.2]\n"
)


@pytest.fixture
def case(tmp_path):
    def write(text):
        (file := tmp_path / "case.toml").write_text(text, encoding="utf-8")
        return file

    return write


@pytest.mark.parametrize(("text", "metric"), [(STAND, "pnl"), (FLIGHT, "epnl")], ids=["arc", "air"])
def test_shares_add_up_to_what_run_gives(case, text, metric):
    shares = run_jn("mgb-shares", case(text), "--json").json()["sources"]["plug"][-1]
    level = run_jn("run", case(text), "--json").json()["observers"][-1]["metrics"][metric]
    parts = shares["metrics"][metric]
    assert parts.pop("total") == pytest.approx(level, abs=0.01)
    assert sum(parts.values()) == pytest.approx(level, abs=0.01)
    assert parts["shielding"] < 0 < parts["convection"]


def test_suppression_splits_by_mechanism_as_ge_found(case):
    chutes = '"chutes", elements = 36, area_ratio = 2, radius_ratio = 0.7'
    file = case(STAND.replace('"plug", radius_ratio = 0.6', chutes).replace("= 0.5", "= 0.25"))
    split = run_jn("mgb-shares", file, "--suppression", "--json").json()["sources"]["plug"]
    whole = run_jn("suppression", file, "--json").json()["sources"]["plug"]
    ahead, aft = (each["metrics"]["pnl"] for each in split)
    for parts, observer in zip((ahead, aft), whole["observers"], strict=True):
        gain = observer["metrics"]["pnl"]["suppression"]
        assert [parts.pop("total"), sum(parts.values())] == pytest.approx([gain, gain], abs=0.01)
    # Section 4.3.9: ahead the gain is in shock noise; aft in convection, less some lost shielding.
    assert ahead["shock"] > 0 > ahead["convection"]
    assert aft["convection"] > 0 > aft["shielding"]
    density = 101325 / (jn.GAS_CONSTANT * 900 - 700**2 / 7)
    assert whole["normalisation"]["thrust"] == pytest.approx(density * 0.2 * 700**2)


def test_shares_of_a_silent_jet(case):
    outcome = run_jn("mgb-shares", case(STAND.replace("700", "0")), "--metric", "oaspl")
    assert re.search(r"140 deg +silent", outcome.stdout)
    split = run_jn("mgb-shares", case(STAND.replace("700", "0")), "--suppression", "--json").json()
    assert set(split["sources"]["plug"][0]["metrics"]["pnl"].values()) == {None}


def test_suppression_against_a_conical_nozzle(case):
    from jnframework_suppressor_ms import suppression

    found = suppression(jn.load_case(case(STAND))).conical
    plain = jn.run(jn.load_case(case(re.sub("nozzle = .*", "", STAND))))
    assert found["50 deg"].spl == pytest.approx(plain["50 deg"].spl)


def test_the_plume_of_an_instant_of_a_flight_is_drawn(case, tmp_path):
    outcome = run_jn("mgb-plume", case(FLIGHT), "-o", tmp_path / "plume.svg", "--time", 10)
    assert outcome.status == 0, outcome.stderr
    assert "Where mixing noise is made" in (tmp_path / "plume.svg").read_text("utf-8")


def test_the_plot_shows_the_jet(make):
    velocity = plot_plume(make()).axes[0].collections[0].get_array()
    assert velocity.max() == pytest.approx(700)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (STAND, ["-o", "plume.doc"], "--output: "),
        (STAND, ["--angle", "200"], "--angle: "),
        (STAND, ["--time", "3"], "--time: the case has no flight"),
        (FLIGHT, ["--time", "99"], "--time: give a time from 0 to 40 s"),
        (STAND, ["--source", "other"], "--source: choose one of the ge-mgb sources: plug"),
        (SOURCE.format(label="twin", velocity=600) + STAND, [], "sources: twin, plug"),
    ],
    ids=range(6),
)
def test_bad_options(case, tmp_path, text, options, message):
    outcome = run_jn("mgb-plume", case(text), "-o", tmp_path / "plume.png", *options)
    assert outcome.status == 2
    assert message in outcome.stderr


def test_the_readme_cases_are_accepted(case):
    blocks = re.findall(r"```toml\n(.*?)```", (PLUGIN / "README.md").read_text("utf-8"), re.DOTALL)
    assert len(jn.load_case(case("\n".join(blocks))).sources) == len(blocks) > 1


def test_the_script_finds_the_shipped_constants_from_a_wrong_start():
    calibrate = runpy.run_path(str(PLUGIN / "calibrate.py"))["calibrate"]
    fitted = calibrate(Constants(exit_convection=0.3, eddy_frequency=1, strength=1))
    shipped = Constants()
    assert fitted.eddy_frequency == shipped.eddy_frequency
    assert fitted.exit_convection == shipped.exit_convection
    assert fitted.strength == pytest.approx(shipped.strength, abs=0.0005)  # half the last digit


def test_the_revised_constants_fit_their_round_jets_as_a_separate_trial_found():
    errors = runpy.run_path(str(PLUGIN / "calibrate.py"))["revised_errors"]
    found = [(errors(Constants(), model) ** 2).mean() ** 0.5 for model in ("revised", "plain")]
    assert found == pytest.approx([2.5, 7.0], abs=0.1)  # its last digit


@pytest.mark.heavy
def test_the_script_finds_the_revised_constants_from_a_wrong_start():
    script = runpy.run_path(str(PLUGIN / "calibrate.py"))
    start = Constants(revised={"strength": 0.02, "dipole": 200, "shielding": 2})
    fitted, shipped = script["calibrate_revised"](start).revised, Constants().revised
    for name in ("strength", "dipole", "shielding"):
        # The minimum is shallow: a tenth in these is under 0.05 dB rms.
        assert getattr(fitted, name) == pytest.approx(getattr(shipped, name), rel=0.1)


def test_shares_say_that_they_are_not_measurements(case):
    assert "not measurements" in " ".join(
        run_jn("mgb-shares", case(STAND), "--json").json()["warnings"]
    )


def test_the_plot_never_replaces_the_case(case, tmp_path):
    (link := tmp_path / "plume.png").symlink_to(case(STAND))
    assert run_jn("mgb-plume", tmp_path / "case.toml", "-o", link).status == 2
    assert link.read_text("utf-8") == STAND


def test_the_metric_option_reaches_the_json(case):
    found = run_jn("mgb-shares", case(STAND), "--metric", "la", "--json").json()
    assert list(found["sources"]["plug"][0]["metrics"]) == ["la"]
    assert [w["message"] for w in found["warning_details"]] == found["warnings"] != []
