"""The regression on made-up polynomials. Its recovery of jet spectra is in contrib/validation."""

from itertools import combinations, combinations_with_replacement, product

import attrs
import numpy as np
import pytest

import jnframework as jn
from jnframework.testing import run_jn
from jnframework_coaxial_database import CoaxialDatabase, Database, build_database
from jnframework_coaxial_database._regression import fit, nearness

AIR = jn.Air(temperature=288.15, pressure=95_000)
BANDS = jn.Bands(24, 38)
GRID = list(product([200, 300, 450], [0, 0.4, 0.8], [2, 4, 8]))


def made_up(velocity, ratio, area_ratio, angle, frequency, distance=1.0):
    """Quadratic in the variables and in angle, and linear in log Strouhal number."""
    speed, area = np.log10(velocity / AIR.sound_speed), np.log10(area_ratio)
    level = 120 + 9 * speed * ratio - 8 * ratio * area + 5 * ratio**2 + (angle / 50) ** 2
    level = level - 6 * np.log10(frequency * 0.1 / velocity)
    scale = np.pi / 4 * 0.1**2 / distance**2 * (95_000 / 101_325) ** 2
    return level + 10 * np.log10(scale) + 80 * speed


def rows_of(points=GRID, angles=(60, 90, 110, 150)):
    header = ["point", "primary_velocity", "secondary_velocity", "primary_diameter [mm]"]
    header += ["secondary_area", "primary_total_temperature", "secondary_total_temperature"]
    header += ["ambient_temperature [degC]", "ambient_pressure", "distance", "angle"]
    rows = [
        [
            f"-{n}",
            v,
            v * ratio,
            100,
            area * np.pi / 400,
            800,
            320,
            15,
            95000,
            12,
            angle,
            *made_up(v, ratio, area, angle, BANDS.centres, 12).tolist(),
        ]
        for n, (v, ratio, area) in enumerate(points)
        for angle in angles
    ]
    return [header + [f"{f:g}" for f in BANDS.labels], *rows]


def written(folder, rows):
    jn.write_table(folder / "rig.csv", rows[0], rows[1:])
    return folder / "rig.csv"


@pytest.fixture(scope="module")
def database(tmp_path_factory):
    return build_database(written(tmp_path_factory.mktemp("rig"), rows_of()))


def source(database, velocity=360, ratio=0.65, area_ratio=3, **keys):
    return CoaxialDatabase(
        primary=jn.Stream(velocity=velocity, total_temperature=800, diameter=0.1),
        secondary=jn.Stream(
            velocity=velocity * ratio, total_temperature=320, area=area_ratio * np.pi / 400
        ),
        database=database,
        **keys,
    )


def level(source, **at):
    return jn.to_level(source.emit(jn.Emission(air=AIR, **at))["mixing"])


def run(source, bands=(500, 4000), angle=90):
    atmosphere, arc = jn.Atmosphere(temperature=288.15), jn.Arc(radius=9, angles=[angle])
    return jn.run(jn.Case(sources={"jet": source}, bands=bands, atmosphere=atmosphere, arc=arc))


def test_a_quadratic_is_recovered_between_points_and_angles_and_beyond_the_bands(database):
    angles = np.array([60, 71, 100, 137])[:, None]
    expected = made_up(360, 0.65, 3, angles, jn.Bands().centres)
    # Levels are stored to 0.0001 dB, and the end slopes are carried ten bands out.
    assert level(source(database), angle=angles) == pytest.approx(expected, abs=0.01)


def test_the_terms_kept_are_those_that_a_search_with_lstsq_finds():
    random = np.random.default_rng(1)
    points, target = random.random((14, 3)), random.random((1, 3))
    levels = 3 * points[:, :1] ** 2 + random.normal(size=(14, 6))
    levels[:4, 0] = np.nan
    weights = nearness(points, target)
    seconds = list(combinations_with_replacement(range(3), 2))
    expected = []
    for cell in levels.T:
        known, fits = ~np.isnan(cell), []
        root = np.sqrt(weights[0, known])
        for count in range(10):
            for terms in combinations([(0,), (1,), (2,), *seconds], count):
                if all((i,) in terms for term in terms for i in term) and known.sum() > count + 1:
                    design, at = (
                        np.stack([x[:, list(t)].prod(axis=1) for t in [(), *terms]], axis=1)
                        for x in (points[known], target)
                    )
                    beta, squares, *_ = np.linalg.lstsq(
                        design * root[:, None], cell[known] * root, rcond=None
                    )
                    fits.append((squares[0] / (known.sum() - count - 1), (at @ beta)[0]))
        expected.append(min(fits)[1])
    assert fit(points, levels, target, weights)[0] == pytest.approx(expected, abs=1e-7)


def test_two_angles_are_interpolated_linearly(tmp_path):
    two = source(build_database(written(tmp_path, rows_of(angles=(60, 120)))))
    ends = level(two, angle=[[60], [120]])
    assert level(two, angle=90) == pytest.approx(ends.mean(axis=0))
    assert level(two, angle=170) == pytest.approx(ends[1])


