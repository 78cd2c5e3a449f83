import pytest

from jnframework import InputError, load_case, run
from jnframework.testing import run_jn
from jnframework_procedures import flight_history

NEAR = {"observers": {"a": {"position": [-1500, 200, 1.2]}, "b": {"position": [3000, 300, 1.2]}}}
OWN = {
    "sources.hum.power": {"column": "p"},
    "flight": {
        "tables": [
            {"t": [0, 40, 80], "x [ft]": [-2e4, -1e4, 1e4], "z": [300, 300, 900], "n": list("abc")},
            {"t": [0, 33, 47, 80], "p [%]": [20, 90, 30, 60]},
        ],
        "time": {"column": "t"},
        "source_height": 3,
        "doppler_axis": "body",
    },
}
STRAIGHT = {
    "sources.hum.power": {"column": "p"},
    "flight": {
        "straight": {"start": [-6000, 0, 300], "speed": 80, "duration": 150, "heading": 2},
        "columns": {"p": "40 %", "gear": True},
    },
}
BUILT = {
    "flight.procedure": "approach",
    "procedure.track": [{"straight": 1000}, {"turn": 20, "radius": 3000}],
    "certification.approach_changes": {"sources.hum.count": 9},
}


@pytest.mark.parametrize("changes", [BUILT, OWN, STRAIGHT], ids=["built", "tables", "straight"])
def test_any_flight_reads_back_to_the_same_levels(twin, tmp_path, changes):
    case = twin.updated(NEAR | changes)
    history = flight_history(case)
    history.save(tmp_path / "flight.csv")
    again = case.updated({"flight": {"tables": [tmp_path / "flight.csv"]}, **history.other_keys})
    for before, after in zip(run(case).observers, run(again).observers, strict=True):
        assert after.metrics["sel"] == pytest.approx(before.metrics["sel"], abs=1e-4)


def test_the_overview_names_the_events(twin):
    rows = flight_history(twin.updated({"flight.procedure": "nadp1"})).overview().rows
    assert [row[0] for row in rows] == [
        "start", "lift-off", "gear up", "cutback", "flaps in", "flaps in", "end",
    ]  # fmt: skip


def test_a_case_with_no_flight_is_refused(twin):
    with pytest.raises(InputError, match="flight: missing"):
        flight_history(twin)


def test_the_command_writes_a_table_and_a_picture_but_no_input(tmp_path):
    pytest.importorskip("jnframework_examples")
    table, picture = tmp_path / "flight.csv", tmp_path / "flight.svg"
    arguments = "--procedure", "approach", "-o", str(table), "--plot", str(picture), "--json"
    found = run_jn("flight", "example:airliner", *arguments).json()
    assert table.read_text().splitlines()[0] == (
        "time,x,y,z,airspeed,bank,angle_of_attack,thrust,flap,gear,slat"
    )
    assert found["columns"]["z"][0] == pytest.approx(1828.8)
    assert found["other_keys"] == {
        "flight.source_height": 2,
        "sources.fan.flight_cleanup": "approach",
    }
    assert "Height [m]" in picture.read_text()

    own = load_case("example:airliner").updated({"flight.tables": [table]})
    with pytest.raises(InputError, match="is an input"):
        flight_history(own).save(table)
