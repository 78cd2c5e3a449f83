"""Tracks against the flights that they were made from.

The example `a320` flies `nadp2` and `approach`, each with a turn, from an airfield at 110 m on a
warm day. The flight is then written in the layouts of Flightradar24 (a row every 4 to 10 s) and
OpenSky (every second, with one position in five stale), between two spells of taxiing. Time stamps
are up to half a second out. Altitude is barometric, in steps of 25 ft, 75 m off for the weather,
and 0 or empty on the ground. The track's case is given the true mass and drag.

So this checks the reading, the smoothing and the balance of forces. It does not check the drag,
or the rules for flaps and gear, against a real aircraft.
"""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from jnframework import Array, Case, Deck, load_case, run
from jnframework_procedures import flight_history
from validation import Comparison, worst

HEAVY = True

ORIGIN = {"latitude": 50.0, "longitude": 8.0, "heading": 250.0, "elevation": 110.0}
_FOOT, _KNOT, _START = 0.3048, 1852 / 3600, 1935826912
_TURN = [{"straight": 7000}, {"turn": 70, "radius": 4000}]
_OBSERVERS = {
    "nadp2": [(1000, 450), (3000, 450), (4500, 0), (6500, 0), (10000, 1500), (12000, 5000)],
    "approach": [(-1000, 300), (-2000, 0), (-4500, 0), (-7000, 0), (-10000, 1500), (-13000, 8000)],
}


def recorded(flight: Mapping[str, Array], case: Case, layout: str) -> dict[str, Any]:
    """Return a flight's columns as they would be downloaded."""
    from pyproj import Geod

    random, time = np.random.default_rng(1), flight["time"]
    sparse = layout == "Flightradar24"
    steps = random.integers(4, 11, 999) if sparse else np.ones(999)
    departs = flight["z"][0] == 0
    stamps = np.cumsum(steps) - 60 * departs
    stamps = stamps[stamps < time[-1] + 60 * (not departs)]
    true = stamps + random.uniform(-0.5, 0.5, len(stamps))
    if not sparse:
        rows = np.arange(len(true))
        true = true[np.maximum.accumulate(rows * (random.random(len(true)) > 0.2))]
    x, y, z = (np.interp(true, time, flight[name]) for name in "xyz")
    y += 4 * (np.minimum(true, 0) + np.maximum(true - time[-1], 0) * (not departs))  # taxiing
    over_ground = np.hypot(*(np.gradient(flight[name], time) for name in "xy"))
    speed = np.interp(true, time, over_ground, left=4, right=4 if not departs else None)
    longitude, latitude, _ = Geod(ellps="WGS84").fwd(
        np.full(len(x), ORIGIN["longitude"]),
        np.full(len(x), ORIGIN["latitude"]),
        ORIGIN["heading"] - np.degrees(np.arctan2(y, x)),
        np.hypot(x, y),
    )
    standard = 44330.8 * (1 - (case.atmosphere.at(z).pressure / 101325) ** 0.190263)
    feet, knots = 25 * np.round((standard + 75) / _FOOT / 25), np.round(speed / _KNOT)
    seconds = (_START + stamps).astype(int)
    if sparse:
        course = np.unwrap(np.arctan2(np.gradient(y), np.gradient(x)))
        return {
            "Timestamp": seconds,
            "UTC": [f"{np.datetime64(int(second), 's')}Z" for second in seconds],
            "Callsign": ["TEST1"] * len(x),
            "Position": [f"{n:.6f},{e:.6f}" for n, e in zip(latitude, longitude, strict=True)],
            "Altitude": (feet * (z > 0)).astype(int),
            "Speed": knots.astype(int),
            "Direction": np.round(ORIGIN["heading"] - np.degrees(course)).astype(int) % 360,
        }
    return {
        "time": seconds,
        "icao24": ["00000a"] * len(x),
        "lat": latitude,
        "lon": longitude,
        "velocity": knots * _KNOT,
        "onground": [str(height == 0) for height in z],
        "baroaltitude": np.where(z > 0, feet * _FOOT, np.nan),
    }


def _net_thrust(case: Case, flight: Mapping[str, Array]) -> Array:
    assert case.engine is not None
    mach = flight["airspeed"] / case.atmosphere.at(flight["z"]).sound_speed
    return case.engine.at(flight["thrust"], mach, flight["z"])(Deck("net_thrust"), "N")


def comparisons() -> Iterator[Comparison]:
    aircraft = load_case("example:a320").updated({"atmosphere.elevation": ORIGIN["elevation"]})
    for procedure, places in _OBSERVERS.items():
        observers = {f"{x}": {"position": [x, y, 1.2]} for x, y in places}
        base = aircraft.updated({"observers": observers, "metrics.names": ["sel"]})
        case = base.updated({"flight.procedure": procedure, "procedure.track": _TURN})
        truth, levels = flight_history(case).columns, run(case)
        for layout in ("Flightradar24", "OpenSky"):
            track = {"file": recorded(truth, case, layout), "origin": ORIGIN}
            again = base.updated({"track": track})
            flight, heard = flight_history(again).columns, run(again)
            thrust = np.interp(flight["x"], truth["x"], _net_thrust(case, truth))
            error = (_net_thrust(again, flight) - thrust) / 120.11e3
            ours, theirs = (
                np.array([each[n].metrics["sel"] for n in observers]) for each in (heard, levels)
            )
            subject = f"{procedure} as {layout}"
            yield Comparison(
                f"{subject}: net thrust, rms, as a share of the rated",
                100 * float(np.sqrt(np.mean(error**2))),
                3.0,
                "%",
                basis="The procedure's own thrust. Smoothing rounds off each of its steps.",
            )
            yield Comparison(
                f"{subject}: SEL, worst of six places",
                worst(ours - theirs),
                1.0,
                basis="The procedure's own levels. The limit allows for a runway 15 m out.",
            )
