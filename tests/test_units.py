"""Any value, restated in another unit, gives the same levels through every command."""

import math
import random
import tomllib
from pathlib import Path

import attrs
import numpy as np
import pytest

import jnframework as jn
from jnframework._physics.usual_units import SIZES
from jnframework.testing import Finding, check_method, run_jn
from jnframework_anp import npd
from jnframework_certification import certify
from jnframework_studies import sweep
from throwaway import Flat, level_flight

FOOT, POUND = 0.3048, 0.45359237
POUND_FORCE = POUND * 9.80665
# By standard unit: others, each with its size and its zero there. All are exact by definition.
OTHERS = {
    "m": [("ft", FOOT, 0), ("in", 0.0254, 0), ("km", 1000, 0)],
    "m^2": [("ft2", FOOT**2, 0), ("cm^2", 1e-4, 0)],
    "m/s": [("kt", 1852 / 3600, 0), ("ft/s", FOOT, 0), ("km/h", 1 / 3.6, 0)],
    "s": [("min", 60, 0), ("ms", 1e-3, 0)],
    "kg": [("lb", POUND, 0), ("t", 1000, 0)],
    "kg/s": [("lb/s", POUND, 0), ("kg/h", 1 / 3600, 0)],
    "kg/m^3": [("lb/ft3", POUND / FOOT**3, 0)],
    "N": [("lbf", POUND_FORCE, 0), ("kN", 1000, 0)],
    "W": [("kW", 1000, 0), ("hp", 550 * FOOT * POUND_FORCE, 0)],
    "Pa": [("psi", POUND_FORCE / 0.0254**2, 0), ("kPa", 1000, 0)],
    "Pa s/m^2": [("kPa s/m^2", 1000, 0)],
    "K": [("degC", 1, 273.15), ("degR", 5 / 9, 0), ("degF", 5 / 9, 459.67 * 5 / 9)],
    "delta_K": [("degC", 1, 0), ("degF", 5 / 9, 0)],
    "K/m": [("K/km", 1e-3, 0)],
    "deg": [("rad", 180 / math.pi, 0)],
    "rev/s": [("rpm", 1 / 60, 0), ("krpm", 1000 / 60, 0), ("rad/s", 1 / math.tau, 0)],
    "Hz": [("kHz", 1000, 0)],
    "%": [("percent", 1, 0)],
    "dB": [("dB", 1, 0)],
    "SI": [("%", 0.01, 0)],  # the examples' thrust settings are fractions
}
FOUND_BY_NAME = {
    "time": "s", "x": "m", "y": "m", "z": "m", "airspeed": "m/s", "angle_of_attack": "deg",
    "thrust": "SI", "altitude": "m", "net_thrust": "N",
}  # fmt: skip
EXAMPLES = jn.installed().names("examples")


def leaves(keys, path=""):
    """Yield each holder, position and dotted key of a value."""
    for position, value in keys.items() if isinstance(keys, dict) else enumerate(keys):
        key = (
            f"{path}[{position}]" if isinstance(keys, list) else f'{path}."{position}"'.lstrip(".")
        )
        is_reference = isinstance(value, dict) and set(value) in ({"column"}, {"deck"})
        if isinstance(value, dict | list) and not (is_reference and path):
            yield from leaves(value, key)
        else:
            yield keys, position, key


def restated(value, unit, chance):
    name, size, zero = chance.choice(OTHERS[unit])
    return name, (value - zero) / size


def in_other_units(name, chance):
    """Return an example, the same with all its values restated, and the keys of its numbers."""
    case, file = jn.load_case(f"example:{name}"), Path(jn.installed().find("examples", name))
    keys, columns, numbers = tomllib.loads(file.read_text()), dict(FOUND_BY_NAME), {}
    tables = []
    for holder, position, key in leaves(keys):
        value = holder[position]
        if isinstance(value, dict):
            columns[next(iter(value.values()))] = case.unit_of(key)
        elif position == "database" or key == '"track"."file"':
            holder[position] = str(file.parent / value)
        elif isinstance(value, str) and value.endswith(".csv"):
            tables.append((holder, position))
        elif not isinstance(value, bool) and (not isinstance(value, str) or value[:1].isdigit()):
            unit = case.unit_of(key)
            if unit and (unit != "SI" or "thrust" in key):
                numbers[key] = unit, case.quantity(key, value)
                other, number = restated(numbers[key][1], unit, chance)
                holder[position] = f"{number!r} {other}"
    for holder, position in tables:
        table, rebuilt = jn.read_table(file.parent / holder[position]), {}
        for column in table.names:
            if unit := columns.get(column):
                other, values = restated(table.numbers(column, unit), unit, chance)
                rebuilt[f"{column} [{other}]"] = values
            else:
                rebuilt[column] = table.numbers(column, "SI")
        holder[position] = rebuilt
    return case, jn.Case.from_dict(keys), numbers


