"""An A321neo-class airliner against its certified levels.

The levels are flight-test results: EASA's record A72214 for the A321-251N. Geometry, engine states,
liner allowances and the approach path are a university's model of the type, not the maker's data:
the example inputs of CHOICE (Thoma, Grönstedt, Otero and Zhao, doi:10.2514/1.C037332). Agreement
within about 3 EPNdB is all that such inputs can show, and errors of single sources may cancel.

Everything else had to be assumed. This list was fixed before any level was computed:

| Input | Assumed |
| --- | --- |
| Full power | The model's hot-day take-off; its lower `lateral` state is reported as a bracket |
| Deck | The four in-flight states, linear in net thrust; no change with speed or height |
| Take-off | Built by `jn certify`: CD = 0.035 + 0.042 CL², maximum CL 2.2, V2 + 10 kt |
| Its setting | Flaps 15°, slats out, angle of attack 8°; gear drag 0.015, up at 50 m |
| Cutback | By the rule, over 4 s, from the height of the model's cutback state |
| Approach | The model's path and engine states, with the flaps at its geometry's landing angle |
| Jet | `arp876-coaxial`, fan-excited; no plug or wing; areas from mass flow; core gamma 1.333 |
| Fan | `ge` with flight clean-up and combination tones; no distortion, guide vanes or booster |
| Combustor | Design turbine temperature drop from the hot-day take-off |
| Turbine | `dunn-peart`, all stages, spacing 30 %, the default tip speed and tone correction |
| Liners | The model's three flat allowances |
| Airframe | `anopp`, clean wing and tails, slats, default strut lengths |
| Propagation | Reference day, ARP866A, grass as under the track, AIR5662 for wing engines |
| Tones | Counted from 800 Hz, so that ripple from the ground is not taken for a tone |

**The aim of 3 EPNdB is met at the lateral point only.** The flyover is too loud and the approach
too quiet, and no assumption has been changed since. No fault was found in the chain, which follows
NASA's whole take-off closely. Nor does any one switch explain it: leaving out combination tones,
counting tones from 80 Hz, a wing that is not clean or Fink's own form each moves a point by about 1
EPNdB at most. Likely causes, none shown: the coaxial jet and the combustor lie outside their
methods' ranges; the liners are flat allowances chosen for another program; and the airframe and fan
methods date from far older designs. On approach, the program that the inputs come from
also falls short of the certified level, and its jet agrees with ours within about 2 EPNdB.
"""

from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np

from jnframework import Air, Array, Atmosphere, Case, Column, Deck, Stream, Table, read_table
from jnframework_certification import certify
from validation import Comparison, reference_data

_RECORD = "A72214"
_AIM = 3  # EPNdB
_CORE_GAMMA = 1.333
_FLIGHT_STATES = ("approach", "cutback", "lateral", "takeoff_hot_day")
_AS_GIVEN = (
    "fan_mass_flow_kg_s", "combustor_mass_flow_kg_s", "combustor_inlet_pt_Pa",
    "combustor_inlet_Tt_K", "combustor_exit_Tt_K", "turbine_exit_Tt_K", "core_mass_flow_kg_s",
    "core_velocity_m_s", "core_Tt_K", "bypass_velocity_m_s", "bypass_Tt_K",
)  # fmt: skip


