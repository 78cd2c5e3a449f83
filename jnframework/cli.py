"""What a plugin's ``jn`` command needs to look and behave like the core's own."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from contextvars import ContextVar
from typing import Annotated, Any, TextIO

import typer

from jnframework._files.writing import to_json
from jnframework._results.summary import metric_heading

__all__ = [
    "AllowLocalPlugins",
    "CaseArgument",
    "JsonFlag",
    "metric_heading",
    "print_json",
    "print_table",
    "print_text",
    "print_warnings",
    "progress",
]

CaseArgument = Annotated[str, typer.Argument(metavar="CASE", help="A case file, or example:NAME.")]
JsonFlag = Annotated[bool, typer.Option("--json", help="Print strict JSON and nothing else.")]
AllowLocalPlugins = Annotated[
    bool,
    typer.Option("--allow-local-plugins", help="Run the Python files that the case names."),
]

_json_stream: ContextVar[TextIO | None] = ContextVar("json_stream", default=None)
# Users' labels must not move the cursor or recolour the terminal.
_CONTROL = {code: "\ufffd" for code in [*range(32), *range(127, 160)] if code not in (9, 10)}


def print_json(data: Any) -> None:
    """Print strict JSON. Arrays become lists, and silence null."""
    print(to_json(data), file=_json_stream.get() or sys.stdout)


def print_text(text: str = "") -> None:
    """Print text that may hold the user's own words."""
    print(text.translate(_CONTROL))


def print_warnings(warnings: Iterable[str]) -> None:
    """Print warnings to standard error."""
    sys.stdout.flush()
    for warning in warnings:
        print(f"warning: {warning}".translate(_CONTROL), file=sys.stderr)


def print_table(
    headings: Sequence[str], rows: Iterable[Sequence[str]], *, text_columns: int = 1
) -> None:
    """Print a table whose first ``text_columns`` are set left, and the rest right."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, heading in enumerate(headings):
        is_text = index < text_columns
        table.add_column(
            Text(heading.translate(_CONTROL).replace(" [", "\n[")),
            justify="left" if is_text else "right",
            overflow="fold",
        )
    for row in rows:
        # Rich drops trailing spaces, which keep digits in line beside a flagged value.
        cells = (cell[:-1] + "\u00a0" if cell.endswith(" ") else cell for cell in row)
        table.add_row(*(Text(cell.translate(_CONTROL)) for cell in cells))
    console = Console(width=None if sys.stdout.isatty() else 240)
    with console.capture() as captured:
        console.print(table)
    print("\n".join(line.rstrip() for line in captured.get().replace("\u00a0", " ").splitlines()))


@contextmanager
def progress(total: int, description: str) -> Iterator[Callable[[int], None]]:
    """Yield a function that adds finished items to a bar, which shows only on a terminal."""
    if not sys.stderr.isatty():
        yield lambda finished: None
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(escape(description), total=total)
        yield lambda finished: bar.advance(task, finished)


@contextmanager
def _only_json_on_stdout() -> Iterator[None]:
    token = _json_stream.set(sys.stdout)
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        _json_stream.reset(token)
