import pytest

import jnframework as jn
from jnframework.testing import run_jn
from jnframework_suppressor_ms import suppression

JET = {"pressure_ratio": 3.0, "total_temperature": 900, "area": 0.22}
TUBES = {"jet": JET, "tubes": {"number": 37, "area_ratio": 3.3, "rows": 3}}


def test_peak_suppression_compares_peaks_wherever_they_fall(stand):
    conical, tubes = (
        [observer.metrics["pnl"] for observer in jn.run(stand(keys)).observers]
        for keys in ({"jet": JET}, TUBES)
    )
    found = suppression(stand(TUBES))
    assert conical.index(max(conical)) != tubes.index(max(tubes))
    assert found.peak("nozzle")["pnl"].suppression == pytest.approx(max(conical) - max(tubes))
    assert found.by_observer()["20 deg"]["pnl"].suppression == pytest.approx(conical[0] - tubes[0])
    with pytest.raises(jn.InputError, match="no source 'jet'"):
        found.peak("jet")


def test_the_conical_equivalent_of_dual_flow_keeps_mass_flow_and_thrust(stand):
    core = {"pressure_ratio": 1.5, "total_temperature": 600, "area": 0.1}
    chutes = {"number": 30, "area_ratio": 2}
    found = suppression(stand({"primary": core, "secondary": JET, "chutes": chutes}))

    def flux(result, streams, power):
        of = result.observers[0].sources["nozzle"].conditions
        return sum(
            of[f"{s} mass flow [kg/s]"] * of[f"{s} velocity [m/s]"] ** power for s in streams
        )

    for power in (0, 1):
        dual = flux(found.result, ["primary", "secondary"], power)
        assert flux(found.conical, ["jet"], power) == pytest.approx(dual)


def test_count_and_whole_source_adjustments_cancel(stand):
    adjust = [
        {"method": "gain", "level": -3},
        {"method": "gain", "level": 0, "components": ["merged"]},
    ]
    plain, installed = (
        suppression(stand(keys)).by_band()["90 deg"]
        for keys in (TUBES, TUBES | {"count": 4, "adjust": adjust})
    )
    assert installed == pytest.approx(plain)


def test_the_command_ranks_nozzles(stand, tmp_path):
    case = stand({"jet": JET}).updated({"sources.tubes": {"method": "ge-ms", **TUBES}})
    jn.save_case(case, path := tmp_path / "case.toml")
    printed = run_jn("suppression", path, "--json").json()
    assert printed["ranking"] == ["tubes", "nozzle"]
    assert printed["sources"]["nozzle"]["peak"]["pnl"]["suppression"] == 0
    assert len(printed["sources"]["tubes"]["observers"][0]["band_suppression"]) == 24
    peak = printed["sources"]["tubes"]["peak"]["oaspl"]["suppression"]
    assert f"{peak:.1f}" in run_jn("suppression", path, "--metric", "oaspl").stdout
    assert run_jn("suppression", path, "--metric", "epnl").status == 2


def test_silence_has_no_suppression(stand, tmp_path):
    jn.save_case(stand(TUBES | {"jet": JET | {"pressure_ratio": 1}}), path := tmp_path / "off.toml")
    total = run_jn("suppression", path, "--json").json()["total"]
    assert total["peak"]["pnl"]["suppression"] is None
    assert total["observers"][0]["band_suppression"] == [None] * 24


def test_a_case_without_a_suppressor_method_is_refused(stand):
    with pytest.raises(jn.InputError, match="none is a suppressor"):
        suppression(stand({"method": "arp876-mixing", "jet": JET}))
