"""GE's M*S suppressor correlation against its printed check cases and measured nozzles.

The printed and measured values are from FAA-RD-76-79 III-I (General Electric, 1978), appendix A
and tables 1-1 and 4-2, read from a damaged text scan. Misread cells, about 4 %, were dropped for
disagreeing with a separate trial implementation, and five coefficients were repaired against the
same tables. They thus show fidelity to GE's program, and are not wholly independent of it.
The derived spectra are that trial implementation's, not GE's.
"""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np

import jnframework as jn
from jnframework_suppressor_ms import ge_totals, suppression
from validation import DATA, Comparison, against_measurement, rms, worst

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FOLDER = DATA / "suppressor_ms"
MEASURED = DATA / "suppressor_mgb"  # both methods are checked on the same nozzles
FOOT = 0.3048
# The decks' cases in order. A printed case is named by its number and ground attenuation mode.
PRINTED = ("1/0", "1/2", "2/0", "3/0")
DERIVED = ("tube37", "tube37_hard", "tube37_lined", "chute36", "dual_inner_shock")
JETS = {"28": "secondary", "8": "primary", "5": "merged", "6": "mixed"}
# GE's symbols, with the name, unit and printed unit of each. Those of jets end in a key of JETS.
SYMBOLS = {
    "U": ("velocity", "m/s", "ft/s"),
    "RHO": ("density", "kg/m^3", "lb/ft^3"),
    "TT": ("total temperature", "K", "degR"),
    "A": ("area", "m^2", "ft^2"),
    "D": ("diameter", "m", "ft"),
    "W": ("mass flow", "kg/s", "lb/s"),
    "D_eq": ("jet diameter", "m", "ft"),
    "D_element": ("element diameter", "m", "ft"),
    "DUCT_H": ("duct height", "m", "ft"),
    "x_merge_ft": ("merging distance", "m", "ft"),
    "critical_angle_deg": ("critical angle", "deg", "deg"),
    "ejector_reference_dB": ("hard-wall reduction", "dB", "dB"),
    "N_eff": ("elements heard at high frequency", "", ""),
}
Row = dict[str, str]


def comparisons() -> Iterator[Comparison]:
    yield from _flow()
    yield from _printed_levels()
    yield from _totals()
    yield from _derived()
    yield from _other_base_jet()
    yield from _measured()


def plot(figure: "Figure") -> None:
    axes = figure.subplots()
    rows = [r for r in _rows("printed_spectra") if (r["component"], r["ega"]) == ("total", "2")]
    for angle, colour in ((50, "#0072B2"), (90, "#E69F00"), (140, "#009E73")):
        spl = _result("1/2")[f"{angle} deg"].spl
        axes.semilogx(jn.Bands().labels, spl, color=colour, label=f"{angle}°")
        own = [row for row in rows if row["angle_deg"] == str(angle)]
        points = np.array([(row["frequency_hz"], row["spl_db"]) for row in own], dtype=float)
        axes.plot(*points.T, "o", color=colour, fillstyle="none")
    axes.set(xlabel="Frequency [Hz]", ylabel="Band level [dB]", ylim=(20, 105))
    axes.set_title("GE's conical check case: computed (lines) and printed (circles)")
    axes.legend()


def _rows(name: str) -> list[Row]:
    table = jn.read_table(FOLDER / f"{name}.csv")
    columns = zip(*map(table.texts, table.names), strict=True)
    return [dict(zip(table.names, cells, strict=True)) for cells in columns]


@cache
def _cases() -> dict[str, jn.Case]:
    read = jn.installed().find("importers", "ge-ms")
    decks = [*read(FOLDER / "check_cases.inp"), *read(FOLDER / "derived_cases.inp")]
    names = PRINTED + DERIVED
    return {name: jn.Case.from_dict(one.keys) for name, one in zip(names, decks, strict=True)}


def _name(row: Row) -> str:
    name = row.get("case") or row["example"].removeprefix("case")
    return name if name in DERIVED else f"{name}/{row.get('ega', 0)}"


