"""The units that most cases use, so that they need not wait a second for Pint to load."""

_FOOT, _INCH, _POUND, _KNOT = 0.3048, 0.0254, 0.45359237, 1852 / 3600
_POUND_FORCE = _POUND * 9.80665
_FORCES = {"N": 1, "kN": 1e3, "lbf": _POUND_FORCE, "lb": _POUND_FORCE}

# By standard unit, the size of each other one. All are exact by definition.
SIZES: dict[str, dict[str, float]] = {
    "m": {"m": 1, "ft": _FOOT, "in": _INCH, "km": 1e3, "cm": 0.01, "mm": 1e-3, "nm": 1852},
    "m^2": {"m^2": 1, "m2": 1, "ft^2": _FOOT**2, "ft2": _FOOT**2, "in^2": _INCH**2},
    "m/s": {"m/s": 1, "kt": _KNOT, "kts": _KNOT, "ft/s": _FOOT, "km/h": 1 / 3.6},
    "s": {"s": 1, "min": 60},
    "kg": {"kg": 1, "t": 1e3, "lb": _POUND},
    "kg/s": {"kg/s": 1, "lb/s": _POUND},
    "N": _FORCES,
    "W": {"W": 1, "kW": 1e3},
    "Pa": {"Pa": 1, "hPa": 100, "kPa": 1e3, "bar": 1e5, "psi": _POUND_FORCE / _INCH**2},
    "K": {"K": 1, "degC": 1, "degR": 5 / 9, "degF": 5 / 9},
}
ZEROS = {"degC": 273.15, "degF": 459.67 * 5 / 9}
# A pound alone is a force, as in a thrust setting.
STANDARD_OF = {unit: standard for standard, sizes in SIZES.items() for unit in sizes}
