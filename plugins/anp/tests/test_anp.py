import os
from pathlib import Path

import numpy as np
import pytest

import jnframework as jn
from jnframework.testing import run_jn
from jnframework_anp import npd, read_profile

FEET = np.array([200, 400, 630, 1000, 2000, 4000, 6300, 10000, 16000, 25000])
SPEED = 160 * 1852 / 3600
HEADER = "ACFT_ID;Op Type;Profile_ID;Stage Length;Point Number;Distance (ft);Altitude AFE (ft);TAS (kt);Power Setting"  # noqa: E501


def reference(name):
    if not (folder := os.environ.get("JN_REFERENCE_DATA")):
        pytest.skip("needs the ANP samples, but JN_REFERENCE_DATA is not set")
    return Path(folder, "airliner/anp", name)


def test_spreading_alone_gives_the_closed_forms(aircraft):
    # 70 dB in each band is 81.725 dBA, and a monopole's exposure is its peak times pi d / V.
    # The record ends at 11 distances, which loses up to 0.26 dB of that.
    curve = npd(aircraft(**{"propagation.steps": ["spreading"], "npd.absorption": "case"})).curves[
        -1
    ]
    lamax = 140 + 11.725 - 20 * np.log10(0.3048 * FEET)
    assert curve.levels["LAmax"] == pytest.approx(lamax, abs=0.01)
    exposure = lamax + 10 * np.log10(np.pi * 0.3048 * FEET / SPEED)
    assert curve.levels["SEL"] == pytest.approx(exposure - 0.15, abs=0.15)
    assert curve.spectrum == pytest.approx(70)
    assert curve.power == pytest.approx(20000 / (1 - 0.0065 * 306 / 298.15) ** 5.25588, rel=1e-5)


def test_the_row_at_1000_ft_is_an_ordinary_flyover(aircraft):
    case = aircraft(**{"npd.approach.angle_of_attack": 5})
    flight = {
        "straight": {"start": [-3400, 0, 306], "speed": SPEED, "duration": 83},
        "tables": [{"time": [0, 83], "flap": [2, 2]}],
        "thrust": 0.1,
        "angle_of_attack": 5,
    }
    changes = {
        "flight": flight,
        "observers.o.position": [0, 0, 1.2],
        "propagation.arp866.method": "air1845",
    }
    flown = jn.run(case.updated(changes))["o"].metrics
    ours = {name.lower(): levels[3] for name, levels in npd(case).curves[0].levels.items()}
    assert ours == pytest.approx(
        {name: flown[name] for name in ours}, abs=0.2
    )  # records fall elsewhere


def test_air1845_takes_its_printed_rates(aircraft):
    spectrum = npd(aircraft(**{"propagation.steps": ["spreading"]})).curves[0].spectrum
    assert spectrum[[0, 23]] == pytest.approx(
        70 + 3.048 * (0.590 - np.array([0.033, 9.836])), abs=0.01
    )


def test_the_files_have_the_databases_layout_and_state_the_air(aircraft, tmp_path):
    jn.save_case(aircraft(), tmp_path / "case.toml")
    assert "AIR1845" in run_jn("npd", tmp_path / "case.toml", "--out", tmp_path).stdout
    table = jn.read_table(tmp_path / "NPD_data.csv")
    assert (len(table), set(table.texts("NPD_ID"))) == (16, {"'=X"})
    assert jn.read_table(tmp_path / "Spectral_classes.csv").texts("Op Type") == [
        "Departure",
        "Approach",
    ]
    for name in ("NPD_data.csv", "Spectral_classes.csv", "Aircraft.csv"):
        ours, theirs = (
            f.read_text().splitlines()[0] for f in (tmp_path / name, reference(f"A321-232/{name}"))
        )
        assert ours == theirs


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"npd": None}, "npd.departure"),
        ({"npd.approach.columns": {}}, "no column 'flap'.*one value in columns"),
        ({"npd.approach.thrust": [0.5, 2]}, "npd.approach at thrust 2.*outside"),
        ({"npd.net_thrust": "fn"}, "no column 'fn'"),
    ],
)
def test_mistakes_are_named(aircraft, changes, message):
    with pytest.raises(jn.InputError, match=message):
        npd(aircraft(**changes))


def test_a_ground_roll_accelerates_evenly(tmp_path):
    rows = ["T;D;STD;1;2;5000;0;150;20000", "T;D;STD;1;1;0;0;0;25000", "T;A;STD;1;1;0;0;1;900"]
    (tmp_path / "p.csv").write_text("\n".join([HEADER, *rows]))
    assert "--mode" in run_jn("anp-profile", tmp_path / "p.csv", "-o", tmp_path / "f.csv").stderr
    assert (
        run_jn("anp-profile", tmp_path / "p.csv", "-o", tmp_path / "f.csv", "--mode", "d").status
        == 0
    )
    flight = jn.read_table(tmp_path / "f.csv")
    acceleration = (150 * 1852 / 3600) ** 2 / (2 * 1524)
    assert flight.numbers("x") == pytest.approx(acceleration * flight.numbers("time") ** 2 / 2)
    assert flight.numbers("thrust", "lbf")[[0, -1]] == pytest.approx([25000, 20000])


@pytest.mark.parametrize(("mode", "last_feet"), [("A", 4241.14), ("D", 115406.5)])
def test_doc_29s_reference_profiles_fly(mode, last_feet):
    profiles = reference("doc29_reference/Default_fixed_point_profiles.csv")
    path = jn.Flight(tables=[read_profile(profiles, aircraft="JETF", mode=mode)]).path
    assert path.position[0, -1] == pytest.approx(0.3048 * last_feet, abs=0.01)
