"""The reconstruction of Hardin's method against NASA's program and measured flyovers.

Table 2 of M. R. Fink, FAA-RD-77-29, model-transcribed from a damaged scan, prints what NASA's
program for the method gave. Our level constant was fitted to it, and the form was chosen by it, so
agreement shows only that one constant serves aircraft 65 dB apart. Each thickness ratio, the
Shrike's weight and all the inputs of the Prue-2 and F-106B are recalled or assumed. Holding the
distance fixed at every angle, with no Doppler shift, is inferred from the fit.
"""

from collections.abc import Iterator

import numpy as np

import jnframework as jn
from jnframework.builtin.propagation import iso9613_absorption
from jnframework_hardin_airframe import HardinAirframe
from validation import DATA, Comparison, worst

FOOT, KNOT, POUND = 0.3048, 1852 / 3600, 0.45359237
AIR = jn.Air(temperature=288.15)
BANDS = jn.Bands()
ANGLES = np.arange(10, 171, 10.0)[:, None]
# Wing area [ft²], span [ft] and thickness ratio.
WINGS = {
    "shrike": (255, 49, 0.12),
    "jetstar": (542.5, 53.67, 0.105),
    "b747": (5500, 195.7, 0.094),
    "prue2": (230, 64.5, 0.18),
    "f106b": (697.8, 38.3, 0.04),
}
# Aircraft, speed [kt], weight [lb], and the printed levels. 69.3, 47.8 and 63.1 are repaired.
TABLE_2 = (
    ("shrike", 113, 6500, {"oaspl": 69.3}),
    ("jetstar", 247, 36186, {"oaspl": 94.5, "la": 92.3, "pnl": 103.9}),
    ("jetstar", 358, 33336, {"oaspl": 102.5, "la": 101.6, "pnl": 113.1}),
    ("b747", 233, 501000, {"oaspl": 101.1}),
    ("prue2", 61, 1350, {"oaspl": 47.8, "pnl": 51.8}),
    ("prue2", 82, 1350, {"pnl": 58.3}),
    ("prue2", 100, 1350, {"pnl": 63.1}),
)
F106B = ("f106b", 264.6, 35000, {"oaspl": 107.5, "la": 106.2, "pnl": 117.5})


def _source(aircraft: str, pounds: float) -> HardinAirframe:
    area, span, ratio = WINGS[aircraft]
    return HardinAirframe(
        mass=pounds * POUND, wing_area=area * FOOT**2, wing_span=span * FOOT, thickness_ratio=ratio
    )


def _loudest(spectra: jn.Array) -> jn.Array:
    return spectra[spectra.sum(axis=-1).argmax()]


def _table_2(
    aircraft: str, knots: float, pounds: float, printed: dict[str, float], feet: float = 500
) -> dict[str, float]:
    """Computed minus printed, with Fink's 3 dB for a post and his stand-in for absorption."""
    at = jn.Emission(angle=ANGLES, airspeed=knots * KNOT, air=AIR)
    area, span, ratio = WINGS[aircraft]
    peak = 1.3 * knots * KNOT / (ratio * area / span * FOOT)
    gain = jn.power_ratio(3 - 0.03 * np.abs(at.frequency / peak - 1) ** 1.5) / (feet * FOOT) ** 2
    heard = jn.Spectra(mean_square=_loudest(_source(aircraft, pounds).emit(at)["airframe"] * gain))
    return {metric: float(heard.rated(metric)) - level for metric, level in printed.items()}


def _check_values() -> float:
    source = HardinAirframe(mass=227e3, wing_area=511, wing_span=59.6, thickness_ratio=0.094)
    spectrum = source.emit(jn.Emission(angle=70, azimuth=30, airspeed=80, air=AIR))["airframe"]
    return worst(jn.to_level(np.array([spectrum.sum(), spectrum[13]]) / 150**2) - [89.07, 69.00])


def _against_clean_flyovers(aircraft: str) -> Iterator[float]:
    """Yield predicted minus measured peak level, summed over the legible bands of each run."""
    runs, spectra = (jn.read_table(DATA / "airframe" / f"{n}.csv") for n in ("runs", "spectra"))
    clean = (runs.numbers("flap_deg") == 0) & (runs.numbers("gear_down") == 0)
    slant = 500 * FOOT / np.sin(np.radians(ANGLES))
    gain = jn.power_ratio(6 - iso9613_absorption(AIR, BANDS.centres) * slant) / slant**2
    for row in np.flatnonzero(clean & (np.array(runs.texts("aircraft")) == aircraft)):
        speed = runs.numbers("speed_kt")[row] * KNOT
        shift = 1 - speed / AIR.sound_speed * np.cos(np.radians(ANGLES))
        at = jn.Emission(frequency=BANDS.centres * shift, angle=ANGLES, airspeed=speed, air=AIR)
        emitted = _source(aircraft, runs.numbers("weight_lb")[row]).emit(at)["airframe"]
        own = np.array(spectra.texts("run")) == runs.texts("run")[row]
        measured = jn.to_mean_square(spectra.numbers("spl_db", empty=np.nan)[own])
        legible = ~np.isnan(measured)
        yield float(jn.decibels(_loudest(emitted * gain)[legible].sum() / measured[legible].sum()))


def comparisons() -> Iterator[Comparison]:
    basis = "A separate calculation of the same equations, to 0.01 dB."
    yield Comparison("A 747 off the track: sum and 1 kHz band", _check_values(), 0.02, basis=basis)
    cases = [_table_2(*case) for case in TABLE_2]
    basis = "Printed by Fink, who gives neither the angle nor every input."
    for metric, limit in (("oaspl", 1.0), ("la", 1.0), ("pnl", 1.5)):
        differences = [case[metric] for case in cases if metric in case]
        subject = f"Table 2, {metric.upper()}, worst of {len(differences)} cases"
        yield Comparison(subject, worst(differences), limit, basis=basis)
    basis = (
        "Unexplained, and not judged: it would match at 500 ft, but Fink's own row suits 300 ft."
    )
    odd = worst(list(_table_2(*F106B, feet=300).values()))
    yield Comparison("Table 2, F-106B", odd, None, basis=basis)
    for aircraft, name in (("jetstar", "JetStar"), ("b747", "747")):
        errors = list(_against_clean_flyovers(aircraft))
        basis = f"NASA's {len(errors)} flyovers, from {min(errors):+.1f} to {max(errors):+.1f} dB."
        yield Comparison(
            f"Measured clean {name}, peak OASPL, mean",
            float(np.mean(errors)),
            None,
            basis=basis,
            measured=True,
        )
