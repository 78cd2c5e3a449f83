"""Airframe noise against Fink's own predictions and NASA's measured flyovers.

Geometry, predictions and spectra are from M. R. Fink, FAA-RD-77-29 (tables 2, 3, 4, 6 and 8),
model-transcribed from a damaged scan; the data files mark each repaired cell. NASA Dryden flew the
Aero Commander Shrike, Lockheed JetStar and Boeing 747 at 500 ft with engines running, over
microphones in a ground board. Fink fitted the method to several of these flights, so the
differences flatter it. He puts the shortfall of the clean jets down to engine noise.
"""

from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np

import jnframework as jn
from jnframework.builtin.propagation import iso9613_absorption
from jnframework_airframe import FinkAirframe
from validation import DATA, Comparison, rms, worst

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FOOT, KNOT = 0.3048, 1852 / 3600
SEA_LEVEL = jn.Air(temperature=288.15)
BANDS = jn.Bands()
ANGLES = np.arange(10, 171, 10.0)[:, None]
SLANT = 500 * FOOT / np.sin(np.radians(ANGLES))
VARIANTS = ("fink", "anopp")

# Each component's sum over 24 bands, and its 1 kHz band [dB].
COMPONENTS = ("wing", "horizontal_tail", "vertical_tail", "slat", "flap", "main_gear", "nose_gear")
CHECK_VALUES = {
    "fink": (
        (77.43, 64.28, 56.61, 83.73, 85.55, 85.34, 78.10),
        (55.09, 43.82, 34.75, 69.57, 71.95, 69.94, 59.20),
    ),
    "anopp": (
        (70.90, 65.75, 58.08, 82.21, 86.25, 86.91, 79.57),
        (48.56, 45.29, 36.22, 68.04, 73.25, 71.41, 60.68),
    ),
}


@cache
def _rows(name: str) -> list[dict[str, str]]:
    table = jn.read_table(DATA / "airframe" / f"{name}.csv")
    columns = zip(*map(table.texts, table.names), strict=True)
    return [dict(zip(table.names, cells, strict=True)) for cells in columns]


def _parts(aircraft: str, deflection: float, gear_down: bool) -> dict[str, Any]:
    row = next(row for row in _rows("geometry") if row["aircraft"] == aircraft)
    size = {name: float(cell) for name, cell in row.items() if name != "aircraft"}
    parts: dict[str, Any] = {
        part: {
            "area": size[f"{column}_area_ft2"] * FOOT**2,
            "span": size[f"{column}_span_ft"] * FOOT,
            "clean": not size["nd"],
        }
        for part, column in (("wing", "wing"), ("horizontal_tail", "htail"))
    }
    parts["flap"] = {
        "area": size["flap_area_ft2"] * FOOT**2,
        "span": size["flap_area_ft2"] / size["flap_chord_ft"] * FOOT,
        "slots": size["flap_slots"],
        "deflection": deflection,
    }
    for gear in ("main", "nose"):
        parts[f"{gear}_gear"] = {
            "legs": size[f"{gear}_units"],
            "wheels": size[f"wheels_per_{gear}"],
            "diameter": size[f"{gear}_wheel_dia_ft"] * FOOT,
            "down": gear_down,
        }
    return parts


def _heard(speed: Any, angle: Any, centres: jn.Array, azimuth: Any = 0) -> jn.Emission:
    shift = 1 - speed / SEA_LEVEL.sound_speed * np.cos(np.radians(angle))
    return jn.Emission(
        frequency=centres * shift, angle=angle, azimuth=azimuth, airspeed=speed, air=SEA_LEVEL
    )


def _flyover(row: dict[str, str], variant: str) -> tuple[FinkAirframe, jn.Emission]:
    parts = _parts(row["aircraft"], float(row["flap_deg"]), row["gear_down"] == "1")
    source = FinkAirframe.from_dict({"variant": variant, **parts})
    return source, _heard(float(row["speed_kt"]) * KNOT, ANGLES, BANDS.centres)


def _loudest(spectra: jn.Array) -> jn.Array:
    return spectra[spectra.sum(axis=-1).argmax()]


def _check_values(variant: str) -> float:
    parts = _parts("b747", 25, True)
    parts["wing"]["leading_edge"] = "slat"
    source = FinkAirframe.from_dict(
        {"variant": variant, "vertical_tail": {"area": 77, "span": 9.8}, **parts}
    )
    emitted = source.emit(_heard(80, 70, BANDS.labels, azimuth=30))
    spectra = np.array([emitted[name] for name in COMPONENTS]) / 150**2
    levels = jn.to_level([spectra.sum(axis=1), spectra[:, 13]])
    return worst(levels - CHECK_VALUES[variant])


