import os
from pathlib import Path

import numpy as np
import pytest

from jnframework import Cautions, InputError

FOOT = 0.3048
# Made up, in the database's layout.
TABLES = {
    "Default_departure_procedural_steps.csv": """\
ACFT_ID;Profile_ID;Stage Length;Step Number;Step Type;Thrust Rating;Flap_ID;\
End Point Altitude (ft);Rate Of Climb (ft/min);End Point CAS (kt);Accel Percentage (%)
X;DEFAULT;1;1;Takeoff;MaxTakeoff;15;;;;
X;DEFAULT;1;2;Climb;MaxTakeoff;15;2000;;;
X;DEFAULT;2;1;Takeoff   ;MaxTakeoff;15;;;;
X;DEFAULT;2;2;Climb;MaxTakeoff;15;1200.0;;;
X;DEFAULT;2;4;Accelerate;MaxClimb;5;;;230;50
X;DEFAULT;2;3;Accelerate;MaxTakeoff;15;;1000;190;
X;DEFAULT;2;5;Climb;MaxClimb;ZERO;1300;;;
X;DEFAULT;2;6;Climb;MaxClimb;ZERO;8000;;;
""",
    "Default_approach_procedural_steps.csv": """\
ACFT_ID,Profile_ID,Step Number,Step Type,Flap_ID,Start Altitude(ft),Start CAS (kt),\
Descent Angle (deg),Touchdown Roll (ft),Distance (ft),Start Thrust
X,DEFAULT,1,Descend-Idle,,5000,230,3,,,
X,DEFAULT,2,Level-Idle,,2500,230,,,9000,
X,DEFAULT,3,Descend,30,2500,140,3.2,,,
X,DEFAULT,4,Land,30,,,,300,,
X,DEFAULT,5,Decelerate,,,130,,,3000,40
X,DEFAULT,6,Decelerate,,,30,,,0,10
""",
    "Default_weights.csv": "ACFT_ID;Stage Length;Weight (lb)\nX;1;140000\nX;2;170000\n",
}


@pytest.fixture
def anp(tmp_path):
    for name, text in TABLES.items():
        (tmp_path / name).write_text(text)
    return {"folder": tmp_path}


def test_a_departure_follows_its_steps(fly, anp):
    flight = fly("anp-departure", anp=anp)
    assert (flight.z[-1], flight.knots[-1], flight.thrust[-1]) == pytest.approx((2438.4, 230, 0.85))
    accelerating = (flight.knots > 170) & (flight.knots < 190)
    rate = np.diff(flight.z[accelerating]) / np.diff(flight.time[accelerating])
    assert rate == pytest.approx(1000 * FOOT / 60, rel=1e-3)
    halved = flight.flap == 5
    assert np.ptp(flight.z[halved]) == pytest.approx(
        np.ptp(flight.airspeed[halved] ** 2) / 19.6, 1e-3
    )
    assert [warning.code for warning in Cautions(flight.case).messages] == ["step-skipped"]


def test_a_heading_may_name_another_unit_and_cells_may_have_a_decimal_comma(fly, anp):
    file = anp["folder"] / "Default_departure_procedural_steps.csv"
    text = file.read_text().replace("Altitude (ft)", "Altitude (m)").replace("1200.0", "360,5")
    file.write_text(text.replace("8000", "2500,5"))
    assert fly("anp-departure", anp=anp).z[-1] == pytest.approx(2500.5)


def test_the_stage_length_is_the_nearest_in_weight(fly, anp):
    assert fly("anp-departure", anp=anp, mass=65000).z[-1] == pytest.approx(2000 * FOOT)


def test_flaps_and_ratings_can_be_named(fly, anp):
    flight = fly("anp-departure", anp=anp | {"flaps": {"5": 8}, "ratings": {"MaxClimb": 0.7}})
    assert np.unique(flight.flap) == pytest.approx([0, 8, 10])
    assert flight.thrust[-1] == pytest.approx(0.7)


def test_an_approach_has_the_tables_geometry_and_warns_where_idle_cannot_fly_it(fly, anp):
    flight = fly("anp-approach", anp=anp)
    feet = 2500 / np.tan(np.radians(3)) + 9000 + 2450 / np.tan(np.radians(3.2))
    assert (flight.x[0], flight.z[0], flight.knots[0]) == pytest.approx((-feet * FOOT, 1524, 230))
    assert np.ptp(flight.x[flight.z == 0]) == pytest.approx(3300 * FOOT)
    assert (flight.thrust[0], flight.thrust[-1], flight.knots[-1]) == pytest.approx((0.02, 0.4, 30))
    found = {warning.code: warning.values["step"] for warning in Cautions(flight.case).messages}
    assert found == {"idle-imbalance": 2, "reverse-thrust": 5}


@pytest.mark.parametrize(
    ("keys", "old", "new", "message"),
    [
        ({"profile": "ICAO_A"}, "", "", "anp.profile: .* no 'ICAO_A'. Give one of: DEFAULT"),
        ({"stage_length": 7}, "", "", "anp.stage_length: .* 1, 2"),
        ({"flaps": {"20": 5}}, "", "", "anp.flaps: the profile has no '20'"),
        ({"folder": "nowhere"}, "", "", "anp.folder: .* has no Default_departure"),
        ({}, "X;DEFAULT;1;1", "Y;DEFAULT;1;1", "anp.aircraft: missing. Give one of: Y, X"),
        ({}, "MaxClimb", "Derate", "row 6: the rating 'Derate' is not known"),
        ({}, "8000", "high", "row 9, column 'End Point Altitude': 'high' is not a number"),
        ({}, "8000", "", "row 9: the altitude is empty"),
        ({}, "8000", "-8000", "row 9: height: .* not allowed"),
        ({}, "Step Type", "Kind", "no column for step type"),
    ],
)
def test_mistakes_are_named(fly, anp, keys, old, new, message):
    file = anp["folder"] / "Default_departure_procedural_steps.csv"
    file.write_text(file.read_text().replace(old, new))
    with pytest.raises(InputError, match=message):
        fly("anp-departure", anp=anp | keys)


@pytest.mark.skipif("JN_REFERENCE_DATA" not in os.environ, reason="needs the ANP sample")
@pytest.mark.parametrize(
    ("name", "profile", "feet"),
    [
        ("anp-departure", "DEFAULT", 10000),
        ("anp-departure", "ICAO_A", 10000),
        ("anp-departure", "ICAO_B", 10000),
        ("anp-approach", "DEFAULT", 6000),
    ],
)
def test_the_databases_own_a320_is_flown(fly, name, profile, feet):
    folder = Path(os.environ["JN_REFERENCE_DATA"], "airliner/anp/A320-211")
    flight = fly(name, anp={"folder": folder, "profile": profile})
    assert (flight.z.max(), flight.knots.max()) == pytest.approx((feet * FOOT, 250))
