"""The lined duct against a closed form, ray tracing and a separate program of the same equations.

These check the coding and the interpolation. No measurement checks the method.
"""

from collections.abc import Iterator

import numpy as np

from jnframework import Air, Emission, read_table
from jnframework_duct_liner import DuctLiner, duct_loss
from validation import DATA, Comparison, worst

_ISA = Air(temperature=288.15)
_PER_HERTZ = 2 * np.pi / float(_ISA.sound_speed)


def comparisons() -> Iterator[Comparison]:
    yield Comparison(
        "Plane wave along a nearly hard wall, Mach 0 and ±0.3",
        worst([_plane_wave_error(mach) for mach in (0, 0.3, -0.3)]),
        0.01,
        basis="The closed form 4.343 · 2L / (a z (1 + M)²), which is first order in 1/z = 0.005.",
    )
    yield Comparison(
        "Power in an inlet at 10 kHz, Mach 0 and 0.4",
        worst([_ray_error(0, 3.96), _ray_error(0.4, 3.53)]),
        0.1,
        basis="Ray tracing, the limit at high frequency. The duct is 53 wavelengths across.",
    )
    power, by_angle = _table_errors()
    basis = (
        "A separate program that solves every spinning order at the nominal frequency. The limit "
        "allows for sampled orders and for interpolation."
    )
    yield Comparison("Power, three ducts at 250 Hz to 4 kHz", worst(power), 0.1, basis=basis)
    yield Comparison("Loss by angle, the same ducts", worst(by_angle), 0.7, basis=basis)


def _plane_wave_error(mach: float) -> float:
    found = duct_loss(
        wavenumber=100 * _PER_HERTZ, impedance=200, outer_radius=0.2, length=20, mach=mach
    )
    return found.power - 4.343 * 2 * 20 / (0.2 * 200 * (1 + mach) ** 2)


def _ray_error(mach: float, traced: float) -> float:
    wall = {"frequency": [10000], "resistance": [1.5], "reactance": [0]}
    liner = DuctLiner.from_dict(
        {"side": "inlet", "outer_radius": 0.9, "length": 0.9, "mach": mach, "impedance": wall}
    )
    return liner.power_loss(Emission(frequency=[10000], air=_ISA)).item() - traced


def _table_errors() -> tuple[list[float], list[float]]:
    table = read_table(DATA / "duct_liner" / "check_values.csv")
    columns = {name: table.numbers(name) for name in table.names[1:]}
    power, by_angle = [], []
    for index, name in enumerate(table.texts("case")):
        row = {key: float(values[index]) for key, values in columns.items()}
        liner = DuctLiner(
            side="discharge" if name == "discharge" else "inlet",
            outer_radius=row["outer_radius_m"],
            inner_radius=row["inner_radius_m"],
            length=row["length_m"],
            mach=abs(row["duct_mach"]),
            depth=0.03,
            resistance=1.5,
            mass_length=0.015,
        )
        at = Emission(
            frequency=[row["freq_hz"]],
            angle=row["theta_deg"],
            air=_ISA,
            airspeed=row["flight_mach"] * _ISA.sound_speed,
        )
        power.append(liner.power_loss(at).item() - row["power_loss_db"])
        by_angle.append(liner.loss(at).item() - row["loss_db"])
    return power, by_angle
