"""A blade's shape, from a table or an activity factor, and the spread of its load."""

from functools import cache
from typing import Self

import attrs
import numpy as np

from jnframework import Array, InputError, Table, Value
from jnframework_propeller._tones import Strips

_HUB = 0.2  # of the tip radius
_SECTION_FULLNESS = 0.685  # an aerofoil's area over its thickness times its chord
_SMOOTH_POINTS, _TABLE_POINTS = 16, 48  # a table has corners, and sweep makes the sum oscillate


@attrs.frozen(kw_only=True, eq=False)
class Blade:
    """Stations along the last axis. Thickness is over the chord, and the rest over tip radius."""

    radius: Array
    width: Array
    chord: Array
    thickness: Array
    sweep: Value = 0.0

    @classmethod
    def typical(cls, activity_factor: Value, thickness_ratio: Value) -> Self:
        """Return a round-tipped blade whose thickness ratio at 0.75 of the radius is given."""
        radius, width = _stations(_SMOOTH_POINTS)
        outline = (1 - radius**8) ** 0.25
        chord = outline * activity_factor / (6250 * (outline / 2 * radius**3) @ width)
        return cls(
            radius=radius, width=width, chord=chord, thickness=thickness_ratio * 0.75 / radius
        )

    @classmethod
    def from_table(cls, table: Table) -> Self:
        """Interpolate linearly, holding the ends."""
        table.rising("radius", "")
        given = _column(table, "radius", 0, "the tip radius")
        radius, width = _stations(_TABLE_POINTS)
        chord = np.interp(radius, given, _column(table, "chord", 0, "the tip radius"))
        if not chord.any():
            raise InputError(
                f"{table.where(None, 'chord')}: the blade has no area. Give its chord."
            )
        thickness = np.interp(radius, given, _column(table, "thickness", 0, "the chord"))
        sweep: Value = 0.0
        if "sweep" in table:
            sweep = np.interp(radius, given, _column(table, "sweep", -1, "the tip radius"))
        return cls(radius=radius, width=width, chord=chord, thickness=thickness, sweep=sweep)

    @property
    def mean_chord(self) -> Array:
        return _mean(self.chord, self.width)

    @property
    def mean_thickness(self) -> Array:
        """Weighted towards the tip, as the activity factor is."""
        return _mean(self.thickness, self.width * self.radius**3)

    def loaded(self, tip_radius: Value, thrust: Array, torque: Array) -> Strips:
        """Spread one blade's thrust [N] and torque [N m] along it."""
        spread = self.radius**2 * np.sqrt(1 - self.radius)
        spread = spread / (spread @ self.width) / tip_radius
        chord = self.chord * tip_radius
        return Strips(
            radius=self.radius * tip_radius,
            width=self.width * tip_radius,
            chord=chord,
            area=_SECTION_FULLNESS * self.thickness * chord**2,
            thrust=thrust * spread,
            torque=torque * spread,
            sweep=self.sweep * tip_radius,
        )


@cache
def _stations(count: int) -> tuple[Array, Array]:
    """Return Gauss-Legendre radii and weights, crowded towards the tip, where the sound is made."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    inward = (nodes + 1) / 2
    return 1 - (1 - _HUB) * inward**2, (1 - _HUB) * inward * weights


def _mean(values: Array, weights: Array) -> Array:
    return np.asarray(values @ weights / weights.sum())[..., None]


def _column(table: Table, name: str, lowest: float, whole: str) -> Array:
    values = table.numbers(name, "")
    if (wrong := np.flatnonzero((values < lowest) | (values > 1 + 1e-6))).size:
        raise InputError(
            f"{table.where(int(wrong[0]), name)}: {values[wrong[0]]:g} is not between {lowest:g} "
            f"and 1. Give the {name} as a fraction of {whole}."
        )
    return values
