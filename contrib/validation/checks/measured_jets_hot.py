"""Single-jet methods against measured overall levels of hot and of choked jets.

Round, static, convergent nozzles. The choked set is the greatest OASPL on an arc round two
unheated 40 mm nozzles with a tab against screech (Norum and Seiner, NASA TM-84521, 1982). It lies
near the jet's axis, so tests mixing noise more than shock noise. The hot set is sound power from
183 to 610 m/s and 292 to 933 K (Viswanathan, J. Fluid Mech. 516, 2004). The peaks of shock noise
are from André, Castelain and Bailly, AIAA J. 51(3), 2013. The papers were not opened: the figures
are second-hand, model-transcribed from reading notes in github.com/ShockLabCodebase/Succumbing.
Bands are summed from 200 Hz to 80 kHz with no absorption, and the air's temperature is inferred.
"""

from collections.abc import Iterator

import numpy as np

import jnframework as jn
from validation import Comparison, against_measurement, reference_data, rms, worst

HEAVY = True
CENTRES = jn.Bands.between(200, 80_000).centres
CHOKED_AIR, CHOKED_DIAMETER = jn.Air(temperature=293), 0.0397
CHOKED_ANGLES = np.arange(30, 158, 7.5)
HOT_AIR, HOT_ANGLES = jn.Air(temperature=291.7), np.arange(50, 161, 10)
MILD = 1.1  # the greatest β that is judged
SQUARE_FOOT = 0.3048**2

# Each method, the name of its stream, and its limits [dB] on the choked and the hot set. A second
# word is the method's model.
METHODS = (
    ("arp876-mixing", "jet", 1.5, 1.2),
    ("stone", "primary", 1.5, 1.2),
    ("air1905-nasa", "primary", None, None),
    ("ge-ms", "jet", None, None),
    ("ge-mgb anchored", "jet", 2, 1.2),
    ("ge-mgb revised", "jet", 2, 1.2),
    ("ge-mgb plain", "jet", None, None),
)
WITH_SHOCKS = "arp876-mixing"  # which is run with arp876-shock; GE's methods have their own


@against_measurement
def comparisons() -> Iterator[Comparison]:
    yield from _choked()
    yield from _hot()
    yield from _shock_peaks()


def _overall(method: str, at: jn.Emission, **streams: jn.Stream) -> jn.Array:
    """Return mean-square pressure [Pa²] at 1 m, summed over components and bands."""
    name, *model = method.split()
    source = jn.find_source(name).from_dict(streams | ({"model": model[0]} if model else {}))
    return sum(jn.radiate(source, at).values(), np.zeros(at.shape)).sum(axis=-1)


def _choked() -> Iterator[Comparison]:
    table = jn.read_table(reference_data("jets-more", "choked_peak_oaspl.csv"))
    measured = (table.numbers("contoured_db") + table.numbers("conical_db")) / 2
    ratios, distances = table.numbers("nozzle_pressure_ratio"), table.numbers("distance_m")
    mild = table.numbers("beta") <= MILD
    for method, key, limit, _ in METHODS:
        peaks = [_choked_peak(method, key, *row) for row in zip(ratios, distances, strict=True)]
        errors = np.array(peaks) - measured
        name = f"{method} with arp876-shock" if method == WITH_SHOCKS else method
        basis = "Measured; the mean of two nozzles, which differ by up to 0.9 dB."
        subject = f"{name}, choked, pressure ratio up to {ratios[mild].max():.1f}, rms"
        yield Comparison(subject, rms(errors[mild]), limit, basis=basis)
        strong = f"{name}, pressure ratio {ratios[~mild].min():.1f} to {ratios.max():.0f}"
        basis = "Not judged: the tab, absorption and the Mach disc may all lower the measurement."
        yield Comparison(f"{strong}, mean", errors[~mild].mean(), None, basis=basis)
        yield Comparison(f"{strong}, worst", worst(errors[~mild]), None, basis=basis)


