"""Case files, units, and what a user is told of each mistake."""

import numpy as np
import pytest

import jnframework as jn
from jnframework.testing import run_jn
from throwaway import PATH, Flat, level_flight

LEVEL = 'level = { column = "level" }'


def test_a_file_and_objects_give_the_same_answer(case_file):
    built = jn.Case(
        sources={"a": Flat(level=[120, 121.25, 120])},
        flight=jn.Flight(time=[0, 50, 100], x=[-4000, 0, 4000], z=[300, 300.5, 300]),
        observers={"below": jn.Observer(position=(0, 0, 1.2))},
    )
    assert run_jn("run", case_file(), "--json").json() == jn.run(built).to_dict()


def test_a_saved_case_loads_from_its_new_place(case_file, tmp_path):
    case = jn.load_case(case_file(new="[propagation]\nground = { flow_resistivity = inf }"))
    jn.save_case(case, tmp_path / "deeper" / "copy.toml")
    assert '"../path.csv"' in (tmp_path / "deeper" / "copy.toml").read_text()
    assert jn.run(jn.load_case(tmp_path / "deeper/copy.toml")).to_dict() == jn.run(case).to_dict()


def test_updated_changes_a_copy_and_checks_it():
    case = level_flight(sources={"a": Flat(adjust=[{"method": "gain", "level": 1}])})
    changed = case.updated({"sources.a.adjust[0].level": -2, "atmosphere.temperature": "15 degC"})
    assert (case.value("sources.a.adjust[0].level"), changed.value("sources.a.adjust.0.level")) == (
        1,
        -2,
    )
    assert changed.atmosphere.temperature == pytest.approx(288.15)
    with pytest.raises(jn.InputError, match=r"sources\.a\.levle: unknown key"):
        case.updated({"sources.a.levle": 1})


@pytest.mark.parametrize(
    ("given", "wanted", "expected"),
    [
        ("kt", "m/s", 1852 / 3600),
        ("ft/sec", "m/s", 0.3048),
        ("ft", "m", 0.3048),
        ("ft²", "m^2", 0.3048**2),
        ("sq in", "m^2", 0.0254**2),
        ("lbf", "N", 0.45359237 * 9.80665),
        ("lb/s", "kg/s", 0.45359237),
        ("lbm/ft3", "kg/m^3", 0.45359237 / 0.3048**3),
        ("psi", "Pa", 0.45359237 * 9.80665 / 0.0254**2),
        ("psia", "Pa", 0.45359237 * 9.80665 / 0.0254**2),
        ("degR", "K", 5 / 9),
        ("degC", "K", 274.15),
        ("°F", "K", 460.67 * 5 / 9),
        ("degC", "delta_K", 1),
        ("degF", "delta_K", 5 / 9),
        ("rpm", "rev/s", 1 / 60),
        ("rad/s", "rev/s", 1 / (2 * np.pi)),
        ("rad", "deg", 180 / np.pi),
        ("%", "", 0.01),
    ],
)
def test_units_by_their_definitions(given, wanted, expected):
    assert jn.convert_units(1.0, given, wanted) == pytest.approx(expected, rel=1e-12)


def test_a_stream_is_the_same_by_velocity_or_pressure_ratio():
    # At the critical pressure ratio, 1.2^3.5, the jet is sonic.
    jet = jn.Stream(pressure_ratio=1.2**3.5, total_temperature=600, diameter=2).expand(jn.Air())
    assert (jet.mach, jet.static_temperature, jet.area) == pytest.approx((1, 500, np.pi))
    again = jn.Stream(velocity=jet.velocity, total_temperature=600, area=np.pi).expand(jn.Air())
    assert (again.pressure_ratio, again.density) == pytest.approx(
        (1.2**3.5, 101325 / (287.053 * 500))
    )


