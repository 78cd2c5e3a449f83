"""Print every comparison with its limit, and fail if one is missed."""

import argparse
import importlib
import inspect
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from jnframework import cli, write_text
from validation import Comparison, NoReferenceData, check_names, comparisons_of

HEADINGS = ["Comparison", "Difference", "Limit", "Verdict"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"some of: {', '.join(check_names())}")
    parser.add_argument("--write", type=Path, metavar="DIR", help="write the table and plots")
    options = parser.parse_args()
    if unknown := set(options.names) - set(check_names()):
        parser.error(f"no check is called {', '.join(unknown)}")
    everything, skipped, page = [], 0, []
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
        page += [f"### {title.rstrip('.')}", more.strip(), _markdown(comparisons)]
        if options.write and hasattr(module, "plot"):
            from matplotlib.figure import Figure

            module.plot(figure := Figure(figsize=(8, 3.6), layout="constrained"))
            options.write.mkdir(parents=True, exist_ok=True)
            figure.savefig(options.write / f"{name}.png", dpi=110)
            page.append(f"![{title}]({options.write.name}/{name}.png)")
    if options.write:
        write_text(options.write / "table.txt", "\n\n".join(filter(None, page)) + "\n")
    missed = sum(comparison.missed for comparison in everything)
    print(f"\n{len(everything)} comparisons, {missed} missed; {skipped} checks skipped")
    return int(missed > 0)


def _cells(comparison: Comparison) -> list[str]:
    judged = comparison.limit is not None
    return [
        comparison.subject,
        f"{comparison.difference:+.3g} {comparison.unit}",
        f"{comparison.limit:g}" if judged else "",
        "MISSED" if comparison.missed else "met" if judged else "reported",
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
