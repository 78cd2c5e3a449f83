"""Behaviour of the turbofan model. Expected values are conservation laws and similarity rules."""

import json
import re
from pathlib import Path

import attrs
import numpy as np
import pytest

import jnframework as jn
from jnframework.testing import assert_conforms, run_jn
from jnframework_turbofan import Turbofan

ENGINE = Turbofan(thrust=120e3, bypass_ratio=5.5, pressure_ratio=28)
STANDARD = jn.Atmosphere(temperature=288.15)
SOLVED = 1e-6  # the roots are found a thousand times closer
README_CASE = re.search(
    r"```toml\n(.*?)```", (Path(__file__).parents[1] / "README.md").read_text("utf-8"), re.S
)[1]


def at(engine, column, *point, air=STANDARD):
    return jn.Engine(deck=engine.deck(air)).at(*point)(jn.Deck(column), None)


def test_it_keeps_the_contract():
    assert_conforms(Turbofan)


@pytest.mark.parametrize("exhaust", ["separate", "mixed"])
@pytest.mark.parametrize(
    "size", [{}, {"fan_diameter": 1.7}, {"airflow": 380}, {"fan_diameter": 1.7, "airflow": 380}]
)
def test_matching_returns_to_the_design_point(exhaust, size):
    engine = attrs.evolve(ENGINE, exhaust=exhaust, **size)
    state = engine.state(speed=1, mach=0, air=STANDARD.at(0))
    assert state["net_thrust"] == pytest.approx(120e3, rel=SOLVED)
    assert state["fan_flow"] / state["core_flow"] == pytest.approx(6.5, rel=SOLVED)
    assert state["combustor_pressure"] == pytest.approx(28 * 101325, rel=SOLVED)
    assert state["fan_flow"] == pytest.approx(engine.design.airflow, rel=SOLVED)
    assert {key: getattr(engine.design, key) for key in size} == size


def test_the_decks_jets_carry_its_mass_flow_and_thrust():
    column = ENGINE.deck(STANDARD).numbers
    air = STANDARD.at(column("altitude"))
    core, bypass, mixed = (
        jn.Stream(
            velocity=column(f"{name}_velocity"),
            total_temperature=column(f"{name}_temperature"),
            area=column(f"{name}_area"),
            gamma=gamma,
        ).expand(air)
        for name, gamma in (("core", 1.333), ("bypass", 1.4), ("mixed", 1.4))
    )
    assert core.mass_flow + bypass.mass_flow == pytest.approx(
        column("fan_flow") + column("fuel_flow")
    )
    gross = core.mass_flow * core.velocity + bypass.mass_flow * bypass.velocity
    ram_drag = column("fan_flow") * column("mach") * air.sound_speed
    assert gross - ram_drag == pytest.approx(column("net_thrust"), abs=0.01)
    assert mixed.mass_flow == pytest.approx(core.mass_flow + bypass.mass_flow)
    assert mixed.mass_flow * mixed.velocity == pytest.approx(gross)
    assert (column("bypass_temperature") < column("mixed_temperature")).all()
    assert (column("mixed_temperature") < column("core_temperature")).all()


def test_full_power_gives_the_stated_share_at_160_knots():
    # The deck is linear between its Mach numbers, and 0.242 is close to one of them.
    assert at(ENGINE, "net_thrust", 1, 0.242, 0) == pytest.approx(0.785 * 120e3, rel=1e-3)


def test_flows_and_thrust_follow_the_airfields_pressure():
    cool = {"temperature": 270}
    low, high = (ENGINE.deck(jn.Atmosphere(pressure=p, **cool)) for p in (1e5, 8e4))
    for name, ratio in {"net_thrust": 0.8, "fuel_flow": 0.8, "core_velocity": 1}.items():
        assert high.numbers(name) == pytest.approx(ratio * low.numbers(name), rel=SOLVED)


