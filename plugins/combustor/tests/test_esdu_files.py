"""The deck is the example of ESDU 05001 section 7, with fewer locations."""

import attrs
import numpy as np
import pytest

import jnframework as jn
from jnframework.testing import run_jn
from jnframework_combustor import read_common_data, write_common_data

DECK = {
    "title": "ESDU Item 05001\nExample\nSection 7",
    "output": "R01A0501",
    "common_input": "NONE",
    "common_output": "none",
    "engine": "40\n3880\n916\n1790\n1000",
    "tilt": "0",
    "shift": "0",
    "temperature": "288.15",
    "pressure": "101.325",
    "mach": "0",
    "locations": "1.0 120.0\n10.0 10.0\n100.0 120.0",
}
PEAK = 122.78  # at 400 Hz, 120 degrees and 1 m, calculated independently from the tables
COMMON = "101.325 288.15 0.0 26 28\n10.0 120.0 90.0 0.0 80 81 82\n20.0 30.0 90.0 0.0 70 71 72\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def imported(text=None, form="esdu-05001", encoding="utf-8", **changes):
    with open("deck", "w", encoding=encoding, newline="") as file:
        file.write("\n".join((DECK | changes).values()) if text is None else text)
    return run_jn("import", form, "deck", "-o", "case.toml", "--force")


def heard(*options):
    return run_jn("run", "case.toml", "--json", *options).json()


def band(result, label):
    return [observer["spl"][result["bands"].index(label)] for observer in result["observers"]]


def test_a_deck_runs_with_its_locations_in_order():
    imported()
    result = heard()
    assert band(result, 400) == pytest.approx([PEAK, PEAK - 13 - 20, PEAK - 40], abs=0.01)
    assert (result["bands"][0], result["bands"][-1], result["warnings"]) == (31.5, 10000, [])


@pytest.mark.parametrize(("shift", "peak"), [("-1", 315), ("+1", 500)])
def test_the_peak_shift_is_read(shift, peak):
    imported(shift=shift)
    result = heard()
    assert band(result, peak)[0] == pytest.approx(PEAK, abs=0.01)
    assert not result["warnings"]


@pytest.mark.parametrize(("tilt", "theta", "index"), [(10, 0, -8), (-20, 0, -7.5), (20, 180, -5.1)])
def test_theta_sets_the_flight_effect_and_theta_plus_psi_the_directivity(tilt, theta, index):
    bands = 1 if theta == 0 else -1  # the Mach number shifts by one band, and so by 4 dB
    mach = abs(1 - 10 ** (-0.1 * bands))
    imported(tilt=str(tilt), mach=str(mach), locations=f"1 {theta}")
    result = heard("--export", "esdu-common=out")
    expected = PEAK - 5 + index + 4 * bands
    assert band(result, {1: 500, -1: 315}[bands]) == pytest.approx([expected], abs=0.01)
    data = read_common_data("out")
    assert [data.mach, *data.angles, *data.azimuths] == pytest.approx([mach, theta, 90], abs=1e-6)


@pytest.mark.parametrize(
    "changes",
    [
        {"engine": "4.0D1\tMass flow, kg/s\n3880, P3\n\n916 ! station 3\n 1790.\n1e3"},
        {"locations": '1.0,120.0 r theta\n10;10\t" "\n100 , 120\n\n'},
        {"title": "\n12\n"},
        {"title": "\n\nOne\nTwo\nThree"},
        {"encoding": "utf-16", "title": "Düse\r\n\r\n3°\r"},
    ],
)
def test_a_deck_reads_the_same_however_it_was_typed(changes):
    imported()
    clean = heard()
    assert imported(**changes).status == 0
    assert heard() == clean


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"pressure": "101,325"}, "decimals with a point"),
        ({"pressure": "101325"}, "line 15: the air pressure"),
        ({"temperature": "15"}, "line 14: the air temperature"),
        ({"mach": "1.2"}, "line 16: the flight Mach"),
        ({"mach": ""}, "line 17: expected the flight Mach"),
        ({"shift": "400"}, "line 13: the shift"),
        ({"tilt": "120"}, "line 12: the angle"),
        ({"tilt": "1O"}, "line 12: '1O' is not a number"),
        ({"locations": "1 10\n1"}, "line 18: expected a location"),
        ({"locations": "1,,10"}, "line 17: value 2 is empty"),
        ({"locations": "1 200"}, "line 17: r = 1 m and theta = 200"),
        ({"locations": ""}, "ends before the first location"),
        ({"text": ""}, "ends before the core mass flow"),
        ({"engine": "-40\n3880\n916\n1790\n1000"}, "mass_flow"),
        ({"common_input": "JET1"}, "line 5: the common data input file 'JET1'"),
    ],
)
def test_a_bad_deck_names_the_line_and_writes_nothing(changes, message, folder):
    outcome = imported(**changes)
    assert (outcome.status, (folder / "case.toml").exists()) == (2, False)
    assert message in outcome.stderr
    assert outcome.stderr.startswith("error: deck: ")


def test_a_deck_may_take_its_air_and_locations_from_a_common_file(folder):
    (folder / "jet1").write_text(COMMON)
    short = dict.fromkeys(("temperature", "pressure", "mach", "locations"), "")
    outcome = imported(common_input="JET1", common_output="CORE1", **short)
    assert "--export esdu-common=CORE1" in outcome.stderr
    assert band(heard(), 400) == pytest.approx([PEAK - 20, PEAK - 12 - 26.02], abs=0.01)


