"""Metrics against the standards' worked examples.

The examples of ICAO Doc 9501 vol. I and the table of IEC 61672-1 are taken from transcriptions in
the open codes SQAT, phonometry and acoustic-toolbox; the originals were not opened.
"""

from collections.abc import Iterator

import numpy as np

import jnframework as jn
from jnframework.builtin import metrics
from validation import DATA, Comparison, worst


def comparisons() -> Iterator[Comparison]:
    tones = jn.read_table(DATA / "metrics/tone_correction_example.csv")
    spectrum = np.concatenate([[0, 0], tones.numbers("spl")])
    basis = "ICAO Doc 9501 Table 3-7, recomputed to four decimals."
    yield Comparison(
        "Tone correction, C = 2.0", float(metrics.tone_correction(spectrum)) - 2, 0.001, basis=basis
    )
    by_band = metrics.tone_corrections(spectrum) - tones.numbers("C")
    yield Comparison("Tone correction, each band", worst(by_band), 0.001, basis=basis)

    history = jn.read_table(DATA / "metrics/epnl_example.csv")
    event = metrics.effective_perceived_noise_level(
        history.numbers("pnlt_db"), history.numbers("dt_s")
    )
    basis = "ICAO Doc 9501 Table 4-4, which prints five decimals."
    yield Comparison("EPNL, 92.61892", float(event.level) - 92.61892, 1e-4, basis=basis)
    limits = worst([event.first + 1 - 4, event.last + 1 - 28])
    yield Comparison("EPNL window, records 4 to 28", limits, 0, "records", basis=basis)

    weights = jn.read_table(DATA / "metrics/weighting_iec61672.csv")
    difference = metrics.a_weighting(10 ** (weights.numbers("n") / 10)) - weights.numbers("a_db")
    basis = "The table of IEC 61672-1; half its last digit."
    yield Comparison("A-weighting, 10 Hz to 20 kHz", worst(difference), 0.05, basis=basis)

    flat = jn.Spectra(mean_square=jn.to_mean_square(np.full(24, 70.0)))
    basis = "An independent calculation, to three decimals."
    for name, expected in (("la", 81.725), ("pnl", 95.623)):
        subject = f"{name.upper()} of 70 dB in every band, {expected}"
        yield Comparison(subject, float(flat.rated(name)) - expected, 0.001, basis=basis)
