"""What a plugin returns to fill in part of a case: a whole flight, or other sections."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, ClassVar

import attrs

from jnframework._files.table import Table
from jnframework._parameters.fields import Parameters


@attrs.frozen(kw_only=True, eq=False)
class Flown:
    """A flight, as a procedure returns it."""

    table: Table
    """With the columns of a flight's table, and any more that sources may follow."""
    source_height: float = 0.0
    changes: Mapping[str, Any] = attrs.Factory(dict)
    """Dotted keys of the case to change for this flight."""
    warnings: Sequence[str] = ()


@attrs.frozen(kw_only=True)
class FillingSection(Parameters):
    """A section that estimates the other sections of its case. Implement `fill`."""

    fills_first: ClassVar[bool] = False
    """True if it gives keys that other sections estimate from, such as the air or the flight."""

    def fill(self, written: Mapping[str, Any]) -> Mapping[str, Any]:
        """Return all the case's other keys, given those that the user wrote, which must win.

        ``false`` in place of a table asks for that estimate to be left out. Add to a user's list
        only at its end. Filling what is already filled must change nothing.
        """
        raise NotImplementedError("a filling section must define fill(self, written)")

    def notes(self, case: Any) -> Iterable[str]:
        """Return what every result of the filled `Case` should say."""
        return ()

    def vouched_for(self, case: Any) -> Collection[str]:
        """Return places, such as ``sources.fan``, whose error this section has measured as used.

        Their range warnings are minor.
        """
        return ()
