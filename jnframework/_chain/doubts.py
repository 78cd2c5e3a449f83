"""Warnings that follow from a case alone, before any sound is computed."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from jnframework._case.case import Case
from jnframework._case.deck_grid import named_like_axes
from jnframework._case.engine import Engine
from jnframework._case.motion import USE_TRACK, could_be_degrees
from jnframework._case.observers import Observer
from jnframework._case.path import FlightPath
from jnframework._contract.atmosphere import Atmosphere
from jnframework._contract.filling import FillingSection
from jnframework._contract.method import contained
from jnframework._warnings import Caution

_STRONGEST_WIND = 25.0  # m/s, about 50 kt
_LONGEST_GUST = 0.25  # of the flight
_OUT_OF_EARSHOT = 25e3  # m, and above any flight
_USUAL_DAYS = 288.15, 298.15  # K: the standard and the reference day
_SAME_DAY = 3.0  # K
_SAME_AIRFIELD = 0.02  # of the pressure


def placed(note: str, where: str) -> Caution:
    """Return a plugin's note with the key of its method, unless it names its own."""
    warning = Caution.of(note)
    return warning if warning.where else warning.replaced(where=where)


def doubts_about(case: Case) -> Iterator[Caution]:
    if encoding := case._guessed_encoding:
        yield Caution(
            f"the case file is not valid UTF-8, and was read as {encoding}. "
            "If a title or label looks wrong, save the file as UTF-8.",
            code="encoding",
            values={"encoding": encoding},
            importance="input",
        )
    if 0 < (humidity := case.atmosphere.relative_humidity) <= 1:
        yield Caution(
            f"{humidity:g} % is drier than any desert. "
            f"It is in percent; did you mean {100 * humidity:g}?",
            code="humidity-fraction",
            where="atmosphere.relative_humidity",
            values={"value": humidity},
            importance="input",
        )
    if case.flight:
        yield from (placed(note, "flight.procedure") for note in case.flight._warnings)
        yield from (placed(note, "flight") for note in case.flight.path._warnings)
        yield from _of_airspeed(case.flight.path)
        yield from _of_place(case.flight.path, case.observers)
    if case.engine and case._deck_users:
        yield from filter(None, [case.engine._match(case.flight or case.arc)[1]])
    if case.engine:
        yield from _of_deck(case.engine, case.atmosphere)
    for name, section in case.sections.items():
        if isinstance(section, FillingSection):
            yield from (placed(note, name) for note in section.notes(case))


def _of_airspeed(path: FlightPath) -> Iterator[Caution]:
    if path._airspeed is None:
        return
    # Over a second or more, so that the rounding of close rows does not count.
    count = int(np.clip(np.ptp(path.times), 1, 200))
    times = np.linspace(path.times[0], path.times[-1], count + 1)
    flown = np.linalg.norm(np.diff(path.position_at(times)), axis=0) / np.diff(times)
    stated = np.interp((times[1:] + times[:-1]) / 2, *path._airspeed)
    if (apart := np.abs(stated - flown) > _STRONGEST_WIND).mean() > _LONGEST_GUST:
        airspeed, along = float(np.mean(stated[apart])), float(np.mean(flown[apart]))
        yield Caution(
            f"it averages {airspeed:.0f} m/s where the path is flown at {along:.0f} m/s, a gap "
            "that no wind explains. Check the units of airspeed, position and time; a heading "
            "may say them, as in airspeed [kt] or x [ft].",
            code="airspeed-mismatch",
            where="flight.airspeed",
            values={"airspeed": airspeed, "path_speed": along},
            importance="input",
        )


def _of_place(path: FlightPath, observers: Mapping[str, Observer]) -> Iterator[Caution]:
    if could_be_degrees(path.position):
        # Manual: The aircraft moves less than 5 m over the ground. If x and y are degrees, use a
        # [track] section, or project them to metres.
        yield Caution(
            f"the aircraft moves less than 5 m over the ground. Are x and y degrees? {USE_TRACK}",
            code="standing-still",
            where="flight",
            importance="input",
        )
    places = (observer.position for observer in observers.values())
    if any(math.dist(place, path.position[:, 0]) < _OUT_OF_EARSHOT for place in places):
        return
    flown = np.array(path.position_at(np.linspace(path.times[0], path.times[-1], 200))).T
    nearest = np.inf
    for observer in observers.values():
        nearest = min(nearest, float(np.linalg.norm(flown - observer.position, axis=1).min()))
        if nearest < _OUT_OF_EARSHOT:
            return
    if observers:
        yield Caution(
            f"the aircraft stays {nearest / 1000:,.0f} km from "
            f"{'the nearest' if len(observers) > 1 else 'the'} observer. Give the flight and the "
            "observers the same origin, and check the units of x, y and z.",
            code="far-from-observers",
            where="flight",
            values={"distance": nearest},
            importance="input",
        )


def _of_deck(engine: Engine, air: Atmosphere) -> Iterator[Caution]:
    for axis, index in named_like_axes(engine.deck, engine._lacking):
        # Manual: The deck has a column of Mach number or altitude that varies, but is not used as
        # an axis. If it is one, name it as engine.mach or engine.altitude.
        yield Caution(
            f"{engine.deck.where(None, index)} varies, but the rows are read as one curve of "
            f"thrust, whatever the flight's {axis}. If it is an axis, name it as engine.{axis}.",
            code="deck-axis",
            where="engine.deck",
            subject=axis,
            importance="input",
        )
    if engine.model:
        with contained(type(engine.model)):
            yield from [placed(note, "engine.model") for note in engine.model.notes()]
    days = _USUAL_DAYS if engine.temperature is None else (engine.temperature,)
    pressure = engine.pressure or Atmosphere().pressure
    if (
        min(days) - _SAME_DAY <= air.temperature <= max(days) + _SAME_DAY
        and abs(air.pressure / pressure - 1) <= _SAME_AIRFIELD
    ):
        return
    stated = engine.temperature or engine.pressure
    # Manual: The deck is for another day or airfield, and is used uncorrected. Give a deck for the
    # case's air, and say so with engine.temperature and engine.pressure, or use an engine model.
    yield Caution(
        f"it is {'' if stated else 'taken to be '}for {' to '.join(f'{t:.0f}' for t in days)} K "
        f"and {pressure:.0f} Pa, but is used uncorrected at {air.temperature:.0f} K and "
        f"{air.pressure:.0f} Pa. Give a deck for that day and airfield, and say so with "
        "engine.temperature and engine.pressure, or use an engine model.",
        code="deck-day",
        where="engine.deck",
        values={
            "temperature": air.temperature,
            "pressure": air.pressure,
            "deck_temperature": engine.temperature,
            "deck_pressure": engine.pressure,
        },
        importance="input",
    )
