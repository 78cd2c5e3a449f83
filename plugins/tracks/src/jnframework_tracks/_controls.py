"""Estimates of flaps and gear from speed and height, and of thrust from the balance of forces."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from jnframework import GRAVITY, Array, Case, Caution, located, smoothed
from jnframework_procedures import Performance
from jnframework_tracks._path import Columns, climb_rate
from jnframework_tracks._section import Track

_UP, _TAKEOFF, _LANDING = 0.0, 1.0, 2.0
_SEA_LEVEL_DENSITY = 1.225  # kg/m³
_LANDING_FLAP_MARGIN = 5.0  # m/s above the speed that take-off flaps need
_STABLE_HEIGHT = 304.8  # m
_CHANGE_OF_HEIGHT = 60.0  # m; with less, the flight counts as level
_BLURRED = 6.0  # s either side of lift-off and touchdown
_SMOOTHING = 6.0  # s
_TOLERATED_EXCESS, _TOLERATED_TIME = 1.1, 0.1


def is_arriving(height: Array) -> bool:
    return bool(height[0] > 0 and height[-1] < height[0] + _CHANGE_OF_HEIGHT)


def can_estimate(case: Case, *, arriving: bool) -> bool:
    polar = getattr(case.sections.get("certification"), "approach" if arriving else "takeoff", None)
    return case.engine is not None and polar is not None


def estimated(
    flight: Columns, case: Case, track: Track, performance: Performance
) -> tuple[Columns, list[Caution]]:
    """Return the columns that ``flight`` lacks, and what to say of them."""
    aircraft, flaps = performance.aircraft, performance.flaps
    takeoff = case.section("certification").takeoff
    z, airspeed = flight["z"], flight["airspeed"]
    speed = airspeed * np.sqrt(case.atmosphere.at(z).density / _SEA_LEVEL_DENSITY)
    gear_up_height = takeoff.gear_height if takeoff else 0.0
    position, gear = _configuration(performance, z, speed, gear_up_height, track.gear_down_height)
    if "flap" in flight:
        angles, which = np.unique(np.maximum(flight["flap"], 0).round(1), return_inverse=True)
        with located("track.columns"):
            position = np.array([flaps.position(float(angle)) for angle in angles])[which]
    gear = flight.get("gear", gear)

    idle, full = aircraft.engines.limits(airspeed, z)
    share = np.maximum(_thrust_needed(flight, performance, takeoff, position, gear), idle) / full
    setting = aircraft.engines.setting(np.minimum(share, 1), airspeed, z)
    columns = {
        "angle_of_attack": flaps.angle_of_attack(position, speed, z > 0),
        "thrust": aircraft.engines.kept_inside(setting, airspeed, z),
        "flap": flaps.at(position).flap,
        "gear": gear,
        "slat": 1.0 * (position > _UP),
    }
    columns = {name: values for name, values in columns.items() if name not in flight}
    stalled = (z > _CHANGE_OF_HEIGHT) & (speed < flaps.stall_speed(position))
    return columns, list(_cautions(case, track, aircraft.mass, [*columns], share, stalled))


def _configuration(
    performance: Performance, z: Array, speed: Array, gear_up: float, gear_down: float
) -> tuple[Array, Array]:
    """Return the flaps' position and the gear. Each moves one way in a climb or a descent."""
    enough = performance.flaps.manoeuvre_speed
    low = len(z) - 1 - int(z[::-1].argmin())
    top = int(z[: low + 1].argmax())
    top *= bool(z[top] - z[0] > _CHANGE_OF_HEIGHT or z[0] == 0)
    descends = z[top] - z[low] > _CHANGE_OF_HEIGHT or z[top] > z[low] == 0

    def climbing(part: Array) -> Array:
        fastest = np.maximum.accumulate(part)
        return np.select([fastest < enough(0.5), fastest < enough(_UP)], [_TAKEOFF, 0.5], _UP)

    position = climbing(speed)
    gear = (z == 0) | ((z[0] == 0) & (np.maximum.accumulate(z) < gear_up))
    if descends:
        down = slice(top, low + 1)
        fastest, highest = (np.maximum.accumulate(each[down][::-1])[::-1] for each in (speed, z))
        gear[down] = highest < gear_down
        landing = (fastest < enough(_TAKEOFF) + _LANDING_FLAP_MARGIN) | (highest < _STABLE_HEIGHT)
        position[down] = np.select(
            [gear[down] & landing, fastest < enough(_UP)], [_LANDING, _TAKEOFF], _UP
        )
        position[low + 1 :] = climbing(speed[low + 1 :])
    return position, 1.0 * gear


