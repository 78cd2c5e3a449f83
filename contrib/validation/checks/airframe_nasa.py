"""Airframe source spectra against NASA's.

The take-off of NASA's 55 t supersonic concept aeroplane (Berton et al.), before that study's
calibration, from the verification data of pyNA (MIT). These are predictions, not measurements,
and all lie under the track, so they test neither the fin nor the struts.
"""

from collections.abc import Iterator

import numpy as np

import jnframework as jn
from jnframework_airframe import FinkAirframe, Flap, Gear, Tail, Wing
from validation import Comparison, reference_data, rms, worst


def _errors(levels: jn.Array, *columns: jn.Array) -> jn.Array:
    mach, sound_speed, density, deflection, gear, angle = (c[:, None] for c in columns)
    source = FinkAirframe(
        wing=Wing(area=150.41, span=20.51304, delta=True, leading_edge="slat"),
        horizontal_tail=Tail(area=20.16, span=5.6388, clean=False),
        flap=Flap(area=11.1484, span=6.096, slots=1, deflection=deflection),
        main_gear=Gear(legs=2, wheels=4, diameter=0.9144, down=gear > 0),
        nose_gear=Gear(legs=1, wheels=2, diameter=0.82296, down=gear > 0),
    )
    temperature = sound_speed**2 / (1.4 * jn.GAS_CONSTANT)
    at = jn.Emission(
        frequency=jn.Bands().labels * (1 - mach * np.cos(np.radians(angle))),
        angle=angle,
        airspeed=mach * sound_speed,
        air=jn.Air(temperature=temperature, pressure=density * jn.GAS_CONSTANT * temperature),
    )
    return jn.to_level(sum(source.emit(at).values()) / 0.3048**2) - levels


def comparisons() -> Iterator[Comparison]:
    table = jn.read_table(reference_data("airframe", "anopp_stca.csv"))
    names: tuple[str, ...] = ("mach", "c_ms", "rho_kgm3", "flap_deg", "gear_down", "theta_deg")
    errors = _errors(table.spectra()[1], *map(table.numbers, names))
    basis = "NASA's levels, summed from components that were printed to 0.1 dB."
    yield Comparison("15 spectra, worst band", worst(errors), 0.1, basis=basis)

    table = jn.read_table(reference_data("stca", "nasa_source_airframe.csv"))
    path = jn.read_table(reference_data("stca", "trajectory.csv"))
    names = (
        *("flight_mach", "ambient_sound_speed_m_s", "ambient_density_kg_m3"),
        *("flap_deg", "gear_down"),
    )
    time = table.numbers("time_s")
    state = [np.interp(time, path.numbers("time_s"), path.numbers(name)) for name in names]
    errors = _errors(table.spectra()[1], *state, table.numbers("theta_deg"))
    yield Comparison(f"{len(table)} spectra, worst band", worst(errors), 0.1, basis=basis)
    yield Comparison(f"{len(table)} spectra, rms", rms(errors), 0.05, basis=basis)
