"""ARP876 combustor noise against ESDU's worked example.

The example of ESDU 05001 (2005), section 7: 26 bands at 16 angles, 1 m from a static engine. ESDU
replaces the standard's two tables by polynomials that round off their peaks; we keep the tables.
"""

from collections.abc import Iterator

import numpy as np

import jnframework as jn
from jnframework_combustor import Arp876Combustor
from validation import DATA, Comparison, rms, worst


def comparisons() -> Iterator[Comparison]:
    totals = jn.read_table(DATA / "arp876" / "esdu05001_example_totals.csv")
    spectra = jn.read_table(DATA / "arp876" / "esdu05001_example_spectra.csv")
    engine = Arp876Combustor(
        mass_flow=40,
        inlet_pressure=3880e3,
        inlet_temperature=916,
        exit_temperature=1790,
        design_turbine_temperature_drop=1000,
    )
    case = jn.Case(
        bands=jn.Bands.between(31.5, 10000),
        atmosphere=jn.Atmosphere(temperature=288.15),
        sources={"core": engine},
        arc=jn.Arc(radius=1, angles=tuple(totals.numbers("theta_deg"))),
    )
    result = jn.run(case)
    ours = np.array([observer.spl for observer in result.observers])
    difference = ours - spectra.numbers("spl_db").reshape(ours.shape)

    loudest = result["120 deg"]
    by_hand = [
        loudest.sources["core"].conditions["sound power level [dB]"] - 135.80,
        loudest.spl.max() - 122.78,
        jn.to_level(loudest.mean_square.sum()) - 129.97,
    ]
    basis = "Calculated independently from the standard's tables, to 0.01 dB."
    yield Comparison("Sound power, peak band and OASPL at 120°", worst(by_hand), 0.01, basis=basis)

    basis = "ESDU's polynomials: 0.43 dB rms, 1.4 dB at the peak and 0.6 dB overall are expected."
    yield Comparison("Bands, rms", rms(difference), 0.45, basis=basis)
    yield Comparison("Bands", worst(difference), 1.45, basis=basis)
    overall = jn.decibels(jn.power_ratio(ours).sum(axis=1)) - totals.numbers("oaspl_db")
    yield Comparison("OASPL", worst(overall), 0.65, basis=basis)

    by_angle = difference.mean(axis=1, keepdims=True)
    yield Comparison(
        "Bands, less one curve over angle and one over frequency",
        worst(difference - by_angle - (difference - by_angle).mean(axis=0)),
        0.07,
        basis="What the two polynomials cannot explain; ESDU prints to 0.1 dB.",
    )