def test_up_to_the_corner_the_corrected_fan_speed_is_kept():
    for temperature in (250, 298.15, 303.15):
        air = jn.Atmosphere(temperature=temperature)
        ratio = at(ENGINE, "fan_speed", 1, air=air) / at(ENGINE, "fan_speed", 1)
        assert ratio == pytest.approx(np.sqrt(temperature / 288.15))


def test_past_the_corner_the_turbine_runs_no_hotter_and_thrust_falls():
    corner, hot = (jn.Atmosphere(temperature=t) for t in (303.15, 323.15))
    point = 1, 0.24, 0
    limit = at(ENGINE, "combustor_exit_temperature", *point, air=corner)
    assert at(ENGINE, "combustor_exit_temperature", *point, air=hot) == pytest.approx(limit)
    unrated = attrs.evolve(ENGINE, flat_rating=100)
    assert at(unrated, "combustor_exit_temperature", *point, air=hot) > limit + 50
    assert at(ENGINE, "net_thrust", *point, air=hot) < 0.9 * at(ENGINE, "net_thrust", *point)


def test_the_deck_reaches_an_idle_descent_at_250_knots():
    # A 65 t twin that glides at 1 in 17 holds 3 degrees on about 2 kN an engine.
    assert at(ENGINE, "net_thrust", 0.2, [0.39, 0.48, 0.56], [500, 3000, 4000]).max() < 1000


def test_a_sweep_of_bypass_ratio_keeps_the_core_and_trades_size_for_velocity():
    designs = [attrs.evolve(ENGINE, bypass_ratio=b).design for b in np.linspace(2, 16, 29)]
    diameter, fan, fuel, hottest = np.transpose(
        [
            (d.fan_diameter, d.fan_pressure_ratio, d.fuel_flow, d.combustor_exit_temperature)
            for d in designs
        ]
    )
    assert (np.diff(diameter) > 0).all()
    assert (np.diff(fan) < 0).all()
    assert (np.diff(fuel) < 0).all()
    assert hottest == pytest.approx(hottest[0], rel=SOLVED)


@pytest.mark.parametrize("bypass_ratio", [2, 5.5, 12])  # 2 is at the cap on flow per area
def test_giving_the_sized_diameter_changes_nothing(bypass_ratio):
    sized = attrs.evolve(ENGINE, bypass_ratio=bypass_ratio)
    given = attrs.evolve(sized, fan_diameter=sized.design.fan_diameter)
    assert attrs.astuple(given.design) == pytest.approx(attrs.astuple(sized.design), rel=SOLVED)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"thrust": 120}, 'thrust: .*Did you mean "120 kN"'),
        ({"thrust": 480e3, "fan_diameter": 1.7}, "thrust: .*too much for a fan of 1.7 m"),
        ({"thrust": 12e3, "fan_diameter": 1.7}, "thrust: .*too little for a fan of 1.7 m"),
        ({"airflow": 40}, "thrust: .*too much for an airflow of 40 kg/s"),
        ({"airflow": 800, "fan_diameter": 1.7}, "airflow: .*chokes"),
        ({"bypass_ratio": 25, "pressure_ratio": 6}, "bypass_ratio: .*Lower the bypass ratio"),
        ({"bypass_ratio": 0.5}, "bypass_ratio: .*Raise the bypass ratio"),
        ({"pressure_ratio": 1.6}, "pressure_ratio: "),
    ],
)
def test_an_impossible_engine_names_the_key(changes, message):
    with pytest.raises(jn.InputError, match=f"^{message}"):
        attrs.evolve(ENGINE, **changes)


def test_a_state_that_does_not_close_is_refused():
    with pytest.raises(jn.InputError, match=r"^speed: the cycle does not close at 0\.05"):
        ENGINE.state(speed=[1, 0.05], mach=0.95, air=jn.Air())


