"""The turbofan cycle against a separate calculation of the same equations.

This checks the coding only. The engines are of the CFM56-5B4 and V2527-A5 class, on a standard day
at sea level: at the design point, and at 0.6 of its corrected fan speed at Mach 0.2.
"""

from collections.abc import Iterator

import numpy as np

from jnframework import Air
from jnframework_turbofan import Turbofan
from validation import Comparison, worst

COLUMNS = (
    "net_thrust", "fan_flow", "fan_speed", "fan_temperature_rise", "combustor_exit_temperature",
    "core_velocity", "bypass_velocity", "fuel_flow",
)  # fmt: skip
# Thrust, bypass ratio, pressure ratio and fan diameter; then the columns at the two points.
EXPECTED = {
    "separate": (
        (120110, 5.9, 27.69, 1.735),
        (120110, 409.1, 71.72, 44.11, 1434, 397.6, 274.7, 1.109),
        (24330, 244.6, 43.20, 14.45, 1006, 154.0, 169.0, 0.297),
    ),
    "mixed": (
        (111200, 4.82, 27.2, 1.613),
        (111200, 363.5, 78.46, 45.63, 1386, 425.6, 279.6, 1.084),
        (22080, 215.0, 47.26, 14.95, 968, 163.8, 171.6, 0.284),
    ),
}


def comparisons() -> Iterator[Comparison]:
    for exhaust, (inputs, *expected) in EXPECTED.items():
        keys = zip(
            ("thrust", "bypass_ratio", "pressure_ratio", "fan_diameter"), inputs, strict=True
        )
        engine = Turbofan.from_dict(dict(keys, exhaust=exhaust))
        state = engine.state(speed=[1, 0.6], mach=[0, 0.2], air=Air(temperature=288.15))
        ours = np.transpose([state[name] for name in COLUMNS])
        yield Comparison(
            f"{exhaust.capitalize()} exhaust, eight quantities at two points",
            100 * worst(ours / expected - 1),
            0.2,
            "%",
            basis="The limit is half the last digit of the least precise value, a fuel flow.",
        )
