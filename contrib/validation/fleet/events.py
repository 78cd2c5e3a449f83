"""The sound of each certification point and NPD cell, ready to be rated with any offsets."""

from collections.abc import Iterator, Mapping, Sequence
from fnmatch import fnmatchcase
from functools import cache
from typing import Any, NamedTuple

import attrs
import numpy as np

import jnframework as jn
from jnframework import Array, Case, Spectra, decibels, power_ratio
from jnframework_aircraft import OFFSETS, Aircraft
from jnframework_anp import Air1845
from jnframework_certification import certify
from validation.fleet.table import DISTANCES_FT, POINTS, NpdRow

_KEPT = 16.0  # dB below the peak; an EPNL needs 10, and the offsets reshape the event
_NUDGE = 2.0  # dB; wide, since EPNL has small jumps
_BATCHES = 8
_FOOT, _POUND_FORCE, _NPD_SPEED = 0.3048, 4.448222, 82.311
_MICROPHONE = 1.2
_NPD_HEIGHT = 1000 * _FOOT + _MICROPHONE
_NPD_RECORDS = np.arange(-32, 37)

_Group = tuple[bool, ...]  # whether each offset applies


class Event(NamedTuple):
    """The loud part of a history, as the published methods give it."""

    energy: dict[_Group, Array]
    weights: list[float]
    """Of each offset, on this aircraft."""
    correction: float
    """[dB], for records of another length than half a second, and for duration."""


def as_published(keys: dict[str, Any]) -> Case:
    return Case.from_dict({"aircraft": keys | {"calibration": "none"}})


def certification_events(case: Case) -> list[Event]:
    """Return the three points. Offsets will move neither the cutback nor the lateral microphone."""
    aircraft = case.section("aircraft")
    # Sparse descriptions often come to the same aircraft, which need be flown only once.
    engine = attrs.evolve(aircraft.engine, exhaust=aircraft.particulars.exhaust)
    return _certified(attrs.evolve(aircraft, mounting=aircraft.particulars.mounting, engine=engine))


@cache
def _certified(aircraft: Aircraft) -> list[Event]:
    case = Case.from_dict({"aircraft": aircraft})
    points, events = certify(case).points, []
    for point in POINTS:
        sound = {
            label: {name: part.mean_square for name, part in source.components.items()}
            for label, source in points[point].result[point].sources.items()
        }
        events.append(_event(case, sound))
    return events


def npd_settings(case: Case, mode: str, powers: Sequence[float]) -> Array:
    """Return the deck's setting for each corrected thrust [lbf]; NaN above full power."""
    assert case.engine is not None
    air, settings = case.atmosphere.at(_NPD_HEIGHT), case.engine.nodes["thrust"]
    mach = getattr(case.section("npd"), mode).speed / air.sound_speed
    thrust = case.engine.at(settings, mach, _NPD_HEIGHT)(jn.Deck("net_thrust"), "N")
    return np.interp(powers, thrust * 101325 / air.pressure / _POUND_FORCE, settings, right=np.nan)


def npd_events(case: Case, rows: Sequence[NpdRow]) -> Iterator[tuple[NpdRow, list[Event]]]:
    """Yield each row that the engine reaches, with its level flight at each distance.

    ``jn npd`` keeps no spectra, so its flights are made again here, and checked against it.
    """
    for mode in {row.mode: None for row in rows}:
        operation = getattr(case.section("npd"), mode)
        aircraft = attrs.evolve(case, flight=None).updated(dict(operation.changes))
        steps = {n: s for n, s in case.steps.items() if "air absorption" not in s.effects}
        rays, seconds = _level_flights(case, operation.speed)
        passed = jn.Chain(aircraft).transmission(rays, steps | {"air1845": Air1845()})
        angle = np.degrees(np.arctan2(rays.source_height - _MICROPHONE, -rays.source[0]))
        corrections = decibels(seconds / jn.RECORD_INTERVAL * operation.speed / _NPD_SPEED)
        line = jn.Straight(start=(0, 0, _NPD_HEIGHT), speed=operation.speed, duration=1)
        own = [row for row in rows if row.mode == mode]
        for row, setting in zip(own, npd_settings(case, mode, [r.power for r in own]), strict=True):
            if np.isnan(setting):
                continue
            flight = jn.Flight(straight=line, columns=operation.columns, thrust=float(setting))
            chain = jn.Chain(attrs.evolve(aircraft, flight=flight))
            radiated = chain.radiate(chain.emission(0.0, angle, 0.0, rays.distance))
            events = []
            for index, correction in enumerate(corrections):
                sound = {
                    label: {name: (part * passed)[index] for name, part in parts.items()}
                    for label, parts in radiated.items()
                }
                events.append(_event(case, sound, float(correction)))
            yield row, events


