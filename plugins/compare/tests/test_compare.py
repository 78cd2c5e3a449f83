"""Comparisons among made-up sources, whose differences are known exactly."""

import attrs
import numpy as np
import pytest

import jnframework as jn
from jnframework.testing import run_jn, temporary_plugins
from jnframework_compare import compare


@attrs.frozen(kw_only=True)
class Flat(jn.Source):
    hum: jn.Value = jn.parameter("dB", "Band level at 1 m.")
    extra: float = jn.parameter("dB", "More.", 0.0)

    def emit(self, at):
        return {"hum": jn.to_mean_square(self.hum + self.extra + 0 * at.frequency)}


@attrs.frozen(kw_only=True)
class Louder(jn.Source):
    hum: jn.Value = jn.parameter("dB", "Band level at 1 m, less 3 dB.")

    def emit(self, at):
        return {"hum": jn.to_mean_square(self.hum + 3 + 0 * at.frequency)}

    def ranges(self, at):
        yield jn.Range("hum", self.hum, high=90)


@attrs.frozen(kw_only=True)
class Needy(Flat):
    depth: float = jn.parameter("m", "Something more.")


@attrs.frozen(kw_only=True)
class Faulty(Flat):
    def emit(self, at):
        raise ZeroDivisionError("oops")


@attrs.frozen(kw_only=True)
class Silent(Flat):
    def emit(self, at):
        return {"hum": 0.0}


@attrs.frozen(kw_only=True)
class OneStream(jn.Source):
    nozzle: jn.Stream = jn.parameter("", "The jet.")

    def emit(self, at):
        return {"jet": self.nozzle.velocity}


@attrs.frozen(kw_only=True)
class TwoStreams(jn.Source):
    core: jn.Stream = jn.parameter("", "The inner jet.")
    fan: jn.Stream | None = jn.parameter("", "The outer jet.", None)

    def emit(self, at):
        return {"jet": self.core.velocity}


@pytest.fixture(autouse=True, scope="module")
def _methods():
    with temporary_plugins():
        for method in (Flat, Louder, Needy, Faulty, Silent, OneStream, TwoStreams):
            jn.register(method.__name__.lower(), method)
        yield


SOURCE = {"method": "flat", "hum": 100}
ARC = {"arc": {"radius": 10, "angles": [60, 120]}, "bands": [1000, 2000]}
FLIGHT = {
    "flight": {
        "tables": [
            {"time": [0, 40], "x": [-1600, 1600], "y": [0, 0], "z": [99, 99], "n": [140, 140]}
        ]
    },
    "observers": {"under": {"position": [0, 0, 1.2]}, "$side$": {"position": [0, 200, 1.2]}},
}


@pytest.fixture
def jn_compare(tmp_path):
    def command(*options, source=SOURCE, keys=ARC, measured=None):
        jn.save_case({"sources": {"a.b": source}, **keys}, tmp_path / "case.toml")
        if measured is not None:
            (tmp_path / "heard.csv").write_text(measured)
            options = (*options, "--measured", tmp_path / "heard.csv")
        return run_jn("compare", tmp_path / "case.toml", *options)

    return command


def test_every_method_that_accepts_the_keys_runs_or_says_why_not(jn_compare):
    found = jn_compare("--json").json()
    assert list(found["methods"]) == ["flat", "louder", "silent"]
    assert found["failures"]["needy"].startswith("depth: missing")
    assert "ZeroDivisionError" in found["failures"]["faulty"]
    flat, louder, silent = found["methods"].values()
    assert (flat["outside_range"], louder["outside_range"]) == (False, True)
    assert louder["observers"][1]["spl"] == pytest.approx([83] * 4)
    assert louder["observers"][1]["differences"]["oaspl"] == pytest.approx(3)
    assert silent["observers"][0]["differences"]["oaspl"] is None
    text = jn_compare().stdout
    assert "86.0" in text
    assert "+3.0" in text
    assert text.splitlines()[-3:-1] == [
        "Outside their range: louder.",
        "Could not run: faulty, needy.",
    ]
    whole = jn_compare("--all-warnings").stdout
    assert "louder (provisional): outside its range" in whole
    assert "needy: could not run" in whole
    assert [w["code"] for w in louder["warning_details"]] == ["range"]


def test_a_method_that_was_asked_for_says_why_it_could_not_run(jn_compare):
    assert "needy: depth: missing" in jn_compare("--method", "flat,needy").stderr


def test_only_a_range_puts_a_method_outside_its_range():
    @attrs.frozen(kw_only=True)
    class Wordy(Flat):
        def notes(self, at):
            yield "nothing here is outside the method's range."

    with temporary_plugins():
        jn.register("wordy", Wordy)
        case = jn.Case.from_dict({"sources": {"hum": SOURCE | {"method": "wordy"}}, **ARC})
        assert not compare(case).predictions["wordy"].outside_range


