"""Slats, flaps and gear against the measured flyovers of a VC10.

The Royal Aircraft Establishment flew it at 160 kt and 600 ft over a flush microphone, putting out
one device at a time. The spectra are table 7 of M. R. Fink, FAA-RD-77-29, model-transcribed from a
damaged scan up to 1600 Hz; engine tones rule the bands above. Of 136 levels, 21 are illegible and
17 have a restored character, as the data file marks. Seven of the illegible ones are in the clean
spectrum, and are interpolated. In the geometry (table 8), the tail's span, the flap's chord and the
main wheels' number and size each have a restored digit, and the flap's area may be a misprint: it
equals the tail's.

The engines were running, so each prediction is the measured clean spectrum plus what we say the
devices add. The wing is not `clean`, as in Fink's own comparison. He fitted the slats to these
flights alone, and the flaps and gear partly, so this tests our coding more than his method.
"""

from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING, Literal

import numpy as np

import jnframework as jn
from jnframework.builtin.propagation import iso9613_absorption
from jnframework_airframe import FinkAirframe, Flap, Gear, Tail, Wing
from validation import DATA, Comparison, against_measurement, rms, worst

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FOOT, SPEED = 0.3048, 160 * 1852 / 3600
AIR = jn.Air(temperature=288.15)
BANDS = jn.Bands(16, 32)
ANGLES = np.arange(10, 171, 10.0)[:, None]
Variant = Literal["fink", "anopp"]
VARIANTS: tuple[Variant, ...] = ("fink", "anopp")
# Slats, flap angle and gear. What was out in "dirty" is inferred from the report's section 3.2.
RUNS = {
    "clean": (False, 0, False),
    "slats": (True, 0, False),
    "flaps_20": (False, 20, False),
    "flaps_35": (False, 35, False),
    "flaps_45": (False, 45, False),
    "gear": (False, 0, True),
    "gear_doors_open": (False, 0, True),
    "dirty": (True, 45, True),
}


@cache
def _measured(run: str) -> jn.Array:
    table = jn.read_table(DATA / "airframe" / "vc10_spectra.csv")
    cells = zip(table.texts("run"), table.texts("spl_db"), strict=True)
    return np.array([float(level or "nan") for name, level in cells if name == run])


def _airframe(run: str, variant: Variant) -> jn.Array:
    """Return mean-square pressure at the microphone, by angle and band."""
    slats, deflection, down = RUNS[run]
    source = FinkAirframe(
        variant=variant,
        wing=Wing(
            area=2932 * FOOT**2,
            span=146.2 * FOOT,
            clean=False,
            leading_edge="slat" if slats else "none",
        ),
        horizontal_tail=Tail(area=508 * FOOT**2, span=43.83 * FOOT, clean=False),
        flap=Flap(area=508 * FOOT**2, span=508 / 6.41 * FOOT, slots=3, deflection=deflection),
        main_gear=Gear(legs=2, wheels=4, diameter=4.17 * FOOT, down=down),
        nose_gear=Gear(legs=1, wheels=2, diameter=3.25 * FOOT, down=down),
    )
    shift = 1 - SPEED / AIR.sound_speed * np.cos(np.radians(ANGLES))
    at = jn.Emission(frequency=BANDS.centres * shift, angle=ANGLES, airspeed=SPEED, air=AIR)
    slant = 600 * FOOT / np.sin(np.radians(ANGLES))
    gain = jn.power_ratio(6 - iso9613_absorption(AIR, BANDS.centres) * slant) / slant**2
    return sum(source.emit(at).values()) * gain


def _background() -> jn.Array:
    clean = _measured("clean")
    known = np.flatnonzero(~np.isnan(clean))
    return np.interp(np.arange(clean.size), known, clean[known])


def _added(run: str, variant: Variant) -> jn.Array:
    """Return the mean-square pressure that the devices add, at the angle of greatest OASPL."""
    flown = _airframe(run, variant)
    return (flown - _airframe("clean", variant))[flown.sum(axis=-1).argmax()]


def _predicted(run: str, variant: Variant) -> jn.Array:
    return jn.to_level(jn.to_mean_square(_background()) + _added(run, variant))


def _error_in_added(run: str, variant: Variant) -> float:
    legible = ~np.isnan(_measured(run))
    measured = jn.to_mean_square(_measured(run)) - jn.to_mean_square(_background())
    return float(jn.decibels(_added(run, variant)[legible].sum() / measured[legible].sum()))


@against_measurement
def comparisons() -> Iterator[Comparison]:
    groups = {
        "slats": ["slats"],
        "flaps, worst of 3": ["flaps_20", "flaps_35", "flaps_45"],
        "gear, doors shut": ["gear"],
        "all three": ["dirty"],
    }
    for variant in VARIANTS:
        for name, runs in groups.items():
            limit, basis = 1.5, "Half of 3 dB, the step by which a datum or a slat may be misread."
            if (variant, name) == ("anopp", "slats"):
                limit, basis = (
                    2.5,
                    "NASA's slats are quieter than Fink's. The limit guards a slide.",
                )
            error = worst([_error_in_added(run, variant) for run in runs])
            yield Comparison(f"{variant}: sound added by {name}", error, limit, basis=basis)
        judged = (run for runs in groups.values() for run in runs)
        errors = np.concatenate([_predicted(run, variant) - _measured(run) for run in judged])
        basis = "The legible bands of those six flights. The limit guards a slide."
        yield Comparison(
            f"{variant}: band levels, rms", rms(errors[~np.isnan(errors)]), 2, basis=basis
        )
    basis = "The method has no wheel wells, so this shows what it misses."
    error = _error_in_added("gear_doors_open", "anopp")
    yield Comparison("anopp: sound added by gear, doors open", error, None, basis=basis)


def plot(figure: "Figure") -> None:
    shown = {"slats": "Slats", "flaps_45": "Flaps at 45°", "dirty": "Slats, flaps and gear"}
    panels = np.ravel(np.array(figure.subplots(1, 3, sharey=True)))
    for axes, (run, title) in zip(panels, shown.items(), strict=True):
        axes.semilogx(BANDS.labels, _measured(run), "ko", markersize=3, label="measured")
        axes.semilogx(BANDS.labels, _background(), ":", color="grey", label="measured, clean")
        for variant, colour, line in zip(
            VARIANTS, ("#0072B2", "#D55E00"), ("-", "--"), strict=True
        ):
            axes.semilogx(BANDS.labels, _predicted(run, variant), line, color=colour, label=variant)
        axes.set(title=title, xlabel="Frequency [Hz]", ylim=(65, 90))
    panels[0].set_ylabel("Band level [dB]")
    panels[0].legend()
