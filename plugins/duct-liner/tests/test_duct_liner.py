"""The numerical parts against SciPy and a general solver, and the adjustment as a user meets it."""

import contextlib
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import optimize, special
from threadpoolctl import threadpool_limits

import jnframework as jn
from jnframework.testing import assert_conforms, run_jn
from jnframework_duct_liner import (
    DuctLiner,
    Perforate,
    _lined_wall,
    _table,
    duct_loss,
    liner_losses,
)
from jnframework_duct_liner._hard_wall import radial_modes
from jnframework_duct_liner._wall import SingleLayer

ISA = jn.Air(temperature=288.15)
DUCT = {"side": "inlet", "outer_radius": 0.1, "length": 0.1, "mach": 0.3}
WALL = {"depth": 0.03, "resistance": 1.5, "mass_length": 0.015}
AT = jn.Emission(angle=np.array([[20.0], [70.0]]), air=ISA)


def liner(wall=WALL, **keys):
    return DuctLiner.from_dict(DUCT | wall | keys)


def flyover(**keys):
    spectrum = {"angle": [0, 180], **{f"{band:g}": [100, 100] for band in jn.Bands(10, 45).labels}}
    adjust = [{"method": "duct-liner", **DUCT, **WALL, **keys}]
    path = {"time": [0, 20], "x": [-700, 700], "z": [100, 100], "duct": [0.2, 0.34]}
    return jn.Case.from_dict(
        {
            "sources": {
                "fan": {"method": "tabulated", "table": spectrum, "distance": 1, "adjust": adjust}
            },
            "flight": {"tables": [path]},
            "observers": {"below": {"position": [0, 0, 1.2]}},
        }
    )


def test_it_conforms():
    assert_conforms("duct-liner")


