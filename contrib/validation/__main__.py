"""Print every comparison with its limit, and fail if one is missed."""

import argparse
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from jnframework import cli
from validation import NoReferenceData, check_names, comparisons_of
from validation.page import cells, described, write_page


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"some of: {', '.join(check_names())}")
    parser.add_argument("--write", type=Path, metavar="PAGE", help="write the manual's page")
    options = parser.parse_args()
    if unknown := set(options.names) - set(check_names()):
        parser.error(f"no check is called {', '.join(unknown)}")
    if options.names and options.write:
        parser.error("the page needs every check; give names or --write, not both")
    found, skipped = {}, []
    for name in options.names or check_names():
        print(f"\n{described(name)[0]}")
        try:
            found[name] = comparisons_of(name)
        except NoReferenceData as reason:
            if options.write:
                parser.error(f"the page needs every check, but {name} {reason}")
            print(f"skipped: {reason}")
            skipped.append(name)
            continue
        cli.print_table(["Comparison", "Difference", "Limit"], map(cells, found[name]))
    if options.write:
        write_page(options.write, found)
    everything = [comparison for comparisons in found.values() for comparison in comparisons]
    missed = sum(comparison.missed for comparison in everything)
    short = sum(comparison.short_of_aim for comparison in everything)
    print(
        f"\n{len(everything)} comparisons: {missed} limits missed, {short} aims missed; "
        f"{len(skipped)} checks skipped"
    )
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
