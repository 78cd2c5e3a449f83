"""Print every comparison with its limit, and fail if one is missed."""

import argparse
import importlib
import inspect
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from jnframework import atomic_write, cli, write_text
from validation import Comparison, NoReferenceData, check_names, comparisons_of

HEADINGS = ["Comparison", "Difference", "Limit", "Verdict"]
INTRODUCTION = """\
# Validation

Each row is our value minus the reference, at the worst point unless it says otherwise. Most rows
show that a method is coded as published, not that it is true to life; only those against
measurements or certified levels show that. A row with no limit is reported, not judged. An
aim is a hope that rests on uncertain inputs: a miss is shown, but fails nothing.

This page is written by `uv run python contrib/validation --write docs/validation.md`. The command
exits 1 if a limit is missed, and the tests run the same comparisons. Those that need other people's
data sets, which the project does not ship, read them from the folder that `JN_REFERENCE_DATA` names
and are skipped without it."""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"some of: {', '.join(check_names())}")
    parser.add_argument("--write", type=Path, metavar="PAGE", help="write the manual's page")
    options = parser.parse_args()
    if unknown := set(options.names) - set(check_names()):
        parser.error(f"no check is called {', '.join(unknown)}")
    everything, skipped, page = [], 0, [INTRODUCTION]
    for name in options.names or check_names():
        module = importlib.import_module(f"validation.checks.{name}")
        title, _, more = inspect.cleandoc(module.__doc__ or name).partition("\n")
        print(f"\n{title}")
        try:
            comparisons = comparisons_of(name)
        except NoReferenceData as reason:
            print(f"skipped: {reason}")
            skipped += 1
            continue
        cli.print_table(HEADINGS, map(_cells, comparisons))
        everything += comparisons
        page += [f"## {title.rstrip('.')}", more.strip(), _markdown(comparisons)]
        if options.write and hasattr(module, "plot"):
            from matplotlib.figure import Figure

            module.plot(figure := Figure(figsize=(8, 3.6), layout="constrained"))
            with atomic_write(options.write.with_suffix("") / f"{name}.png") as scratch:
                figure.savefig(scratch, dpi=100)
            page.append(f"![{title}]({options.write.stem}/{name}.png)")
    if options.write:
        write_text(options.write, "\n\n".join(filter(None, page)) + "\n")
    missed = sum(comparison.missed for comparison in everything)
    short = sum(comparison.short_of_aim for comparison in everything)
    print(
        f"\n{len(everything)} comparisons: {missed} limits missed, {short} aims missed; "
        f"{skipped} checks skipped"
    )
    return int(missed > 0)


def _cells(comparison: Comparison) -> list[str]:
    limit, verdict = "", "reported"
    if comparison.limit is not None:
        limit, verdict = f"{comparison.limit:g}", "met"
    elif comparison.aim is not None:
        limit, verdict = (
            f"aim {comparison.aim:g}",
            "AIM MISSED" if comparison.short_of_aim else "met",
        )
    return [
        comparison.subject,
        f"{round(comparison.difference, 5) + 0:+.3g} {comparison.unit}",
        limit,
        "MISSED" if comparison.missed else verdict,
    ]


def _markdown(comparisons: list[Comparison]) -> str:
    rows, last_basis = [[*HEADINGS, "Basis"], ["---"] * 5], None
    for comparison in comparisons:
        basis = "As above." if comparison.basis == last_basis else comparison.basis
        rows.append([*_cells(comparison), basis])
        last_basis = comparison.basis
    return "\n".join(
        "| " + " | ".join(c.replace("|", "&#124;") for c in row) + " |" for row in rows
    )


if __name__ == "__main__":
    sys.exit(main())
