"""Methods 1 and 2 against arithmetic. Every table here is a made-up plane, not a chart."""

from itertools import product
from math import log10, pi, sqrt

import attrs
import numpy as np
import pytest

import jnframework as jn
from jnframework.testing import run_jn
from jnframework_air1905 import Air1905Boeing, Air1905RollsRoyce
from jnframework_jet_mixing import Arp876Mixing, flight_factor

AIR = jn.Air(temperature=300, pressure=100_000)
CORE = jn.Stream(velocity=335, total_temperature=800, area=pi / 4 * 0.335**2, density=0.5)
BYPASS = jn.Stream(velocity=234.5, total_temperature=320, area=3 * CORE.area, density=1.2)
ANGLE, SPEED = {"theta_deg": (0, 180)}, {"log10_v_over_c0": (-1, 1)}
STROUHAL = {"log10_strouhal": (-2, 2)}


def write(file, axes, **values):
    rows = [[*point, *(f(*point) for f in values.values())] for point in product(*axes.values())]
    jn.write_table(file, [*axes, *values], rows)


def fill_in(file, value):
    header, *lines = file.read_text().splitlines()
    filled = [line + str(value(*map(float, line.split(",")[:-1]))) for line in lines]
    file.write_text("\n".join([header, *filled]))


@pytest.fixture
def folder(tmp_path):
    run_jn("air1905-tables", tmp_path, "--json").json()
    fill_in(
        tmp_path / "delta_mean.csv", lambda angle, area, vr, x: angle / 100 + area - 10 * vr + x
    )
    fill_in(tmp_path / "delta_slope.csv", lambda angle, area, vr, x: vr)
    write(tmp_path / "mixed_level.csv", ANGLE | SPEED, db=lambda a, v: 130 + a / 10 + 80 * v)
    write(tmp_path / "secondary_level.csv", ANGLE | SPEED, db=lambda a, v: 120 + a / 20 + 70 * v)
    exponents = {f"m{n}": lambda a, n=n: n * a / 100 for n in (1, 2, 3, 4)}
    write(tmp_path / "exponents.csv", ANGLE, **exponents)
    write(tmp_path / "mixed_shape.csv", ANGLE | STROUHAL, db=lambda a, x: -10 - 5 * x)
    write(tmp_path / "secondary_shape.csv", ANGLE | STROUHAL, db=lambda a, x: -12 - 7 * x)
    write(tmp_path / "secondary_peak.csv", ANGLE | SPEED, strouhal=lambda a, v: 2 + v)
    write(tmp_path / "xi_df.csv", {"velocity_ratio": (0, 3)}, factor=lambda vr: 1 + vr)
    axes = {"area_ratio": (0, 10), "temperature_ratio": (0, 3)}
    write(tmp_path / "xi_my.csv", axes, factor=lambda area, heat: 0.5 + area / 10 + heat)
    return tmp_path


def levels(source, **at):
    emission = jn.Emission(**{"air": AIR, "frequency": [1000.0], "angle": 100} | at)
    return {name: jn.to_level(sound).item() for name, sound in source.emit(emission).items()}


def built(method, folder, **keys):
    return method(**{"primary": CORE, "secondary": BYPASS, "tables": folder} | keys)


@pytest.mark.parametrize(
    ("angle", "ratio", "frequency", "correction"),
    [
        # The primary is two steps of 30.5 m/s above 274 m/s, and 1 kHz is Strouhal number 1.
        (100, 0.7, 1000, 1.0 + 3 - 7 + 0 + 2 * 0.7),
        (100, 0.7, 10000, 1.0 + 3 - 7 + 1 + 2 * 0.7),
        (100, 0.5, 1000, 1.0 + 3 - 5 + 2 * 0.3),  # half-way to the first charted slope, 0.6
        (100, 0.3, 1000, 1.0 + 3 - 3),
        (150, 0.8, 1000, 1.5 + 3 - 8),  # aft, only a velocity ratio of 1 has a slope
        (150, 1.0, 1000, 1.5 + 3 - 10 + 2 * 1.0),
        (170, 1.0, 1e5, 1.5 + 3 - 10 + 1.5 + 2 * 1.0),  # both edges held
    ],
)
def test_rolls_royce_adds_its_correction_to_the_primary(
    folder, angle, ratio, frequency, correction
):
    source = built(Air1905RollsRoyce, folder, secondary=attrs.evolve(BYPASS, velocity=335 * ratio))
    at = {"angle": angle, "frequency": [frequency]}
    alone = levels(Arp876Mixing(jet=CORE), **at)["mixing"]
    assert levels(source, **at)["mixing"] - alone == pytest.approx(correction)


BYPASS_RATIO = 1.2 * 3 * 234.5 / (0.5 * 335)
MIXED_VELOCITY = (335 + BYPASS_RATIO * 234.5) / (1 + BYPASS_RATIO)


@pytest.mark.parametrize("frequency", [1000, 1e6])  # the second lies beyond the shape tables
def test_boeing_follows_the_published_steps(folder, frequency):
    write(folder / "density_exponent.csv", SPEED, exponent=lambda v: 1 + v)
    c0, rho0 = sqrt(1.4 * 287.053 * 300), 100_000 / (287.053 * 300)
    total = (800 + BYPASS_RATIO * 320) / (1 + BYPASS_RATIO)
    density = 100_000 / (287.053 * (total - MIXED_VELOCITY**2 / (7 * 287.053)))
    area = CORE.area * (1 + BYPASS_RATIO) / (density / 0.5 * MIXED_VELOCITY / 335)
    v = log10(MIXED_VELOCITY / c0)
    mixed = 140 + 80 * v
    mixed += 10 * log10((density / rho0) ** (1 + v) * area * (total / 300) ** 1 * (300 / 320) ** 2)
    mixed += -10 - 5 * log10(frequency * sqrt(4 * area / pi) / MIXED_VELOCITY / 1.7 / 1.2)
    v = log10(234.5 / c0)
    secondary = 125 + 70 * v + 10 * log10((1.2 / rho0) ** (1 + v) * BYPASS.area * 0.7**-4)
    secondary += -12 - 7 * log10(frequency * 0.67 / 234.5 / (2 + v) * 0.7**-3)

    found = levels(built(Air1905Boeing, folder), frequency=[frequency])
    assert found == pytest.approx({"mixed": mixed, "secondary": secondary})


