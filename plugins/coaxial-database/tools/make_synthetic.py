"""Write the synthetic table of the example ``coaxial-synthetic``, and the database built from it.

No jet was measured: every level is computed by ``air1905-nasa``, so this needs the air1905 plugin.

Run it as:  python plugins/coaxial-database/tools/make_synthetic.py
"""

from itertools import product
from pathlib import Path

import jnframework as jn
from jnframework_air1905 import Air1905Nasa
from jnframework_coaxial_database import build_database

EXAMPLE = (
    Path(__file__).resolve().parents[1] / "src/jnframework_coaxial_database/cases/coaxial-synthetic"
)

# Three values of each variable are the fewest that fix a quadratic.
VELOCITIES, VELOCITY_RATIOS, AREA_RATIOS = (300, 380, 480), (0.5, 0.7, 0.9), (2, 3.5, 6)
ANGLES = range(40, 161, 20)
BANDS = jn.Bands(26, 43)
HOT, COLD, AREA, DISTANCE = 800, 330, 0.008, 12
AIR = jn.Air(temperature=288.15, pressure=101325)


def spectrum_row(
    point: str, streams: dict[str, dict[str, float]], angle: float
) -> dict[str, object]:
    at = jn.Emission(air=AIR, angle=angle, frequency=BANDS.centres)
    levels = jn.to_level(Air1905Nasa.from_dict(streams).emit(at)["mixing"] / DISTANCE**2)
    return {
        "point": point,
        "synthetic": 1,
        **{f"{name}_{key}": value for name, keys in streams.items() for key, value in keys.items()},
        "ambient_temperature": float(AIR.temperature),
        "ambient_pressure": float(AIR.pressure),
        "distance": DISTANCE,
        "angle": angle,
        **{f"{f:g}": level for f, level in zip(BANDS.labels, levels.round(1), strict=True)},
    }


def write_example(folder: Path) -> None:
    rows = []
    for number, (velocity, ratio, area) in enumerate(
        product(VELOCITIES, VELOCITY_RATIOS, AREA_RATIOS), 1
    ):
        streams: dict[str, dict[str, float]] = {
            "primary": {"velocity": velocity, "total_temperature": HOT, "area": AREA},
            "secondary": {
                "velocity": velocity * ratio,
                "total_temperature": COLD,
                "area": AREA * area,
            },
        }
        rows += [spectrum_row(f"synthetic-{number}", streams, angle) for angle in ANGLES]
    jn.write_table(folder / "synthetic.csv", list(rows[0]), [list(row.values()) for row in rows])
    build_database(folder / "synthetic.csv").save(folder / "synthetic")


if __name__ == "__main__":
    write_example(EXAMPLE)
