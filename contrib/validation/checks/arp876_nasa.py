"""ARP876 mixing and combustor noise against NASA's source spectra.

ANOPP's output at Mach 0, 0.30 and 0.32 on the take-off of NASA's 55 t supersonic concept aeroplane,
from the verification data of pyNA (MIT). ANOPP holds an earlier edition of the jet tables, about
0.3 dB higher, with a relative-velocity exponent of 8.5 from 140° aft.
"""

from collections.abc import Iterator

import numpy as np

import jnframework as jn
from jnframework_combustor import Arp876Combustor
from jnframework_jet_mixing import Arp876Mixing
from validation import Comparison, reference_data, rms, worst


def comparisons() -> Iterator[Comparison]:
    inputs = jn.read_table(reference_data("arp876", "anopp_stca_inputs.csv"))
    spectra = jn.read_table(reference_data("arp876", "anopp_stca_spectra.csv"))

    def given(column: str) -> jn.Array:
        return inputs.numbers(column)[:, None, None]

    def printed(column: str, component: str) -> jn.Array:
        rows = np.array(spectra.texts("component")) == component
        return spectra.numbers(column)[rows].reshape(len(inputs), -1, len(jn.Bands()))

    def difference(source: jn.Source, component: str) -> jn.Array:
        air = jn.Air(
            temperature=given("ambient_temperature_k"), pressure=given("ambient_pressure_pa")
        )
        angle, speed = printed("theta_deg", component)[..., :1], given("flight_speed_m_s")
        received = jn.Bands().centres
        emitted = received * (1 - speed / air.sound_speed * np.cos(np.radians(angle)))
        at = jn.Emission(
            frequency=emitted, received_frequency=received, angle=angle, air=air, airspeed=speed
        )
        at_one_foot = jn.radiate(source, at)[component] / 0.3048**2
        return jn.to_level(at_one_foot) - printed("spl_db", component)

    jet = jn.Stream(
        velocity=given("jet_velocity_m_s"),
        density=given("jet_density_kg_m3"),
        total_temperature=given("jet_total_temperature_k"),
        area=given("jet_area_m2"),
    )
    aft = printed("theta_deg", "mixing")[0, :, 0] >= 140
    mixing = difference(Arp876Mixing(jet=jet, count=3), "mixing")
    basis = "The editions differ by -0.7 to +0.1 dB in an independent calculation."
    yield Comparison("Mixing bands, 20° to 130°", worst(mixing[:, ~aft]), 0.75, basis=basis)

    basis = "Means over the bands. The editions differ by up to 0.4 dB at rest."
    nasa = difference(Arp876Mixing(jet=jet, count=3, flight_exponent="nasa"), "mixing")
    subject = "Mixing, 140° to 160°, with NASA's flight exponent"
    yield Comparison(subject, worst(nasa[:, aft].mean(axis=-1)), 0.5, basis=basis)
    basis = "Revision D's Table 5.12B makes slow jets quieter aft; -3.5 dB is expected."
    subject = "Mixing, 140° to 160°, with revision D's flight exponent"
    yield Comparison(subject, worst(mixing[:, aft].mean(axis=-1)), None, basis=basis)

    engine = Arp876Combustor(
        mass_flow=given("core_mass_flow_kg_s"),
        inlet_pressure=given("p3_pa"),
        inlet_temperature=given("t3_k"),
        exit_temperature=given("t4_k"),
        design_turbine_temperature_drop=given("turbine_drop_ref_k"),
        count=3,
    )
    combustor = difference(engine, "combustor")
    basis = "The same tables, Doppler shifted; 0.10 dB rms and 0.3 dB at worst are expected."
    yield Comparison("Combustor bands, rms", rms(combustor), 0.12, basis=basis)
    yield Comparison("Combustor bands", worst(combustor), 0.35, basis=basis)
