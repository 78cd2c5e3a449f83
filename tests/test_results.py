"""Saved results open whole, and users' labels stay text."""

import csv
import hashlib
import json
from pathlib import Path

import numpy as np
import pytest
import xarray

import jnframework as jn
from jnframework.testing import run_jn
from throwaway import PATH, Flat, level_flight, on_arc

FORMAT_1 = Path(__file__).parent / "format_1"
BRIEF = {"straight": {"start": [-200, 0, 50], "speed": 80, "duration": 5}}
TWO = {"near": {"position": [0, 0, 1.2]}, "far": {"position": [0, 900, 1.2]}}


def rows(file):
    with file.open(encoding="utf-8", newline="") as opened:
        return list(csv.DictReader(opened))


@pytest.mark.parametrize("in_flight", [True, False])
def test_a_saved_result_opens_whole(in_flight, tmp_path):
    sources = {"a": Flat(tone=1000), "off": Flat(on=False)}
    case = (
        level_flight(sources=sources, flight=BRIEF, observers=TWO)
        if in_flight
        else on_arc(Flat(), sources=sources)
    )
    result = jn.run(case)
    result.save(tmp_path)
    opened = jn.load_result(tmp_path)
    assert (opened.to_dict(), opened.case, opened.methods) == (
        result.to_dict(),
        result.case,
        result.methods,
    )
    assert opened.to_xarray().identical(result.to_xarray())
    assert xarray.load_dataset(tmp_path / "result.nc", engine="h5netcdf").equals(result.to_xarray())


def test_labelled_arrays_carry_units_and_each_observers_own_times():
    result = jn.run(level_flight(flight=BRIEF, observers=TWO))
    far, labelled = result["far"], result.to_xarray().sel(observer="far")
    assert np.array_equal(labelled.spl.dropna("time").time, far.time)
    assert np.array_equal(labelled.source_spl.sel(source="a", time=far.time), far.sources["a"].spl)
    assert (labelled.epnl, labelled.epnl.units, labelled.band.units) == (
        far.metrics["epnl"],
        "EPNdB",
        "Hz",
    )


def test_out_records_how_the_result_was_made(case_file, tmp_path):
    printed = run_jn("run", case_file(), "--out", tmp_path / "out", "--json").json()
    saved = json.loads((tmp_path / "out/result.json").read_text())
    assert saved["format"] == 1
    assert saved["inputs"] == {"../path.csv": hashlib.sha256(PATH.encode()).hexdigest()}
    assert saved["case"]["atmosphere"]["temperature"] == 298.15
    assert "jnframework" in saved["versions"]
    (total,) = [
        r for r in rows(tmp_path / "out/metrics.csv") if (r["source"], r["metric"]) == ("", "epnl")
    ]
    assert float(total["level"]) == pytest.approx(printed["observers"][0]["metrics"]["epnl"])


@pytest.mark.parametrize(
    "label", ["=1+1", "+x", "-x", "@SUM(A1)", "../../escape", "<script>x</script>"]
)
def test_labels_stay_text_and_steer_no_file(label, tmp_path):
    result = jn.run(on_arc(Flat(), sources={label: Flat()}, title=label))
    written = result.save(tmp_path / "a/b/out")
    assert {file for file in tmp_path.rglob("*") if file.is_file()} == set(written)
    expected = f"'{label}" if label[0] in "=+-@" else label
    assert {row["source"] for row in rows(tmp_path / "a/b/out/spectra.csv")} == {"", expected}
    assert "<script>" not in result._repr_html_()
    assert list(jn.load_result(tmp_path / "a/b/out").observers[0].sources) == [label]


def test_a_label_in_any_script_is_saved_as_ascii(tmp_path):
    label = 'Düse "风扇" \N{AIRPLANE DEPARTURE}'
    jn.run(on_arc(Flat(), sources={label: Flat()})).save(tmp_path)
    assert (tmp_path / "result.json").read_bytes().isascii()
    assert list(jn.load_result(tmp_path).observers[0].sources) == [label]


def test_a_failed_save_leaves_the_old_files_whole(tmp_path, monkeypatch):
    jn.run(on_arc(Flat())).save(tmp_path)
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}

    def full_disk(*_, **__):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("h5netcdf.File", full_disk)
    with pytest.raises(jn.InputError, match="No space left"):
        jn.run(on_arc(Flat(level=90))).save(tmp_path)
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before


@pytest.mark.parametrize(
    ("text", "words"), [('{"format": 2}', "Upgrade"), ('{"format": 1, "ba', "not a whole")]
)
def test_a_newer_or_damaged_result_is_refused(text, words, tmp_path):
    (tmp_path / "result.json").write_text(text)
    with pytest.raises(jn.InputError, match=words):
        jn.load_result(tmp_path)


def test_the_format_1_result_opens_with_all_that_it_holds(tmp_path):
    saved = json.loads((FORMAT_1 / "result.json").read_text())
    jn.load_result(FORMAT_1).save(tmp_path)
    again = json.loads((tmp_path / "result.json").read_text())
    for key in ("observers", "warnings", "versions", "methods", "bands", "track"):
        assert again[key] == saved[key]


def test_the_format_1_case_still_means_what_it_did():
    then, now = jn.load_result(FORMAT_1), jn.run(jn.load_case(FORMAT_1 / "case.toml"))

    def holds(old, new):
        if isinstance(old, dict):
            return all(holds(value, new[key]) for key, value in old.items())
        return old == (pytest.approx(new) if isinstance(new, float) else new)

    assert holds(then.case, now.case)
    assert then.inputs == now.inputs


@pytest.mark.parametrize("case", [on_arc(Flat()), level_flight()], ids=["arc", "flight"])
def test_xarray_opens_the_netcdf_file_as_the_results_own_dataset(case, tmp_path):
    (result := jn.run(case)).save(tmp_path)
    with xarray.open_dataset(tmp_path / "result.nc") as saved:
        xarray.testing.assert_identical(saved, result.to_xarray())
