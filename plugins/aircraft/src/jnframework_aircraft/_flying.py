"""The rules for drag, lift and thrust settings, and a check that the aircraft can fly by them."""

import math
from collections.abc import Mapping
from typing import Any

import attrs
import numpy as np

from jnframework import GRAVITY, Array, Deck, InputError, Parameters, parameter, require
from jnframework_aircraft._description import Description, given_or_rule
from jnframework_aircraft._engine import Powerplant
from jnframework_aircraft._merging import Estimate, Keys, unmarked
from jnframework_certification import Approach, Takeoff

_ANP = "rounded from the coefficients of ANP 2.3"
_TEN_KNOTS = 18520 / 3600
_NPD_SPEED, _NPD_HEIGHT = 16 * _TEN_KNOTS, 305.0
_NPD_SHARES = {"approach": (0.03, 0.12, 0.25, 0.4), "departure": (0.4, 0.55, 0.7, 0.85, 1.0)}
_NPD_SPEEDS = 25, 130  # m/s; what the tables accept
_LATEST_LIFT_OFF = 5000.0  # m; the flyover microphone is at 6500 m
_STEEPEST = 0.62  # sine of the climb angle
_RESERVE = 1.02  # on the thrust that is needed, as this check is coarser than the flight


def certification_estimates(aircraft: Description) -> Keys:
    known = aircraft.particulars
    induced = Estimate(
        aircraft.wing_area / (0.8 * math.pi * aircraft.wing_span**2), "area / (0.8 pi span^2)"
    )
    wing = f"{'with' if known.slats else 'without'} slats; {_ANP}"
    flap = f"{'one slot' if known.flap_slots == 1 else 'two or three slots'}; {_ANP}"
    return {
        "takeoff_mass": Estimate(aircraft.takeoff_mass, "aircraft.takeoff_mass"),
        "landing_mass": given_or_rule(aircraft, "landing_mass"),
        "wing_area": Estimate(aircraft.wing_area, "aircraft.wing_area"),
        "takeoff": {
            "zero_lift_drag": Estimate(0.025, f"as with slats; {_ANP}"),
            "induced_drag": induced,
            "max_lift": Estimate(1.85 if known.slats else 1.4, wing),
            "flap": Estimate(10, "typical"),
            "angle_of_attack": Estimate(8, "typical"),
            "cutback_height": Estimate("best", "an applicant cuts back where it is quietest"),
        },
        "approach": {
            "zero_lift_drag": Estimate(0.055 if known.flap_slots == 1 else 0.085, flap),
            "induced_drag": induced,
            "max_lift": Estimate(2.5 if known.slats else 1.7, wing),
            "flap": Estimate(35, "typical"),
            "angle_of_attack": Estimate(4, "typical"),
        },
    }


@attrs.frozen(kw_only=True)
class _Landing(Parameters):
    """Reads these keys of ``[certification]`` as the case will."""

    landing_mass: float = parameter("kg", "", gt=0)
    wing_area: float = parameter("m^2", "", gt=0)
    approach: Approach = parameter("", "")


def approach_speed(plant: Powerplant, certification: Mapping[str, Any]) -> float | None:
    """Return VREF + 10 kt [m/s] by these keys, or None if they do not give it."""
    names = certification.keys() & attrs.fields_dict(_Landing).keys()
    try:
        landing = _Landing.from_dict({name: unmarked(certification[name]) for name in names})
    except InputError:
        return None  # the approach is the user's own flight, or the case reports the fault
    return _approach_speed(plant, landing.landing_mass / landing.wing_area, landing.approach)


def npd_estimates(plant: Powerplant, flaps: dict[str, float], on_approach: float | None) -> Keys:
    """Return the two modes of ``[npd]``, which together run from idle to full power."""
    settings, thrust = _thrust_line(plant, _NPD_SPEED, _NPD_HEIGHT)
    modes: Keys = {}
    for mode, shares in _NPD_SHARES.items():
        chosen = np.interp(np.multiply(shares, thrust[-1]), thrust, settings)
        inside = np.clip([float(f"{setting:.3g}") for setting in chosen], settings[0], settings[-1])
        rule = f"{shares[0]:.0%} to {shares[-1]:.0%} of full net thrust at 160 kt"
        columns = {"flap": flaps[mode], "gear": int(mode == "approach"), "slat": 1}
        modes[mode] = {
            "thrust": Estimate(np.unique(inside).tolist(), rule),
            "columns": {name: Estimate(v, "as in certification") for name, v in columns.items()},
        }
    if on_approach:
        speed = float(np.clip(on_approach, *_NPD_SPEEDS))
        modes["approach"]["speed"] = Estimate(speed, "VREF + 10 kt, as in certification")
    return {mode: keys for mode, keys in modes.items() if len(keys["thrust"].value) > 1}


