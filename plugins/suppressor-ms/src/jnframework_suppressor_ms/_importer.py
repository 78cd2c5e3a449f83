"""From GE's input variables (table A-4) to a case. Values keep GE's units, so they can be found."""

import math
from pathlib import Path
from typing import Any

from jnframework import Bands, Caution, Imported, InputError, located, read_text
from jnframework_suppressor_ms._deck import Cards, read_cards
from jnframework_suppressor_ms._liner import BAND_POINTS
from jnframework_suppressor_ms._round_jet import ANGLES
from jnframework_suppressor_ms._units import (
    STANDARD_HUMIDITY,
    STANDARD_PRESSURE,
    STANDARD_TEMPERATURE,
)

_NOZZLES = {
    1: "conical",
    2: "multitube",
    3: "multichute",
    5: "dual-flow multitube",
    6: "dual-flow multichute",
}
_GIVEN_IMPEDANCE = 10  # the value of A(1) that points to RR and RX


def import_deck(path: Path) -> list[Imported]:
    """Read a deck of GE's M*S program."""
    imported = []
    for number, cards in enumerate(list(read_cards(read_text(path))), 1):
        with located(f"case {number} (line {cards.line})"):
            imported.append(_case(cards))
    return imported


def _case(cards: Cards) -> Imported:
    notes: list[str] = []
    kind = _choice(cards, "Y9", _NOZZLES)
    source = _nozzle(cards, kind)
    if kind != 1 and cards["A6"]:
        source["ejector"] = _ejector(cards, notes)
    keys: dict[str, Any] = {
        "title": cards.title or f"GE M*S {_NOZZLES[kind]} nozzle",
        "atmosphere": {
            "temperature": _with_unit(STANDARD_TEMPERATURE, "degR"),
            "pressure": _with_unit(STANDARD_PRESSURE, "psi"),
            "relative_humidity": STANDARD_HUMIDITY,
        },
        "sources": {"nozzle": {"method": "ge-ms", **source}},
        **_arena(cards, notes),
        "metrics": {"pnlt": {"method": "pnlt-1969"}},
    }
    return Imported(keys, notes)


def _nozzle(cards: Cards, kind: int) -> dict[str, Any]:
    if kind == 1:
        return {"jet": _stream(cards, "P9", "TT3", _needed(cards, "A9"))}
    elements = {"number": _whole(cards, "N"), "area_ratio": _needed(cards, "A7")}
    if kind in (2, 5):
        name, area = "tubes", math.pi / 4 * (_needed(cards, "DT") / 12) ** 2
        sizes = {
            "rows": _whole(cards, "Z5"),
            "pitch_ratio": _needed(cards, "S1J"),
            "diameter": _with_unit(cards["DT"], "in"),
        }
    else:
        tip, root, chute = _needed(cards, "R4"), cards["R6"], _needed(cards, "SS")
        height = cards["N"] * (tip + chute) / (24 * math.pi) - cards["RP"]
        name, area = "chutes", (tip + root) / 24 * height
        sizes = {
            "passage_tip_width": _with_unit(tip, "in"),
            "passage_root_width": _with_unit(root, "in"),
            "chute_tip_width": _with_unit(chute, "in"),
        }
    keys = {
        "plug_diameter": _with_unit(2 * cards["RP"], "ft"),
        name: {**elements, **sizes, "cant": cards["B9"]},
    }
    if kind > 3:
        return {
            "primary": _stream(cards, "P4", "TT4", _needed(cards, "AA8")),
            "secondary": _stream(cards, "P5", "TT5", _needed(cards, "A9")),
            "outer_diameter": _with_unit(_needed(cards, "DN"), "ft"),
            **keys,
        }
    if area <= 0:
        raise InputError(
            "the plug does not fit in the nozzle that N, R4 and SS describe. RP is a radius in "
            "feet, and the widths are in inches.",
            "RP",
        )
    return {"jet": _stream(cards, "P9", "TT3", cards["N"] * area), **keys}


def _stream(cards: Cards, pressure_ratio: str, temperature: str, area: float) -> dict[str, Any]:
    return {
        "pressure_ratio": _needed(cards, pressure_ratio),
        "total_temperature": _with_unit(_needed(cards, temperature), "degR"),
        "area": _with_unit(area, "ft^2"),
    }


