import re

import numpy as np
import pytest

from jnframework import Case, InputError
from jnframework_certification import certify


@pytest.mark.parametrize(
    ("changes", "key", "advice"),
    [
        ({"engine.thrust": 120}, "engine.thrust", '"120 kN"'),
        ({"engine.thrust": 27000}, "engine.thrust", '"27000 lbf"'),
        ({"engine.thrust": 400e3}, "engine.thrust", "one engine"),
        ({"engine.thrust": 55e3}, "engine.thrust", "cannot climb"),
        ({"engine.fan_diameter": 0.6}, "engine.thrust", "no cycle closes"),
        ({"engine.fan_diameter": 68}, "engine.fan_diameter", ""),
        ({"engine.bypass_ratio": 25, "engine.pressure_ratio": 8}, "engine.bypass_ratio", "drive"),
        ({"engine.pressure_ratio": 1.6}, "engine.pressure_ratio", ""),
        ({"engine.exhaust": "MTF"}, "engine.exhaust", "mixed"),
        ({"landing_mass": 80000}, "landing_mass", "above the takeoff_mass"),
        ({"takeoff_mass": 78}, "takeoff_mass", "78000"),
        ({"wing_area": 1320}, "wing_area", "ft^2"),
        ({"wing_span": 115}, "wing_span", '"115 ft"'),
        ({"main_legs": 4, "main_wheels": 2}, "main_wheels", "together"),
        ({"wing_aera": 120}, "wing_aera", "wing_area"),
    ],
)
def test_an_error_names_the_aircraft_key_and_what_to_do(twin, changes, key, advice):
    with pytest.raises(InputError) as raised:
        twin.updated({f"aircraft.{name}": value for name, value in changes.items()})
    assert str(raised.value).startswith(f"aircraft.{key}:")
    assert advice in str(raised.value)


def drawn(random):
    """An aircraft within the fleet's ranges. Its figures are drawn apart, so many are absurd."""
    uniform, choice = random.uniform, lambda *options: options[random.integers(len(options))]
    mass, engines = np.exp(uniform(np.log(8300), np.log(569e3))), choice(2, 2, 3, 4)
    area, thrust = mass / uniform(350, 850), uniform(0.21, 0.39) * 9.81 * mass / engines
    of_engine = {
        "exhaust": choice("separate", "mixed"),
        "fan_diameter": np.sqrt(thrust / uniform(26e3, 62e3)),
        "fan_blades": choice(18, 24, 38),
        "gear_ratio": choice(1, 1.8, 3.06),
    }
    optional = {
        "landing_mass": uniform(0.68, 0.94) * mass,
        "mounting": choice("wing", "fuselage"),
        "year": choice(1971, 1995, 2019),
        "slats": choice(True, False),
        "flap_slots": choice(1, 2, 3),
        "main_legs": choice(2, 3, 4),
        "main_wheels": choice(4, 10, 20),
        "calibration": choice("fleet", "none"),
    }
    engine, others = (
        {key: value for key, value in keys.items() if random.random() < 0.5}
        for keys in (of_engine, optional)
    )
    cycle = {"bypass_ratio": uniform(1.7, 12.2), "pressure_ratio": uniform(13.9, 47.2)}
    return others | {
        "takeoff_mass": mass,
        "wing_area": area,
        "wing_span": np.sqrt(area * uniform(6.1, 12)),
        "engines": engines,
        "engine": engine | cycle | {"thrust": thrust},
    }


@pytest.mark.parametrize(("seed", "count"), [(0, 3), pytest.param(1, 50, marks=pytest.mark.heavy)])
def test_any_aircraft_gives_finite_levels_or_names_its_key(seed, count, levels):
    random, found, refusals = np.random.default_rng(seed), [], []
    for _ in range(count):
        try:
            found.append(levels(certify(Case.from_dict({"aircraft": drawn(random)}))))
        except InputError as error:
            refusals.append(str(error))
    assert [text for text in refusals if not re.match(r"aircraft\.[\w.]+: ", text)] == []
    assert len(found) > count / 2
    assert np.all((np.array(found) > 55) & (np.array(found) < 130))
