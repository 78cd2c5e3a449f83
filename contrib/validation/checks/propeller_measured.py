"""Propeller tones against NASA's ANOPP2, a wind tunnel and static tests.

ANOPP2's levels are predictions, from AcousticAnalogies.jl (NASA, Apache-2.0). The measurements are
second-hand: others read them from published plots, and the reports were not opened. They are of a
2 m Hartzell propeller in the DNW tunnel (Weir and Powers, by way of RCAIDE and BladeAD), of
Hubbard's static test, and of two small rotors in hover (Zawodny, Boyd and Burley). The tunnel's
microphones are two diameters away, which is nearer than the far-field theory allows.
"""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np

import jnframework as jn
from jnframework_propeller import HansonPropeller, Strips, tone_pressures
from validation import Comparison, reference_data, rms, worst

# By case and microphone: the errors [dB] of the sum, and rms by harmonic, that steady far-field
# theory gave in a separate calculation.
TUNNEL = {
    ("dnw_round_1", "90"): ("tip Mach 0.78, in the disc's plane", 1.4, 1.5),
    ("dnw_round_1", "60"): ("tip Mach 0.78, 30° ahead", 3.0, 3.5),
    ("dnw_round_2", "90"): ("tip Mach 0.87, in the disc's plane", 2.8, 2.6),
    ("dnw_round_2", "60"): ("tip Mach 0.87, 30° ahead", 4.2, 4.2),
}
SLACK = 0.3


def _read(name: str) -> Any:
    return json.loads(reference_data("propeller", name).read_text("utf-8"))


def _anopp2() -> Iterator[Comparison]:
    case = _read("anopp2.json")
    given = {name: np.array(values) for name, values in case["strips"].items()}
    strips = Strips(
        radius=given["radius"],
        width=given["width"],
        chord=0,
        area=given["section_area"],
        thrust=given["thrust_per_length"],
        torque=given["radius"] * given["tangential_force_per_length"],
    )
    temperature = case["sound_speed"] ** 2 / (1.4 * jn.GAS_CONSTANT)
    air = jn.Air(temperature=temperature, pressure=case["density"] * jn.GAS_CONSTANT * temperature)
    ahead, side = (np.array([[m[key]] for m in case["microphones"]]) for key in ("ahead", "side"))
    mach = case["airspeed"] / case["sound_speed"]
    distance = (mach * ahead + np.sqrt(ahead**2 + (1 - mach**2) * side**2)) / (1 - mach**2)
    thickness, loading = tone_pressures(
        strips,
        blades=case["blades"],
        speed=case["speed"],
        angle=np.degrees(np.arccos(ahead / distance + mach)),
        airspeed=case["airspeed"],
        air=air,
        harmonics=8,
    )
    parts = {"thickness": thickness, "loading": loading, "total": thickness + loading}
    for name, pressure in parts.items():
        theirs = [microphone[name] for microphone in case["microphones"]]
        yield Comparison(
            f"ANOPP2: {name}, 8 harmonics at 2 angles",
            worst(jn.to_level(np.abs(pressure / distance) ** 2) - theirs),
            0.15,
            basis="Our strips and loads, solved in time and 13 diameters away. "
            "The chord is compact, and the flight speed only 5 m/s.",
        )


def _heard(case: Any, microphone: Any) -> tuple[jn.Array, jn.Array]:
    """Return the levels of the measured harmonics, and the broadband noise from 1 to 10 kHz."""
    names = {"radius": "r_R", "chord": "chord_R", "thickness": "thickness_chord"}
    propeller = HansonPropeller(
        blade=jn.Table.from_columns({ours: case["blade"][name] for ours, name in names.items()}),
        **{key: case[key] for key in ("diameter", "blades", "speed", "thrust", "power")},
    )
    at = jn.Emission(
        frequency=jn.Bands.between(1000, 10000).centres,
        angle=microphone["emission_angle"],
        airspeed=case["airspeed"],
        air=jn.Air(temperature=case["temperature"], pressure=case["pressure"]),
    )
    tones = np.ravel([tone.mean_square for tone in propeller.emit_tones(at)])
    spreading = microphone["emission_distance"] ** -2
    return (
        jn.to_level(tones[np.subtract(microphone["harmonics"], 1)] * spreading),
        jn.to_level(propeller.emit(at)["broadband"] * spreading),
    )


def _sum(levels: Any) -> float:
    return float(jn.to_level(jn.to_mean_square(levels).sum()))


def comparisons() -> Iterator[Comparison]:
    yield from _anopp2()
    recalculated, broadband = [], []
    hubbard: list[float] = []
    hover: list[float] = []
    for case in _read("measured.json")["cases"]:
        for microphone in case["microphones"]:
            tones, bands = _heard(case, microphone)
            errors = tones - microphone["levels"]
            recalculated += list(tones - microphone["computed_levels"])
            if known := TUNNEL.get((case["id"], microphone["name"])):
                place, of_sum, by_harmonic = known
                basis = f"Measured. The limit is the theory's known error, and {SLACK} dB more."
                error = _sum(tones) - _sum(microphone["levels"])
                yield Comparison(
                    f"Tunnel, {place}: sum", error, of_sum + SLACK, basis=basis, measured=True
                )
                yield Comparison(
                    f"Tunnel, {place}: rms",
                    rms(errors),
                    by_harmonic + SLACK,
                    basis=basis,
                    measured=True,
                )
            elif microphone["harmonics"][0] == 1:
                (hubbard if case["id"] == "hubbard_static" else hover).append(errors[0])
            if "bands" in microphone:
                within = jn.Bands.between(*microphone["bands"]).slice_of(jn.Bands(30, 40))
                broadband.append(_sum(bands) - _sum(microphone["band_levels"][within]))
    for subject, found, basis in (
        ("Small rotors in hover: fundamental", hover, "Measured; the power is assumed."),
        ("Small rotors in hover: 1 to 10 kHz", broadband, "Measured, with the motor's noise."),
        ("Hubbard's static test: fundamental", hubbard, "Measured; thrust and power are inferred."),
    ):
        yield Comparison(subject, worst(found), None, basis=basis, measured=True)
    yield Comparison(
        "All these measured tones, recalculated",
        worst(recalculated),
        0.1,
        basis="A separate calculation, with another rule for the integral along the blade.",
    )
