"""Which files hold the standard's charts, and what their columns are."""

from collections.abc import Mapping

import attrs

ANGLE, SPEED, STROUHAL = "theta_deg", "log10_v_over_c0", "log10_strouhal"
AREA_RATIO, VELOCITY_RATIO, TEMPERATURE_RATIO = "area_ratio", "velocity_ratio", "temperature_ratio"

BOUNDS = {
    ANGLE: (0, 180),
    SPEED: (-2, 1),
    STROUHAL: (-4, 4),
    AREA_RATIO: (0, 100),
    VELOCITY_RATIO: (0, 100),
    TEMPERATURE_RATIO: (0, 100),
    "db": (-250, 250),
    "factor": (1e-3, 1e3),
    "strouhal": (1e-4, 1e4),
    **dict.fromkeys(("m1", "m2", "m3", "m4", "exponent"), (-30, 30)),
}
"""What a column can hold at all; anything else is a slip or a wrong unit."""


@attrs.frozen
class Layout:
    """One file: a row for each combination of its axes."""

    content: str
    axes: tuple[str, ...]
    values: tuple[str, ...] = ("db",)
    continued: bool = False
    """True if the last axis is continued along its end slopes, and not held."""
    any_axes: bool = False
    """True if the file may use any of the axes, or none."""
    optional: bool = False

    @property
    def columns(self) -> str:
        axes = ("any of " if self.any_axes else "") + ", ".join(self.axes)
        return f"{axes}; {', '.join(self.values)}"


_DELTA_AXES = (ANGLE, AREA_RATIO, VELOCITY_RATIO, STROUHAL)
_FACTOR_AXES = (ANGLE, SPEED, VELOCITY_RATIO, AREA_RATIO, TEMPERATURE_RATIO)

ROLLS_ROYCE: Mapping[str, Layout] = {
    "delta_mean": Layout("Figures 1 to 16: the mean correction", _DELTA_AXES),
    "delta_slope": Layout("Figures 17 to 19: its change for each 100 ft/s", _DELTA_AXES),
}
BOEING: Mapping[str, Layout] = {
    "mixed_level": Layout("Figure B.1: the mixed jet's level S", (ANGLE, SPEED), continued=True),
    "exponents": Layout("Figures B.1 and B.6: exponents", (ANGLE,), ("m1", "m2", "m3", "m4")),
    "mixed_shape": Layout(
        "Figure B.2: the mixed jet's SPL - OASPL", (ANGLE, STROUHAL), continued=True
    ),
    "xi_df": Layout("Figure B.3: Strouhal factor DF", _FACTOR_AXES, ("factor",), any_axes=True),
    "xi_my": Layout("Figure B.4: Strouhal factor MY", _FACTOR_AXES, ("factor",), any_axes=True),
    "secondary_level": Layout(
        "Figure B.5: the secondary jet's level S", (ANGLE, SPEED), continued=True
    ),
    "secondary_peak": Layout(
        "Figure B.7: the secondary jet's peak Strouhal number", (ANGLE, SPEED), ("strouhal",)
    ),
    "secondary_shape": Layout(
        "Figure B.8: the secondary jet's SPL - OASPL", (ANGLE, STROUHAL), continued=True
    ),
    "density_exponent": Layout(
        "Figure A.1: the density exponent; without this file, that of ARP876D",
        (SPEED,),
        ("exponent",),
        optional=True,
    ),
}
LAYOUTS = {**ROLLS_ROYCE, **BOEING}


def slope_is_charted(angle: float, velocity_ratio: float) -> bool:
    """Say whether figures 17 to 19 hold this curve. The standard takes the others as zero."""
    return velocity_ratio >= (0.6 if angle <= 120 else 1.0)
