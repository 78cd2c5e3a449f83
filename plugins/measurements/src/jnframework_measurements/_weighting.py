"""Settling which frequency weighting the bands carry."""

from collections.abc import Callable

import numpy as np

from jnframework import Array, Caution, InputError, decibels, power_ratio
from jnframework.builtin.metrics import a_weighting
from jnframework_measurements._layouts.blocks import Block

_C_POLES_SQUARED = np.square([20.598997, 12194.217])
_AGREES, _DIFFERS, _FAR = 0.1, 0.2, 2.0  # dB between the bands and the meter's own total


def c_weighting(frequency: Array) -> Array:
    """Return the C-weighting [dB] by IEC 61672-1, Annex E."""

    def response(f_sq: Array) -> Array:
        return np.square(f_sq / ((f_sq + _C_POLES_SQUARED[0]) * (f_sq + _C_POLES_SQUARED[1])))

    return decibels(response(np.square(frequency)) / response(np.array(1e6)))


CURVES: dict[str, Callable[[Array], Array]] = {
    "Z": np.zeros_like,
    "A": a_weighting,
    "C": c_weighting,
}


def settle_weighting(block: Block, given: str | None) -> tuple[str, list[Caution]]:
    """Return the letter, from the user or the file, checked against any broadband level."""
    said, warnings = block.kind.weighting, []
    letter = given or said or "Z"
    if letter not in CURVES:
        raise InputError(
            f"the bands are labelled as weighted by {' and '.join(said)}. Say which they carry "
            "with --weighting; only A, C and Z can be taken out."
        )
    if said and letter not in said:
        text = f"the file says {said}-weighting, not {letter}. Drop --weighting unless it is wrong."
        warnings.append(Caution(text, code="weighting-overruled", importance="input"))

    misses = {name: _miss(block, name) for name in ("A", "Z", letter)}
    if not given and not said:
        if misses["A"] < _AGREES and misses["Z"] > _DIFFERS:
            raise InputError(
                "the bands add up to the A-weighted column as they stand, so seem to be "
                "A-weighted. Say which they are: --weighting A or --weighting Z."
            )
        if block.doubt and not misses["Z"] < _AGREES < _DIFFERS < misses["A"]:
            raise InputError(
                f"{block.doubt}, which may or may not hold for the bands. Say which they carry: "
                "--weighting A, C or Z."
            )
    if misses[letter] > _FAR:
        warnings.append(
            Caution(
                f"the bands give an A-weighted level {misses[letter]:.1f} dB from the meter's "
                "own. Check that none are missing, and give --weighting or --block if need be.",
                code="broadband-disagrees",
                importance="input",
                values={"difference": misses[letter]},
            )
        )
    return letter, warnings


def _miss(block: Block, letter: str) -> float:
    """Return how far [dB] the bands, if so weighted, lie from the broadband level; NaN if none."""
    if block.broadband is None or block.kind.statistic not in ("", "eq"):
        return np.nan
    centres = 10 ** (np.array(block.bands) / 10)
    weights = power_ratio(a_weighting(centres) - CURVES[letter](centres))
    misses = decibels(power_ratio(block.levels) @ weights) - block.broadband
    misses = misses[np.isfinite(misses)]
    return abs(float(np.median(misses))) if misses.size else np.nan
