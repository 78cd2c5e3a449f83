"""The example's booster against CHOICE.

CHOICE (Thoma et al.) treats a booster as a fan's inlet.
"""

from collections.abc import Iterator

import numpy as np

from jnframework import Emission, load_case, radiate, to_level
from validation import Comparison, worst

# Speed [rev/s], stage rise [K] and flow [kg/s]; CHOICE's level [dB] at 1 m at 30, 60 and 90 deg.
_CHOICE = {
    (37.81, 11.0, 16.4): (108.04, 103.54, 93.04),
    (60.8, 28.06, 42.0): (118.68, 114.18, 103.68),
}
_KEYS = [f"sources.booster.{key}" for key in ("speed", "temperature_rise", "mass_flow")]


def comparisons() -> Iterator[Comparison]:
    case, errors = load_case("example:booster"), []
    at = Emission(angle=np.array([[30], [60], [90]]), air=case.atmosphere.at(0.0))
    for state, expected in _CHOICE.items():
        booster = case.updated(dict(zip(_KEYS, state, strict=True))).sources["booster"]
        errors.append(to_level(radiate(booster, at)["inlet_broadband"].sum(axis=-1)) - expected)
    yield Comparison(
        "Overall broadband level, two speeds and three angles",
        worst(errors),
        0.05,
        basis="A run of CHOICE, another program of the same method, at nominal band centres.",
    )
