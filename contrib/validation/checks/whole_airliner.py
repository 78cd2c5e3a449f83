"""An A321neo-class airliner against its certified levels.

The levels are flight-test results: EASA's record A72214 for the A321-251N. Geometry, engine states,
liner allowances and the approach path are a university's model of the type, not the maker's data:
the example inputs of CHOICE (Thoma, Grönstedt, Otero and Zhao, doi:10.2514/1.C037332). Agreement
within about 3 EPNdB is all that such inputs can show, and errors of single sources may cancel.

Speeds and drag are those of the A321-232 in EASA and EUROCONTROL's ANP database, version 2.3. They
were chosen after the comparison with the certified levels, so this is not a blind test. The rest is
assumed, and no calibration is applied:

| Input | Assumed |
| --- | --- |
| Full power | The model's hot-day take-off; its lower `lateral` state is reported as a bracket |
| Deck | Its approach and climb states, joined by powers of net thrust, at any speed and height |
| Take-off | Built by `jn certify`, with ANP's speed and drag over lift for flaps 1+F |
| Its setting | Flaps 15°, slats out, angle of attack 8°; gear drag 0.015, up at 50 m |
| Cutback | By the rule, over 4 s, from the height of the model's cutback state |
| Approach | Built likewise, with ANP's figures for full flap and gear down; 79,200 kg (recalled) |
| Its setting | Flaps at the model's landing angle, slats out, angle of attack 5° |
| Jet | `arp876-coaxial`, fan-excited; no plug or wing; areas from mass flow; core gamma 1.333 |
| Fan | `ge` with flight clean-up and combination tones; no distortion, guide vanes or booster |
| Combustor | Design turbine temperature drop from the hot-day take-off |
| Turbine | `dunn-peart`, all stages, spacing 30 %, the default tip speed and tone correction |
| Liners | The model's three flat allowances |
| Airframe | `anopp`, clean wing and tails, slats, default strut lengths |
| Propagation | Reference day, ARP866A, grass as under the track, AIR5662 for wing engines |
| Tones | Counted from 800 Hz, so that ripple from the ground is not taken for a tone |

**The aim of 3 EPNdB is missed on approach,** which is too quiet. The likeliest cause, inferred and
not shown, is that the airframe method dates from far older designs: an airframe some 5 dB louder
would close most of the gap. The program that the inputs come from also falls short of the certified
level there. The lateral level is led by the jet, whose area and bypass ratios lie outside its
method's range. The liners are flat allowances that were chosen for another program.
"""

from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np

from jnframework import (
    GRAVITY,
    Air,
    Array,
    Atmosphere,
    Case,
    Column,
    Deck,
    Stream,
    Table,
    convert_units,
    read_table,
)
from jnframework_certification import certify
from validation import Comparison, against_measurement, reference_data, worst

_RECORD = "A72214"
_AIM = 3  # EPNdB
_LIMITS = {"lateral": 3.5, "flyover": 2.0, "approach": 4.5}
_LANDING_MASS = 79_200
_TEN_KNOTS = 18520 / 3600
_GEAR_DRAG = 0.015
_APPROACH_MICROPHONE = -2300  # the model's path has x from the aiming point
_CORE_GAMMA = 1.333
_CLIMB_STATES = ("cutback", "lateral", "takeoff_hot_day")
_AS_GIVEN = (
    "fan_mass_flow_kg_s", "combustor_mass_flow_kg_s", "combustor_inlet_pt_Pa",
    "combustor_inlet_Tt_K", "combustor_exit_Tt_K", "turbine_exit_Tt_K", "core_mass_flow_kg_s",
    "core_velocity_m_s", "core_Tt_K", "bypass_velocity_m_s", "bypass_Tt_K",
)  # fmt: skip


@against_measurement
def comparisons() -> Iterator[Comparison]:
    records = _table("certified_levels")
    row = records.texts("easa_record").index(_RECORD)
    certified = {p: records.numbers(f"{p}_epndb")[row] for p in ("lateral", "flyover", "approach")}
    case = _case()
    errors = {}
    for name, point in certify(case).points.items():
        errors[name] = point.epnl - certified[name]
        yield Comparison(
            f"{name.capitalize()}, led by {point.dominant_source}",
            errors[name],
            _LIMITS[name],
            "EPNdB",
            basis="The certified level. The limit guards against a slide: the present error, plus "
            "the 0.5 by which a step in the tone correction can move it, rounded up.",
        )
    yield Comparison(
        "The worst of the three",
        worst(list(errors.values())),
        None,
        "EPNdB",
        aim=_AIM,
        basis="The aim is what inputs of this kind can show.",
    )
    derated = case.updated({"certification.full_thrust": _state("lateral", "net_thrust_N")})
    yield Comparison(
        "Lateral EPNL at the model's lower thrust",
        certify(derated).points["lateral"].epnl - certified["lateral"],
        None,
        "EPNdB",
        basis="The other end of the bracket on full power.",
    )


