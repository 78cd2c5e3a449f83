"""Three turboprops against the ANP database, as two propellers and nothing else.

The levels are those of ANP 2.3 (EUROCONTROL and EASA) at 1000 ft. Diameters, blade counts and
propeller speeds are recalled; activity factors and airspeeds are assumed. Each aircraft flies level
at its own speed, and EPNL is then referred to 160 kt. Broadband noise, the weaker part of the
method, sets these levels. On approach the airframe and the engines are missing.
"""

from collections.abc import Iterator

import numpy as np

import jnframework as jn
from validation import Comparison, reference_data, worst

KNOT = 1852 / 3600
ATR, SAAB, DASH = (3.93, 6, 90), (3.35, 4, 100), (3.96, 4, 90)  # diameter, blades, activity factor
# The table's row, the propeller, its rpm, lbf and knots, and a separate calculation's errors.
FLIGHTS = {
    "ATR 72 take-off": (("ATR72", "D", 5300), ATR, 1200, 5300, 112, (-3.1, -3.8)),
    "ATR 72 climb": (("ATR72", "D", 4200), ATR, 984, 4200, 150, (-3.3, -5.1)),
    "ATR 72 approach": (("ATR72", "A", 1250), ATR, 984, 1250, 120, (-10.5, -10.0)),
    "Saab 340 take-off": (("CT75", "D", 100), SAAB, 1384, 4067, 127, (-3.1, -3.6)),
    "Dash 8-100 take-off": (("PW120", "D", 100), DASH, 1200, 4750, 110, (1.9, 4.7)),
}


def _flown(
    propeller: tuple[float, int, float], rpm: float, lbf: float, knots: float
) -> list[float]:
    source = dict(zip(("diameter", "blades", "activity_factor"), propeller, strict=True))
    flight = {"start": [-40 * knots * KNOT, 0, 304.8], "speed": knots * KNOT, "duration": 80}
    case = {
        "sources": {
            "propeller": source
            | {"method": "hanson-propeller", "count": 2, "speed": rpm / 60, "thrust": f"{lbf} lbf"}
        },
        "flight": {"straight": flight},
        "observers": {"below": {"position": [0, 0, 1.2]}},
        "propagation": {"steps": ["doppler", "spreading", "impedance", "air1845", "ground"]},
    }
    metrics = jn.run(jn.Case.from_dict(case))["below"].metrics
    epnl, lamax = np.array([metrics["epnl"], metrics["lamax"]], float)
    return [epnl + 10 * np.log10(knots / 160), lamax]


def comparisons() -> Iterator[Comparison]:
    table = jn.read_table(reference_data("propeller", "anp", "NPD_data.csv"))
    names = map(table.texts, ("NPD_ID", "Op Mode", "Noise Metric"))
    rows = zip(*names, table.numbers("Power Setting"), strict=True)
    listed = dict(zip(rows, table.numbers("L_1000ft"), strict=True))
    recalculated = []
    for name, ((curve, mode, power), propeller, rpm, lbf, knots, known) in FLIGHTS.items():
        levels = _flown(propeller, rpm, lbf, knots)
        for metric, level, expected in zip(("EPNL", "LAmax"), levels, known, strict=True):
            error = level - listed[curve, mode, metric, power]
            recalculated.append(error - expected)
            basis = "ANP; our inputs are assumed."
            yield Comparison(f"{name}: {metric}", error, None, basis=basis, measured=True)
    yield Comparison(
        "All these, recalculated",
        worst(recalculated),
        0.2,
        basis="A separate source in the same chain, given to 0.1 dB; the records fall differently.",
    )
