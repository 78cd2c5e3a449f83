"""Suppressor nozzles by the M*G*B reconstruction against GE's measurements.

The data are tables 1-1 and 4-2 and section 4.3.9 of FAA-RD-76-79 III-I (General Electric, 1978),
read from a transcription of the report. It gives neither temperatures nor drawings, so those are
assumed. No suppressor entered the fit of the constants, but the closure was chosen with these
results in view, so the test is not blind. Lobes, chutes and tubes are run at half the default
resolution.
"""

from collections.abc import Iterator
from functools import cache
from typing import Any

import attrs
import numpy as np

import jnframework as jn
from jnframework_suppressor_mgb import MgbJet, mechanism_shares
from validation import DATA, Comparison, rms, worst

FOOT = 0.3048
AIR = jn.Air(temperature=519 / 1.8)
ANGLES = 50, 90, 110, 120, 130, 140, 150, 160
LOBES = {"shape": "lobes", "elements": 8, "area_ratio": 2.1}
TUBES = {
    "shape": "tubes",
    "area_ratio": 2.8,
    "rings": [8, 16, 24, 24, 32],
    "ring_radii": [0.24, 0.43, 0.62, 0.81, 1],
}
AEROTRAIN: dict[str, tuple[str, dict[str, Any], float]] = {
    "conical_aerotrain": ("Conical", {}, 110),
    "lobe_8": ("8 lobes", LOBES, 104),
    "tube_104": ("104 tubes", TUBES, 120),
}
AEROTRAIN_TEMPERATURES = {1800: 1400, 2200: 1600}  # °R by ft/s; assumed


def comparisons() -> Iterator[Comparison]:
    yield from _aerotrain()
    yield from _suppression()
    yield from _mechanisms()
    yield from _round_jet()
    yield from _refinement()


def plot(figure: Any) -> None:
    axes = figure.subplots(1, len(AEROTRAIN), sharex=True, sharey=True)
    for panel, (key, (name, _, _)) in zip(axes, AEROTRAIN.items(), strict=True):
        measured, ours, theirs = _aerotrain_levels(key)
        panel.plot([96, 128], [96, 128], color="0.6", linewidth=0.8)
        panel.plot(measured, ours, "o", color="#0072B2", label="ge-mgb")
        panel.plot(measured, theirs, "x", color="#D55E00", label="GE's program")
        panel.set(title=name, xlabel="Measured PNL [PNdB]", aspect="equal")
    axes[0].set_ylabel("Predicted PNL [PNdB]")
    axes[0].legend()


def _chutes(area_ratio: float, radius_ratio: float = 0.716) -> dict[str, Any]:
    keys = {"area_ratio": area_ratio, "radius_ratio": radius_ratio}
    return {"shape": "chutes", "elements": 36, **keys}


def _source(
    nozzle: dict[str, Any], velocity: float, temperature: float, area: float = 338, **keys: Any
) -> MgbJet:
    jet = {
        "velocity": velocity * FOOT,
        "total_temperature": temperature / 1.8,
        "area": area * 0.0254**2,
    }
    resolution = 0.5 if "area_ratio" in nozzle else 1
    return MgbJet.from_dict({"jet": jet, "nozzle": nozzle, "resolution": resolution, **keys})


def _pnl(source: MgbJet, sideline: float = 2400, airspeed: float = 0) -> jn.Array:
    case = {
        "atmosphere": {"temperature": AIR.temperature},
        "sources": {"jet": source},
        "arc": {"sideline": sideline * FOOT, "airspeed": airspeed * FOOT, "angles": ANGLES},
        "propagation": {"steps": ["spreading", "ge-absorption"]},
    }
    return np.array([each.metrics["pnl"] for each in jn.run(jn.Case.from_dict(case)).observers])


@cache
def _aerotrain_levels(key: str) -> tuple[jn.Array, jn.Array, jn.Array]:
    """Return PNL as measured, as we predict it and as GE did."""
    table = jn.read_table(DATA / "suppressor_mgb" / f"{key}.csv")
    _, nozzle, area = AEROTRAIN[key]
    ours = []
    for velocity, airspeed in zip(table.numbers("jet_fps"), table.numbers("air_fps"), strict=True):
        source = _source(nozzle, velocity, AEROTRAIN_TEMPERATURES[velocity], area)
        pnl = _pnl(source, 400, airspeed)
        ours.append([pnl[ANGLES.index(50)], pnl[ANGLES.index(90)], pnl.max()])
    measured, theirs = (
        np.transpose([table.numbers(f"{who}_{angle}") for angle in ("50", "90", "peak")]).ravel()
        for who in ("measured", "ge")
    )
    return measured, np.ravel(ours), theirs


