import pytest

from jnframework import Cautions, InputError
from jnframework.builtin.adjustments import Gain
from jnframework_aircraft import OFFSETS
from jnframework_certification import certify

CERTIFIED = {"lateral": 93.0, "flyover": 85.0, "approach": 95.5}


def gains(case):
    return [each for s in case.sources.values() for each in s.adjust if isinstance(each, Gain)]


def test_offsets_are_labelled_gains_and_are_shown(twin, assessed):
    names = {gain.label.removeprefix("fleet calibration: ") for gain in gains(twin)}
    assert {"airframe", "technology"} <= names <= {offset.name for offset in OFFSETS}
    assert all(name in " ".join(assessed.remarks) for name in names)


def test_with_no_calibration_the_airframe_is_quieter_by_its_offset(twin, assessed):
    published = certify(case := twin.updated({"aircraft.calibration": "none"}))
    assert not gains(case)
    assert "as published" in published.remarks[0]
    ours, theirs = (each.points["approach"].sources["airframe"] for each in (assessed, published))
    offset = next(offset.level for offset in OFFSETS if offset.name == "airframe")
    # Noisiness grows a little faster than level.
    assert ours - theirs == pytest.approx(offset, abs=0.3)


def test_each_level_lies_inside_its_interval(assessed):
    for point in assessed.to_dict()["points"].values():
        low, high = point["interval"]
        assert low + 1 < point["epnl"] < high - 1


def test_certified_levels_are_shown_and_never_used(twin, assessed, levels):
    found = certify(twin.updated({"aircraft.certified": CERTIFIED}))
    assert levels(found) == levels(assessed)
    assert {name: point.certified for name, point in found.points.items()} == CERTIFIED


@pytest.mark.heavy
def test_a_derivative_is_the_baselines_level_plus_the_difference(twin, levels):
    parent = twin.updated({"aircraft.certified": CERTIFIED})
    heavier = twin.updated({"aircraft.takeoff_mass": 84000})
    found = certify(heavier, baseline=parent)
    change = [a - b for a, b in zip(levels(certify(heavier)), levels(found.baseline), strict=True)]
    expected = [level + more for level, more in zip(CERTIFIED.values(), change, strict=True)]
    assert levels(found) == pytest.approx(expected)
    assert found.points["flyover"].epnl > CERTIFIED["flyover"] + 0.5
    low, high = found.points["flyover"].interval
    assert high - low == pytest.approx(
        2 * heavier.value("certification.derivative_errors.flyover")[1]
    )


def test_a_baseline_needs_its_certified_levels(twin):
    with pytest.raises(InputError, match=r"aircraft\.certified"):
        certify(twin, baseline=twin)


def test_an_ordinary_aircraft_draws_only_minor_warnings(assessed):
    assert {warning.importance for warning in assessed.warnings} <= {"minor"}


@pytest.mark.parametrize(
    ("key", "changes"),
    [
        ("year", {"year": 2035}),
        ("engine.bypass_ratio", {"engine.bypass_ratio": 14, "engine.pressure_ratio": 45}),
        (
            "takeoff_mass",
            {"takeoff_mass": 6000, "wing_area": 24, "wing_span": 14, "engine.thrust": 11e3},
        ),
    ],
)
def test_an_aircraft_outside_the_fleet_draws_a_warning(twin, key, changes):
    case = twin.updated({f"aircraft.{name}": value for name, value in changes.items()})
    outside = [w.where for w in Cautions(case).messages if w.code == "outside-fleet"]
    assert outside == [f"aircraft.{key}"]


def test_no_gain_in_technology_is_assumed_beyond_the_fleet(twin):
    years = [gains(twin.updated({"aircraft.year": year})) for year in (2010, 2020, 2050)]
    assert years[0] != years[1] == years[2]


def test_intervals_narrow_as_more_is_known(twin):
    layout = twin.updated({"aircraft.mounting": "wing", "aircraft.engine.exhaust": "separate"})
    full = layout.updated({"aircraft.year": 1998, "aircraft.engine.fan_diameter": 1.7})
    ends = [case.value("certification.errors.flyover") for case in (twin, layout, full)]
    widths = [high - low for low, high in ends]
    assert widths[0] > widths[1] > widths[2]