@cache
def _result(name: str, base_jet: str = "1975", *, at_one_foot: bool = False) -> jn.Result:
    changes: dict[str, Any] = {"sources.nozzle.base_jet": base_jet}
    if at_one_foot:
        changes |= {"arc.sideline": None, "arc.radius": FOOT, "propagation.steps": ["spreading"]}
    return jn.run(_cases()[name].updated(changes))


def _sound(result: jn.Result, row: Row) -> jn.Sound:
    source = result[f"{row['angle_deg']} deg"].sources["nozzle"]
    return source if row["component"] == "total" else source.components[row["component"]]


def _band(row: Row) -> int:
    return jn.band_number(float(row["frequency_hz"])) - jn.Bands().first


def _condition(row: Row) -> float:
    conditions = _result(_name(row)).observers[0].sources["nozzle"].conditions
    symbol = row["quantity"].rstrip("0123456789")
    name, unit, printed_unit = SYMBOLS[symbol]
    if digits := row["quantity"].removeprefix(symbol):
        name = f"{'jet' if row.get('case') == '1' else JETS[digits]} {name}"
    value = conditions[f"{name} [{unit}]" if unit else name]
    return value if unit == printed_unit else jn.convert_units(value, unit, printed_unit)


def _flow() -> Iterator[Comparison]:
    shares = []
    for row in _rows("printed_flow"):
        printed = float(row["printed"])
        limits = {"ft/s": 0.5, "lb/ft3": 1e-4, "R": 0.0025 * printed}
        limit = limits.get(row["unit"], max(0.001 * printed, 0.001))
        shares.append((_condition(row) - printed) / limit)
    basis = "Printed cases 1 to 3. Allowed: 0.5 ft/s, 0.25 % in temperature, else 0.1 % or a digit."
    yield Comparison("Flow conditions", worst(shares), 1, "of the allowance", basis=basis)


def _printed_levels() -> Iterator[Comparison]:
    spectra = _rows("printed_spectra")
    for case, subject, limit, basis in (
        ("1", "Conical nozzle, bands", 0.25, "Printed case 1, to 0.1 dB."),
        ("2", "69 tubes in a lined ejector, bands", 0.5, "Printed case 2; one fit is imperfect."),
    ):
        gaps = [
            _sound(_result(_name(row)), row).spl[_band(row)] - float(row["spl_db"])
            for row in spectra
            if row["case"] == case
        ]
        yield Comparison(subject, worst(gaps), limit, basis=basis)
    gaps = [
        _level(_sound(_result(_name(row)), row).metrics, row["metric"]) - float(row["level_db"])
        for row in _rows("printed_directivity")
    ]
    basis = "Printed cases 1 and 2, by GE's absorption, AIR923 and the 1969 tone rule."
    yield Comparison("OASPL, PNL and PNLT by angle", worst(gaps), 0.3, basis=basis)


def _level(metrics: Mapping[str, float | None], name: str) -> float:
    return metrics[name.lower()] or np.nan


def _totals() -> Iterator[Comparison]:
    totals = {name: ge_totals(_cases()[name]).sources["nozzle"] for name in PRINTED}
    basis = "Printed cases 1 to 3, to 0.1 dB."
    gaps = [
        totals[_name(row)][row["component"]].power[_band(row)] - float(row["pwl_db"])
        for row in _rows("printed_power")
    ]
    yield Comparison("Sound power by band", worst(gaps), 0.3, basis=basis)
    for metric, field, subject, limit in (
        ("OAPWL", "overall_power", "Overall sound power", 0.15),
        ("EPNL", "epnl", "Static EPNL", 0.2),
    ):
        gaps = [
            getattr(totals[_name(row)][row["component"]], field) - float(row["printed_db"])
            for row in _rows("printed_totals")
            if row["metric"] == metric
        ]
        yield Comparison(subject, worst(gaps), limit, basis=basis)