def _aerotrain() -> Iterator[Comparison]:
    for key, (name, _, _) in AEROTRAIN.items():
        measured, ours, theirs = _aerotrain_levels(key)
        for kind, measure, limit in (("rms", rms, 4), ("worst", worst, 7)):
            yield Comparison(
                f"{name}, PNL at rest and in flight, {kind} of {len(ours)}",
                measure(ours - measured),
                limit,
                basis=f"Measured, table 4-2. GE's program gave {measure(theirs - measured):.1f}.",
            )


def _suppression() -> Iterator[Comparison]:
    conical = _pnl(_source({}, 2500, 1750)).max()

    def suppression(nozzle: dict[str, Any]) -> float:
        return conical - _pnl(_source(nozzle, 2500, 1750, shock=False)).max()

    found = []
    for name, nozzle, measured in (
        ("Plug of radius ratio 0.789", {"shape": "plug", "radius_ratio": 0.789}, 1.3),
        ("Plug of radius ratio 0.85", {"shape": "plug", "radius_ratio": 0.85}, 2.3),
        ("8 lobes", LOBES, 5.6),
        ("36 chutes", _chutes(2.5, 0.653), 13.5),
        ("104 tubes", TUBES, 12.0),
    ):
        found.append(suppression(nozzle))
        basis = f"Measured {measured} PNdB at rest, table 1-1; temperature and layout assumed."
        yield Comparison(f"{name}, peak suppression", found[-1] - measured, 3.5, basis=basis)
    lead = min(found[3:]) - max(found[:3])
    yield Comparison(
        "Lead of chutes and tubes over plugs and lobes",
        lead - (12.0 - 5.6),
        3.5,
        basis="Measured 6.4 PNdB, table 1-1.",
    )
    rising = np.diff([suppression(_chutes(1.5)), suppression(_chutes(2.0)), found[3]])
    yield Comparison(
        "36 chutes of area ratio 1.5, 2 and 2.5: steps at which suppression fails to rise",
        float(np.count_nonzero(rising <= 0)),
        0,
        "",
        basis="GE's tests found it to rise with area ratio.",
    )


def _mechanisms() -> Iterator[Comparison]:
    at = jn.Emission(air=AIR, angle=130, frequency=[2000.0])
    for name, nozzle, printed in (("Conical", {}, (48, -31)), ("36 chutes", _chutes(2), (22, -12))):
        shares = mechanism_shares(_source(nozzle, 2400, 1630), at)
        for mechanism, size in zip(("convection", "shielding"), printed, strict=True):
            yield Comparison(
                f"{name}, {mechanism} at 130° and 2 kHz",
                shares[mechanism].item() - size,
                6,
                basis=f"GE's program gave {size:+} dB. Its constants are lost.",
            )


def _round_jet() -> Iterator[Comparison]:
    source = _source({}, 2400, 1630)
    plume = source.plume(jn.Emission(air=AIR))
    size = plume.diameter
    axis = [plume.flow(x * size).velocity for x in (4, 8, 16)]
    lip = plume.flow(size / 4, size * np.linspace(0.4, 0.6, 401)).turbulence.max()
    basis = "A separate implementation of the same equations, not GE's"
    yield Comparison(
        "Round jet, axial velocity and lip turbulence over exit velocity",
        worst(np.array([*axis, lip]) / (2400 * FOOT) - [0.935, 0.625, 0.321, 0.139]),
        0.01,
        "",
        basis=basis + ".",
    )
    at = jn.Emission(air=AIR, angle=[[50], [90], [130], [150]])
    overall = jn.to_level(source.emit(at)["mixing"].sum(axis=-1) / FOOT**2)
    yield Comparison(
        "Round jet, OASPL at four angles",
        worst(overall - [157.5, 162.9, 181.1, 178.5]),
        0.5,
        basis=basis + "; its fit of K came out 0.3 dB lower.",
    )


def _refinement() -> Iterator[Comparison]:
    plug = {"shape": "plug", "radius_ratio": 0.85}
    for name, nozzle in (("Conical", {}), ("Plug", plug), ("104 tubes", TUBES)):
        source = _source(nozzle, 2500, 1750, shock=False)
        change = _pnl(attrs.evolve(source, resolution=2 * source.resolution)) - _pnl(source)
        basis = "Convergence, at the worst angle from 50° to 160°."
        yield Comparison(f"{name}, PNL on a grid twice as fine", worst(change), 0.5, basis=basis)
