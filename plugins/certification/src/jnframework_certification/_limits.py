"""The limits and margin rules for jets of ICAO Annex 16, Volume I, Chapters 3, 4 and 14."""

import math
from collections.abc import Mapping
from typing import Any

import attrs
import numpy as np
from numpy.typing import ArrayLike

from jnframework import InputError

CHAPTERS = (3, 4, 14)
_NEEDED = {3: (-2, 0), 4: (0, 10), 14: (1, 17)}  # EPNdB of margin, at each point and in all
_LIGHT = 8.618  # t; below this Chapter 14 has lines of its own


@attrs.frozen
class Verdict:
    """How predicted levels stand against one chapter."""

    cumulative_margin: float
    unmet: tuple[str, ...]
    """The chapter's rules that the margins break."""
    rules: tuple[str, ...] = attrs.field(default=(), eq=False, repr=False)
    """All of its rules."""
    needed: tuple[float, float] = attrs.field(default=(0, 0), eq=False, repr=False)
    """The least margin [EPNdB] that it allows at any point, and the least cumulative one."""

    @property
    def passes(self) -> bool:
        return not self.unmet


def noise_limits(takeoff_mass: float, engines: int, chapter: int = 14) -> dict[str, float]:
    """Return the lateral, flyover and approach limits [EPNdB] at a maximum take-off mass [kg]."""
    if chapter not in CHAPTERS:
        raise InputError(f"{chapter!r} is not covered. Use 3, 4 or 14.", "chapter")
    if not (0 < takeoff_mass < math.inf and engines >= 1):
        raise InputError("give a positive take-off mass in kg, and one engine or more.")
    tonnes = takeoff_mass / 1000
    if chapter == 14 and tonnes < _LIGHT:
        lg = math.log10(max(tonnes, 2))
        return {
            "lateral": 86.03754 + 8.512295 * lg,
            "flyover": 76.57059 + 13.28771 * lg,
            "approach": 90.77481 + 7.72412 * lg,
        }
    lg, allowance = math.log10(tonnes), {1: 0, 2: 0, 3: 3}.get(engines, 5)
    return {
        "lateral": min(max(80.87 + 8.51 * lg, 94.0), 103.0),
        "flyover": max(min(66.65 + 13.29 * lg, 101.0) + allowance, 89.0),
        "approach": min(max(86.03 + 7.75 * lg, 98.0), 105.0),
    }


def judge(levels: Mapping[str, float], takeoff_mass: float, engines: int, chapter: int) -> Verdict:
    limits = noise_limits(takeoff_mass, engines, chapter)
    margins = [limits[point] - levels[point] for point in limits]
    rules = rules_met(margins, chapter)
    unmet = tuple(rule for rule, met in rules.items() if not met)
    return Verdict(sum(sorted(margins)), unmet, tuple(rules), _NEEDED[chapter])


def rules_met(margins: ArrayLike, chapter: int) -> dict[str, Any]:
    """Say whether each rule is met by these margins, whose first axis is the three points."""
    ordered, (each, in_all) = np.sort(margins, axis=0), _NEEDED[chapter]
    every, enough = ordered[0] >= each, ordered.sum(axis=0) >= in_all
    cumulative = f"a cumulative margin of {in_all} EPNdB"
    if chapter == 3:
        return {
            f"no limit exceeded by more than {-each} EPNdB": every,
            "excesses of at most 3 EPNdB in all": np.minimum(ordered, 0).sum(axis=0) >= -3,
            "excesses offset at the other points": enough,
        }
    if chapter == 4:
        return {
            "no limit exceeded": every,
            "2 EPNdB of margin over any two points": ordered[0] + ordered[1] >= 2,
            cumulative: enough,
        }
    return {f"{each} EPNdB of margin at every point": every, cumulative: enough}
