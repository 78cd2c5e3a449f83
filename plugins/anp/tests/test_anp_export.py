import pytest

import jnframework as jn
from jnframework.testing import run_jn
from jnframework_anp import npd

OTHERS = {
    "NPD_data.csv": "NPD_ID;Noise Metric;Op Mode;Power Setting\nCF34;SEL;A;2000\n",
    "Spectral_classes.csv": "Spectral Class ID,Op Type,Description\n103,Departure,Two engines\n",
    "Aircraft.csv": "ACFT_ID;Description\nCRJ9;Another\n",
}
PROFILE = """\
ACFT_ID;Op Type;Profile_ID;Stage Length;Point Number;Distance;Altitude;TAS;Power Setting
T;D;STD;1;1;0;0;0;25000
T;D;STD;1;2;5000;0;150;20000
"""


@pytest.fixture
def case_file(aircraft, tmp_path):
    jn.save_case(aircraft(), file := tmp_path / "case.toml")
    return file


@pytest.mark.parametrize("name", ["NPD_data.csv", "Spectral_classes.csv"])
def test_a_table_of_other_aircraft_stops_the_whole_export(case_file, tmp_path, name):
    (out := tmp_path / "anp").mkdir()
    (out / name).write_text(OTHERS[name])
    outcome = run_jn("npd", case_file, "--out", out)
    assert (outcome.status, "holds other aircraft" in outcome.stderr) == (2, True)
    assert {file.name: file.read_text() for file in out.iterdir()} == {name: OTHERS[name]}


def test_another_list_of_aircraft_is_left_alone(case_file, tmp_path):
    (tmp_path / "Aircraft.csv").write_text(OTHERS["Aircraft.csv"])
    assert run_jn("npd", case_file, "--out", tmp_path).status == 0
    assert (tmp_path / "Aircraft.csv").read_text() == OTHERS["Aircraft.csv"]
    assert "was left as it was" in (tmp_path / "conditions.txt").read_text()


def test_our_own_tables_are_replaced_and_filled_in_cells_are_kept(aircraft, case_file, tmp_path):
    assert run_jn("npd", case_file, "--out", tmp_path).status == 0
    types = tmp_path / "Aircraft.csv"
    types.write_text(types.read_text().replace("Jet;1;;", "Jet;1;Large;"))
    jn.save_case(aircraft(**{"npd.approach": None}), case_file)
    assert run_jn("npd", case_file, "--out", tmp_path).status == 0
    assert set(jn.read_table(tmp_path / "NPD_data.csv").texts("Op Mode")) == {"D"}
    row = jn.read_table(types)
    assert (row.texts("Weight Class"), row.texts("Approach Spectral Class ID")) == (["Large"], [""])


def test_an_input_is_not_replaced_from_python(aircraft, tmp_path):
    deck = "thrust,gain,net_thrust\n0,0,0\n1,10,90000\n"
    (file := tmp_path / "conditions.txt").write_text(deck)
    with pytest.raises(jn.InputError, match="is an input"):
        npd(aircraft(**{"engine.deck": str(file)})).save(tmp_path)
    assert file.read_text() == deck


def test_the_export_has_pnltm_and_what_is_known_of_the_aircraft(aircraft, tmp_path):
    pytest.importorskip("jnframework_certification")
    deck = {"thrust": [0, 1] * 2, "mach": [0, 0, 0.5, 0.5], "gain": [0, 10] * 2}
    own = {"straight": {"start": [0, 0, 9], "speed": 80, "duration": 9}}
    changes = {
        "engine": {"deck": deck | {"net_thrust [lbf]": [0, 20000, 0, 15000]}, "count": 3},
        "certification": {"takeoff_mass": "1e5 lb", "takeoff_flight": own, "approach_flight": own},
        "propagation": {"steps": ["spreading", "air5662"], "air5662": {"mounting": "fuselage"}},
    }
    npd(aircraft(**changes)).save(tmp_path)
    assert "PNLTM" in jn.read_table(tmp_path / "NPD_data.csv").texts("Noise Metric")
    row = (tmp_path / "Aircraft.csv").read_text().splitlines()[1]
    assert row == "'=X;;Jet;3;;;100000;;;20000;;'=X;CNT (lb);902;901;Fuselage"
    note = (tmp_path / "conditions.txt").read_text()
    assert "Max Gross Landing Weight" in note
    assert "Default_weights.csv" in note


@pytest.mark.parametrize("target", ["link.csv", *OTHERS])
def test_a_profile_replaces_neither_its_input_nor_a_table_of_the_database(tmp_path, target):
    for name, text in (OTHERS | {"p.csv": PROFILE}).items():
        (tmp_path / name).write_text(text)
    (tmp_path / "link.csv").hardlink_to(tmp_path / "p.csv")
    assert run_jn("anp-profile", tmp_path / "p.csv", "-o", tmp_path / target).status == 2
    assert (tmp_path / target).read_text() == OTHERS.get(target, PROFILE)
