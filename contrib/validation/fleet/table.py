"""The fleet's public numbers, certified levels and noise-power-distance rows."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from jnframework import Array, read_table
from validation import reference_data

POINTS = ("lateral", "flyover", "approach")
DISTANCES_FT = (400, 1000, 4000)

_AIRCRAFT = {
    "takeoff_mass": "mtom_kg",
    "landing_mass": "mlm_kg",
    "wing_area": "wing_area_m2",
    "wing_span": "wing_span_m",
} | {name: name for name in ("engines", "year", "flap_slots", "main_legs", "main_wheels")}
_ENGINE = {"fan_diameter": "fan_diameter_m"} | {
    name: name for name in ("bypass_ratio", "pressure_ratio", "fan_blades", "gear_ratio")
}


class NpdRow(NamedTuple):
    mode: str
    """``departure`` or ``approach``."""
    power: float
    """Corrected net thrust an engine [lbf]."""
    levels: Array
    """EPNL at `DISTANCES_FT`."""


class Fleet(NamedTuple):
    families: NDArray[np.str_]
    aircraft: list[dict[str, Any]]
    """The keys of ``[aircraft]``."""
    certified: Array
    """By aircraft and point."""
    npd: list[list[NpdRow]]
    """Empty unless ANP has this very airframe and engine."""


def read_fleet() -> Fleet:
    table = read_table(reference_data("fleet", "aircraft.csv"))
    rows = _read_npd()

    def keys(row: int) -> dict[str, Any]:
        engine = {key: float(table.numbers(column)[row]) for key, column in _ENGINE.items()}
        thrust, exhaust = 1000 * table.numbers("thrust_kn")[row], table.texts("exhaust")[row]
        return {key: float(table.numbers(column)[row]) for key, column in _AIRCRAFT.items()} | {
            "mounting": table.texts("mounting")[row],
            "slats": bool(table.numbers("slats")[row]),
            "engine": engine | {"thrust": float(thrust), "exhaust": exhaust},
        }

    return Fleet(
        families=np.array(table.texts("family")),
        aircraft=[keys(row) for row in range(len(table))],
        certified=np.transpose([table.numbers(f"{point}_epndb") for point in POINTS]),
        npd=[
            rows.get(name, []) if match == "same" else []
            for name, match in zip(table.texts("anp_id"), table.texts("anp_match"), strict=True)
        ],
    )


def _read_npd() -> dict[str, list[NpdRow]]:
    table = read_table(reference_data("fleet", "npd.csv"))
    levels = np.transpose([table.numbers(f"L_{feet}ft") for feet in DISTANCES_FT])
    names, metrics, modes = map(table.texts, ("ACFT_ID", "Noise Metric", "Op Mode"))
    rows: dict[str, list[NpdRow]] = {}
    for row, power in enumerate(table.numbers("Power Setting")):
        if metrics[row] == "EPNL":
            mode = "approach" if modes[row] == "A" else "departure"
            rows.setdefault(names[row], []).append(NpdRow(mode, float(power), levels[row]))
    return rows


def descriptions(keys: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """Return an aircraft with every key, and with ever fewer of the optional ones."""
    engine = {key: keys["engine"][key] for key in ("thrust", "bypass_ratio", "pressure_ratio")}
    required = {key: keys[key] for key in ("takeoff_mass", "wing_area", "wing_span", "engines")}
    layout = {
        "mounting": keys["mounting"],
        "engine": engine | {"exhaust": keys["engine"]["exhaust"]},
    }
    return {
        "every key": keys,
        "mounting and exhaust": required | layout,
        "no optional key": required | {"engine": engine},
    }
