"""A ground track of straights and circular turns."""

from collections.abc import Iterator, Sequence

import numpy as np

from jnframework import GRAVITY, Array, Caution, InputError
from jnframework_procedures._section import Leg

STEEPEST_BANK = 30.0  # deg
_ROLLING = 150.0  # m either side of a turn's end, over which the bank changes


class Track:
    """Legs laid outward from x = 0. An arrival flies them inward, at negative distances."""

    def __init__(self, legs: Sequence[Leg], *, arriving: bool) -> None:
        self._outward = -1 if arriving else 1
        self._legs = legs
        turns = np.radians([leg.turn or 0.0 for leg in legs])
        lengths = [
            leg.straight or abs(turn) * (leg.radius or 0.0)
            for leg, turn in zip(legs, turns, strict=True)
        ]
        self._ends = np.append(0.0, np.cumsum(lengths))
        self._headings = np.append(0.0, np.cumsum(turns))

    def position(self, distance: Array) -> tuple[Array, Array]:
        """Return x and y [m] at each distance flown."""
        out = self._outward * distance
        place = np.minimum(out, 0) + 0j
        for start, end, heading in zip(
            self._ends, [*self._ends[1:], np.inf], self._headings, strict=True
        ):
            reached = np.clip(out, start, end)
            half = (np.interp(reached, self._ends, self._headings) - heading) / 2
            place += (reached - start) * np.sinc(half / np.pi) * np.exp(1j * (heading + half))
        return self._outward * place.real, place.imag

    def turning(self, distance: Array, ground_speed: Array) -> Array:
        """Return the acceleration to the left, over g.

        It is capped, so that a turn too tight to fly is refused as such by `check`.
        """
        out = self._outward * distance
        before, after = (
            np.interp(out + side, self._ends, self._headings) for side in (-_ROLLING, _ROLLING)
        )
        most = np.tan(np.radians(STEEPEST_BANK))
        return np.clip(ground_speed**2 * (after - before) / (2 * _ROLLING * GRAVITY), -most, most)

    def check(
        self, distance: Array, height: Array, level_radius: Array
    ) -> Iterator[tuple[int, InputError]]:
        """Yield the row and the error for each turn that cannot be flown.

        ``level_radius`` is the radius that each row's speed gives at 45 degrees of bank.
        """
        out, most = self._outward * distance, np.tan(np.radians(STEEPEST_BANK))
        runway = out[height <= 0].max(initial=0.0)
        for index, leg, start, end in self._turns():
            assert leg.radius is not None
            assert leg.turn is not None
            key = f"procedure.track[{index}]"
            if start < runway:
                text = (
                    f"the turn starts at {start:.0f} m, but the aircraft is on the runway until "
                    f"{runway:.0f} m. Put a straight of {_rounded_up(runway)} m or more before it."
                )
                yield int(np.abs(out - start).argmin()), InputError(text, key)
            if start >= out.max():
                continue
            row = _fastest(out, level_radius, start, end)
            if (bank := np.degrees(np.arctan(level_radius[row] / leg.radius))) > STEEPEST_BANK:
                radius = leg.radius
                for _ in range(20):  # a wider turn is longer, and so may reach a higher speed
                    reach = start + radius * np.radians(abs(leg.turn))
                    radius = 1.03 * level_radius[_fastest(out, level_radius, start, reach)] / most
                text = (
                    f"a radius of {leg.radius:g} m needs {bank:.1f} degrees of bank, and the limit "
                    f"is {STEEPEST_BANK:g}. Widen it to {_rounded_up(radius)} m, or fly slower."
                )
                yield row, InputError(text, key)

    def cautions(self, distance: Array) -> Iterator[Caution]:
        reach = float((self._outward * distance).max())
        for index, _, start, end in self._turns():
            if end > reach:
                yield Caution(
                    f"the flight reaches {reach:.0f} m from the runway, but this turn lies from "
                    f"{start:.0f} to {end:.0f} m. Move the turn in, or lengthen the flight.",
                    code="turn-not-flown",
                    where=f"procedure.track[{index}]",
                    values={"reach": reach, "start": start, "end": end},
                    brief="the flight is too short for this turn",
                )
                return

    def _turns(self) -> Iterator[tuple[int, Leg, float, float]]:
        for index, leg in enumerate(self._legs):
            if leg.turn:
                yield index, leg, float(self._ends[index]), float(self._ends[index + 1])


def _fastest(out: Array, level_radius: Array, start: float, end: float) -> int:
    inside = (out >= start) & (out <= end)
    inside[np.abs(out - start).argmin()] = True
    return int(np.where(inside, level_radius, 0).argmax())


def _rounded_up(metres: float) -> int:
    return 100 * int(np.ceil(metres / 100))
