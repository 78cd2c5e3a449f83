"""What was learnt from certified aircraft: offsets, the errors that remain, and their range.

``python -m validation.fit_fleet`` prints these figures, and the validation checks them.
"""

import math
from collections.abc import Callable

import attrs

from jnframework_aircraft._description import Description
from jnframework_aircraft._merging import Estimate, Keys

LABEL = "fleet calibration: "
AIRCRAFT = 58
POINTS = ("lateral", "flyover", "approach")
RANGES = {
    "takeoff_mass": (8300, 569_000, "kg"),
    "engine.bypass_ratio": (1.7, 12.2, ""),
    "year": (1971, 2019, ""),
    "engines": (2, 4, ""),
}


@attrs.frozen(kw_only=True)
class Offset:
    """A gain on some sources, fitted to the certified levels and NPD tables of a fleet."""

    name: str
    level: float
    """[dB], for a weight of one."""
    sources: tuple[str, ...]
    """By label."""
    components: tuple[str, ...] = ()
    """Patterns; all components if there is none."""
    weight: Callable[[Description], float] = attrs.field(default=lambda aircraft: 1.0, repr=False)
    """How many times the level applies to an aircraft."""
    per: str = ""
    """What the weight counts, in words."""

    def level_for(self, aircraft: Description) -> float:
        """Return the gain [dB] on this aircraft."""
        return self.level * self.weight(aircraft) + 0.0  # never minus zero


def _decades(aircraft: Description) -> float:
    return (min(max(aircraft.particulars.year, 1970), 2020) - 2000) / 10


def _tenfolds_of_thrust(aircraft: Description) -> float:
    return math.log10(min(max(aircraft.engine.thrust, 15e3), 350e3) / 120e3)


OFFSETS = (
    Offset(name="fan", level=2.7, sources=("fan",)),
    Offset(name="buzz-saw", level=-5.6, sources=("fan",), components=("inlet_combination_tones",)),
    Offset(
        name="long duct",
        level=-13.4,
        sources=("fan",),
        components=("discharge*",),
        weight=lambda aircraft: float(aircraft.particulars.exhaust == "mixed"),
        per="with a mixed exhaust",
    ),
    Offset(
        name="technology",
        level=-2.5,
        sources=("fan", "turbine"),
        weight=_decades,
        per="for each decade after 2000, within 1970 to 2020",
    ),
    Offset(
        name="engine size",
        level=-9.1,
        sources=("fan", "combustor", "turbine"),
        weight=_tenfolds_of_thrust,
        per="for each tenfold of thrust over 120 kN, within 15 to 350 kN",
    ),
    Offset(name="combustor", level=-2.3, sources=("combustor",)),
    Offset(name="airframe", level=3.0, sources=("airframe",)),
)

# Certified less predicted [EPNdB] at the three points: the bounds that hold nine aircraft in ten.
_ERRORS = {
    ("fleet", "every key"): ((-2.9, 2.8), (-2.9, 2.8), (-2.7, 3.2)),
    ("fleet", "mounting and exhaust"): ((-3.1, 3.0), (-3.4, 3.4), (-3.3, 3.2)),
    ("fleet", "no optional key"): ((-4.5, 2.7), (-4.9, 3.6), (-5.0, 3.4)),
    ("none", "every key"): ((-4.4, 3.2), (-5.5, 5.0), (-1.8, 5.9)),
    ("none", "mounting and exhaust"): ((-4.6, 3.6), (-5.5, 5.3), (-2.9, 5.8)),
    ("none", "no optional key"): ((-5.0, 3.5), (-5.7, 5.2), (-3.2, 5.8)),
}
_DERIVATIVE_ERRORS = {
    "fleet": ((-3.5, 3.5), (-2.9, 2.9), (-2.3, 2.3)),
    "none": ((-5.1, 5.1), (-4.2, 4.2), (-3.5, 3.5)),
}


def offsets_in_force(aircraft: Description) -> list[Offset]:
    return [o for o in OFFSETS if aircraft.calibration == "fleet" and o.weight(aircraft)]


def gain_of(offset: Offset, aircraft: Description) -> Estimate:
    keys: Keys = {"method": "gain", "label": LABEL + offset.name}
    keys["level"] = offset.level_for(aircraft)
    if offset.components:
        keys["components"] = list(offset.components)
    per = f": {offset.level:+g} dB {offset.per}" if offset.per else ""
    return Estimate(keys, f"calibration, fitted to {AIRCRAFT} certified aircraft{per}")


def error_estimates(aircraft: Description) -> Keys:
    calibration, given = aircraft.calibration, _described_by(aircraft)
    how = "each family left out of the fit" if calibration == "fleet" else "no offsets"
    rules = {
        "errors": (_ERRORS[calibration, given], f"{AIRCRAFT} aircraft given {given}, with {how}"),
        "derivative_errors": (_DERIVATIVE_ERRORS[calibration], "pairs within their families"),
    }
    return {
        key: {p: Estimate(list(e), f"90 % of {of}") for p, e in zip(POINTS, ends, strict=True)}
        for key, (ends, of) in rules.items()
    }


def _described_by(aircraft: Description) -> str:
    """Return which of the fleet's three descriptions is nearest, by the keys that matter most."""
    if aircraft.year and aircraft.engine.fan_diameter:
        return "every key"
    if aircraft.mounting or aircraft.engine.exhaust:
        return "mounting and exhaust"
    return "no optional key"