def test_a_deck_starts_as_low_as_the_cycle_closes():
    low_bypass = Turbofan(
        thrust=91.5e3, bypass_ratio=2.11, pressure_ratio=19.1, exhaust="mixed", fan_diameter=1.17
    )
    with pytest.raises(jn.InputError, match="does not close"):
        low_bypass.state(speed=0.2, mach=0.6, air=jn.Air())
    assert 0.2 < low_bypass.deck(jn.Atmosphere()).numbers("thrust").min() <= 0.35


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"fan_diameter": 1.7}, []),
        ({"thrust": 500e3}, [("range", "thrust", "major")]),
        ({"bypass_ratio": 13, "pressure_ratio": 40}, [("range", "bypass_ratio", "major")]),
        (
            {"thrust": 65e3, "fan_diameter": 1.7},
            [("range", "fan pressure ratio", "major"), ("engine-size", "fan_diameter", "input")],
        ),
    ],
)
def test_warnings(changes, expected):
    notes = attrs.evolve(ENGINE, **changes).notes()
    assert [(note.code, note.subject, note.importance) for note in notes] == expected


def test_any_engine_in_the_checked_range_gives_a_sound_deck_or_names_a_key():
    random, refusals = np.random.default_rng(14), []
    for trial in range(80):
        thrust = random.uniform(15e3, 350e3)
        diameter = np.sqrt(4 / np.pi * thrust / random.uniform(30e3, 85e3))
        air = jn.Atmosphere(temperature=random.uniform(240, 320), pressure=random.uniform(7e4, 1e5))
        try:
            deck = Turbofan(
                thrust=thrust,
                bypass_ratio=random.uniform(1.7, 12.2),
                pressure_ratio=random.uniform(13.9, 47.2),
                exhaust=("separate", "mixed")[trial // 2 % 2],
                fan_diameter=diameter if trial % 2 else None,
            ).deck(air)
        except jn.InputError as error:
            refusals.append(str(error).partition(":")[0])
            continue
        column = deck.numbers  # which refuses a NaN
        positive = set(deck.names) - {"net_thrust", "mach", "altitude"}
        assert all(column(name).min() > 0 for name in positive)
        assert (np.diff(column("net_thrust"))[np.diff(column("thrust")) > 0] > 0).all()
        assert (column("combustor_exit_temperature") > column("combustor_inlet_temperature")).all()
        assert column("thrust").min() <= 0.35
    assert set(refusals) <= {"thrust", "bypass_ratio"}
    assert len(refusals) < 8


def test_a_repeat_is_not_solved_again():
    assert attrs.evolve(ENGINE).deck(jn.Atmosphere()) is ENGINE.deck(jn.Atmosphere())


@pytest.fixture
def case_file(tmp_path):
    (path := tmp_path / "case.toml").write_text(README_CASE, "utf-8")
    return path


def test_a_written_deck_gives_the_models_levels(case_file, tmp_path):
    pytest.importorskip("jnframework_jet_coaxial")
    outcome = run_jn("turbofan", str(case_file), "-o", str(tmp_path / "deck.csv"), "--json")
    case = jn.load_case(case_file)
    assert json.loads(outcome.stdout)["design"] == attrs.asdict(case.engine.model.design)
    tabled = case.updated({"engine.deck": jn.read_table(tmp_path / "deck.csv")})
    assert tabled.engine.model is None
    ours, theirs = (jn.run(c).to_dict()["observers"][0]["metrics"] for c in (case, tabled))
    assert ours == pytest.approx(theirs, abs=1e-6)  # the file has twelve digits


def test_the_command_refuses_its_own_input_and_a_case_with_no_model(case_file):
    pytest.importorskip("jnframework_jet_coaxial")
    assert "overwrite" in run_jn("turbofan", str(case_file), "-o", str(case_file)).stderr
    assert case_file.read_text("utf-8") == README_CASE
    assert "has no turbofan model" in run_jn("turbofan", "example:airliner").stderr
