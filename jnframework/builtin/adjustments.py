"""The built-in adjustments."""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import Literal, Self

import attrs
import numpy as np

from jnframework import (
    Adjustment,
    Array,
    Caution,
    Emission,
    InputError,
    Table,
    Value,
    interpolate_grid,
    parameter,
    power_ratio,
)

__all__ = ["AttenuationTable", "Gain", "Liner"]

_ANGLE = re.compile(
    r"(?:[a-z_ ]*?)(\d+(?:[.,]\d+)?(?:e[-+]?\d+)?)[ _]?(?:deg(?:rees)?|°)?(?:[ _]db)?"
)
_LARGEST = 300  # dB


@attrs.frozen(kw_only=True)
class _Axisymmetric(Adjustment):
    reference = "The user's own input, not a prediction"
    status = "verified"
    depends_on_azimuth = False
    depends_on_distance = False


@attrs.frozen(kw_only=True)
class Gain(_Axisymmetric):
    """The same change of level in every band and direction."""

    level: Value = parameter(
        "dB", "Added to the level; negative is quieter.", ge=-_LARGEST, le=_LARGEST
    )
    label: str | None = parameter("", "What it stands for.", None)

    @classmethod
    def samples(cls) -> list[Self]:
        return [cls(level=-3)]

    def gain(self, at: Emission) -> Array:
        return power_ratio(self.level)


@attrs.frozen(kw_only=True)
class AttenuationTable(_Axisymmetric):
    """Decibels to subtract, by frequency and angle. Linear in log frequency; ends are held."""

    table: Table = parameter("", "Frequency down the first column, angles across the header.")
    frequency: Literal["emitted", "received"] = parameter(
        "", "Which frequency the table is read at; a liner acts on the emitted one.", "emitted"
    )

    @classmethod
    def samples(cls) -> list[Self]:
        return [
            cls(table=Table.from_columns({"frequency": [100, 4000], "0": [0, 9], "180": [1, 3]}))
        ]

    def check(self) -> None:
        _ = self._grid

    @cached_property
    def _grid(self) -> tuple[Array, Array, Array]:
        table = self.table
        if table.names[0][:1].isdigit():
            raise InputError(
                f"{table}: the first column must be frequency. Add or rename it.", "table"
            )
        angles = np.array([self._angle(column) for column in range(1, len(table.names))])
        if not angles.size or len(set(angles)) < len(angles):
            raise InputError(f"{table}: the header needs one or more angles, each once.", "table")
        frequency = table.frequencies(0)
        order, rows = np.argsort(angles), np.argsort(frequency)
        if (repeats := np.flatnonzero(np.diff(frequency[rows]) == 0)).size:
            where = table.where(rows[repeats[0] + 1], 0)
            raise InputError(f"{where}: this frequency is there twice. Keep one row.", "table")
        loss = np.stack([table.numbers(int(column) + 1)[rows] for column in order], axis=1)
        if np.abs(loss).max() > _LARGEST:
            raise InputError(f"{table}: values pass {_LARGEST} dB. Give decibels.", "table")
        return np.log(frequency[rows]), angles[order], loss

    def _angle(self, column: int) -> float:
        match = _ANGLE.fullmatch(self.table.names[column].lower())
        if not match or (angle := float(match[1].replace(",", "."))) > 180:
            raise InputError(
                f"{self.table.where(None, column)}: the heading is not an angle. "
                "Use degrees from the inlet axis, 0 to 180.",
                "table",
            )
        return angle

    def gain(self, at: Emission) -> Array:
        log_frequencies, angles, loss = self._grid
        frequency = at.frequency if self.frequency == "emitted" else at.received_frequency
        return power_ratio(
            -interpolate_grid(loss, (np.log(frequency), log_frequencies), (at.angle, angles))
        )


@attrs.frozen(kw_only=True)
class Liner(_Axisymmetric):
    """A liner's attenuation, in a shape that you choose. It is an input, not a prediction.

    The attenuation is a bell curve in log frequency, scaled by angle.
    """

    peak_attenuation: Value = parameter("dB", "At the best frequency and angle.", ge=0, le=100)
    peak_frequency: Value = parameter("Hz", "Where it is greatest, as emitted.", ge=1, le=2e5)
    width: Value = parameter(
        "", "Octaves between the frequencies with half the peak attenuation.", 3.0, ge=0.1, le=100
    )
    directivity: tuple[tuple[float, float], ...] = parameter(
        "", "Pairs of angle [deg] and share of the peak, 0 to 1; the same all round if empty.", ()
    )

    @classmethod
    def samples(cls) -> list[Self]:
        return [cls(peak_attenuation=10, peak_frequency=2500, directivity=((0, 0.2), (70, 1)))]

    def check(self) -> None:
        angles, shares = np.reshape(self.directivity, (-1, 2)).T
        in_bounds = (angles >= 0) & (angles <= 180) & (shares >= 0) & (shares <= 1)
        if not (in_bounds.all() and (np.diff(angles) > 0).all()):
            raise InputError(
                "give [angle, share] pairs: angles rising within 0 to 180, shares from 0 to 1.",
                "directivity",
            )

    def gain(self, at: Emission) -> Array:
        half_widths = 2 * np.log2(at.frequency / self.peak_frequency) / self.width
        share = np.interp(at.angle, *np.transpose(self.directivity)) if self.directivity else 1.0
        return power_ratio(-self.peak_attenuation * share * np.exp2(-(half_widths**2)))

    def notes(self, at: Emission) -> Iterator[str]:
        # Manual: The liner's attenuation is an input of the case. Check where it came from, or
        # predict it with duct-liner.
        yield Caution(
            "the liner's attenuation is an input of the case, not a prediction.",
            code="liner-input",
            importance="minor",
        )
