"""Levels under a straight, level flight at 160 kt, at the ten standard distances."""

import os
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import attrs
import numpy as np

import jnframework as jn
from jnframework_anp._absorption import Air1845
from jnframework_anp._section import Npd, Operation

FOOT, KNOT, POUND_FORCE = 0.3048, 1852 / 3600, 0.45359237 * jn.GRAVITY
DISTANCES_FT = (200, 400, 630, 1000, 2000, 4000, 6300, 10000, 16000, 25000)
METRICS = {"EPNL": "epnl", "LAmax": "lamax", "SEL": "sel"}
_SPEED = 160 * KNOT
_REFERENCE = 1000 * FOOT  # where the engine runs, and the spectral class is taken
_MICROPHONE = 1.2
_RECORDS = 161  # at 1000 ft, 40 s either side: 11 times the distance
_MODES = {"A": "approach", "D": "departure"}


@attrs.frozen(kw_only=True, eq=False)
class Curve:
    """One power setting of one mode."""

    mode: str
    """``A`` or ``D``."""
    thrust: float
    """The deck's setting."""
    power: float
    """Corrected net thrust an engine [lbf]."""
    levels: Mapping[str, jn.Array]
    """``EPNL``, ``LAmax`` and ``SEL`` at the ten distances."""
    spectrum: jn.Array
    """At LAmax under the flight at 1000 ft, set to 70 dB at 1 kHz."""


@attrs.frozen(kw_only=True, eq=False)
class NpdTables:
    """What `npd` gives."""

    identifier: str
    curves: tuple[Curve, ...]
    spectral_classes: Mapping[int, Curve]
    atmosphere: str
    """The air and absorption used, in a sentence."""
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """Return what ``jn npd --json`` prints."""
        return {
            "identifier": self.identifier,
            "atmosphere": self.atmosphere,
            "distances_ft": list(DISTANCES_FT),
            "curves": [
                {"mode": c.mode, "thrust": c.thrust, "power_lbf": c.power}
                | {METRICS[name]: levels.tolist() for name, levels in c.levels.items()}
                for c in self.curves
            ],
            "spectral_classes": [
                {"id": number, "mode": curve.mode, "spl": curve.spectrum.tolist()}
                for number, curve in self.spectral_classes.items()
            ],
            "warnings": list(self.warnings),
        }

    def save(self, folder: str | os.PathLike[str]) -> list[Path]:
        """Write ``NPD_data.csv``, ``Spectral_classes.csv`` and a note of the conditions."""
        paths = [
            Path(folder, n) for n in ("NPD_data.csv", "Spectral_classes.csv", "conditions.txt")
        ]
        with ExitStack() as stack:
            levels, classes, note = (stack.enter_context(jn.atomic_write(path)) for path in paths)
            jn.write_table(
                levels,
                ["NPD_ID", "Noise Metric", "Op Mode", "Power Setting"]
                + [f"L_{d}ft" for d in DISTANCES_FT],
                (
                    [
                        self.identifier,
                        name,
                        curve.mode,
                        round(curve.power, 1),
                        *curve.levels[name].round(1),
                    ]
                    for name in METRICS
                    for curve in self.curves
                ),
                delimiter=";",
            )
            jn.write_table(
                classes,
                ["Spectral Class ID", "Op Type", "Description"]
                + [f"L_{f:g}Hz" for f in jn.Bands().labels],
                (
                    [
                        number,
                        _MODES[curve.mode].capitalize(),
                        self.identifier,
                        *curve.spectrum.round(1),
                    ]
                    for number, curve in self.spectral_classes.items()
                ),
                delimiter=";",
            )
            lines = ["A prediction by jnframework, not flight-test data.", self.atmosphere]
            jn.write_text(note, "\n".join([*lines, *self.warnings, ""]))
        return paths


def npd(case: jn.Case) -> NpdTables:
    """Return the tables that the case's ``[npd]`` section asks for."""
    section: Npd = case.section("npd")
    with jn.located(file=case.file):
        if case.engine is None:
            raise jn.InputError(
                "missing. The tables run over power, so they need a deck.", "engine"
            )
        if not (section.approach or section.departure):
            raise jn.InputError(
                "say which tables to make, such as [npd.departure] with thrust = [0.7, 0.85, 1].",
                "npd",
            )
    # With no flight of its own, the case's warnings name no times.
    aircraft = attrs.evolve(case, flight=None, observers={}, arc=None, bands=jn.Bands())
    steps = dict(aircraft.steps)
    if section.absorption == "air1845":
        steps = {name: step for name, step in steps.items() if "air absorption" not in step.effects}
        steps["air1845"] = Air1845()

    cautions, curves = jn.Cautions(aircraft), []
    for mode, key in _MODES.items():
        if (operation := getattr(section, key)) is not None:
            for thrust in sorted(operation.thrust):
                with jn.located(f"npd.{key} at thrust {thrust:g}", file=case.file):
                    curves.append(
                        _curve(aircraft, section, steps, mode, operation, thrust, cautions)
                    )
    # Departures are flown near full power and approaches near idle.
    typical = [c for c in curves if c.mode == "D"][-1:] + [c for c in curves if c.mode == "A"][:1]
    air = case.atmosphere
    absorption = (
        "the average rates of SAE AIR1845"
        if section.absorption == "air1845"
        else "the case's own step, in that air"
    )
    return NpdTables(
        identifier=section.identifier,
        curves=tuple(curves),
        spectral_classes=dict(enumerate(typical, section.first_spectral_class)),
        atmosphere=(
            f"Level flight at 160 kt, microphone at 1.2 m. Air at the ground: "
            f"{air.temperature - 273.15:.1f} degC, {air.pressure:.0f} Pa, "
            f"{air.relative_humidity:g} % humidity. "
            f"Absorption: {absorption}. Steps: {', '.join(steps)}."
        ),
        warnings=cautions.messages,
    )


