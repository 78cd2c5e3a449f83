"""Draw the pictures of docs/shielding-and-liners.md from the case beside this file."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import jnframework as jn
from jnframework_duct_liner import liner_losses

HERE = Path(__file__).parent


def shielding(case: jn.Case) -> Figure:
    fan = case.sources["fan"]
    assert fan.position
    angle, azimuth = np.arange(0, 181.0), np.arange(-90, 91.0)
    at = jn.Emission(
        frequency=[2000],
        angle=angle[:, None],
        azimuth=azimuth[:, None, None],
        position=fan.position,
    )
    figure = Figure(figsize=(6.5, 3.6), layout="constrained")
    axes = figure.subplots()
    mesh = axes.pcolormesh(angle, azimuth, -jn.decibels(fan.adjust[2].gain(at))[..., 0])
    figure.colorbar(mesh, label="Loss at 2 kHz [dB]")
    axes.set(xlabel="Angle from the nose [deg]", ylabel="Azimuth, left positive [deg]")
    axes.set(title="The wing's shadow for the left inlet", xticks=angle[::30], yticks=azimuth[::30])
    return figure


def depths(case: jn.Case) -> Figure:
    figure = Figure(figsize=(6.5, 3.6), layout="constrained")
    axes, millimetres = figure.subplots(), np.linspace(10, 80, 15)
    duct = "sources.fan.adjust[1]"
    for points, line, colour in ((5, "o-", jn.PALETTE[0]), (1, "s:", jn.PALETTE[1])):
        changes = (
            {f"{duct}.depth": mm / 1000, f"{duct}.points_per_band": points} for mm in millimetres
        )
        results = (jn.run(case.updated(change)) for change in changes)
        levels = np.array([result["approach"].metrics["epnl"] for result in results])
        axes.plot(millimetres, levels, line, color=colour, label=f"points_per_band = {points}")
    axes.set(xlabel="Depth of the cells [mm]", ylabel="The fans' EPNL [EPNdB]")
    axes.set_title("A sweep of the discharge liner's depth")
    axes.grid(alpha=0.3)
    axes.legend(frameon=False)
    return figure


if __name__ == "__main__":
    installed = jn.load_case(HERE / "case.toml")
    jn.save_figure(shielding(installed), HERE / "shielding.png", dpi=100)
    jn.save_figure(liner_losses(installed, flight_mach=0.2).plot(), HERE / "liner.png", dpi=90)
    jn.save_figure(depths(installed), HERE / "depth.png", dpi=100)
