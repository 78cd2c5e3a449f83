"""Reading one number and holding it to its declared bounds."""

import math
import numbers
import sys
from functools import cached_property
from typing import Any

import attrs
import numpy as np

from jnframework._errors import InputError, require
from jnframework._physics.arrays import extremes
from jnframework._physics.units import Stated, convert_units, read_quantity, shown_unit

_BOUNDS = {"gt": "above", "ge": "at least", "lt": "below", "le": "at most"}
# What a bare number that is out of bounds was probably measured in.
_LIKELY_UNITS: dict[str, dict[str, tuple[float, float]]] = {
    "K": {"degC": (1, 273.15)},
    "Pa": {"kPa": (1e3, 0), "hPa": (1e2, 0), "psi": (6894.757, 0), "bar": (1e5, 0)},
    "rev/s": {"rpm": (1 / 60, 0)},
    "K/m": {"K/km": (1e-3, 0)},
    "Pa s/m^2": {"kPa s/m^2": (1e3, 0)},
}
_STANDARD_PRESSURE = 101325.0


@attrs.frozen(kw_only=True)
class Declaration:
    """What `parameter` records about a field."""

    unit: str = ""
    description: str = ""
    bounds: tuple[tuple[str, float], ...] = ()

    def allows(self, value: Any) -> Any:
        least, most = self._limits
        return (value >= least) & (value <= most)

    @cached_property
    def _limits(self) -> tuple[float, float]:
        """The least and the greatest number allowed."""
        bounds = dict(self.bounds)
        least = math.nextafter(bounds.get("gt", -math.inf), math.inf)
        most = bounds.get("le", sys.float_info.max)  # infinity only where it is declared
        if "lt" in bounds:
            most = min(most, math.nextafter(bounds["lt"], -math.inf))
        return max(least, bounds.get("ge", least)), most

    @property
    def allowed(self) -> str:
        finite = [(name, bound) for name, bound in self.bounds if math.isfinite(bound)]
        return " and ".join(f"{_BOUNDS[name]} {bound:g}" for name, bound in finite)


def read_number(value: Any, declared: Declaration) -> float:
    """Return a number, or a string with a unit, in the declared unit and within bounds."""
    if type(value) in (float, Stated):
        number = value
    elif isinstance(value, str):
        number = read_quantity(value, declared.unit)
    elif hasattr(value, "units"):
        number = float(convert_units(value.magnitude, f"{value.units:~C}", declared.unit))
    elif isinstance(value, numbers.Real) and not isinstance(value, bool):
        number = float(min(max(value, -1e308), 1e308) if isinstance(value, int) else value)
    else:
        raise InputError(f"expected a number, not {described(value)}.")
    check_bounds(number, declared, bare=not isinstance(value, str))
    return number


def check_bounds(values: Any, declared: Declaration, *, bare: bool = True) -> None:
    if not isinstance(values, np.ndarray):
        if declared.allows(values):
            return
    elif not values.size or all(map(declared.allows, extremes(values))):
        return
    allowed = declared.allows(values)
    first = float(np.asarray(values)[np.logical_not(allowed)].flat[0])
    unit = f" {shown_unit(declared.unit)}".rstrip()
    rule = f"{declared.allowed}{unit}" if math.isfinite(first) else "a finite number"
    remedy = (bare and _probable_meaning(first, declared)) or "Check the value and its unit."
    require(allowed, "", f"{first:g}{unit} is not allowed: it must be {rule}. {remedy}")


def _probable_meaning(value: float, declared: Declaration) -> str:
    readings = {
        unit: value * scale + offset
        for unit, (scale, offset) in _LIKELY_UNITS.get(declared.unit, {}).items()
        if declared.allows(value * scale + offset)
    }
    if not readings:
        return ""
    # Only pressure has rival readings; the nearest to one atmosphere is the likeliest.
    unit = min(readings, key=lambda u: abs(math.log(abs(readings[u]) / _STANDARD_PRESSURE + 1e-99)))
    return f'A bare number is in {declared.unit}. Did you mean "{value:g} {unit}"?'


def described(value: object) -> str:
    """Name a wrong value in the words of a case file."""
    if isinstance(value, dict):
        return "a table of keys"
    if isinstance(value, list | tuple | np.ndarray):
        return "a list"
    return str(value).lower() if isinstance(value, bool) else f"{value!r:.60}"
