import attrs
import numpy as np
import pytest

from jnframework import EventMetric, InputError, register, save_case
from jnframework.testing import run_jn, temporary_plugins
from jnframework_certification import certify

POINTS = ("lateral", "flyover", "approach")
CERTIFIED = {"lateral": 96.5, "flyover": 85.0, "approach": 95.5}
STATED = {
    "certification.certified": CERTIFIED,
    "certification.errors": dict.fromkeys(POINTS, (-3, 2)),
    "certification.derivative_errors": dict.fromkeys(POINTS, (-1, 0.5)),
    "certification.remarks": ["A first remark. " * 7, "A second remark. " * 7],
}
OWN = {"straight": {"start": [1500, 0, 5], "speed": 85, "duration": 120}, "thrust": 1}


@attrs.frozen(kw_only=True)
class Length(EventMetric):
    label, unit = "Length", "s"

    def rate(self, spectra):
        return np.full(spectra.mean_square.shape[:-2], 12.5)


@pytest.fixture
def printed(twin, tmp_path, monkeypatch):
    def command(case, *arguments):
        save_case(case, tmp_path / "case.toml")
        return run_jn("certify", tmp_path / "case.toml", *arguments)

    monkeypatch.setenv("COLUMNS", "80")
    with temporary_plugins():
        register("hum", type(twin.sources["hum"]))
        register("length", Length)
        yield command


def test_certified_levels_and_errors_stand_beside_an_unchanged_prediction(twin):
    plain, stated = certify(twin).to_dict(), certify(twin.updated(STATED)).to_dict()
    for name, point in stated["points"].items():
        level = plain["points"][name]["epnl"]
        assert (point["epnl"], point["certified"]) == (level, CERTIFIED[name])
        assert point["interval"] == pytest.approx([level - 3, level + 2])
        assert "interval" not in plain["points"][name]
    assert stated["remarks"] == STATED["certification.remarks"]
    with pytest.raises(InputError, match=r"errors\.flyover: give the lower bound first"):
        twin.updated({"certification.errors.flyover": [2, -3]})


def test_a_derivative_is_its_baseline_plus_the_predicted_difference(twin):
    known = twin.updated(STATED)
    louder = twin.updated({"sources.hum.count": 4})
    found, raw, base = certify(louder, baseline=known), certify(louder), certify(twin)
    for name, point in found.points.items():
        level = CERTIFIED[name] + raw.points[name].epnl - base.points[name].epnl
        assert point.epnl == pytest.approx(level)
        assert point.interval == pytest.approx((level - 1, level + 0.5))
    # The lateral limit is 96.97: the baseline meets it, and 3 dB more cannot be traded.
    assert certify(twin, baseline=known).chapters[4].passes
    assert not found.chapters[3].passes
    assert found.to_dict()["baseline"]["points"]["flyover"]["certified"] == 85


def test_a_baseline_needs_certified_levels(twin, printed, tmp_path):
    save_case(twin.updated({"certification.certified.lateral": 90}), other := tmp_path / "b.toml")
    outcome = printed(twin, "--baseline", other)
    assert outcome.status == 2
    message = " ".join(outcome.stderr.split())
    assert "b.toml: certification.certified" in message
    assert "lacks flyover, approach" in message


def test_the_fullest_result_fits_a_terminal(twin, printed, tmp_path):
    loud = {"title": "A twin", "sources": {"a long name for a source": twin.sources["hum"]}}
    case = twin.updated(STATED | loud)
    save_case(case.updated({"certification.certified.lateral": 104}), other := tmp_path / "b.toml")
    lines = printed(case, "--baseline", other).stdout.splitlines()
    assert len(lines) <= 19
    assert max(map(len, lines)) <= 80
    assert lines[4].split()[-7:-2] == ["104.0", "103.0", "to", "104.5", "96.5"]
    for words in ("Chapter 14: not met", "2029", "Cutback at 300 m", "second remark"):
        assert words in " ".join(lines)


def test_the_example_fits_a_terminal(monkeypatch):
    pytest.importorskip("jnframework_examples")
    monkeypatch.setenv("COLUMNS", "80")
    outcome = run_jn("certify", "example:airliner")
    lines = (outcome.stdout + outcome.stderr).splitlines()
    assert len(lines) <= 23
    assert max(map(len, lines)) <= 80


def test_the_setting_is_shown_in_the_decks_unit(twin, printed):
    deck = {"thrust [%]": [0, 100], "net_thrust": [0, 120e3], "power": [0.01, 1]}
    case = twin.updated({"engine.deck": deck, "certification.full_thrust": "95 %"})
    (line,) = (line for line in printed(case).stdout.splitlines() if line.startswith("Thrust"))
    assert line.startswith("Thrust: lateral 95, ")
    assert "%" in line
    assert printed(case, "--json").json()["points"]["lateral"]["thrust"] == pytest.approx(0.95)


@pytest.mark.parametrize("asked", [{"names": ["length"]}, {"length": {}}])
def test_a_plugins_metric_is_shown(twin, printed, asked):
    case = twin.updated({"metrics": asked})
    assert "Length [s]: lateral 12.5, flyover 12.5, approach 12.5." in printed(case).stdout
    assert certify(case).to_columns()["metrics.length"] == [12.5] * 3


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"approach_changes": {"certification.landing_mass": 6e4}},
            "approach_changes: .*no effect",
        ),
        ({"takeoff_changes": {"observers.o.position": [0, 0, 4]}}, "takeoff_changes: .*no effect"),
        (
            {"takeoff": None, "takeoff_flight": OWN, "source_height": 5},
            "source_height: .*no effect",
        ),
    ],
)
def test_a_key_that_cannot_reach_the_levels_is_refused(twin, changes, message):
    case = twin.updated({f"certification.{key}": value for key, value in changes.items()})
    with pytest.raises(InputError, match=message):
        certify(case)


def test_warnings_are_data_and_name_only_the_points_they_concern(twin):
    found = certify(twin.updated({"certification.takeoff_changes": {"atmosphere.pressure": 1e5}}))
    (details,) = found.to_dict()["warning_details"]
    assert (details["code"], details["places"]) == ("not-reference-day", ["lateral", "flyover"])
    assert len(repr(found).splitlines()) < 12


def test_the_cases_own_procedure_leaves_no_trace(twin):
    changed = twin.updated({"certification.approach_changes": {"sources.hum.count": 20}})
    flying = changed.updated({"flight.procedure": "reference-approach"})
    assert certify(flying).to_dict() == certify(changed).to_dict()
