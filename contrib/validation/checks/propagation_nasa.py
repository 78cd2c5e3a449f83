"""Propagation and metrics against NASA's, from NASA's own jet spectra.

Seven instants of the take-off of NASA's 55 t supersonic concept aeroplane (Berton et al.), from
the verification data of pyNA (MIT). The set-up was inferred by matching the output.
"""

from collections.abc import Iterator

import jnframework as jn
from jnframework.builtin import propagation
from validation import Comparison, reference_data, worst


def comparisons() -> Iterator[Comparison]:
    table = jn.read_table(reference_data("propagation", "anopp_stca_jet.csv"))
    source, microphone, distance = (table.numbers(n)[:, None] for n in ("hs_m", "hr_m", "d_m"))
    rays = jn.Rays(source=(0, 0, source), observer=(distance, 0, microphone))
    energy = jn.to_mean_square(table.spectra()[1]) * propagation.Spreading().transmission(rays)
    for column, subject, step in (
        ("spread", "spreading and impedance", propagation.Impedance()),
        ("absorb", "absorption too", propagation.Arp866()),
        ("ground", "ground too", propagation.Ground()),
    ):
        energy = energy * step.transmission(rays)
        spectra = jn.Spectra(mean_square=energy, options=jn.Metrics(lowest_tone_band=1000))
        differences = [
            spectra.rated(m) - table.numbers(f"{column}_{m}") for m in ("oaspl", "la", "pnl")
        ]
        basis = "NASA's levels; its spectra are interpolated, and it absorbs by sub-band."
        yield Comparison(f"OASPL, LA and PNL with {subject}", worst(differences), 0.3, basis=basis)
    difference = worst(spectra.rated("pnlt") - table.numbers("ground_pnlt"))
    basis = "NASA's levels; sub-band absorption moves the tone correction by up to 0.4 dB."
    yield Comparison("PNLT, tones from 1 kHz", difference, 0.6, basis=basis)
