"""ARP876 mixing and shock noise against General Electric's conical nozzle.

The check case printed in FAA-RD-76-79 III-I (General Electric, 1978): a choked, heated jet heard on
a 2400 ft sideline, with GE's absorption taken out and damaged cells of the scan left out. GE used
curve fits to a 1975 draft of the standard and added 1 dB to mixing noise, so a correct program does
not get zero. Each limit is the difference that an independent calculation found, plus rounding.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

import jnframework as jn
from validation import DATA, Comparison, rms, worst

if TYPE_CHECKING:
    from matplotlib.figure import Figure

ANGLES = np.arange(20, 161, 10)
BANDS = jn.Bands()


def _ours() -> dict[str, jn.Array]:
    nozzle = {"total_temperature": 766.67, "area": 0.21795}
    keys = {
        "atmosphere": {"temperature": 288.33, "pressure": 101353},
        "arc": {"sideline": 731.52, "angles": ANGLES.tolist()},
        "sources": {
            "mixing": {
                "method": "arp876-mixing",
                "jet": {"velocity": 665.68, "density": 0.6359, **nozzle},
            },
            "shock": {"method": "arp876-shock", "jet": {"pressure_ratio": 3.247, **nozzle}},
        },
    }
    observers = jn.run(jn.Case.from_dict(keys)).observers
    names = observers[0].sources
    return {name: np.array([o.sources[name].spl for o in observers]) for name in names}


def _printed(component: str) -> jn.Array:
    """Return lossless levels by angle and band, with NaN where none is printed or legible."""
    table = jn.read_table(DATA / "arp876" / "conical_check_case_spectra.csv")
    rows = np.array(table.texts("component")) == component
    angle = np.searchsorted(ANGLES, table.numbers("theta_deg")[rows])
    band = np.searchsorted(BANDS.labels, table.numbers("nominal_frequency_hz")[rows])
    levels = np.full((len(ANGLES), len(BANDS)), np.nan)
    levels[angle, band] = (table.numbers("spl_db") + table.numbers("absorption_db"))[rows]
    return levels


def _overall_differences(ours: jn.Array, component: str) -> jn.Array:
    spectra = jn.read_table(DATA / "arp876" / "conical_check_case_spectra.csv")
    per_metre = spectra.numbers("absorption_db") / spectra.numbers("distance_m")
    frequencies = spectra.numbers("nominal_frequency_hz")
    rates = [per_metre[frequencies == label].mean() for label in BANDS.labels]
    totals = jn.read_table(DATA / "arp876" / "conical_check_case_oaspl.csv")
    heard = jn.power_ratio(ours - np.outer(totals.numbers("distance_m"), rates))
    return jn.decibels(heard.sum(axis=1)) - totals.numbers(f"{component}_oaspl_db")


def _known(differences: jn.Array) -> jn.Array:
    return differences[~np.isnan(differences)]


def comparisons() -> Iterator[Comparison]:
    ours = _ours()
    shock, mixing = (ours[name] - _printed(name) for name in ("shock", "mixing"))
    shock = shock[:, ~np.isnan(shock).all(axis=0)]
    yield Comparison(
        "Shock bands less each band's mean over angle, rms",
        rms(_known(shock - np.nanmean(shock, axis=0))),
        0.165,
        basis="The sharp test, free of the change of edition. 0.16 dB is expected; a misread "
        "phase term gives 2.8 dB or more.",
    )
    basis = "The draft's master spectrum differs: 1.4 dB rms and 1.2 dB overall are expected."
    yield Comparison("Shock bands, rms", rms(_known(shock)), 1.5, basis=basis)
    overall = _overall_differences(ours["shock"], "shock")
    yield Comparison("Shock OASPL", worst(overall), 1.3, basis=basis)
    basis = "GE's added 1 dB is in the reference: 1.4 dB rms and -1.3 dB overall are expected."
    forward = rms(_known(mixing[ANGLES <= 130]))
    yield Comparison("Mixing bands, 20° to 130°, rms", forward, 1.5, basis=basis)
    overall = _overall_differences(ours["mixing"], "mixing")
    yield Comparison("Mixing OASPL, 20° to 140°", worst(overall[ANGLES <= 140]), 1.4, basis=basis)
    basis = "Aft, the draft differs too much from revision D to judge by."
    aft = rms(_known(mixing[ANGLES > 130]))
    yield Comparison("Mixing bands, 140° to 160°, rms", aft, None, basis=basis)
    yield Comparison("Mixing OASPL, 150° and 160°", worst(overall[ANGLES > 140]), None, basis=basis)


def plot(figure: "Figure") -> None:
    ours = _ours()
    for axes, name in zip(figure.subplots(1, 2, sharey=True), ours, strict=True):
        for angle, colour in ((50, "#0072B2"), (90, "#D55E00"), (130, "#009E73")):
            row = np.searchsorted(ANGLES, angle)
            axes.semilogx(BANDS.centres, ours[name][row], color=colour, label=f"{angle}°")
            axes.semilogx(BANDS.centres, _printed(name)[row], "o", color=colour, markersize=3)
        axes.set(title=f"{name.capitalize()}: ours (lines), GE (dots)", xlabel="Frequency [Hz]")
    figure.axes[0].set_ylabel("Band level [dB]")
    figure.axes[0].legend()
