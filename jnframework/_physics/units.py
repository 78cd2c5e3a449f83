"""Units as engineers write them. Pint is loaded only when a conversion needs it."""

import math
import re
from contextlib import suppress
from functools import cache, lru_cache
from typing import Any

from jnframework import _limits
from jnframework._errors import InputError
from jnframework._physics.usual_units import SIZES, STANDARD_OF, ZEROS

ANY_UNIT = "SI"  # a quantity of any kind, brought to SI base units
TEMPERATURE_DIFFERENCE = "delta_K"

NO_UNIT = ("-", "unitless", "dimensionless", "none")

_RATES = {"hz": 1, "khz": 1e3, "1/s": 1, "rev/s": 1, "rps": 1, "rad/s": 0.5 / math.pi}
_RATES |= dict.fromkeys(["rpm", "rev/min", "r/min", "1/min"], 1 / 60)
_RATES |= {"rev/sec": 1, "r/s": 1, "krpm": 1e3 / 60}
_PERCENT = ("%", "percent", "pct")
# Pint takes angles and ratios for pure numbers and rpm for radians, so these are kept from it.
_OWN_KINDS: dict[str, dict[str, float]] = {
    "deg": dict.fromkeys(["deg", "degree", "degrees", "°"], 1.0)
    | dict.fromkeys(["rad", "radian", "radians"], 180 / math.pi),
    "rev/s": _RATES,
    "Hz": _RATES,
    "%": dict.fromkeys(_PERCENT, 1),
    "": dict.fromkeys(["-", "1", "fraction", *NO_UNIT], 1.0) | dict.fromkeys(_PERCENT, 0.01),
    "dB": {"db": 1},
}
_SPELLINGS = {
    "kt": "knot", "kts": "knot", "kn": "knot", "ktas": "knot", "fps": "(ft/s)", "kph": "(km/h)",
    "psia": "psi", "psi": "psi", "psf": "(lbf/ft**2)", "psfa": "(lbf/ft**2)", "lbm": "lb",
    "lbs": "lb", "pps": "(lb/s)", "nmi": "nautical_mile", "kpa": "kPa", "hpa": "hPa", "pa": "Pa",
    "degc": "degC", "degf": "degF", "degr": "degR", "degk": "K", "ft": "ft", "kg": "kg",
    "lb": "lb", "lbf": "lbf", "sec": "s", "rev": "revolution", "klbf": "kip",
    "feet": "ft", "meters": "m", "metres": "m", "knots": "knot",
}  # fmt: skip
_CASE_MATTERS = {"kN": "kN", "KN": "kN", "M": "m", "S": "s", "k": "K"}
_CASE_MATTERS |= {"nm": "nautical_mile", "NM": "nautical_mile"}
_CASE_MATTERS |= {"C": "degC", "F": "degF", "R": "degR"}
_NAME = r"[A-Za-zµμ_]+"
# One digit to a power and no power of a power: anything richer can take for ever to evaluate.
_FACTOR = rf"\(*(?:1|{_NAME})(?:\*\*-?\d)?(?:\)(?:\*\*-?\d)?)*"
_PLAIN_UNIT = re.compile(rf"{_FACTOR}(?:[*/ ]{_FACTOR})*")
_QUANTITY = re.compile(r"([-+]?(?:inf\b|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?))\s*(.*)", re.DOTALL)
_POUNDS = re.compile(r"(?i)\b(k?)(?:lbs?|pounds?)\b")


class Stated(float):
    """A quantity of any kind, in SI, that remembers the unit in which it was written."""

    unit = ""


def convert_units(value: Any, given: str, wanted: str) -> Any:
    """Convert numbers from unit ``given`` to unit ``wanted``, or raise `InputError`."""
    scale, offset = _conversion(given.strip(), wanted)
    return value if (scale, offset) == (1, 0) else value * scale + offset


def read_quantity(text: str, wanted: str) -> float:
    """Return a string such as ``"1400 ft/s"`` as a number in unit ``wanted``."""
    match = _QUANTITY.fullmatch(text.strip().replace("\N{MINUS SIGN}", "-")[:200])
    if not match or re.match(r"[,.]|\d(?!/)", match[2]):
        example = "" if wanted in ("", ANY_UNIT) else f', such as "1.5 {shown_unit(wanted)}"'
        raise InputError(
            f"{text[:60]!r} is not a number with a unit{example}. Use a decimal point and no "
            'thousands separator; a table column is written { column = "name" }.'
        )
    number = float(convert_units(float(match[1]), match[2], wanted))
    if wanted == ANY_UNIT and match[2]:
        number = Stated(number)
        number.unit = match[2]
    return number


def converts(given: str, wanted: str) -> bool:
    try:
        _conversion(given, wanted)
    except InputError:
        return False
    return True


@lru_cache(maxsize=64)
def kind_of(unit: str) -> str:
    """Name what a unit measures, so that two quantities of any kind can be compared."""
    if unit in SIZES["N"]:
        return "a force"
    if found := _in_own_kind(unit):
        return {"": "a fraction", "deg": "an angle", "rev/s": "a rotation"}.get(found[0], found[0])
    base = _registry().Quantity(1.0, _parsed(_as_force(unit))).to_base_units()
    return "a force" if base.is_compatible_with("N") else f"a quantity in {base.units:~C}"


def _as_force(unit: str) -> str:
    return _POUNDS.sub(r"\1lbf", unit) if _POUNDS.fullmatch(unit) else unit


def shown_unit(unit: str) -> str:
    return {TEMPERATURE_DIFFERENCE: "K", ANY_UNIT: ""}.get(unit, unit)