@pytest.mark.parametrize(
    ("form", "pressure"), [("esdu-common", 101325), ("esdu-common-kpa", 101.325)]
)
def test_an_export_is_laid_out_as_appendix_a(form, pressure, folder):
    imported()
    result = heard("--export", f"{form}=out")
    reference, *rows = (folder / "out").read_text().splitlines()
    assert list(map(float, reference.split())) == [pressure, 288.15, 0, 15, 40]
    table = np.loadtxt(rows)
    assert table[:, :4].tolist() == [[1, 120, 90, 0], [10, 10, 90, 0], [100, 120, 90, 0]]
    levels = np.array([observer["spl"] for observer in result["observers"]])
    assert table[:, 4:] == pytest.approx(levels, abs=0.005)
    assert read_common_data("out").pressure == 101325


def test_spectra_in_flight_come_back_as_they_left(folder):
    imported(mach="0.3", locations="50 120\n10 10\n5 60")
    before = heard("--export", "esdu-common=out")
    assert "Mach 0.3" in imported((folder / "out").read_text(), "esdu-common").stderr
    for one, other in zip(before["observers"], heard()["observers"], strict=True):
        assert other["spl"] == pytest.approx(one["spl"], abs=0.005)


def test_a_flyover_or_too_many_locations_cannot_be_exported(folder):
    imported(locations="1 90\n" * 101)
    assert "1 to 100 locations" in run_jn("run", "case.toml", "--export", "esdu-common=out").stderr
    path = {"time": [0, 20], "x": [0, 2000], "y": [0, 0], "z": [300, 300]}
    flight = {"flight": {"tables": [path]}, "observers": {"below": {"position": [1000, 0, 1.2]}}}
    sources = jn.load_case("case.toml").to_dict()["sources"]
    jn.save_case({"sources": sources, **flight}, "flight.toml")
    assert "not a flyover" in run_jn("run", "flight.toml", "--export", "esdu-common=out").stderr
    assert not (folder / "out").exists()


def test_the_converted_table_is_a_tabulated_source(folder):
    (folder / "in").write_text(COMMON)
    keys = run_jn("convert-esdu", "in", "-o", "table.csv", "--json").json()["keys"]
    case = {"bands": [400, 630], "sources": {"esdu": keys}, "arc": {"radius": 2, "angles": [30]}}
    assert jn.run(jn.Case.from_dict(case)).observers[0].spl == pytest.approx([90, 91, 92])
    assert "--force" in run_jn("convert-esdu", "in", "-o", "table.csv").stderr


def test_tones_go_into_the_band_of_equation_a2_1_and_phi_becomes_azimuth(folder):
    (folder / "in").write_text("1e5 288 0 26 27\n1 90 90 0.3 80 81\n1 90 180 -0.7 70 71")
    assert "tones" in run_jn("convert-esdu", "in", "-o", "table.csv").stderr
    table = jn.read_table("table.csv")
    bands, levels = table.spectra()
    assert bands.labels.tolist() == [315, 400, 500]
    assert levels.tolist() == [[-np.inf, 80, 81], [70, 71, -np.inf]]
    assert table.numbers("azimuth").tolist() == [0, 90]


def test_records_may_wrap_and_silence_survives_a_round_trip(folder):
    (folder / "in").write_text(
        COMMON.replace(" 81", '\n# wrapped\n  "8.1D+01",').replace("70", "-99.0")
    )
    write_common_data("out", read_common_data("in"))
    data = read_common_data("out")
    assert data.levels.tolist() == [[80, 81, 82], [-np.inf, 71, 72]]
    with pytest.raises(jn.InputError, match="a level in every band"):
        attrs.evolve(data, bands=jn.Bands())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (" 81", "", "line 2: found 6 numbers, but a location has 7"),
        (" 72", "", "line 3: found 6 numbers"),
        ("82", "82 83", "line 2: found 8 numbers"),
        ("81", "*****", r"line 2: found 5 numbers before '\*+'"),
        ("10.0 120", "#DIV/0! 120", "line 2: found 0 numbers before '#DIV/0!'"),
        ("81", "810", "line 2: 810 is no possible level"),
        (".", ",", "line 1: .*decimals with a point"),
        ("26 28", "400 6300", "line 1: .*no range of bands"),
        ("101.325", "1013", "line 1: p0"),
        ("288.15", "15", "line 1: T0"),
        ("90.0 0.0 70", "90.0 400 70", "line 3: .*frequency shift"),
        (COMMON, "", "it holds no spectra"),
    ],
)
def test_a_bad_common_file_names_the_line(old, new, message, folder):
    (folder / "in").write_text(COMMON.replace(old, new))
    with pytest.raises(jn.InputError, match=f"in: {message}"):
        read_common_data("in")


def test_force_never_replaces_the_file_being_converted(folder):
    (folder / "in").write_text(COMMON)
    outcome = run_jn("convert-esdu", "in", "-o", "in", "--force")
    assert (outcome.status, (folder / "in").read_text()) == (2, COMMON)
    assert "is an input" in outcome.stderr


def test_an_import_never_replaces_the_common_file_that_its_deck_names(folder):
    (folder / "JET1").write_text(COMMON)
    imported(common_input="JET1")
    assert run_jn("import", "esdu-05001", "deck", "-o", "JET1", "--force").status == 2
    assert (folder / "JET1").read_text() == COMMON


def test_the_exporter_never_replaces_a_table_that_the_result_read(folder):
    (table := folder / "levels.csv").write_text("angle,1000\n0,90\n180,90\n")
    source = {"method": "tabulated", "table": table, "distance": 1}
    result = jn.run(jn.Case(sources={"a": source}, arc={"radius": 9, "angles": [90]}))
    with pytest.raises(jn.InputError, match="is an input"):
        jn.installed().find("exporters", "esdu-common")(result, table)
    assert table.read_text().startswith("angle,1000")