def _choked_peak(method: str, key: str, pressure_ratio: float, distance: float) -> float:
    at = jn.Emission(
        air=CHOKED_AIR, angle=CHOKED_ANGLES[:, None], frequency=CENTRES, distance=distance
    )
    gas = {"pressure_ratio": pressure_ratio, "total_temperature": CHOKED_AIR.temperature}
    nozzle = jn.Stream(diameter=CHOKED_DIAMETER, **gas)
    jet = nozzle.expand(CHOKED_AIR)
    # Mixing noise takes the fully expanded area, and arp876-shock that of the exit.
    expanded = jet.area * ((1 + 0.2 * jet.mach**2) / 1.2) ** 3 / jet.mach
    heard = _overall(method, at, **{key: jn.Stream(area=expanded.item(), **gas)})
    if method == WITH_SHOCKS:
        heard = heard + _overall("arp876-shock", at, jet=nozzle)
    return float(jn.to_level(heard.max() / distance**2))


def _hot() -> Iterator[Comparison]:
    table = jn.read_table(reference_data("jets-more", "hot_power.csv"))
    columns = "jet_velocity_m_s", "total_temperature_k", "diameter_m"
    streams = [
        jn.Stream(velocity=velocity, total_temperature=temperature, diameter=diameter)
        for velocity, temperature, diameter in zip(*map(table.numbers, columns), strict=True)
    ]
    for method, key, _, limit in METHODS:
        powers = [_power_less_area(method, key, stream) for stream in streams]
        errors = np.array(powers) - table.numbers("power_less_area_db")
        name = f"{method} with arp876-shock" if method == WITH_SHOCKS else method
        basis = "Measured; the scatter tests the effects of velocity and temperature."
        yield Comparison(f"{name}, hot, standard deviation", errors.std(), limit, basis=basis)
        basis = (
            "Not judged: the unit of area (taken as ft²) and the rule of summing are not stated."
        )
        yield Comparison(f"{name}, hot, mean", errors.mean(), None, basis=basis)


def _power_less_area(method: str, key: str, stream: jn.Stream) -> float:
    at = jn.Emission(air=HOT_AIR, angle=HOT_ANGLES[:, None], frequency=CENTRES)
    heard = _overall(method, at, **{key: stream})
    if method == WITH_SHOCKS:
        heard = heard + _overall("arp876-shock", at, jet=stream)
    near, far = (np.cos(np.radians(HOT_ANGLES + side)) for side in (-5, 5))
    power = (2 * np.pi * (near - far)) @ heard / HOT_AIR.impedance
    return float(jn.decibels(power / 1e-12 / (stream.expand(HOT_AIR).area / SQUARE_FOOT)))


def _shock_peaks() -> Iterator[Comparison]:
    table = jn.read_table(reference_data("jets-more", "shock_peak.csv"))
    frequency = np.geomspace(2e3, 5e4, 1500)
    for row, mach in enumerate(table.numbers("jet_mach")):
        given = {name: table.numbers(name)[row] for name in table.names[2:]}
        jet = jn.Stream(
            pressure_ratio=given["nozzle_pressure_ratio"],
            total_temperature=CHOKED_AIR.temperature,
            diameter=given["diameter_m"],
        )
        at = jn.Emission(air=CHOKED_AIR, angle=given["theta_from_inlet_deg"], frequency=frequency)
        density = jn.radiate(jn.find_source("arp876-shock")(jet=jet), at)["shock"] / frequency
        wavelength = given["wavelength_over_diameter"] * given["diameter_m"]
        yield Comparison(
            f"arp876-shock, peak frequency at 90° and Mach {mach:.2f}",
            float(100 * (frequency[density.argmax()] * wavelength / CHOKED_AIR.sound_speed - 1)),
            None,
            "%",
            basis="Measured; read from a figure, to about 8 %.",
        )
