"""The ANP database's units, distances and names."""

import jnframework as jn

FOOT, KNOT, POUND = 0.3048, 1852 / 3600, 0.45359237
POUND_FORCE = POUND * jn.GRAVITY
SEA_LEVEL_PRESSURE = 101325.0  # Pa
DISTANCES_FT = (200, 400, 630, 1000, 2000, 4000, 6300, 10000, 16000, 25000)
METRICS = {"EPNL": "epnl", "LAmax": "lamax", "PNLTM": "pnltm", "SEL": "sel"}
MODES = {"A": "approach", "D": "departure"}
REFERENCE_SPEED = 160 * KNOT
