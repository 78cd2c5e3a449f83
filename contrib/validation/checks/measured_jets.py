"""Single-jet methods against measured spectra.

An unheated, static, 51 mm round jet at 0.5 and 0.9 times the ambient speed of sound, measured by
NASA Glenn Research Center, as distributed with V. Gryazev's Jet-Noise models. Each row is the rms
error of one spectrum over Strouhal numbers from 0.1 to 5. The air was not recorded and the velocity
is inferred, which is worth up to 1 dB. These data say nothing of hot, choked or coaxial jets.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import attrs
import numpy as np

import jnframework as jn
from validation import Comparison, against_measurement, reference_data, rms

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Each method, the name of its stream, its limits [dB rms] for the slower and the faster jet, and
# the reason for them. A second word is the method's model.
METHODS = (
    (
        "air1905-nasa",
        "primary",
        (1.0, 1.0),
        "Measured; the limit is the doubt about the conditions.",
    ),
    ("stone", "primary", (3.0, 3.0), "Measured; a wider limit, for a provisional method."),
    ("arp876-mixing", "jet", (None, None), "Measured; the standard claims about ±3 dB."),
    ("ge-ms", "jet", (None, None), "Measured; the method was made for hot, fast jets."),
    ("ge-mgb anchored", "jet", (2.5, 2.5), "Measured; a round jet is arp876-mixing itself."),
    (
        "ge-mgb revised",
        "jet",
        (3.5, 2.5),
        "Measured; not fitted to these, but chosen in view of them.",
    ),
    ("ge-mgb plain", "jet", (None, None), "Measured; weak aft, and for unheated jets."),
)
AIR_TEMPERATURE = 288.15
FASTER = 250  # m/s; between the two jets


@attrs.frozen(kw_only=True, eq=False)
class _Measurement:
    name: str
    stream: jn.Stream
    arc: jn.Arc
    bands: jn.Bands
    strouhal: jn.Array
    levels: jn.Array

    def predicted(self, method: str, stream_name: str) -> jn.Array:
        source = dict(zip(("method", "model"), method.split(), strict=False))
        keys = {
            "bands": self.bands,
            "atmosphere": {"temperature": AIR_TEMPERATURE},
            "arc": self.arc,
            "sources": {"jet": {**source, stream_name: self.stream}},
        }
        return jn.run(jn.Case.from_dict(keys)).observers[0].spl


def _measurements() -> Iterator[_Measurement]:
    cases = jn.read_table(reference_data("jets", "cases.csv"))
    spectra = jn.read_table(reference_data("jets", "third_octave.csv"))
    strouhal = spectra.numbers("strouhal")
    for row, case in enumerate(cases.texts("case")):
        given = {name: cases.numbers(name)[row] for name in cases.names[2:]}
        used = (np.array(spectra.texts("case")) == case) & (strouhal >= 0.1) & (strouhal <= 5)
        velocity, angle = given["jet_velocity_m_s"], given["theta_from_inlet_deg"]
        static = given["static_temperature_ratio"] * AIR_TEMPERATURE
        yield _Measurement(
            name=f"{velocity:.0f} m/s at {angle:g}°",
            stream=jn.Stream(
                velocity=velocity,
                total_temperature=static + velocity**2 / (7 * jn.GAS_CONSTANT),
                diameter=given["diameter_m"],
            ),
            arc=jn.Arc(radius=given["distance_m"], angles=(angle,)),
            bands=jn.Bands.between(*spectra.numbers("centre_hz")[used][[0, -1]]),
            strouhal=strouhal[used],
            levels=spectra.numbers("spl_db")[used],
        )


@against_measurement
def comparisons() -> Iterator[Comparison]:
    measurements = list(_measurements())
    for method, stream_name, limits, basis in METHODS:
        for measured in measurements:
            error = rms(measured.predicted(method, stream_name) - measured.levels)
            limit = limits[bool(measured.stream.expand(jn.Air()).velocity > FASTER)]
            yield Comparison(f"{method}, {measured.name}, rms", error, limit, basis=basis)


def plot(figure: "Figure") -> None:
    # Differences only: the measurements themselves are not ours to publish.
    measurements = list(_measurements())
    styles = [("#0072B2", "-"), ("#D55E00", "--"), ("#009E73", "-."), ("#CC79A7", ":")]
    styles += [("k", "-"), ("0.6", "--")]
    drawn = [row for row in METHODS if row[0] != "ge-mgb anchored"]  # it lies on arp876-mixing
    panels = figure.subplots(1, len(measurements), sharex=True, sharey=True)
    for axes, measured in zip(panels, measurements, strict=True):
        axes.axhline(0, color="0.6", linewidth=0.8)
        for (method, stream_name, *_), (colour, line) in zip(drawn, styles, strict=True):
            error = measured.predicted(method, stream_name) - measured.levels
            axes.semilogx(measured.strouhal, error, line, color=colour, label=method)
        axes.set(title=measured.name, xlabel="Strouhal number")
    panels[0].set_ylabel("Predicted less measured [dB]")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
