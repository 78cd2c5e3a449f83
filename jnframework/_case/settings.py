"""Whether a flight's thrust settings are in the same measure as the deck's."""

import attrs
import numpy as np
from numpy.typing import ArrayLike

from jnframework._errors import InputError
from jnframework._files.names import SUBSCRIPTS
from jnframework._files.table import Table
from jnframework._parameters.varying import Column
from jnframework._physics.arrays import Array, as_array
from jnframework._physics.units import ANY_UNIT, Stated, convert_units, kind_of
from jnframework._warnings import Caution

_LARGEST_FRACTION = 1.5
_LARGEST_PERCENTAGE = 150.0
_LEAST_SHARE = 0.002  # of the deck's highest force; 100 is far less, for any jet
_NEWTONS = ("N", "kN")


@attrs.frozen(eq=False)
class Settings:
    """One side's thrust settings in SI, and how they were written."""

    values: Array
    unit: str = ""
    by_name: bool = False  # the unit only ends a column's name
    in_file: bool = False

    @classmethod
    def given(cls, values: ArrayLike) -> "Settings":
        return cls(as_array(values), values.unit if isinstance(values, Stated) else "")

    @classmethod
    def in_column(cls, table: Table, column: Column) -> "Settings":
        stated = column.unit or table.unit(column.column)
        ending = table._unit_in_name(column.column)
        unit = stated or ("" if ending in SUBSCRIPTS else ending)
        values = table.numbers(column.column, ANY_UNIT, given=unit)
        return cls(values, unit, unit != stated, table.path is not None)

    @property
    def scale(self) -> float:
        return float(convert_units(1.0, self.unit, ANY_UNIT))

    def holds(self, values: Array) -> bool:
        slack = 1e-9 * np.abs(self.values).max()
        return bool(
            values.min() >= self.values.min() - slack and values.max() <= self.values.max() + slack
        )


def match(flown: Settings, deck: Settings, name: str, key: str) -> tuple[float, Caution | None]:
    """Return the factor from the flight's looked-up numbers to the deck's, and any doubt."""
    # A unit that only ends a name is not applied when a flight's column is looked up.
    factor = flown.scale if flown.by_name else 1.0
    if flown.unit and deck.unit:
        if flown.unit != deck.unit and kind_of(flown.unit) != kind_of(deck.unit):
            raise InputError(
                f"this is {kind_of(flown.unit)} ({flown.unit}), but the setting in {name} is "
                f"{kind_of(deck.unit)} ({deck.unit}). Give the same kind, or name another of the "
                "deck's columns as engine.thrust.",
                key,
            )
        return factor, None
    if flown.unit:
        if flown.by_name and deck.holds(flown.values / factor):
            return 1.0, _doubt(name, key, f"that has no unit; both are taken as {flown.unit}")
        return factor, _against_bare_deck(flown, deck, name, key)
    return _bare_against(flown, deck, name, key) if deck.unit else (1.0, None)


def _against_bare_deck(flown: Settings, deck: Settings, name: str, key: str) -> Caution | None:
    top, kind = deck.values.max(), kind_of(flown.unit)
    if kind == "a fraction":
        if top <= _LARGEST_FRACTION:
            return None
    elif kind == "a force":
        if flown.unit in _NEWTONS and top > _LARGEST_PERCENTAGE and deck.holds(flown.values):
            return _doubt(name, key, "that has no unit, and is taken to be in N")
    elif deck.holds(flown.values) and not deck.holds(flown.values / flown.scale):
        return None
    if flown.scale == 1 and kind not in ("a force", "a fraction"):
        return None
    raise InputError(
        f"this is in {flown.unit}, but the setting in {name} ({deck.values.min():g} to {top:g}) "
        f"has no unit. Give it one, in its heading or as engine.thrust = "
        f'{{ column = "name", unit = "{flown.unit}" }}, or give bare numbers on both sides.',
        key,
    )


def _bare_against(
    flown: Settings, deck: Settings, name: str, key: str
) -> tuple[float, Caution | None]:
    values, scale, top = flown.values, deck.scale, flown.values.max()
    as_si, as_written = deck.holds(values), scale != 1 and deck.holds(values * scale)
    kind = kind_of(deck.unit)
    if kind == "a fraction" and as_si:
        return 1.0, None
    # Procedures and saved cases hold bare SI numbers, but these are seldom whole.
    typed = flown.in_file or bool(np.all(values == np.round(values)))
    both = f"that is in {deck.unit}, while this has no unit and is taken as "
    if as_written and deck.by_name and (typed or not as_si):
        return scale, _doubt(name, key, both + deck.unit) if as_si else None
    too_small = kind == "a force" and 0 < top < max(
        _LEAST_SHARE * deck.values.max(), _LARGEST_FRACTION * (deck.values.max() > 100)
    )
    if too_small or (as_written and (flown.in_file or not as_si)):
        raise InputError(
            f"this has no unit, but the setting in {name} is {kind} ({deck.unit}), and a bare "
            f'{top:g} would be read in SI. Give the unit, as in "{top:g} {deck.unit}" or the '
            f"heading thrust [{deck.unit}], or name another of the deck's columns as "
            "engine.thrust.",
            key,
        )
    return 1.0, _doubt(name, key, both + "SI") if as_written and typed else None


def _doubt(name: str, key: str, finding: str) -> Caution:
    # Manual: Only one of a thrust setting and the deck's column has a unit. Give both a unit, as in
    # thrust [lbf] or "5000 lbf".
    return Caution(
        f"it is looked up in the setting of {name}, and {finding}. Give both a unit, as in "
        'thrust [lbf] or "5000 lbf".',
        code="thrust-unit",
        where=key,
        importance="input",
    )
