"""Fan noise against NASA's overall levels.

Twelve instants of the take-off of NASA's 55 t supersonic concept aeroplane (Berton et al.), from
the verification data of pyNA (MIT): GE broadband, AlliedSignal tones and NASA's liner tables. They
are predictions, not measurements, and the set-up was inferred by matching them.
"""

from collections.abc import Iterator
from typing import Literal

import numpy as np

import jnframework as jn
from jnframework.builtin.adjustments import AttenuationTable
from jnframework_fan import HeidmannFan
from validation import Comparison, reference_data, worst


def _side(table: jn.Table, side: Literal["inlet", "discharge"]) -> Iterator[Comparison]:
    rows = np.array(table.texts("side")) == side
    column = {name: table.numbers(name)[rows, None] for name in table.names[1:]}
    liner = jn.read_table(reference_data("fan", f"liner_stca_{side}.csv"))
    fan = HeidmannFan(
        count=3,
        part=side,
        tone_variant="small",
        combination_tones=False,
        diameter=1.10551,
        area=0.87366,
        blades=25,
        vanes=48,
        rotor_stator_spacing=300,
        design_tip_mach=1.68,
        mass_flow=column["mass_flow_kgs"],
        temperature_rise=column["delta_t_k"],
        speed=column["rpm"] / 60,
        adjust=(AttenuationTable(table=liner, frequency="received"),),
    )
    temperature = column["c_ms"] ** 2 / (1.4 * jn.GAS_CONSTANT)
    pressure = column["rho_kgm3"] * jn.GAS_CONSTANT * temperature
    centres = jn.Bands().centres
    at = jn.Emission(
        frequency=centres * (1 - column["mach"] * np.cos(np.radians(column["theta_deg"]))),
        received_frequency=centres,
        angle=column["theta_deg"],
        airspeed=column["mach"] * column["c_ms"],
        air=jn.Air(temperature=temperature, pressure=pressure),
    )
    spectra = jn.Spectra(mean_square=sum(jn.radiate(fan, at).values()) / column["r_m"] ** 2)
    for subject, metric, name, limit, basis in (
        ("OASPL", "oaspl", "nasa_oaspl_db", 0.5, "NASA's levels; the geometry is worked out."),
        ("LA", "la", "nasa_dba", 0.5, "NASA's levels; the geometry is worked out."),
        ("OASPL, recalculated", "oaspl", "expected_oaspl_db", 0.1, "A separate calculation."),
    ):
        difference = worst(spectra.rated(metric) - column[name][:, 0])
        yield Comparison(f"{side}: {subject}", difference, limit, basis=basis)


def comparisons() -> Iterator[Comparison]:
    table = jn.read_table(reference_data("fan", "anopp_stca.csv"))
    yield from _side(table, "inlet")
    yield from _side(table, "discharge")
