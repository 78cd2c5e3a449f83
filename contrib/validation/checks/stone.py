"""Stone's method against its tables' totals and a worked example.

The totals are printed with the tables of Stone, Krejsa, Clark and Berton, as C. Ilario transcribed
them for SUAVE. The worked example is the heated nozzle of ISVR Technical Report 326, computed
separately from the same transcription: it catches slips in the code and cannot confirm the method.
"""

from collections.abc import Iterator

import numpy as np

import jnframework as jn
from jnframework_stone._tables import spectral_directivity
from validation import DATA, Comparison, worst

HEATED_NOZZLE = {
    "primary": {"velocity": 480.7, "total_temperature": 879.9, "diameter": 0.095, "gamma": 1.35},
    "secondary": {"velocity": 306.8, "total_temperature": 335.0, "diameter": 0.095 * 3**0.5},
    "secondary_outer_diameter": 0.2,
}
# At 13.08 m: 90° and 1 kHz, 90° and 10 kHz, 150° and 1 kHz.
WORKED_EXAMPLE = {
    "large_scale": (90.0, 80.3, 103.3),
    "small_scale": (44.6, 80.8, 51.0),
    "transitional": (67.3, 77.3, 85.3),
    "total": (90.1, 84.5, 103.4),
}


def comparisons() -> Iterator[Comparison]:
    yield from _totals()
    yield from _worked_example()


def _totals() -> Iterator[Comparison]:
    table = jn.read_table(DATA / "stone" / "table_totals.csv")
    angles = np.array(table.names[1:], dtype=float)
    printed = np.column_stack([table.numbers(name) for name in table.names[1:]])
    for name, totals in zip(table.texts("component"), printed, strict=True):
        bands = spectral_directivity(name, np.arange(-36, 37) / 10, angles[:, None])
        difference = jn.decibels(jn.power_ratio(bands).sum(axis=-1)) - totals
        limit, basis = 0.1, "The table's own total row; its last digit."
        if name == "small_scale":
            limit, basis = 0.35, "Its total row; the transcribed columns miss it by up to 0.3 dB."
        yield Comparison(f"{name} table, sum of bands", worst(difference), limit, basis=basis)


def _worked_example() -> Iterator[Comparison]:
    at = jn.Emission(
        frequency=np.array([[1e3], [1e4], [1e3]]),
        angle=np.array([[90], [90], [150]]),
        air=jn.Air(temperature=288.15),
    )
    energies = jn.radiate(jn.find_source("stone").from_dict(HEATED_NOZZLE), at)
    energies["total"] = np.sum(list(energies.values()), axis=0)
    basis = "Computed separately to 0.1 dB, with γ = 1.4 in the densities, which is worth 0.1 dB."
    for name, expected in WORKED_EXAMPLE.items():
        difference = jn.to_level(energies[name] / 13.08**2).ravel() - expected
        yield Comparison(f"worked example, {name}", worst(difference), 0.15, basis=basis)
