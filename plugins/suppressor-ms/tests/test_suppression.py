import numpy as np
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


@pytest.mark.parametrize(("log_speed", "exponent"), [(0, 0.77), (0.3, 2.0)])  # ARP876D table 5.1
def test_normalised_pnl_follows_ge_s_formula(stand, tmp_path, log_speed, exponent):
    air = jn.Air(temperature=288.15)
    velocity = float(air.sound_speed * 10**log_speed)
    static = 900 - velocity**2 / (7 * jn.GAS_CONSTANT)
    thrust = 2 * air.pressure / (jn.GAS_CONSTANT * static) * 0.22 * velocity**2
    offset = 10 * np.log10(thrust / 4.44822 * (288.15 / static) ** (exponent - 1))
    jet = {"velocity": velocity, "total_temperature": 900, "area": 0.22}
    case = stand(
        TUBES | {"jet": jet, "count": 2, "gas": "stream"}, atmosphere={"temperature": 288.15}
    )
    jn.save_case(case, path := tmp_path / "case.toml")
    found = run_jn("suppression", path, "--json").json()["sources"]["nozzle"]
    assert found["normalisation"]["thrust"] == pytest.approx(thrust, rel=1e-3)
    # GE's fit of the exponent is 0.03 from the table, which is worth 0.13 dB.
    for place, pnl in ((found, found["peak"]), (first := found["observers"][0], first["metrics"])):
        assert place["normalised_pnl"] == pytest.approx(pnl["pnl"]["level"] - offset, abs=0.15)
    assert f"{found['normalised_pnl']:.1f}" in run_jn("suppression", path).stdout


def test_silence_has_no_suppression(stand, tmp_path):
    jn.save_case(stand(TUBES | {"jet": JET | {"pressure_ratio": 1}}), path := tmp_path / "off.toml")
    total = run_jn("suppression", path, "--json").json()["total"]
    assert total["peak"]["pnl"]["suppression"] is None
    assert total["observers"][0]["band_suppression"] == [None] * 24


def test_a_case_without_a_suppressor_method_is_refused(stand):
    with pytest.raises(jn.InputError, match="none is a suppressor"):
        suppression(stand({"method": "arp876-mixing", "jet": JET}))