def _curve(
    case: jn.Case,
    section: Npd,
    steps: Mapping[str, jn.Step],
    mode: str,
    operation: Operation,
    thrust: float,
    cautions: jn.Cautions,
) -> Curve:
    height = _REFERENCE + _MICROPHONE
    columns = {"time": [0, 1]} | {name: [value, value] for name, value in operation.columns.items()}
    flight = jn.Flight(
        tables=(jn.Table.from_columns(columns),),
        straight=jn.Straight(start=(0, 0, height), speed=_SPEED, duration=1),
        thrust=thrust,
        angle_of_attack=operation.angle_of_attack,
    )
    try:
        flown = attrs.evolve(case, flight=flight)
    except jn.InputError as error:
        if "no column" not in str(error):
            raise
        raise jn.InputError(
            f"{error}\nGive each such column a value in columns = {{ ... }}."
        ) from None
    chain, air = jn.Chain(flown), case.atmosphere.at(height)
    distance = FOOT * np.array(DISTANCES_FT, dtype=float)[:, None]

    # A far event is slow, so its records are as much longer than half a second as it is further.
    time = 0.5 * np.maximum(distance / _REFERENCE, 1) * (np.arange(_RECORDS) - _RECORDS // 2)
    mach = _SPEED / air.sound_speed
    past = _SPEED * time + mach * distance  # where the aircraft is when the sound arrives
    x = ((past - mach * np.sqrt(past**2 + (1 - mach**2) * distance**2)) / (1 - mach**2))[..., None]
    rays = jn.Rays(
        source=(x, 0, distance[..., None] + _MICROPHONE),
        observer=(0, 0, _MICROPHONE),
        atmosphere=case.atmosphere,
    )
    # The aircraft makes the same sound at every distance: that which it makes at 1000 ft.
    from_path = np.degrees(np.arctan2(distance[..., None], -x))
    angle = from_path + operation.angle_of_attack
    at = chain.emission(
        0.0, 180 - np.abs(180 - np.abs(angle)), 180.0 * ((angle < 0) | (angle > 180)), rays.distance
    )
    at_reference = attrs.evolve(rays, source=(0, 0, height))
    radiated = sum(sum(parts.values()) for parts in chain.radiate(at).values())
    fixed = {name: step for name, step in steps.items() if "impedance" in step.effects}
    along = {name: step for name, step in steps.items() if name not in fixed}
    heard = radiated * chain.transmission(at_reference, fixed) * chain.transmission(rays, along)

    spectra = jn.Spectra(
        mean_square=np.broadcast_to(heard, rays.shape), time=time, options=case.metrics
    )
    events = {name: spectra.event(metric) for name, metric in METRICS.items()}
    for name, event in events.items():
        jn.require(
            np.isfinite(event.level),
            "",
            "too quiet at {feet} ft to have an {name}. Raise the thrust.",
            feet=DISTANCES_FT,
            name=name,
        )
        if np.any(event.cut_at_start | event.cut_at_end):
            cautions.add(f"npd: {name} is cut short at some distances, and may be too low.")
    index, epnl = np.arange(_RECORDS), events["EPNL"]
    in_window = (index >= epnl.first[:, None]) & (index <= epnl.last[:, None])
    cautions.review(at, rays, in_window=in_window[..., None], sources=flown.sources_at())

    row = DISTANCES_FT.index(1000)
    spectrum = np.maximum(spectra.level[row, spectra.rated("la")[row].argmax()], 0)
    assert case.engine is not None
    net_thrust = case.engine.at(thrust, mach, height)(jn.Deck(section.net_thrust), "N")
    return Curve(
        mode=mode,
        thrust=thrust,
        power=float(net_thrust * 101325 / air.pressure / POUND_FORCE),
        levels={name: event.level for name, event in events.items()},
        spectrum=spectrum - spectrum[jn.band_number(1000) - jn.Bands().first] + 70,
    )
