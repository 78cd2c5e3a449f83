"""Units that end a column's name, as in ``altitude_ft`` or ``mass_flow_lbm_s``."""

import re
from functools import lru_cache

# A short list, since nearly every short word is some unit's symbol.
_PLAIN = (
    "m km cm mm ft feet meters metres inch inches nm nmi mi miles s sec seconds ms minutes h hr "
    "hours kt kts knots ktas mph kph fps pps kg lb lbs lbm lbf klbf kgf N kN daN K degC degF degR "
    "degK Pa kPa hPa MPa bar mbar atm psi psia psig psf deg degrees rad radians rpm rps Hz kHz "
    "pct percent % W kW MW hp slug rev m2 cm2 ft2 in2 m3 ft3 in min C F R"
)
_UNITS = {unit.lower(): unit for unit in _PLAIN.split()} | {
    "mps": "m/s", "kmh": "km/h", "fpm": "ft/min", "kgs": "kg/s", "kgps": "kg/s", "secs": "s",
    "sqft": "ft2", "sqin": "in2", "sqm": "m2", "kft": "kilofoot", "shp": "hp",
    "celsius": "degC", "fahrenheit": "degF", "rankine": "degR", "kelvin": "K",
}  # fmt: skip
# These are subscripts as often as units: inlet, least, core, fan, rotor, hub.
SUBSCRIPTS = ("in", "min", "C", "F", "R", "h")
_DIVISORS = ("s", "sec", "min", "h", "hr", "m2", "m3", "ft2", "ft3", "in2", "km")
_SEPARATOR = re.compile(r"[_ /-]+")


@lru_cache(maxsize=4096)
def stem_and_unit(name: str) -> tuple[str, str]:
    """Split ``speed_ft_s`` into ``speed`` and ``ft/s``; a name without a unit stays whole."""
    text = re.sub(r"[_ ](deg|sq)[_ ](?=(?:[cfrk]|ft|in|m)$)", r"_\1", name.casefold())
    words = [word for word in _SEPARATOR.split(text) if word != "per"]
    if len(words) > 2 and words[-2] in _UNITS and words[-1] in _DIVISORS:
        return "_".join(words[:-2]), f"{_UNITS[words[-2]]}/{_UNITS[words[-1]]}"
    if len(words) > 1 and words[-1] in _UNITS:
        return "_".join(words[:-1]), _UNITS[words[-1]]
    return name, ""


def last_word_dropped(name: str) -> list[str]:
    return _SEPARATOR.split(name.casefold())[:-1]
