"""The search for the cutback height that gives the quietest flyover.

Two take-offs are flown, with the lowest cutback and with the highest that can be heard. A
candidate between them follows the full-power path to its own height, and then a blend of their
two cutbacks. All candidates are laid end to end in one flight, and heard in one pass.
"""

import attrs
import numpy as np

from jnframework import Array, Case, Chain, Flight, InputError, Observer, Table, located, run
from jnframework_certification._phases import LONGEST_TAKEOFF, Takeoff
from jnframework_certification._sampling import (
    FLYOVER_DISTANCE,
    MICROPHONE_HEIGHT,
    exposures,
    offsets,
    total,
    vertex,
)
from jnframework_procedures import Aircraft, lowest_cutback, takeoff_flights

Rows = dict[str, Array]

_MICROPHONE = (FLYOVER_DISTANCE, 0.0, MICROPHONE_HEIGHT)
# Where the cutback starts, past the microphone, in units of its own height.
_VALLEY, _UNHEARD = (-3.0, -0.3), 1.5
_CANDIDATES, _SAMPLES = 7, 25
_HIGHEST = 5000.0  # m
_FARTHER = 5000.0  # m that the highest take-off flies on, so that its cutback is complete
_MARGIN = 10.0  # m; kept below the deck's ceiling, and the least range that is worth a search
_CLEAR_GAIN = 0.3  # dB; more than the quick levels can be out by, between two heights
_SWITCHES = ("gear", "slat")


@attrs.frozen(eq=False)
class Departure:
    """The reference take-off of a case that is ready for it, with the cutback still open."""

    case: Case
    aircraft: Aircraft
    takeoff: Takeoff
    source_height: float

    def cutback_height(self) -> float:
        lowest = lowest_cutback(self.aircraft.engines.count)
        if self.takeoff.cutback_height != "best":
            return self.takeoff.cutback_height or lowest
        return _best(self, lowest) if self.takeoff.cutback_depth else lowest

    def flights(self, cutback_height: float, farther: float = 0.0) -> tuple[Flight, Flight]:
        """Return the take-off at full power throughout, and the one with cutback."""
        distance = min(self.takeoff.distance + farther, LONGEST_TAKEOFF)
        takeoff = attrs.evolve(self.takeoff, cutback_height=cutback_height, distance=distance)
        with located("certification.takeoff"):
            return takeoff_flights(self.aircraft, takeoff, self.source_height)


def _best(departure: Departure, lowest: float) -> float:
    """Return the height [m], from ``lowest`` up, at which cutback gives the least flyover EPNL."""
    full_power, at_lowest = departure.flights(lowest)
    climb, low = _rows(full_power), _Flown(_rows(at_lowest), lowest)
    high = _highest(departure, low, min(_height_at(climb, _UNHEARD), _HIGHEST))
    if high is None:
        return lowest

    first, last = (_height_at(climb, past) for past in _VALLEY)
    first = min(max(first, lowest), (lowest + 2 * high.height) / 3)
    last = min(max(last, first + 2 * _MARGIN), high.height)
    heights = np.unique([lowest, *np.linspace(first, last, _CANDIDATES), high.height])
    levels = _levels(departure, [_between(low, high, height) for height in heights])
    best = vertex(heights, -levels)
    if best > lowest and levels[0] - levels.min() < _CLEAR_GAIN:
        case, at_best = departure.case, departure.flights(best)[1]
        return best if _epnl(case, at_best) < _epnl(case, at_lowest) else lowest
    return best


@attrs.frozen(eq=False)
class _Flown:
    rows: Rows
    height: float

    def instant(self, height: float) -> float:
        """Return when it passes a height."""
        return float(np.interp(height, self.rows["z"], self.rows["time"]))

    def at(self, time: Array | float) -> Rows:
        clock = self.rows["time"]
        return {name: np.asarray(np.interp(time, clock, v)) for name, v in self.rows.items()}

    def since_cutback(self, seconds: Array) -> Rows:
        """Return the state, with time and place measured from the cutback."""
        rows = self.at((start := self.instant(self.height)) + seconds)
        # Past its end the flight runs straight on.
        beyond = start + seconds - rows["time"]
        for name in ("x", "z"):
            step, interval = (np.ptp(self.rows[each][-3:]) for each in (name, "time"))
            rows[name] += beyond * step / interval - self.at(start)[name]
        return rows | {"time": seconds}


