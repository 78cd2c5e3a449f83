"""What a shroud does to the noise of the element jets within it: figures 3-51 to 3-59."""

import attrs
import numpy as np

from jnframework import Array, InputError, Parameters, Value, decibels, parameter, require
from jnframework_suppressor_ms._elements import critical_angle, peak_position
from jnframework_suppressor_ms._gas import Ambient, Exhaust
from jnframework_suppressor_ms._liner import BAND_POINTS, Liner, transmitted_power
from jnframework_suppressor_ms._nozzle import Layout
from jnframework_suppressor_ms._units import FOOT

_LONGEST = 50  # equivalent diameters


@attrs.frozen(kw_only=True, eq=False)
class Shroud:
    """An ejector's dimensions, both in feet and as GE's ratios."""

    radius: Array
    length: Array
    area_ratio: Array
    length_ratio: Array
    liner: Liner | None


@attrs.frozen(kw_only=True)
class Ejector(Parameters):
    """A round shroud: its diameter or area ratio, its length or length ratio, and any lining."""

    diameter: Value | None = parameter("m", "Inside, at the inlet.", None, gt=0, le=50)
    area_ratio: Value | None = parameter(
        "",
        "In place of diameter: inlet area over the area that the suppressor fills, both without "
        "the plug and inner stream.",
        None,
        gt=0,
        le=20,
    )
    length: Value | None = parameter("m", "From the nozzle's exit.", None, ge=1e-4, le=100)
    length_ratio: Value | None = parameter(
        "",
        "In place of length: over the diameter of a circle of the suppressor's flow area.",
        None,
        ge=0.01,
        le=_LONGEST,
    )
    liner: Liner | None = parameter("", "The lining; a hard wall if left out.", None)

    def check(self) -> None:
        for one, other in (("diameter", "area_ratio"), ("length", "length_ratio")):
            if (getattr(self, one) is None) == (getattr(self, other) is None):
                raise InputError(f"give exactly one of {one} and {other}.")
        if self.area_ratio is not None:
            require(
                self.area_ratio >= 1,
                "area_ratio",
                "at {ratio:.4g} the ejector is smaller than its nozzle. Give 1 or more.",
                ratio=self.area_ratio,
            )

    def around(self, layout: Layout) -> Shroud:
        filled, unit = layout.filled_area / np.pi, layout.equivalent_diameter
        if self.diameter is None:
            radius = np.sqrt(layout.radius**2 + (np.asarray(self.area_ratio) - 1) * filled)
        else:
            radius = self.diameter / (2 * FOOT)
            require(
                radius >= layout.radius * (1 - 1e-9),
                "ejector.diameter",
                "the ejector, {ejector:.4g} m across, is smaller than its nozzle, {nozzle:.4g} m. "
                "Enlarge it.",
                ejector=self.diameter,
                nozzle=2 * FOOT * layout.radius,
            )
        length = np.asarray(self.length_ratio) * unit if self.length is None else self.length / FOOT
        require(
            length <= _LONGEST * unit,
            "ejector.length",
            "the ejector is {ratio:.4g} equivalent diameters long. Check the length and its unit.",
            ratio=length / unit,
        )
        return Shroud(
            radius=radius,
            length=length,
            area_ratio=1 + (radius**2 - layout.radius**2) / filled,
            length_ratio=length / unit,
            liner=self.liner,
        )


def reference_reduction(shroud: Shroud, jet: Exhaust, layout: Layout, ambient: Ambient) -> Array:
    """Return a hard wall's reduction [dB] at 20° aft of the critical angle, in the low bands."""
    annular = layout.envelope.inner_radius > 0
    shrinking = 10 ** -(12.78 * (shroud.radius / layout.radius - 1) ** 2 + 0.046)
    return (
        30
        - 23.59 * shroud.area_ratio * np.where(annular, shrinking, 1)
        - 110 * np.log10(jet.pressure_ratio / 1.9) ** 2
        + 0.005 * (jet.total_temperature - ambient.temperature)
        + 5 * np.log10(shroud.length_ratio / 2)
    )


def ejector_gain(
    frequency: Array, angle: Array, shroud: Shroud, jet: Exhaust, layout: Layout, ambient: Ambient
) -> Array:
    """Return the change [dB] in premerged and element shock noise."""
    aft = np.clip(angle, 20, 160) - critical_angle(jet, ambient)
    reduction = reference_reduction(shroud, jet, layout, ambient)
    ratio = frequency * (2 * layout.element_radius / (0.3 * jet.velocity))
    rise = np.where(1.12 * ratio < 1, 0, 0.2 * (np.minimum(ratio, 8) - 1) ** 2)
    gain = np.where(reduction < 0, 0, rise - reduction * _directivity(aft))
    if shroud.liner is None:
        return gain
    impedances = [
        shroud.liner.impedance_at(point * frequency, jet.mach, ambient.sound_speed)
        for point in BAND_POINTS
    ]
    peak, gap = peak_position(frequency, jet, layout), shroud.radius - layout.radius
    power = transmitted_power(impedances, peak, gap, shroud.radius, shroud.length)
    return gain + decibels(power) * np.where((aft >= -50) & (aft < 0), 1.2, 0.6)


def _directivity(aft: Array) -> Array:
    """Figure 3-56, against degrees aft of the critical angle."""
    return np.select(
        [aft <= -60, aft < -30, aft <= 0, aft <= 20],
        [0.64, 0.64 - 4.888e-4 * (aft + 60) ** 2, 0.2, np.sqrt(np.abs(aft) / 20)],
        1 + 0.00925 * (aft - 20),
    )
