"""The ranges over which each model was fitted or checked."""

from collections.abc import Iterator

import attrs
import numpy as np

from jnframework import Emission, Jet, Range
from jnframework_suppressor_mgb._anchor import HIGHEST_STROUHAL, SLOWEST_IN_AIRSPEEDS, Anchor
from jnframework_suppressor_mgb._jets import diameter_of, fastest_of, fully_mixed
from jnframework_suppressor_mgb._mixing import Model


def tested_ranges(
    model: Model, anchor: Anchor | None, jets: list[Jet], at: Emission
) -> Iterator[Range]:
    if anchor:
        for limits in anchor.standard.ranges(at):
            yield attrs.evolve(limits, beyond=f"The limit is that of ARP876D. {limits.beyond}")
        if anchor.model == model:
            return
    fastest = fastest_of(jets)
    yield Range(
        "jet velocity over ambient sound speed",
        fastest / at.air.sound_speed,
        0.5 if model.revised else 1.0,
        2.3,
        beyond="The constants are neither fitted nor checked there.",
    )
    yield Range("flight Mach number", at.mach, high=0.35)
    yield Range(
        "airspeed over jet velocity",
        at.airspeed / np.maximum(fastest, 1),
        high=0.5,
        beyond="A hot jet's wake can be far too loud; from 1 up, mixing noise is taken as silent.",
    )
    if model.revised and len(jets) > 1:
        yield Range(
            "airspeed over the velocity of the two streams mixed",
            at.airspeed / np.maximum(fully_mixed(jets, at.air).velocity, 1),
            high=1 / SLOWEST_IN_AIRSPEEDS,
            beyond="A hot core then comes out far too loud; use a coaxial jet method at low power.",
        )
    yield from _of_anchored(anchor, at) if anchor else _of_plume_alone(model, jets, at)


def _of_anchored(anchor: Anchor, at: Emission) -> Iterator[Range]:
    yield Range(
        "Strouhal number",
        np.max(np.atleast_1d(at.frequency), axis=-1, keepdims=True)
        * (HIGHEST_STROUHAL / anchor.highest_frequency(at)),
        high=HIGHEST_STROUHAL,
        beyond="Higher bands keep the difference from a round jet that is found at the limit.",
    )


def _of_plume_alone(model: Model, jets: list[Jet], at: Emission) -> Iterator[Range]:
    hottest = np.maximum(jets[0].total_temperature, jets[-1].total_temperature)
    yield Range(
        "jet total temperature over ambient",
        hottest / at.air.temperature,
        1.0 if model.revised else 1.8,
        3.6,
        beyond="The constants are neither fitted nor checked there."
        if model.revised
        else "The plain model is fitted to hot jets, and is far too loud for unheated ones.",
    )
    yield Range(
        "Strouhal number",
        np.max(np.atleast_1d(at.frequency), axis=-1, keepdims=True)
        * (diameter_of(jets) / np.maximum(fastest_of(jets), 1)),
        high=HIGHEST_STROUHAL,
        beyond="Higher bands come out low, since the plume starts a little behind the lip.",
    )
    yield Range(
        "jet pressure ratio",
        np.maximum(jets[0].pressure_ratio, jets[-1].pressure_ratio),
        high=4.7,
        beyond="The level may be several decibels too high, as it is for measured cold jets.",
    )
    if not model.revised:
        yield Range(
            "angle from the inlet",
            at.angle,
            high=110,
            unit="deg",
            geometric=True,
            beyond="Aft spectra are weak in the plain model. Compare nozzles by PNL, not band by "
            'band, or use model = "anchored".',
        )