def _derived() -> Iterator[Comparison]:
    basis = "A separate trial implementation, for paths that no printed case covers."
    gaps = [
        _sound(_result(_name(row), at_one_foot=True), row).spl
        - [float(row[f"{label:g}"]) for label in jn.Bands().labels]
        for row in _rows("derived_source_spectra")
    ]
    yield Comparison("Seven suppressors, source spectra", worst(gaps), 0.1, basis=basis)
    rows = _rows("derived_intermediates")
    errors = [100 * (_condition(row) / float(row["value"]) - 1) for row in rows]
    yield Comparison("Seven suppressors, flow conditions", worst(errors), 0.1, "%", basis=basis)


def _other_base_jet() -> Iterator[Comparison]:
    gaps = []
    for row in _rows("printed_spectra"):
        if row["component"] in ("mixing", "merged") and row["ega"] == "0":
            spl = _sound(_result(_name(row), "arp876d"), row).spl
            if spl[_band(row)] > spl.max() - 20:
                gaps.append(spl[_band(row)] - float(row["spl_db"]))
    basis = "Printed cases 1 and 2, within 20 dB of the peak. GE used an earlier draft."
    yield Comparison("With ARP876D as base jet, bands (rms)", rms(gaps), 2, basis=basis)


def _stand(feet: int, velocity: int, rankine: int, area: int, **nozzle: Any) -> jn.Case:
    jet = {
        "velocity": f"{velocity} ft/s",
        "total_temperature": f"{rankine} degR",
        "area": f"{area} in^2",
    }
    source = {"method": "ge-ms", "jet": jet, **nozzle}
    return _cases()["1/0"].updated({"sources.nozzle": source, "arc.sideline": feet * FOOT})


@against_measurement
def _measured() -> Iterator[Comparison]:
    """The tables give no temperatures or drawings, so those below are assumed."""
    tubes = {"tubes": {"number": 104, "area_ratio": 2.8, "rows": 5, "pitch_ratio": 1.753}}
    basis = "Measured, table {}; temperatures and layout assumed. GE's 95 % limit."
    nozzle: dict[str, Any]
    for subject, file, velocity, (rankine, area), nozzle in (
        ("Conical", "conical_aerotrain", 1800, (1400, 110), {}),
        ("Conical", "conical_aerotrain", 2200, (1600, 110), {}),
        ("104 tubes", "tube_104", 2200, (1600, 120), tubes),
    ):
        table = jn.read_table(MEASURED / f"{file}.csv")
        row = (table.numbers("jet_fps") == velocity) & (table.numbers("air_fps") == 0)
        measured = [table.numbers(f"measured_{at}")[row].item() for at in ("50", "90", "peak")]
        case = _stand(400, velocity, rankine, area, **nozzle)
        pnl = {one.name: _level(one.metrics, "pnl") for one in jn.run(case).observers}
        gaps = np.subtract([pnl["50 deg"], pnl["90 deg"], max(pnl.values())], measured)
        subject += f" at {velocity} ft/s, PNL at 50°, 90° and the peak"
        yield Comparison(subject, worst(gaps), 3.7, basis=basis.format("4-2"))

    # This plug gives the radius ratio of 0.653 that ends GE's range.
    chutes = {"chutes": {"number": 36, "area_ratio": 2.5}, "plug_diameter": "28.28 in"}
    lobes = {"chutes": {"number": 8, "area_ratio": 2.1}}
    outside = "Measured, table 1-1. Not judged: the method starts at 24 elements."
    table = jn.read_table(MEASURED / "suppression.csv")
    suppressed = dict(zip(table.texts("nozzle"), table.numbers("static"), strict=True))
    for subject, nozzle, limit in (
        ("104 tubes", tubes, 3.7),
        ("36 chutes", chutes, 3.7),
        ("8 lobes", lobes, None),
    ):
        peak = suppression(_stand(2400, 2500, 1750, 338, **nozzle)).peak()["pnl"]
        yield Comparison(
            f"{subject}, peak PNL suppression",
            (peak.suppression or np.nan) - suppressed[subject],
            limit,
            basis=basis.format("1-1") if limit else outside,
        )