@cache
def _table(name: str) -> Table:
    return read_table(reference_data("airliner", f"{name}.csv"))


def _size(group: str, quantity: str) -> float:
    geometry = _table("geometry")
    keys = list(zip(geometry.texts("group"), geometry.texts("quantity"), strict=True))
    return float(geometry.numbers("value")[keys.index((group, quantity))])


def _state(point: str, column: str) -> float:
    states = _table("engine_states")
    return float(states.numbers(column)[states.texts("point").index(point)])


def _case() -> Case:
    takeoff_mass = _size("aircraft", "maximum_takeoff_mass")
    v2, takeoff_polar = _by_anp("1+F", "C", takeoff_mass, zero_lift_drag=0.035)
    vref, approach_polar = _by_anp("FULL_D", "D", _LANDING_MASS, 0.07, gear_drag=_GEAR_DRAG)
    return Case.from_dict(
        {
            "engine": {"deck": _deck(), "count": _size("aircraft", "engine_count")},
            "sources": _engine_sources() | {"airframe": _airframe()},
            "propagation": {
                "steps": ["doppler", "spreading", "impedance", "arp866", "ground", "air5662"],
                "ground": {"under_track": True},
            },
            "metrics": {"lowest_tone_band": 800},
            "certification": {
                "takeoff_mass": takeoff_mass,
                "landing_mass": _LANDING_MASS,
                "wing_area": _size("wing", "area"),
                "net_thrust": "thrust",
                "source_height": _size("aircraft", "engine_axis_height_on_ground"),
                "takeoff": {
                    **takeoff_polar,
                    "v2": v2,
                    "flap": 15,
                    "angle_of_attack": 8,
                    "cutback_height": _state("cutback", "altitude_m"),
                },
                "approach": {
                    **approach_polar,
                    "vref": vref,
                    "flap": _size("flap", "approach_deflection"),
                    "angle_of_attack": 5,
                },
                "approach_changes": {"sources.fan-inlet.flight_cleanup": "approach"},
            },
        }
    )


def _by_anp(
    flaps: str, speed_factor: str, mass: float, zero_lift_drag: float, gear_drag: float = 0.0
) -> tuple[float, dict[str, float]]:
    """Return V2 or VREF, taken as 10 kt below ANP's speed, and a polar with ANP's drag there."""
    anp = read_table(reference_data("installation", "anp_a321_aerodynamic_coefficients.csv"))
    row, weight = anp.texts("Flap_ID").index(flaps), mass * GRAVITY
    knots = anp.numbers(speed_factor, empty=0)[row] * np.sqrt(convert_units(weight, "N", "lbf"))
    density = Air().density
    speed = convert_units(knots, "kt", "m/s") * np.sqrt(1.225 / density)
    lift = weight / (density / 2 * speed**2 * _size("wing", "area"))
    induced = (anp.numbers("R")[row] * lift - zero_lift_drag - gear_drag) / lift**2
    polar = {"zero_lift_drag": zero_lift_drag, "induced_drag": induced, "gear_drag": _GEAR_DRAG}
    return speed - _TEN_KNOTS, polar


def _deck() -> dict[str, Array]:
    states = _table("engine_states")
    rise = states.numbers("fan_exit_Tt_K") - states.numbers("fan_inlet_Tt_K")
    columns = _engine_columns(states, Air(pressure=states.numbers("ambient_p_Pa")))
    columns |= {"thrust": states.numbers("net_thrust_N"), "fan_rise": rise}
    rows = [states.texts("point").index(point) for point in _CLIMB_STATES]
    logs = {
        name: np.log(np.append(low, columns[name][rows])) for name, low in _approach_state().items()
    }
    # Straight lines over the wide gap below the cutback state would turn the fan too slowly.
    thrust = np.union1d(logs["thrust"], np.linspace(logs["thrust"][0], logs["thrust"][1], 20))
    return {name: np.exp(np.interp(thrust, logs["thrust"], log)) for name, log in logs.items()}


