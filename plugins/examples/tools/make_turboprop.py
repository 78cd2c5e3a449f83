"""Write the example turboprop's engine deck.

The engine is invented, and its laws are round figures and no cycle. Shaft power follows the setting
and the air's density. Thrust is what momentum theory gives for a share of that power.

Run it as:  python plugins/examples/tools/make_turboprop.py
"""

import math
from itertools import product
from pathlib import Path

from scipy.optimize import brentq

from jnframework import Air, Atmosphere, write_table

FOLDER = Path(__file__).resolve().parents[1] / "src/jnframework_examples/cases/turboprop"

# Full power, standing still on the reference day.
POWER, CORE_FLOW, PRESSURE_RATIO, HEATING = 1.9e6, 8.5, 15.0, 720.0
DISC_AREA = math.pi * 3.9**2 / 4

SETTINGS = (0.03, 0.06, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1.0)
MERIT = {0.0: 0.62, 0.1: 0.74, 0.2: 0.82, 0.3: 0.85, 0.45: 0.85}  # ideal over shaft power, by Mach
ALTITUDES = (0.0, 1500.0, 4000.0)


def operating_point(altitude: float, mach: float, setting: float) -> dict[str, float]:
    air = Atmosphere().at(altitude)
    density, airspeed = float(air.density), mach * float(air.sound_speed)
    thinning = density / float(Air().density)
    power = POWER * setting * thinning**0.7

    def surplus(thrust: float) -> float:
        through = airspeed / 2 + math.sqrt(airspeed**2 / 4 + thrust / (2 * density * DISC_AREA))
        return MERIT[mach] * power - thrust * through

    ram, ratio = 1 + 0.2 * mach**2, PRESSURE_RATIO * (0.35 + 0.65 * setting**0.8)
    compressed = float(air.temperature) * ram * ratio ** (0.4 / (1.4 * 0.86))
    return {
        "altitude": altitude,
        "mach": mach,
        "thrust": setting,
        "net_thrust": brentq(surplus, 0, 1e6),
        "shaft_power": power,
        "core_flow": CORE_FLOW * thinning * ram**3 * (0.45 + 0.55 * setting**0.8),
        "combustor_pressure": float(air.pressure) * ram**3.5 * ratio,
        "combustor_inlet_temperature": compressed,
        "combustor_exit_temperature": compressed + HEATING * (0.5 + 0.5 * setting),
    }


if __name__ == "__main__":
    rows = [operating_point(*at) for at in product(ALTITUDES, MERIT, SETTINGS)]
    rounded = [[float(f"{value:.5g}") for value in row.values()] for row in rows]
    write_table(FOLDER / "deck.csv", list(rows[0]), rounded)
