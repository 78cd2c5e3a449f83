"""Propeller noise against Gutin's formula and a worked example.

The example has six blades of 3.9 m at 1200 rpm, 80 m/s, 18 kN and 1.8 MW. It was worked by a
separate program from the same equations, so it shows only that they are coded rightly.
"""

from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np
from scipy.special import jv

import jnframework as jn
from jnframework_propeller import HansonPropeller, Strips, tone_pressures
from validation import Comparison, worst

AIR = jn.Air(temperature=288.15)
EXAMPLE = HansonPropeller(
    diameter=3.9, blades=6, speed=20, thrust=18e3, power=1.8e6, activity_factor=110
)
# Levels [dB] at 1 m, at 60, 90 and 120 degrees.
TONES = {
    "BPF 1": (127.33, 131.27, 121.83),
    "BPF 2": (118.87, 120.49, 99.64),
    "BPF 3": (109.86, 110.93, 78.74),
    "BPF 6": (80.22, 83.00, 18.68),
}
THICKNESS, LOADING = (126.21, 123.85, 109.36), (120.91, 130.40, 121.58)
BROADBAND = {100: 94.87, 1000: 108.05, 4000: 105.85}
WORKED = "A separate calculation, given to 0.01 dB."


def _gutin() -> Comparison:
    blades, speed, radius, thrust, torque = 3, 35.0, 1.1, 4000.0, 900.0
    angle, order = np.arange(5.0, 180, 10)[:, None], blades * np.arange(1, 13)
    strip = Strips(
        radius=radius, width=1, chord=0, area=0, thrust=thrust / blades, torque=torque / blades
    )
    _, ours = tone_pressures(
        strip, blades=blades, speed=speed, angle=angle, airspeed=0, air=AIR, harmonics=len(order)
    )
    rate, theta = 2 * np.pi * speed / AIR.sound_speed, np.radians(angle)
    force = torque / (rate * radius**2) - thrust * np.cos(theta)
    gutin = (
        order * rate / (2**1.5 * np.pi) * force * jv(order, order * rate * radius * np.sin(theta))
    )
    return Comparison(
        "Gutin's formula, 12 harmonics at 18 angles",
        worst(jn.decibels(np.abs(ours / gutin) ** 2)),
        0.001,
        basis="The closed form for one compact strip at rest; our Bessel functions are tabulated.",
    )


def comparisons() -> Iterator[Comparison]:
    yield _gutin()
    at = jn.Emission(angle=np.array([[60.0], [90], [120]]), airspeed=80, air=AIR)

    def levels(**changes: Any) -> dict[str, jn.Array]:
        tones = attrs.evolve(EXAMPLE, **changes).emit_tones(at)
        return {tone.name: jn.to_level(tone.mean_square[:, 0]) for tone in tones}

    whole, broadband = levels(), jn.to_level(EXAMPLE.emit(at)["broadband"])
    labels = jn.Bands().labels.tolist()
    gaps: dict[str, Any] = {
        "harmonics 1, 2, 3 and 6": [whole[name] - worked for name, worked in TONES.items()],
        "thickness noise alone": levels(thrust=0, power=0)["BPF 1"] - THICKNESS,
        "loading noise alone": levels(thickness_ratio=0)["BPF 1"] - LOADING,
        "broadband": [broadband[..., labels.index(f)] - level for f, level in BROADBAND.items()],
    }
    for subject, differences in gaps.items():
        yield Comparison(f"Example: {subject}", worst(differences), 0.01, basis=WORKED)
    thrust = attrs.evolve(EXAMPLE, thrust=None).conditions(at)["thrust [N]"]
    yield Comparison("Example: thrust from power", thrust - 16635, 0.5, "N", basis="Given to 1 N.")