def test_boeing_takes_the_density_exponent_of_arp876_unless_given_one(folder):
    def secondary(density):  # ARP876D table 5.1: the exponent is 2 from lg(V/c0) = 0.25 up
        fast = jn.Stream(velocity=700, total_temperature=900, area=1, density=density)
        return levels(built(Air1905Boeing, folder, secondary=fast))["secondary"]

    assert secondary(1.0) - secondary(0.5) == pytest.approx(20 * log10(2))


def test_boeing_flies_each_jet_at_its_own_velocity(folder):
    source = built(Air1905Boeing, folder, flight_correction="arp876")
    at = jn.Emission(air=AIR, angle=100, airspeed=80)
    for name, velocity, slope in (("mixed", MIXED_VELOCITY, -5), ("secondary", 234.5, -7)):
        change = jn.decibels(flight_factor(velocity, at)) - slope * log10(1 - 80 / velocity)
        assert levels(source, airspeed=80)[name] - levels(source)[name] == pytest.approx(change)


def test_boeing_has_no_secondary_jet_when_that_stream_is_shut_off(folder):
    shut = attrs.evolve(BYPASS, velocity=0)
    source = built(Air1905Boeing, folder, secondary=shut, flight_correction="arp876")
    found = levels(source, airspeed=80)
    assert found["secondary"] == -np.inf
    assert np.isfinite(found["mixed"])


@pytest.mark.parametrize(
    ("method", "file"), [(Air1905RollsRoyce, "delta_slope.csv"), (Air1905Boeing, "xi_my.csv")]
)
class TestBoth:
    def test_without_tables_it_says_what_is_needed(self, method, file):
        with pytest.raises(jn.InputError, match=f"(?s)^tables: missing.*jn air1905-tables.*{file}"):
            method(primary=CORE, secondary=BYPASS)

    def test_only_the_missing_file_is_asked_for(self, method, file, folder):
        (folder / file).unlink()
        with pytest.raises(jn.InputError, match=rf"Needed:\s+{file}[^\n]*$"):
            built(method, folder)

    def test_flight_needs_the_option(self, method, file, folder):
        with pytest.raises(jn.InputError, match="flight_correction"):
            levels(built(method, folder), airspeed=80)
        flying = built(method, folder, flight_correction="arp876")
        assert max(levels(flying, airspeed=80).values()) < max(levels(flying).values()) - 1

    def test_a_saved_case_runs_and_records_its_tables(self, method, file, folder):
        arc = jn.Arc(radius=50, angles=[90])
        case = jn.Case(sources={"jet": built(method, folder)}, arc=arc, bands=(50, 200_000))
        jn.save_case(case, folder / "case.toml")
        result = jn.run(jn.load_case(folder / "case.toml"))
        assert str(folder / file) in result.inputs
        assert any("log10_strouhal reaches" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("spoil", "expected"),
    [
        (lambda rows: [*rows[:9], rows[3], *rows[9:]], "row 10: .* duplicate of .* row 4"),
        (lambda rows: rows[:5] + rows[6:], "row 5: there is a gap .* log10_strouhal = -0.5"),
        (lambda rows: [rows[0], *rows[14:]], r"row \d+: there is a gap"),
        (lambda rows: [*rows[:6], "60,1,0.6,-0.25,loud", *rows[7:]], "row 7, column 'db'"),
        (lambda rows: [*rows[:6], "60,1,0.6,-0.25,", *rows[7:]], "row 7, column 'db'"),
        (lambda rows: [*rows[:6], "600,1,0.6,-0.25,1", *rows[7:]], "row 7, column 'theta_deg'"),
    ],
)
def test_a_faulty_table_is_named_with_its_row(folder, spoil, expected):
    file = folder / "delta_slope.csv"
    file.write_text("\n".join(spoil(file.read_text().splitlines())))
    with pytest.raises(jn.InputError, match=f"delta_slope.csv, {expected}"):
        built(Air1905RollsRoyce, folder)


def test_a_misspelt_optional_axis_is_refused(folder):
    write(folder / "xi_df.csv", {"velocity_ration": (1,)}, factor=lambda vr: 1)
    with pytest.raises(jn.InputError, match="'velocity_ration': unknown"):
        built(Air1905Boeing, folder)


def test_the_command_keeps_what_was_typed_in(folder):
    before = (folder / "delta_mean.csv").read_text()
    outcome = run_jn("air1905-tables", folder, "--method", "rolls-royce", "--json").json()
    assert (len(outcome["kept"]), outcome["written"]) == (2, [])
    assert (folder / "delta_mean.csv").read_text() == before


@pytest.mark.parametrize("method", [Air1905RollsRoyce, Air1905Boeing])
def test_the_files_as_written_hold_no_values(tmp_path, method):
    assert run_jn("air1905-tables", tmp_path).status == 0
    with pytest.raises(jn.InputError, match=r"\.csv.*(empty|no rows)"):
        built(method, tmp_path)