def _ejector(cards: Cards, notes: list[str]) -> dict[str, Any]:
    keys: dict[str, Any] = {"area_ratio": cards["A6"], "length_ratio": _needed(cards, "L9")}
    thickness, hole, depth, open_area = cards.values["A"]
    if thickness == _GIVEN_IMPEDANCE:
        keys["liner"] = {"impedance": _impedance(cards, notes)}
    elif thickness:
        keys["liner"] = {
            "sheet_thickness": _with_unit(thickness, "in"),
            "hole_diameter": _with_unit(hole, "in"),
            "cavity_depth": _with_unit(depth, "in"),
            "open_area_ratio": open_area,
        }
        notes.append(
            Caution(
                "A was read as in GE's table A-4: sheet thickness, hole diameter, cavity depth, "
                "open area ratio. GE's listing takes the open area ratio second, so check the "
                "liner.",
                code="liner-order",
                importance="input",
                brief="check the order of the liner's four values",
            )
        )
    return keys


def _impedance(cards: Cards, notes: list[str]) -> dict[str, list[float]]:
    resistance, reactance = cards.values["RR"], cards.values["RX"]
    if not all(resistance):
        raise InputError(
            f"value {resistance.index(0) + 1} is zero or missing. With A = 10, give all 49.", "RR"
        )
    if not reactance[-1]:
        notes.append(
            Caution(
                "RX ends in zero. Check that all 49 values are given.",
                code="deck-cut-short",
                importance="input",
                brief="RX ends in zero",
            )
        )
    # Neighbouring bands share a value for their common edge, but put it at two frequencies.
    rows = sorted(
        (round(point * centre, 2), 2 * band + side)
        for band, centre in enumerate(Bands().labels.tolist())
        for side, point in enumerate(BAND_POINTS)
    )
    return {
        "frequency": [frequency for frequency, _ in rows],
        "resistance": [resistance[index] for _, index in rows],
        "reactance": [reactance[index] for _, index in rows],
    }


def _arena(cards: Cards, notes: list[str]) -> dict[str, Any]:
    on_line = _choice(cards, "U", {0: "unset, an arc", 1: "arc", 2: "sideline or flyover"}) == 2
    ground = _choice(cards, "E9", {0: "no ground attenuation", 1: "full", 2: "100 ft layer"})
    if cards["ALT"] < 0 or not (distance := math.hypot(cards["ALT"], cards["SL"])):
        raise InputError(
            "give the microphones' distance, or the aircraft's height, in feet.", "ALT"
        )
    arc: dict[str, Any] = {
        "sideline" if on_line else "radius": _with_unit(distance, "ft"),
        "angles": ANGLES.tolist(),
    }
    steps = ["spreading", "ge-absorption"]
    keys: dict[str, Any] = {"arc": arc, "propagation": {"steps": steps}}
    if ground:
        # The stand stays on the ground, since GE's air is the same at any height.
        arc["height"] = 0
        steps.append("air923")
    if ground == 2:
        height = _with_unit(cards["ALT"], "ft")
        keys["propagation"]["air923"] = {"layer": True, "source_height": height}
    if cards["V0"] and on_line:
        keys["static_flyover"] = {"speed": _with_unit(cards["V0"], "ft/s")}
        notes.append(
            Caution(
                "V0 changes no level, as the method is static. For GE's EPNL, use jn ge-totals.",
                code="static-flyover",
                brief="V0 changes no level; see jn ge-totals",
            )
        )
    elif cards["V0"]:
        notes.append(
            Caution(
                "V0 is left out, since a flyover needs U = 2. Set that for an EPNL.",
                code="unused-key",
                subject="V0",
                importance="input",
                brief="V0 is left out",
            )
        )
    return keys


def _with_unit(value: float, unit: str) -> str:
    return f"{value:.10g} {unit}"


def _needed(cards: Cards, name: str) -> float:
    if cards[name] <= 0:
        state = "is negative" if cards[name] else "is zero or missing"
        raise InputError(f"this {state}, and a {_NOZZLES[int(cards['Y9'])]} nozzle needs it.", name)
    return cards[name]


def _whole(cards: Cards, name: str) -> int:
    if not _needed(cards, name).is_integer():
        raise InputError(f"expected a whole number, not {cards[name]:g}.", name)
    return int(cards[name])


def _choice(cards: Cards, name: str, meanings: dict[int, str]) -> int:
    if cards[name] not in meanings:
        listed = ", ".join(f"{code} ({meaning})" for code, meaning in meanings.items())
        raise InputError(f"{cards[name]:g} is not a choice. Use one of: {listed}.", name)
    return int(cards[name])
