"""What was learnt from certified aircraft: offsets, the errors that remain, and their range.

``python -m validation.fit_fleet`` prints these figures, and the validation checks them.
"""

import math
from collections.abc import Callable

import attrs

from jnframework_aircraft._description import Description
from jnframework_aircraft._merging import Estimate, Keys

LABEL = "fleet calibration: "
AIRCRAFT, FAMILIES = 58, 14
RANGES = {
    "takeoff_mass": (8300, 569_000, "kg"),
    "engine.bypass_ratio": (1.7, 12.2, ""),
    "year": (1971, 2019, ""),
    "engines": (2, 4, ""),
}


@attrs.frozen(kw_only=True)
class Offset:
    """A gain on some sources, fitted to certified levels. It corrects totals, not the sources."""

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
    Offset(name="airframe", level=3.9, sources=("airframe",)),
    Offset(name="fan inlet", level=-9.8, sources=("fan",), components=("inlet*",)),
    Offset(
        name="mixed jet",
        level=-4.1,
        sources=("jet",),
        weight=lambda aircraft: float(aircraft.engine.exhaust == "mixed"),
    ),
    Offset(
        name="technology",
        level=-1.7,
        sources=("fan", "combustor", "turbine"),
        weight=_decades,
        per="for each decade after 2000, within 1970 to 2020",
    ),
    Offset(
        name="core size",
        level=-6.4,
        sources=("combustor",),
        weight=_tenfolds_of_thrust,
        per="for each tenfold of thrust over 120 kN, within 15 to 350 kN",
    ),
)

# Certified less predicted [EPNdB]: the bounds that hold nine aircraft in ten.
ERRORS = {
    "fleet": {"lateral": (-2.7, 3.1), "flyover": (-3.7, 3.1), "approach": (-3.6, 3.6)},
    "none": {"lateral": (-4.5, 3.2), "flyover": (-6.0, 4.8), "approach": (-2.0, 6.0)},
}
DERIVATIVE_ERRORS = {
    "fleet": {"lateral": (-3.5, 3.5), "flyover": (-3.3, 3.3), "approach": (-3.0, 3.0)},
    "none": {"lateral": (-5.2, 5.2), "flyover": (-4.1, 4.1), "approach": (-3.6, 3.6)},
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
    how = "each family left out of the fit" if aircraft.calibration == "fleet" else "no offsets"
    rules = {
        "errors": (ERRORS, f"90 % of {AIRCRAFT} certified aircraft, with {how}"),
        "derivative_errors": (DERIVATIVE_ERRORS, "90 % of pairs within their families"),
    }
    return {
        key: {point: Estimate(list(ends), rule) for point, ends in of[aircraft.calibration].items()}
        for key, (of, rule) in rules.items()
    }
