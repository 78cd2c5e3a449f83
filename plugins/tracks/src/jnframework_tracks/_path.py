"""A smooth path with a row a second, and the airspeed and bank that go with it."""

import numpy as np
from scipy.interpolate import CubicHermiteSpline, PchipInterpolator

from jnframework import GRAVITY, Array, smoothed
from jnframework_tracks._cleaning import Fixes, slopes
from jnframework_tracks._heights import Heights
from jnframework_tracks._section import Track

Columns = dict[str, Array]

# Standard deviations of the smoothing [s].
_POSITION, _HEIGHT, _REPORTED_SPEED, _PATH_SPEED, _TURN = 3.0, 4.0, 3.0, 9.0, 4.0
_STEEPEST_BANK = 60.0  # deg
_ROLL_ACCELERATION = 1.0, 3.0  # m/s²
_FASTEST_START = 45.0  # m/s; a roll first seen faster than this is not drawn back to rest


def path_of(fixes: Fixes, heights: Heights) -> Columns:
    """Return time, x, y, z, ground_speed and course [rad, from x towards y]."""
    start = fixes.time[0] if heights.takes_off else heights.time[0]
    end = fixes.time[-1] if heights.lands else heights.time[-1]
    time = np.linspace(start, end, max(round(end - start), 2) + 1)

    velocity = slopes(fixes.time, fixes.position, 5.0)
    curve = CubicHermiteSpline(fixes.time, fixes.position, velocity, axis=1)
    position = smoothed(time, curve(time), _POSITION)
    along, left = np.gradient(position, time, axis=1)
    from_path = _smooth(time, np.hypot(along, left), _PATH_SPEED)
    # Jitter does not average out at the ends, so there a speed in the air is held.
    edge = min(_PATH_SPEED, (end - start) / 2)
    inner = start + edge * (not heights.takes_off), end - edge * (not heights.lands)
    from_path = np.interp(np.clip(time, *inner), time, from_path)
    reported = np.interp(time, fixes.time, fixes.reported.astype(float)) > 0.5
    speed = np.where(reported, PchipInterpolator(fixes.time, fixes.speed)(time), from_path)

    z = np.zeros_like(time)
    if (aloft := (time >= heights.time[0]) & (time <= heights.time[-1])).any():
        z[aloft] = PchipInterpolator(heights.time, heights.height)(time[aloft])
        z[aloft] = np.maximum(_smooth(time[aloft], z[aloft], _HEIGHT), 0)
    path = {
        "time": time,
        "x": position[0],
        "y": position[1],
        "z": z,
        "ground_speed": np.maximum(_smooth(time, speed, _REPORTED_SPEED), 1.0),
        "course": np.unwrap(np.arctan2(left, along)),
    }
    return (
        _from_rest(path) if z[0] == 0 and speed[0] < _FASTEST_START and heights.takes_off else path
    )


def airspeed_and_bank(path: Columns, track: Track) -> Columns:
    time, speed, course = path["time"], path["ground_speed"], path["course"]
    airborne = path["z"] > 0
    ahead, across = speed, np.zeros_like(speed)
    if wind := track.wind:
        off_the_nose = np.radians(track.origin.heading - wind.direction) - course
        ahead = np.maximum(speed + wind.speed * np.cos(off_the_nose), 0)
        across = airborne * wind.speed * np.sin(off_the_nose)
    turning = _smooth(time, speed * np.gradient(course, time), _TURN) / GRAVITY
    bank = np.clip(-np.degrees(np.arctan(turning)), -_STEEPEST_BANK, _STEEPEST_BANK)
    return {
        "airspeed": np.sqrt(ahead**2 + across**2 + climb_rate(path) ** 2),
        "bank": bank * np.minimum(path["z"] / 30, 1),  # the wings are level by the runway
    }


def climb_rate(path: Columns) -> Array:
    return np.asarray(np.gradient(path["z"], path["time"]) * (path["z"] > 0))


def _smooth(time: Array, values: Array, width: float) -> Array:
    return np.asarray(smoothed(time, values[None], width)[0]) if len(time) > 2 else values


def _from_rest(path: Columns) -> Columns:
    """Add the start of a take-off roll, where positions are too close to show a direction."""
    time, speed = path["time"], path["ground_speed"]
    later = min(8, len(time) - 1)
    rate = np.clip((speed[later] - speed[0]) / (time[later] - time[0]), *_ROLL_ACCELERATION)
    seconds = speed[0] / rate
    since = np.linspace(0, seconds, max(round(seconds), 1), endpoint=False)
    behind, course = rate * (seconds**2 - since**2) / 2, path["course"][: later + 1].mean()
    start = {
        "time": time[0] - seconds + since,
        "x": path["x"][0] - behind * np.cos(course),
        "y": path["y"][0] - behind * np.sin(course),
        "z": 0 * since,
        "ground_speed": rate * since,
        "course": course + 0 * since,
    }
    return {name: np.append(start[name], column) for name, column in path.items()}
