"""ARP876D coaxial jet against a worked example and the single-jet method.

No published spectrum checks section 7. The worked example was computed separately from the
same interpretation of the standard, so it catches slips in the code and cannot confirm that
interpretation.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

import jnframework as jn
from validation import DATA, Comparison, worst

AIR = jn.Air(temperature=288.15)
ENGINE = {
    "primary": {"velocity": 420, "total_temperature": 800, "area": 0.35},
    "secondary": {"velocity": 300, "total_temperature": 340, "area": 1.0},
    "fan_speed": 4800 / 60,
    "fan_duct_length_ratio": 1.2,
}


def comparisons() -> Iterator[Comparison]:
    yield from _worked_example()
    yield from _equal_streams()


def _worked_example() -> Iterator[Comparison]:
    table = jn.read_table(DATA / "jet_coaxial" / "worked_example.csv")
    angles = np.unique(table.numbers("theta_deg"))
    at = jn.Emission(angle=angles[:, None], distance=np.array(100), airspeed=np.array(85), air=AIR)
    components = jn.radiate(jn.find_source("arp876-coaxial").from_dict(ENGINE), at)
    basis = "Computed separately, 60° to 150° at 85 m/s; the limit is its last digit."
    for name, energy in components.items():
        difference = jn.to_level(energy / 100**2).ravel() - table.numbers(f"{name}_db")
        yield Comparison(f"worked example, {name}", worst(difference), 0.01, basis=basis)

    case = {
        "atmosphere": {"temperature": AIR.temperature},
        "arc": {"radius": 100, "angles": angles.tolist(), "airspeed": 85},
        "sources": {"jet": {"method": "arp876-coaxial", **ENGINE}},
    }
    total = np.ravel([observer.spl for observer in jn.run(jn.Case.from_dict(case)).observers])
    difference = total - table.numbers("total_db")
    yield Comparison("worked example, total on an arc", worst(difference), 0.01, basis=basis)


def _equal_streams() -> Iterator[Comparison]:
    def stream(area: float) -> dict[str, float]:
        return {"velocity": 280, "total_temperature": 327, "area": area}

    def overall(method: str, **keys: Any) -> jn.Array:
        components = jn.radiate(jn.find_source(method).from_dict(keys), at)
        return jn.to_level(np.sum(list(components.values()), axis=(0, -1)))

    strouhal = 10 ** (np.arange(-10, 16) / 10)
    at = jn.Emission(
        frequency=strouhal * 280 / np.sqrt(4 / np.pi),
        angle=np.array([60, 90, 120, 140, 150, 160])[:, None],
        distance=np.array(1e5),
        air=AIR,
    )
    coaxial = overall("arp876-coaxial", primary=stream(0.25), secondary=stream(0.75))
    yield Comparison(
        "equal static streams less section 5, overall, 60° to 160°",
        worst(coaxial - overall("arp876-mixing", jet=stream(1))),
        None,
        basis="The two sections were fitted separately, and this lies outside section 7's range.",
    )