def _rows(flight: Flight) -> Rows:
    table = flight.tables[0]
    return {name: table.numbers(name) for name in table.names}


def _height_at(climb: Rows, past: float) -> float:
    """Return the height at which the full-power path is ``past`` heights beyond the microphone."""
    x, z = climb["x"], climb["z"]
    run_per_rise = (x[-1] - x[-2]) / (z[-1] - z[-2])
    x, z = np.append(x, x[-1] + _HIGHEST * run_per_rise), np.append(z, z[-1] + _HIGHEST)
    reached = np.flatnonzero(x - past * z >= FLYOVER_DISTANCE)
    if not reached.size:
        return _HIGHEST
    leg = slice(max(reached[0] - 1, 0), reached[0] + 1)
    return float(np.interp(FLYOVER_DISTANCE, (x - past * z)[leg], z[leg]))


def _highest(departure: Departure, low: _Flown, height: float) -> _Flown | None:
    """Return the take-off with the highest cutback, up to ``height``, that can be flown."""
    ceiling = departure.aircraft.engines.top("altitude") - _MARGIN
    if (room := ceiling - low.rows["z"][-1]) <= 0:
        return None
    while height > low.height + _MARGIN:
        try:
            rows = _rows(departure.flights(height, _FARTHER)[1])
        except InputError:  # the engines no longer meet the cutback rule there
            height = (height + low.height) / 2
            continue
        excess = np.interp(low.rows["x"][-1], rows["x"], rows["z"]) - ceiling
        if excess > _MARGIN / 2:
            height = low.height + (height - low.height) * room / (room + excess)
        elif height > rows["z"][-1] - _MARGIN:
            height = 0.9 * rows["z"][-1]
        else:
            return _Flown(rows, height)
    return None


def _between(low: _Flown, high: _Flown, height: float) -> Rows:
    """Return the part of a take-off with cutback at ``height`` that the microphone hears."""
    start, share = high.instant(height), (height - low.height) / (high.height - low.height)
    seconds = low.rows["time"] - low.instant(low.height)
    seconds = np.append(0, seconds[seconds > 0.01])
    lower, upper = low.since_cutback(seconds), high.since_cutback(seconds)
    origin, before = high.at(start), high.rows["time"] < start - 0.01
    rows = {}
    for name, values in high.rows.items():
        after = lower[name] + share * (upper[name] - lower[name])
        shift = origin[name] if name in ("time", "x", "z") else 0
        rows[name] = np.append(values[before], after + shift)
    x = np.append(rows["x"][rows["x"] < (end := low.rows["x"][-1]) - 1], end)
    return {name: np.interp(x, rows["x"], values) for name, values in rows.items()}


def _levels(departure: Departure, takeoffs: list[Rows]) -> Array:
    engines, source_height = departure.aircraft.engines, departure.source_height
    clock, pieces, emitted = 0.0, [], []
    for rows in takeoffs:
        time = rows["time"] - rows["time"][0] + clock
        overhead = np.interp(FLYOVER_DISTANCE, rows["x"], rows["z"]) + source_height
        instants = np.interp(FLYOVER_DISTANCE + overhead * offsets(_SAMPLES), rows["x"], time)
        # The path turns within half a second of a joint.
        emitted.append(np.clip(instants, time[0] + 0.5, time[-1] - 0.5))
        thrust = engines.kept_inside(rows["thrust"], rows["airspeed"], rows["z"])
        pieces.append(rows | {"time": time, "thrust": thrust})
        clock = time[-1] + 1
    columns = {name: np.concatenate([piece[name] for piece in pieces]) for name in pieces[0]}
    columns |= {name: np.ceil(columns[name] - 1e-9) for name in _SWITCHES if name in columns}
    flight = Flight(tables=(Table.from_columns(columns),), source_height=source_height)
    chain = Chain(attrs.evolve(departure.case, flight=flight))
    at, rays = chain.geometry(np.array(emitted)[..., None], _MICROPHONE)
    heard = np.broadcast_to(total(chain.radiate(at)) * chain.transmission(rays), at.shape)
    return exposures(chain, heard, at.time, _MICROPHONE)


def _epnl(case: Case, flight: Flight) -> float:
    flown = attrs.evolve(case, flight=flight, observers={"flyover": Observer(position=_MICROPHONE)})
    return run(flown)["flyover"].metrics["epnl"] or -np.inf
