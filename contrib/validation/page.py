"""The manual's validation page: a summary, accuracy against measurements, and checks of coding."""

import importlib
import inspect
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from types import ModuleType

from jnframework import atomic_write, write_text
from validation import Comparison
from validation.summary import HEADLINES, figure

_OPENING = """\
# Validation

How far predictions lie from measurements. A signed figure is ours less the measured one. The
first row is the accuracy to quote for a whole aircraft."""
_READING = """\
## Reading the tables

A difference is our value less the reference, at the worst point unless the row says otherwise.
Every limit is met unless it is marked. A row with no limit is only reported. An aim stands in for
a limit where the inputs are too uncertain to fail a change. The notes say where each reference and
limit comes from.

`uv run python contrib/validation --write docs/validation.md` writes this page. It exits 1 if a
limit is missed, and the tests run the same comparisons. The project ships no one else's data sets.
Checks that need them read the folder that `JN_REFERENCE_DATA` names, and are skipped without it."""
_MEASURED = """\
## Accuracy against measurements

The references here are measurements, certified levels, or tables made from flight tests."""
_CODING = """\
## Checks of coding

The references here are worked examples, closed forms and other programs. They show that a method
is coded as published, and say nothing of how near it comes to a real aircraft."""


def described(name: str) -> tuple[str, str]:
    """Return a check's title and description, from its docstring."""
    title, _, more = inspect.cleandoc(_module(name).__doc__ or name).partition("\n")
    return title.rstrip("."), more.strip()


def cells(comparison: Comparison) -> list[str]:
    limit = ""
    if comparison.limit is not None:
        limit = f"{comparison.limit:f}".rstrip("0").rstrip(".")
    elif comparison.aim is not None:
        limit = f"aim {comparison.aim:g}"
    if comparison.missed or comparison.short_of_aim:
        limit = f"{limit} MISSED".strip()
    return [comparison.subject, f"{figure(comparison)} {comparison.unit}".strip(), limit]


def write_page(page: Path, found: Mapping[str, Sequence[Comparison]]) -> None:
    """Write the page, and its pictures in a folder of the same name."""
    for name in found:
        if hasattr(_module(name), "plot"):
            _draw(name, page.with_suffix("") / f"{name}.png")
    write_text(page, markdown(found, pictures=page.stem))


def markdown(found: Mapping[str, Sequence[Comparison]], pictures: str) -> str:
    measured = {name: [each for each in rows if each.measured] for name, rows in found.items()}
    summary = [
        [f"[{line.subject}](#{line.check})", line.against, line.error(measured[line.check])]
        for line in HEADLINES
    ]
    parts = [_OPENING, _table(["Prediction", "Against", "Error"], summary)]
    parts += [
        "No measurement checks the fan, combustor or turbine alone, coaxial jets, jets in flight "
        "other than GE's nozzles, shielding or liners.",
        _READING,
        _MEASURED,
    ]
    for name, rows in measured.items():
        if rows:
            parts += _section(name, rows, pictures)
    parts.append(_CODING)
    for name, comparisons in found.items():
        rows = [each for each in comparisons if not each.measured]
        if rows and measured[name]:
            parts += [
                _heading(f"{described(name)[0]}: coding"),
                f"The cases are described [above](#{name}).",
            ]
            parts += _noted(rows)
        elif rows:
            parts += _section(name, rows, pictures)
    return "\n\n".join(filter(None, parts)) + "\n"


def _section(name: str, rows: Sequence[Comparison], pictures: str) -> Iterator[str]:
    title, description = described(name)
    yield from (f'<a id="{name}"></a>', _heading(title), description, *_noted(rows))
    if hasattr(_module(name), "plot"):
        yield f"![{title}]({pictures}/{name}.png)"


def _heading(title: str) -> str:
    return "### " + title.replace("*", r"\*")


def _noted(rows: Sequence[Comparison]) -> list[str]:
    """Return a table, and under it each basis once."""
    headings = ["Comparison", "Difference", "Limit"]
    bases = list(dict.fromkeys(row.basis for row in rows))
    if len(bases) == 1:
        return [_table(headings, map(cells, rows)), f"Note: {bases[0]}"]
    noted = ([*cells(row), str(bases.index(row.basis) + 1)] for row in rows)
    notes = (f"{number}. {basis}" for number, basis in enumerate(bases, 1))
    return [_table([*headings, "Note"], noted), "\n".join(notes)]


def _table(headings: list[str], rows: Iterable[list[str]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    escaped = ([cell.replace("|", "&#124;") for cell in line] for line in lines)
    return "\n".join(f"| {' | '.join(line)} |" for line in escaped)


def _draw(name: str, path: Path) -> None:
    from matplotlib.figure import Figure

    _module(name).plot(picture := Figure(figsize=(8, 3.6), layout="constrained"))
    with atomic_write(path) as scratch:
        picture.savefig(scratch, dpi=100)


def _module(name: str) -> ModuleType:
    return importlib.import_module(f"validation.checks.{name}")