def test_a_comparison_is_a_table_and_a_grid():
    case = jn.Case.from_dict({"sources": {"hum": SOURCE}, **ARC})
    found = compare(case, methods=["flat", "louder", "silent"])
    assert ["louder", "89.0", "89.0"] in map(str.split, repr(found).splitlines())
    assert "<td>86.0</td>" in found._repr_html_()
    assert found.to_columns()["oaspl_difference"] == pytest.approx([0, 0, 3, 3, None, None])
    pytest.importorskip("xarray")
    grids = found.to_xarray()
    assert grids.spl.sel(prediction="louder", observer="60 deg", band=1000) == pytest.approx(83)
    assert np.isnan(grids.oaspl.sel(prediction="silent")).all()


def test_the_metric_option_reaches_the_json(jn_compare):
    (first, _) = jn_compare("--metric", "la", "--json").json()["methods"]["flat"]["observers"]
    assert list(first["metrics"]) == list(first["differences"]) == ["la"]


def test_a_plot_replaces_neither_the_case_nor_the_measurements(jn_compare, tmp_path):
    measured = "angle,1000\n60,70"
    jn_compare(measured=measured)
    case, heard = tmp_path / "case.toml", tmp_path / "heard.csv"
    for file in (case, heard):
        before, link = file.read_bytes(), file.with_suffix(".png")
        link.symlink_to(file)
        assert jn_compare("--plot", link, measured=measured).status == 2
        with pytest.raises(jn.InputError, match="is an input"):
            compare(jn.load_case(case), measured=heard).plot(link)
        assert link.read_bytes() == before


def test_named_methods_run_in_order_and_count_and_adjustments_carry_over(jn_compare):
    source = SOURCE | {"extra": 1, "count": 10, "adjust": [{"method": "gain", "level": -4}]}
    found = jn_compare("--method", "louder,flat", "--method", "onestream", "--json", source=source)
    louder, flat = found.json()["methods"].values()
    assert louder["ignored"] == ["extra"]
    assert louder["observers"][0]["spl"][0] == pytest.approx(89)
    assert flat["observers"][0]["differences"]["la"] == pytest.approx(-2)
    assert "does not take hum" in found.json()["failures"]["onestream"]


def test_options_come_from_the_case_and_then_the_command_line(jn_compare):
    section = {"methods": ["flat", "needy"], "options": {"extra": 1, "needy": {"depth": 2}}}
    found = jn_compare("--set", "needy.extra=5", "--json", keys=ARC | {"compare": section}).json()
    levels = [method["observers"][0]["spl"][0] for method in found["methods"].values()]
    assert levels == pytest.approx([81, 85])


def test_a_lone_stream_carries_over_under_another_name_but_two_do_not_become_one():
    stream = jn.Stream(velocity=300, total_temperature=400, area=1)

    def methods(source, **keys):
        return compare(jn.Case.from_dict({"sources": {"jet": source}, **ARC}), **keys)

    assert "twostreams" in methods(OneStream(nozzle=stream)).predictions
    assert "onestream" in methods(TwoStreams(core=stream)).predictions
    both = methods(TwoStreams(core=stream, fan=stream))
    assert "onestream" not in {**both.predictions, **both.failures}
    slower = methods(
        OneStream(nozzle=stream),
        methods=["onestream", "twostreams"],
        options={"twostreams": {"core": {"velocity": 30}}},
    )
    assert slower.differences("twostreams")["60 deg"]["oaspl"] == pytest.approx(-10)


@pytest.mark.parametrize(
    "measured",
    [
        "angle,800,1000,1250\n60,1,77,84\n120,,,79\n75,5,5,5",
        "angle,frequency,spl\n120,1250,79\n60,1k,77\n60,1250,84\n60,800,1\n75,1000,5",
    ],
)
def test_errors_against_measured_spectra_by_angle(jn_compare, measured):
    found = jn_compare("--json", measured=measured).json()
    flat = found["methods"]["flat"]  # 80 dB in every band
    assert flat["observers"][0]["error"] == pytest.approx(
        {"mean": -0.5, "rms": 12.5**0.5, "count": 2}
    )
    assert flat["error"] == pytest.approx({"mean": 0, "rms": (26 / 3) ** 0.5, "count": 3}, abs=1e-9)
    assert found["methods"]["silent"]["error"]["rms"] is None
    assert "outside the case's bands" in found["warnings"][0] + found["warnings"][1]
    assert "angle that the arc lacks" in found["warnings"][0] + found["warnings"][1]
    assert "3.54" in jn_compare(measured=measured).stdout