def _level_flights(case: Case, speed: float) -> tuple[jn.Rays, Array]:
    """Return the rays of evenly spaced records at each distance, and the records' length [s]."""
    mach = speed / case.atmosphere.at(_NPD_HEIGHT).sound_speed
    distance = _FOOT * np.array(DISTANCES_FT)[:, None]
    seconds = jn.RECORD_INTERVAL * np.maximum(distance / (1000 * _FOOT), 1)
    past = speed * seconds * _NPD_RECORDS + mach * distance
    x = (past - mach * np.sqrt(past**2 + (1 - mach**2) * distance**2)) / (1 - mach**2)
    source = x[..., None], 0, distance[..., None] + _MICROPHONE
    rays = jn.Rays(source=source, observer=(0, 0, _MICROPHONE), atmosphere=case.atmosphere)
    return rays, seconds[:, 0]


def _event(case: Case, sound: Mapping[str, Mapping[str, Array]], correction: float = 0.0) -> Event:
    groups: dict[_Group, Any] = {}
    for label, parts in sound.items():
        for name, energy in parts.items():
            group = tuple(
                label in o.sources and any(fnmatchcase(name, p) for p in o.components or ["*"])
                for o in OFFSETS
            )
            groups[group] = groups.get(group, 0) + energy
    level = Spectra(mean_square=sum(groups.values())).rated("pnl")
    first, last = np.flatnonzero(level > level.max() - _KEPT)[[0, -1]]
    return Event(
        {group: energy[first : last + 1] for group, energy in groups.items()},
        [offset.weight(case.section("aircraft")) for offset in OFFSETS],
        correction,
    )


class Heard:
    """Many events, rated together."""

    def __init__(self, events: Sequence[Event], metrics: jn.Metrics) -> None:
        groups = sorted(events[0].energy)
        self._corrections = np.array([event.correction for event in events])
        self.weights = np.array([[e.weights] for e in events]) * np.array(groups)
        """Decibels by event and group of components, for one decibel of each offset."""
        # Events of like length are rated together, so that little of the work is padding.
        lengths = np.array([len(event.energy[groups[0]]) for event in events])
        self._batches = []
        for rows in np.array_split(np.argsort(lengths), _BATCHES):
            records = lengths[rows]
            shape = len(rows), len(groups), records.max(), len(jn.Bands())
            energy, time = np.zeros(shape), jn.RECORD_INTERVAL * np.arange(records.max())
            for padded, row in zip(energy, rows, strict=True):
                padded[:, : lengths[row]] = [events[row].energy[group] for group in groups]
            spectra = Spectra(mean_square=energy[:, 0], time=time, records=records, options=metrics)
            self._batches.append((rows, energy, spectra))

    def levels(self, offsets: Array) -> Array:
        """Return each event's EPNL, for one set of offsets or a set for each event."""
        return self._rated((self.weights @ offsets[..., None])[..., 0])

    def shares(self) -> Array:
        """Return the share that each group of components has in each EPNL, with no offsets."""
        gains = np.zeros(self.weights.shape[:2])
        nudged = [self._rated(gains + nudge) for nudge in _NUDGE * np.eye(gains.shape[1])]
        rises = np.maximum(power_ratio(nudged - self._rated(gains)) - 1, 1e-4)
        return np.transpose(rises / rises.sum(axis=0))

    def _rated(self, gains: Array) -> Array:
        levels = self._corrections.copy()
        for rows, energy, spectra in self._batches:
            total = np.einsum("eg,egtb->etb", power_ratio(gains[rows]), energy)
            levels[rows] += attrs.evolve(spectra, mean_square=total).event("epnl").level
        return levels
