"""The flight path: height against distance flown, with any cutback and the microphones."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

import jnframework as jn
from jnframework_report._reading import Plotted, results_of, times_of
from jnframework_report._style import TOTAL, legend_below, plain, prepared

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Track = Mapping[str, jn.Array]
_MOST_NAMED = 6
_CUTBACK = 0.03  # fall in thrust setting, as a share of the highest, that counts as one
_APART = 0.3  # share of the axis that a microphone's name takes


def plot_flight_path(
    result: "Plotted | Mapping[str, jn.Result]",
    axes: "Axes | None" = None,
    *,
    ax: "Axes | None" = None,
) -> "Axes":
    """Plot height against distance flown, with any cutback and the microphones.

    Give several flights by name. A microphone stands where the track passes nearest to it.
    """
    flights = result if isinstance(result, Mapping) else results_of(result)
    for flown in flights.values():
        times_of(flown.observers[0])
    title, x_label = "Flight path and microphones", "Distance along the track [km]"
    axes = prepared(axes, ax, title, x_label, "Height [m]")
    microphones, cutbacks = set(), {}
    for index, (name, flown) in enumerate(flights.items()):
        along, z = _along(flown.track) / 1000, flown.track["z"]
        dashes = ("-", "--", ":", "-.")[index % 4]
        axes.plot(along, z, color="#333333", linestyle=dashes, label=plain(name))
        if (row := _cutback(flown.track)) is not None:
            cutbacks[f"cutback, {z[row]:.0f} m"] = along[row], z[row]
        for observer in flown.observers:
            x, y, height = observer.position or (0, 0, 0)
            abeam, aside = _abeam(flown.track, complex(x, y))
            text = plain(observer.name) + f"\n{aside:.0f} m aside" * (aside >= 1)
            microphones.add((round(abeam) / 1000, height, text))
    for text, place in cutbacks.items():
        axes.plot(*place, "o", color="#333333", markerfacecolor="white")
        if place[1] < axes.dataLim.y1 / 4:  # where the microphones' names are
            _name(axes, text, place, 70)
        else:
            axes.annotate(text, place, (6, -10), textcoords="offset points", fontsize=9)
    places = sorted(microphones)
    axes.plot(*np.array([p[:2] for p in places]).T, "^", color=TOTAL, clip_on=False, zorder=3)
    previous, rise = -np.inf, 8
    for abeam, height, text in places if len(places) <= _MOST_NAMED else ():
        crowded = abeam - previous < _APART * axes.dataLim.width
        previous, rise = abeam, rise + 22 if crowded and rise < 50 else 8
        _name(axes, text, (abeam, height), rise)
    axes.set_ylim(bottom=0)
    if len(flights) > 1:
        legend_below(axes)
    return axes


def _name(axes: "Axes", text: str, place: tuple[float, float], rise: float) -> None:
    across = (place[0] - axes.dataLim.x0) / (axes.dataLim.width or 1)
    axes.annotate(
        text,
        place,
        (0, rise),
        textcoords="offset points",
        ha="left" if across < 0.1 else "right" if across > 0.9 else "center",
        arrowprops={"arrowstyle": "-", "color": "#999999"} if rise > 20 else None,
        bbox={"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 1},
        fontsize=9,
    )


def _along(track: Track) -> jn.Array:
    """Return the distance [m] over the ground, equal to x where the flight is lowest."""
    flown = np.append(0.0, np.cumsum(np.hypot(np.diff(track["x"]), np.diff(track["y"]))))
    lowest = track["z"].argmin()
    return flown - flown[lowest] + track["x"][lowest]


def _abeam(track: Track, microphone: complex) -> tuple[float, float]:
    """Return how far along [m] the track passes nearest, and how far away it is there."""
    ground, along = track["x"] + 1j * track["y"], _along(track)
    legs = np.flatnonzero(np.diff(ground))
    if not legs.size:
        return float(along[0]), float(abs(microphone - ground[0]))
    lengths = np.abs(steps := np.diff(ground)[legs])
    seen = (microphone - ground[legs]) * lengths / steps  # ahead, and to the side
    ahead = np.clip(seen.real, 0, lengths)
    leg = int(np.abs(seen - ahead).argmin())
    # Past either end, the track is taken to go straight on.
    if (leg == 0 and seen[0].real < 0) or (leg == len(legs) - 1 and seen[leg].real > 0):
        ahead = seen.real
    return float(along[legs[leg]] + ahead[leg]), float(abs(seen[leg] - ahead[leg]))


def _cutback(track: Track) -> int | None:
    """Return the row at which thrust begins a lasting fall, in a climb."""
    if "thrust" not in track:
        return None
    thrust, highest = track["thrust"], np.maximum.accumulate(track["thrust"])
    fallen = np.flatnonzero(highest - thrust > _CUTBACK * np.abs(highest))
    if not fallen.size or track["z"][-1] <= track["z"][fallen[0]]:
        return None
    return int(np.flatnonzero(thrust[: fallen[0]] == highest[: fallen[0]])[-1])
