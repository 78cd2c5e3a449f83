"""What plugins' matplotlib figures share. The core does not depend on matplotlib."""

import os
import sys
import threading
import warnings
from functools import partial
from pathlib import Path
from typing import Any

from jnframework._errors import InputError
from jnframework._files.outputs import atomic_write

PALETTE = (
    "#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9",
    "#D55E00", "#999999", "#332288", "#DDCC77", "#882255",
)  # fmt: skip
"""Okabe and Ito's colours, then three of Paul Tol's: both sets suit colour-blind readers."""


def new_figure(width: float, height: float) -> Any:
    """Return a matplotlib figure of this size [in] that a notebook or ``pyplot.show`` displays.

    Where neither is in use, pyplot is left alone, so no window opens and nothing needs closing.
    """
    options: dict[str, Any] = {"figsize": (width, height), "layout": "constrained"}
    watched = "ipykernel" in sys.modules or "matplotlib.pyplot" in sys.modules
    if not watched or threading.current_thread() is not threading.main_thread():
        from matplotlib.figure import Figure

        return Figure(**options)
    from matplotlib import pyplot

    figure: Any = pyplot.figure(**options)
    if "inline" in pyplot.get_backend():
        figure._ipython_display_ = partial(_show_once, figure)
    return figure


def _show_once(figure: Any) -> None:
    """Keep a figure that is a cell's value from being shown again as one that is still open."""
    del figure._ipython_display_
    sys.modules["IPython.display"].display(figure)
    sys.modules["matplotlib.pyplot"].close(figure)


def plot_text(text: str, longest: int | None = None) -> str:
    """Keep a user's label from being read as mathematics, or hidden for its underscore."""
    text = "".join(character if character.isprintable() else " " for character in text)
    text = text if longest is None or len(text) <= longest else text[: longest - 1] + "…"
    return ("\u200b" if text.startswith("_") else "") + text.replace("$", r"\$")


def check_picture_name(
    path: str | os.PathLike[str], key: str = "", *, also: tuple[str, ...] = ()
) -> None:
    """Refuse a file that is not PNG, SVG, PDF or ``also``. Call it before the work, not after."""
    if Path(path).suffix.lower() not in (".png", ".svg", ".pdf", *also):
        raise InputError(f"{Path(path).name} must end in .png, .svg or .pdf. Rename it.", key)


def save_figure(figure: Any, path: str | os.PathLike[str], **options: Any) -> None:
    """Write a figure atomically; ``options`` go to its ``savefig``."""
    with atomic_write(path) as scratch, warnings.catch_warnings():
        # A user's label may be in a script that the plotting font lacks.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure.savefig(scratch, **{"dpi": 130, **options})
