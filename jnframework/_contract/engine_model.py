"""Engine models, which make a deck for the day that a case is flown on."""

from collections.abc import Iterable

import attrs

from jnframework._contract.atmosphere import Atmosphere
from jnframework._contract.method import Method
from jnframework._files.table import Table


@attrs.frozen(kw_only=True)
class EngineModel(Method):
    """An engine's cycle, usable in place of a deck. Implement `deck`."""

    _kind = "engines"

    def deck(self, atmosphere: Atmosphere) -> Table:
        """Return one engine's deck for this airfield and day.

        Its columns are ``thrust`` (the setting), ``mach``, ``altitude`` (above the airfield),
        ``net_thrust`` and whatever sources draw on. Each `Case.updated` asks again, so cache it.
        """
        raise NotImplementedError("an engine model must define deck(self, atmosphere)")

    def notes(self) -> Iterable[str]:
        """Return what every result that uses this should say."""
        return ()