def test_the_third_variable_can_be_left_out(database):
    def change(**keys):
        return level(source(database, area_ratio=7, **keys)) - level(source(database, **keys))

    normal = -8 * 0.65 * np.log10(7 / 3)
    assert change() == pytest.approx(normal, abs=0.01)
    assert change(third_variable="none") == pytest.approx(0, abs=1e-9)
    with pytest.raises(jn.InputError, match="tp_over_t0 do not each vary"):
        source(database, third_variable="tp_over_t0")


def test_extrapolation_warns(database):
    assert not run(source(database)).warnings
    for result, expected in (
        (run(source(database), bands=(50, 4000)), "log10_strouhal reaches"),
        (run(source(database), angle=30), "angle from the inlet reaches 30"),
        (run(source(database, ratio=0.9)), "velocity_ratio reaches 0.9"),
    ):
        assert expected in result.warnings[0]


def test_flight_needs_the_option_and_a_jet_at_rest_is_silent(database):
    with pytest.raises(jn.InputError, match="flight_correction"):
        level(source(database), airspeed=70)
    flying = source(database, flight_correction="arp876")
    assert (level(flying, airspeed=70) < level(flying) - 1).all()
    assert (level(source(database, velocity=0)) == -np.inf).all()


def test_without_a_database_it_says_what_is_needed():
    with pytest.raises(jn.InputError, match=r"^database: missing.*jn build-coaxial-database"):
        source(None)


def test_the_command_finds_a_point_that_is_5_db_out_and_writes_what_a_case_reads(tmp_path):
    rows = rows_of()
    for row in rows:
        if row[0] == "-13":  # the middle of the grid
            row[11:] = np.add(row[11:], 5)
    command = ("build-coaxial-database", written(tmp_path, rows), "-o", tmp_path / "db")
    errors = run_jn(*command, "--json").json()["leave_one_out"]
    assert errors["by_point"]["-13"]["mean"] == pytest.approx(-5, abs=0.01)
    assert "-13" in run_jn(*command).stdout
    assert attrs.asdict(Database.load(tmp_path / "db").leave_one_out())["overall"] == pytest.approx(
        errors["overall"], abs=1e-4
    )
    assert str(tmp_path / "db" / "spectra.csv") in run(source(tmp_path / "db")).inputs


def test_rows_are_grouped_by_their_conditions_if_unnamed_and_may_stop_short(tmp_path):
    rows = [row[1:] for row in rows_of()]
    rows[1][-3:] = [None] * 3
    assert len(build_database(written(tmp_path, rows)).points) == len(GRID)


def changed(row, column, value):
    rows = rows_of()
    rows[row - 1][column] = value
    return rows


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (changed(4, 10, 60), "row 4: a duplicate of rig.csv, row 2"),
        (changed(5, 14, None), "row 5, column '500': there is a gap"),
        (changed(5, 14, "loud"), "row 5, column '500'"),
        (changed(6, 1, -200), "row 6: primary_velocity"),
        (changed(6, 1, 0), "row 6: vp_over_c0"),
        (changed(3, 1, 250), "row 3: vp_over_c0 differs by more than 2%"),
        (changed(7, 9, 0), "row 7, column 'distance'"),
        (changed(7, 10, 95), "row 7: at 95 deg there are too few points"),
        (rows_of(GRID[::9]), "row 2: at 60 deg there are too few points"),
        (rows_of(GRID[:9]), "row 2: at 60 deg the points cannot be regressed"),
    ],
)
def test_faulty_measurements_are_named_with_their_row(tmp_path, rows, expected):
    outcome = run_jn("build-coaxial-database", written(tmp_path, rows), "-o", tmp_path / "db")
    assert outcome.status == 2
    assert f"rig.csv, {expected}" in outcome.stderr
    assert not (tmp_path / "db").exists()


@pytest.mark.parametrize(
    ("name", "spoil", "expected"),
    [
        ("spectra", lambda rows: [*rows[:9], rows[3], *rows[9:]], ", row 10: a duplicate"),
        ("spectra", lambda rows: rows[:5] + rows[6:], ", row 6: there is a gap"),
        ("spectra", lambda rows: [rows[0], "new,60,0,1", *rows[1:]], ", row 2, column 'point'"),
        ("spectra", lambda rows: [rows[0], "-0,60,x,1", *rows[1:]], ", row 2, column 'log10_"),
        ("points", lambda rows: [*rows, rows[1]], ", row 29: a duplicate"),
        ("points", lambda rows: [*rows, "new,1,0.5,2,3,1,1"], ", row 29: .* no levels"),
        ("points", lambda rows: [*rows, "new,1,0.5,2,3,1,2"], " has format 2"),
    ],
)
def test_a_faulty_database_is_named_with_its_row(database, tmp_path, name, spoil, expected):
    database.save(tmp_path)
    file = tmp_path / f"{name}.csv"
    file.write_text("\n".join(spoil(file.read_text().splitlines())))
    with pytest.raises(jn.InputError, match=f"{name}.csv{expected}"):
        source(tmp_path)


def test_a_database_never_replaces_its_measurements(tmp_path):
    measured = written(tmp_path, rows_of())
    before = measured.read_bytes()
    (out := tmp_path / "out").mkdir()
    (out / "points.csv").hardlink_to(measured)
    assert run_jn("build-coaxial-database", measured, "-o", out).status == 2
    with pytest.raises(jn.InputError, match="is an input"):
        build_database(measured).save(out)
    assert [file.read_bytes() for file in out.iterdir()] == [before]