def test_a_flight_is_compared_by_observer_and_against_a_history(jn_compare, tmp_path):
    source = SOURCE | {"hum": {"column": "n"}}
    heard = jn.run(jn.Case.from_dict({"sources": {"hum": source}, **FLIGHT}))["$side$"]
    rows = [f"$side$,{heard.time[i]:.12f},{heard.spl[i, 13] - 1}" for i in (30, 20, 40)]
    measured = "\n".join(["observer,time,1000", *rows, "under,999,60"])
    options = {"source": source, "keys": FLIGHT, "measured": measured}
    found = jn_compare("--json", "--plot", tmp_path / "flight.png", **options).json()
    louder = found["methods"]["louder"]
    assert [o["differences"]["sel"] for o in louder["observers"]] == pytest.approx([3, 3])
    assert louder["error"] == pytest.approx({"mean": 4, "rms": 4, "count": 3})
    assert "not heard" in found["warnings"][-1]
    assert (tmp_path / "flight.png").read_bytes().startswith(b"\x89PNG")
    assert "EPNL [EPNdB] minus that of flat" in jn_compare(**options).stdout


def test_the_plot_holds_each_spectrum_and_the_measurements():
    case = jn.Case.from_dict({"sources": {"hum": SOURCE}, **ARC})
    measured = jn.Table.from_columns({"angle": [120], "1000": [77]})
    (axes,) = compare(case, methods=["flat", "louder"], measured=measured).plot().axes
    drawn = {line.get_label(): np.nanmax(line.get_ydata()) for line in axes.lines}
    assert drawn == pytest.approx({"flat": 80, "louder": 83, "measured": 77})


@pytest.mark.parametrize(
    ("measured", "expected"),
    [
        ("angle,1000\n60,70\n60,71", "heard.csv, row 3: a duplicate of heard.csv, row 2"),
        ("angle,1000\n60,70\n120,loud", "heard.csv, row 3, column '1000'"),
        ("angle,1000\n60,70\n,70", "heard.csv, row 3, column 'angle'"),
        ("angle,1000\n60,-999", "heard.csv, row 2, column '1000': -999 is no possible level"),
        ("angle,frequency,spl [dBA]\n60,1000,70", "column 'spl': the band is in 'dBA'"),
        ("angle,1000,1600\n60,70,70", "heard.csv has no column for 1250 Hz"),
        ("angle,frequency,spl\n60,1100,70", "heard.csv, row 2, column 'frequency'"),
        ("observer,1000\nfar,70", "heard.csv, row 2, column 'observer'"),
        ("theta,1000\n60,70", "heard.csv has no column 'angle'"),
        ("angle,1000\n90,70", "heard.csv has no level to compare"),
    ],
)
def test_faulty_measurements_are_named(jn_compare, measured, expected):
    outcome = jn_compare(measured=measured)
    assert outcome.status == 2
    assert expected in outcome.stderr


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["--method", "flatt"], "Did you mean 'flat'"),
        (["--method", "needy"], "no method could run"),
        (["--source", "fan"], "there is no source 'fan'"),
        (["--set", "extar=1"], "options.extar"),
        (["--method", "flat", "--set", "needy.depth=1"], "options.needy"),
        (["--set", "extra"], "KEY=VALUE"),
        (["--metric", "epnl"], "Use: oaspl"),
        (["--plot", "plot.doc"], ".png"),
    ],
)
def test_faulty_options_are_named(jn_compare, options, expected):
    outcome = jn_compare(*options)
    assert outcome.status == 2
    assert expected in outcome.stderr


def test_an_estimated_source_is_heard_alone_on_its_procedure():
    pytest.importorskip("jnframework_aircraft")
    flown = {"flight": {"procedure": "nadp1"}, "observers.town.position": [6500, 0, 1.2]}
    case = jn.load_case("example:a320").updated(flown)
    found = compare(case, source="jet", methods=["arp876-coaxial", "stone"])
    assert list(found.predictions["stone"].result["town"].sources) == ["jet"]
    within_all = jn.run(case)["town"].sources["jet"].metrics["sel"]
    assert found.levels("arp876-coaxial")["town"]["sel"] == pytest.approx(within_all, abs=0.01)


def test_one_of_several_sources_is_chosen_and_heard_alone():
    case = jn.Case.from_dict({"sources": {"one": SOURCE, "two": SOURCE | {"hum": 50}}, **ARC})
    with pytest.raises(jn.InputError, match="several sources"):
        compare(case)
    level = compare(case, source="two").levels("flat")["60 deg"]["oaspl"]
    assert level == pytest.approx(30 + 10 * np.log10(4))
