import numpy as np
import pytest

from jnframework import Case, Cautions

FOOT, KNOT, NOON = 0.3048, 1852 / 3600, 1935835200  # 2031-05-06 12:00:00 UTC
NORTH, EAST = 111229.0, 71695.8  # metres in a degree at 50° N on WGS 84, from its radii


@pytest.fixture
def saved(tmp_path):
    """Return a function that saves a path in metres east and north of 50° N, 8° E as a track."""

    def save(layout, time, x, y, altitude, speed, **more):
        time, x, y, altitude, speed = np.broadcast_arrays(time, x, y, altitude, speed)
        # The parallel curves away to the north of a straight line.
        latitude = np.round(50 + (y - 0.933e-7 * x**2) / NORTH, 6)
        longitude = np.round(8 + x * (1 + 1.865e-7 * y) / EAST, 6)
        dates = [str(np.datetime64(int(NOON + second), "s")) for second in time]
        columns = {
            "website": {
                "Timestamp": NOON + time,
                "UTC": [f"{date}Z" for date in dates],
                "Callsign": "TEST1",
                "Position": [f"{n},{e}" for n, e in zip(latitude, longitude, strict=True)],
                "Altitude": np.round(altitude / FOOT),
                "Speed": np.round(speed / KNOT),
                "Direction": 90,
            },
            "opensky": {
                "time": NOON + time,
                "icao24": "00000a",
                "lat": latitude,
                "lon": longitude,
                "velocity": speed,
                "geoaltitude": altitude,
            },
            "traffic": {
                "": np.arange(len(time)),
                "timestamp": [f"{date.replace('T', ' ')}+00:00" for date in dates],
                "icao24": "00000a",
                "latitude": latitude,
                "longitude": longitude,
                "groundspeed": speed / KNOT,
                "callsign": "TEST1",
                "altitude": altitude / FOOT,
                "geoaltitude": "",
            },
            "plain": {"time": time, "lat": latitude, "lon": longitude, "altitude_m": altitude},
        }[layout] | more
        cells = {n: np.broadcast_to(v, time.shape) for n, v in columns.items() if v is not None}
        lines = [",".join(f'"{cell}"' for cell in row) for row in zip(*cells.values(), strict=True)]
        (path := tmp_path / "track.csv").write_text("\n".join([",".join(cells), *lines]))
        return path

    return save


@pytest.fixture
def keys():
    jet = {"velocity": 420, "total_temperature": 650, "area": 0.5}
    pytest.importorskip("jnframework_jet_mixing")
    return {
        "sources": {"jet": {"method": "arp876-mixing", "jet": jet}},
        "atmosphere": {"temperature": "15 degC"},
        "propagation": {"steps": ["spreading"]},
        "observers": {"below": {"latitude": 50, "longitude": 8}},
    }


class Flown:
    """A case's flight, with its columns as attributes."""

    def __init__(self, case):
        self.case, table = case, case.flight.tables[0]
        vars(self).update({name: table.numbers(name) for name in table.names})

    @property
    def warnings(self):
        return {warning.code: warning for warning in Cautions(self.case).messages}


@pytest.fixture
def fly(keys):
    def flown(file, changes=(), **track):
        track = {"file": file, "origin": {"latitude": 50, "longitude": 8}} | track
        return Flown(Case.from_dict(keys | {"track": track} | dict(changes)))

    return flown


@pytest.fixture
def level():
    """time, x, y, altitude and speed of a pass at 80 m/s and 1000 ft."""
    time = np.arange(61.0)
    return [time, 80 * time - 2400, 0 * time, 304.8 + 0 * time, 80 + 0 * time]


@pytest.fixture
def departure():
    """Taxiing, a roll at 2 m/s² from x = 0 at 0 s, and from 40 s a climb at 80 and 8 m/s."""
    time = np.arange(-60.0, 140)
    x = np.where(time < 40, np.maximum(time, 0) ** 2, 80 * time - 1600)
    speed = np.where(time < 0, 5, np.minimum(2 * time, 80))
    return [time, x, 5 * np.minimum(time, 0), 8 * np.maximum(time - 40, 0), speed]
