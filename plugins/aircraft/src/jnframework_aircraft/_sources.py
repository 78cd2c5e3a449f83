"""The rules for the five sources. Each is a judgement unless it names its origin."""

import math

from jnframework_aircraft._description import Description, given_or_rule
from jnframework_aircraft._engine import Powerplant
from jnframework_aircraft._merging import Estimate, Keys
from jnframework_turbofan import Design

METHODS = {
    "jet": "arp876-coaxial",
    "fan": "heidmann-fan",
    "combustor": "arp876-combustor",
    "turbine": "turbine",
    "airframe": "fink-airframe",
}
_DESIGN_POINT = "the cycle's design point"


def source_estimates(aircraft: Description, plant: Powerplant, *, slats_move: bool) -> Keys:
    """Return each source's inputs, but for its method and adjustments."""
    return {
        "jet": _jet(),
        "fan": _fan(aircraft, plant.design),
        "combustor": _combustor(plant.design),
        "turbine": _turbine(aircraft, plant),
        "airframe": _airframe(aircraft, slats_move),
    }


def _deck(column: str) -> Estimate:
    return Estimate({"deck": column}, "from the engine's deck")


def _stream(name: str) -> Keys:
    return {
        "velocity": _deck(f"{name}_velocity"),
        "total_temperature": _deck(f"{name}_temperature"),
        "area": _deck(f"{name}_area"),
    }


def _jet() -> Keys:
    return {
        "fan_speed": _deck("fan_speed"),
        "primary": _stream("core") | {"gamma": Estimate(1.333, "burnt gas")},
        "secondary": _stream("bypass"),
    }


def single_jet() -> Keys:
    """Return the two jets fully mixed, for a method that takes only one."""
    return {"jet": _stream("mixed")}


def _fan(aircraft: Description, design: Design) -> Keys:
    blades = given_or_rule(aircraft, "fan_blades")
    sized = "aircraft.engine.fan_diameter" if aircraft.engine.fan_diameter else _DESIGN_POINT
    return {
        "diameter": Estimate(design.fan_diameter, sized),
        "area": Estimate(design.fan_area, "0.91 of the fan's disc"),
        "blades": blades,
        "vanes": Estimate(int(2.2 * blades.value) + 4, "2.2 x blades + 4, for cut-off"),
        "rotor_stator_spacing": Estimate(200, "typical"),
        "design_tip_mach": Estimate(design.design_tip_mach, _DESIGN_POINT),
        "mass_flow": _deck("fan_flow"),
        "temperature_rise": _deck("fan_temperature_rise"),
        "speed": _deck("fan_speed"),
        "flight_cleanup": Estimate("takeoff", "in flight; changed for the approach"),
    }


def _combustor(design: Design) -> Keys:
    return {
        "mass_flow": _deck("core_flow"),
        "inlet_pressure": _deck("combustor_pressure"),
        "inlet_temperature": _deck("combustor_inlet_temperature"),
        "exit_temperature": _deck("combustor_exit_temperature"),
        "design_turbine_temperature_drop": Estimate(design.turbine_temperature_drop, _DESIGN_POINT),
    }


def _turbine(aircraft: Description, plant: Powerplant) -> Keys:
    ratio, origin = given_or_rule(aircraft, "gear_ratio")
    blades, share, kind = (80, 0.45, "geared") if ratio > 1 else (110, 0.55, "direct-drive")
    # Only the blade-passing frequency and the tip speed count, so no column of its own is needed.
    geared = f", x the gear ratio, as speed is the fan's ({origin})"
    suffix = geared * (ratio > 1)
    return {
        "blades": Estimate(round(blades * ratio), f"{blades} in a {kind} engine{suffix}"),
        "diameter": Estimate(
            share * plant.design.fan_diameter * ratio, f"{share} of the fan's{suffix}"
        ),
        "rotor_stator_spacing": Estimate(60, "typical"),
        "speed": _deck("fan_speed"),
        "mass_flow": _deck("core_flow"),
        "exit_temperature": _deck("core_temperature"),
    }


def _airframe(aircraft: Description, slats_move: bool) -> Keys:
    known = aircraft.particulars

    def surface(area: float, span: float) -> Keys:
        return {
            "area": Estimate(area * aircraft.wing_area, f"{area} of the wing's"),
            "span": Estimate(span * aircraft.wing_span, f"{span} of the wing's"),
        }

    wing = {
        "area": Estimate(aircraft.wing_area, "aircraft.wing_area"),
        "span": Estimate(aircraft.wing_span, "aircraft.wing_span"),
        "leading_edge": Estimate(
            "slat" if known.slats else "none", given_or_rule(aircraft, "slats").rule
        ),
    }
    if slats_move and known.slats:
        wing["leading_edge_deployed"] = _flown("slat")
    tyre = 0.053 * (0.9 * aircraft.takeoff_mass / known.main_wheels) ** 0.315
    return {
        "wing": wing,
        "horizontal_tail": surface(0.24, 0.36),
        "vertical_tail": surface(0.17, 0.17),
        "flap": surface(0.16, 0.62)
        | {"slots": given_or_rule(aircraft, "flap_slots"), "deflection": _flown("flap")},
        "main_gear": {
            "legs": given_or_rule(aircraft, "main_legs"),
            "wheels": Estimate(
                math.ceil(known.main_wheels / known.main_legs),
                f"all wheels over legs, rounded up; {given_or_rule(aircraft, 'main_wheels').rule}",
            ),
            "diameter": Estimate(tyre, "0.053 (0.9 mass / wheels)^0.315; Raymer's rule, recalled"),
            "down": _flown("gear"),
        },
        "nose_gear": {
            "legs": Estimate(1, "usual"),
            "wheels": Estimate(2, "usual"),
            "diameter": Estimate(0.7 * tyre, "0.7 of a main tyre"),
            "down": _flown("gear"),
        },
    }


def _flown(column: str) -> Estimate:
    return Estimate({"column": column}, "follows the flight")
