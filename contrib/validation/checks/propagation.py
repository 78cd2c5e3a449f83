"""Absorption, ground reflection and lateral attenuation against printed tables.

The tables of ISO 3891, ISO 9613-1 and ECAC Doc 29 are taken from transcriptions in the open codes
phonometry, sound_propagation and the ITA toolbox; the originals were not opened.
"""

from collections.abc import Iterator

import numpy as np

import jnframework as jn
from jnframework.builtin import propagation
from validation import DATA, Comparison, worst

FOLDER = DATA / "propagation"


def comparisons() -> Iterator[Comparison]:
    yield from _arp866()
    yield from _iso9613()
    yield from _doc29()
    yield from _ground()
    yield from _lateral()


def _air(table: jn.Table) -> jn.Air:
    kelvin = table.numbers("t_c") + 273.15
    return jn.Air(temperature=kelvin[:, None], relative_humidity=table.numbers("rh_pct")[:, None])


def _arp866() -> Iterator[Comparison]:
    table = jn.read_table(FOLDER / "arp866a_iso3891.csv")
    bands, printed = table.spectra()
    difference = 100 * propagation.arp866_absorption(_air(table), bands) - printed
    for humidity, limit, basis in (
        (80, 0.05, "ISO 3891 Tables 9 and 10; half the last digit."),
        (70, 0.1, "ISO 3891; fifteen printed cells are one digit off."),
    ):
        rows = difference[table.numbers("rh_pct") == humidity]
        yield Comparison(f"ARP866A at {humidity} %", worst(rows), limit, "dB/100 m", basis=basis)


def _iso9613() -> Iterator[Comparison]:
    table = jn.read_table(FOLDER / "iso9613_1_table1.csv")
    exact = 10 ** (np.round(10 * np.log10(table.numbers("f_nominal_hz"))) / 10)
    per_km = 1000 * propagation.iso9613_absorption(_air(table), exact[:, None])[:, 0]
    percent = 100 * (per_km / table.numbers("alpha_db_per_km") - 1)
    basis = "ISO 9613-1 Table 1, printed to three figures."
    yield Comparison("ISO 9613-1", worst(percent), 0.5, "%", basis=basis)


def _doc29() -> Iterator[Comparison]:
    table = jn.read_table(FOLDER / "doc29_attenuation_10c_80rh.csv")
    atmosphere = jn.Atmosphere(temperature=283.15, relative_humidity=80)

    def ours_and_printed(step: propagation.Absorption, column: str, *metres: float) -> jn.Array:
        rays = jn.Rays(
            source=(0, 0, 0), observer=(np.c_[list(metres)], 0, 0), atmosphere=atmosphere
        )
        return np.array([step.loss(rays), [table.numbers(f"{column}_{m:g}m") for m in metres]])

    ours, printed = ours_and_printed(propagation.Arp866(), "arp866a", 304.8, 7620)
    percent = 100 * np.maximum(np.abs(ours - printed) - 0.001, 0) / printed
    basis = "Doc 29 Table D-3b, less its rounding; it was made with linear interpolation."
    yield Comparison("ARP866A over 305 and 7620 m", worst(percent), 0.7, "%", basis=basis)
    ours, printed = ours_and_printed(propagation.Arp5534(), "arp5534", 304.8, 1219.2, 7620)
    basis = "Doc 29 Table D-3c; its last digit."
    yield Comparison("ARP5534 over 305 to 7620 m", worst(ours - printed), 0.001, basis=basis)


def _ground() -> Iterator[Comparison]:
    table = jn.read_table(FOLDER / "ground_effect_computed.csv")
    geometry = np.stack([table.numbers(name) for name in ("hs_m", "hr_m", "d_m")], axis=1)
    for (source, microphone, distance), resistivity, expected in zip(
        geometry, table.texts("sigma_pa_s_m2"), table.spectra()[1], strict=True
    ):
        rays = jn.Rays(source=(0, 0, source), observer=(distance, 0, microphone))
        gain = jn.decibels(
            propagation.Ground(flow_resistivity=float(resistivity)).transmission(rays)
        )
        surface = "rigid ground" if resistivity == "inf" else "grass"
        yield Comparison(
            f"Over {surface}: heights {source:g} and {microphone:g} m, {distance:g} m apart",
            worst(gain - expected),
            0.01,
            basis="An independent calculation, not published; it rounds the air's properties.",
        )


def _lateral() -> Iterator[Comparison]:
    for subject, ours, expected in (
        ("AIR5662 ground term", propagation.air5662_ground(450, 10), 2.514),
        ("AIR5662 wing-mounted engines", propagation.air5662_installation(10, "wing"), -0.849),
        (
            "AIR5662 fuselage-mounted engines",
            propagation.air5662_installation(10, "fuselage"),
            -2.721,
        ),
        ("AIR1751", propagation.air1751_attenuation(450, 10), 4.627),
    ):
        basis = "An independent calculation at 450 m and 10°, to three decimals."
        yield Comparison(subject, float(ours) - expected, 0.001, basis=basis)
