"""The terminal that a command prints to, and the flags that hold for the whole command."""

import os
import shutil
import sys
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from contextvars import ContextVar
from typing import TextIO

# Users' labels must not move the cursor or recolour the terminal.
CONTROL = {code: "\ufffd" for code in [*range(32), *range(127, 160)] if code not in (9, 10)}

json_stream: ContextVar[TextIO | None] = ContextVar("json_stream", default=None)
all_warnings: ContextVar[bool] = ContextVar("all_warnings", default=False)
always_wrap: ContextVar[bool] = ContextVar("always_wrap", default=False)


def width() -> int:
    return max(shutil.get_terminal_size().columns, 40)


def wraps(stream: TextIO) -> bool:
    """Lines sent to a pipe or a file stay whole, for scripts, unless COLUMNS is set."""
    return always_wrap.get() or stream.isatty() or "COLUMNS" in os.environ


def fitted(text: str, stream: TextIO, indent: str = "") -> str:
    """Return harmless text whose long lines break between words."""
    lines = text.translate(CONTROL).split("\n")
    return "\n".join(_wrapped(line, indent) if wraps(stream) else line for line in lines)


def fitted_error(text: str) -> str:
    """Scripts search errors for phrases, so only a real terminal breaks their lines."""
    return fitted(text, sys.stderr, "  ") if sys.stderr.isatty() else text.translate(CONTROL)


def _wrapped(line: str, indent: str) -> str:
    if len(line) <= width():
        return line
    hanging = " " * (len(line) - len(line.lstrip(" -"))) or indent
    return textwrap.fill(
        line, width(), subsequent_indent=hanging, break_long_words=False, break_on_hyphens=False
    )


@contextmanager
def only_json_on_stdout() -> Iterator[None]:
    token = json_stream.set(sys.stdout)
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        json_stream.reset(token)