def check_takeoff(aircraft: Description, plant: Powerplant, polar: Takeoff) -> None:
    """Refuse an aircraft that cannot fly the reference take-off, in terms of its own keys."""
    weight, count = aircraft.takeoff_mass * GRAVITY, aircraft.engines
    v2 = 1.13 * _stall_speed(plant, aircraft.takeoff_mass / aircraft.wing_area, polar.max_lift)
    speed, height = v2 + polar.speed_margin, np.linspace(0, 2500, 26)
    scale = 0.5 * plant.atmosphere.at(height).density * speed**2 * aircraft.wing_area
    drag = scale * polar.zero_lift_drag + polar.induced_drag * weight**2 / scale
    full = count * _full_thrust(plant, speed, height)
    needed = np.maximum(drag + 0.04 * weight, drag * count / (count - 1) if count > 1 else 0)

    resistance = 0.02 * weight + 0.025 * scale[0]
    pull = count * _full_thrust(plant, 0.75 * v2, np.zeros(1))[0] - resistance
    roll = aircraft.takeoff_mass * v2**2 / (2 * max(pull, 1e-3 * weight))
    sine = (full - drag) / weight
    # Full power as far as the microphone, and then the climb that is left after cutback.
    top = max(6500 - roll, 0) * sine[0] + 4500 * (needed[0] - drag[0]) / weight
    flown = height <= max(top, 1000) + height[1]
    remedy = (
        f"{aircraft.thrust_in_words()} Give more thrust or wing_span, or a lower takeoff_mass; "
        "or write the real drag under [certification.takeoff]."
    )
    require(
        (full >= _RESERVE * needed) | ~flown,
        "aircraft.engine.thrust",
        "the aircraft cannot climb as certification asks (at 4 %, and level with one engine "
        "out). At a height of {height:.0f} m that needs {needed:.0f} N, and the engines give "
        "{full:.0f} N. " + remedy,
        height=height,
        needed=_RESERVE * needed,
        full=full,
    )
    require(
        roll < _LATEST_LIFT_OFF,
        "aircraft.engine.thrust",
        f"the aircraft would need about {roll:.0f} m of runway. {aircraft.thrust_in_words()} "
        "Give more thrust or wing_area, or a lower takeoff_mass.",
    )
    require(
        sine[0] < _STEEPEST,
        "aircraft.engine.thrust",
        f"the aircraft would climb too steeply. {aircraft.thrust_in_words()} Give the thrust of "
        "one engine, and check engines and takeoff_mass.",
    )


def check_approach(aircraft: Description, plant: Powerplant, polar: Approach) -> None:
    """Refuse an aircraft that cannot hold the glide path, in terms of its own keys."""
    mass = aircraft.particulars.landing_mass
    weight, speed = mass * GRAVITY, _approach_speed(plant, mass / aircraft.wing_area, polar)
    scale = 0.5 * plant.atmosphere.at(120.0).density * speed**2 * aircraft.wing_area
    drag = scale * (polar.zero_lift_drag + polar.gear_drag) + polar.induced_drag * weight**2 / scale
    needed = float(drag - weight * math.sin(math.radians(3))) / aircraft.engines
    _, thrust = _thrust_line(plant, speed, 120.0)
    require(
        1.1 * thrust[0] <= needed <= 0.95 * thrust[-1],
        "aircraft.engine.thrust",
        f"the aircraft cannot hold the glide path, which needs {needed:.0f} N of an engine that "
        f"gives {thrust[0]:.0f} to {thrust[-1]:.0f} N. {aircraft.thrust_in_words()} "
        "Check it, and landing_mass and wing_span.",
    )


def _approach_speed(plant: Powerplant, wing_loading: float, polar: Approach) -> float:
    return (polar.vref or 1.23 * _stall_speed(plant, wing_loading, polar.max_lift)) + _TEN_KNOTS


def _stall_speed(plant: Powerplant, wing_loading: float, max_lift: float | None) -> float:
    assert max_lift is not None
    return math.sqrt(2 * wing_loading * GRAVITY / (plant.atmosphere.at(0.0).density * max_lift))


def _point(plant: Powerplant, speed: float, height: Array) -> tuple[Array, Array]:
    """Return Mach number and height, held within the deck."""
    asked = {"mach": speed / plant.atmosphere.at(height).sound_speed, "altitude": height}
    nodes = plant.engine.nodes
    mach, altitude = (
        np.clip(value, nodes[name][0], nodes[name][-1]) if name in nodes else value
        for name, value in asked.items()
    )
    return mach, altitude


def _full_thrust(plant: Powerplant, speed: float, height: Array) -> Array:
    engine = plant.engine
    look_up = engine.at(engine.nodes["thrust"][-1], *_point(plant, speed, height))
    return look_up(Deck("net_thrust"), "N")


def _thrust_line(plant: Powerplant, speed: float, height: float) -> tuple[Array, Array]:
    """Return the deck's settings at a point of flight, and one engine's net thrust at each."""
    engine, point = plant.engine, _point(plant, speed, np.asarray(height))
    settings = np.unique(np.clip(engine.nodes["thrust"], *engine.settings(*point)))
    return settings, engine.at(settings, *point)(Deck("net_thrust"), "N")
