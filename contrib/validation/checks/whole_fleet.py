"""Certified levels of 58 aircraft, and NPD tables of 26, from their public numbers.

Each is an `[aircraft]` case. The references are its record in EASA's jet noise database, and the
EPNL rows of ANP 2.3 (EASA and EUROCONTROL). They are of 14 families, 8 to 569 t and 1971 to 2019.
Engines are from ICAO's emissions databank; which engine a record has is inferred in 30 cases, and
some dimensions are recalled.

"Left out" predicts each family with offsets fitted to the other thirteen, and is the figure to
quote. The form of the model was chosen on this same fleet, so even that figure is a little low.
The regression is on the logarithms of mass and thrust, bypass ratio, number of engines and year,
with six constants for each point.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from jnframework import PALETTE, Array, Case
from jnframework_aircraft import OFFSETS
from jnframework_anp import npd
from jnframework_certification import certify
from validation import Comparison, against_measurement, rms, worst
from validation.fit_fleet import study
from validation.fleet.events import npd_settings
from validation.fleet.intervals import intervals, pair_errors, share_outside
from validation.fleet.table import DISTANCES_FT, POINTS, Fleet, descriptions

if TYPE_CHECKING:
    from matplotlib.figure import Figure

HEAVY = True

_EASA = "EASA's certified levels."
_AIMS = "EASA's certified levels. The limits are the project's targets."
_SLIDE = "The limit guards against a slide."
_ANP = (
    "ANP's rows up to full power. The limits at 1000 ft are targets; others guard against a slide."
)
_PAIRS = f"Every ordered pair within a family, with that family left out of the fit. {_SLIDE}"
_SHIPPED = "The fleet's fit. The plugin holds one decimal of each figure."
_NPD_LIMITS = {"departure": (2.2, 2.0, 2.1), "approach": (2.2, 2.3, 3.3)}
_SPARSE_LIMITS = {"mounting and exhaust": 2.0, "no optional key": 2.6}


def comparisons() -> Iterator[Comparison]:
    yield from _of_certified_levels()
    yield from _of_npd_rows()
    yield from _of_the_intervals()
    yield from _of_the_shipped_intervals()
    yield from _of_the_plugin()


@against_measurement
def _of_certified_levels() -> Iterator[Comparison]:
    fleet, evidence, found, errors = study()
    left_out, regression = errors["fleet", "every key"], _regression(fleet) - fleet.certified
    calibrated = evidence.at_points(evidence.heard.levels(found.offsets)) - fleet.certified
    yield from _by_point("Left out", left_out, _AIMS, (2.0, 2.4, 2.2))
    yield from _by_point("Calibrated", calibrated, _EASA)
    yield from _by_point("As published", errors["none", "every key"], _EASA)
    yield from _by_point("Regression, left out", regression, _EASA)
    rear = _rear_engined(fleet)
    for name, rows, limit in (("all", ..., 1.7), ("wing", ~rear, None), ("rear", rear, 2.3)):
        subject = f"Left out, {name} engines, rms of all points"
        yield Comparison(subject, rms(left_out[rows]), limit, "EPNdB", basis=_AIMS)
    yield Comparison("Left out, worst level", worst(left_out), None, "EPNdB", basis=_EASA)
    yield Comparison(
        "Left-out rms over the regression's, at the worst point",
        max(rms(ours) / rms(theirs) for ours, theirs in zip(left_out.T, regression.T, strict=True)),
        1,
        "",
        basis="The model must beat the regression at all three points.",
    )
    for given, limit in _SPARSE_LIMITS.items():
        basis = f"The required keys and {given}; the plugin's rules give the rest. {_SLIDE}"
        subject = f"Left out, given {given}, rms of all points"
        yield Comparison(subject, rms(errors["fleet", given]), limit, "EPNdB", basis=basis)
        for point, column in zip(POINTS, errors["fleet", given].T, strict=True):
            subject = f"Left out, given {given}, {point}, rms"
            yield Comparison(subject, rms(column), None, "EPNdB", basis=basis)


@against_measurement
def _of_npd_rows() -> Iterator[Comparison]:
    fleet, evidence, found, _ = study()
    errors = found.left_out(fleet, evidence) - evidence.levels
    for mode, limits in _NPD_LIMITS.items():
        for feet, limit in zip(DISTANCES_FT, limits, strict=True):
            rows = errors[evidence.kinds == (kind := f"{mode} at {feet} ft")]
            yield Comparison(f"NPD, left out, {kind}, rms", rms(rows), limit, "EPNdB", basis=_ANP)
            yield Comparison(f"NPD, left out, {kind}, mean", rows.mean(), None, "EPNdB", basis=_ANP)


@against_measurement
def _of_the_intervals() -> Iterator[Comparison]:
    fleet, _, _, errors = study()
    left_out = errors["fleet", "every key"]
    yield Comparison(
        "Levels outside the 90 % interval",
        100 * share_outside(fleet, left_out),
        15,
        "%",
        basis="Each family against intervals from the others' errors. 10 % is the aim; 14 "
        "families cannot tell that from 15 %.",
    )
    pairs = pair_errors(fleet, left_out)
    for point, each in zip(POINTS, pairs.T, strict=True):
        yield Comparison(f"With a baseline, {point}, rms", rms(each), 2.1, "EPNdB", basis=_PAIRS)
    fans = np.array([keys["engine"]["fan_diameter"] for keys in fleet.aircraft])
    for point, each in zip(POINTS, pairs[pair_errors(fleet, fans) == 0].T, strict=True):
        subject = f"With a baseline of the same fan, {point}, rms"
        yield Comparison(subject, rms(each), 1.5, "EPNdB", basis=_PAIRS)


def _of_the_shipped_intervals() -> Iterator[Comparison]:
    fleet, _, _, errors = study()
    gaps = []
    for (calibration, given), each in errors.items():
        case = _case(descriptions(fleet.aircraft[0])[given] | {"calibration": calibration})
        for key, ends in intervals(fleet, each).items():
            if key == "errors" or given == "every key":
                gaps.append([case.value(f"certification.{key}.{p}") for p in POINTS] - ends)
    yield Comparison("Shipped intervals, less the fit's", worst(gaps), 0.15, basis=_SHIPPED)


def _of_the_plugin() -> Iterator[Comparison]:
    fleet, evidence, found, _ = study()
    shipped = np.array([offset.level for offset in OFFSETS])
    stale = worst(shipped - found.offsets)
    yield Comparison("Shipped offsets, less the fit's", stale, 0.15, basis=_SHIPPED)

    rated, gaps = evidence.heard.levels(shipped), []
    for row in np.unique(fleet.families, return_index=True)[1]:
        points = certify(_case(fleet.aircraft[row])).points
        gaps.append([points[point].epnl for point in POINTS] - evidence.at_points(rated)[row])
    yield Comparison(
        "`jn certify`, less the spectra that the fit rates again, rms",
        rms(gaps),
        0.2,
        basis="The first aircraft of each family. A run finds its own cutback and lateral "
        "microphone, which the fit leaves as they were without offsets.",
    )
    gaps = []
    for row in np.flatnonzero([bool(rows) for rows in fleet.npd])[::8]:
        for mode, levels in _npd_at_1000_ft(fleet, row).items():
            cells = (evidence.aircraft == row) & (evidence.kinds == f"{mode} at 1000 ft")
            gaps += list(levels - rated[cells])
    yield Comparison(
        "`jn npd`, less the spectra that the fit rates again",
        worst(gaps),
        0.1,
        basis="Four aircraft at 1000 ft. Both make the same flights, each by its own code.",
    )


def _npd_at_1000_ft(fleet: Fleet, row: int) -> dict[str, Array]:
    case, changes = _case(fleet.aircraft[row]), {}
    for mode in _NPD_LIMITS:
        settings = npd_settings(case, mode, [r.power for r in fleet.npd[row] if r.mode == mode])
        changes[f"npd.{mode}.thrust"] = settings[~np.isnan(settings)].tolist()
    curves = npd(case.updated(changes)).curves
    return {
        mode: np.array([c.levels["EPNL"][3] for c in curves if c.mode == mode[0].upper()])
        for mode in _NPD_LIMITS
    }


def _case(keys: dict[str, Any]) -> Case:
    return Case.from_dict({"aircraft": keys})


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


def plot(figure: "Figure") -> None:
    fleet, _, _, errors = study()
    left_out, published = (errors[each, "every key"] for each in ("fleet", "none"))
    rear = _rear_engined(fleet)
    ends = intervals(fleet, left_out)["errors"]
    for index, axes in enumerate(figure.subplots(1, len(POINTS))):
        certified = fleet.certified[:, index]
        predicted = certified + left_out[:, index]
        shown = certified, predicted, certified + published[:, index]
        span = np.array([np.min(shown) - 2, np.max(shown) + 2])
        low, high = ends[index]
        axes.fill_between(span, span - high, span - low, color="0.9")
        axes.plot(span, span, color="0.4", linewidth=0.8)
        axes.plot(certified, shown[2], "+", color="0.6", ms=4)
        axes.plot(certified[~rear], predicted[~rear], "o", color=PALETTE[0], ms=3.5)
        axes.plot(certified[rear], predicted[rear], "^", color=PALETTE[1], ms=4)
        title = f"{POINTS[index].capitalize()}: {rms(predicted - certified):.1f} EPNdB rms"
        axes.set(xlim=span, ylim=span, aspect="equal", xlabel="Certified [EPNdB]")
        axes.set_title(title, fontsize="medium")
        axes.locator_params(steps=[5, 10], nbins=6)
    figure.axes[0].set_ylabel("Predicted [EPNdB]")
    labels = ["90 % interval", "As published", "Left out: wing engines", "Left out: rear engines"]
    marks = [axes.collections[0], *axes.lines[1:]]
    figure.legend(marks, labels, loc="outside lower center", ncols=4, frameon=False)