def is_declarable(unit: str) -> bool:
    """Say whether a parameter may have this unit: SI, or one of the contract's exceptions."""
    if unit in (ANY_UNIT, TEMPERATURE_DIFFERENCE, *_OWN_KINDS):
        return True
    if (kind := _own_kind(unit)) is not None:
        return _OWN_KINDS[kind][unit.lower()] == 1 or unit.lower() in _PERCENT
    try:
        scale, offset = _conversion(re.sub(r"\b(dB|rev|deg)\b", "m", unit), ANY_UNIT)
    except InputError:
        return False
    return math.isclose(scale, 1) and offset == 0


def is_unit(text: str) -> bool:
    if text in STANDARD_OF or any(text.lower() in spellings for spellings in _OWN_KINDS.values()):
        return True
    try:
        _parsed(text)
    except InputError:
        return False
    return True


def _own_kind(unit: str) -> str | None:
    return next((kind for kind in ("", *_OWN_KINDS) if unit.lower() in _OWN_KINDS[kind]), None)


@lru_cache(maxsize=512)
def _conversion(given: str, wanted: str) -> tuple[float, float]:
    if given in ("", wanted, shown_unit(wanted)):
        return 1, 0
    standard = STANDARD_OF.get(given, "") if wanted == ANY_UNIT else shown_unit(wanted)
    if size := SIZES.get(standard, {}).get(given):
        return size, 0 if wanted == TEMPERATURE_DIFFERENCE else ZEROS.get(given, 0)
    if wanted == ANY_UNIT and (found := _in_own_kind(given)):
        return found[1], 0
    if (kind := wanted if wanted in _OWN_KINDS else _own_kind(wanted)) is not None:
        return _within_kind(given, _OWN_KINDS[kind]) / _OWN_KINDS[kind].get(wanted.lower(), 1), 0
    target = None if wanted == ANY_UNIT else _declared(shown_unit(wanted))
    wrong_kind = InputError(
        f"{given[:60]!r} is not a unit of the right kind: it does not convert to "
        f"{shown_unit(wanted)}. Use {shown_unit(wanted)} or another unit of that kind."
    )
    if _own_kind(given) is not None:
        raise wrong_kind
    # The pound is a force wherever a mass will not do, and in a thrust setting.
    unit = _parsed(_as_force(given) if target is None else given)
    if target is not None and not unit.is_compatible_with(target):
        unit = _parsed(_POUNDS.sub(r"\1lbf", given))
    zero, one = (_registry().Quantity(number, unit) for number in (0.0, 1.0))
    target = one.to_base_units().units if target is None else target
    if not one.is_compatible_with(target):
        raise wrong_kind
    offset = zero.to(target).magnitude
    scale = (one - zero).to(target).magnitude
    return float(scale), 0 if wanted == TEMPERATURE_DIFFERENCE else float(offset)


def _in_own_kind(unit: str) -> tuple[str, float] | None:
    """Return the kind of an angle, a rotation or a ratio, however spelt, and its size there."""
    if (kind := _own_kind(unit)) is not None:
        return kind, _OWN_KINDS[kind][unit.lower()]
    root = _registry().Quantity(1.0, _parsed(unit)).to_root_units()
    powers = dict(root.unit_items())
    if powers == {"radian": 1}:
        return "deg", math.degrees(root.magnitude)
    return ("rev/s", root.magnitude / math.tau) if powers == {"radian": 1, "second": -1} else None


def _within_kind(given: str, sizes: dict[str, float]) -> float:
    if given.lower() in sizes:
        return sizes[given.lower()]
    with suppress(InputError):
        if (found := _in_own_kind(given)) and _OWN_KINDS[found[0]] is sizes:
            return found[1]
    raise InputError(
        f"{given[:60]!r} is not a unit of the right kind. Use a bare number, "
        f"or one of: {', '.join(sizes)}."
    )


def _declared(unit: str) -> Any:
    try:
        return _parsed(unit)
    except InputError:
        raise InputError(
            f"the declared unit {unit!r} is not one that jnframework knows, so nothing converts "
            "to it. Give a bare number, or have the plugin declare a standard unit."
        ) from None


def _parsed(unit: str) -> Any:
    _limits.refuse_beyond(
        len(unit), _limits.UNIT_CHARACTERS, "characters in a unit", "Write it more simply."
    )
    if unit.lower() in ("psig", "barg"):
        raise InputError(f"{unit!r} is a gauge pressure. Add the ambient pressure and use psia.")
    text = unit.translate(str.maketrans("²³·.º", "23**°"))
    text = re.sub(r"(?i)(?:°|\bdeg(?:rees?)?)[ _]*([CFRK])\b", r"deg\1", text)
    text = re.sub(r"(?i)\bsq[ *]*(ft|in|m)\b", r"\1^2", text)
    text = re.sub(r"(?<=[A-Za-z])(-?\d)", r"^\1", text)
    text = re.sub(r"\s*([*/^])\s*", r"\1", " ".join(text.split())).replace("^", "**")
    unknown = InputError(
        f"{unit!r} is not a unit that jnframework knows. Write it like ft/s, lb/s, psi or m^2."
    )
    if not _PLAIN_UNIT.fullmatch(text) or text.count(")**") > 1:
        raise unknown
    text = re.sub(
        _NAME, lambda m: _CASE_MATTERS.get(m[0]) or _SPELLINGS.get(m[0].lower(), m[0]), text
    )
    try:
        return _registry().parse_units(text)
    except Exception:  # pint's parser raises errors of many types
        raise unknown from None


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()
