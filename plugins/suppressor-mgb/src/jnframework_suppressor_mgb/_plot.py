"""A picture of the nozzle, its plume, and where each frequency is made."""

from typing import TYPE_CHECKING, Any

import numpy as np

from jnframework import PALETTE, Array, Bands, Emission, InputError, decibels, new_figure, plot_text
from jnframework_suppressor_mgb._outline import Outline
from jnframework_suppressor_mgb._plume import Plume
from jnframework_suppressor_mgb._source import MgbJet

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SHOWN_LENGTH = 8  # outer diameters


def plot_plume(source: MgbJet, at: Emission | None = None, *, title: str = "") -> "Figure":
    """Draw the exit, the velocity and turbulence behind it, and the source of each band.

    ``at`` gives the air, airspeed, bands and one angle: at rest and 90° by default.
    """
    at = at or Emission()
    if at.angle.size != 1:
        raise InputError(f"the plot is for one angle, not {at.angle.size}.", "angle")
    plume = source.plume(at)
    figure = new_figure(11, 7.5)
    axes = figure.subplot_mosaic(
        [["velocity"] * 2, ["turbulence"] * 2, ["exit", "bands"]],
        height_ratios=[1, 1, 1.7],
        width_ratios=[1, 2],
    )
    direction = _cut(plume._outline)
    _draw_flow(axes, plume, direction)
    _draw_exit(axes["exit"], plume, direction)
    frequency = np.ravel(at.frequency) if at.frequency.size > 1 else Bands().centres
    _draw_bands(axes["bands"], plume, frequency, at.angle.item())
    figure.suptitle(plot_text(title))
    return figure


def _cut(outline: Outline) -> complex:
    """Return the direction across the jet that passes through the outermost element."""
    centres = [c for part in outline.exits for c in part.centres]
    centres += [corners.mean() for part in outline.exits for corners, _ in part.polygons]
    furthest = max(centres, key=lambda centre: round(abs(centre), 6))
    return furthest / abs(furthest) if abs(furthest) > 1e-3 else 1


def _draw_flow(axes: dict[str, Any], plume: Plume, direction: complex) -> None:
    radius = plume._outline.radius * plume.diameter
    x = 2 * _SHOWN_LENGTH * radius * np.linspace(0.02, 1, 140) ** 2
    across = 2.2 * radius * np.linspace(-1, 1, 361)
    flows = [plume.flow(each, across * direction.real, across * direction.imag) for each in x]
    for name, colours in (("velocity", "viridis"), ("turbulence", "magma")):
        field = np.transpose([getattr(flow, name) for flow in flows])
        image = axes[name].pcolormesh(
            x, across, field, cmap=colours, shading="nearest", rasterized=True
        )
        axes[name].figure.colorbar(image, label=f"{name.capitalize()} [m/s]", pad=0.01, aspect=10)
        axes[name].set(xlabel="Distance behind the exit [m]", ylabel="Along the cut [m]")


def _draw_exit(axes: Any, plume: Plume, direction: complex) -> None:
    outline, circle = plume._outline, np.exp(2j * np.pi * np.linspace(0, 1, 91))
    loops: list[tuple[Array, str]] = []
    for part in outline.exits:
        circles = zip(part.centres, part.radii, part.circle_signs, strict=True)
        own = [*((centre + r * circle, sign) for centre, r, sign in circles), *part.polygons]
        loops += [(loop, PALETTE[part.stream] if s > 0 else "white") for loop, s in own]
    # Large before small, and a hole before the stream that fills it.
    loops.sort(key=lambda item: (-round(np.ptp(item[0].real), 4), item[1] != "white"))
    for loop, colour in loops:
        axes.fill(plume.diameter * loop.real, plume.diameter * loop.imag, colour, linewidth=0)
    ends = 1.1 * outline.radius * plume.diameter * direction * np.array([-1, 1])
    axes.plot(ends.real, ends.imag, "k--", linewidth=0.8)
    axes.set(title="Exit, and the cut shown above", xlabel="y [m]", ylabel="z [m]", aspect="equal")


def _draw_bands(axes: Any, plume: Plume, frequency: Array, angle: float) -> None:
    x, noise = plume.stations, plume.noise_by_station(frequency, angle)
    density = noise * (x / plume.station_lengths)[:, None]  # to suit the logarithmic axis
    level = decibels(np.maximum(density / np.maximum(density.max(axis=0), 1e-300), 1e-3)).T
    image = axes.contourf(x, frequency, level, np.arange(-20, 1, 2), cmap="viridis", extend="min")
    axes.figure.colorbar(image, label="Level re the band's peak [dB]", pad=0.01)
    if noise.any(axis=0).all():
        centre = np.exp(np.log(x) @ noise / noise.sum(axis=0))
        axes.plot(centre, frequency, "k", label="Centre of each band's source")
        axes.legend(loc="lower left")
    axes.set(xscale="log", xlabel="Distance behind the exit [m]")
    axes.set(yscale="log", ylabel="Frequency [Hz]")
    axes.set_title(f"Where mixing noise is made, heard at {angle:g}° from the inlet")
