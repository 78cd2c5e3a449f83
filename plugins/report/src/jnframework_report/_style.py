"""What every plot shares: colours, plain text, axes and legends."""

import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from jnframework import PALETTE, InputError, new_figure, plot_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Colours = Mapping[str, str]
TOTAL = "#000000"
PAIR = "#8795a3", "#1c2026"  # for two cases; no source has either
_DASHES = ("-", "--", "-.", ":")
_LONGEST_LABEL = 32
PANEL = 5.4, 3.7  # inches


def source_colours(labels: Iterable[str]) -> dict[str, str]:
    """Return a colour for each source, in order. Pass it to plots of different cases."""
    return {label: PALETTE[i % len(PALETTE)] for i, label in enumerate(dict.fromkeys(labels))}


def line_style(label: str, colours: Colours) -> dict[str, Any]:
    """Dashes tell sources apart once the colours have run out."""
    dashes = _DASHES[list(colours).index(label) // len(PALETTE) % len(_DASHES)]
    return {"color": colours[label], "linestyle": dashes, "linewidth": 1.3, "label": plain(label)}


def plain(text: str) -> str:
    return plot_text(text, _LONGEST_LABEL)


def unshown_figure(width: float, height: float) -> "Figure":
    """Return a figure for a file, which no notebook displays."""
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), layout="constrained")


def prepared(axes: "Axes | None", ax: "Axes | None", title: str, x: str, y: str) -> "Axes":
    """Return the axes given under either name, or new ones, with their labels."""
    from matplotlib.axes import Axes

    axes = ax if axes is None else axes
    axes = new_figure(*PANEL).add_subplot() if axes is None else axes
    if not isinstance(axes, Axes):
        raise InputError(
            f"give one matplotlib Axes, not {type(axes).__name__}. For a name, use observer=.",
            "ax",
        )
    axes.set_title(title, loc="left", fontsize=11)
    axes.set(xlabel=x, ylabel=y, axisbelow=True)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color="#e4e4e4", linewidth=0.6)
    return axes


def legend_below(axes: "Axes") -> None:
    from matplotlib.transforms import offset_copy

    labels = axes.get_legend_handles_labels()[1]
    room = int(15 * axes.bbox.width / axes.figure.dpi)  # characters
    below = offset_copy(axes.transAxes, axes.figure, y=-32, units="points")  # type: ignore[arg-type]
    axes.legend(
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=below,
        ncols=max(1, min(4, room // (max(map(len, labels), default=1) + 6))),
        frameon=False,
        fontsize=9,
        columnspacing=1.2,
        handlelength=1.4,
    )


def frequency_axis(axis: Any) -> None:
    """Label a logarithmic axis as acousticians do."""
    from matplotlib.ticker import LogLocator, NullFormatter

    axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axis.set_major_formatter(lambda f, _: f"{f / 1000:g}k" if f >= 1000 else f"{f:g}")
    axis.set_minor_formatter(NullFormatter())


@contextmanager
def any_script() -> Iterator[None]:
    """Draw labels in scripts that the plotting font lacks; in a page, the browser has them."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield
