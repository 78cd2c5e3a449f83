"""What sweeps and uncertainty studies share: a key's unit, its reach, and the files it names."""

import os

import attrs
import pytest

import jnframework as jn
from jnframework.testing import run_jn
from jnframework_studies import sweep, uncertainty

JET = {"velocity": 400, "total_temperature": 600, "area": 0.5}
FLYOVER = {
    "sources": {"jet": {"method": "arp876-mixing", "jet": JET}},
    "flight": {"straight": {"start": [-1200, 0, 300], "speed": 80, "duration": 30}},
    "observers": {"a": {"position": [0, 0, 1.2]}},
}
HUMIDITY, TEMPERATURE = "atmosphere.relative_humidity", "atmosphere.temperature"


def flyover(**keys):
    return jn.Case.from_dict(FLYOVER | keys)


def column(table, name):
    return [row[name] for row in table.rows]


@pytest.mark.parametrize(
    ("key", "ends", "bare"),
    [
        (HUMIDITY, ("30 %", "70 %"), (30, 70)),
        ("flight.straight.climb_angle", ("2 deg", "0.1 rad"), (2, 5.729578)),
        (TEMPERATURE, ("0 degC", 300), (273.15, 300)),
    ],
)
def test_a_range_is_converted_for_its_key(key, ends, bare):
    listed = sweep(flyover(sweep={"grid": {key: list(bare)}}))
    stepped = sweep(flyover(sweep={"grid": {key: {"low": ends[0], "high": ends[1], "count": 2}}}))
    assert column(stepped, key) == pytest.approx(bare)
    assert column(stepped, "epnl") == pytest.approx(column(listed, "epnl"), abs=1e-4)
    sampled = column(sweep(flyover(sweep={"hypercube": {key: ends}, "points": 2})), key)
    assert bare[0] < min(sampled) < sum(bare) / 2 < max(sampled) < bare[1]


@pytest.mark.parametrize(
    ("study", "keys"),
    [
        (sweep, {"grid": {HUMIDITY: {"low": "20 m", "high": "70 m", "count": 2}}}),
        (sweep, {"hypercube": {HUMIDITY: ["20 m", "70 m"]}, "points": 1}),
        (uncertainty, {"inputs": {HUMIDITY: {"low": "20 m", "high": "70 m"}}, "samples": 20}),
    ],
)
def test_a_length_is_no_humidity(study, keys):
    with pytest.raises(jn.InputError, match=rf"{study.__name__}\.\w+\.{HUMIDITY}"):
        study(flyover(**{study.__name__: keys}))


def test_a_range_may_be_for_a_method_that_the_sweep_brings_in():
    grid = {
        "propagation.steps": [["spreading", "ground"]],
        "sources.jet.adjust": [[{"method": "gain", "level": 0}]],
        "sources.jet.adjust[0].level": {"low": "0 dB", "high": "3 dB", "count": 2},
    }
    low, high = column(sweep(flyover(sweep={"grid": grid})), "sel")
    assert high - low == pytest.approx(3)


@pytest.mark.parametrize(
    ("key", "stated", "bare"),
    [
        (
            HUMIDITY,
            {"low": "40 %", "mode": "50 %", "high": 90},
            {"low": 40, "mode": 50, "high": 90},
        ),
        # A deviation is a difference, so 9 degF is 5 K.
        (TEMPERATURE, {"mean": "15 degC", "deviation": "9 degF"}, {"mean": 288.15, "deviation": 5}),
    ],
)
def test_a_distribution_is_converted_for_its_key(key, stated, bare):
    one, other = (
        uncertainty(flyover(uncertainty={"samples": 20, "inputs": {key: given}})).interval("a")
        for given in (stated, bare)
    )
    assert (one.low, one.high) == pytest.approx((other.low, other.high))


@pytest.mark.parametrize(
    ("key", "through"),
    [
        ("flight.source_height", "certify"),
        ("observers.flyover.position[0]", "certify"),
        ("procedure.headwind", "certify"),
        ("footprint.height", "certify"),
        ("npd.departure.angle_of_attack", "run"),
        ("certification.chapter", "run"),
        ("uncertainty.seed", "run"),
    ],
)
def test_a_key_that_cannot_reach_the_result_is_refused(key, through):
    vary = "--vary", f"{key}=3,4", "--through", through
    outcome = run_jn("sweep", "example:airliner", *vary)
    assert (outcome.status, "cannot change" in " ".join(outcome.stderr.split())) == (2, True)
    section = {"through": through, "samples": 30, "inputs": {key: {"low": 3, "high": 4}}}
    with pytest.raises(jn.InputError, match="cannot change"):
        uncertainty(jn.load_case("example:airliner").updated({"uncertainty": section}))


def test_certification_reaches_a_run_only_through_a_procedure():
    keys = {"through": "run", "grid": {"certification.takeoff_mass": [65000, 75000]}}
    case = jn.load_case("example:airliner").updated({"sweep": keys})
    light, heavy = (row["epnl"] for row in sweep(case).rows if row["observer"] == "flyover")
    assert heavy - light > 1
    with pytest.raises(jn.InputError, match="only to fly a procedure"):
        sweep(case.updated({"flight": attrs.evolve(case.flight, procedure=None)}))


def test_a_key_that_this_case_happens_not_to_use_is_named():
    steps = {"steps": ["spreading"]}
    grid = {HUMIDITY: [30, 70], "sources.jet.count": [1, 2]}
    inputs = {HUMIDITY: {"low": 30, "high": 70}, "sources.jet.jet.area": {"deviation": 0.01}}
    case = flyover(propagation=steps, sweep={"grid": grid})
    case = case.updated({"uncertainty": {"samples": 20, "inputs": inputs}})
    for result in (sweep(case), uncertainty(case)):
        assert [w.where for w in result.warnings if w.code == "no-effect"] == [HUMIDITY]


@pytest.fixture
def swept_files(tmp_path):
    """A case whose sweep reads high.csv, which the case itself does not."""
    for name, height in (("low.csv", 300), ("high.csv", 600)):
        (tmp_path / name).write_text(f"time,x,z\n0,-600,{height}\n15,600,{height}\n")
    grid = {"flight.tables": [["high.csv"], ["low.csv"]]}
    keys = FLYOVER | {"flight": {"tables": ["low.csv"]}, "sweep": {"grid": grid}}
    jn.save_case(keys, tmp_path / "case.toml")
    return tmp_path / "case.toml"


@pytest.mark.parametrize("name", ["case.toml", "low.csv", "high.csv", "link.csv"])
def test_a_sweep_replaces_no_file_that_any_point_reads(swept_files, tmp_path, name, monkeypatch):
    os.link(tmp_path / "high.csv", tmp_path / "link.csv")
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    monkeypatch.setattr(jn, "run", lambda case: pytest.fail("the work began"))
    assert run_jn("sweep", swept_files, "-o", tmp_path / name).status == 2
    with pytest.raises(jn.InputError, match="is an input"):
        sweep(jn.load_case(swept_files), tmp_path / name)
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before


def test_a_sweep_does_not_resume_once_a_swept_file_is_edited(swept_files, tmp_path, monkeypatch):
    def fail(*arguments):
        raise jn.InputError("no room")

    command = "sweep", swept_files, "-o", tmp_path / "t.csv"
    with monkeypatch.context() as patch:  # the journal is then left with every point
        patch.setattr(jn, "write_table", fail)
        assert run_jn(*command).status == 2
    original = (tmp_path / "high.csv").read_text()
    (tmp_path / "high.csv").write_text(original.replace("600", "900"))
    refused = run_jn(*command)
    assert (refused.status, "--restart" in refused.stderr) == (2, True)

    (tmp_path / "high.csv").write_text(original)
    resumed, afresh = (run_jn(*command, "--json").json() for _ in range(2))
    assert resumed["warnings"]
    assert resumed == afresh | {"resumed": 2}


@pytest.mark.heavy
def test_a_procedure_is_flown_anew_for_each_point_and_sample():
    case = jn.load_case("example:airliner").updated(
        {"flight.procedure": "nadp1", "procedure.end_height": 1000, "observers.lateral": None}
    )
    light, heavy = (
        jn.run(case.updated({"procedure.mass": mass}))["flyover"].metrics["epnl"]
        for mass in (60000, 75000)
    )
    assert heavy - light > 1
    swept = sweep(case.updated({"sweep.through": "run"}), {"procedure.mass": [60000, 75000]})
    assert column(swept, "epnl") == pytest.approx([light, heavy])
    section = {
        "through": "run",
        "samples": 30,
        "accuracy": dict.fromkeys(case.sources, 1e-3),
        "inputs": {"procedure.mass": {"low": 60000, "high": 75000}},
    }
    found = uncertainty(case.updated({"uncertainty": section})).interval("flyover")
    # The level is nearly linear in mass, so 90 % of the masses give about 90 % of its range.
    tail = 0.05 * (heavy - light)
    assert (found.low, found.high) == pytest.approx((light + tail, heavy - tail), abs=1.5 * tail)


def test_uncertainty_takes_its_route_from_the_command_line():
    words = "uncertainty", "example:airliner", "--through", "run", "--samples", 25, "--json"
    intervals = run_jn(*words).json()["intervals"]
    assert {interval["observer"] for interval in intervals} == {"flyover", "lateral"}


@pytest.mark.heavy
def test_vary_serves_an_aircraft_that_has_no_sweep_section():
    pytest.importorskip("jnframework_aircraft")
    words = "sweep", "example:a320", "--vary", "aircraft.takeoff_mass=70000,77000", "--json"
    light, heavy = (row for row in run_jn(*words).json()["rows"] if row["observer"] == "flyover")
    assert heavy["epnl"] > light["epnl"] + 1