def _table_2(row: dict[str, str]) -> dict[str, float]:
    """Computed minus printed, with Fink's 3 dB for a post and his stand-in for absorption."""
    source, at = _flyover(row, "fink")
    parts = source.emit(at)
    assert source.wing
    chord = source.wing.area / source.wing.span
    layer = 0.37 * chord * (at.airspeed * chord / SEA_LEVEL.kinematic_viscosity) ** -0.2
    stand_in = jn.power_ratio(-0.03 * np.abs(10 * at.frequency * layer / at.airspeed - 1) ** 1.5)
    edges = (parts.pop("wing") + parts.pop("horizontal_tail")) * stand_in
    total = (edges + sum(parts.values())) * jn.power_ratio(3) / SLANT**2
    spectrum = jn.Spectra(mean_square=_loudest(total))
    columns = {"oaspl": "oaspl_db", "la": "dba", "pnl": "pnl_pndb"}
    return {m: float(spectrum.rated(m)) - float(row[c]) for m, c in columns.items() if row[c]}


def _predicted(run: dict[str, str], variant: str) -> jn.Array:
    source, at = _flyover(run, variant)
    gain = jn.power_ratio(6 - iso9613_absorption(SEA_LEVEL, BANDS.centres) * SLANT)
    return jn.to_level(_loudest(sum(source.emit(at).values()) * gain / SLANT**2))


def _measured(run: dict[str, str]) -> jn.Array:
    rows = (row for row in _rows("spectra") if row["run"] == run["run"])
    return np.array([float(row["spl_db"] or "nan") for row in rows])


def _errors(run: dict[str, str], variant: str) -> jn.Array:
    errors = (_predicted(run, variant) - _measured(run))[BANDS.labels <= 4000]
    return errors[~np.isnan(errors)]


def _configuration(run: dict[str, str]) -> str:
    if float(run["flap_deg"]):
        return "flaps down"
    return "gear only" if run["gear_down"] == "1" else "clean jets"


def comparisons() -> Iterator[Comparison]:
    for variant in VARIANTS:
        basis = "A separate calculation of the same equations, to 0.01 dB."
        subject = f"{variant}: seven components of a 747, off the track"
        yield Comparison(subject, _check_values(variant), 0.02, basis=basis)

    known = {row["aircraft"] for row in _rows("geometry")}
    printed = {
        (row["aircraft"], row["speed_kt"]): _table_2(row)
        for row in _rows("table2")
        if row["kind"] == "component" and row["aircraft"] in known
    }
    odd = printed.pop(("jetstar", "182"))
    for metric, name, limit in (("oaspl", "OASPL", 1.0), ("la", "LA", 1.0), ("pnl", "PNL", 1.5)):
        differences = [case[metric] for case in printed.values() if metric in case]
        basis = "Fink's printed predictions; he gives neither their angle nor every input."
        subject = f"Table 2, {name}, worst of {len(differences)} cases"
        yield Comparison(subject, worst(differences), limit, basis=basis)
    basis = "Unexplained, and not judged: the printed levels would suit about 200 kt."
    subject = "Table 2, JetStar with gear down at 182 kt"
    yield Comparison(subject, worst(list(odd.values())), None, basis=basis)

    runs = {run["run"]: run for run in _rows("runs")}
    errors = {(name, v): _errors(run, v) for name, run in runs.items() for v in VARIANTS}
    departures = [
        float(statistic(errors[row["run"], row["form"]])) - float(row[column])
        for row in _rows("residuals")
        for statistic, column in ((np.mean, "mean_error_db"), (rms, "rms_error_db"))
    ]
    basis = "A separate calculation's mean and rms errors against each flyover, to 0.1 dB."
    yield Comparison("Errors of 17 flyovers, both variants", worst(departures), 0.15, basis=basis)
    for configuration in ("flaps down", "gear only", "clean jets"):
        names = [name for name, run in runs.items() if _configuration(run) == configuration]
        for variant in VARIANTS:
            pooled = np.concatenate([errors[name, variant] for name in names])
            basis = f"Legible bands to 4 kHz of {len(names)} runs; mean {pooled.mean():+.1f} dB."
            subject = f"{variant}: measured, {configuration}, rms"
            yield Comparison(subject, rms(pooled), None, basis=basis, measured=True)


def plot(figure: "Figure") -> None:
    shown = {
        "b747_2": "747, flaps and gear",
        "shrike_7": "Shrike, gear",
        "jetstar_2": "JetStar, clean",
    }
    panels = np.ravel(np.array(figure.subplots(1, 3, sharey=True)))
    for axes, (name, title) in zip(panels, shown.items(), strict=True):
        run = next(run for run in _rows("runs") if run["run"] == name)
        axes.semilogx(BANDS.labels, _measured(run), "ko", markersize=3, label="measured")
        for variant, colour, line in (("fink", "#0072B2", "-"), ("anopp", "#D55E00", "--")):
            axes.semilogx(BANDS.labels, _predicted(run, variant), line, color=colour, label=variant)
        axes.set(title=f"{title}, {run['speed_kt']} kt", xlabel="Frequency [Hz]", ylim=(35, 100))
    panels[0].set_ylabel("Band level [dB]")
    panels[0].legend()
