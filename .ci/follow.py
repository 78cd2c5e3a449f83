"""Follow Markdown pages as a reader would, in the current folder.

A block with ``title="name"`` is saved as that file. Other ``sh`` and ``python`` blocks are run.
"""

import argparse
import re
import subprocess
import sys
from pathlib import Path

BLOCK = re.compile(r'^```(\w+)(?: title="([^"]+)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)


def follow(page: Path, *, cases_only: bool) -> int:
    """Return how many blocks were run."""
    commands = []
    for language, title, text in BLOCK.findall(page.read_text(encoding="utf-8")):
        if cases_only:
            if language != "toml" or not re.search(r"^\[(arc|flight)\]", text, re.MULTILINE):
                continue
            title, command = "case.toml", ["jn", "run", "case.toml"]
        else:
            runners = {"sh": ["bash", "-euxc", text], "python": [sys.executable, "-c", text]}
            command = [] if title else runners.get(language, [])
        if title:
            Path(title).parent.mkdir(parents=True, exist_ok=True)
            Path(title).write_text(text, encoding="utf-8")
        if command:
            commands.append(subprocess.run(command, check=True))
    return len(commands)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pages", nargs="+", type=Path)
    parser.add_argument("--cases", action="store_true", help="run only the whole cases shown")
    options = parser.parse_args()
    for page in options.pages:
        if not follow(page, cases_only=options.cases):
            sys.exit(f"{page} has nothing to run")