def levels(case):
    found = []
    if case.arc or case.observers:
        found += [level for o in jn.run(case).observers for level in o.metrics.values()]
    if "certification" in case.sections:
        found += [point.epnl for point in certify(case).points.values()]
    if "npd" in case.sections:
        found += [v for c in npd(case).curves for v in (c.power, *c.levels["EPNL"])]
    return np.array(found, dtype=float)


@pytest.mark.parametrize("seed", [0, pytest.param(1, marks=pytest.mark.heavy)])
@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_restated_in_other_units_gives_the_same_levels(name, seed):
    case, other, numbers = in_other_units(name, random.Random(f"{name}{seed}"))
    assert numbers
    # Rounding alone differs, but it may tip a threshold of the tone correction.
    assert levels(other) == pytest.approx(levels(case), abs=0.01, nan_ok=True)


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_sweep_of_every_key_in_other_units_gives_the_same_levels(name):
    chance = random.Random(name)
    case, _, numbers = in_other_units(name, chance)
    reached = ("sources", "atmosphere", "aircraft")
    reached += ("certification",) if "certification" in case.sections else ("arc", "flight")
    plain, spans = {}, {}
    for key, (unit, value) in numbers.items():
        if key.split('"')[1] in reached and '"certified"' not in key:
            other, number = restated(value, unit, chance)
            key = key.replace('"', "")
            plain[key] = [value]
            spans[key] = [f"{number!r} {other}", f"{number + 1e-12 * (1 + abs(number))!r} {other}"]
    one, other = (
        [row.get("epnl") or row["oaspl"] for row in sweep(case.updated({"sweep": keys})).rows]
        for keys in ({"grid": plain}, {"hypercube": spans, "points": 1})
    )
    assert other == pytest.approx(one, abs=0.01)


@pytest.mark.parametrize("unit", ["krpm", "kilorevolution/minute", "rev/ms*s/min"])
def test_a_setting_in_any_unit_of_rotation_is_revolutions_a_second(unit):
    assert jn.convert_units(3.0, unit, "SI") == pytest.approx(50)
    assert jn.convert_units(3.0, unit, "rev/s") == pytest.approx(50)


def spinning(unit):
    @attrs.frozen(kw_only=True)
    class Spinning(Flat):
        """Has a speed."""

        speed: float = jn.parameter(unit, "Of the shaft.", "2400 rpm")

    return Spinning


@pytest.mark.parametrize("unit", ["rps", "rev/s", "1/s", "Hz"])
def test_the_usual_spellings_may_be_declared(unit):
    assert spinning(unit)().speed == pytest.approx(40)
    assert check_method(spinning(unit))[0] == Finding("declared")


def test_a_bad_declared_unit_is_named_as_such():
    with pytest.raises(jn.InputError, match="declared unit 'revz'"):
        spinning("revz")()
    (finding,) = check_method(spinning("revz"))
    assert (finding.check, "'revz'" in finding.fault) == ("declared", True)


def test_a_value_is_converted_for_its_key_whether_or_not_the_case_gives_it():
    case = level_flight()
    assert case.quantity("atmosphere.relative_humidity", "30 %") == 30
    assert case.quantity("propagation.ground.incoherence", "30 %") == pytest.approx(0.3)
    assert case.quantity(
        "sources.a.jet.total_temperature", "9 degF", difference=True
    ) == pytest.approx(5)
    assert case.quantity("observers.below.position[1]", "1 km") == 1000
    with pytest.raises(jn.InputError, match="right kind"):
        case.quantity("atmosphere.relative_humidity", "20 m")
    with pytest.raises(jn.InputError, match="Did you mean 'level'"):
        case.unit_of("sources.a.levle")


def test_tabulate_converts_for_the_key_that_it_varies_and_refuses_an_idle_one(tmp_path):
    line = "tabulate", "example:test-stand", "--source", "combustor", "-o", tmp_path / "t.csv"
    keys = run_jn(*line, "--over", "atmosphere.temperature=0 degC,30 degC", "--json").json()["keys"]
    assert keys["operating_value"] == pytest.approx(273.15)
    assert run_jn(*line, "--over", "atmosphere.temperature=20 m,30 m").status == 2
    assert "does not change" in run_jn(*line, "--over", "metrics.lowest_tone_band=80,800").stderr


@pytest.mark.parametrize("standard", SIZES)
def test_the_usual_units_agree_with_pint(standard):
    for unit in SIZES[standard]:
        # Brackets take the same unit past the short cut.
        slow = "lbf" if (unit, standard) == ("lb", "N") else unit
        expected = jn.convert_units(7.0, f"({slow})", standard)
        assert jn.convert_units(7.0, unit, standard) == pytest.approx(expected, rel=1e-13)
