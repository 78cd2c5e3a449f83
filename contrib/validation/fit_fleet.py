"""Fit the aircraft plugin's offsets to the fleet table, and print the figures that it ships.

Run it from ``contrib`` as ``python -m validation.fit_fleet``, with ``JN_REFERENCE_DATA`` set. Each
aircraft is certified once with the methods as published. A trial of the offsets then rates those
spectra again, so the fit never sees the offsets that are shipped.
"""

from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase
from functools import cache
from itertools import permutations
from typing import Any, NamedTuple

import attrs
import numpy as np
from numpy.typing import NDArray
from scipy import stats

from jnframework import RECORD_INTERVAL, Array, Case, Spectra, power_ratio, read_table
from jnframework_aircraft import OFFSETS, Offset
from jnframework_certification import Assessment, certify
from validation import reference_data, rms

POINTS = ("lateral", "flyover", "approach")
_PULL = 0.3  # each offset counts as one more residual, of this share of its size
_KEPT = 16.0  # dB below the peak; an EPNL needs 10, and the offsets reshape the event
_NUDGE = 1.0  # dB each way, for slopes
_LONGEST_STEP = 5.0  # dB
_STEP_SHARES = 1, 1, 0.5, 0.5  # a whole step overshoots on a source that is nearly unheard
_BATCHES = 8

_Group = tuple[bool, ...]  # whether each offset applies
_Event = dict[_Group, Array]

_AIRCRAFT = {
    "takeoff_mass": "mtom_kg",
    "landing_mass": "mlm_kg",
    "wing_area": "wing_area_m2",
    "wing_span": "wing_span_m",
} | {name: name for name in ("engines", "year", "flap_slots", "main_legs", "main_wheels")}
_ENGINE = {"fan_diameter": "fan_diameter_m"} | {
    name: name for name in ("bypass_ratio", "pressure_ratio", "fan_blades", "gear_ratio")
}


class Fleet(NamedTuple):
    names: list[str]
    families: NDArray[np.str_]
    aircraft: list[dict[str, Any]]
    """The keys of ``[aircraft]``."""
    certified: Array
    """By aircraft and point, as are all levels and errors here."""


def read_fleet() -> Fleet:
    table = read_table(reference_data("fleet", "aircraft.csv"))

    def keys(row: int) -> dict[str, Any]:
        engine = {key: float(table.numbers(column)[row]) for key, column in _ENGINE.items()}
        thrust, exhaust = 1000 * table.numbers("thrust_kn")[row], table.texts("exhaust")[row]
        return {key: float(table.numbers(column)[row]) for key, column in _AIRCRAFT.items()} | {
            "mounting": table.texts("mounting")[row],
            "slats": bool(table.numbers("slats")[row]),
            "engine": engine | {"thrust": float(thrust), "exhaust": exhaust},
        }

    return Fleet(
        names=table.texts("name"),
        families=np.array(table.texts("family")),
        aircraft=[keys(row) for row in range(len(table))],
        certified=np.transpose([table.numbers(f"{point}_epndb") for point in POINTS]),
    )


def required_only(keys: dict[str, Any]) -> dict[str, Any]:
    """Return an aircraft without the numbers for which the plugin has a rule."""
    engine = {k: keys["engine"][k] for k in ("thrust", "bypass_ratio", "pressure_ratio", "exhaust")}
    kept = "takeoff_mass", "wing_area", "wing_span", "engines", "mounting"
    return {key: keys[key] for key in kept} | {"engine": engine}


def certified_as(aircraft: Sequence[dict[str, Any]], calibration: str) -> Iterator[Assessment]:
    for keys in aircraft:
        yield certify(Case.from_dict({"aircraft": keys | {"calibration": calibration}}))


def levels_of(assessment: Assessment) -> list[float]:
    return [assessment.points[point].epnl for point in POINTS]


class Heard:
    """The fleet's events as published, ready to be rated with any offsets."""

    def __init__(self, fleet: Fleet, offsets: Sequence[Offset] = OFFSETS) -> None:
        self.count = len(offsets)
        published, events, weights = [], [], []
        for assessment in certified_as(fleet.aircraft, "none"):
            published.append(levels_of(assessment))
            events += [_grouped(assessment, point, offsets) for point in POINTS]
            case = assessment.points["lateral"].case
            weights.append([offset.weight(case.section("aircraft")) for offset in offsets])
        self.published, self._weights = np.array(published), np.array(weights)
        groups = sorted({group for event in events for group in event})
        self._applies = np.array(groups, float)
        # Events of like length are rated together, so that little of the work is padding.
        lengths = [len(next(iter(event.values()))) for event in events]
        self._batches = [
            (rows, *_stacked([events[row] for row in rows], groups, case))
            for rows in np.array_split(np.argsort(lengths), _BATCHES)
        ]
        self.levels = cache(self._levels)

    def _levels(self, *offsets: float) -> Array:
        gains = np.repeat((self._weights * offsets) @ self._applies.T, len(POINTS), axis=0)
        levels = np.empty(len(gains))
        for rows, energy, spectra in self._batches:
            total = np.einsum("eg,egtb->etb", power_ratio(gains[rows]), energy)
            levels[rows] = attrs.evolve(spectra, mean_square=total).event("epnl").level
        return levels.reshape(self.published.shape)


