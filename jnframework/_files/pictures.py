"""Saving a plugin's matplotlib figure. The core itself never imports matplotlib."""

import os
import warnings
from pathlib import Path
from typing import Any

from jnframework._errors import InputError
from jnframework._files.text import atomic_write


def check_picture_name(path: str | os.PathLike[str], key: str = "") -> None:
    """Refuse a file that is not PNG, SVG or PDF. Call it before the work, not after."""
    if Path(path).suffix.lower() not in (".png", ".svg", ".pdf"):
        raise InputError(f"{Path(path).name} must end in .png, .svg or .pdf. Rename it.", key)


def save_figure(figure: Any, path: str | os.PathLike[str], **options: Any) -> None:
    """Write a figure atomically; ``options`` go to its ``savefig``."""
    with atomic_write(path) as scratch, warnings.catch_warnings():
        # A user's label may be in a script that the plotting font lacks.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure.savefig(scratch, **{"dpi": 130, **options})
