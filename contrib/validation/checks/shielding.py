"""Wing shielding against NASA's three tables for the fan inlet of its business jet.

NASA (Berton et al., 2019, as kept by MIT-LAE/pyNA) does not give the geometry. Six lengths and
slopes were fitted to the flyover and lateral tables, so only the approach table is a blind test.
The tables are another program's predictions, not measurements.
"""

from collections.abc import Iterator

import numpy as np

from jnframework import Air, Bands, Emission, decibels, read_table
from jnframework_shielding import WingShielding
from validation import Comparison, reference_data, rms, worst

STCA_WING = WingShielding(
    corners=(
        (8.157, 0, -1.247),
        (-6.644, -9.193, -1.247),
        (-8.855, -9.193, -1.247),
        (-1.979, 0, -1.247),
    )
)
# The rms and the worst difference [dB] of the independent fit that gave the corners.
_FIT = {"flyover": (0.06, 0.34), "lateral": (0.07, 0.63), "approach": (0.02, 0.14)}
_ROUNDING = 0.01  # dB


def comparisons() -> Iterator[Comparison]:
    table, labels = (
        read_table(reference_data("installation", "anopp_stca_shielding.csv")),
        Bands().labels,
    )
    x, y, z, speed = (table.numbers(n)[:, None] for n in ("ux", "uy", "uz", "sound_speed_m_s"))
    standard = Air()
    at = Emission(
        frequency=labels,
        angle=np.degrees(np.arctan2(np.hypot(y, z), x)),
        azimuth=np.degrees(np.arctan2(y, -z)),
        air=Air(temperature=standard.temperature * (speed / standard.sound_speed) ** 2),
    )
    nasa = np.stack([table.numbers(f"loss_{band:g}Hz_dB") for band in labels], axis=1)
    errors = -decibels(STCA_WING.gain(at)) - nasa
    for microphone, limits in _FIT.items():
        rows = np.array(table.texts("microphone")) == microphone
        fitted = "not fitted" if microphone == "approach" else "geometry fitted"
        for measure, limit in zip((rms, worst), limits, strict=True):
            yield Comparison(
                f"{microphone.capitalize()} ({fitted}), {rows.sum()} spectra, {measure.__name__}",
                measure(errors[rows]),
                limit + _ROUNDING,
                basis="NASA's loss. The limit is what the separate fit of the geometry left, "
                "plus rounding.",
            )
