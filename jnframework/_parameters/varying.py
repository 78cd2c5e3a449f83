"""Parameters that vary in time, and the references that say where their values come from."""

from typing import Annotated, Any, TypeAlias

import attrs

Value: TypeAlias = Annotated[Any, "number that may vary in time"]
"""Given as a number, a string with a unit, a `Column` or a `Deck`; seen as a float or array."""

Switch: TypeAlias = Annotated[Any, "switch that may vary in time"]
"""Given as a bool, or a `Column` of zeros and ones; seen as a bool or an array of them."""


@attrs.frozen
class Column:
    """A column of the flight's tables; ``unit`` is needed unless it is SI or in the header."""

    column: str
    unit: str = ""


@attrs.frozen
class Deck:
    """A column of the engine deck, looked up at the flight's thrust, Mach number and height."""

    deck: str
    unit: str = ""


REFERENCES = Column, Deck