def comparisons() -> Iterator[Comparison]:
    records = _table("certified_levels")
    row = records.texts("easa_record").index(_RECORD)
    certified = {p: records.numbers(f"{p}_epndb")[row] for p in ("lateral", "flyover", "approach")}
    case = _case()
    for name, point in certify(case).points.items():
        yield Comparison(
            f"{name.capitalize()}, led by {point.dominant_source}",
            point.epnl - certified[name],
            None,
            "EPNdB",
            aim=_AIM,
            basis="The certified level. The aim is what inputs of this kind can show.",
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
    on_approach = {
        f"sources.{label}": keys for label, keys in _engine_sources(Column, "approach").items()
    }
    landing_flap = {"sources.airframe.flap.deflection": _size("flap", "approach_deflection")}
    return Case.from_dict(
        {
            "engine": {"deck": _deck(), "count": _size("aircraft", "engine_count")},
            "sources": _engine_sources(Deck, "takeoff") | {"airframe": _airframe()},
            "propagation": {
                "steps": ["doppler", "spreading", "impedance", "arp866", "ground", "air5662"],
                "ground": {"under_track": True},
            },
            "metrics": {"lowest_tone_band": 800},
            "certification": {
                "takeoff_mass": _size("aircraft", "maximum_takeoff_mass"),
                "wing_area": _size("wing", "area"),
                "net_thrust": "thrust",
                "source_height": _size("aircraft", "engine_axis_height_on_ground"),
                "takeoff": {
                    "zero_lift_drag": 0.035,
                    "induced_drag": 0.042,
                    "max_lift": 2.2,
                    "flap": 15,
                    "angle_of_attack": 8,
                    "cutback_height": _state("cutback", "altitude_m"),
                },
                "approach_flight": {"tables": [_approach()]},
                "threshold": -300,  # the path's x runs from the aiming point
                "approach_changes": on_approach | landing_flap,
            },
        }
    )


def _deck() -> dict[str, Array]:
    states = _table("engine_states")
    rise = states.numbers("fan_exit_Tt_K") - states.numbers("fan_inlet_Tt_K")
    columns = _engine_columns(states, Air(pressure=states.numbers("ambient_p_Pa")))
    columns |= {"thrust": states.numbers("net_thrust_N"), "fan_rise": rise}
    rows = [states.texts("point").index(point) for point in _FLIGHT_STATES]
    return {name: values[rows] for name, values in columns.items()}


def _approach() -> dict[str, Array]:
    path = _table("approach_trajectory")
    x, z, speed = (path.numbers(name) for name in ("x_m", "height_m", "speed_m_s"))
    steps = np.hypot(np.diff(x), np.diff(z)) / ((speed[1:] + speed[:-1]) / 2)
    return _engine_columns(path, Atmosphere().at(z)) | {
        "time": np.append(0, np.cumsum(steps)),
        "x": x,
        "z": np.maximum(z, 0),
        "airspeed": speed,
        "angle_of_attack": path.numbers("alpha_deg"),
        "gear": path.numbers("gear_down"),
        "fan_rise": path.numbers("fan_temperature_rise_K"),
    }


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


def _engine_sources(read: Any, cleanup: str) -> dict[str, dict[str, Any]]:
    """Return the engine's sources, drawing on the deck or on the flight's columns."""

    def stream(name: str) -> dict[str, Any]:
        return {
            "velocity": read(f"{name}_velocity_m_s"),
            "total_temperature": read(f"{name}_Tt_K"),
            "area": read(f"{name}_area"),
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
        "mass_flow": read("fan_mass_flow_kg_s"),
        "temperature_rise": read("fan_rise"),
        "speed": read("speed"),
    }
    hot, cool = (_state("takeoff_hot_day", f"{at}_exit_Tt_K") for at in ("combustor", "turbine"))
    sources = {
        "jet": {
            "method": "arp876-coaxial",
            "primary": stream("core") | {"gamma": _CORE_GAMMA},
            "secondary": stream("bypass"),
            "fan_speed": read("speed"),
        },
        "fan-inlet": fan | liner("fan_inlet") | {"part": "inlet", "flight_cleanup": cleanup},
        "fan-discharge": fan | liner("fan_exhaust") | {"part": "discharge"},
        "combustor": {
            "method": "arp876-combustor",
            "mass_flow": read("combustor_mass_flow_kg_s"),
            "inlet_pressure": read("combustor_inlet_pt_Pa"),
            "inlet_temperature": read("combustor_inlet_Tt_K"),
            "exit_temperature": read("combustor_exit_Tt_K"),
            "design_turbine_temperature_drop": hot - cool,
        },
        "turbine": liner("turbine")
        | {
            "method": "turbine",
            "blades": _size("turbine", "last_rotor_blades"),
            "diameter": _size("turbine", "last_rotor_tip_diameter"),
            "stages": _size("turbine", "low_pressure_stages"),
            "rotor_stator_spacing": 30,
            "speed": read("speed"),
            "mass_flow": read("core_mass_flow_kg_s"),
            "exit_temperature": read("turbine_exit_Tt_K"),
        },
    }
    return {k: keys | {"count": _size("aircraft", "engine_count")} for k, keys in sources.items()}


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