def jet(keys):
    return f"jet = {{ total_temperature = 500, area = 1, {keys} }}"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("level =", "levle =", ["sources.a.levle", "Did you mean 'level'"]),
        (LEVEL, jet("velocty = 300"), ["sources.a.jet.velocty", "'velocity'"]),
        ("{ column", "{ colum", ["sources.a.level.colum", "'column'"]),
        ("[flight]", "[flihgt]", ["flihgt", "'flight'"]),
        ('"flat"', '"flta"', ["sources.a.method", "Did you mean 'flat'"]),
        ("method =", "mehtod =", ["sources.a.method", "'mehtod'"]),
        (LEVEL, jet('velocity = "300 kg"'), ["jet.velocity", "right kind", "m/s"]),
        (LEVEL, jet('velocity = "300 zorks"'), ["jet.velocity", "zorks"]),
        (LEVEL, jet('velocity = "1,400 ft/s"'), ["jet.velocity", "decimal point"]),
        (LEVEL, jet('velocity = "1 m**9**9**9**9"'), ["jet.velocity", "not a unit"]),
        (LEVEL, jet(f'velocity = "1 {"m*" * 9999}m"'), ["jet.velocity", "limit"]),
        (LEVEL, jet("velocity = -1"), ["jet.velocity", "at least 0"]),
        (LEVEL, jet("velocity = 1500"), ["jet.velocity", "cannot expand"]),
        (LEVEL, jet("velocity = 300, pressure_ratio = 2"), ["sources.a.jet", "both"]),
        (LEVEL, "level = nan", ["sources.a.level", "finite"]),
        (LEVEL, "level = true", ["sources.a.level", "a number"]),
        (LEVEL, "count = 1.5", ["sources.a.count", "whole"]),
        (LEVEL, 'on = { column = "level" }', ["sources.a.on", "0 or 1"]),
        (LEVEL, 'level = { deck = "level" }', ["engine: missing"]),
        ('"level" }', '"lvel" }', ["sources.a.level", "path.csv", "Did you mean 'level'"]),
        ("path.csv", "paht.csv", ["flight.tables[0]", "Did you mean 'path.csv'"]),
        ("[0, 0, 1.2]", "[0, 0]", ["observers.below.position", "3 values"]),
        ("[0, 0, 1.2]", "[0, 0, -1]", ["observers.below.position", "height"]),
        ("", "[atmosphere]\ntemperature = 15", ["atmosphere.temperature", '"15 degC"']),
        ("", "[atmosphere]\npressure = 101.325", ["atmosphere.pressure", '"101.325 kPa"']),
        ("", "[atmosphere]\npressure = 1013", ['"1013 hPa"']),
        ("", "[atmosphere]\npressure = 14.7", ['"14.7 psi"']),
        ("", "[atmosphere]\ntemperature = 25 degC", ["line 2", "in quotes"]),
        ("", "[arc]\nradius = 1\nangles = [90]", ["arc", "replaces"]),
        ("", '[metrics]\nnames = ["epln"]', ["metrics.names", "'epnl'"]),
        ("", "bands = [50, 9000]", ["bands", "nearest"]),
        ("", "bands = [50, 1e9]", ["bands", "200 kHz"]),
        ("", "format = 2", ["format", "Upgrade"]),
        ("", f"title = {'[' * 5000}{']' * 5000}", ["nest"]),
        ("", f"{'a.' * 50000}a = 1", ["nest"]),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_a_mistake_exits_2_with_the_file_the_key_and_the_remedy(case_file, old, new, words):
    outcome = run_jn("run", case_file(old, new), "--json")
    assert (outcome.status, outcome.stdout) == (2, "")
    for word in ["case.toml", *words]:
        assert word in outcome.stderr


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("100,4000", "40,4000", ["path.csv, row 4, column 'time'", "backwards"]),
        ("121.25", "900", ["sources.a.level", "at 50 s", "at most 200"]),
        ("300.5", "-3", ["flight.z", "at 50 s", "height"]),
        ("100,4000", "51,4000", ["subsonic"]),
        ("100,4000", "1e6,4000", ["limit of 7,200"]),
        ("x,z", "x,height", ["flight.z", "no column 'z'"]),
    ],
)
def test_a_mistake_in_the_flight_table_is_placed(case_file, old, new, words):
    outcome = run_jn("run", case_file(table=PATH.replace(old, new)))
    assert outcome.status == 2
    for word in words:
        assert word in outcome.stderr


def test_all_mistakes_are_reported_at_once(case_file):
    others = '[atmosphere]\ntemperature = 15\n[sources.b]\nmethod = "flat"\ncount = 0\nlvl = 1'
    stderr = run_jn("run", case_file(new=others, table=PATH.replace("level", "other"))).stderr
    assert "4 problems" in stderr
    for key in ("atmosphere.temperature", "sources.b.count", "sources.b.lvl", "sources.a.level"):
        assert f"- {key}:" in stderr


def test_a_humidity_given_as_a_fraction_warns(case_file):
    outcome = run_jn("run", case_file(new="[atmosphere]\nrelative_humidity = 0.7"))
    assert outcome.status == 0
    assert "did you mean 70?" in outcome.stderr


def test_a_table_that_ends_early_or_disagrees_is_refused():
    path = {"time": [0, 100], "x": [0, 8000], "z": [300, 300]}
    with pytest.raises(jn.InputError, match="runs from 0 to 90 s"):
        jn.Flight(tables=[path, {"time": [0, 90], "bank": [0, 0]}])
    with pytest.raises(jn.InputError, match="they differ"):
        jn.Flight(tables=[path, {"time": [0, 100], "z": [0, 0]}])


def test_too_many_observers_are_refused():
    with pytest.raises(jn.InputError, match="5,001 observers"):
        level_flight(observers={str(i): {"position": [i, 0, 1]} for i in range(5001)})


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_case_saved_on_windows_opens(case_file, encoding):
    file = case_file(new='title = "Décollage à 25 °C"')
    text = file.read_text().replace('"path.csv"', r"'.\path.csv'").replace("\n", "\r\n")
    file.write_bytes(text.encode(encoding))
    assert jn.load_case(file).title == "Décollage à 25 °C"


def test_an_elevation_gives_the_standard_pressure_there():
    case = level_flight().updated({"atmosphere.elevation": 1000})
    assert case.atmosphere.pressure == pytest.approx(89875, abs=1)  # ISO 2533, to its last digit
    higher = jn.Case.from_dict(case.to_dict() | {"sources": case.sources}).updated(
        {"atmosphere.elevation": "2 km"}
    )
    assert higher.atmosphere.pressure == pytest.approx(79495, abs=1)
    assert higher.updated({"atmosphere.pressure": 9e4}).atmosphere.elevation is None
    with pytest.raises(jn.InputError, match="not both"):
        jn.Atmosphere(elevation=1000, pressure=9e4)
