"""NASA's supersonic business jet, from engine state to flyover EPNL.

The take-off of NASA's 55 t concept aircraft (STCA; Berton et al., 2019) is run from a case file
that points at NASA's path and engine tables, as kept by MIT-LAE/pyNA (MIT licence). NASA's levels
are another program's predictions, not measurements. Tones count from 1 kHz, as they do there.

NASA's switches are: Doppler and convection angles from the body axis, azimuth held at 0, NASA's
flight exponent for the jet, its calibration of the airframe, both liners, the wing's shielding of
the fan inlet, and its own table of air absorption. The fan's `ambient_scaling` is on too, though
ANOPP's use of it is recalled and not confirmed. The last two were chosen after the comparison.
Without them the fan discharge is too loud for its limit, and that figure is given too. The
shielding is predicted, from corners that were fitted to NASA's own losses.
"""

import re
import tempfile
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from string import Template
from typing import TYPE_CHECKING, Any

import numpy as np

from jnframework import Array, Case, ObserverSound, Sound, Table, load_case, read_table, run
from validation import DATA, Comparison, reference_data
from validation.checks.shielding import STCA_WING

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_PUBLISHED_LIMITS = {"jet_mixing": 1.0, "combustor": 1.5}
_SWITCHED_LIMITS = {
    "total": 1.0,
    "jet_mixing": 1.0,
    "combustor": 1.5,
    "fan_discharge": 0.7,
    "airframe": 1.0,
    "fan_inlet": None,
}
_COLOURS = ("#000000", "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00")


def comparisons() -> Iterator[Comparison]:
    nasa = _table("nasa_flyover_epnl")
    for heard, limits, how, basis in (
        (
            run(_case())["flyover"],
            _PUBLISHED_LIMITS,
            "as published",
            "NASA's EPNL. The limits allow for NASA's departures from ARP876.",
        ),
        (
            _with_nasa_switches(),
            _SWITCHED_LIMITS,
            "with NASA's switches",
            "NASA's EPNL. The shielded inlet lies 50 dB under the total, and is not judged.",
        ),
        (
            _with_nasa_switches(nasa_air=False),
            {"fan_discharge": None},
            "without NASA's absorption and ambient scaling",
            "NASA's EPNL.",
        ),
    ):
        for name, limit in limits.items():
            level = _sound(heard, name).metrics["epnl"]
            assert level is not None
            expected = nasa.numbers("epnl_integrated_EPNdB")[_rows(nasa, name)].item()
            subject = f"{name.replace('_', ' ').capitalize()}, {how}"
            yield Comparison(subject, level - expected, limit, "EPNdB", basis=basis)


def plot(figure: "Figure") -> None:
    axes, heard, nasa = figure.subplots(), _with_nasa_switches(), _table("nasa_flyover_history")
    time, pnlt = nasa.numbers("observer_time_s"), nasa.numbers("pnlt_TPNdB", empty=np.nan)
    assert heard.time is not None
    for name, colour in zip(_SWITCHED_LIMITS, _COLOURS, strict=True):
        ours, rows = _sound(heard, name).histories["pnlt"], _rows(nasa, name)
        axes.plot(heard.time, ours, color=colour, linewidth=1.2, label=name.replace("_", " "))
        axes.plot(time[rows][::2], pnlt[rows][::2], "o", color=colour, markersize=3, mfc="none")
    axes.set(xlim=(55, 105), ylim=(30, 95), xlabel="Reception time [s]", ylabel="PNLT [TPNdB]")
    axes.set_title("Flyover point: lines are jnframework's, circles NASA's")
    figure.legend(loc="outside right center", frameon=False)


def _absorption() -> dict[str, Array]:
    """NASA's mean coefficient over the whole ray, with the product's headings."""
    table = _table("absorption")
    bands = {f"{b:g}": table.numbers(f"alpha_{b:g}Hz_dB_m") for b in _case().bands.labels}
    return {"height": table.numbers(0), **bands}


@cache
def _table(name: str) -> Table:
    return read_table(reference_data("stca", f"{name}.csv"))


def _rows(table: Table, source: str) -> Any:
    whole_chain = np.array(table.texts("propagation")) == "absorption_ground"
    return whole_chain & (np.array(table.texts("source")) == source)


def _sound(heard: ObserverSound, name: str) -> Sound:
    return heard if name == "total" else heard.sources[name]


@cache
def _case() -> Case:
    # The sizes stand in a table of the data's description: wing_0 is the row's first number.
    description = reference_data("stca", "aircraft.md").read_text(encoding="utf-8")
    sizes = {
        f"{part.lower().replace(' ', '_')}_{index}": number
        for part, values in re.findall(r"^\| ([\w ]+) \| ([^|]+) \|$", description, re.MULTILINE)
        for index, number in enumerate(re.findall(r"\b\d+(?:\.\d+)?", values))
    }
    template = Template((DATA / "whole_stca" / "case.toml.in").read_text(encoding="utf-8"))
    text = template.substitute(sizes, stca=reference_data("stca"))
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "case.toml")).write_text(text, encoding="utf-8")
        return load_case(file)


@cache
def _with_nasa_switches(*, nasa_air: bool = True) -> ObserverSound:
    case, gains = _case(), _table("airframe_calibration")
    losses = {name: gains.numbers(name) * (-1 if i else 1) for i, name in enumerate(gains.names)}
    calibration = {"method": "attenuation-table", "table": losses, "frequency": "received"}
    # NASA reads its liner tables at the microphone's bands.
    inlet, discharge = (
        {"method": "attenuation-table", "table": table, "frequency": "received"}
        for table in (reference_data("fan", f"liner_stca_{e}.csv") for e in ("inlet", "discharge"))
    )
    switches = {
        "flight.doppler_axis": "body",
        "flight.fixed_azimuth": 0,
        "sources.jet_mixing.flight_exponent": "nasa",
        "sources.airframe.adjust": [calibration],
        "sources.fan_inlet": case.sources["fan_discharge"],
        "sources.fan_inlet.ambient_scaling": nasa_air,
        "sources.fan_discharge.ambient_scaling": nasa_air,
        "sources.fan_inlet.part": "inlet",
        "sources.fan_inlet.adjust": [inlet, STCA_WING],
        "sources.fan_discharge.adjust": [discharge],
    }
    if nasa_air:
        steps = ["doppler", "spreading", "impedance", "absorption-table", "ground"]
        switches["propagation"] = {"steps": steps, "absorption-table": {"table": _absorption()}}
    return run(case.updated(switches))["flyover"]
