import attrs
import numpy as np
import pytest

from jnframework import InputError, Observer, register, run
from jnframework.testing import run_jn, temporary_plugins
from jnframework_certification import certify

OWN_FLIGHTS = """
[sources.noise]
method = "fink-airframe"
wing = { area = 125, span = 35 }

[certification]
takeoff_mass = 78000
engines = 2
threshold = -300

[certification.takeoff_flight]
straight = { start = [1500, 0, 5], speed = 85, duration = 120, climb_angle = 7 }

[certification.approach_flight]
straight = { start = [-5000, 0, 262], speed = 70, duration = 65, climb_angle = -3 }
"""


def test_limits_come_from_takeoff_mass_and_margins_add_up(twin):
    found = certify(twin).to_dict()
    points = found["points"]
    limits = [points[name]["limit"] for name in ("lateral", "flyover", "approach")]
    assert limits == pytest.approx([96.97, 91.80, 100.69], abs=0.02)  # Annex 16, for 78 t
    assert all(p["margin"] == p["limit"] - p["epnl"] for p in points.values())
    assert found["cumulative_margin"] == pytest.approx(sum(p["margin"] for p in points.values()))
    assert points["flyover"]["position"] == [6500, 0, 1.2]
    assert points["approach"]["position"] == [-2000, 0, 1.2]
    assert found["options"]["absorption"] == "arp866, the same at every height"
    assert found["warnings"] == []


def test_no_microphone_on_the_line_is_louder_than_the_lateral_one(twin):
    lateral = certify(twin).points["lateral"]
    line = {str(x): Observer(position=(x, 450, 1.2)) for x in range(1400, 6000, 100)}
    loudest = max(
        o.metrics["epnl"] for o in run(attrs.evolve(lateral.case, observers=line)).observers
    )
    # A record entering or leaving the window is worth some hundredths of a decibel.
    assert lateral.epnl == pytest.approx(loudest, abs=0.1)


def test_a_flight_to_one_side_is_heard_on_that_side(twin):
    straight = {"start": [1500, -100, 5], "speed": 85, "duration": 90, "climb_angle": 8}
    own = twin.updated({"certification.lateral_flight": {"straight": straight, "thrust": 1}})
    assert certify(own).points["lateral"].position[1] == -450


@pytest.mark.parametrize(
    ("key", "value", "point"),
    [
        ("takeoff.cutback_height", 400, "flyover"),
        ("takeoff_mass", 76000, "flyover"),
        ("takeoff_mass", 76000, "lateral"),
        ("landing_mass", 66000, "approach"),
    ],
)
def test_smooth_slopes_do_not_depend_on_the_step(twin, key, value, point):
    def level(step):
        changes = {"metrics.smooth": True, f"certification.{key}": value * (1 + step)}
        return certify(twin.updated(changes)).points[point].epnl

    base = level(0)
    coarse, fine = ((level(step) - base) / step for step in (1e-3, 1e-5))
    # Linear tables leave small kinks. A jump of 0.002 dB would already break this.
    assert coarse == pytest.approx(fine, rel=0.15, abs=0.02)


def test_a_smooth_record_falls_as_the_aircraft_passes(twin):
    point = certify(twin.updated({"metrics.smooth": True})).points["approach"]
    assert np.abs(point.result["approach"].distance - (point.height - 1.2)).min() < 1e-3


def test_changes_reach_one_phase_only_and_set_the_dominant_source(twin):
    both = twin.updated({"sources.other": twin.sources["hum"], "sources.other.count": 1})
    changed = both.updated(
        {"certification.approach_changes": {"sources": {"other": {"count": 10}}}}
    )
    before, after = certify(both).points, certify(changed).points
    assert after["flyover"].epnl == before["flyover"].epnl
    assert [p.dominant_source for p in after.values()] == ["hum", "hum", "other"]


def test_epnl_is_rated_whatever_metrics_the_case_names(twin):
    assert np.isfinite(certify(twin.updated({"metrics.names": ["sel"]})).cumulative_margin)


def test_silence_is_refused_and_a_silent_source_is_none(twin):
    mute = {"sources.mute": twin.sources["hum"], "sources.mute.power": 0}
    assert certify(twin.updated(mute)).points["flyover"].sources["mute"] is None
    with pytest.raises(InputError, match="nothing is loud enough"):
        certify(twin.updated({"sources.hum.power": 0}))


def test_another_day_is_warned_of_once(twin):
    (warning,) = certify(twin.updated({"atmosphere.temperature": 288.15})).warnings
    assert warning.startswith("atmosphere: this is not the reference day")


def test_a_fan_with_no_adjustment_is_warned_of(twin):
    lined = twin.updated({"sources.hum.adjust": [{"method": "gain", "level": -5}]})
    with temporary_plugins():
        register("house-fan", type(twin.sources["hum"]))
        (warning,) = certify(twin).warnings
        assert not certify(lined).warnings
    assert warning.startswith("sources.hum: the fan has no adjustment")


@pytest.fixture
def own_flights(tmp_path):
    pytest.importorskip("jnframework_airframe")
    (file := tmp_path / "case.toml").write_text(OWN_FLIGHTS)
    return file


def test_command_takes_the_users_own_flights(own_flights):
    found = run_jn("certify", own_flights, "--json").json()
    assert (found["takeoff_mass"], found["engines"]) == (78000, 2)
    assert found["points"]["approach"]["height"] == pytest.approx(120.5, abs=0.1)
    text = run_jn("certify", own_flights, "--details").stdout
    assert f"{found['points']['flyover']['epnl']:.1f}" in text
    for words in ("prediction", "lowest tone band: 80 Hz", "ground: grass", "lateral attenuation"):
        assert words in text


def test_a_misplaced_threshold_is_caught(own_flights):
    own_flights.write_text(OWN_FLIGHTS.replace("-300", "300"))
    assert "89 m above the microphone" in run_jn("certify", own_flights).stderr
    own_flights.write_text(OWN_FLIGHTS.replace("-300", "3000"))
    outcome = run_jn("certify", own_flights)
    assert outcome.status == 2
    assert "does not pass the microphone" in outcome.stderr
    assert outcome.stderr.count("case.toml") == 1
