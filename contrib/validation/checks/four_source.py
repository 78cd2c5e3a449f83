"""The four-source model against a worked example and Russell's coaxial method.

The example is the heated nozzle of ISVR Technical Report 326, computed separately from the same
equations. It cannot confirm the recalled cut-off functions and dipole share, and no measured
coaxial spectrum checks the model.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

import jnframework as jn
from validation import Comparison, rms, worst
from validation.checks.stone import HEATED_NOZZLE

AIR = jn.Air(temperature=288.15)


def comparisons() -> Iterator[Comparison]:
    yield from _derived_jets()
    yield from _equal_streams()
    yield from _russell()


def _levels(method: str, at: jn.Emission, **keys: Any) -> dict[str, jn.Array]:
    energies = jn.radiate(jn.find_source(method).from_dict(keys), at)
    energies["total"] = np.sum(list(energies.values()), axis=0)
    return {name: jn.to_level(energy) for name, energy in energies.items()}


def _derived_jets() -> Iterator[Comparison]:
    source = jn.find_source("four-source").from_dict(HEATED_NOZZLE)
    found = source.conditions(jn.Emission(air=AIR))
    basis = "Computed separately; the limit allows for its inputs, rounded to four figures."
    for quantity, unit, expected, limit in (
        ("mixed velocity", "m/s", 335.06, 0.05),
        ("mixed static temperature", "K", 367.35, 0.05),
        ("mixed diameter", "m", 0.19427, 2e-5),
        ("effective diameter", "m", 0.14161, 2e-5),
        ("effective jet gain", "dB", -4.40, 0.01),
    ):
        difference = found[f"{quantity} [{unit}]"] - expected
        yield Comparison(f"worked example, {quantity}", difference, limit, unit, basis=basis)


def _equal_streams() -> Iterator[Comparison]:
    def stream(area: float) -> dict[str, float]:
        total = AIR.temperature + 250**2 / (7 * jn.GAS_CONSTANT)
        return {"velocity": 250, "total_temperature": total, "area": area}

    at = jn.Emission(frequency=np.array([0.5, 1, 2]) * 250 / np.sqrt(4 / np.pi), air=AIR)
    single = _levels("arp876-mixing", at, jet=stream(1))["total"]
    coaxial = _levels("four-source", at, primary=stream(0.25), secondary=stream(0.75))
    cut = "Computed separately at Strouhal numbers 0.5, 1 and 2; half the last digit."
    for subject, name, expected, basis in (
        ("cut-off of the mixed jet", "mixed", (-0.67, -3.63, -13.73), cut),
        ("cut-off of the secondary jet", "secondary", (-8.45, -2.47, -0.19), cut),
        ("equal cold streams", "total", (0.78,), "Closed form: one jet plus 10 lg(1 + (2/3)⁴)."),
    ):
        yield Comparison(subject, worst(coaxial[name] - single - expected), 0.005, basis=basis)


def _russell() -> Iterator[Comparison]:
    # Below 200 Hz this nozzle leaves the Strouhal numbers at which Russell's tables are complete.
    frequency = jn.Bands.between(200, 10_000).centres
    at = jn.Emission(frequency=frequency, angle=np.array([[90], [120], [150]]), air=AIR)
    streams = {key: HEATED_NOZZLE[key] for key in ("primary", "secondary")}
    built = _levels("four-source", at, **HEATED_NOZZLE, single_jet="air1905-nasa")["total"]
    difference = built - _levels("air1905-nasa", at, **streams)["total"]
    yield Comparison(
        "on Russell's single jet, less Russell's coaxial jet, worst rms of 90°, 120° and 150°",
        max(map(rms, difference)),
        2.0,
        basis="Two independent models, 200 Hz to 10 kHz; a separate calculation gave up to 1.7 dB.",
    )
