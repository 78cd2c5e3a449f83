"""What a plugin's ``jn`` command needs to look and behave like the core's own."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Annotated, Any

import typer

from jnframework import _terminal as terminal
from jnframework._files.writing import json_pieces
from jnframework._results.summary import metric_heading
from jnframework._warnings import IMPORTANCES, Caution, in_short

__all__ = [
    "AllowLocalPlugins",
    "CaseArgument",
    "JsonFlag",
    "all_warnings",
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


def print_json(data: Any) -> None:
    """Print strict JSON. Arrays become lists, and silence null."""
    # All are made before any is printed, so that a fault leaves no half of a document.
    print(*json_pieces(data), sep="", file=terminal.json_stream.get() or sys.stdout)


def print_text(text: str = "") -> None:
    """Print text that may hold the user's own words. On a terminal it wraps between words."""
    print(terminal.fitted(text, sys.stdout))


def all_warnings() -> bool:
    """Say whether ``--all-warnings``, which every command takes, was given."""
    return terminal.all_warnings.get()


def print_warnings(warnings: Iterable[str]) -> None:
    """Print the warnings that matter to standard error, in short, or with the flag all in full.

    Call it once, after the result.
    """
    found = list(dict.fromkeys(map(Caution.of, warnings)))
    if all_warnings():
        found.sort(key=lambda warning: IMPORTANCES.index(warning.importance))
        lines = [f"warning: {w} [{w.code}{', minor' * (w.importance == 'minor')}]" for w in found]
    else:
        short, others = in_short(found, terminal.width() - len("warning: "))
        lines = [f"warning: {line}" for line in short]
        if others:
            count = f"{others} {'more' if short else 'minor'} warning{'s' * (others > 1)}"
            lines.append(f"{count}; --all-warnings lists all in full.")
        elif short != found:
            lines.append("--all-warnings gives the details.")
    sys.stdout.flush()
    for line in lines:
        print(terminal.fitted(line, sys.stderr, "  "), file=sys.stderr)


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
            Text(heading.translate(terminal.CONTROL).replace(" [", "\n[")),
            justify="left" if is_text else "right",
            overflow="fold",
        )
    for row in rows:
        # Rich drops trailing spaces, which keep digits in line beside a flagged value.
        cells = (cell[:-1] + "\u00a0" if cell.endswith(" ") else cell for cell in row)
        table.add_row(*(Text(cell.translate(terminal.CONTROL)) for cell in cells))
    console = Console(width=terminal.width() if terminal.wraps(sys.stdout) else 240)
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
