"""Net thrust from the engine deck, and the setting that gives a wanted thrust."""

import numpy as np
from numpy.typing import ArrayLike

from jnframework import Array, Case, Deck, InputError, located
from jnframework_procedures._described import Certification

_IDLE_DIP = 0.02  # of full thrust: at speed, ram drag can make net thrust dip just above idle
_CLEARANCE = 1e-4  # of the top setting, kept from a deck's edge where that edge moves


class Engines:
    """All the aircraft's engines together. Settings are in SI, whatever the deck's unit.

    Look-ups hold the deck's edges, so that a path can be worked out further than it is flown.
    The case made from that path refuses any point outside the deck, and says when it is reached.
    """

    def __init__(
        self, case: Case, section: Certification, count: int, *, idle: float | None = None
    ) -> None:
        if case.engine is None:
            raise InputError(
                "missing. A built procedure takes its thrust from a deck. Add [engine] with one.",
                "engine",
            )
        self.count, self._engine, self._atmosphere = count, case.engine, case.atmosphere
        self._column = Deck(section.net_thrust.column, section.net_thrust.unit)
        with located("certification.net_thrust"):
            case.engine.deck.numbers(self._column.deck, "N", given=self._column.unit)
        self._nodes = {"mach": np.zeros(1), "altitude": np.zeros(1), **case.engine.nodes}
        lows, highs = case.engine.settings(self._nodes["mach"][:, None], self._nodes["altitude"])
        self._edges_move = bool(np.ptp(lows) or np.ptp(highs))

        low, high = lows.max(), highs.max()
        self._full = high if section.full_thrust is None else section.full_thrust
        self._idle = lows.min() if idle is None else idle
        advice = 'Give one that does. A bare number is in SI; or add a unit, as in "95 %".'
        if not low < self._full <= high * (1 + 1e-9):
            raise InputError(
                f"the take-off setting is {self._full:g}, but must lie above {low:g} and no "
                f"higher than {high:g} in {case.engine.deck}. {advice}",
                "certification.full_thrust",
            )
        if not lows.min() <= self._idle < (ceiling := min(self._full, highs.min())):
            raise InputError(
                f"the idle setting is {self._idle:g}, but must lie from {lows.min():g} to below "
                f"{ceiling:g} in {case.engine.deck}. {advice}",
                "procedure.idle_setting",
            )

    def top(self, name: str) -> float:
        """Return the deck's highest ``mach`` or ``altitude``; infinity if it has no such column."""
        return float(self._nodes[name][-1]) if name in self._engine.nodes else np.inf

    def limits(self, speed: ArrayLike, height: ArrayLike) -> tuple[Array, Array]:
        """Return idle and full net thrust [N] at a true airspeed [m/s] and height [m]."""
        place = self._place(speed, height)
        idle, full = self._thrust(np.array(self._settings(*place)), *place)
        if (full <= idle).any():
            raise self._not_rising()
        return idle, np.maximum(full, 1e-6)

    def setting(self, share: ArrayLike, speed: Array, height: Array) -> Array:
        """Return the setting that gives a ``share`` of full net thrust; the ends are held."""
        mach, altitude = self._place(speed[:, None], height[:, None])
        idle, full = self._settings(mach, altitude)
        settings = np.clip(self._nodes["thrust"], idle, full)
        lines = self._thrust(settings, mach, altitude)
        rising = np.minimum.accumulate(lines[:, ::-1], axis=1)[:, ::-1]
        if (lines - rising > _IDLE_DIP * np.abs(lines[:, -1:])).any():
            raise self._not_rising()
        wanted = np.reshape(share, (-1, 1)) * rising[:, -1:]
        passed = np.clip(1 - (rising[:, 1:] - wanted) / np.maximum(np.diff(rising), 1e-9), 0, 1)
        return np.maximum(full[:, 0] - ((1 - passed) * np.diff(settings)).sum(axis=1), idle[:, 0])

    def kept_inside(self, setting: Array, speed: Array, height: Array) -> Array:
        """Return a flight's settings, moved so that the deck holds them between rows as well.

        That matters only where the deck's range of settings changes with speed or height.
        """
        if not self._edges_move:
            return setting
        along = np.linspace(0, 1, 17)[:, None]
        asked, *place = (v[:-1] + along * np.diff(v) for v in (setting, speed, height))
        low, high = self._engine.settings(*self._place(*place))
        clearance = _CLEARANCE * np.abs(high)

        def at_rows(beyond: Array) -> Array:
            worst = np.pad(np.maximum(beyond + clearance, 0).max(axis=0), 1)
            return 1.25 * np.maximum(worst[1:], worst[:-1])

        return setting - at_rows(asked - high) + at_rows(low - asked)

    def _place(self, speed: ArrayLike, height: ArrayLike) -> tuple[Array, Array]:
        mach = np.divide(speed, self._atmosphere.at(height).sound_speed)
        machs, altitudes = self._nodes["mach"], self._nodes["altitude"]
        return np.clip(mach, *machs[[0, -1]]), np.clip(np.asarray(height), *altitudes[[0, -1]])

    def _settings(self, mach: Array, altitude: Array) -> tuple[Array, Array]:
        if not self._edges_move:
            return np.full(mach.shape, self._idle), np.full(mach.shape, self._full)
        low, high = self._engine.settings(mach, altitude)
        return np.maximum(low, self._idle), np.minimum(high, self._full)

    def _thrust(self, setting: Array, mach: Array, altitude: Array) -> Array:
        return self.count * self._engine.at(setting, mach, altitude)(self._column, "N")

    def _not_rising(self) -> InputError:
        return InputError(
            f"{self._column.deck!r} in {self._engine.deck} must rise with the thrust setting. "
            "Correct the deck, or name another column as certification.net_thrust."
        )
