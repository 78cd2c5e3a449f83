"""Certified levels of 58 aircraft, from their public numbers.

Each is an `[aircraft]` case, and the reference is its record in EASA's jet noise database. They are
of 14 families, 8 to 569 t and 1971 to 2019. Engines are from ICAO's emissions databank; which
engine a record has is inferred in 30 cases, and some dimensions are recalled.

"Left out" predicts each family with offsets fitted to the other thirteen, and is the figure to
quote. The form of the five offsets was chosen on this same fleet, from about twenty sets, so even
that figure is somewhat hopeful. The regression is on the logarithms of mass and thrust, bypass
ratio, number of engines and year, with six constants for each point.
"""

from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from jnframework import PALETTE, Array, Case
from jnframework_aircraft import OFFSETS
from validation import Comparison, rms, worst
from validation.fit_fleet import (
    POINTS,
    Calibration,
    Fleet,
    Heard,
    bounds,
    calibrate,
    certified_as,
    intervals,
    levels_of,
    pair_errors,
    read_fleet,
    required_only,
)

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LEFT_OUT_LIMITS = (2.0, 2.4, 2.2)
_EASA = "EASA's certified levels."
_AIMS = "The same. The rms limits were set before the model was built."
_PAIRS = (
    "Every ordered pair within the ten families of two or more, with that family left out of the "
    "fit. The limits guard against a slide."
)
_SHIPPED = "The fit above. The plugin holds one decimal of each figure."


@cache
def _study() -> tuple[Fleet, Heard, Calibration]:
    heard = Heard(fleet := read_fleet())
    return fleet, heard, calibrate(fleet, heard)


def comparisons() -> Iterator[Comparison]:
    fleet, heard, found = _study()
    left_out, regression = (p - fleet.certified for p in (found.left_out, _regression(fleet)))
    yield from _by_point("Left out", left_out, _AIMS, _LEFT_OUT_LIMITS)
    yield from _by_point("Calibrated", heard.levels(*found.offsets) - fleet.certified, _EASA)
    yield from _by_point("As published", heard.published - fleet.certified, _EASA)
    yield from _by_point("Regression, left out", regression, _EASA)
    yield Comparison(
        "Left-out rms over the regression's, at the worst point",
        max(rms(ours) / rms(theirs) for ours, theirs in zip(left_out.T, regression.T, strict=True)),
        1,
        "",
        basis="The model must beat the regression at all three points.",
    )
    yield Comparison("Left out, worst level", worst(left_out), None, "EPNdB", basis=_EASA)
    yield Comparison(
        "Levels outside the 90 % interval",
        100 * _share_outside(fleet, left_out),
        15,
        "%",
        basis="Each family against intervals from the others' errors. 10 % is the aim; 14 "
        "families cannot tell that from 15 %.",
    )
    rear = _rear_engined(fleet)
    for name, rows in (("wing", ~rear), ("rear", rear)):
        subject = f"Left out, {name} engines, rms of all points"
        yield Comparison(subject, rms(left_out[rows]), None, "EPNdB", basis=_EASA)
    for point, errors in zip(POINTS, pair_errors(fleet, found.left_out).T, strict=True):
        yield Comparison(f"With a baseline, {point}, rms", rms(errors), 2.1, "EPNdB", basis=_PAIRS)
    yield from _of_the_plugin(fleet, heard, found)


def _by_point(
    name: str, errors: Array, basis: str, limits: tuple[float | None, ...] = (None,) * 3
) -> Iterator[Comparison]:
    for point, column, limit in zip(POINTS, errors.T, limits, strict=True):
        yield Comparison(f"{name}, {point}, rms", rms(column), limit, "EPNdB", basis=basis)
    for point, column in zip(POINTS, errors.T, strict=True):
        yield Comparison(f"{name}, {point}, mean", column.mean(), None, "EPNdB", basis=basis)


def _rear_engined(fleet: Fleet) -> NDArray[np.bool_]:
    return np.array([keys["mounting"] == "fuselage" for keys in fleet.aircraft])


