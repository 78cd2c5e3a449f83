"""A wall's impedance over that of air, for a time factor exp(+iwt). Walls are cache keys."""

from typing import Self

import attrs
import numpy as np

from jnframework import InputError, Parameters, Table, parameter

SOUND_SPEED = 340.294  # m/s; tables are made for ISA at sea level, and read by wavenumber
_VISCOSITY = 1.4607e-5  # m²/s, kinematic
_LARGEST = 1e6


@attrs.frozen(kw_only=True)
class Perforate(Parameters):
    """A perforated face sheet, by Guess's model without its term for high sound levels."""

    porosity: float = parameter("", "The share of the sheet that is open.", ge=0.001, lt=1)
    hole_diameter: float = parameter("m", "Of each hole.", ge=1e-5, le=0.05)
    thickness: float = parameter("m", "Of the sheet.", gt=0, le=0.05)

    def impedance(self, wavenumber: float, mach: float) -> complex:
        """Return the sheet's own impedance at ``wavenumber`` [1/m], under a grazing flow."""
        k, share, hole = wavenumber, self.porosity, self.hole_diameter
        viscous = np.sqrt(8 * _VISCOSITY * k / SOUND_SPEED) * (1 + self.thickness / hole)
        resistance = viscous + (k * hole) ** 2 / 8 + 0.3 * (1 - share**2) * abs(mach)
        ends = 8 * hole / (3 * np.pi) * (1 - 0.71 * np.sqrt(share)) / (1 + 305 * abs(mach) ** 3)
        return complex(resistance, viscous + k * (self.thickness + ends)) / share


@attrs.frozen
class LinearSheet:
    resistance: float
    mass_length: float

    def impedance(self, wavenumber: float, mach: float) -> complex:
        return complex(self.resistance, wavenumber * self.mass_length)


@attrs.frozen
class SingleLayer:
    sheet: Perforate | LinearSheet
    depth: float

    def impedance(self, wavenumber: float, mach: float) -> complex:
        cells = np.clip(-1 / np.tan(wavenumber * self.depth), -_LARGEST, _LARGEST)
        return self.sheet.impedance(wavenumber, mach) + 1j * float(cells)


@attrs.frozen
class TabulatedWall:
    frequencies: tuple[float, ...]
    values: tuple[complex, ...]

    @classmethod
    def read(cls, table: Table) -> Self:
        frequencies, resistance = table.frequencies("frequency"), table.numbers("resistance", "")
        values = resistance + 1j * table.numbers("reactance", "")
        if (wrong := np.flatnonzero(np.diff(frequencies) <= 0)).size:
            where = table.where(wrong[0] + 1, "frequency")
            raise InputError(f"{where}: frequencies must rise. Sort the rows, and keep each once.")
        if (wrong := np.flatnonzero((resistance < 0.01) | (np.abs(values) > _LARGEST))).size:
            raise InputError(
                f"{table.where(wrong[0], 'resistance')}: this is no liner's impedance. Give it "
                "over that of air, with a resistance of 0.01 or more."
            )
        return cls(tuple(frequencies.tolist()), tuple(values.tolist()))

    def impedance(self, wavenumber: float, mach: float) -> complex:
        frequency = wavenumber * SOUND_SPEED / (2 * np.pi)
        return complex(np.interp(np.log(frequency), np.log(self.frequencies), self.values))