def _thrust_needed(
    flight: Columns, performance: Performance, takeoff: Any, position: Array, gear: Array
) -> Array:
    aircraft, polar = performance.aircraft, performance.flaps.at(position)
    time, z, airspeed = flight["time"], flight["z"], np.maximum(flight["airspeed"], 1.0)
    scale = aircraft.force_scale(airspeed, z)
    sine = np.clip(climb_rate(flight) / airspeed, -0.9, 0.9)
    turning = np.tan(np.radians(flight["bank"]))
    in_air = aircraft.drag(polar, scale, sine, gear * polar.gear_drag, turning)
    lift, friction = (takeoff.ground_lift, takeoff.rolling_friction) if takeoff else (0.0, 0.0)
    rolling = scale * (polar.zero_lift_drag + polar.gear_drag + polar.induced_drag * lift**2)
    rolling += friction * np.maximum(aircraft.weight - scale * lift, 0)
    gain = np.where(z > 0, *(np.gradient(flight[n], time) for n in ("airspeed", "ground_speed")))
    needed = np.where(z > 0, in_air, rolling) + aircraft.weight * (sine + gain / GRAVITY)
    # Smoothing rounds off the change from gaining speed to gaining height, and upsets the balance.
    changes = np.concatenate([[-np.inf], time[1:][np.diff(z > 0)], [np.inf]])
    after = np.searchsorted(changes, time)
    clear = np.minimum(changes[after] - time, time - changes[after - 1]) > _BLURRED
    rolled_out = np.maximum.accumulate(z[::-1])[::-1] == 0
    if (clear := clear & ~rolled_out).any():
        needed = np.interp(time, time[clear], needed[clear])
    needed = smoothed(time, needed[None], _SMOOTHING)[0]
    # After the last touchdown the brakes are unknown, and the engines idle.
    return np.where(rolled_out, -np.inf, needed)


def _cautions(
    case: Case, track: Track, mass: float, names: list[str], share: Array, stalled: Any
) -> Iterator[Caution]:
    is_given = case.section("procedure").mass is not None
    if main := [name for name in names if name in ("thrust", "flap", "gear")]:
        listed = " and ".join(filter(None, (", ".join(main[:-1]), main[-1])))
        listed = listed.replace("flap", "flaps")
        calm = not (track.wind or track.airspeed)
        advice = ["procedure.mass"] * (not is_given) + ["track.wind"] * calm
        # Manual: Thrust, flaps or gear are estimated from the path. Give procedure.mass and
        # track.wind if you know them. jn flight shows the estimates.
        yield Caution(
            f"{listed}: estimated from the path, not recorded, for a mass of {mass:.0f} kg"
            f"{'' if is_given else ' (the maximum)'}{' in calm air' * calm}. "
            + (f"Give {' and '.join(advice)} if known. " if advice else "")
            + "jn flight shows the estimates.",
            code="track-estimates",
            where="track",
            values={"estimated": names, "mass": mass},
            brief=f"{listed} estimated, at {mass / 1000:.3g} t",
        )
    if "thrust" in names and (beyond := share > _TOLERATED_EXCESS).mean() > _TOLERATED_TIME:
        yield Caution(
            f"for {beyond.sum()} s the track needs about {np.median(share[beyond]):.0%} of full "
            "thrust, and is flown at full thrust. The aircraft was probably lighter: lower "
            "procedure.mass, give track.wind, or check the aircraft's type.",
            code="track-beyond-thrust",
            where="track",
            values={"share": float(np.median(share[beyond])), "seconds": int(beyond.sum())},
            importance="input",
        )
    if stalled.mean() > _TOLERATED_TIME:
        yield Caution(
            f"for {stalled.sum()} s the track is slower than this aircraft's stall. Lower "
            "procedure.mass, give track.wind, or check the aircraft's type.",
            code="track-below-stall",
            where="track",
            values={"seconds": int(stalled.sum())},
            importance="input",
        )