def _regression(fleet: Fleet) -> Array:
    terms = np.array(
        [
            [
                *np.log([keys["takeoff_mass"], keys["engine"]["thrust"]]),
                *(keys["engine"]["bypass_ratio"], keys["engines"], keys["year"] - 2000, 1),
            ]
            for keys in fleet.aircraft
        ]
    )
    predicted = np.empty_like(fleet.certified)
    for family in np.unique(fleet.families):
        others = fleet.families != family
        constants = np.linalg.lstsq(terms[others], fleet.certified[others], rcond=None)[0]
        predicted[~others] = terms[~others] @ constants
    return predicted


def _share_outside(fleet: Fleet, errors: Array) -> float:
    families, outside = np.unique(fleet.families), 0
    for family in families:
        own = fleet.families == family
        low, high = bounds(errors[~own], len(families) - 1).T
        outside += np.count_nonzero((-errors[own] < low) | (-errors[own] > high))
    return outside / errors.size


def _of_the_plugin(fleet: Fleet, heard: Heard, found: Calibration) -> Iterator[Comparison]:
    shipped = [offset.level for offset in OFFSETS]
    rated = heard.levels(*shipped)
    yield Comparison(
        "Levels by the shipped offsets, less those by the fit",
        worst(rated - heard.levels(*found.offsets)),
        0.15,
        basis=_SHIPPED,
    )
    gaps = []
    for calibration, predicted in (("fleet", found.left_out), ("none", heard.published)):
        case = Case.from_dict({"aircraft": fleet.aircraft[0] | {"calibration": calibration}})
        for key, ends in intervals(fleet, predicted).items():
            gaps.append([case.value(f"certification.{key}.{point}") for point in POINTS] - ends)
    yield Comparison("Shipped intervals, less the fit's", worst(gaps), 0.15, basis=_SHIPPED)

    rows = np.unique(fleet.families, return_index=True)[1]
    runs = certified_as([fleet.aircraft[row] for row in rows[::3]], "fleet")
    yield Comparison(
        "Calibrated runs, less the spectra that the fit rates again",
        worst([levels_of(run) for run in runs] - rated[rows[::3]]),
        0.4,
        basis="Five aircraft. A run finds its own cutback and lateral microphone, which the fit "
        "leaves as they were without offsets.",
    )
    runs = certified_as([required_only(fleet.aircraft[row]) for row in rows], "fleet")
    yield Comparison(
        "Change when optional numbers are left out, rms",
        rms([levels_of(run) for run in runs] - rated[rows]),
        1.4,
        basis="The first aircraft of each family, with only the required keys, mounting and "
        "exhaust. The limit guards against a slide.",
    )


def plot(figure: "Figure") -> None:
    fleet, heard, found = _study()
    rear = _rear_engined(fleet)
    ends = intervals(fleet, found.left_out)["errors"]
    for index, axes in enumerate(figure.subplots(1, len(POINTS))):
        certified, predicted = fleet.certified[:, index], found.left_out[:, index]
        span = np.array([certified.min() - 4, certified.max() + 4])
        low, high = ends[index]
        axes.fill_between(span, span - high, span - low, color="0.9")
        axes.plot(span, span, color="0.4", linewidth=0.8)
        axes.plot(certified, heard.published[:, index], "+", color="0.6", ms=4)
        axes.plot(certified[~rear], predicted[~rear], "o", color=PALETTE[0], ms=3.5)
        axes.plot(certified[rear], predicted[rear], "^", color=PALETTE[1], ms=4)
        title = f"{POINTS[index].capitalize()}: {rms(predicted - certified):.1f} EPNdB rms"
        axes.set(xlim=span, ylim=span, aspect="equal", xlabel="Certified [EPNdB]")
        axes.set_title(title, fontsize="medium")
        axes.locator_params(steps=[5], nbins=8)
    figure.axes[0].set_ylabel("Predicted [EPNdB]")
    labels = ["90 % interval", "As published", "Left out: wing engines", "Left out: rear engines"]
    marks = [axes.collections[0], *axes.lines[1:]]
    figure.legend(marks, labels, loc="outside lower center", ncols=4, frameon=False)