def _stacked(events: list[_Event], groups: list[_Group], case: Case) -> tuple[Array, Spectra]:
    """Return energy by event, group, record and band, and the spectra that rate its sum."""
    records = np.array([len(next(iter(event.values()))) for event in events])
    energy = np.zeros((len(events), len(groups), records.max(), len(case.bands)))
    for padded, event in zip(energy, events, strict=True):
        for group, history in event.items():
            padded[groups.index(group), : len(history)] = history
    time = RECORD_INTERVAL * np.arange(records.max())
    return energy, Spectra(
        mean_square=energy[:, 0], bands=case.bands, time=time, records=records, options=case.metrics
    )


def _grouped(assessment: Assessment, point: str, offsets: Sequence[Offset]) -> _Event:
    """Return the event's loud part, summed over components to which the same offsets apply."""
    heard = assessment.points[point].result[point]
    pnlt = heard.histories["pnlt"]
    first, last = np.flatnonzero(pnlt > pnlt.max() - _KEPT)[[0, -1]]
    groups: dict[_Group, Any] = {}
    for label, source in heard.sources.items():
        for name, component in source.components.items():
            group = tuple(
                label in o.sources and any(fnmatchcase(name, p) for p in o.components or ["*"])
                for o in offsets
            )
            groups[group] = groups.get(group, 0) + component.mean_square[first : last + 1]
    return groups


def fit(heard: Heard, certified: Array, used: NDArray[np.bool_]) -> Array:
    """Return the offsets of least squares over the ``used`` aircraft, by Gauss-Newton steps.

    EPNL has small jumps, on which a solver that tests for progress stops wherever it began. So
    the steps are fixed, the slopes are wide, and every fit starts from zero: a start from the whole
    fleet's offsets would let the aircraft that are left out back in.
    """

    def residuals(offsets: Array) -> Array:
        return np.append((heard.levels(*offsets) - certified)[used], _PULL * offsets)

    offsets = np.zeros(heard.count)
    for share in _STEP_SHARES:
        nudges = _NUDGE * np.eye(heard.count)
        changes = [residuals(offsets + n) - residuals(offsets - n) for n in nudges]
        step = np.linalg.lstsq(np.transpose(changes) / (2 * _NUDGE), -residuals(offsets), None)[0]
        offsets = offsets + np.clip(share * step, -_LONGEST_STEP, _LONGEST_STEP)
    return offsets


class Calibration(NamedTuple):
    offsets: Array
    left_out: Array
    """Each aircraft's levels, by the offsets that the other families give."""
    spread: Array
    """Of each offset over those fits: the jackknife's standard error."""


def calibrate(fleet: Fleet, heard: Heard) -> Calibration:
    everyone = np.ones(len(fleet.names), bool)
    offsets = fit(heard, fleet.certified, everyone)
    left_out, refits = np.empty_like(fleet.certified), []
    for family in np.unique(fleet.families):
        others = fleet.families != family
        refits.append(fit(heard, fleet.certified, others))
        left_out[~others] = heard.levels(*refits[-1])[~others]
    spread = np.std(refits, axis=0) * np.sqrt(len(refits) - 1)
    return Calibration(offsets, left_out, spread)


def pair_errors(fleet: Fleet, predicted: Array) -> Array:
    """Return the error of each aircraft when each other of its family is its baseline."""
    errors, families = predicted - fleet.certified, fleet.families
    pairs = permutations(range(len(families)), 2)
    return np.array([errors[a] - errors[b] for a, b in pairs if families[a] == families[b]])


def bounds(errors: Array, families: int) -> Array:
    """Return what to add to a prediction for its 90 % interval, by point.

    Aircraft of one family err alike, so Student's t counts the families.
    """
    half = stats.t.ppf(0.95, families - 1) * errors.std(axis=0, ddof=1)
    return -errors.mean(axis=0)[:, None] + half[:, None] * np.array([-1, 1])


def intervals(fleet: Fleet, predicted: Array) -> dict[str, Array]:
    """Return the `bounds` of an aircraft on its own, and of a derivative."""
    _, sizes = np.unique(fleet.families, return_counts=True)
    return {
        "errors": bounds(predicted - fleet.certified, len(sizes)),
        "derivative_errors": bounds(pair_errors(fleet, predicted), np.count_nonzero(sizes > 1)),
    }


def main() -> None:
    fleet = read_fleet()
    heard = Heard(fleet)
    found = calibrate(fleet, heard)
    for offset, level, spread in zip(OFFSETS, found.offsets, found.spread, strict=True):
        print(f"{offset.name}: {level:+.2f} dB, standard error {spread:.1f}")
    for calibration, predicted in (("fleet", found.left_out), ("none", heard.published)):
        for key, ends in intervals(fleet, predicted).items():
            print(f"{key}, {calibration}:", dict(zip(POINTS, ends.round(1).tolist(), strict=True)))
    bare = [required_only(keys) for keys in fleet.aircraft]
    errors = [levels_of(each) for each in certified_as(bare, "fleet")] - fleet.certified
    print("rms with no optional numbers, as shipped:", [round(rms(each), 2) for each in errors.T])


if __name__ == "__main__":
    main()
