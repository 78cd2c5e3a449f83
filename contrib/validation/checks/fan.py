"""Fan noise against a separate calculation of Heidmann's method.

This checks the coding of the three variants, not the method: a subsonic fan in flight with its
fundamental cut off, and a supersonic one on a stand with guide vanes and distorted inflow.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

import jnframework as jn
from jnframework_fan import HeidmannFan
from validation import DATA, Comparison, worst

AIR = jn.Air(temperature=288.15)
BLADES = 22
FLOOR = -30.0  # dB; the file leaves lower levels empty
# Temperature rise, mass flow, tip Mach numbers (rotational, relative), tone frequency, flight Mach.
CASES = {
    "subsonic_cut_off": (22, 230, 0.75, 0.88, 1250, 0.2),
    "supersonic_static_igv": (45, 350, 1.2, 1.3, 2000, 0.0),
}
COMPONENTS = {
    "inlet_tone": "inlet_tones",
    "discharge_tone": "discharge_tones",
    "combination": "inlet_combination_tones",
}


def _levels(variant: Any, case: str, angle: float) -> dict[str, jn.Array]:
    rise, flow, tip, relative, tone, mach = CASES[case]
    fan = HeidmannFan(
        variant=variant,
        diameter=tip * AIR.sound_speed / (np.pi * tone / BLADES),
        area=flow / (AIR.impedance * np.sqrt(relative**2 - tip**2)),
        blades=BLADES,
        vanes=54,
        rotor_stator_spacing=200,
        design_tip_mach=1.45,
        mass_flow=flow,
        temperature_rise=rise,
        speed=tone / BLADES,
        guide_vanes=not mach,
        distortion=not mach,
        flight_cleanup="approach" if mach else "none",
    )
    shift = 1 - mach * np.cos(np.radians(angle))
    conditions: dict[str, Any] = {"angle": angle, "air": AIR, "airspeed": mach * AIR.sound_speed}
    # The calculation took its smooth spectra at nominal centres, but its band edges are exact.
    smooth = fan.emit(jn.Emission(frequency=jn.Bands().labels * shift, **conditions))
    tones = fan.emit(jn.Emission(frequency=jn.Bands().centres * shift, **conditions))
    parts = {**smooth, **{name: tones[name] for name in ("inlet_tones", "discharge_tones")}}
    return {name: jn.to_level(energy / 100**2) for name, energy in parts.items()}


def comparisons() -> Iterator[Comparison]:
    table = jn.read_table(DATA / "fan" / "check_values.csv")
    keys = map(table.texts, ("variant", "case", "theta_deg", "component"))
    errors = defaultdict(list)
    for variant, case, angle, name, expected in zip(
        *keys, table.spectra(empty=FLOOR)[1], strict=True
    ):
        levels = _levels(variant, case, float(angle))[COMPONENTS.get(name, name)]
        errors[variant, name.split("_")[-1]].append(np.maximum(levels, FLOOR) - expected)
    kinds = {"broadband": "broadband", "tone": "tones", "combination": "combination tones"}
    for (variant, kind), differences in errors.items():
        basis = "The same equations, calculated separately and rounded to 0.01 dB."
        subject = f"{variant}: {kinds[kind]}, worst band"
        yield Comparison(subject, worst(differences), 0.05, basis=basis)
