"""Net thrust from the engine deck, and the setting that gives a wanted thrust."""

import numpy as np
from numpy.typing import ArrayLike

from jnframework import Array, Case, Column, Deck, InputError, located
from jnframework_certification._section import Certification


class Engines:
    """All the aircraft's engines together.

    Look-ups hold the deck's edges, so that a path can be worked out further than it is flown.
    The case made from that path refuses any point outside the deck, and says when it is reached.
    """

    def __init__(self, case: Case, section: Certification, count: int) -> None:
        if case.engine is None:
            raise InputError(
                "missing. A built procedure takes its thrust from a deck. Add [engine] with one.",
                "engine",
            )
        self.count, self._engine, self._atmosphere = count, case.engine, case.atmosphere
        self._column = Deck(section.net_thrust.column, section.net_thrust.unit)
        self._mach = self._axis(case.engine.mach or Column("mach"), "")
        self._altitude = self._axis(case.engine.altitude or Column("altitude"), "m")

        with located("certification.net_thrust"):
            case.engine.deck.numbers(self._column.deck, "N", given=self._column.unit)
        settings = case.engine.deck.numbers(case.engine.thrust.column)
        _, node = np.unique(self._mach + 1j * self._altitude, return_inverse=True)
        at_nodes = [settings[node == index] for index in range(node.max() + 1)]
        lowest, highest = max(s.min() for s in at_nodes), min(s.max() for s in at_nodes)
        self.full = float(highest if section.full_thrust is None else section.full_thrust)
        if not lowest < self.full <= settings.max():
            raise InputError(
                f"the take-off setting is {self.full:g}, but must lie above {lowest:g} and no "
                f"higher than {settings.max():g} in {case.engine.deck}. Give one that does.",
                "certification.full_thrust",
            )
        within = settings[(settings >= lowest) & (settings < self.full)]
        self._settings = np.append(np.unique(within), self.full)

    def thrust(self, setting: ArrayLike, speed: Array, height: ArrayLike) -> Array:
        """Return the net thrust [N] of all engines at a true airspeed [m/s] and height [m]."""
        mach = speed / self._atmosphere.at(height).sound_speed
        look_up = self._engine.at(
            setting,
            np.clip(mach, self._mach.min(), self._mach.max()),
            np.clip(height, self._altitude.min(), self._altitude.max()),
        )
        return self.count * look_up(self._column, "N")

    def lines(self, speed: Array, height: Array) -> Array:
        """Return the thrust at each of the deck's settings up to full, a row for each point."""
        lines = self.thrust(self._settings, speed[:, None], height[:, None])
        if (np.diff(lines) <= 0).any():
            raise InputError(
                f"{self._column.deck!r} in {self._engine.deck} must rise with the thrust setting. "
                "Correct the deck, or name another column as certification.net_thrust."
            )
        return lines

    def setting(self, thrust: Array, lines: Array) -> Array:
        """Return the setting that gives ``thrust`` on each of `lines`; the ends are held."""
        shares = np.clip((thrust[:, None] - lines[:, :-1]) / np.diff(lines), 0, 1)
        return self._settings[0] + shares @ np.diff(self._settings)

    def _axis(self, column: Column, unit: str) -> Array:
        deck = self._engine.deck
        if column.column not in deck:
            return np.zeros(len(deck))
        return deck.numbers(column.column, unit, given=column.unit)