def _approach_state() -> dict[str, float]:
    """Return the engine's state where the model's approach passes the microphone."""
    path = _table("approach_trajectory")
    gross = sum(
        path.numbers(f"{name}_mass_flow_kg_s") * path.numbers(f"{name}_velocity_m_s")
        for name in ("core", "bypass")
    )
    columns = _engine_columns(path, Atmosphere().at(path.numbers("height_m"))) | {
        "thrust": gross - path.numbers("fan_mass_flow_kg_s") * path.numbers("speed_m_s"),
        "fan_rise": path.numbers("fan_temperature_rise_K"),
    }
    row = np.argmin(np.abs(path.numbers("x_m") - _APPROACH_MICROPHONE))
    return {name: values[row] for name, values in columns.items()}


def _engine_columns(table: Table, air: Air) -> dict[str, Array]:
    columns = {name: table.numbers(name) for name in _AS_GIVEN}
    for name, gamma in (("core", _CORE_GAMMA), ("bypass", 1.4)):
        unit_jet = Stream(
            velocity=columns[f"{name}_velocity_m_s"],
            total_temperature=columns[f"{name}_Tt_K"],
            area=1,
            gamma=gamma,
        ).expand(air)
        columns[f"{name}_area"] = table.numbers(f"{name}_mass_flow_kg_s") / unit_jet.mass_flow
    return columns | {"speed": table.numbers("n1_rpm") / 60}


def _engine_sources() -> dict[str, dict[str, Any]]:
    def stream(name: str) -> dict[str, Any]:
        return {
            "velocity": Deck(f"{name}_velocity_m_s"),
            "total_temperature": Deck(f"{name}_Tt_K"),
            "area": Deck(f"{name}_area"),
        }

    def liner(name: str) -> dict[str, Any]:
        level = -_size("liner", f"assumed_{name}_attenuation")
        return {"adjust": [{"method": "gain", "level": level}]}

    fan = {
        "method": "heidmann-fan",
        "diameter": _size("fan", "tip_diameter"),
        "area": _size("fan", "annulus_area"),
        "blades": _size("fan", "rotor_blades"),
        "vanes": _size("fan", "stator_vanes"),
        "rotor_stator_spacing": _size("fan", "rotor_stator_spacing"),
        "design_tip_mach": _size("fan", "design_tip_relative_mach"),
        "mass_flow": Deck("fan_mass_flow_kg_s"),
        "temperature_rise": Deck("fan_rise"),
        "speed": Deck("speed"),
    }
    hot, cool = (_state("takeoff_hot_day", f"{at}_exit_Tt_K") for at in ("combustor", "turbine"))
    return {
        "jet": {
            "method": "arp876-coaxial",
            "primary": stream("core") | {"gamma": _CORE_GAMMA},
            "secondary": stream("bypass"),
            "fan_speed": Deck("speed"),
        },
        "fan-inlet": fan | liner("fan_inlet") | {"part": "inlet", "flight_cleanup": "takeoff"},
        "fan-discharge": fan | liner("fan_exhaust") | {"part": "discharge"},
        "combustor": {
            "method": "arp876-combustor",
            "mass_flow": Deck("combustor_mass_flow_kg_s"),
            "inlet_pressure": Deck("combustor_inlet_pt_Pa"),
            "inlet_temperature": Deck("combustor_inlet_Tt_K"),
            "exit_temperature": Deck("combustor_exit_Tt_K"),
            "design_turbine_temperature_drop": hot - cool,
        },
        "turbine": liner("turbine")
        | {
            "method": "turbine",
            "blades": _size("turbine", "last_rotor_blades"),
            "diameter": _size("turbine", "last_rotor_tip_diameter"),
            "stages": _size("turbine", "low_pressure_stages"),
            "rotor_stator_spacing": 30,
            "speed": Deck("speed"),
            "mass_flow": Deck("core_mass_flow_kg_s"),
            "exit_temperature": Deck("turbine_exit_Tt_K"),
        },
    }


def _airframe() -> dict[str, Any]:
    parts: dict[str, Any] = {
        name: {"area": _size(name, "area"), "span": _size(name, "span")}
        for name in ("wing", "horizontal_tail", "vertical_tail")
    }
    parts["wing"]["leading_edge"] = "slat"
    panels = _size("flap", "panels_of_each_kind")
    parts["flap"] = {
        key: panels * (_size("flap", f"panel_a_{key}") + _size("flap", f"panel_b_{key}"))
        for key in ("area", "span")
    } | {"slots": _size("flap", "slots"), "deflection": Column("flap")}
    for name in ("main_gear", "nose_gear"):
        parts[name] = {
            "legs": _size(name, "legs"),
            "wheels": _size(name, "wheels_per_leg"),
            "diameter": _size(name, "wheel_diameter"),
            "down": Column("gear"),
        }
    return {"method": "fink-airframe", **parts}
