"""What must hold for any case. Seeded, so that a failure can be repeated."""

import numpy as np
import pytest
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

import jnframework as jn
from jnframework.testing import run_jn
from throwaway import CASE, PATH

seeded = settings(
    max_examples=25,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
between = st.floats


def stream(velocity, temperature, area):
    return st.fixed_dictionaries(
        {"velocity": velocity, "total_temperature": temperature, "area": area}
    )


def aircraft(wild):
    """Cases of ordinary aircraft or, if ``wild``, anything that passes the declared bounds."""
    speed = between(0, 1500) if wild else between(250, 600)
    jet = stream(speed, between(150, 4000) if wild else between(500, 900), between(1e-4, 5))
    surface = st.fixed_dictionaries({"area": between(5, 500), "span": between(3, 70)})
    sources = {
        "mixing": st.fixed_dictionaries({"method": st.just("arp876-mixing"), "jet": jet}),
        "shock": st.fixed_dictionaries({"method": st.just("arp876-shock"), "jet": jet}),
        "airframe": st.fixed_dictionaries(
            {"method": st.just("fink-airframe"), "wing": surface, "vertical_tail": surface}
        ),
    }
    if wild:
        coaxial = st.sampled_from(["arp876-coaxial", "stone"])
        sources = {
            "any": st.one_of(
                *sources.values(),
                st.fixed_dictionaries({"method": coaxial, "primary": jet, "secondary": jet}),
            )
        }
    straight = {
        "start": st.tuples(
            between(-2000, 0), st.just(0), between(0 if wild else 50, 5000 if wild else 500)
        ),
        "speed": between(1e-3, 400) if wild else between(50, 120),
        "duration": between(1, 30),
        "climb_angle": between(-20 if wild else 0, 20),
    }
    flight = {"straight": st.fixed_dictionaries(straight), "angle_of_attack": between(-5, 15)}
    air = {"temperature": between(180, 350), "relative_humidity": between(0, 100)}
    position = st.tuples(between(-3000, 3000), between(-2000, 2000), between(0, 10))
    return st.fixed_dictionaries(
        {
            "sources": st.fixed_dictionaries(sources),
            "flight": st.fixed_dictionaries(flight),
            "atmosphere": st.fixed_dictionaries(air),
            "observers": st.fixed_dictionaries(
                {"mic": st.fixed_dictionaries({"position": position})}
            ),
        }
    ).map(dict)


def energy(case):
    return jn.run(case)["mic"].mean_square


def same(one, other):
    return np.allclose(one, other, rtol=1e-6, atol=1e-12 * one.max())


@settings(seeded, max_examples=80)
@given(aircraft(wild=True))
def test_any_valid_case_gives_finite_levels_or_a_named_error(keys):
    try:
        result = jn.run(jn.Case.from_dict(keys))
    except jn.InputError as error:
        assert any(part in str(error) for part in keys)  # noqa: PT017
    else:
        assert np.isfinite(result["mic"].mean_square).all()
        assert "NaN" not in jn.to_json(result.to_dict())


@seeded
@given(aircraft(wild=False))
def test_units_and_source_order_change_nothing(keys):
    case, jet = jn.Case.from_dict(keys), keys["sources"]["mixing"]["jet"]
    imperial = {
        "sources.mixing.jet.velocity": f"{jet['velocity'] / 0.3048!r} ft/s",
        "sources.mixing.jet.total_temperature": f"{jet['total_temperature'] * 1.8!r} degR",
        "flight.straight.speed": f"{keys['flight']['straight']['speed'] * 3600 / 1852!r} kt",
    }
    backwards = jn.Case.from_dict(keys | {"sources": dict(reversed(keys["sources"].items()))})
    assert same(energy(case), energy(backwards.updated(imperial)))


@seeded
@given(aircraft(wild=False))
def test_twice_the_engines_adds_3_01_db(keys):
    case = jn.Case.from_dict(keys)
    twice = case.updated({f"sources.{label}.count": 2 for label in case.sources})
    one, two = (jn.run(c)["mic"].metrics["sel"] for c in (case, twice))
    assert two - one == pytest.approx(3.0103, abs=1e-4)


@seeded
@given(aircraft(wild=False))
def test_mirrored_observers_agree(keys):
    case = jn.Case.from_dict(keys)
    key = "observers.mic.position[1]"
    assert same(energy(case), energy(case.updated({key: -case.value(key)})))


PIECES = [*"\"'[]{}=,;.#-e\n\t 09\0é", "nan", "inf", "1e308", "true", "[[", "\ufeff", "column"]
edits = st.lists(
    st.tuples(between(0, 1), st.integers(0, 4), st.sampled_from(["", *PIECES])), max_size=3
)


def mangled(text, changes):
    for place, cut, piece in changes:
        start = int(place * len(text))
        text = text[:start] + piece + text[start + cut :]
    return text


@settings(seeded, max_examples=250)
@given(in_case=edits, in_table=edits)
@example(in_case=[], in_table=[])
def test_mangled_input_never_ends_in_a_traceback(case_file, in_case, in_table):
    file = case_file()
    file.write_text(mangled(CASE, in_case), encoding="utf-8")
    file.with_name("path.csv").write_text(mangled(PATH, in_table), encoding="utf-8")
    outcome = run_jn("run", file, "--json")
    assert outcome.status in ((0, 2) if in_case or in_table else (0,)), outcome.stderr


junk = st.recursive(
    st.one_of(
        st.booleans(), st.floats(), st.integers(), st.sampled_from(["", "x", "1 m", "gain", "time"])
    ),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(
            st.sampled_from(["column", "deck", "method", "unit", "time", "x"]), inner, max_size=2
        )
    ),
    max_leaves=4,
)
KEYS = [row["key"].replace("NAME", "below") for row in jn.describe_parameters(jn.Case)]
KEYS += [f"sources.a.{key}" for key in ("method", "level", "on", "jet", "count", "adjust")]


@settings(seeded, max_examples=300)
@given(key=st.sampled_from([*KEYS, "propagation.ground", "metrics.sel"]), value=junk)
def test_any_value_at_any_key_runs_or_is_refused(case_file, key, value):
    case = jn.load_case(case_file())
    try:
        result = jn.run(case.updated({key: value}))
    except jn.InputError as error:
        assert "case.toml" in str(error)  # noqa: PT017
    else:
        assert np.isfinite(result.observers[0].mean_square).all()