@pytest.mark.parametrize("order", [1, 2, 30, 120])
def test_hard_wall_modes_are_bessel_functions(order):
    squares, outer, _ = radial_modes(0.0, order, 24 + order // 5)
    zeros = special.jnp_zeros(order, 24)[:12]
    assert np.sqrt(squares[:12]) == pytest.approx(zeros, rel=1e-6)
    assert outer[:12] ** 2 == pytest.approx(2 / (1 - (order / zeros) ** 2), rel=1e-4)


def test_the_least_damped_mode_solves_bessels_equation():
    k, mach, z = 2 * np.pi * 1000 / 340.294 * 0.9, -0.4, 1.5 - 1.3j
    modes = radial_modes(0.0, 5, 60)[None]
    wall = _lined_wall.LinedWall(k, mach, z, modes[:, 0], modes[:, 1:].transpose(0, 2, 1))
    found = wall.modes()[0][0, 59]

    def condition(axial):
        kappa = np.sqrt((k - mach * axial) ** 2 - axial**2)
        softness = 1j * (k - mach * axial) ** 2 / (k * z)
        return kappa * special.jvp(5, kappa) + softness * special.jv(5, kappa)

    # A series of 60 hard-wall modes converges to about a thousandth.
    assert found == pytest.approx(optimize.newton(condition, found), rel=2e-3)


@threadpool_limits.wrap(1)
def test_random_ducts_absorb_and_agree_with_the_general_solver(monkeypatch):
    random = np.random.default_rng(1)
    for _ in range(25):
        duct = {
            "wavenumber": 10 ** random.uniform(-1.5, 1.3),
            "impedance": complex(10 ** random.uniform(-1, 1), random.normal(0, 4)),
            "outer_radius": 1.0,
            "inner_radius": random.choice([0, random.uniform(0.1, 0.9)]),
            "length": random.uniform(0.2, 2),
            "mach": random.uniform(-0.6, 0.6),
            "transverse": [0, 0.5, 0.9],
        }
        quick = duct_loss(**duct)
        with monkeypatch.context() as patch:
            patch.setattr(_lined_wall, "_MOST_STEPS", 0)
            general = duct_loss(**duct)
        assert quick.power > 0
        assert [quick.power, *quick.radiated] == pytest.approx(
            [general.power, *general.radiated], abs=1e-3
        )


@pytest.mark.parametrize(("hertz", "expected"), [(1000, 1.554 - 1.315j), (2000, 1.582 + 0.067j)])
def test_the_perforate_matches_a_separate_calculation(hertz, expected):
    wall = SingleLayer(Perforate(porosity=0.08, hole_diameter=0.001, thickness=0.001), 0.03)
    assert wall.impedance(2 * np.pi * hertz / 340.294, 0.4) == pytest.approx(expected, abs=0.001)


def test_a_table_of_the_same_impedance_gives_the_same_loss():
    hertz = jn.Bands().centres
    k = 2 * np.pi * hertz / 340.294
    table = {
        "frequency": hertz,
        "resistance": 1.5 + 0 * k,
        "reactance": 0.015 * k - 1 / np.tan(0.03 * k),
    }
    tabulated = liner({"impedance": table})
    np.testing.assert_allclose(tabulated.loss(AT), liner().loss(AT), atol=1e-3)
    assert "liner-impedance-held" not in [note.code for note in tabulated.notes(AT)]
    assert "liner-impedance-held" in [n.code for n in tabulated.notes(jn.Emission(frequency=[30]))]


def test_averaging_over_the_band_finds_a_notch_that_the_centres_miss():
    # Half a wavelength at 3162 Hz, a band's centre, and at 2818 Hz, its lower edge.
    depths, at = (0.0538, 0.0604), jn.Emission(frequency=jn.Bands(34, 35).centres, air=ISA)
    hit, missed = (liner(depth=depth).power_loss(at).min() for depth in depths)
    assert hit < 0.01 < 1 < missed
    hit, missed = (liner(depth=d, points_per_band=5).power_loss(at).mean() for d in depths)
    assert hit == pytest.approx(missed, rel=0.2)
    assert "liner-notch" in [note.code for note in liner(depth=depths[0]).notes(at)]


def test_the_loss_follows_wavelength_in_warmer_air():
    warm = jn.Emission(
        frequency=1.1 * AT.frequency, angle=AT.angle, air=jn.Air(temperature=288.15 * 1.21)
    )
    np.testing.assert_allclose(liner().loss(warm), liner().loss(AT))


def test_a_duct_is_solved_once_with_progress_across_threads_and_copies(monkeypatch):
    solved, bars = [], []
    monkeypatch.setattr(_table, "duct_loss", lambda **d: solved.append(d) or duct_loss(**d))
    monkeypatch.setattr(
        jn.cli, "progress", lambda total, _: bars.append(total) or contextlib.nullcontext(int)
    )
    case = flyover(length=0.123, mach={"column": "duct"})
    cases = [case.updated({"atmosphere.temperature": kelvin}) for kelvin in range(270, 310, 10)]
    with ThreadPoolExecutor(4) as threads:
        list(threads.map(jn.run, cases))
    assert bars == [len(solved)] == [3 * 29]  # Mach 0.2 to 0.4, and 25 Hz to 16 kHz
    jn.run(case.updated({"sources.fan.adjust[0].depth": 0.02}))
    assert len(solved) == 2 * 3 * 29


@pytest.mark.parametrize(
    ("keys", "codes"),
    [({}, []), ({"mach": 0.6, "length": 0.01}, ["liner-mach"]), ({"length": 2}, ["liner-loss"])],
)
def test_warnings(keys, codes):
    assert [note.code for note in liner(**keys).notes(AT)] == ["liner-provisional", *codes]


@pytest.mark.parametrize(
    ("wall", "message"),
    [
        ({}, "given by nothing"),
        ({"depth": 0.03, "resistance": 1}, "given by depth, resistance. Give"),
        (WALL | {"inner_radius": 0.1}, "inner_radius.*leaves no duct"),
        (WALL | {"mach": -0.3}, "mach"),
        (WALL | {"depth": 30}, "depth"),
        ({"impedance": {"frequency": [9, 8], "resistance": [1, 1], "reactance": [0, 0]}}, "rise"),
        ({"impedance": {"frequency": [9], "resistance": [-1], "reactance": [0]}}, "no liner's"),
        ({"impedance": {"frequency": [9], "resistance [Pa*s/m]": [600], "reactance": [0]}}, "Pa"),
    ],
)
def test_mistakes_are_refused(wall, message):
    with pytest.raises(jn.InputError, match=message):
        liner(wall)


def test_the_command_prints_and_plots_at_the_highest_mach_number(tmp_path):
    case = flyover(mach={"column": "duct"})
    jn.save_case(case, file := tmp_path / "case.toml")
    shown = run_jn("liner", file, "--plot", tmp_path / "loss.png")
    assert "inlet at Mach 0.34" in shown.stdout
    assert (tmp_path / "loss.png").stat().st_size
    found = run_jn("liner", file, "--mach", "0.3", "--json").json()
    at = jn.Emission(angle=70, air=case.atmosphere.at(0.0))
    assert found["liners"][0]["loss"][found["angles"].index(70)] == pytest.approx(liner().loss(at))
    assert len(liner_losses(case).to_columns()["loss"]) == 37 * 24
    for wrong in (["--mach", "3"], ["--flight-mach", "1"], ["--plot", "a.txt"]):
        assert run_jn("liner", file, *wrong).status == 2
    with pytest.raises(jn.InputError, match="none has"):
        liner_losses(case.updated({"sources.fan.adjust": []}))
